"""A program's uniform blocks, and the list of its active uniforms."""

import ctypes

import numpy as np

from legacyarrays.gl import *
from support.programs import error_of, link, square, use
from support.raw import ask, call
from support.scenes import floats

VERTEX = """#version 330 compatibility
layout(std140) uniform Place { vec2 shift; layout(row_major) mat2x3 turns[2]; };
void main() { gl_Position = ftransform() + vec4(shift, 0, 0); gl_FrontColor = gl_LightSource[0].diffuse; }"""
FRAGMENT = """#version 330 compatibility
struct Tint { float gain; vec4 color; }; layout(std140) uniform Paint { Tint tint; } paints[2]; uniform uvec2 plain;
void main() { gl_FragColor = gl_Color * paints[0].tint.color * paints[1].tint.gain + plain.y; }"""
BLOCK_VALUES = [
    GL_UNIFORM_BLOCK_BINDING, GL_UNIFORM_BLOCK_DATA_SIZE, GL_UNIFORM_BLOCK_NAME_LENGTH,
    GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS, GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER, GL_LINK_STATUS,
]  # fmt: skip
UNIFORM_VALUES = [
    GL_UNIFORM_TYPE, GL_UNIFORM_SIZE, GL_UNIFORM_NAME_LENGTH, GL_UNIFORM_OFFSET, GL_UNIFORM_ARRAY_STRIDE,
    GL_UNIFORM_MATRIX_STRIDE, GL_UNIFORM_IS_ROW_MAJOR, GL_LINK_STATUS,
]  # fmt: skip


def name_of(query, program, index):
    text = np.zeros(64, np.uint8)
    call(query, program, index, len(text), None, text)
    return call("glGetError") or text.tobytes().rstrip(b"\0").decode()


def reflection():
    program = use(VERTEX, FRAGMENT)
    glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Paint[1]"), 5)
    blocks = {}
    for index in range(glGetProgramiv(program, GL_ACTIVE_UNIFORM_BLOCKS)):
        members = ask("glGetActiveUniformBlockiv", program, index, GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES)
        blocks[name_of("glGetActiveUniformBlockName", program, index)] = (
            [ask("glGetActiveUniformBlockiv", program, index, each) for each in BLOCK_VALUES],
            sorted(name_of("glGetActiveUniformName", program, each) for each in members),
        )
    names, indices = [b"shift", b"turns", b"Paint.tint.color", b"plain", b"none"], np.zeros(5, np.uint32)
    call("glGetUniformIndices", program, 5, (ctypes.c_char_p * 5)(*names), indices)
    uniforms = [ask("glGetActiveUniformsiv", program, 4, indices, each) for each in UNIFORM_VALUES]
    glUniform2ui(plain := glGetUniformLocation(program, "plain"), 2**32 - 1, 7)
    return [
        blocks, uniforms, int(indices[4]), ask("glGetUniformuiv", program, plain),
        ask("glGetProgramiv", program, GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH),
        ask("glGetProgramiv", program, GL_GEOMETRY_VERTICES_OUT), glGetUniformLocation(program, "shift"),
        ask("glGetActiveUniformsiv", program, 5, indices, GL_UNIFORM_TYPE),
        name_of("glGetActiveUniformBlockName", program, 3), int(glGetUniformBlockIndex(program, "la_Placements")),
        error_of(glUniformBlockBinding, program, 3, 0), error_of(glUniformBlockBinding, program, 0, 9999),
    ]  # fmt: skip


def test_queries_and_errors_match_mesa(mesa):
    ours, reference = mesa.results(reflection)
    assert ours == reference
    assert ours[0].keys() == {"Place", "Paint[0]", "Paint[1]"}


def painted():
    program = use(VERTEX, FRAGMENT)
    for binding, values in enumerate(
        [floats(0.1, 0.1, *[0] * 30), floats(0.5, 0, 0, 0, 1, 0.5, 0.2, 1), floats(1, 0, 0, 0, 0, 1, 1, 1)]
    ):
        glBindBufferBase(GL_UNIFORM_BUFFER, binding, glGenBuffers(1))
        glBufferData(GL_UNIFORM_BUFFER, values, GL_STATIC_DRAW)
    for step, bindings in enumerate([(1, 1), (2, 1), (1, 2)]):
        for name, binding in zip(("Paint[0]", "Paint[1]"), bindings, strict=True):
            glUniformBlockBinding(program, glGetUniformBlockIndex(program, name), binding)
        glShadeModel(GL_FLAT if step == 1 else GL_SMOOTH)
        square(16 * step, 16 * step + 16)


def test_bindings_hold_in_every_state(mesa):
    mesa.assert_same(painted)


def test_a_stage_has_as_many_blocks_as_is_reported(context):
    def links(count):
        total = " + ".join(f"parts[{n}].a" for n in range(count))
        source = f"""#version 150\nuniform Part {{ vec4 a; }} parts[{count}];
        void main() {{ gl_Position = {total}; }}"""
        return glGetProgramiv(link(source), GL_LINK_STATUS)

    most = int(glGetIntegerv(GL_MAX_VERTEX_UNIFORM_BLOCKS))
    assert links(most) and not links(most + 1)


def test_built_in_uniforms_are_listed(context):
    program = link(
        """uniform float gain;
        void main() { gl_Position = ftransform() * gain; gl_TexCoord[0] = gl_TextureMatrix[1] * gl_Vertex;
            gl_FrontColor = gl_LightSource[2].diffuse * gl_DepthRange.far; }"""
    )
    listed = [glGetActiveUniform(program, index) for index in range(glGetProgramiv(program, GL_ACTIVE_UNIFORMS))]
    assert listed == [
        (b"gain", 1, GL_FLOAT),
        (b"gl_DepthRange.far", 1, GL_FLOAT),
        (b"gl_LightSource[2].diffuse", 1, GL_FLOAT_VEC4),
        (b"gl_ModelViewProjectionMatrix", 1, GL_FLOAT_MAT4),
        (b"gl_TextureMatrix[0]", 8, GL_FLOAT_MAT4),
    ]
    assert [glGetUniformLocation(program, name) for name, _, _ in listed] == [0, -1, -1, -1, -1]
