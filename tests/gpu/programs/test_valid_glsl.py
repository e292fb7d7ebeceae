"""Mesa forgives what other compilers refuse, so the reference compiler judges the text that goes to the driver."""

import ctypes
import random
import re
import subprocess
from pathlib import Path

import pytest

import legacyarrays
from legacyarrays import resources
from legacyarrays.assembly import instructions
from legacyarrays.gl import *
from legacyarrays.glsl import names
from legacyarrays.glsl.translator import translate
from legacyarrays.gpu.programs import linking, sources
from legacyarrays.hosts.egl import EglHost
from support import assembly
from support.driver_calls import DRAWS
from support.programs import PLAIN_VERTEX, use
from support.scenes import block

SUFFIXES = {GL_VERTEX_SHADER: "vert", GL_GEOMETRY_SHADER: "geom", GL_FRAGMENT_SHADER: "frag"}
SWITCHES = [
    GL_LIGHTING, GL_LIGHT0, GL_LIGHT3, GL_COLOR_MATERIAL, GL_NORMALIZE, GL_RESCALE_NORMAL, GL_FOG, GL_COLOR_SUM,
    GL_ALPHA_TEST, GL_CLIP_PLANE1, GL_CLIP_PLANE4, GL_POINT_SMOOTH, GL_POINT_SPRITE, GL_LINE_SMOOTH, GL_LINE_STIPPLE,
    GL_POLYGON_STIPPLE, GL_POLYGON_OFFSET_LINE, GL_VERTEX_PROGRAM_TWO_SIDE, GL_VERTEX_PROGRAM_POINT_SIZE,
]  # fmt: skip
FEATURES = ["PLACED", "VERTEX_MATERIALS", "STIPPLE_PHASES", "EXPANDED", "WIDENED", "LOD_BIASED", "CONSTANT_COLORS"]
VERSIONS = ["100", "110", "120", "130", "140", "150", "150 compatibility", "300 es", "330", "330 compatibility"]
OLD_FRAGMENT = """varying vec2 st;
void main() { gl_FragColor = texture2DProj(s, st.xyx) + shadow2D(z, st.xyy); }"""
NEW_FRAGMENT = """in vec2 st; out vec4 color;
void main() { color = textureLod(s, st, 1.0) + texture(z, st.xyy); }"""
NOTHING = ctypes.CFUNCTYPE(None)(lambda: None)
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
def linked(monkeypatch):
    """Gathers the shaders of every program that is linked. No draw reaches the driver, so it makes no machine code."""
    programs, link, address_of = set(), linking.link, EglHost.address_of

    def spy(driver, shaders, *bindings):
        programs.add(tuple(shaders))
        return link(driver, shaders, *bindings)

    def without_draws(host, name):
        return ctypes.cast(NOTHING, ctypes.c_void_p).value if name.startswith(DRAWS) else address_of(host, name)

    monkeypatch.setattr(linking, "link", spy)
    monkeypatch.setattr(EglHost, "address_of", without_draws)
    return programs


def texts(programs):
    return {text for shaders in programs for _, text in shaders}


def preprocessed(text):
    """GLSL forbids undefined macros in #if, which glslang misses and C's preprocessor finds."""
    text = re.sub(r"#(version|extension|pragma).*", "", text)
    done = subprocess.run(["cpp", "-P", "-Wundef", "-Werror", "-undef"], input=text, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def check_text(text):
    assert "\\\n" not in text, "GLSL 3.30 has no continuation lines"
    code = preprocessed(text)
    assert not re.search(r"struct \w+ {[^}]*\b(bool|bvec\d)\b", code), "these crash Zink 22.3"
    assert not re.search(r"\bdiscard\b.*(= textured\(|la_main\(\);)", code, re.DOTALL), "derivatives are then undefined"
    received, sent = (set(re.findall(rf"\b{storage} (\w+) {{", code)) for storage in ("in", "out"))
    assert not received & sent, "some compilers confuse two blocks of one name"
    if "void fitViewport" in code or "out la_Corner" in code:
        for body, instance in re.findall(r"\bout la_\w+ {([^}]*)} (\w+);", code):
            for member in re.findall(r"(\w+)(?:\[\d+\])?[,;]", body):
                assert re.search(rf"{instance}\.{member}(\[\w+\])? =", code), f"{member} is never written"


def check(programs, folder):
    for shaders in programs:
        paths = [folder / f"{number}.{SUFFIXES[stage]}" for number, (stage, _) in enumerate(shaders)]
        # ARB_shader_draw_parameters works from GLSL 1.40 on, but glslang has its names only from 4.40.
        version = "#version 440" if "#define DRAW_NUMBERS 1" in shaders[0][1] else "#version 330"
        for path, (_, text) in zip(paths, shaders, strict=True):
            path.write_text(text.replace("#version 330", version))
        done = subprocess.run(["glslangValidator", "-l", *paths], capture_output=True, text=True)
        assert done.returncode == 0, [line for line in done.stdout.splitlines() if "ERROR" in line][:10]
    for text in texts(programs):
        check_text(text)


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


def draw_in_random_states(count, seed=0):
    choose = random.Random(f"{count} {seed}").choice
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


def test_fixed_function_and_the_layers_own_passes(linked, tmp_path):
    with legacyarrays.headless(8, 8):
        draw_in_random_states(24)
        for kind in GL_RGBA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX:
            glDrawPixels(1, 1, kind, GL_UNSIGNED_BYTE, bytes(4))
        glAccum(GL_LOAD, 1)
    with legacyarrays.headless(8, 8, color_index=True) as context:
        draw_in_random_states(6)
        context._machine.renderer.programs.screen("palette.frag")
    for feature in FEATURES:
        assert any(f"#define {feature} 1\n" in text for text in texts(linked)), feature
    for file in Path(resources.folder("shaders")).iterdir():
        is_for_programs = file.name.startswith(("wrapper", "own_", "builtins", "exchange"))
        assert is_for_programs or any(sources.text_of(file.name) in text for text in texts(linked)), file.name
    check(linked, tmp_path)


@pytest.mark.parametrize("program", PROGRAMS)
def test_programs(linked, tmp_path, program):
    with legacyarrays.headless(8, 8):
        use(*PROGRAMS[program])
        draw_in_random_states(6, program)
    assert len(linked) > 6
    check(linked, tmp_path)


def test_each_version(linked, tmp_path):
    with legacyarrays.headless(8, 8):
        for version in VERSIONS:
            old = version < "130"
            use(
                f"#version {version}\n{'attribute' if old else 'in'} vec4 at; {'varying' if old else 'out'} vec2 st;"
                "uniform mat4 m; void main() { st = at.xy; gl_Position = m * at; }",
                f"#version {version}\nuniform sampler2D s; uniform sampler2DShadow z;"
                + (OLD_FRAGMENT if old else NEW_FRAGMENT),
            )
            glUniform1i(glGetUniformLocation(glGetIntegerv(GL_CURRENT_PROGRAM), "z"), 1)
            draw_in_random_states(1, version)
    assert len(linked) >= 2 * len(VERSIONS) - 4
    check(linked, tmp_path)


@pytest.mark.parametrize("shape", ["points", "triangle_strip"])
def test_geometry_shaders(linked, tmp_path, shape):
    clipping = "gl_ClipDistance[1] = gl_in[0].gl_ClipDistance[0];" * (shape == "points")
    geometry = f"""#version 150 compatibility
    layout(points) in; layout({shape}, max_vertices = 1) out;
    void main() {{ gl_Position = gl_in[0].gl_ClipVertex; gl_TexCoord[0] = gl_in[0].gl_TexCoord[1];
        gl_PointSize = float(gl_PrimitiveIDIn); {clipping} EmitVertex(); }}"""
    with legacyarrays.headless(8, 8):
        use(
            "#version 130\nvoid main() { gl_Position = vec4(gl_ClipDistance[0] = 1); }" if clipping else VARYING_VERTEX,
            None,
            geometry,
        )
        choose = random.Random(2).choice
        for _ in range(3):
            set_state(choose)
            block(GL_POINTS, (1, 1))
    assert len(linked) > 3
    if clipping:
        users = {text for text in texts(linked) if "gl_ClipDistance" in preprocessed(text)}
        assert users and all("EmitVertex();\n    gl_Position" in text for text in users), "only the wrapper has it"
    check(linked, tmp_path)


@pytest.mark.parametrize("target", [assembly.VERTEX, assembly.FRAGMENT])
def test_each_assembly_instruction(linked, tmp_path, target):
    operands = {"v": "t", "s": "t.x", "x": "t, x, 0, -1, w", "t": "texture[0], 2D"}
    if target == assembly.VERTEX:
        opcodes, body = (
            instructions.VERTEX_OPCODES,
            "ADDRESS a; PARAM p[] = {program.env[0..3], 1, 2, state.fog.color};",
        )
    else:
        opcodes, body = instructions.FRAGMENT_OPCODES, "OPTION ARB_fog_exp2; OPTION ARB_fragment_program_shadow;"
    body += "TEMP t;"
    for name, opcode in opcodes.items():
        result = {"ARL": ["a.x"], "KIL": []}.get(name, ["t.xy"])
        body += f"{name} {', '.join(result + [operands[letter] for letter in opcode.operands])};"
    if target == assembly.VERTEX:
        body += "ADD result.position, t, p[a.x + 1]; MOV result.texcoord[2], vertex.attrib[6];"
    else:
        for unit, shape in enumerate(["1D", "3D", "CUBE", "RECT", "SHADOW1D", "SHADOW2D", "SHADOWRECT"], start=1):
            body += f"TXB t, t, texture[{unit}], {shape};"
        body += "MOV_SAT result.color, t; MOV result.depth, fragment.position;"
    with legacyarrays.headless(8, 8):
        assembly.use(target, body)
        draw_in_random_states(3)
    assert len(linked) > 3
    check(linked, tmp_path)


def test_each_built_in_uniform_alone(tmp_path):
    """A shader gets only the blocks of the names that it mentions."""
    paths = []
    for name in sorted(set().union(*names.BLOCKS.values())):
        source = f"#version 120\nvoid main() {{ gl_FragColor = vec4({name} == {name}); }}"
        paths.append(tmp_path / f"{name}.frag")
        paths[-1].write_text(text := linking.translated(translate(source, GL_FRAGMENT_SHADER), {})[1])
        check_text(text)
    done = subprocess.run(["glslangValidator", *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
