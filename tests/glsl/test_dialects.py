import pytest

from legacyarrays.glsl import extensions
from legacyarrays.glsl.dialects import modernize
from legacyarrays.glsl.preprocessor import preprocess
from legacyarrays.spec.registry import GL

GPU_SHADER4 = "#version 120\n#extension GL_EXT_gpu_shader4 : enable\n"


def read(source):
    return preprocess(source, extensions.OWN_EXTENSIONS)


def rewritten(source):
    return modernize(read(source), GL.VERTEX_SHADER)


def texts(tokens):
    return [token.text for token in tokens]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (
            "uniform struct A { int i; struct B { struct { int k; } c; } b[2]; } a;",
            "struct A_part1 { int k; }; struct B { A_part1 c; }; uniform struct A { int i; B b[2]; } a;",
        ),
        (
            "void f() { g(); struct { struct { int i; } b; } a; }",
            "void f() { g(); struct struct_part1 { int i; }; struct { struct_part1 b; } a; }",
        ),
        (
            "void f() { if (a) { highp float g(float x); b = g(1.0); } else g(b); return g(b); }",
            "highp float g(float x); void f() { if (a) { b = g(1.0); } else g(b); return g(b); }",
        ),
        ("void f() { for (;;); };; int i;", "void f() { for (;;); } int i;"),
        (
            "struct S { float dot; }; float f(S s, float dot) { return dot(s.dot, dot); }",
            "struct S { float dot; }; float f(S s, float dot_variable) { return dot(s.dot, dot_variable); }",
        ),
        (
            "uniform float f; float f() { return f; } float g() { return f(); }",
            "uniform float f; float f_function() { return f; } float g() { return f_function(); }",
        ),
        (
            GPU_SHADER4 + "varying centroid flat unsigned int a; out varying vec4 b; flat varying in int c;",
            "flat centroid varying uint a; out vec4 b; flat in int c;",
        ),
        (
            GPU_SHADER4 + "f(textureSize2DRect(s, max(0, 0)), textureSize2DRect(s), 1);",
            "f(textureSize2DRect(s), textureSize2DRect(s), 1);",
        ),
    ],
)
def test_rewrites(old, new):
    assert texts(rewritten(old)) == texts(read(new).tokens)


@pytest.mark.parametrize(
    "source",
    [
        "struct S { vec2 v; }; S s = S(vec2(0)); vec2 f(S, vec2) { return (s.v); return s.v; }",
        "#version 120\nstruct A { struct B { int i; } b; }; void f() { void g(); float f; f(); }",
        "attribute int i; int j = 5 % 2;",
        GPU_SHADER4 + "attribute int i; int j = 5 % 2;",
        "struct A { struct B { int",
        "void f() { int i",
    ],
)
def test_what_stays(source):
    assert texts(rewritten(source)) == texts(read(source).tokens)


def test_moved_tokens_keep_their_lines():
    lines = {token.text: token.line for token in rewritten("struct A {\nstruct B {\nint i; }\nb; };")}
    assert [lines[name] for name in "Aib"] == [1, 3, 4]


@pytest.mark.parametrize("text", ["int i = 5 % 2;", "int i = ~1;", "attribute ivec2 a;"])
def test_later_integer_features_stay_since_some_drivers_allow_them(text):
    source = "#version 120\n" + text
    assert texts(rewritten(source)) == texts(read(source).tokens)


def test_words_come_with_their_extension():
    plain, extended = read(""), read(GPU_SHADER4 + "#extension GL_ARB_draw_instanced : enable")
    assert not extensions.keywords(plain) and not extensions.variables(plain)
    assert {"texelFetch2D", "truncate", "shadowCube"}.isdisjoint(extensions.functions(plain))
    assert {"flat", "usampler2DArray"} <= extensions.keywords(extended)
    assert extensions.functions(extended)["shadow2DRectProjGradOffset"] == "textureProjGradOffset"
    assert extensions.variables(extended) == {"gl_InstanceIDARB": "gl_InstanceID"}
