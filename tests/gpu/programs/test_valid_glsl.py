"""Mesa forgives what other compilers refuse, so the reference compiler judges the text that goes to the driver."""

import random
import re
import subprocess

import pytest

import legacyarrays
from legacyarrays.gl import *
from legacyarrays.glsl import names
from legacyarrays.gpu.programs import linking
from support.programs import PLAIN_VERTEX, use
from support.scenes import block

SUFFIXES = {GL_VERTEX_SHADER: "vert", GL_GEOMETRY_SHADER: "geom", GL_FRAGMENT_SHADER: "frag"}
SWITCHES = [
    GL_LIGHTING, GL_LIGHT0, GL_LIGHT3, GL_COLOR_MATERIAL, GL_NORMALIZE, GL_RESCALE_NORMAL, GL_FOG, GL_COLOR_SUM,
    GL_ALPHA_TEST, GL_CLIP_PLANE1, GL_CLIP_PLANE4, GL_POINT_SMOOTH, GL_POINT_SPRITE, GL_LINE_SMOOTH, GL_LINE_STIPPLE,
    GL_POLYGON_STIPPLE, GL_POLYGON_OFFSET_LINE, GL_VERTEX_PROGRAM_TWO_SIDE, GL_VERTEX_PROGRAM_POINT_SIZE,
]  # fmt: skip
VARYING_VERTEX = """
varying vec3 shade; attribute float weight;
void main() {
    gl_Position = gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
    gl_PointSize = weight;
    shade = gl_FrontLightProduct[1].diffuse.rgb + gl_BackLightModelProduct.sceneColor.rgb + gl_EyePlaneT[5].xyz;
}"""
PROGRAMS = {
    "vertex": (PLAIN_VERTEX, None),
    "fragment": (
        None,
        "uniform sampler2D s; void main() { gl_FragColor = texture2D(s, gl_TexCoord[2].st) * gl_Color; }",
    ),
    "both": (VARYING_VERTEX, "varying vec3 shade; void main() { gl_FragData[0] = vec4(shade, gl_FogFragCoord); }"),
    "own output": (None, "#version 130\nout vec4 color; void main() { color = gl_SecondaryColor + gl_Fog.color; }"),
    "blocks": (
        """#version 330
        out Data { flat int n[2]; vec3 v; } data;
        void main() { gl_Position = ftransform(); data.n[1] = gl_InstanceID; data.v = gl_Normal; }""",
        """#version 330
        in Data { flat int n[2]; vec3 v; }; uniform samplerBuffer s; layout(location = 0) out vec4 colors[2];
        void main() { colors[0] = texelFetch(s, n[1] + gl_PrimitiveID) + v.x; }""",
    ),
}


@pytest.fixture
def compiled(monkeypatch):
    """Gathers the stage and text of every shader that is linked."""
    sources, link = set(), linking.link

    def spy(driver, given, *bindings):
        sources.update(given)
        return link(driver, given, *bindings)

    monkeypatch.setattr(linking, "link", spy)
    return sources


def check(sources, folder):
    paths = []
    for number, (stage, text) in enumerate(sources):
        paths.append(folder / f"{number}.{SUFFIXES[stage]}")
        if stage == GL_VERTEX_SHADER and "#define DRAW_NUMBERS 1" in text:
            # ARB_shader_draw_parameters works from GLSL 1.40 on, but glslang has its names only from 4.40.
            text = text.replace("#version 330", "#version 440")
        paths[-1].write_text(text)
    done = subprocess.run(["glslangValidator", *paths], capture_output=True, text=True)
    assert done.returncode == 0, [line for line in done.stdout.splitlines() if "ERROR" in line][:10]
    # GLSL forbids undefined macros in #if, which glslang misses and C's preprocessor finds.
    for path in paths:
        text = re.sub(r"#(version|extension).*", "", path.read_text())
        done = subprocess.run(["cpp", "-Wundef", "-Werror", "-undef", "-"], input=text, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        assert not re.search(r"struct \w+ {[^}]*\b(bool|bvec\d)\b", done.stdout), "these crash Zink 22.3"


def set_unit(choose, unit):
    glActiveTexture(GL_TEXTURE0 + unit)
    choose([glEnable, glDisable])(GL_TEXTURE_2D)
    choose([glEnable, glDisable])(GL_TEXTURE_GEN_S)
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, choose([GL_OBJECT_LINEAR, GL_EYE_LINEAR, GL_SPHERE_MAP]))
    kind, border = choose([(GL_RGBA, 0), (GL_RGBA, 1), (GL_DEPTH_COMPONENT, 0)])
    glTexImage2D(GL_TEXTURE_2D, 0, kind, 2 + 2 * border, 2 + 2 * border, border, kind, GL_UNSIGNED_BYTE, bytes(64))
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, choose([GL_REPEAT, GL_CLAMP]))
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, choose([GL_NONE, GL_COMPARE_R_TO_TEXTURE]))
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, choose([GL_MODULATE, GL_BLEND, GL_DECAL, GL_COMBINE]))
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, choose([GL_ADD_SIGNED, GL_INTERPOLATE, GL_DOT3_RGBA]))
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, choose([0, 0, 1]))
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, choose([0, 1]))


def set_state(choose):
    for switch in SWITCHES:
        choose([glEnable, glDisable])(switch)
    for unit in 2, 0:
        set_unit(choose, unit)
    for face in GL_FRONT, GL_BACK:
        glPolygonMode(face, choose([GL_FILL, GL_FILL, GL_LINE, GL_POINT]))
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, choose([0, 1]))
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, choose([GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR]))
    glLightfv(GL_LIGHT3, GL_POSITION, (1, 2, 3, choose([0, 1])))
    glLightf(GL_LIGHT3, GL_SPOT_CUTOFF, choose([30, 180]))
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (1, choose([0, 1]), 0))
    glShadeModel(choose([GL_FLAT, GL_SMOOTH]))
    glAlphaFunc(GL_GREATER, 0.5)
    glLineStipple(1, 0x0F0F)
    glLineWidth(choose([1, 3]))
    glViewport(choose([0, 1]), 0, 64, 64)


def draw_in_random_states(count):
    choose = random.Random(count).choice
    # The text is all that matters, so no pixel is drawn.
    glEnable(GL_SCISSOR_TEST)
    glScissor(0, 0, 0, 0)
    for number in range(count):
        set_state(choose)
        mode, has_materials = [GL_POINTS, GL_LINE_STRIP, GL_TRIANGLES][number % 3], choose([False, True])
        for _ in range(choose([1, 20])):
            glTranslatef(0.001, 0, 0)
            glBegin(mode)
            for x, y in (0, 0), (0.5, 0), (0, 0.5):
                if has_materials:
                    glMaterialf(GL_FRONT, GL_SHININESS, x)
                glVertex2f(x, y)
            glEnd()
        if number % 4 == 0:
            glWindowPos2i(0, 0)
            glBitmap(1, 1, 0, 0, 0, 0, bytes(4))
    glFlush()


def test_fixed_function(compiled, tmp_path):
    with legacyarrays.headless(8, 8):
        draw_in_random_states(45)
        for kind in GL_RGBA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX:
            glDrawPixels(1, 1, kind, GL_UNSIGNED_BYTE, bytes(4))
        glAccum(GL_LOAD, 1)
    assert len(compiled) > 120
    for feature in (
        "PLACED",
        "VERTEX_MATERIALS",
        "STIPPLE_PHASES",
        "EXPANDED",
        "WIDENED",
        "LOD_BIASED",
        "CONSTANT_COLORS",
    ):
        assert any(f"#define {feature} 1\n" in text for _, text in compiled), feature
    check(compiled, tmp_path)


def test_color_index(compiled, tmp_path):
    with legacyarrays.headless(8, 8, color_index=True) as context:
        draw_in_random_states(9)
        context.read_pixels()
    assert len(compiled) > 20
    check(compiled, tmp_path)


@pytest.mark.parametrize("program", PROGRAMS)
def test_programs(context, compiled, tmp_path, program):
    use(*PROGRAMS[program])
    draw_in_random_states(12)
    assert len(compiled) > 24
    check(compiled, tmp_path)


@pytest.mark.parametrize("shape", ["points", "triangle_strip"])
def test_geometry_shaders(context, compiled, tmp_path, shape):
    geometry = f"""#version 150 compatibility
    layout(points) in; layout({shape}, max_vertices = 1) out;
    void main() {{ gl_Position = gl_in[0].gl_ClipVertex; gl_TexCoord[0] = gl_in[0].gl_TexCoord[1];
        gl_PointSize = float(gl_PrimitiveIDIn); EmitVertex(); }}"""
    use(VARYING_VERTEX, None, geometry)
    choose = random.Random(2).choice
    for _ in range(6):
        set_state(choose)
        block(GL_POINTS, (1, 1))
    assert len(compiled) > 18
    check(compiled, tmp_path)


def test_each_built_in_uniform_alone(context, compiled, tmp_path):
    """A shader gets only the blocks of the names that it mentions."""
    members = sorted(set().union(*names.BLOCKS.values()))
    for name in members:
        use(None, f"#version 120\nvoid main() {{ gl_FragColor = vec4({name} == {name}); }}")
    assert len(compiled) > len(members)
    check(compiled, tmp_path)
