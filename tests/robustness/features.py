"""Puts the context in the states of OpenGL 3 and of the assembly programs, which take several right calls in a row."""

import numpy as np

from legacyarrays.gl import *
from robustness import plausible, sources

_TEXTURE_BASE = 5  # above the names that random calls bind to any target


def _program(fuzzer, stages, captured=()):
    call, program = fuzzer.call, fuzzer.make("program", "glCreateProgram")
    for stage, choices in stages:
        shader = fuzzer.make("shader", "glCreateShader", stage)
        call("glShaderSource", shader, fuzzer.rng.choice(choices))
        call("glCompileShader", shader)
        call("glAttachShader", program, shader)
    if captured:
        names = [each.encode() for each in captured]
        mode = fuzzer.rng.choice((GL_INTERLEAVED_ATTRIBS, GL_SEPARATE_ATTRIBS))
        call("glTransformFeedbackVaryings", program, len(captured), names, mode)
    call("glLinkProgram", program)
    call("glUseProgram", program)
    return program


def _buffer(fuzzer, target, size=1024):
    name = fuzzer.rng.randrange(1, 5)
    fuzzer.call("glBindBuffer", target, name)
    fuzzer.call("glBufferData", target, size, None, GL_DYNAMIC_DRAW)
    return name


def _bind_indexed(fuzzer, target, index, name):
    if fuzzer.rng.random() < 0.5:
        fuzzer.call("glBindBufferBase", target, index, name)
    else:
        fuzzer.call("glBindBufferRange", target, index, name, *fuzzer.rng.choice(((0, 256), (256, 4), (256, 4096))))


def old_program(fuzzer):
    stages = (GL_VERTEX_SHADER, sources.OLD_VERTEX), (GL_FRAGMENT_SHADER, sources.OLD_FRAGMENT)
    _program(fuzzer, fuzzer.rng.sample(stages, fuzzer.rng.choice((1, 2))))


def new_program(fuzzer, captures=False):
    rng = fuzzer.rng
    stages = [(GL_VERTEX_SHADER, sources.NEW_VERTEX)] * (captures or rng.random() < 0.8)
    stages += [(GL_GEOMETRY_SHADER, sources.NEW_GEOMETRY)] * (bool(stages) and rng.random() < 0.3)
    captured = rng.sample(sources.CAPTURED[: 4 // len(stages)], rng.randint(1, 2)) if captures else ()
    stages += [(GL_FRAGMENT_SHADER, sources.NEW_FRAGMENT)] * (not stages or rng.random() < 0.6)
    program = _program(fuzzer, stages, captured)
    for block in range(rng.randrange(4)):
        fuzzer.call("glUniformBlockBinding", program, block, rng.randrange(3))
        _bind_indexed(fuzzer, GL_UNIFORM_BUFFER, block, _buffer(fuzzer, GL_UNIFORM_BUFFER))


def transform_feedback(fuzzer):
    new_program(fuzzer, captures=True)
    for index in range(2):
        name = _buffer(fuzzer, GL_TRANSFORM_FEEDBACK_BUFFER, fuzzer.rng.choice((8, 1024, 1024)))
        _bind_indexed(fuzzer, GL_TRANSFORM_FEEDBACK_BUFFER, index, name)
    fuzzer.call("glBeginTransformFeedback", fuzzer.rng.choice((GL_POINTS, GL_LINES, GL_TRIANGLES, GL_TRIANGLES)))


def assembly(fuzzer):
    stages = zip(plausible.ASSEMBLY_TARGETS, (sources.VERTEX_ASSEMBLY, sources.FRAGMENT_ASSEMBLY), strict=True)
    for target, choices in fuzzer.rng.sample([*stages], fuzzer.rng.choice((1, 2))):
        text = fuzzer.rng.choice(choices).encode()
        fuzzer.call("glBindProgramARB", target, fuzzer.rng.randrange(5))
        fuzzer.call("glProgramStringARB", target, GL_PROGRAM_FORMAT_ASCII_ARB, len(text), text)
        fuzzer.call("glEnable", target)


def queries(fuzzer):
    for target in fuzzer.rng.sample(plausible.QUERY_TARGETS, 2):
        fuzzer.call("glBeginQuery", target, fuzzer.make("id", "glGenQueries", 1))
    fuzzer.make("sync", "glFenceSync", GL_SYNC_GPU_COMMANDS_COMPLETE, 0)


def conditional_rendering(fuzzer):
    call, query = fuzzer.call, fuzzer.make("id", "glGenQueries", 1)
    call("glBeginQuery", target := fuzzer.rng.choice(plausible.QUERY_TARGETS[:2]), query)
    call("glRecti", 0, 0, fuzzer.rng.choice((0, 9)), 9)
    call("glEndQuery", target)
    call("glBeginConditionalRender", query, GL_QUERY_WAIT + fuzzer.rng.randrange(4))


def samplers(fuzzer):
    sampler = fuzzer.make("sampler", "glGenSamplers", 1)
    for parameter in fuzzer.rng.sample(plausible.SAMPLING, 3):
        fuzzer.call("glSamplerParameteri", sampler, *parameter)
    fuzzer.call("glBindSampler", fuzzer.rng.randrange(2), sampler)
    fuzzer.call("glEnable", GL_TEXTURE_2D)


def _texture(fuzzer, target):
    call, rng = fuzzer.call, fuzzer.rng
    name, (internal, *pixels) = _TEXTURE_BASE + plausible.TEXTURE_TARGETS.index(target), rng.choice(plausible.CODINGS)
    fuzzer.made["texture"].append(name)
    call("glDeleteTextures", [name])
    call("glBindTexture", target, name)
    axes = {GL_TEXTURE_1D: 1, GL_TEXTURE_3D: 3, GL_TEXTURE_2D_ARRAY: 3, GL_TEXTURE_2D_MULTISAMPLE_ARRAY: 3}.get(
        target, 2
    )
    if target == GL_TEXTURE_BUFFER:
        call("glTexBuffer", target, internal, _buffer(fuzzer, target))
    elif target in (GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_2D_MULTISAMPLE_ARRAY):
        call(f"glTexImage{axes}DMultisample", target, 4, internal, *[8] * axes, 1)
    elif target == GL_TEXTURE_CUBE_MAP or rng.random() < 0.4:
        call(f"glTexStorage{axes}D", target, rng.choice((1, 4)), internal, *[8] * axes)
    else:
        call(f"glTexImage{axes}D", target, 0, internal, *[8] * axes, 0, *pixels, rng.randbytes(8192))
        call("glTexParameteri", target, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    return name


def textures(fuzzer):
    for target in fuzzer.rng.sample(plausible.TEXTURE_TARGETS, 5):
        _texture(fuzzer, target)


def texture_framebuffer(fuzzer):
    """Layered, multisampled, of integers, or with two colours."""
    call, rng = fuzzer.call, fuzzer.rng
    call("glBindFramebuffer", rng.choice((GL_FRAMEBUFFER, GL_FRAMEBUFFER, GL_READ_FRAMEBUFFER)), rng.randrange(1, 5))
    name = _texture(fuzzer, rng.choice(plausible.TEXTURE_TARGETS))
    for target in GL_READ_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER:
        call("glFramebufferTexture", target, GL_COLOR_ATTACHMENT0, name, 0)
        if rng.random() < 0.3:
            call("glFramebufferTextureLayer", target, GL_COLOR_ATTACHMENT1, name, 0, 1)
            call("glDrawBuffers", [GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1])


def mapped_ranges(fuzzer):
    for target in fuzzer.rng.sample(plausible.BUFFER_TARGETS, 5):
        _buffer(fuzzer, target)
        if fuzzer.rng.random() < 0.4:
            fuzzer.call("glMapBufferRange", target, 4, 300, fuzzer.rng.choice(plausible.MAP_ACCESS))


def debug_output(fuzzer):
    fuzzer.call("glEnable", GL_DEBUG_OUTPUT)
    fuzzer.call("glDebugMessageCallback", fuzzer.rng.choice((None, fuzzer.hear, fuzzer.hear)), None)
    fuzzer.call("glPushDebugGroup", GL_DEBUG_SOURCE_APPLICATION, 1, -1, b"group")


def instanced_arrays(fuzzer):
    for index in fuzzer.rng.sample(range(3), 2):
        values = np.zeros((64, 4), np.int32)
        if fuzzer.rng.random() < 0.5:
            fuzzer.call("glVertexAttribIPointer", index, 4, GL_INT, 0, values)
        else:
            fuzzer.call("glVertexAttribPointer", index, 4, GL_INT, 1, 0, values)
        fuzzer.call("glVertexAttribDivisor", index, fuzzer.rng.randrange(3))
        fuzzer.call("glEnableVertexAttribArray", index)


ALL = (
    old_program, new_program, new_program, transform_feedback, transform_feedback, assembly, queries, samplers,
    conditional_rendering, textures, texture_framebuffer, mapped_ranges, debug_output, instanced_arrays,
)  # fmt: skip


def end_all(fuzzer):
    """Undoes what no attribute stack holds."""
    call = fuzzer.call
    call("glEndTransformFeedback")
    call("glEndConditionalRender")
    for target in plausible.QUERY_TARGETS:
        call("glEndQuery", target)
    for switch in GL_RASTERIZER_DISCARD, GL_SAMPLE_MASK, GL_DEBUG_OUTPUT:
        call("glDisable", switch)
