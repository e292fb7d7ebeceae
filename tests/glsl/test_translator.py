import pytest

from legacyarrays.glsl.tokens import ShaderError
from legacyarrays.glsl.translator import translate
from legacyarrays.spec.registry import GL


def test_variables_are_read_with_their_lengths():
    source = """#version 150
    const int N = 2 * 3; struct S { float x; };
    flat out ivec2 a[N - 1], b; out float[gl_MaxLights] c; layout(location = 1) out vec4 d; out S e;
    out Block { noperspective vec3 f; } one; out Other { vec3 g; } many[2]; void h(out float i) {}"""
    outputs = translate(source, GL.VERTEX_SHADER).outputs
    assert [(each.name, each.length, each.interpolation, each.block) for each in outputs if each.is_plain] == [
        ("a", 5, "flat", ""), ("b", 0, "flat", ""), ("c", 8, "", ""), ("f", 0, "noperspective", "Block"),
    ]  # fmt: skip
    assert [each.name for each in outputs if not each.is_plain] == ["d", "e", "g"]


def test_a_geometry_shaders_inputs_are_told_from_its_outputs():
    source = """#version 150 compatibility
    in gl_PerVertex { vec4 gl_Position; vec4 gl_TexCoord[3]; } gl_in[];
    out gl_PerVertex { vec4 gl_Position; float gl_ClipDistance[]; vec4 gl_TexCoord[]; };
    void main() { gl_TexCoord[5] = gl_in[i[0]].gl_TexCoord[n] * gl_in[1].gl_PointSize; }"""
    usage = translate(source, GL.GEOMETRY_SHADER).usage
    assert (usage.mentioned, usage.elements_of("gl_TexCoord")) == ({"gl_TexCoord"}, [5])
    assert usage.inputs() == [("gl_TexCoord", 3)]


@pytest.mark.parametrize(
    "source",
    [
        "void main() { gl_FragColor = gl_FragData[0]; }",
        "#version 130\nout vec4 color; void main() { color = gl_FragColor; }",
        "varying vec4 gl_TexCoord[9];",
        "varying vec4 gl_TexCoord[2]; void main() { gl_TexCoord[2]; }",
    ],
)
def test_what_the_driver_would_miss_is_refused(source):
    with pytest.raises(ShaderError):
        translate(source, GL.FRAGMENT_SHADER)


def test_a_core_shader_changes_only_in_its_entry_point():
    body = "\nin vec2 at;\nuniform sampler2D image;\nout vec4 color;\nvoid main() { color = texture(image, at); }\n"
    entry = "void la_wrapper(); void main() { la_wrapper(); }"
    result = translate("#version 330 core" + body, GL.FRAGMENT_SHADER).source("")
    assert result.split() == ("#version 330 core #line 1" + body.replace("main", "la_main") + entry).split()


def test_comments_may_hold_any_bytes():
    assert translate("// caf\xc3\xa9\nfloat x; /* \xff */", GL.VERTEX_SHADER).source("").isascii()
