"""The life of shaders and programs, their queries and their errors."""

import ctypes
import re

import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.glsl.preprocessor import SOURCE_BYTES
from support.programs import PLAIN_VERTEX, error_of, link, shader, use
from support.raw import call
from support.scenes import GREEN, RED, color_at, raises

TINTED = "uniform vec4 tint; void main() { gl_FragColor = tint; }"


@pytest.mark.parametrize(
    ("source", "line"),
    [
        ("void main() {\n\n  gl_FragColor = missing;\n}", 3),
        ("/* two\nlines */\n#version 120\r\n#extension GL_ARB_draw_buffers : enable\nvoid main() { missing; }", 5),
        ("varying vec4\n gl_TexCoord[2];\n#define A /*\n*/ 1\nvoid main() { gl_FragColor = missing; }", 5),
        ("#line 40\nvoid main() { missing; }", 41),
        ("\n\n#version 999\n", 3),
        ("\n#extension GL_NO_such : require\nvoid main() {}", 2),
        ("void main() {}\n/* open", 2),
    ],
)
def test_errors_give_the_authors_line(context, source, line):
    name = shader(GL_FRAGMENT_SHADER, source)
    assert not glGetShaderiv(name, GL_COMPILE_STATUS)
    assert int(re.match(rb"0[:(](\d+)", glGetShaderInfoLog(name))[1]) == line
    assert glGetShaderSource(name) == source.encode()


def test_logs_use_the_authors_names(context):
    assert b"gl_Normal" in glGetShaderInfoLog(shader(GL_VERTEX_SHADER, "void main() { gl_Normal = vec3(0); }"))
    log = glGetProgramInfoLog(link("void other() { gl_Position = vec4(0); }"))
    assert b"main" in log
    assert b"la_" not in log


def test_the_size_of_a_source_is_limited(context):
    name = shader(GL_VERTEX_SHADER, PLAIN_VERTEX)
    with raises(GL_OUT_OF_MEMORY, "at most"):
        glShaderSource(name, [" " * SOURCE_BYTES, " "])
    assert glGetShaderSource(name) == PLAIN_VERTEX.encode()


def test_results_stay_inside_their_memory(context):
    name, text = shader(GL_VERTEX_SHADER, PLAIN_VERTEX), np.full(8, 1, np.uint8)
    call("glGetShaderSource", name, 5, None, text)
    assert text.tobytes() == b"void\0\1\1\1"
    call("glGetShaderSource", name, 100, None, text)
    assert call("glGetError") == GL_INVALID_OPERATION
    assert text.tobytes() == b"void\0\1\1\1"


def test_sources_at_raw_addresses(context):
    name, parts = glCreateShader(GL_VERTEX_SHADER), (ctypes.c_char_p * 2)(b"void main() xx", b"{}")
    call("glShaderSource", name, 2, parts, np.array([12, -1], np.int32))
    assert glGetShaderSource(name) == b"void main() {}"


def test_uniforms_are_queued(context):
    tint, stats = glGetUniformLocation(use(None, TINTED), "tint"), context._machine.renderer.stats
    flushes = stats.flushes
    for x, color in (0, (1, 0, 0, 1)), (8, (0, 1, 0, 1)):
        glUniform4fv(tint, 1, color)
        glRectf(x, 0, x + 8, 8)
    assert stats.flushes == flushes
    assert (color_at(context, 4, 4), color_at(context, 12, 4)) == (RED, GREEN)


def test_a_program_in_use_outlives_deletion_and_a_failed_link(context):
    program = use(None, TINTED)
    glUniform4f(glGetUniformLocation(program, "tint"), 0, 1, 0, 1)
    glAttachShader(program, glCreateShader(GL_VERTEX_SHADER))
    glLinkProgram(program)
    glDeleteProgram(program)
    glRectf(0, 0, 8, 8)
    assert glIsProgram(program)
    glUseProgram(0)
    assert not glIsProgram(program)
    assert color_at(context, 4, 4) == GREEN


def reflection():
    program = use(
        """#version 120
        attribute vec3 first; attribute mat2 second; uniform float weights[3]; uniform bvec2 flags; uniform int unused;
        uniform vec2 start = vec2(1.5, 2);
        void main() { gl_Position = vec4(first * weights[2], second[1].x);
            gl_TexCoord[5].xy = vec2(flags) + start; }""",
        "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, gl_TexCoord[5].xy); }",
    )
    place = {name: glGetUniformLocation(program, name) for name in ("weights", "weights[1]", "flags", "image", "start")}
    glUniform1fv(place["weights[1]"], 2, (3, 4))
    glUniform2f(place["flags"], 0, 0.5)
    values = np.zeros((len(place), 4), np.float32)
    for row, location in zip(values, place.values(), strict=True):
        glGetUniformfv(program, location, row)
    described = [
        sorted((name, int(size), int(kind)) for name, size, kind in (get(program, n) for n in range(count)))
        for get, count in [
            (glGetActiveUniform, glGetProgramiv(program, GL_ACTIVE_UNIFORMS)),
            (glGetActiveAttrib, glGetProgramiv(program, GL_ACTIVE_ATTRIBUTES)),
        ]
    ]
    vertex = glGetAttachedShaders(program)[0]
    errors = [
        error_of(glUniform1i, place["weights"], 1), error_of(glUniform2f, place["weights"], 1, 2),
        error_of(glUniform1f, place["image"], 1), error_of(glUniform1i, place["image"], 9999),
        error_of(glUniform2fv, place["start"], 2, (1, 2, 3, 4)), error_of(glUniform1f, 999, 1),
        error_of(glUniform1f, -1, 1), error_of(glUseProgram, vertex), error_of(glUseProgram, 999),
        error_of(glAttachShader, program, vertex), error_of(glCompileShader, program), error_of(glCreateShader, 5),
        error_of(glBindAttribLocation, program, 1, "gl_Vertex"), error_of(glVertexAttrib1f, 99, 0),
        error_of(glBindVertexArray, 7), error_of(glGetUniformLocation, glCreateProgram(), "x"),
    ]  # fmt: skip
    glDeleteShader(vertex)
    lives = [bool(glIsShader(vertex)), int(glGetShaderiv(vertex, GL_DELETE_STATUS))]
    glDetachShader(program, vertex)
    missing = [glGetUniformLocation(program, name) for name in ("unused", "weights[3]", "gl_ModelViewMatrix")]
    return values.tolist(), described, errors, lives, bool(glIsShader(vertex)), missing


def test_queries_and_errors_match_mesa(mesa):
    ours, reference = mesa.results(reflection)
    assert ours == reference


def test_an_initializer_counts_in_a_stage_that_does_not_use_the_uniform(context):
    use(f"#version 120\nuniform vec4 tint = vec4(0, 1, 0, 1); {PLAIN_VERTEX}", TINTED)
    glRectf(0, 0, 8, 8)
    assert color_at(context, 4, 4) == GREEN


def default_locations():
    program = link(
        """#version 330
        in vec4 position; in vec3 color; in vec2 place; in mat2 turn; in float bound;
        uniform mat4 matrix; uniform float gain; out vec4 shade;
        void main() { shade = vec4(color, (turn * place).x * gain * bound); gl_Position = matrix * position; }""",
        """#version 330
        in vec4 shade; uniform vec4 tint; out vec4 first, second; out vec4 third;
        void main() { second = shade * tint; first = tint; third = shade; }""",
        bound=3,
    )
    return [
        [glGetAttribLocation(program, name) for name in ("position", "color", "place", "turn")],
        [glGetUniformLocation(program, name) for name in ("matrix", "gain", "tint")],
        [glGetFragDataLocation(program, name) for name in ("first", "second", "third")],
    ]


def test_default_locations_follow_the_order_of_the_source(mesa):
    assert mesa.results(default_locations) == ([[2, 4, 5, 0], [0, 1, 2], [0, 1, 2]],) * 2
