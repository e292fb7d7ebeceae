"""Seeded random frames of the commands that the core runs by itself. A frame is a list of (name, *arguments).

A frame has no errors, and leaves the state as it found it. Its arguments take the forms that PyOpenGL programs use.
"""

import random

import numpy as np

from legacyarrays import gl
from legacyarrays.gl import *

VERTICES = 24  # in every array, so that any pointer suits any draw
TEXTURES = [1, 2]
VERTEX_BUFFER, INDEX_BUFFER = 1, 2
GLYPHS = b"abc"  # the names of lists that never change
FRAME_LIST = 20
FACES = [GL_FRONT, GL_BACK, GL_FRONT_AND_BACK]
COLORS = [GL_EMISSION, GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_AMBIENT_AND_DIFFUSE]
# Each of these makes shaders of its own, so one frame switches only a few.
SHADER_SWITCHES = [
    GL_LIGHTING, GL_LIGHT1, GL_COLOR_MATERIAL, GL_NORMALIZE, GL_FOG, GL_ALPHA_TEST, GL_TEXTURE_2D, GL_TEXTURE_GEN_S,
    GL_CLIP_PLANE0, GL_LINE_STIPPLE, GL_POLYGON_STIPPLE, GL_COLOR_SUM,
]  # fmt: skip
DRIVER_SWITCHES = [GL_BLEND, GL_DEPTH_TEST, GL_CULL_FACE, GL_SCISSOR_TEST, GL_STENCIL_TEST, GL_POLYGON_OFFSET_FILL]
GROUPS = [
    GL_CURRENT_BIT, GL_ENABLE_BIT, GL_LIGHTING_BIT, GL_FOG_BIT, GL_TEXTURE_BIT, GL_TRANSFORM_BIT, GL_POLYGON_BIT,
    GL_LINE_BIT, GL_POINT_BIT, GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT, GL_STENCIL_BUFFER_BIT, GL_VIEWPORT_BIT,
]  # fmt: skip
SHADERS = {
    GL_VERTEX_SHADER: """
        uniform mat4 turn; uniform vec2 shift; attribute float weight;
        void main() {
            gl_Position = gl_ModelViewProjectionMatrix * turn * (gl_Vertex + vec4(shift, 0.0, 0.0));
            gl_FrontColor = gl_Color + weight;
        }""",
    GL_FRAGMENT_SHADER: """
        uniform vec4 tint; uniform float gain; uniform sampler2D image;
        void main() { gl_FragColor = gain * gl_Color + tint * texture2D(image, vec2(0.5)); }""",
}


def play(calls):
    for name, *arguments in calls:
        getattr(gl, name)(*arguments)


def linked_program():
    program = glCreateProgram()
    for stage, source in SHADERS.items():
        shader = glCreateShader(stage)
        glShaderSource(shader, source)
        glCompileShader(shader)
        glAttachShader(program, shader)
    glBindAttribLocation(program, 6, "weight")
    glLinkProgram(program)
    assert glGetProgramiv(program, GL_LINK_STATUS), glGetProgramInfoLog(program)
    return program


class Maker(random.Random):
    """Makes the objects that its frames use, in the current context. Each `step_` method gives a family's calls."""

    def __init__(self, seed):
        super().__init__(seed)
        self.switches = self.sample(SHADER_SWITCHES, 3)
        self.modes = [GL_QUADS, *self.sample(range(GL_POINTS, GL_POLYGON + 1), 2)]
        self.compiling, self.depth = False, 0
        self.meshes = [np.float32([self.position() for _ in range(VERTICES)]) for _ in range(3)]
        self.fractions = np.float32(self.numbers(4 * VERTICES)).reshape(-1, 4)
        self.program = linked_program()
        self.uniforms = {
            name: glGetUniformLocation(self.program, name) for name in ("turn", "shift", "tint", "gain", "image")
        }
        for name in TEXTURES:
            glBindTexture(GL_TEXTURE_2D, name)
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, self.randbytes(64))
        for name in GLYPHS:
            play([("glNewList", name, GL_COMPILE), *self.step_rectangle(), ("glTranslatef", 1, 0, 0), ("glEndList",)])
        self.make_arrays()
        self.sampler = int(glGenSamplers(1))
        glEnable(GL_LIGHT0)

    def make_arrays(self):
        self.vertex_array = int(glGenVertexArrays(1))
        glBindVertexArray(self.vertex_array)
        glBindBuffer(GL_ARRAY_BUFFER, VERTEX_BUFFER)
        glBufferData(GL_ARRAY_BUFFER, self.meshes[0], GL_DYNAMIC_DRAW)
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, INDEX_BUFFER)
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, np.arange(VERTICES, dtype=np.uint16), GL_STATIC_DRAW)
        glVertexPointer(3, GL_FLOAT, 0, None)
        glEnableClientState(GL_VERTEX_ARRAY)
        glBindVertexArray(0)
        glBindBuffer(GL_ARRAY_BUFFER, 0)
        glVertexPointer(3, GL_FLOAT, 0, self.meshes[0])
        glEnableClientState(GL_VERTEX_ARRAY)

    def numbers(self, count, low=0.0, high=1.0):
        return [self.uniform(low, high) for _ in range(count)]

    def position(self):
        return [*self.numbers(2, 0, 64), self.uniform(-0.5, 0.5)]

    def scalars(self, values):
        return [*map(self.choice([float, float, np.float32, np.float64]), values)]

    def integer(self, value):
        return self.choice([int, int, np.int32, np.int64, np.uint32])(value)

    def vector(self, values):
        """The values as a tuple, a list, an array of either width, or one row or column of a table."""
        table = np.array([values, values], self.choice([np.float32, np.float64]))
        column = table.T.copy()[:, 1]
        return self.choice([tuple(values), values, tuple(self.scalars(values)), table[0].copy(), table[1], column])

    def table(self, array):
        """An array as it is, or in a form that must be converted."""
        return self.choice([array, array, array.astype(np.float64), array.tolist(), [*map(tuple, array.tolist())]])

    def any_form(self, stem, values, short=True):
        """A call such as glColor3f, glColor3dv or glColor."""
        name = f"{stem}{len(values)}{self.choice('fd')}"
        forms = [(name, *self.scalars(values)), (f"{name}v", self.vector(values))]
        return self.choice(forms + [(stem, *self.scalars(values)), (stem, self.vector(values))] * short)

    def attribute(self):
        return self.choice(
            [
                self.any_form("glColor", self.numbers(self.choice([3, 4]), 0.3, 1)),
                self.any_form("glNormal", self.numbers(3, -1, 1), short=False),
                self.any_form("glTexCoord", self.numbers(self.randint(1, 4), 0.5, 1), short=False),
                self.any_form("glSecondaryColor", self.numbers(3), short=False),
                ("glNormal", *self.numbers(3)),
                ("glTexCoord", *self.numbers(2)),
                ("glColor4ub", *map(self.integer, self.choices(range(80, 256), k=4))),
                ("glColor3ubv", self.choice([bytes, tuple, np.uint8])(self.choices(range(80, 256), k=3))),
                ("glMultiTexCoord2f", GL_TEXTURE1, *self.scalars(self.numbers(2))),
                ("glFogCoordf", self.random()),
                ("glEdgeFlag", self.random() < 0.8),
            ]
        )

    def vertex(self):
        whole = ("glVertex2i", *map(self.integer, self.choices(range(64), k=2)))
        return self.choice([whole, *(self.any_form("glVertex", [*self.position(), 1.0][:size]) for size in (2, 3, 4))])

    def material(self):
        color = self.vector(self.numbers(4, 0.3, 1))
        return self.choice(
            [
                (self.choice(["glMaterialfv", "glMaterial"]), self.choice(FACES), self.choice(COLORS), color),
                (self.choice(["glMaterialf", "glMaterial"]), self.choice(FACES), GL_SHININESS, self.uniform(1, 50)),
            ]
        )

    def block(self, vertex, *changes):
        calls = [("glBegin", self.choice(self.modes))]
        for _ in range(self.randint(4, 9)):
            calls += [*(change() for change in changes if self.randrange(2)), vertex()]
        return [*calls, ("glEnd",)]

    def step_attribute(self):
        return [self.attribute()]

    def step_block(self):
        return self.block(self.vertex, self.attribute, self.attribute)

    def step_block_with_materials(self):
        return self.block(self.vertex, self.attribute, self.material)

    def step_elements(self):
        name = self.choice(["glArrayElement", "glArrayElementEXT"])
        return self.block(lambda: (name, self.integer(self.randrange(VERTICES))), self.attribute)

    def step_rectangle(self):
        corners = self.numbers(2, 0, 28) + self.numbers(2, 36, 64)
        forms = [("glRectf", *self.scalars(corners)), ("glRecti", *map(int, corners))]
        return [self.choice([*forms, ("glRectdv", self.vector(corners[:2]), self.vector(corners[2:]))])]

    def move(self):
        matrix, ending = np.eye(4, dtype=np.float32), self.choice(["f", "d", ""])
        matrix[3, :2] = self.numbers(2, -2, 2)
        whole = self.choice(["glMultMatrixf", "glMultMatrixd", "glLoadMatrixf", "glMultTransposeMatrixf"])
        matrix = matrix.T if "Transpose" in whole else matrix
        return self.choice(
            [
                (f"glTranslate{ending}", *self.scalars(self.numbers(2, -2, 2)), 0),
                (f"glRotate{ending}", *self.scalars(self.numbers(1, -5, 5)), 0, 0, 1),
                (f"glScale{ending}", *self.scalars(self.numbers(3, 0.9, 1.1))),
                (whole, self.choice([self.table(matrix), self.vector(matrix.ravel().tolist())])),
                ("glLoadIdentity",),
            ]
        )

    def step_matrix(self):
        return self.choice([[self.move()], [("glPushMatrix",), self.move(), *self.inner(), ("glPopMatrix",)]])

    def step_other_matrix(self):
        lens = self.choice([("glOrtho", 0, 64, 0, 64, -2, 2), ("glFrustum", 0, 32, 0, 32, 1, 9)])
        calls = [("glMatrixMode", self.choice([GL_PROJECTION, GL_TEXTURE])), ("glPushMatrix",), ("glLoadIdentity",)]
        calls += [lens, ("glTranslatef", 0, 0, -1.4), *self.step_block()]
        return [*calls, ("glPopMatrix",), ("glMatrixMode", GL_MODELVIEW)]

    def step_switch(self):
        return [(self.choice(["glEnable"] * 2 + ["glDisable"]), self.choice(self.switches * 3 + DRIVER_SWITCHES))]

    def step_setter(self):
        call = self.choice(
            [
                ("glAlphaFunc", GL_GREATER, self.uniform(0, 0.2)),
                ("glBlendFunc", self.choice([GL_ONE, GL_SRC_ALPHA]), self.choice([GL_ONE, GL_ONE_MINUS_SRC_ALPHA])),
                ("glBlendColor", *self.scalars(self.numbers(4))),
                ("glBlendEquation", self.choice([GL_FUNC_ADD, GL_MAX])),
                ("glClipPlane", GL_CLIP_PLANE0, self.vector([*self.numbers(3), -8.0])),
                ("glColorMask", True, self.randrange(2), GL_TRUE, GL_FALSE),
                ("glCullFace", self.choice(FACES[:2])),
                ("glDepthFunc", self.choice([GL_LESS, GL_LEQUAL, GL_ALWAYS])),
                ("glDepthMask", self.randrange(2)),
                ("glDepthRange", self.uniform(0, 0.3), 1),
                ("glFogf", GL_FOG_DENSITY, self.random()),
                ("glFogfv", GL_FOG_COLOR, self.vector(self.numbers(4))),
                ("glFogi", GL_FOG_MODE, self.choice([GL_LINEAR, GL_EXP])),
                ("glFrontFace", self.choice([GL_CW, GL_CCW])),
                ("glHint", GL_FOG_HINT, GL_NICEST),
                ("glPointSize", self.integer(self.randint(1, 4))),
                ("glPolygonOffset", *self.scalars(self.numbers(2))),
                ("glScissor", 2, 3, *map(self.integer, self.choices(range(40, 60), k=2))),
                ("glShadeModel", self.choice([GL_FLAT, GL_SMOOTH])),
                ("glStencilFunc", GL_GEQUAL, self.randint(1, 3), 0xFF),
                ("glStencilOp", GL_KEEP, GL_KEEP, self.choice([GL_REPLACE, GL_ZERO])),
                ("glViewport", 0, 0, *self.choices(range(56, 65), k=2)),
            ]
        )
        return [call]

    def step_lighting(self):
        light, color = self.choice([GL_LIGHT0, GL_LIGHT1]), self.vector(self.numbers(4, 0.3, 1))
        several, single = self.choice([("glLightfv", "glLightf"), ("glLight", "glLight")])
        call = self.choice(
            [
                (several, light, self.choice(COLORS[1:4]), color),
                (several, light, GL_POSITION, self.vector([*self.numbers(3, 0, 60), float(self.randrange(2))])),
                (several, light, GL_SPOT_DIRECTION, self.vector(self.numbers(3, -1, 0))),
                (single, light, GL_LINEAR_ATTENUATION, *self.scalars(self.numbers(1, 0, 0.01))),
                ("glLightModelfv", GL_LIGHT_MODEL_AMBIENT, color),
                ("glLightModeli", GL_LIGHT_MODEL_TWO_SIDE, self.randrange(2)),
                ("glColorMaterial", GL_FRONT_AND_BACK, self.choice([GL_DIFFUSE, GL_AMBIENT_AND_DIFFUSE])),
            ]
        )
        return self.drawn_with(GL_LIGHTING, call, self.material())

    def drawn_with(self, capability, *calls):
        """The calls, and a draw that they act on."""
        return [("glEnable", capability), *calls, *self.step_block(), ("glDisable", capability)]

    def step_lines(self):
        stipple = ("glLineStipple", self.randint(1, 3), self.integer(self.randrange(1, 1 << 16)))
        calls = [
            ("glLineWidth", self.randint(1, 3)),
            stipple,
            (self.choice(["glEnable", "glDisable"]), GL_LINE_STIPPLE),
        ]
        begin = ("glBegin", self.choice([GL_LINES, GL_LINE_STRIP, GL_LINE_LOOP]))
        drawing = self.choice([[begin, *self.step_block()[1:]], [("glDrawArrays", begin[1], 0, 8)]])
        return [*calls, *drawing, ("glDisable", GL_LINE_STIPPLE)]

    def step_polygon_mode(self):
        outline = ("glPolygonMode", self.choice(FACES), self.choice([GL_LINE, GL_POINT]))
        drawing = self.choice([self.step_block, self.step_array_draw, self.step_rectangle])()
        return [outline, *drawing, ("glPolygonMode", GL_FRONT_AND_BACK, GL_FILL)]

    def step_texture(self):
        call = self.choice(
            [
                ("glTexEnvi", GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, self.choice([GL_MODULATE, GL_COMBINE])),
                ("glTexEnvf", GL_TEXTURE_ENV, GL_RGB_SCALE, self.choice([1, 2])),
                ("glTexEnvfv", GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, self.vector(self.numbers(4))),
                ("glTexGeni", GL_S, GL_TEXTURE_GEN_MODE, self.choice([GL_OBJECT_LINEAR, GL_SPHERE_MAP])),
                ("glTexGenfv", GL_S, GL_OBJECT_PLANE, self.vector(self.numbers(4, 0, 0.05))),
                ("glTexParameteri", GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, self.choice([GL_NEAREST, GL_LINEAR])),
                ("glTexParameterf", GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, self.choice([GL_REPEAT, GL_CLAMP])),
                ("glTexParameter", GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, self.choice([GL_REPEAT, GL_CLAMP_TO_EDGE])),
                ("glTexParameterfv", GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, self.vector(self.numbers(4))),
            ]
        )
        binding = ("glBindTexture", GL_TEXTURE_2D, self.integer(self.choice(TEXTURES)))
        unit = ("glActiveTexture", self.choice([GL_TEXTURE0, GL_TEXTURE0, GL_TEXTURE1]))
        return [unit, *self.drawn_with(GL_TEXTURE_2D, binding, call), ("glActiveTexture", GL_TEXTURE0)]

    def step_program(self):
        place = self.uniforms
        settings = [
            ("glUniform1i", place["image"], self.randrange(2)),
            ("glUniform2f", place["shift"], *self.scalars(self.numbers(2, -3, 3))),
            ("glUniform4fv", place["tint"], 1, self.vector(self.numbers(4))),
            ("glVertexAttrib1f", 6, self.uniform(0, 0.2)),
        ]
        calls = [("glUseProgram", self.program), ("glUniform1f", place["gain"], self.uniform(0.5, 1))]
        calls += [("glUniformMatrix4fv", place["turn"], 1, self.random() < 0.5, self.table(np.eye(4, dtype="f")))]
        for draw in self.step_block, self.step_array_draw:
            calls += self.sample(settings, 2) + draw()
        return [*calls, ("glUseProgram", 0)]

    def step_vertex_pointer(self):
        mesh = self.choice(self.meshes)
        from_buffer = [("glBindBuffer", GL_ARRAY_BUFFER, VERTEX_BUFFER), ("glVertexPointer", 3, GL_FLOAT, 0, None)]
        return self.choice(
            [
                [("glVertexPointer", 3, GL_FLOAT, 0, self.table(mesh))],
                [("glVertexPointer", 2, GL_DOUBLE, 24, mesh.astype(np.float64))],
                [("glVertexPointer", 3, GL_SHORT, 0, mesh.astype(np.int16))],
                [("glVertexPointerf", self.table(mesh))],
                [("glVertexPointerEXT", 3, GL_FLOAT, 0, self.choice([VERTICES, VERTICES // 2]), mesh)],
                [("glInterleavedArrays", GL_N3F_V3F, 0, np.hstack([self.fractions[:, :3], mesh]))],
                [*from_buffer, ("glBindBuffer", GL_ARRAY_BUFFER, 0)],
            ]
        )

    def step_other_pointer(self):
        array, pointer = self.choice(
            [
                (GL_COLOR_ARRAY, ("glColorPointer", 4, GL_UNSIGNED_BYTE, 0, self.randbytes(4 * VERTICES))),
                (GL_COLOR_ARRAY, ("glColorPointerEXT", 4, GL_FLOAT, 0, VERTICES, self.fractions)),
                (GL_COLOR_ARRAY, ("glColorPointerf", self.table(self.fractions))),
                (GL_NORMAL_ARRAY, ("glNormalPointer", GL_FLOAT, 16, self.fractions)),
                (GL_TEXTURE_COORD_ARRAY, ("glTexCoordPointer", 2, GL_FLOAT, 16, self.fractions)),
                (GL_EDGE_FLAG_ARRAY, ("glEdgeFlagPointer", 0, np.uint8(self.fractions[:, 0] > 0.3))),
            ]
        )
        unit = ("glClientActiveTexture", self.choice([GL_TEXTURE0, GL_TEXTURE1]))
        return [unit, pointer, (self.choice(["glEnableClientState"] * 2 + ["glDisableClientState"]), array)]

    def step_array_draw(self):
        mode, first, count = self.choice(self.modes), self.randrange(8), self.randint(4, 12)
        indices = self.choices(range(VERTICES), k=count)
        kind, dtype = self.choice([(GL_UNSIGNED_BYTE, "B"), (GL_UNSIGNED_SHORT, "H"), (GL_UNSIGNED_INT, "I")])
        packed = np.array(indices, dtype)
        any_indices = self.choice([packed, indices, tuple(indices), np.array(indices)])
        arrays = (self.choice(["glDrawArrays", "glDrawArraysEXT"]), mode, self.integer(first), self.integer(count))
        elements = ("glDrawElements", mode, count, kind, any_indices)
        from_buffer = [
            ("glBindBuffer", GL_ELEMENT_ARRAY_BUFFER, INDEX_BUFFER),
            ("glDrawElements", mode, count, GL_UNSIGNED_SHORT, None),
            ("glBindBuffer", GL_ELEMENT_ARRAY_BUFFER, 0),
        ]
        element_array = [
            ("glElementPointerATI", kind, packed),
            ("glEnableClientState", GL_ELEMENT_ARRAY_ATI),
            ("glDrawElementArrayATI", mode, count),
            ("glDisableClientState", GL_ELEMENT_ARRAY_ATI),
        ]
        return self.choice(
            [
                [arrays],
                [elements],
                [("glDrawElementsui", mode, any_indices)],
                [("glDrawRangeElements", mode, 0, VERTICES - 1, count, kind, packed)],
                [("glMultiDrawArrays", mode, np.int32([0, first]), self.choice([list, np.int32])([4, count]), 2)],
                [("glLockArraysEXT", 0, VERTICES), elements, arrays, ("glUnlockArraysEXT",)],
                from_buffer,
                element_array,
            ]
        )

    def step_buffer_update(self):
        rows = self.choice(self.meshes)[: self.randint(1, 8)]
        data = self.choice([(rows,), (rows.nbytes, rows), (rows.nbytes, rows.tobytes())])
        update = ("glBufferSubData", GL_ARRAY_BUFFER, 12 * self.randrange(8), *data)
        binding = ("glBindBuffer", GL_ARRAY_BUFFER, self.integer(VERTEX_BUFFER))
        return [binding, update, ("glBindBuffer", GL_ARRAY_BUFFER, 0), *self.step_vertex_array_object()]

    def step_vertex_array_object(self):
        mode = self.choice(self.modes)
        draw = self.choice([("glDrawArrays", mode, 0, 12), ("glDrawElements", mode, 12, GL_UNSIGNED_SHORT, None)])
        return [("glBindVertexArray", self.vertex_array), draw, ("glBindVertexArray", 0)]

    def step_attribute_stack(self):
        groups = self.choice([GL_ALL_ATTRIB_BITS, sum(self.sample(GROUPS, 4))])
        return [("glPushAttrib", groups), *self.inner(), ("glPopAttrib",)]

    def step_client_stack(self):
        groups = self.choice([GL_CLIENT_ALL_ATTRIB_BITS, GL_CLIENT_VERTEX_ARRAY_BIT])
        return [("glPushClientAttrib", groups), *self.step_vertex_pointer(), *self.inner(), ("glPopClientAttrib",)]

    def step_query(self):
        names = [
            GL_MODELVIEW_MATRIX, GL_PROJECTION_MATRIX, GL_VIEWPORT, GL_CURRENT_COLOR, GL_MATRIX_MODE, GL_LINE_WIDTH,
            GL_TEXTURE_BINDING_2D, GL_ARRAY_BUFFER_BINDING, GL_CURRENT_PROGRAM, GL_DEPTH_WRITEMASK, GL_BLEND,
        ]  # fmt: skip
        query = (f"glGet{self.choice(['Float', 'Double', 'Integer', 'Boolean'])}v", self.choice(names))
        return [query, self.choice([("glGetError",), ("glIsEnabled", self.choice(SHADER_SWITCHES + DRIVER_SWITCHES))])]

    def step_later_draw(self):
        mode, indices = self.choice(self.modes), np.uint16([0, 1, 2, 3, 9, 4, 5, 6, 7])
        draws = [[("glDrawElementsBaseVertex", mode, 9, GL_UNSIGNED_SHORT, indices, self.randrange(8))]]
        if not self.compiling:
            draws.append([("glDrawArraysInstanced", mode, 0, 12, 3)])
            draws.append([("glDrawElementsInstanced", mode, 9, GL_UNSIGNED_SHORT, indices, 2)])
        restart = [("glPrimitiveRestartIndex", 9), ("glEnable", GL_PRIMITIVE_RESTART)]
        return [*restart, *self.choice(draws), ("glDisable", GL_PRIMITIVE_RESTART)]

    def step_later_object(self):
        return [
            ("glSamplerParameteri", self.sampler, GL_TEXTURE_MIN_FILTER, self.choice([GL_LINEAR, GL_NEAREST])),
            ("glBindSampler", 0, self.sampler),
            ("glBindBufferRange", GL_UNIFORM_BUFFER, 1, VERTEX_BUFFER, 0, 64),
            ("glGetUniformLocation", self.program, self.choice(["tint", b"gain"])),
            ("glColorMaski", 1, True, False, True, True),
            ("glProgramEnvParameter4fARB", GL_VERTEX_PROGRAM_ARB, 3, *self.numbers(4)),
            ("glVertexAttribI2i", 5, -3, 4),
            *self.step_block(),
            ("glBindSampler", 0, 0),
        ]

    def step_clear(self):
        values = [("glClearColor", *self.numbers(4, 0, 0.2)), ("glClearDepth", 1), ("glClearStencil", 0)]
        buffers = self.sample([GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT, GL_STENCIL_BUFFER_BIT], self.randint(1, 3))
        return [self.choice(values), ("glClear", sum(buffers))]

    def step_call(self):
        names = self.choices(GLYPHS, k=3)
        return self.choice(
            [
                [("glCallList", self.integer(names[0]))],
                [("glCallLists", self.choice([bytes, list, np.uint32])(names))],
                [("glListBase", 1), ("glCallLists", bytes(name - 1 for name in names)), ("glListBase", 0)],
                [("glCallLists", 3, GL_UNSIGNED_BYTE, bytes(names))],
            ]
        )

    def step_compile(self):
        if self.compiling:
            return self.step_call()
        name, mode = self.randint(1, 3), self.choice([GL_COMPILE, GL_COMPILE_AND_EXECUTE])
        self.compiling = True
        inner = self.inner()
        self.compiling = False
        return [("glNewList", name, mode), *inner, ("glEndList",), ("glCallList", name)]

    def step(self, family=None):
        return getattr(self, f"step_{family or self.choice(FAMILIES)}")()

    def inner(self):
        """What lies between a push and its pop, or in a list."""
        self.depth += 1
        calls = [call for _ in range(2 * (self.depth < 3)) for call in self.step()] + self.step_block()
        self.depth -= 1
        return calls

    def frame(self, families, from_list):
        """A step of each of those families, or of any for None. A draw follows each, so that its state is used."""
        self.compiling = from_list
        calls = [("glClear", GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)]
        calls += [("glPushAttrib", GL_ALL_ATTRIB_BITS), ("glPushClientAttrib", GL_CLIENT_ALL_ATTRIB_BITS)]
        calls += [("glPushMatrix",)]
        for family in families:
            calls += self.step(family) + self.step(self.choice(["block", "elements", "array_draw", "call"]))
        calls += [("glPopMatrix",), ("glPopClientAttrib",), ("glPopAttrib",)]
        if not from_list:
            return calls
        play([("glNewList", FRAME_LIST, GL_COMPILE), *calls, ("glEndList",)])
        return [("glCallList", FRAME_LIST)]


FAMILIES = [name.removeprefix("step_") for name in dir(Maker) if name.startswith("step_")]
