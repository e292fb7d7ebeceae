"""Whatever the text, the translator gives plain text for the driver, or raises ShaderError."""

import os
import random
import re

import pytest

from legacyarrays.glsl.tokens import ShaderError
from legacyarrays.glsl.translator import translate
from legacyarrays.spec.registry import GL

ROUNDS = int(os.environ.get("GLSL_FUZZ_ROUNDS", "700"))
STAGES = [GL.VERTEX_SHADER, GL.FRAGMENT_SHADER, GL.GEOMETRY_SHADER]
SHADERS = [
    """#define JOIN(a, b) a ## b
#define TWICE(x) ((x) + \\
    (x))
#if defined(JOIN) && __VERSION__ >= 110 || 1 / (2 << 1)
uniform struct Light { struct { JOIN(vec, 3) at; } place; float step; } light[2];
#elif !defined GL_ES
#error caf\xe9
#else
#endif
#line 7 1
varying vec4 gl_TexCoord[2]; uniform float step; /* a note */
void main() { float f(float); gl_TexCoord[1] = TWICE(ftransform()) * step(f(step), gl_LightSource[0].diffuse.x); }
#undef TWICE
""",
    """#version 120
#extension GL_EXT_gpu_shader4 : enable
#pragma STDGL invariant(all)
flat varying unsigned int n; varying out vec4 color; uniform samplerBuffer b; uniform sampler2DShadow s[2];
void main() { color = shadow2D(s[0], vec3(textureSize2DRect(r, 0), n % 2u)) + texelFetchBuffer(b, 0); } // end
""",
    """#version 120
const int N = 1 + 2; invariant gl_FrontColor; uniform sampler2D texture;
void main() { gl_FragData[N] = texture2D(texture, gl_TexCoord[N].st) / max(abs(N) / 2, 1); }
""",
    """#version 150 compatibility
layout(triangles) in; layout(std140) uniform Block { mat4 m; } block;
in gl_PerVertex { vec4 gl_Position; float gl_ClipDistance[2]; vec4 gl_TexCoord[]; } gl_in[];
out Data { flat vec2 a, b[2]; } data; out float gl_ClipDistance[2];
void main() { gl_ClipDistance[0] = gl_in[0].gl_ClipDistance[1] + gl_in[1].gl_TexCoord[0].s; EmitVertex(); }
""",
]
PIECES = [re.findall(r"#\w+|\w+|\s+|.", source) for source in SHADERS]
WORDS = [*(piece for pieces in PIECES for piece in pieces), "\r", "\xff", '"', "0x", "1e+", "9" * 40, "$", "la_x", "#"]


def mutated(choice):
    pieces = list(choice.choice(PIECES))
    for _ in range(choice.randint(1, 4)):
        start, other = choice.randrange(len(pieces) + 1), choice.choice(PIECES)
        end = start + choice.choice([0, 1, 1, 3, 30, len(pieces)])
        borrowed = other[choice.randrange(len(other)) :][: choice.randrange(30)]
        pieces[start:end] = choice.choice([[], [choice.choice(WORDS)], pieces[start:end] * 3, borrowed])
    return "".join(pieces)


def soup(choice):
    return choice.choice(["", " "]).join(choice.choices(WORDS, k=choice.randrange(30)))


@pytest.mark.parametrize("make", [mutated, soup])
def test_any_text_is_translated_or_refused(make):
    refused = 0
    for seed in range(ROUNDS):
        source = make(random.Random(seed))
        try:
            text = translate(source, STAGES[seed % 3]).source("")
        except ShaderError as error:
            assert str(error).isascii() and str(error).isprintable(), source
            refused += 1
            continue
        # No comment, macro or conditional of the author's may reach the driver.
        assert re.fullmatch(r"[ -~\s]*", text, re.ASCII) and not re.search(r"//|/\*|\\", text), source
        assert set(re.findall(r"#(\w*)", text)) <= {"version", "extension", "pragma", "line"}, source
    assert ROUNDS / 10 < refused < ROUNDS * 0.9


@pytest.mark.parametrize("opening", ["(", "{", "struct {", "gl_in[", "shadow2D(", "textureSize2DRect("])
@pytest.mark.parametrize("start", ["", "#extension GL_EXT_gpu_shader4 : enable\n"])
def test_depth_outside_the_preprocessor_is_left_to_the_driver(start, opening):
    assert len(translate(start + opening * 1100 + "]})" * 1100, GL.GEOMETRY_SHADER).tokens) > 4000
