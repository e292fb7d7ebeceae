"""Random scenes that mix the features of OpenGL 3 and the assembly programs with the steps of random_scenes.py."""

import numpy as np

from legacyarrays.spec.registry import GL
from support import gl3_actions as actions
from support import gl3_sources as sources
from support import random_scenes
from support.gl3_sources import CELL, SHIFT

MODES = [*range(GL.TRIANGLE_STRIP_ADJACENCY + 1)]
SWITCHES = [GL.DEPTH_CLAMP, GL.VERTEX_PROGRAM_TWO_SIDE, GL.TEXTURE_CUBE_MAP_SEAMLESS]
INDEX_TYPES = {GL.UNSIGNED_BYTE: np.uint8, GL.UNSIGNED_SHORT: np.uint16, GL.UNSIGNED_INT: np.uint32}
# For each mode of transform feedback: the vertices of a primitive, and the modes that may be drawn.
CAPTURES = {
    GL.POINTS: (1, [GL.POINTS]),
    GL.LINES: (2, [GL.LINES, GL.LINE_LOOP, GL.LINE_STRIP]),
    GL.TRIANGLES: (3, [GL.TRIANGLES, GL.TRIANGLE_STRIP, GL.TRIANGLE_FAN]),
}
MAP_ACCESS = [0, GL.MAP_INVALIDATE_RANGE_BIT, GL.MAP_FLUSH_EXPLICIT_BIT]
UNIFORM_BUFFER, TEXTURE_BUFFER, INDEX_BUFFER, SPARE_BUFFER, CAPTURE_BUFFER, FIRST_ARRAY_BUFFER = range(1, 7)
INSTANCES = 3
# The layer's own geometry shader, which draws the others, cannot run beside a program's, nor in a capture or a count.
PLAIN_RASTER = [("glPolygonMode", GL.FRONT_AND_BACK, GL.FILL), ("glLineWidth", 1)]
LISTED = [
    "attribute",
    "block",
    "switch",
    "lighting",
    "raster",
    "fragment",
    "texture",
    "gl3_state",
    "swizzle",
    "formats",
]


class Maker(random_scenes.Maker):
    def opening(self):
        """What the shaders read. Mesa would mix a sampler's border colour into an undefined texture."""
        array, integers, buffer = GL.TEXTURE_2D_ARRAY, GL.TEXTURE_2D, GL.TEXTURE_BUFFER
        texel = self.choice([GL.RGBA8, GL.RG16, GL.LUMINANCE8_ALPHA8, GL.INTENSITY8, GL.ALPHA8])
        return [
            ("glBindBuffer", GL.UNIFORM_BUFFER, UNIFORM_BUFFER), ("glBindBuffer", buffer, TEXTURE_BUFFER),
            ("glBufferData", GL.UNIFORM_BUFFER, 512, self.floats(128), GL.DYNAMIC_DRAW),
            ("glBindBufferBase", GL.UNIFORM_BUFFER, 1, UNIFORM_BUFFER),
            ("glBufferData", buffer, 16, self.noise(16), GL.DYNAMIC_DRAW),
            ("glTexImage2D", GL.TEXTURE_2D, 0, GL.RGBA8, 4, 4, 0, GL.RGBA, GL.UNSIGNED_BYTE, self.noise(64)),
            ("glTexParameteri", GL.TEXTURE_2D, GL.TEXTURE_MIN_FILTER, GL.LINEAR),
            ("glActiveTexture", GL.TEXTURE2), ("glBindTexture", array, 1),
            ("glTexStorage3D", array, 1, GL.RGBA8, 4, 4, 2),
            ("glTexSubImage3D", array, 0, 0, 0, 0, 4, 4, 2, GL.RGBA, GL.UNSIGNED_BYTE, self.noise(128)),
            ("glActiveTexture", GL.TEXTURE3), ("glBindTexture", integers, 2),
            ("glTexImage2D", integers, 0, GL.RGBA8UI, 4, 4, 0, GL.RGBA_INTEGER, GL.UNSIGNED_BYTE, self.noise(64)),
            ("glTexParameteri", integers, GL.TEXTURE_MIN_FILTER, GL.NEAREST),
            ("glTexParameteri", integers, GL.TEXTURE_MAG_FILTER, GL.NEAREST),
            ("glActiveTexture", GL.TEXTURE4), ("glBindTexture", buffer, 3),
            ("glTexBuffer", buffer, texel, TEXTURE_BUFFER), ("glActiveTexture", GL.TEXTURE0), *self.generic_values(),
        ]  # fmt: skip

    def generic_values(self):
        return [
            ("glVertexAttrib2f", SHIFT, *self.numbers(2)),
            ("glVertexAttribI2i", CELL, *self.choices(range(9), k=2)),
        ]

    def attributes(self):
        packed = ("glColorP4ui", GL.UNSIGNED_INT_2_10_10_10_REV, self.getrandbits(32))
        color, *others = super().attributes()
        return [self.choice([color, color, packed, ("glColor4f", *self.numbers(3, -0.4, 1.6), self.random())]), *others]

    def shape_of(self, mode):
        if mode > GL.POLYGON:
            return [self.position() for _ in range(self.randint(4, 10))]
        while (shape := self.shape())[0] != mode:
            pass
        return shape[1]

    def stored(self, target, name, data):
        """The calls that put the data in a buffer, in one of several ways."""
        calls = [("glBindBuffer", target, name), ("glBufferData", target, data.nbytes, None, GL.STREAM_DRAW)]
        spare = GL.COPY_READ_BUFFER
        return calls + self.choice([
            [("glBufferSubData", target, 0, data.nbytes, data)],
            [(actions.write_mapped, target, 0, data, self.choice(MAP_ACCESS))],
            [("glBindBuffer", spare, SPARE_BUFFER), ("glBufferData", spare, data.nbytes + 8, None, GL.STREAM_COPY),
             ("glBufferSubData", spare, 8, data.nbytes, data),
             ("glCopyBufferSubData", spare, target, 8, 0, data.nbytes)],
        ])  # fmt: skip

    def pointer(self, number, *call):
        """The pointer call, with its array left in the program's memory or moved to a buffer."""
        if self.random() < 0.6:
            return [call]
        stored = self.stored(GL.ARRAY_BUFFER, FIRST_ARRAY_BUFFER + number, call[-1])
        return [*stored, (*call[:-1], None), ("glBindBuffer", GL.ARRAY_BUFFER, 0)]

    def with_arrays(self, positions, draws):
        count, unsigned = len(positions), GL.UNSIGNED_INT_2_10_10_10_REV
        half, noise = (GL.HALF_FLOAT, 0, self.floats(4 * count).astype(np.float16)), self.noise(4 * count)
        color = self.choice(
            [(4, *half), (GL.BGRA, GL.UNSIGNED_BYTE, 0, noise), (self.choice([4, GL.BGRA]), unsigned, 0, noise)]
        )
        optional = {
            GL.COLOR_ARRAY: ("glColorPointer", *color),
            GL.NORMAL_ARRAY: ("glNormalPointer", *half),
            GL.TEXTURE_COORD_ARRAY: ("glTexCoordPointer", 2, *half),
            GL.SECONDARY_COLOR_ARRAY: ("glSecondaryColorPointer", GL.BGRA, GL.UNSIGNED_BYTE, 0, noise // 2),
        }
        arrays = {GL.VERTEX_ARRAY: ("glVertexPointer", 3, GL.FLOAT, 0, np.array(positions, np.float32))}
        arrays |= self.sample([*optional.items()], 3)
        calls = [("glEdgeFlag", 1)]
        for number, (array, call) in enumerate(arrays.items()):
            calls += [*self.pointer(number, *call), ("glEnableClientState", array)]
        ending = [("glDisableClientState", array) for array in arrays]
        # A draw leaves the current values of its arrays undefined.
        return calls + draws + ending + self.attributes()[:5]

    def with_generic_arrays(self, count, draws):
        calls, ending, count = [], [], max(count, INSTANCES)
        for index, call in (
            (SHIFT, ("glVertexAttribPointer", SHIFT, 2, GL.UNSIGNED_BYTE, 1, 0, self.noise(2 * count))),
            (CELL, ("glVertexAttribIPointer", CELL, 2, GL.SHORT, 0, self.noise(4 * count))),
        ):
            if self.random() < 0.6:
                calls += [*self.pointer(index, *call), ("glEnableVertexAttribArray", index)]
                # A shift for each vertex could fold a quad.
                calls.append(("glVertexAttribDivisor", index, self.randint(index == SHIFT, 2)))
                ending += [("glDisableVertexAttribArray", index), ("glVertexAttribDivisor", index, 0)]
        return calls + draws + ending + self.generic_values()

    def draw(self, modes=MODES):
        """Two shapes, after a few vertices that are not drawn."""
        mode, base, kind = self.choice(modes), self.choice([0, 0, 3]), self.choice([*INDEX_TYPES])
        first, second = self.shape_of(mode), self.shape_of(mode)
        positions = [self.position() for _ in range(base)] + first + second
        instances, restart = self.choice([0, 0, 2, INSTANCES]), self.choice([None, 99, np.iinfo(INDEX_TYPES[kind]).max])
        indices = [*range(len(first))] + [restart, *range(len(first), len(first + second))] * (restart is not None)
        indices, calls = np.array(indices, INDEX_TYPES[kind]), []
        if self.random() < 0.25:
            calls = [
                ("glDrawArrays" + "Instanced" * bool(instances), mode, base, len(first), *[instances] * bool(instances))
            ]
        else:
            if is_buffered := self.random() < 0.4:
                calls += self.stored(GL.ELEMENT_ARRAY_BUFFER, INDEX_BUFFER, indices)
            if restart is not None:
                calls += [("glEnable", GL.PRIMITIVE_RESTART), ("glPrimitiveRestartIndex", restart)]
            name = "glDrawElements" + "Instanced" * bool(instances) + "BaseVertex" * bool(base)
            calls.append(
                (name, mode, len(indices), kind, None if is_buffered else indices, *filter(None, [instances, base]))
            )
            calls += [("glDisable", GL.PRIMITIVE_RESTART), ("glBindBuffer", GL.ELEMENT_ARRAY_BUFFER, 0)]
        return self.with_arrays(positions, self.with_generic_arrays(len(positions), calls))

    def step_draw(self):
        return self.draw()

    def step_formats(self):
        mode, positions = self.shape()
        return self.with_arrays(positions, [("glDrawArrays", mode, 0, len(positions))])

    def step_gl3_state(self):
        # Where only fragments are clamped, Mesa does not clamp the colour that goes into texturing.
        vertex, fragment = self.choice([(0, 0), (0, 0), (1, 0), (1, 1), (GL.FIXED_ONLY, GL.FIXED_ONLY)])
        return self.choice([
            [(self.choice(["glEnable", "glEnable", "glDisable"]), self.choice(SWITCHES))],
            [("glEnable", GL.DEPTH_CLAMP), ("glScalef", 1, 1, 1.7)],
            [("glProvokingVertex", GL.FIRST_VERTEX_CONVENTION + (self.random() < 0.2)), ("glShadeModel", GL.FLAT)],
            [("glClampColor", GL.CLAMP_VERTEX_COLOR, vertex), ("glClampColor", GL.CLAMP_FRAGMENT_COLOR, fragment)],
            [("glColorMaski", self.randrange(2), *(self.random() < 0.7 for _ in range(4)))],
            [(self.choice(["glEnablei", "glDisablei"]), GL.BLEND, self.randrange(2)),
             ("glBlendFunc", GL.SRC_ALPHA, GL.ONE)],
            [("glClearBufferfv", GL.COLOR, self.randrange(2), self.floats(4, -0.2, 1.2))],
            [("glClearBufferfi", GL.DEPTH_STENCIL, 0, self.uniform(0.4, 1), self.randrange(3))],
        ])  # fmt: skip

    def step_environment(self):
        """Mesa clamps the result of the other functions, even while fragments' colours are not clamped."""
        return [("glTexEnvi", GL.TEXTURE_ENV, GL.TEXTURE_ENV_MODE, self.choice([GL.REPLACE, GL.MODULATE]))]

    def step_swizzle(self):
        *calls, enable = self.step_texture()
        channels = self.choices([GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA, GL.ZERO, GL.ONE], k=4)
        return [*calls, ("glTexParameteriv", enable[1], GL.TEXTURE_SWIZZLE_RGBA, np.array(channels, np.int32)), enable]

    def step_sampler(self):
        if self.random() < 0.2:
            return [("glBindSampler", self.randrange(3), 0)]
        wraps = self.choices([GL.REPEAT, GL.CLAMP, GL.CLAMP_TO_EDGE, GL.CLAMP_TO_BORDER, GL.MIRRORED_REPEAT], k=2)
        parameters = {GL.TEXTURE_MIN_FILTER: GL.LINEAR, GL.TEXTURE_WRAP_S: wraps[0], GL.TEXTURE_WRAP_T: wraps[1]}
        return [(actions.bind_sampler, self.choice([0, 0, 1, 2]), parameters, self.floats(4)), *self.step_texture()]

    def step_program(self):
        stages = self.choice([(1, 0), (1, 1), (1, 1), (0, 1), (0, 0)])
        texts = [stages[0] and sources.vertex(self), None, stages[1] and sources.fragment(self)]
        return [(actions.use_program, texts) if any(stages) else ("glUseProgram", 0)]

    def step_buffers(self):
        offset = self.choice([0, 256])
        return self.choice([
            [("glBindBufferRange", GL.UNIFORM_BUFFER, 1, UNIFORM_BUFFER, offset, 32)],
            [("glBufferSubData", GL.UNIFORM_BUFFER, offset, 32, self.floats(8))],
            [(actions.write_mapped, GL.UNIFORM_BUFFER, offset, self.floats(8), self.choice(MAP_ACCESS))],
            [("glCopyBufferSubData", GL.UNIFORM_BUFFER, GL.UNIFORM_BUFFER, 64, offset, 32)],
            [(actions.write_mapped, GL.TEXTURE_BUFFER, 0, self.noise(16), self.choice(MAP_ACCESS))],
        ])  # fmt: skip

    def step_assembly(self):
        target, write = self.choice(
            [(GL.VERTEX_PROGRAM_ARB, sources.vertex_assembly), (GL.FRAGMENT_PROGRAM_ARB, sources.fragment_assembly)]
        )
        if self.random() < 0.2:
            return [("glDisable", target)]
        text = write(self).encode()
        # Mesa may crash when a program is given a second text.
        return [
            ("glUseProgram", 0), ("glBindProgramARB", target, self.randint(1, 10**6)), ("glEnable", target),
            ("glProgramStringARB", target, GL.PROGRAM_FORMAT_ASCII_ARB, len(text), text),
            ("glProgramEnvParameter4fvARB", target, 1, self.floats(4)),
            ("glProgramLocalParameter4fvARB", target, 0, self.floats(4)),
        ]  # fmt: skip

    def step_geometry(self):
        taken, modes = self.choice([*sources.GEOMETRY_INPUTS.items()])
        texts = [sources.vertex(self), sources.geometry(self, taken), self.randrange(2) and sources.fragment(self)]
        polygon_mode = ("glPolygonMode", GL.FRONT_AND_BACK, self.choice([GL.FILL, GL.FILL, GL.LINE]))
        return [*PLAIN_RASTER, polygon_mode, (actions.use_program, texts), *self.draw(modes), ("glUseProgram", 0)]

    def step_capture(self):
        """What is captured is then drawn by the fixed function, in the units of clip space."""
        mode, (corners, modes) = self.choice([*CAPTURES.items()])
        target, written = GL.TRANSFORM_FEEDBACK_BUFFER, GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN
        arrays = GL.VERTEX_ARRAY, GL.COLOR_ARRAY
        return [
            *PLAIN_RASTER, (actions.use_program, [sources.vertex(self), None, None], ["gl_Position", "gl_TexCoord[0]"]),
            ("glBindBuffer", target, CAPTURE_BUFFER), ("glBindBufferBase", target, 0, CAPTURE_BUFFER),
            ("glBufferData", target, self.choice([200, 8000, 8000]), None, GL.STREAM_COPY),
            *[("glEnable", GL.RASTERIZER_DISCARD)] * self.randrange(2),
            ("glBeginQuery", written, 1), ("glBeginTransformFeedback", mode),
            *[call for _ in range(self.randint(1, 2)) for call in self.draw(modes)],
            ("glEndTransformFeedback",), ("glEndQuery", written), ("glDisable", GL.RASTERIZER_DISCARD),
            ("glUseProgram", 0), ("glBindBuffer", GL.ARRAY_BUFFER, CAPTURE_BUFFER),
            ("glVertexPointer", 3, GL.FLOAT, 32, None), ("glColorPointer", 3, GL.FLOAT, 32, 16),
            ("glBindBuffer", GL.ARRAY_BUFFER, 0), *[("glEnableClientState", each) for each in arrays],
            ("glPushMatrix",), ("glTranslatef", 30.3, 33.1, 0.01), ("glScalef", 27, 27, 0.5),
            (actions.draw_captured, mode, corners, 1), ("glPopMatrix",),
            *[("glDisableClientState", each) for each in arrays], self.attributes()[0],
        ]  # fmt: skip

    def drawing(self):
        return self.choice([self.step_block, self.step_draw, self.step_draw, self.step_gl3_state])()

    def step_condition(self):
        target, query = self.choice([(GL.SAMPLES_PASSED, 2), (GL.ANY_SAMPLES_PASSED, 3)])
        tested = [("glRectf", 9.2, 9.2, 39.2, 39.2)] * self.randrange(2)
        return [
            ("glEdgeFlag", 1), ("glBeginQuery", target, query), *tested, ("glEndQuery", target),
            ("glBeginConditionalRender", query, self.choice([GL.QUERY_WAIT, GL.QUERY_BY_REGION_WAIT])),
            *self.drawing(), *self.drawing(), ("glEndConditionalRender",),
        ]  # fmt: skip

    def step_discard(self):
        return [("glEnable", GL.RASTERIZER_DISCARD), *self.drawing(), ("glDisable", GL.RASTERIZER_DISCARD)]

    def step_count(self):
        modes = [each for each in MODES if each not in (GL.QUADS, GL.QUAD_STRIP, GL.POLYGON)]
        counted = [
            ("glBeginQuery", GL.PRIMITIVES_GENERATED, 4),
            *self.draw(modes),
            ("glEndQuery", GL.PRIMITIVES_GENERATED),
        ]
        return [*PLAIN_RASTER, *counted, (actions.query_result, 4)]

    def step_offscreen(self):
        internal_format, left = self.choice([GL.RGBA32F, GL.RGBA16F, GL.RGBA8, GL.RGBA16_SNORM]), [0]
        drawn = [call for _ in range(3) for call in self.step_gl3_state() + self.drawing()]
        return [(actions.begin_offscreen, internal_format, left), *drawn, (actions.show_offscreen, left)]

    def step_list(self):
        name, mode = self.randint(1, 3), self.choice([GL.COMPILE, GL.COMPILE_AND_EXECUTE])
        inner = [call for kind in self.choices(LISTED + ["block"] * 3, k=3) for call in getattr(self, f"step_{kind}")()]
        return [("glNewList", name, mode), *inner, ("glEndList",), ("glCallList", name)]

    def step(self):
        kinds = [name[5:] for name in dir(self) if name.startswith("step_") and name[5:] not in ("pixels", "mistake")]
        return getattr(self, f"step_{self.choice(kinds + ['draw', 'gl3_state', 'program', 'switch', 'raster'] * 2)}")()


def scene(seed):
    """The first step must stay when a scene is shrunk."""
    maker = Maker(seed)
    steps = [maker.opening(), *(maker.step() for _ in range(maker.randint(6, 16))), maker.step_draw()]
    if any(call[0] == "glBindProgramARB" and call[1] == GL.FRAGMENT_PROGRAM_ARB for step in steps for call in step):
        # Mesa gives a fragment program smooth colours, whatever the shade model.
        return [[call for call in step if call[0] != "glShadeModel"] for step in steps]
    return steps
