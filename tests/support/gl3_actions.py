"""The parts of a random scene that need the result of a call. Each stands in a step in the place of a call's name.

What one returns is compared with Mesa's.
"""

import ctypes

import numpy as np

from legacyarrays.spec.registry import GL
from support.raw import ask, call

SIZE = 64
_STAGES = (GL.VERTEX_SHADER, GL.GEOMETRY_SHADER, GL.FRAGMENT_SHADER)


def _new(kind):
    call(f"glGen{kind}", 1, name := np.zeros(1, np.uint32))
    return int(name[0])


def _texts(*texts):
    return (ctypes.c_char_p * len(texts))(*(each.encode() for each in texts))


def use_program(sources, captured=()):
    """Each sampler is on the unit, and each block on the binding, that ends its name."""
    program = call("glCreateProgram")
    for stage, source in zip(_STAGES, sources, strict=True):
        if source:
            call("glShaderSource", shader := call("glCreateShader", stage), 1, _texts(source), None)
            call("glCompileShader", shader)
            call("glAttachShader", program, shader)
    if captured:
        call("glTransformFeedbackVaryings", program, len(captured), _texts(*captured), GL.INTERLEAVED_ATTRIBS)
    call("glLinkProgram", program)
    assert ask("glGetProgramiv", program, GL.LINK_STATUS) == [1], sources
    call("glUseProgram", program)
    for number in range(6):
        call("glUniform1i", call("glGetUniformLocation", program, b"unit%d" % number), number)
        if (block := call("glGetUniformBlockIndex", program, b"Block%d" % number)) != GL.INVALID_INDEX:
            call("glUniformBlockBinding", program, block, number)


def bind_sampler(unit, parameters, border):
    call("glBindSampler", unit, sampler := _new("Samplers"))
    call("glSamplerParameterfv", sampler, GL.TEXTURE_BORDER_COLOR, border)
    for name, value in parameters.items():
        call("glSamplerParameteri", sampler, name, value)


def write_mapped(target, offset, data, access):
    place = call("glMapBufferRange", target, offset, data.nbytes, GL.MAP_WRITE_BIT | access)
    ctypes.memmove(place, data.ctypes.data, data.nbytes)
    if access & GL.MAP_FLUSH_EXPLICIT_BIT:
        call("glFlushMappedBufferRange", target, 0, data.nbytes)
    call("glUnmapBuffer", target)


def query_result(query):
    return ask("glGetQueryObjectuiv", query, GL.QUERY_RESULT)


def draw_captured(mode, corners, query):
    (count,) = query_result(query)
    call("glDrawArrays", mode, 0, corners * count)
    return count


def begin_offscreen(internal_format, left):
    """Two colour buffers. The one item of `left` becomes the name of the framebuffer that was bound."""
    left[:] = ask("glGetIntegerv", GL.DRAW_FRAMEBUFFER_BINDING)
    call("glBindFramebuffer", GL.FRAMEBUFFER, _new("Framebuffers"))
    attachments = [GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT1]
    for attachment in attachments:
        call("glBindTexture", GL.TEXTURE_RECTANGLE, texture := _new("Textures"))
        zeros = np.zeros(4 * SIZE * SIZE, np.uint8)
        call("glTexImage2D", GL.TEXTURE_RECTANGLE, 0, internal_format, SIZE, SIZE, 0, GL.RGBA, GL.UNSIGNED_BYTE, zeros)
        call("glFramebufferTexture", GL.FRAMEBUFFER, attachment, texture, 0)
    call("glDrawBuffers", 2, np.array(attachments, np.uint32))


def show_offscreen(left):
    """Half of each colour buffer goes to the picture, scaled so that values outside 0..1 show."""
    halves = np.zeros((2, SIZE // 2, SIZE, 4), np.float32)
    for at, half in enumerate(halves):
        call("glReadBuffer", GL.COLOR_ATTACHMENT0 + at)
        call("glReadPixels", 0, at * SIZE // 2, SIZE, SIZE // 2, GL.RGBA, GL.FLOAT, half)
    shown = np.clip(halves * 100 + 60, 0, 255).round().astype(np.uint8)
    call("glTexImage2D", GL.TEXTURE_RECTANGLE, 0, GL.RGBA8, SIZE, SIZE, 0, GL.RGBA, GL.UNSIGNED_BYTE, shown)
    call("glBindFramebuffer", GL.DRAW_FRAMEBUFFER, left[0])
    call("glBlitFramebuffer", *(0, 0, SIZE, SIZE) * 2, GL.COLOR_BUFFER_BIT, GL.NEAREST)
    call("glBindFramebuffer", GL.FRAMEBUFFER, left[0])
