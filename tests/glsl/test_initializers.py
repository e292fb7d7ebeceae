import pytest

from legacyarrays.gl import *
from legacyarrays.glsl.initializers import with_shared_initializers
from legacyarrays.glsl.translator import translate
from support.programs import PLAIN_VERTEX, use
from support.scenes import GREEN, color_at

STRUCT = "struct S { vec4 v; };"


@pytest.mark.parametrize(
    ("given", "declared", "value", "copied"),
    [
        ("uniform vec4 t = vec4(0, 1, 0, 1);", "uniform vec4 t;", "t", "uniformvec4t=vec4(0,1,0,1);"),
        ("uniform float a = 0, t = 1;", "uniform float t, a;", "vec4(a, t, a, t)", "uniformfloatt=1,a=0;"),
        (
            "const float a = 1, b = a / 2; void f(const float b); uniform float[2] t = float[](0, b);",
            "const int b = 2; uniform float t[b];",
            "2 * vec4(t[0], t[1], 0, 1)",
            "t[b]=float[](0,float(float(1)/2));",
        ),
        (STRUCT + "uniform S t = S(vec4(0, 1, 0, 1));", STRUCT + "uniform S t;", "t.v", "St=S(vec4(0,1,0,1));"),
        (STRUCT + "const S s = S(vec4(0, 1, 0, 1)); uniform vec4 t = s.v;", "uniform vec4 t;", "t", "uniformvec4t;"),
        ("uniform vec4 t = vec4(0, step(0., 1.), 0, 1);", "uniform float step; uniform vec4 t;", "t", "vec4t;"),
        ("float w[1]; uniform vec4 t = vec4(0, w.length(), 0, 1);", "uniform vec4 t;", "t", "vec4t;"),
        (STRUCT + "uniform vec4 t = S(vec4(0, 1, 0, 1)).v;", "uniform vec4 t;" + STRUCT, "t", "vec4t;"),
        (STRUCT + "uniform vec4 t = S(vec4(0, 1, 0, 1)).v;", "struct S { int n; }; uniform vec4 t;", "t", "vec4t;"),
    ],
)
def test_each_stage_gets_the_initializer_if_it_can_read_it(context, given, declared, value, copied):
    vertex = f"#version 120\n{given} {PLAIN_VERTEX}"
    fragment = f"#version 120\n{declared} void main() {{ gl_FragColor = {value}; }}"
    shaders = with_shared_initializers([translate(vertex, GL_VERTEX_SHADER), translate(fragment, GL_FRAGMENT_SHADER)])
    assert copied in "".join(token.text for token in shaders[1].tokens)
    use(vertex, fragment)
    glRectf(0, 0, 8, 8)
    assert color_at(context, 4, 4) == GREEN
