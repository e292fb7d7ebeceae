"""Old GLSL draws on the layer what it draws on Mesa's own legacy GL."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support import oracle
from support.programs import PLAIN_VERTEX, square, use
from support.scenes import floats

TEXELS = np.random.default_rng(3).integers(0, 256, (4, 4, 4), np.uint8)
MATRICES = [
    f"gl_{name}Matrix{form}{'[2]' * (name == 'Texture')}"
    for name in ("ModelView", "Projection", "ModelViewProjection", "Texture")
    for form in ("", "Inverse", "Transpose", "InverseTranspose")
]
STATE = [
    *[f"{matrix} * vec4(0.11, 0.23, 0.37, 0.41)" for matrix in MATRICES],
    *[f"gl_LightSource[1].{part}" for part in ("ambient", "diffuse", "specular", "position")],
    *[f"gl_{side}LightProduct[1].{part}" for side in ("Front", "Back") for part in ("ambient", "diffuse", "specular")],
    *[f"gl_{side}Material.{part}" for side in ("Front", "Back") for part in ("emission", "ambient", "diffuse")],
    *[f"gl_{kind}Plane{axis}[2]" for kind in ("Eye", "Object") for axis in "STRQ"],
    "vec4(gl_NormalMatrix * vec3(0.2, 0.3, 0.4), 1)", "gl_LightSource[0].halfVector", "gl_LightModel.ambient",
    "vec4(gl_LightSource[1].spotDirection, 1)", "vec4(gl_LightSource[1].spotCosCutoff)", "gl_Fog.color",
    "vec4(gl_Fog.density, gl_Fog.start, gl_Fog.scale, 1)", "gl_FrontLightModelProduct.sceneColor", "gl_ClipPlane[4]",
    "gl_BackLightModelProduct.sceneColor", "gl_TextureEnvColor[2]", "vec4(gl_Point.size, gl_Point.sizeMin, 0, 1)",
    "vec4(gl_DepthRange.near, gl_DepthRange.far, gl_DepthRange.diff, 1)", "vec4(float(gl_MaxLights) / 11.0)",
]  # fmt: skip


def texture(unit=0):
    glActiveTexture(GL_TEXTURE0 + unit)
    glBindTexture(GL_TEXTURE_2D, glGenTextures(1))
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, np.roll(TEXELS, unit))
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glActiveTexture(GL_TEXTURE0)


def all_state(expressions):
    values = iter(np.random.default_rng(5).uniform(0.1, 0.9, (64, 4)).astype(np.float32))
    glTranslatef(0.3, 0.2, 0.1)
    glRotatef(20, 1, 2, 3)
    glScalef(1.1, 0.9, 1.3)
    for name in GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_POSITION:
        glLightfv(GL_LIGHT1, name, next(values))
    glLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, (0.6, 0, 0.8))
    glLightf(GL_LIGHT1, GL_SPOT_CUTOFF, 40)
    glLightfv(GL_LIGHT0, GL_POSITION, (1, 2, 3, 0))
    for face in GL_FRONT, GL_BACK:
        for name in GL_EMISSION, GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR:
            glMaterialfv(face, name, next(values))
    glFogfv(GL_FOG_COLOR, next(values))
    glFogf(GL_FOG_END, 3.3)
    glFogf(GL_FOG_DENSITY, 0.6)
    glClipPlane(GL_CLIP_PLANE4, next(values))
    glPointSize(2.4)
    glDepthRange(0.2, 0.7)
    glActiveTexture(GL_TEXTURE2)
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, next(values))
    for axis in GL_S, GL_T, GL_R, GL_Q:
        glTexGenfv(axis, GL_EYE_PLANE, next(values))
        glTexGenfv(axis, GL_OBJECT_PLANE, next(values))
    glMatrixMode(GL_TEXTURE)
    glRotatef(50, 3, 1, 2)
    glTranslatef(0.4, 0.1, 0.2)
    cases = "".join(f"if (cell == {n}) value = {each};\n" for n, each in enumerate(expressions))
    use(
        "void main() { gl_Position = gl_Vertex; }",
        f"""void main() {{ int cell = int(gl_FragCoord.x); vec4 value = vec4(0); {cases}
            gl_FragColor = vec4(0.5 + 0.5 * sin(3.0 * value.rgb), 1); }}""",
    )
    glRectf(-1, -1, 1, 1)


@pytest.mark.parametrize("first", range(0, len(STATE), 20))
def test_built_in_state(mesa, first):
    mesa.assert_same(all_state, STATE[first : first + 20])


VARYING_PAIR = (
    """#define N 2
    varying vec4 diffuse; varying vec2 back[N];
    void main() { gl_Position = ftransform(); diffuse = gl_Color * gl_LightSource[0].diffuse;
        back[0] = gl_MultiTexCoord0.st; back[1] = gl_Normal.xy; }""",
    """varying vec4 diffuse; varying vec2 back[2]; struct S { vec4 diffuse; };
    void main() { S s = S(diffuse); gl_FragColor = s.diffuse * 0.5 + vec4(back[0], back[1]) * 0.5; }""",
)
PROGRAMS = {
    "both": (PLAIN_VERTEX, "void main() { gl_FragColor = gl_Color.bgra; }"),
    "vertex": (
        """void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; gl_FrontColor = gl_Color * 1.5;
            gl_BackColor = gl_Color.gbra; gl_FrontSecondaryColor = gl_BackSecondaryColor = gl_SecondaryColor;
            gl_TexCoord[0] = gl_MultiTexCoord3; gl_FogFragCoord = gl_FogCoord; gl_ClipVertex = gl_Vertex.yxzw;
            gl_PointSize = 5.0; }""",
        None,
    ),
    "fragment": (
        None,
        """varying vec4 gl_TexCoord[4];
        void main() { gl_FragColor = vec4(gl_TexCoord[3].s, gl_FogFragCoord, gl_SecondaryColor.b, 0) * 0.5
            + gl_Color * 0.5; }""",
    ),
    "varyings": VARYING_PAIR,
}
SETTINGS = {
    "plain": [],
    "alpha test": [("glEnable", GL_ALPHA_TEST), ("glAlphaFunc", GL_GREATER, 0.333)],
    "flat": [("glShadeModel", GL_FLAT)],
    "two sides": [("glEnable", GL_VERTEX_PROGRAM_TWO_SIDE), ("glFrontFace", GL_CW)],
    "everything": [
        *[("glEnable", each) for each in (GL_TEXTURE_2D, GL_FOG, GL_COLOR_SUM, GL_LIGHTING, GL_LIGHT0)],
        ("glLightModeli", GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR),
    ],
    "clipped": [("glEnable", GL_CLIP_PLANE2), ("glClipPlane", GL_CLIP_PLANE2, (1, 0, 0, -20))],
    "corners": [("glPolygonMode", GL_FRONT_AND_BACK, GL_POINT), ("glPointSize", 3)],
    "sized corners": [("glPolygonMode", GL_FRONT_AND_BACK, GL_POINT), ("glEnable", GL_VERTEX_PROGRAM_POINT_SIZE)],
}


def drawn_with(program, setting):
    texture()
    for name, *arguments in SETTINGS[setting]:
        globals()[name](*arguments)
    use(*PROGRAMS[program])
    square(8.25, 56.25)


@pytest.mark.parametrize(
    ("program", "setting"),
    [
        (program, setting)
        for program in PROGRAMS
        for setting in SETTINGS
        if program == "vertex" or setting not in ("two sides", "sized corners")
        if program in ("vertex", "fragment") or setting != "clipped"  # undefined without gl_ClipVertex
    ],
)
def test_the_fixed_function_acts_around_shaders(mesa, program, setting):
    mesa.assert_same(drawn_with, program, setting)


def outlined_quad(version):
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glLineWidth(3)
    use(
        f"#version {version}\nout vec3 v; void main() {{ gl_Position = ftransform(); v = gl_Vertex.xyz / 200.0; }}",
        f"#version {version}\nin vec3 v; out vec4 color; void main() {{ color = vec4(v + 0.3, 1); }}",
    )
    glRectf(10.3, 10.4, 50.8, 50.7)


@pytest.mark.parametrize("version", ["130", "330 compatibility"])
def test_later_versions_keep_wide_outlines_without_diagonals(mesa, version):
    mesa.assert_same(outlined_quad, version)


def old_names():
    texture(0)
    texture(9)
    program = use(
        [
            "vec4 toWindow(); vec4 result; void main() { result = toWindow(); gl_Position = result; }",
            """attribute vec2 layout; varying vec2 smooth; mat2 inverse(mat2 m) { return m * 2.0; }
            vec4 toWindow() { smooth = inverse(mat2(1)) * gl_MultiTexCoord0.st + layout;
                return ftransform() + gl_ModelViewMatrixInverse[3] * 0.0; }""",
        ],
        """#extension GL_ARB_texture_rectangle : enable
        uniform sampler2D texture, la_pixels; varying vec2 smooth; float coverage, given;
        float round(float flat) { return flat * 0.5; }
        void main() { coverage = round(1.0); given = float(__VERSION__ == 110);
            gl_FragColor = given * coverage * (texture2D(texture, smooth) + texture2DProj(la_pixels, smooth.xyy + 1.0));
        }""",
    )
    glUniform1i(glGetUniformLocation(program, "texture"), 9)
    glVertexAttrib2f(glGetAttribLocation(program, "layout"), 0.1, 0.3)
    square()


def sampler_loop():
    texture(0)
    texture(1)
    program = use(
        None,
        """#if defined __VERSION__ && __VERSION__ < 120
        uniform sampler2D layers[2];
        #endif
        void main() { float precision = 0.5; vec4 sum = vec4(0);
            for (int i = 0; i < 2; i++) sum += precision * texture2D(layers[i], gl_TexCoord[0].st);
            gl_FragColor = sum; }""",
    )
    glUniform1iv(glGetUniformLocation(program, "layers"), 2, (1, 0))
    square()


def shadows():
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 4, 4, 0, GL_DEPTH_COMPONENT, GL_FLOAT, TEXELS[..., 0] / 255)
    for name in GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER:
        glTexParameteri(GL_TEXTURE_2D, name, GL_NEAREST)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE)
    use(None, "uniform sampler2DShadow s; void main() { gl_FragColor = shadow2D(s, vec3((gl_TexCoord[0]).st, .5)); }")
    square()


def uniforms_across_states():
    program = use(
        None,
        """#version 120
        struct Part { vec2 at; bool on; }; uniform Part parts[2]; uniform mat2x3 mixer; uniform float gain = 0.5;
        uniform ivec2 steps[3];
        void main() { gl_FragColor = vec4(mixer * parts[1].at * gain * float(parts[1].on), 1) + 0.1 * steps[2].y; }""",
    )
    glUniform2f(glGetUniformLocation(program, "parts[1].at"), 0.5, 0.9)
    glUniform1f(glGetUniformLocation(program, "parts[1].on"), 7)
    glNewList(1, GL_COMPILE)
    glUniform2iv(glGetUniformLocation(program, "steps[1]"), 2, np.array([9, 9, 9, 2], np.int32))
    glEndList()
    for step in range(4):
        glUniformMatrix2x3fv(glGetUniformLocation(program, "mixer"), 1, step % 2, floats(0.1, 0.9, 0.3, 0.5, 0.7, 0.2))
        glShadeModel(GL_FLAT if step in (1, 2) else GL_SMOOTH)
        if step == 2:
            glCallList(1)
        glRectf(12 * step, 0, 12 * step + 10, 40)
    glUseProgram(0)
    glRectf(0, 50, 20, 60)


def fog_without_depth():
    glFogf(GL_FOG_END, 0)
    use(None, "void main() { gl_FragColor = vec4(gl_Fog.scale * 0.001); }")
    square()


def tracked_material():
    glEnable(GL_COLOR_MATERIAL)
    use("void main() { gl_Position = ftransform(); gl_FrontColor = gl_FrontMaterial.diffuse; }")
    glEnableClientState(GL_VERTEX_ARRAY)
    corners = floats(0, 0, 20, 0, 0, 20)
    glVertexPointer(2, GL_FLOAT, 0, corners)
    for step in range(3):
        glColor3f(0.3 * step, 1, 0)
        glTranslatef(10, 10, 0)
        glDrawArrays(GL_TRIANGLES, 0, 3)


def generic_arrays():
    program = use(
        """attribute vec2 place; attribute vec4 tint; attribute mat2 turn;
        void main() { gl_Position = vec4(turn * place, 0, 1); gl_FrontColor = tint * gl_Color; }""",
        place=0, tint=3,
    )  # fmt: skip
    turn = glGetAttribLocation(program, "turn")
    glVertexAttrib2f(turn, 0.5, 0)
    glVertexAttrib2f(turn + 1, 0, 0.75)
    arrays = glGenVertexArrays(2)
    for array, corners in zip(arrays, [floats(-1, -1, 0, -1, 0, 0), floats(0, 0, 1, 0, 1, 1)], strict=True):
        glBindVertexArray(array)
        glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))
        glBufferData(GL_ARRAY_BUFFER, corners, GL_STATIC_DRAW)
        glVertexAttribPointer(0, 2, GL_FLOAT, False, 0, None)
        glEnableVertexAttribArray(0)
    glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))
    glBufferData(GL_ARRAY_BUFFER, TEXELS, GL_STATIC_DRAW)
    glVertexAttribPointer(3, 4, GL_UNSIGNED_BYTE, True, 0, None)
    glEnableVertexAttribArray(3)
    glVertexAttrib4Nub(3, 255, 128, 0, 255)
    for array in arrays:
        glBindVertexArray(array)
        glDrawArrays(GL_TRIANGLES, 0, 3)
    glBegin(GL_TRIANGLES)
    for corner in (-1, 0), (0, 1), (-1, 1):
        glVertexAttrib3f(3, 1, corner[1], 0.5)
        glVertexAttrib2fv(0, corner)
    glEnd()


def core_shaders():
    use(
        """#version 330 core
        layout(location = 0) in vec2 place; layout(location = 5) in vec3 tint; out Data { vec3 tint; } data;
        void main() { gl_Position = vec4(place / 32.0 - 1.0, 0, 1); data.tint = tint; }""",
        "#version 330 core\nin vec3 shade; out vec4 color; void main() { color = vec4(shade, 1); }",
        """#version 330 core
        layout(points) in; layout(triangle_strip, max_vertices = 3) out; in Data { vec3 tint; } data[]; out vec3 shade;
        void main() { for (int i = 0; i < 3; i++) {
            shade = data[0].tint; gl_Position = gl_in[0].gl_Position + vec4(i % 2, i / 2, 0, 0); EmitVertex(); } }""",
    )
    glVertexAttrib3f(5, 0.2, 0.9, 0.4)
    glBegin(GL_POINTS)
    glVertex2f(10.3, 10.3)
    glEnd()


def sprites_and_bitmaps():
    glEnable(GL_POINT_SPRITE)
    glPointSize(16)
    use(None, "#version 120\nvoid main() { gl_FragColor = gl_Color.bgra * vec4(0.5, 0.5, 1, 1); }")
    glColor3f(1, 0.5, 0)
    glWindowPos2i(40, 40)
    glBitmap(8, 4, 0, 0, 0, 0, TEXELS.tobytes())
    glWindowPos2i(50, 50)
    glDrawPixels(4, 4, GL_RGBA, GL_UNSIGNED_BYTE, TEXELS)
    use(PLAIN_VERTEX, "#version 120\nvoid main() { gl_FragColor = vec4(gl_PointCoord, 0, 1); }")
    for origin, x in (GL_UPPER_LEFT, 12), (GL_LOWER_LEFT, 32):
        glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, origin)
        glBegin(GL_POINTS)
        glVertex2f(x, 12)
        glEnd()


@pytest.mark.parametrize(
    "scene",
    [
        old_names,
        sampler_loop,
        shadows,
        uniforms_across_states,
        fog_without_depth,
        tracked_material,
        generic_arrays,
        core_shaders,
        sprites_and_bitmaps,
    ],
)
def test_scene(mesa, scene):
    mesa.assert_same(scene)


def without_attribute_zero(listed):
    use("attribute vec4 place; void main() { gl_Position = place; gl_FrontColor = place + 0.5; }", place=3)
    corners = floats((-0.5, -0.5), (0.5, -0.5), (0, 0.5))
    glVertexAttribPointer(3, 2, GL_FLOAT, False, 0, corners)
    glEnableVertexAttribArray(3)
    if listed:
        glNewList(1, GL_COMPILE_AND_EXECUTE)
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, b"\0\1\2")
    if listed:
        glEndList()


@pytest.mark.parametrize("listed", [False, True])
def test_a_vertex_shader_needs_no_position_array(mesa, listed):
    reference = mesa.assert_same(without_attribute_zero, False)
    assert (oracle.on_layer(without_attribute_zero, listed)[1] == reference).all()


def own_output(declaration):
    vertex = "#version 330\nin vec4 place; void main() { gl_Position = place; }"
    use(
        vertex,
        f"#version 330\n{declaration} vec4 color; void main() {{ color = vec4(1, 1, 0, gl_FragCoord.x / 50.0); }}",
    )
    for capability in GL_LINE_SMOOTH, GL_BLEND, GL_ALPHA_TEST:
        glEnable(capability)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    glRectf(-1, -0.9, 0.5, -0.5)
    glBegin(GL_LINES)
    glVertex2f(-0.8, 0.1)
    glVertex2f(0.5, 0.6)
    glEnd()
    glAlphaFunc(GL_GREATER, 0.5)
    glRectf(-1, -0.4, 0.5, 0)


@pytest.mark.parametrize("declaration", ["out", "layout(location = 0) out"])
def test_smooth_lines_and_the_alpha_test_act_on_a_declared_output(mesa, declaration):
    mesa.assert_same(own_output, declaration)
