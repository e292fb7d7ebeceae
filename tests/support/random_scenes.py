"""Seeded random sequences of GL calls. A scene is a list of steps, and a step is a list of (name, *arguments).

They keep clear of the places where Mesa departs from the specification, which docs/compatibility.md lists.
"""

import random

import numpy as np

from legacyarrays.spec.registry import GL

FLAGGED_MODES = [GL.TRIANGLES, GL.QUADS, GL.POLYGON]
FACES = [GL.FRONT, GL.BACK, GL.FRONT_AND_BACK]
COMPARISONS = [*range(GL.LESS, GL.ALWAYS + 1)]
COLORS = [GL.EMISSION, GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.AMBIENT_AND_DIFFUSE]
FACTORS = [GL.ZERO, GL.ONE, *range(GL.SRC_COLOR, GL.SRC_ALPHA_SATURATE), GL.CONSTANT_COLOR, GL.CONSTANT_ALPHA]
CAPABILITIES = [
    GL.LIGHTING, GL.LIGHT0, GL.LIGHT1, GL.LIGHT5, GL.COLOR_MATERIAL, GL.NORMALIZE, GL.RESCALE_NORMAL, GL.FOG,
    GL.DEPTH_TEST, GL.BLEND, GL.CULL_FACE, GL.ALPHA_TEST, GL.SCISSOR_TEST, GL.STENCIL_TEST, GL.POLYGON_STIPPLE,
    GL.CLIP_PLANE0, GL.CLIP_PLANE3, GL.TEXTURE_1D, GL.COLOR_SUM,
    GL.TEXTURE_GEN_S, GL.TEXTURE_GEN_T, GL.POLYGON_OFFSET_FILL,
]  # fmt: skip
TARGETS = {1: GL.TEXTURE_1D, 2: GL.TEXTURE_2D, 3: GL.TEXTURE_3D, "cube": GL.TEXTURE_CUBE_MAP}
INTERNAL_FORMATS = [1, 2, 3, 4, GL.ALPHA, GL.LUMINANCE, GL.LUMINANCE_ALPHA, GL.INTENSITY, GL.RGB8, GL.RGBA8]
PIXEL_FORMATS = {GL.RGBA: 4, GL.RGB: 3, GL.BGRA: 4, GL.LUMINANCE: 1, GL.LUMINANCE_ALPHA: 2, GL.ALPHA: 1, GL.GREEN: 1}
GROUPS = [
    GL.CURRENT_BIT, GL.ENABLE_BIT | GL.LIGHTING_BIT, GL.FOG_BIT, GL.TEXTURE_BIT, GL.TRANSFORM_BIT, GL.POLYGON_BIT,
    GL.LINE_BIT, GL.POINT_BIT, GL.DEPTH_BUFFER_BIT, GL.STENCIL_BUFFER_BIT, GL.SCISSOR_BIT, GL.VIEWPORT_BIT,
]  # fmt: skip
# The parts of a run's objects. No edge or end meets a pixel's centre, even after a quarter turn or a scale of 3.
PART_SHAPES = [
    (GL.QUADS, [(0, 0), (3, 0), (3, 2), (0, 2)]),
    (GL.POLYGON, [(0, 0), (3, 0), (3, 2), (0, 2)]),
    (GL.TRIANGLE_FAN, [(0, 0), (3, 0), (3, 2), (0, 2)]),
    (GL.TRIANGLE_STRIP, [(0, 0), (3, 0), (0, 2), (3, 2)]),
    (GL.QUAD_STRIP, [(0, 2), (0, 0), (3, 2), (3, 0)]),
    (GL.TRIANGLES, [(0, 0), (3, 0), (0, 2), (3, 2), (0, 2), (3, 0)]),
    (GL.POINTS, [(0.5, 0.5), (2.5, 0.5), (1.5, 1.5)]),
]
PART_PLACES = [(0, 0), (-3, 0), (0, -2), (-3, -2)]
PART_KINDS = ["list", "arrays", "indices", "elements", "block"]


class Maker(random.Random):
    """Each method whose name starts with `step_` gives one step."""

    def floats(self, count, low=0.0, high=1.0):
        return np.array([self.uniform(low, high) for _ in range(count)], np.float32)

    def numbers(self, count, low=0.0, high=1.0):
        return self.floats(count, low, high).tolist()

    def noise(self, count):
        return np.frombuffer(self.randbytes(count), np.uint8)

    def position(self):
        return [*self.numbers(2, -6, 70), self.uniform(-0.9, 0.9)]

    def shape(self):
        """A mode and its positions. The two halves of a quad may be drawn in either order, so they do not overlap."""
        mode = self.randrange(10)
        if mode not in (GL.QUADS, GL.QUAD_STRIP):
            return mode, [self.position() for _ in range(self.randint(2, 8))]
        ladder = [(rung, side) for rung in range(4) for side in range(2)]
        corners = ladder if mode == GL.QUAD_STRIP else [ladder[each] for each in (0, 1, 3, 2, 4, 5, 7, 6)]
        x, y, height = *self.numbers(2, -6, 20), self.choice([-30, 30])
        noisy = [np.add((x + 17 * rung, y + 20 + height * side), self.floats(2, -3, 3)) for rung, side in corners]
        depth = x % 0.4 - 0.2  # so that two such shapes do not fight for one plane
        return mode, [[float(x), float(y), float(x - y) / 100 + depth] for x, y in noisy]

    def attributes(self):
        return [
            self.choice([("glColor4f", *self.numbers(4)), ("glColor4ub", *self.noise(4).tolist())]),
            ("glNormal3f", *self.numbers(3, -1, 1)),
            ("glTexCoord2f", *self.numbers(2, -0.5, 1.5)),
            ("glMultiTexCoord4f", GL.TEXTURE1, *self.numbers(3), self.uniform(1, 2)),
            ("glSecondaryColor3f", *self.numbers(3, 0, 0.5)),
            ("glFogCoordf", self.random()),
            ("glEdgeFlag", self.random() < 0.7),
        ]

    def step_attribute(self):
        return [self.choice(self.attributes())]

    def step_block(self):
        mode, positions = self.shape()
        calls = [("glEdgeFlag", 1)] * (mode not in FLAGGED_MODES) + [("glBegin", mode)]
        used = self.sample(range(6 + (mode in FLAGGED_MODES)), self.randrange(6))
        for vertex, position in enumerate(positions):
            attributes = self.attributes()
            calls += [attributes[kind] for kind in used if not vertex or self.random() < 0.7]
            calls.append(("glVertex3f", *position))
        return [*calls, ("glEnd",)]

    def step_arrays(self):
        mode, positions = self.shape()
        count = len(positions)
        calls = [("glVertexPointer", 3, GL.FLOAT, 0, np.array(positions, np.float32))]
        calls += [("glEdgeFlag", 1), ("glColorPointer", 4, GL.UNSIGNED_BYTE, 0, self.noise(4 * count))]
        calls += [("glNormalPointer", GL.FLOAT, 0, self.floats(3 * count, -1, 1))]
        calls += [("glTexCoordPointer", 2, GL.FLOAT, 0, self.floats(2 * count))]
        arrays = [GL.VERTEX_ARRAY, *self.sample([GL.COLOR_ARRAY, GL.NORMAL_ARRAY, GL.TEXTURE_COORD_ARRAY], 2)]
        calls += [("glEnableClientState", array) for array in arrays]
        order = np.arange(count, dtype=np.uint16)[::-1].copy()
        calls.append(self.choice([("glDrawArrays", mode, 0, count), ("glDrawElements", mode, count, 0x1403, order)]))
        # A draw leaves the current values of its arrays undefined.
        calls += [("glColor4f", *self.numbers(4)), ("glNormal3f", 0, 0.6, 0.8), ("glTexCoord2f", *self.numbers(2))]
        return calls + [("glDisableClientState", array) for array in arrays]

    def step_switch(self):
        switch = self.choice(["glEnable"] * 3 + ["glDisable"]), self.choice(CAPABILITIES)
        # Mesa does not clamp the colour sum before fog.
        rival = {GL.FOG: GL.COLOR_SUM, GL.COLOR_SUM: GL.FOG}.get(switch[1])
        return [switch, self.attributes()[0], *[("glDisable", rival)] * bool(rival)]

    def step_matrix(self):
        turn = [
            ("glTranslatef", 32, 32, 0),
            ("glRotatef", self.uniform(0, 360), 0, 0, 1),
            ("glTranslatef", -32, -32, 0),
        ]
        return self.choice(
            [
                turn,
                [("glTranslatef", *self.numbers(2, -8, 8), 0)],
                [("glScalef", *self.numbers(3, 0.7, 1.1))],
                [("glPushMatrix",)],
                [("glPopMatrix",)],
                [("glLoadIdentity",)],
                [("glMatrixMode", GL.TEXTURE), ("glRotatef", 30, 0, 0, 1), ("glMatrixMode", GL.MODELVIEW)],
                [("glClipPlane", GL.CLIP_PLANE0 + self.choice([0, 3]), np.array([*self.numbers(3, -1, 1), 30.0]))],
                [("glViewport", *self.choices(range(6), k=2), *self.choices(range(50, 59), k=2))],
                [("glDepthRange", self.uniform(0, 0.3), self.uniform(0.7, 1))],
            ]
        )

    def step_lighting(self):
        light = self.choice([GL.LIGHT0, GL.LIGHT1, GL.LIGHT5])
        place = np.array([*self.numbers(3, 0, 60), self.randrange(2)], np.float32)
        change = self.choice(
            [
                [("glLightfv", light, self.choice(COLORS[1:4]), self.floats(4))],
                [("glLightfv", light, GL.POSITION, place)],
                [("glLightf", light, GL.SPOT_CUTOFF, 70), ("glLightf", light, GL.SPOT_EXPONENT, self.randrange(5))],
                [("glLightf", light, GL.LINEAR_ATTENUATION, self.uniform(0, 0.03))],
                [("glMaterialfv", self.choice(FACES), self.choice(COLORS), self.floats(4))],
                [("glMaterialf", self.choice(FACES), GL.SHININESS, self.uniform(1, 20))],
                [("glColorMaterial", self.choice(FACES), self.choice(COLORS))],
                [("glLightModeli", self.choice([GL.LIGHT_MODEL_TWO_SIDE, GL.LIGHT_MODEL_LOCAL_VIEWER]), 1)],
                [("glLightModeli", GL.LIGHT_MODEL_COLOR_CONTROL, GL.SEPARATE_SPECULAR_COLOR)],
                [("glLightModelfv", GL.LIGHT_MODEL_AMBIENT, self.floats(4))],
            ]
        )
        return [("glEnable", GL.LIGHTING), ("glEnable", light), *change]

    def step_raster(self):
        call = self.choice(
            [
                ("glShadeModel", self.choice([GL.FLAT, GL.SMOOTH])),
                ("glPolygonMode", self.choice(FACES), self.choice([GL.POINT, GL.LINE, GL.FILL])),
                ("glCullFace", self.choice(FACES[:2])),
                ("glFrontFace", self.choice([GL.CW, GL.CCW])),
                ("glPointSize", self.randint(1, 5)),
                ("glLineWidth", self.randint(1, 4)),
                ("glPolygonStipple", self.noise(128)),
                ("glPolygonOffset", self.uniform(-2, 2), self.uniform(-9, 9)),
                ("glFogi", GL.FOG_MODE, self.choice([GL.LINEAR, GL.EXP, GL.EXP2])),
                ("glFogi", GL.FOG_COORD_SRC, self.choice([GL.FOG_COORD, GL.FRAGMENT_DEPTH])),
                ("glFogfv", GL.FOG_COLOR, self.floats(4)),
                ("glFogf", self.choice([GL.FOG_DENSITY, GL.FOG_END]), self.uniform(0.5, 2)),
            ]
        )
        return [call]

    def step_fragment(self):
        operations = [GL.KEEP, GL.ZERO, GL.REPLACE, GL.INCR, GL.DECR_WRAP, GL.INVERT]
        call = self.choice(
            [
                ("glAlphaFunc", self.choice([GL.LESS, GL.GREATER, GL.GEQUAL]), self.random()),
                ("glDepthFunc", self.choice([GL.LESS, GL.GREATER, GL.ALWAYS])),
                ("glDepthMask", self.randrange(2)),
                ("glBlendFunc", self.choice(FACTORS), self.choice(FACTORS)),
                ("glBlendEquation", self.choice([GL.FUNC_ADD, GL.FUNC_REVERSE_SUBTRACT, GL.MAX])),
                ("glBlendColor", *self.numbers(4)),
                ("glColorMask", *(self.random() < 0.8 for _ in range(4))),
                ("glScissor", *self.choices(range(20), k=2), *self.choices(range(25, 60), k=2)),
                ("glStencilFunc", self.choice(COMPARISONS), self.randrange(3), 0xFF),
                ("glStencilOp", *self.choices(operations, k=3)),
                ("glClearColor", *self.numbers(4)),
                ("glClear", self.choice([GL.COLOR_BUFFER_BIT, GL.DEPTH_BUFFER_BIT, GL.STENCIL_BUFFER_BIT])),
            ]
        )
        return [call]

    def step_texture(self):
        dimensions = self.choice([1, 2, 2, 3, "cube"])
        target = TARGETS[dimensions]
        faces = range(GL.TEXTURE_CUBE_MAP_POSITIVE_X, 0x851B) if dimensions == "cube" else [target]
        axes = 2 if dimensions == "cube" else dimensions
        calls = [
            ("glActiveTexture", GL.TEXTURE0 + self.randrange(2)),
            ("glBindTexture", target, target + self.randrange(2) * 9),
        ]
        coding = (self.choice(INTERNAL_FORMATS), *[4] * axes, 0, self.choice([*PIXEL_FORMATS]), GL.UNSIGNED_BYTE)
        calls += [(f"glTexImage{axes}D", face, 0, *coding, self.noise(256)) for face in faces]
        calls += [("glTexParameteri", target, GL.TEXTURE_MIN_FILTER, GL.LINEAR)] * (self.random() < 0.9)
        wrap = self.choice([GL.REPEAT, GL.CLAMP, GL.CLAMP_TO_EDGE, GL.CLAMP_TO_BORDER, GL.MIRRORED_REPEAT])
        if dimensions != "cube":
            calls.append(("glTexParameteri", target, self.choice([GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T]), wrap))
        calls += [("glDisable", each) for each in TARGETS.values()]
        return [*calls, ("glTexParameterfv", target, GL.TEXTURE_BORDER_COLOR, self.floats(4)), ("glEnable", target)]

    def step_environment(self):
        sources = [GL.TEXTURE, GL.CONSTANT, GL.PRIMARY_COLOR, GL.PREVIOUS]
        functions = [GL.REPLACE, GL.MODULATE, GL.ADD, GL.ADD_SIGNED, GL.INTERPOLATE, GL.SUBTRACT]
        argument, coord = self.randrange(3), self.choice([GL.S, GL.T])
        combine = {
            GL.TEXTURE_ENV_MODE: GL.COMBINE,
            self.choice([GL.COMBINE_RGB, GL.COMBINE_ALPHA]): self.choice(functions),
            self.choice([GL.SRC0_RGB, GL.SRC0_ALPHA]) + argument: self.choice(sources),
            GL.OPERAND0_RGB + argument: GL.SRC_COLOR + self.randrange(4),
        }
        mode = self.choice([GL.REPLACE, GL.MODULATE, GL.BLEND, GL.ADD])
        planes = [("glTexGenfv", coord, plane, self.floats(4, 0, 0.03)) for plane in (GL.EYE_PLANE, GL.OBJECT_PLANE)]
        generation = self.choice([GL.OBJECT_LINEAR, GL.EYE_LINEAR, GL.SPHERE_MAP, GL.NORMAL_MAP, GL.REFLECTION_MAP])
        return self.choice(
            [
                [("glTexEnvi", GL.TEXTURE_ENV, GL.TEXTURE_ENV_MODE, mode)],
                [("glTexEnvfv", GL.TEXTURE_ENV, GL.TEXTURE_ENV_COLOR, self.floats(4))],
                [("glTexEnvi", GL.TEXTURE_ENV, name, value) for name, value in combine.items()],
                [*planes, ("glTexGeni", coord, GL.TEXTURE_GEN_MODE, generation), ("glEnable", 0x0C60 + coord - GL.S)],
            ]
        )

    def step_pixels(self):
        drawing = self.choice(
            [
                ("glBitmap", 12, 9, *self.numbers(4, 0, 3), self.noise(36)),
                ("glDrawPixels", 8, 6, self.choice([*PIXEL_FORMATS]), GL.UNSIGNED_BYTE, self.noise(192)),
                ("glDrawPixels", 6, 6, GL.RGB, GL.FLOAT, self.floats(108)),
            ]
        )
        place = (self.choice(["glRasterPos3f", "glWindowPos3f"]), *self.numbers(2, 5, 55), self.random())
        plain = [("glDisable", GL.COLOR_SUM), ("glDisable", GL.FOG)]
        for unit in GL.TEXTURE1, GL.TEXTURE0:
            plain += [("glActiveTexture", unit), *[("glDisable", each) for each in TARGETS.values()]]
        return [*plain, place, drawing]

    def step_stack(self):
        if self.randrange(2):
            return [("glPushAttrib", sum(self.sample(GROUPS, 5)))]
        return [("glPopAttrib",), ("glDisable", GL.COLOR_SUM)]

    def step_list(self):
        name, mode = self.randint(1, 3), self.choice([GL.COMPILE, GL.COMPILE_AND_EXECUTE])
        inner = [call for _ in range(self.randint(1, 4)) for call in self.step(["list", "call"])]
        return [("glNewList", name, mode), *inner, ("glEndList",), ("glCallList", name)]

    def step_call(self):
        return [("glCallList", self.randint(1, 3))]

    def step_mistake(self):
        call = self.choice(
            [
                ("glEnable", 0x1234),
                ("glLineWidth", -1),
                ("glEnd",),
                ("glLightf", GL.LIGHT0, GL.SPOT_CUTOFF, 120),
                ("glFogi", GL.FOG_MODE, GL.FLAT),
                ("glScissor", 0, 0, -1, 4),
                ("glFrustum", 0, 1, 0, 1, -1, 1),
                ("glTexParameteri", GL.TEXTURE_2D, GL.TEXTURE_MAG_FILTER, GL.LINEAR_MIPMAP_LINEAR),
            ]
        )
        return [call]

    def step(self, without=()):
        kinds = [name[5:] for name in dir(self) if name.startswith("step_")] + ["block", "switch"] * 3
        return getattr(self, f"step_{self.choice([kind for kind in kinds if kind not in without])}")()


class Run:
    """Many objects in a row, each placed, recoloured and drawn from the same few parts.

    The objects follow one pattern, as a program's loop makes them, since that is what gets merged into one draw.
    """

    def __init__(self, maker):
        self.maker = maker
        self.shapes = [maker.choice(PART_SHAPES)] * 4 if maker.randrange(2) else maker.choices(PART_SHAPES, k=4)
        self.corners = [
            [(x + left, y + bottom, part / 300) for x, y in corners]
            for part, ((_, corners), (left, bottom)) in enumerate(zip(self.shapes, PART_PLACES, strict=True))
        ]
        points = np.concatenate(self.corners).astype(np.float32)
        # The second mesh is the first turned half round, so that drawing from the wrong one shows.
        self.meshes = [points, points * np.float32([-1, -1, 1])]
        self.colors, self.normals = maker.noise(4 * len(points)), maker.floats(3 * len(points), -1, 1)
        self.indices = np.arange(len(points), dtype=np.uint16)
        self.repoints, self.index_buffer = maker.random() < 0.3, maker.random() < 0.4
        kinds = maker.sample(PART_KINDS, maker.choice([1, 1, 2, 5]))
        self.definitions = []
        self.parts = [self.part(number, maker.choice(kinds)) for number in range(4)]

    def vertex_pointer(self):
        number = self.maker.randrange(2)
        mesh = self.meshes[number]
        from_buffer = [("glBindBuffer", GL.ARRAY_BUFFER, 1 + number), ("glVertexPointer", 3, GL.FLOAT, 0, None)]
        return self.maker.choice(
            [
                [("glVertexPointer", 3, GL.FLOAT, 0, mesh)],
                [("glVertexPointerEXT", 3, GL.FLOAT, 0, self.maker.choice([len(mesh), len(mesh), 6]), mesh)],
                [*from_buffer, ("glBindBuffer", GL.ARRAY_BUFFER, 0)],
            ]
        )

    def block(self, number):
        calls = [("glBegin", self.shapes[number][0])]
        changes = self.maker.choice([[], [], [], [self.color], [self.normal], [self.color, self.normal]])
        for corner in self.corners[number]:
            calls += [*(change() for change in changes), ("glVertex3f", *corner)]
        return [*calls, ("glEnd",)]

    def array_draw(self, number, kind):
        mode, count, first = self.shapes[number][0], len(self.corners[number]), sum(map(len, self.corners[:number]))
        indices = 2 * first if self.index_buffer else self.indices[first : first + count]
        calls = {
            "arrays": [("glDrawArrays", mode, first, count)],
            "indices": [("glDrawElements", mode, count, GL.UNSIGNED_SHORT, indices)],
            "elements": [("glBegin", mode), *[("glArrayElement", first + each) for each in range(count)], ("glEnd",)],
        }[kind]
        if self.maker.random() < 0.25:
            array, change = self.maker.choice([(GL.COLOR_ARRAY, self.color), (GL.NORMAL_ARRAY, self.normal)])
            # A draw leaves the current values of its arrays undefined.
            calls = [("glEnableClientState", array), *calls, ("glDisableClientState", array), change()]
        return self.vertex_pointer() * self.repoints + calls

    def part(self, number, kind):
        if kind != "list":
            return self.block(number) if kind == "block" else self.array_draw(number, kind)
        inner = self.part(number, self.maker.choice(PART_KINDS[1:]))
        extra = self.maker.choice([[], [], [], [self.color()], [self.material()], [("glTranslatef", 1, 0, 0.0004)]])
        inner = self.maker.choice([extra + inner, inner + extra])
        self.definitions += [("glNewList", 11 + number, GL.COMPILE), *inner, ("glEndList",)]
        return [("glCallList", 11 + number)]

    def color(self):
        return ("glColor4f", *self.maker.numbers(4, 0.1, 1))

    def normal(self):
        return ("glNormal3f", *self.maker.numbers(2, -0.6, 0.6), 0.8)

    def material(self):
        name = self.maker.choice([GL.AMBIENT_AND_DIFFUSE, *COLORS])
        return ("glMaterialfv", self.maker.choice([GL.FRONT, GL.FRONT_AND_BACK]), name, self.maker.floats(4))

    def shininess(self):
        return ("glMaterialf", GL.FRONT, GL.SHININESS, self.maker.uniform(1, 20))

    def turn(self):
        return ("glRotatef", 90 * self.maker.randrange(4), 0, 0, 1)

    def scale(self):
        return ("glScalef", *self.maker.choices([1, 1, -1, 3], k=2), 1)

    def changes(self, settings):
        """What comes before one part in every object. Each change is the same call each time, or a new one."""
        changes = [self.color] * (self.maker.random() < 0.8)
        rarer = [self.material, self.shininess, self.normal, lambda: self.maker.choice(settings)]
        changes += [change for change in rarer if self.maker.random() < 0.2]
        return [change() if self.maker.randrange(2) else change for change in changes]

    def objects(self, settings):
        maker = self.maker
        pattern = [(self.changes(settings), part) for part in maker.choices(self.parts, k=maker.randint(1, 4))]
        moves = maker.choice([[], [], [self.turn], [self.scale], [self.turn, self.scale]])
        odd_share, pushes = maker.choice([0, 0, 0.1, 0.5]), maker.random() < 0.8
        calls = []
        # Each object has a depth of its own, so that none fight for one plane.
        for depth in maker.sample(range(-40, 40), maker.choice([maker.randint(3, 12), maker.randint(3, 80)])):
            calls.append(("glPushMatrix",) if pushes else ("glLoadIdentity",))
            calls += [("glTranslatef", *maker.choices(range(4, 61), k=2), depth / 50), *(move() for move in moves)]
            for changes, part in pattern:
                if maker.random() < odd_share:
                    changes, part = self.changes(settings), maker.choice(self.parts)
                calls += [change() if callable(change) else change for change in changes] + part
            calls += [("glPopMatrix",)] * pushes
        return calls

    def step(self):
        maker = self.maker
        # Repeated between objects, these change nothing.
        settings = [
            *[(maker.choice(["glEnable", "glDisable"]), each) for each in (GL.LIGHTING, GL.COLOR_MATERIAL, GL.BLEND)],
            ("glEnable", GL.LIGHT0),
            ("glShadeModel", maker.choice([GL.FLAT, GL.SMOOTH])),
            ("glPolygonMode", GL.FRONT_AND_BACK, GL.FILL),
            ("glPointSize", 1),
            ("glMatrixMode", GL.MODELVIEW),
            ("glViewport", 0, 0, 64, 64),
            ("glEnableClientState", GL.VERTEX_ARRAY),
            # Mesa does not clamp the colour sum before fog.
            maker.choice([("glDisable", GL.FOG), ("glLightModeli", GL.LIGHT_MODEL_COLOR_CONTROL, GL.SINGLE_COLOR)]),
        ]
        calls = [*settings, self.color(), ("glPushMatrix",), ("glLoadIdentity",)]
        targets = [GL.ARRAY_BUFFER, GL.ARRAY_BUFFER, GL.ELEMENT_ARRAY_BUFFER]
        for name, (target, data) in enumerate(zip(targets, [*self.meshes, self.indices], strict=True), 1):
            calls += [("glBindBuffer", target, name), ("glBufferData", target, data.nbytes, data, GL.STATIC_DRAW)]
        calls += [("glBindBuffer", GL.ARRAY_BUFFER, 0), ("glBindBuffer", targets[2], 3 * self.index_buffer)]
        calls += [("glColorPointer", 4, GL.UNSIGNED_BYTE, 0, self.colors)]
        calls += [("glNormalPointer", GL.FLOAT, 0, self.normals), *self.vertex_pointer(), *self.definitions]
        objects = self.objects(settings)
        if maker.random() < 0.25:
            objects = [("glNewList", 10, GL.COMPILE), *objects, ("glEndList",), ("glCallList", 10)]
        ending = [("glPopMatrix",), ("glDisableClientState", GL.VERTEX_ARRAY), ("glBindBuffer", targets[2], 0)]
        return calls + objects + ending


def without_lists(steps):
    """The same scene with each list's calls in the place of its call. Mesa's own lists lose current values."""
    lists, plain = {}, []
    for step in steps:
        plain.append(calls := [])
        for call in step:
            if call[0] == "glNewList":
                (_, name, mode), calls = call, []
            elif call[0] == "glEndList":
                lists[name], calls = calls, plain[-1]
                calls += lists[name] * (mode == GL.COMPILE_AND_EXECUTE)
            else:
                calls += lists.get(call[1], []) if call[0] == "glCallList" else [call]
    return plain


def scene(seed):
    maker = Maker(seed)
    return [maker.step() for _ in range(maker.randint(6, 22))] + [maker.step_block()]


def scene_with_runs(seed):
    """One to three runs of objects, each after a few other steps."""
    maker, steps = Maker(seed), []
    for _ in range(maker.randint(1, 3)):
        steps += [*(maker.step() for _ in range(maker.randrange(5))), Run(maker).step()]
    return steps
