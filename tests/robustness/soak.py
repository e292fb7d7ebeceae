"""Keeps making and dropping every kind of object, and fails if memory or the driver's objects grow.

A long run: `PYTHONPATH=tests python -m robustness.soak FRAMES CONTEXTS`.
"""

import collections
import gc
import os
import sys

import numpy as np

import legacyarrays
from legacyarrays.gl import *
from legacyarrays.glut import glutSolidSphere, shapes
from legacyarrays.gpu import renderer
from robustness import situations, sources
from robustness.capped import statm_bytes
from support import programs as shaders
from support.scenes import SIZE, block, check_driver, pixel_projection

KINDS = ("Buffer", "Texture", "Program", "Shader", "Framebuffer", "Renderbuffer", "VertexArray", "Query", "Sampler")
SWITCHES = (GL_LIGHTING, GL_FOG, GL_CLIP_PLANE0)  # their mixtures are more than the shader cache then holds
PERIOD = 20  # frames between changes of shader
SLACK_MIB = 6


def resident_mib():
    gc.collect()
    return statm_bytes(1) / 2**20


def driver_objects(context, highest_name):
    driver = context._machine.renderer.driver
    return sum(bool(getattr(driver, f"glIs{kind}")(name)) for kind in KINDS for name in range(1, highest_name))


def draw_arrays(numbers):
    points = numbers.random((4 * numbers.integers(1, 200), 2), np.float32) * 4
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointerEXT(2, GL_FLOAT, 0, numbers.integers(len(points) + 1), points)
    glDrawArrays(GL_QUADS, 0, len(points))
    return points


def frame(number, numbers, alive):
    """`alive` holds, for each object that lives a few frames, the call that deletes it."""
    glClear(GL_COLOR_BUFFER_BIT)
    glBindTexture(GL_TEXTURE_2D, texture := glGenTextures(1))
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, True)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 32, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, numbers.bytes(4096))
    glNewList(shape := glGenLists(1), GL_COMPILE)
    points = draw_arrays(numbers)
    glEndList()
    glCallList(shape)
    draw_arrays(numbers)
    glBindBuffer(GL_ARRAY_BUFFER, buffer := glGenBuffers(1))
    glBufferData(GL_ARRAY_BUFFER, points, GL_STATIC_DRAW)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glBeginQuery(GL_SAMPLES_PASSED, query := glGenQueries(1)[0])
    glDrawElements(GL_LINE_LOOP, 4, GL_UNSIGNED_BYTE, bytes(range(4)))
    glEndQuery(GL_SAMPLES_PASSED)
    glBindBuffer(GL_ARRAY_BUFFER, 0)
    glutSolidSphere(numbers.random(), 5, 3)
    glWindowPos2i(0, 0)
    glBitmap(8, 8, 0, 0, 0, 0, numbers.bytes(32))
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer := glGenFramebuffers(1))
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0)
    glClear(GL_COLOR_BUFFER_BIT)
    glBindFramebuffer(GL_FRAMEBUFFER, 0)
    alive += [(glDeleteTextures, [texture]), (glDeleteLists, shape, 1), (glDeleteBuffers, [buffer])]
    alive += [(glDeleteQueries, [query]), (glDeleteFramebuffers, [framebuffer])]
    use_gl3_objects(number, buffer, query, alive)
    if number % PERIOD == 0:
        change_shaders(number)
        capture_and_use_assembly(number, buffer)
    while len(alive) > 80:
        delete, *arguments = alive.popleft()
        delete(*arguments)


def use_gl3_objects(number, buffer, query, alive):
    glBindSampler(0, sampler := glGenSamplers(1))
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    layers, texels = textures = glGenTextures(2)
    glBindTexture(GL_TEXTURE_2D_ARRAY, layers)
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_RGBA16F, 16, 16, 4)
    glBindTexture(GL_TEXTURE_BUFFER, texels)
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, buffer)
    glBindBufferBase(GL_UNIFORM_BUFFER, number % 4, buffer)
    glMapBufferRange(GL_UNIFORM_BUFFER, 0, 8, GL_MAP_WRITE_BIT)
    glUnmapBuffer(GL_UNIFORM_BUFFER)
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, number, -1, b"frame")
    glObjectLabel(GL_TEXTURE, layers, -1, b"layers")
    glBeginConditionalRender(query, GL_QUERY_WAIT)
    glEnable(GL_TEXTURE_2D)
    glDrawArraysInstanced(GL_QUADS, 0, 4, 3)
    glDisable(GL_TEXTURE_2D)
    glEndConditionalRender()
    glPopDebugGroup()
    glQueryCounter(clock := glGenQueries(1)[0], GL_TIMESTAMP)
    alive += [(glDeleteSamplers, [sampler]), (glDeleteTextures, textures), (glDeleteQueries, [clock])]
    alive.append((glDeleteSync, glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0)))


def delete_program(program):
    glUseProgram(0)
    for shader in glGetAttachedShaders(program):
        glDeleteShader(shader)
    glDeleteProgram(program)


def capture_and_use_assembly(number, buffer):
    program = shaders.use(sources.NEW_VERTEX[0], None, sources.NEW_GEOMETRY[3])
    glTransformFeedbackVaryings(program, 1, [b"gl_Position"], GL_INTERLEAVED_ATTRIBS)
    glLinkProgram(program)
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer)
    glBeginTransformFeedback(GL_TRIANGLES)
    block(GL_TRIANGLES, (0, 0), (4, 0), (0, 4))
    glEndTransformFeedback()
    delete_program(program)
    text = b"!!ARBfp1.0 MUL result.color, fragment.color, %d; END" % number
    glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, program := glGenProgramsARB(1))
    glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, len(text), text)
    glEnable(GL_FRAGMENT_PROGRAM_ARB)
    glRecti(0, 0, 4, 4)
    glDisable(GL_FRAGMENT_PROGRAM_ARB)
    glDeleteProgramsARB([program])


def change_shaders(number):
    program = shaders.use(None, f"void main() {{ gl_FragColor = gl_Color * {number}.0; }}")
    glRecti(0, 0, 4, 4)
    delete_program(program)
    for bit, switch in enumerate(SWITCHES):
        (glEnable if number // PERIOD >> bit & 1 else glDisable)(switch)


def soak_frames(count):
    """The budgets are small, so that the caches are full by the first measurement."""
    os.environ["LEGACYARRAYS_CACHE_MIB"] = "0.5"
    numbers, alive, measured = np.random.default_rng(0), collections.deque(), []
    renderer.PROGRAM_BUDGET, shapes._BUDGET = 6, 2**13
    with legacyarrays.headless(SIZE, SIZE) as context:
        pixel_projection()
        glEnable(GL_DEBUG_OUTPUT)
        glPushAttrib(GL_ALL_ATTRIB_BITS)
        for number in context.frames():
            frame(number, numbers, alive)
            if number + 1 in (count // 2, count):
                check_driver(context)
                measured.append((resident_mib(), driver_objects(context, 8 * count), len(gc.get_objects())))
            if number + 1 == count:
                break
        glPopAttrib()
        situations.check_known_scene(context, color_index=False)
    names, slack = ("MiB", "driver's objects", "Python's objects"), (SLACK_MIB, 30, 500)
    for name, half_way, at_the_end, allowed in zip(names, *measured, slack, strict=True):
        print(f"{name}: {half_way:.0f} after {count // 2} frames, {at_the_end:.0f} after {count}")
        assert 0 < at_the_end < half_way + allowed


def soak_contexts(count):
    def use(times):
        for _ in range(times):
            with legacyarrays.headless(512, 512) as context:
                frame(1, np.random.default_rng(0), collections.deque())
                context.read_pixels()
        return resident_mib()

    memory, later_memory = use(5), use(count)
    print(f"{count} contexts: {memory:.1f} to {later_memory:.1f} MiB")
    # Each context's framebuffer is 3 MiB. Mesa 22.3 itself loses up to 0.1 MiB with each.
    assert later_memory - memory < SLACK_MIB + 0.1 * count


if __name__ == "__main__":
    soak_frames(int(sys.argv[1]))
    soak_contexts(int(sys.argv[2]))
