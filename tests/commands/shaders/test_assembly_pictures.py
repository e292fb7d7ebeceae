"""Assembly programs draw on the layer what they draw on Mesa's own legacy GL."""

import numpy as np
import pytest

from legacyarrays.assembly import instructions
from legacyarrays.gl import *
from support import programs
from support.assembly import FRAGMENT, INVARIANT, VERTEX, load, use
from support.programs import square
from support.scenes import block, color_at, floats

TEXELS = np.random.default_rng(3).integers(0, 256, (6, 4, 4, 4), np.uint8)
ROWS = [f"{form}.row[{row}]" for form in ("", ".inverse", ".transpose", ".invtrans") for row in (0, 3)]
FACES = ("", ".back")
STATE = [
    *[f"matrix.{name}{row}" for name in ("modelview", "projection", "mvp", "texture[2]", "program[3]") for row in ROWS],
    *[f"light[1].{part}" for part in ("ambient", "diffuse", "specular", "position", "attenuation", "spot.direction")],
    *[f"material{face}.{part}" for face in FACES for part in ("ambient", "diffuse", "specular", "emission")],
    *[f"lightprod[1]{face}.{part}" for face in FACES for part in ("ambient", "diffuse", "specular")],
    "material.front.shininess", "material.back.shininess", "light[1].half", "lightmodel.ambient",
    "lightmodel.scenecolor", "lightmodel.back.scenecolor", "fog.color", "fog.params",
]  # fmt: skip
OWN_STATE = {
    VERTEX: [
        *[f"texgen[2].{space}.{axis}" for space in ("eye", "object") for axis in "strq"],
        *["clip[4].plane", "point.size", "point.attenuation"],
    ],
    FRAGMENT: ["texenv[2].color", "texenv.color", "depth.range"],
}


def tiles(count):
    """Each tile's number is its first texture coordinate."""
    for n in range(count):
        glTexCoord1f(n)
        glRectf(n % 10 * 6, n // 10 * 6, n % 10 * 6 + 6, n // 10 * 6 + 6)


def set_all_state():
    values = iter(np.random.default_rng(5).uniform(0.1, 0.9, (64, 4)).astype(np.float32))
    glActiveTexture(GL_TEXTURE2)
    for mode in GL_MATRIX3_ARB, GL_TEXTURE, GL_MODELVIEW:
        glMatrixMode(mode)
        glTranslatef(*next(values)[:3] * 0.5)
        glRotatef(4, *next(values)[:2] * 0.05, 1)
        glScalef(1.01, 0.9, 1.3)
    for name in GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_POSITION:
        glLightfv(GL_LIGHT1, name, next(values))
    glLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, (0.6, 0, 0.8))
    glLightf(GL_LIGHT1, GL_SPOT_CUTOFF, 40)
    for name in GL_SPOT_EXPONENT, GL_CONSTANT_ATTENUATION, GL_LINEAR_ATTENUATION, GL_QUADRATIC_ATTENUATION:
        glLightf(GL_LIGHT1, name, next(values)[0])
    for face in GL_FRONT, GL_BACK:
        for name in GL_EMISSION, GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR:
            glMaterialfv(face, name, next(values))
        glMaterialf(face, GL_SHININESS, next(values)[0])
    glFogfv(GL_FOG_COLOR, next(values))
    for name, value in (GL_FOG_START, 0.2), (GL_FOG_END, 1.4), (GL_FOG_DENSITY, 0.6):
        glFogf(name, value)
    glClipPlane(GL_CLIP_PLANE4, next(values))
    glPointSize(0.4)
    glPointParameterf(GL_POINT_SIZE_MAX, 1.3)
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, next(values)[:3])
    glDepthRange(0.2, 0.7)
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, next(values))
    for axis in GL_S, GL_T, GL_R, GL_Q:
        glTexGenfv(axis, GL_EYE_PLANE, next(values))
        glTexGenfv(axis, GL_OBJECT_PLANE, next(values))
    glActiveTexture(GL_TEXTURE0)


def state_scene(target):
    bindings = [f"state.{each}" for each in STATE + OWN_STATE[target]] + ["program.env[200]", "program.local[3]"]
    if target == VERTEX:
        body = f"{INVARIANT} ADDRESS a; TEMP v; PARAM p[] = {{ {', '.join(bindings)} }};"
        body += "ARL a.x, vertex.texcoord.x; MOV v, p[a.x];"
    else:
        choices = (f"SUB t, fragment.texcoord.x, {n - 0.5}; CMP v, t, v, {each};" for n, each in enumerate(bindings))
        body = "TEMP t, v; MOV v, 0;" + "".join(choices)
    use(target, body + "MAD result.color, v, 0.25, 0.5;")
    glProgramEnvParameter4fARB(target, 200, 1, -1, 0.5, 0)
    glProgramLocalParameter4fARB(target, 3, -1, 0.5, 1, 1.5)
    set_all_state()
    tiles(len(bindings))


@pytest.mark.parametrize("target", [VERTEX, FRAGMENT])
def test_state(mesa, target):
    mesa.assert_same(state_scene, target)


def arithmetic_scene(target, names):
    """The second operand of each instruction is also its destination."""
    operands = np.random.default_rng(7).uniform(-2, 2, (len(names), 3, 4))
    inputs = "vertex.texcoord" if target == VERTEX else "fragment.texcoord"
    for n, name in enumerate(names):
        letters = instructions.OPCODES[name.removesuffix("_SAT")].operands
        sources = {"s": ["p.y", "-v.w"], "x": ["v, -w, 1, -0, x"], "v": ["-a.wxzy", "v", "c"]}[letters[0]]
        mask = {"XPD": ".xyz", "SCS": ".xy"}.get(name, "")
        text = f"""{INVARIANT * (target == VERTEX)} ATTRIB a = {inputs}[0]; ATTRIB c = {inputs}[2]; TEMP v, p;
            MOV v, {inputs}[1]; ABS p, a; {name} v{mask},
            {", ".join(sources[: len(letters)])}; MAD result.color, v, 0.125, 0.5;"""
        use(target, text)
        for column in range(8):
            for unit in range(3):
                glMultiTexCoord4f(GL_TEXTURE0 + unit, *np.roll(operands[n, unit], column) * (1 - column // 4 * 2))
            glRectf(column * 8, n * 2, column * 8 + 8, n * 2 + 2)


@pytest.mark.parametrize("target", [VERTEX, FRAGMENT])
def test_arithmetic(mesa, target):
    names = instructions.VERTEX_OPCODES if target == VERTEX else [*instructions.FRAGMENT_OPCODES, "MAD_SAT"]
    mesa.assert_same(arithmetic_scene, target, [n for n in names if n not in ("ARL", "KIL", "TEX", "TXB", "TXP")])


@pytest.mark.parametrize(
    ("body", "color"),
    [
        ("DP3 t, zero, zero; RSQ t, t.x; MAD t, zero, t, 0.2;", (51, 51, 51)),
        ("RCP t, zero.x; MAD t, zero, t, 0.2;", (51, 51, 51)),
        ("ADD t, zero, {1, 0, 0, 0}; LIT t, t;", (255, 255, 255)),
        ("ADD t, zero, {-1, 1, 0, 2}; LIT t, t;", (255, 0, 0)),
        ("POW t.x, zero.x, zero.x; POW t.y, zero.x, 2.0.x; SUB t.z, zero, 25; RSQ t.z, t.z;", (255, 0, 51)),
        ("SUB t, zero, 8; LOG t, t.x; MUL t, t, 0.2;", (153, 51, 153)),
        ("ADD t, t, 0.2;", (51, 51, 51)),
        ("SUB t, zero, 0.5; ARL a.x, t.x; MOV t.x, p[a.x]; MOV t.y, p[a.x + 1]; MOV t.z, p[a.x + 3];", (0, 255, 0)),
        ("ADD t, zero, 1e9; ARL a.x, t.x; ADD t, p[a.x], 0.2;", (51, 51, 51)),
    ],
)
def test_edges_of_the_arithmetic(context, body, color):
    names = "TEMP t; ADDRESS a; PARAM zero = program.local[0]; PARAM p[] = { program.env[1..2] };"
    use(VERTEX, f"{INVARIANT} {names} {body} MOV result.color, t;")
    glProgramEnvParameters4fvEXT(VERTEX, 0, 4, np.ones(16, np.float32))
    square()
    assert color_at(context, 30, 30) == color


def plain_scene(vertex, fragment, enables=()):
    for target, body in (VERTEX, vertex), (FRAGMENT, fragment):
        if body:
            use(target, body)
    for name in enables:
        glEnable(name)
    glBindTexture(GL_TEXTURE_2D, glGenTextures(1))
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, TEXELS[0])
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glFogfv(GL_FOG_COLOR, (0.2, 0.9, 0.4, 0))
    glFogf(GL_FOG_DENSITY, 1.5)
    glAlphaFunc(GL_GREATER, 0.5)
    glClipPlane(GL_CLIP_PLANE1, (1, -1, 0, 10.3))
    glVertexAttrib4f(6, 0.2, 0.4, 0.6, 0.8)
    square()
    glTranslatef(64, 0, 0.2)
    glScalef(-1, 0.4, 1)
    square()


COLORED = INVARIANT + "MOV result.color, vertex.color;"
TRANSFORMED = "PARAM m[] = { state.matrix.mvp };" + "".join(
    f"DP4 result.position.{axis}, m[{row}], vertex.attrib[0];" for row, axis in enumerate("xyzw")
)
SHOW = "MOV result.color, fragment.color;"
VERTEX_INPUTS = ("normal", "color.secondary.xyzz", "fogcoord", "texcoord[3]", "attrib[6]")
FRAGMENT_INPUTS = ("color.secondary.rgbb", "texcoord[3]", "fogcoord")
SCENES = {
    **{each: (f"{TRANSFORMED} MOV result.color, vertex.{each};", "") for each in VERTEX_INPUTS},
    **{f"fragment.{each}": ("", f"MOV result.color, fragment.{each};") for each in FRAGMENT_INPUTS},
    **{fog: ("", f"OPTION {fog}; MUL result.color, fragment.color, 1.5;") for fog in instructions.FOGS},
    "fog needs its option": ("", SHOW, [GL_FOG]),
    "own fog coordinate": (COLORED + "MOV result.fogcoord, vertex.texcoord.y;", "OPTION ARB_fog_exp;" + SHOW),
    "fixed fog": (COLORED + "MOV result.fogcoord.x, vertex.texcoord.y;", "", [GL_FOG]),
    "fixed texture": (COLORED + "MOV result.texcoord, vertex.texcoord[3];", "", [GL_TEXTURE_2D]),
    "fixed lighting": ("", SHOW, [GL_LIGHTING, GL_LIGHT0]),
    "colour sum": (COLORED + "MOV result.color.secondary, 0.3;", "", [GL_COLOR_SUM]),
    "one side": (COLORED + "MOV result.color.back, 0.3;", SHOW),
    "two sides": (COLORED + "MOV result.color.back, 0.3;", SHOW, [GL_VERTEX_PROGRAM_TWO_SIDE]),
    "clip plane": (COLORED, "", [GL_CLIP_PLANE1]),
    "alpha test": (COLORED, SHOW, [GL_ALPHA_TEST]),
    "kill": ("", "TEMP t; SUB t, fragment.color, 0.3; KIL t.xyxy; TEX result.color, t, texture, 2D;"),
    "depth": ("", SHOW + "MOV result.depth.z, fragment.texcoord.x;", [GL_DEPTH_TEST]),
    "position": ("", "MUL result.color, fragment.position, {0.015, 0.015, 1, 0.5};"),
    "whole centres": ("", f"OPTION {instructions.WHOLE_CENTERS}; FRC result.color, fragment.position.xyzz;"),
    "upper left": ("", f"OPTION {instructions.UPPER_LEFT}; MUL result.color, fragment.position, 0.015;"),
    "no texture": ("", "TEX result.color, fragment.texcoord, texture[9], CUBE;"),
}


@pytest.mark.parametrize("name", SCENES)
def test_with_the_fixed_function(mesa, name):
    mesa.assert_same(plain_scene, *SCENES[name])


def texture_scene(name, instruction, depth_mode=GL_LUMINANCE):
    shape, is_shadow = name.removeprefix("SHADOW"), name.startswith("SHADOW")
    target = globals()["GL_TEXTURE_" + {"CUBE": "CUBE_MAP", "RECT": "RECTANGLE"}.get(shape, shape)]
    kind = GL_DEPTH_COMPONENT if is_shadow else GL_RGBA
    glActiveTexture(GL_TEXTURE11)
    glBindTexture(target, glGenTextures(1))
    if shape != "RECT" and not is_shadow:
        glTexParameteri(target, GL_GENERATE_MIPMAP, True)
    else:
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    define, size = {"1D": (glTexImage1D, [4]), "3D": (glTexImage3D, [4, 4, 4])}.get(shape, (glTexImage2D, [4, 4]))
    for n in range(6 if shape == "CUBE" else 1):
        face = GL_TEXTURE_CUBE_MAP_POSITIVE_X + n if shape == "CUBE" else target
        define(face, 0, kind, *size, 0, kind, GL_UNSIGNED_BYTE, np.roll(TEXELS, n, 0))
    if is_shadow:
        glTexParameteri(target, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE)
        glTexParameteri(target, GL_DEPTH_TEXTURE_MODE, depth_mode)
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR if instruction == "TXB" else GL_LINEAR)
    lookup = f"{instruction} result.color, t, texture[11], {name};"
    use(FRAGMENT, f"OPTION {instructions.SHADOW}; TEMP t; MAD t, fragment.color, 2, {{-.4, -.6, -.25, 3}}; {lookup}")
    square()


@pytest.mark.parametrize(
    "case",
    [
        *[(name, "TEX") for name in instructions.TEXTURE_TARGETS if "ARRAY" not in name],
        *[(name, "TXP") for name in ("1D", "2D", "3D", "CUBE", "RECT", "SHADOW2D")],
        ("2D", "TXB"),
        ("SHADOW2D", "TEX", GL_INTENSITY),
    ],
    ids=str,
)
def test_textures(mesa, case):
    mesa.assert_same(texture_scene, *case)


def test_a_shadow_lookup_can_give_alpha_alone(context):
    """Mesa 22.3 gives the intensity here."""
    texture_scene("SHADOW2D", "TEX", GL_INTENSITY)
    intensity = context.read_pixels()
    texture_scene("SHADOW2D", "TEX", GL_ALPHA)
    assert intensity.any() and (context.read_pixels() == intensity * (0, 0, 0, 1)).all()


def test_array_textures(context):
    glBindTexture(GL_TEXTURE_2D_ARRAY, glGenTextures(1))
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, 4, 4, 6, 0, GL_RGBA, GL_UNSIGNED_BYTE, TEXELS)
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    use(FRAGMENT, "TEX result.color, {0.125, 0.375, 5}, texture, ARRAY2D;")
    square()
    assert color_at(context, 30, 30) == tuple(TEXELS[5, 1, 0, :3])


def points_and_lines():
    use(VERTEX, COLORED + "MUL result.pointsize, vertex.position.x, 0.25;")
    use(FRAGMENT, "MOV result.color, fragment.color.bgra;")
    glColor3f(1, 0.5, 0)
    glPointSize(3)
    block(GL_POINTS, (20.5, 10.5), (36.5, 10.5))
    glEnable(GL_VERTEX_PROGRAM_POINT_SIZE)
    block(GL_POINTS, (16, 30), (32, 30))
    glLineWidth(4)
    block(GL_LINES, (4, 50), (60, 50))


def in_lists():
    """A list holds the text as it was, and sets the parameters of whichever program is bound when it is called."""
    use(FRAGMENT, SHOW)
    glNewList(1, GL_COMPILE)
    load(FRAGMENT, "ADD result.color, program.local[1], program.env[2];")
    glProgramLocalParameter4fARB(FRAGMENT, 1, 0.5, 0, 0, 1)
    glRectf(0, 0, 10, 10)
    glEndList()
    square()
    for green in 0.3, 0.9:
        glProgramEnvParameter4fvARB(FRAGMENT, 2, floats(0, green, 0, 0))
        glCallList(1)
        glTranslatef(12, 0, 0)


def changes_between_draws():
    names = [use(FRAGMENT, f"ADD result.color, program.local[0].{order}, program.env[0];") for order in ("x", "yxzw")]
    for n in range(8):
        glBindProgramARB(FRAGMENT, names[n % 2])
        if n % 3 == 0:
            glProgramLocalParameter4fARB(FRAGMENT, 0, 0.1 * n, 0.3, 0, 1)
        glProgramEnvParameter4fARB(FRAGMENT, 0, 0, 0, 0.1 * n, 0)
        glRectf(n * 8, 0, n * 8 + 8, 30)
    load(FRAGMENT, "MOV result.color, program.local[0];")
    glRectf(0, 30, 30, 60)
    glDeleteProgramsARB(2, names)
    glDisable(FRAGMENT)
    glRectf(30, 30, 60, 60)


def matrices_and_ranges():
    use(VERTEX, INVARIANT + "MUL result.color, state.matrix.program[1].transpose.row[3], program.local[1];")
    glMatrixMode(GL_MATRIX1_ARB)
    for n in range(8):
        if n % 2:
            glTranslatef(0.2, 0.1, 0.15)
        else:
            glProgramLocalParameters4fvEXT(VERTEX, 0, 2, floats(0, 0, 0, 0, 1 - 0.1 * n, 1, 0.2 * n, 1))
        glRectf(n * 8, 0, n * 8 + 8, 30)


def with_glsl(stage):
    """A GLSL stage takes the place of the assembly program of that stage only."""
    use(VERTEX, INVARIANT + "MOV result.color, vertex.color.zxyw;")
    use(FRAGMENT, "SUB result.color, 1, fragment.color;")
    sources = {"vertex": programs.PLAIN_VERTEX, "fragment": "void main() { gl_FragColor = gl_Color * 0.5; }"}
    programs.use(**{stage: sources[stage]})
    square()


@pytest.mark.parametrize("scene", [points_and_lines, in_lists, changes_between_draws, matrices_and_ranges])
def test_scenes(mesa, scene):
    mesa.assert_same(scene)


@pytest.mark.parametrize("stage", ["vertex", "fragment"])
def test_with_glsl(mesa, stage):
    mesa.assert_same(with_glsl, stage)


def test_an_invariant_position_has_the_depth_of_the_fixed_function(context):
    glEnable(GL_DEPTH_TEST)
    glRotatef(1.3, 1, 0.7, 3)
    square()
    drawn = context.read_pixels()[..., :3].any(axis=2)
    glDepthFunc(GL_EQUAL)
    use(VERTEX, INVARIANT + "MOV result.color, 1;")
    square()
    assert drawn.sum() > 1000 and (context.read_pixels()[drawn] == 255).all()
