"""Mixtures of OpenGL 3's features that the fuzzer and the random scenes have found."""

import numpy as np
import pytest

import legacyarrays
from legacyarrays.gl import *
from robustness import sources
from support import programs
from support.offers import needs_extensions
from support.scenes import RED, SIZE, block, check_driver, color_at, pixel_projection, raises

CORNERS = (0, 0), (20, 0), (0, 20)


@pytest.mark.parametrize("color_index", [False, True])
@pytest.mark.parametrize(
    ("geometry", "drawn", "captured", "vertices"),
    [(None, GL_TRIANGLES, GL_TRIANGLES, 3), (0, GL_POINTS, GL_TRIANGLES, 9), (2, GL_TRIANGLES, GL_LINES, 4)],
)
def test_transform_feedback_in_either_colour_mode(color_index, geometry, drawn, captured, vertices):
    with legacyarrays.headless(SIZE, SIZE, color_index=color_index) as context:
        pixel_projection()
        program = programs.use(
            sources.NEW_VERTEX[0], None, None if geometry is None else sources.NEW_GEOMETRY[geometry]
        )
        glTransformFeedbackVaryings(program, 1, [b"gl_Position"], GL_INTERLEAVED_ATTRIBS)
        glLinkProgram(program)
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1)
        glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, bytes(256), GL_STREAM_READ)
        glBeginTransformFeedback(captured)
        block(drawn, *CORNERS)
        glEndTransformFeedback()
        check_driver(context)
        positions = glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 256).view(np.float32).reshape(-1, 4)
        # A colour-index window runs no shaders of the program's.
        assert positions[:, 3].sum() == (0 if color_index else vertices)


def test_transform_feedback_beside_a_fragment_program(context):
    program = programs.use(sources.NEW_VERTEX[0])
    glTransformFeedbackVaryings(program, 1, [b"gl_Position"], GL_INTERLEAVED_ATTRIBS)
    glLinkProgram(program)
    text = b"!!ARBfp1.0 MOV result.color, {1, 0, 0, 1}; END"
    glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, len(text), text)
    glEnable(GL_FRAGMENT_PROGRAM_ARB)
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1)
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, bytes(48), GL_STREAM_READ)
    glBeginTransformFeedback(GL_TRIANGLES)
    block(GL_TRIANGLES, *CORNERS)
    glEndTransformFeedback()
    assert glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 48).view(np.float32)[3::4].tolist() == [1, 1, 1]
    assert color_at(context, 4, 4) == RED


def test_a_vertex_shader_and_a_fragment_program_with_two_types_of_sampler_on_one_unit(context):
    programs.use(sources.NEW_VERTEX[2])
    text = b"!!ARBfp1.0 TEX result.color, fragment.color, texture[0], CUBE; END"
    glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, len(text), text)
    glEnable(GL_FRAGMENT_PROGRAM_ARB)
    with raises(GL_INVALID_OPERATION, "same texture unit"):
        glRecti(0, 0, 8, 8)


def test_an_immutable_texture_of_fewer_levels_than_its_size_allows_is_complete(context):
    glBindTexture(GL_TEXTURE_2D, 1)
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGB8, 4, 4)
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGB, GL_UNSIGNED_BYTE, bytes(RED) * 16)
    glEnable(GL_TEXTURE_2D)
    glRecti(0, 0, 8, 8)
    assert color_at(context, 4, 4) == RED


def test_a_debug_callback_that_is_an_array_is_a_type_error(context):
    with pytest.raises(TypeError, match="callback"):
        glDebugMessageCallback(np.zeros(4), None)


def test_an_anisotropic_sampler_that_is_left_with_an_undefined_texture_of_one_dimension(python):
    """In a process of its own, since llvmpipe would crash."""
    needs_extensions("GL_EXT_texture_filter_anisotropic")
    python(
        source="""
        import legacyarrays
        from legacyarrays.gl import *

        with legacyarrays.headless(8, 8) as context:
            glBindSampler(0, sampler := glGenSamplers(1))
            glSamplerParameteri(sampler, GL_TEXTURE_MAX_ANISOTROPY, 4)
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, b"1234")
            glEnable(GL_TEXTURE_2D)
            glRecti(-1, -1, 1, 1)
            source = "uniform sampler1D s; void main() { gl_FragColor = texture1D(s, gl_FragCoord.x); }"
            glShaderSource(shader := glCreateShader(GL_FRAGMENT_SHADER), source)
            glCompileShader(shader)
            glAttachShader(program := glCreateProgram(), shader)
            glLinkProgram(program)
            glUseProgram(program)
            glRecti(-1, -1, 1, 1)
            assert context.read_pixels()[4, 4].tolist() == [0, 0, 0, 255]
        """
    )
