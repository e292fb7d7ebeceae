"""Shaders that only an old compiler takes as they are. Each draws green if it is read as that compiler reads it."""

import re

import pytest

from legacyarrays.gl import *
from legacyarrays.glsl.namespaces import FORMS
from support.programs import shader, square, use

GPU_SHADER4 = "#version 120\n#extension GL_EXT_gpu_shader4 : require\n"
GREEN = bytes([0, 255, 0, 255])
VERDICT = "#define CHECK(condition) gl_FragColor = (condition) ? vec4(0, 1, 0, 1) : vec4(1, 0, 0, 1)\n"
NESTED = "uniform struct A { struct { float x; } b; struct C { float y; } c; } a;\n"
PROGRAMS = {
    "nested structs": (
        "struct Z { struct { int i; } j; };" + NESTED + "void main() { gl_Position = ftransform() + a.b.x; }",
        VERDICT + NESTED + "void main() { C c = C(2.0); CHECK(a.b.x + a.c.y + c.y == 2.0); }",
    ),
    "local prototype": (
        None,
        VERDICT + "float two() { return 2.0; }; void main() { float two(void); CHECK(two() == 2.0); }",
    ),
    "variables named as functions": (
        "varying vec3 reflect; void main() { gl_Position = ftransform(); reflect = reflect(vec3(1), vec3(0, 1, 0)); }",
        VERDICT + "varying vec3 reflect; void main() { float length = 2.0; CHECK(length(reflect.y) * length > 1.9); }",
    ),
    "gpu_shader4": (
        GPU_SHADER4 + "flat varying unsigned int n; void main() { gl_Position = ftransform(); n = 6u; }",
        GPU_SHADER4 + "flat varying unsigned int n; varying out vec4 color;"
        "void main() { color = vec4(truncate(0.9), n % 5u, n & 1u, 1); }",
    ),
}


def draw(vertex, fragment):
    use(vertex, fragment)
    square()
    return bytes(glReadPixels(32, 32, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE))


@pytest.mark.parametrize("name", PROGRAMS)
def test_draws_as_on_mesa(mesa, name):
    assert mesa.results(draw, *PROGRAMS[name]) == (GREEN, GREEN)


def test_every_built_in_function_may_share_its_name_with_a_uniform(context):
    names = sorted(set(" ".join(FORMS.values()).split()))
    calls = [
        f"{name}({', '.join(kind.replace('#', '3') + '(1)' for kind in form.split()[1:])});"
        for form, each in FORMS.items()
        for name in each.split()
    ]
    use(None, f"uniform float {', '.join(names)}; void main() {{ {' '.join(calls)} gl_FragColor = vec4(step); }}")
    assert glGetUniformLocation(glGetIntegerv(GL_CURRENT_PROGRAM), "step") >= 0


@pytest.mark.parametrize(
    ("source", "place"),
    [
        ("#define F(x) \\\n x\n/*\n*/ struct A {\nstruct B { int i; } b;\nunknown c; };", (0, 6)),
        ("#line 500 3\nvoid main() {\nfloat f();\nint = 1; }", (3, 503)),
        ("#version 330\n#line 9\nint i;\n#line 2\nint j = unknown;", (0, 2)),
    ],
)
def test_the_drivers_log_has_the_authors_lines(context, source, place):
    log = glGetShaderInfoLog(shader(GL_FRAGMENT_SHADER, source))
    assert tuple(map(int, re.match(rb"(\d+)[:(](\d+)[()]", log).groups())) == place
