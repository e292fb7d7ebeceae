"""The states that the fuzzer makes its calls in, the way back from any state, and the scene that must then be right."""

import contextlib

import numpy as np

import legacyarrays
from legacyarrays.commands.current import local
from legacyarrays.gl import *
from robustness import draws, features, plausible
from support.scenes import SIZE, pixel_projection

CORNERS = np.array([(8, 8), (24, 8), (24, 24), (8, 24)], "f")
_FEATURES = (
    GL_LIGHTING, GL_LIGHT0, GL_TEXTURE_2D, GL_FOG, GL_LINE_STIPPLE, GL_CLIP_PLANE0, GL_TEXTURE_GEN_S, GL_NORMALIZE,
    GL_MAP1_VERTEX_3, GL_MAP2_VERTEX_3, GL_AUTO_NORMAL, GL_SCISSOR_TEST, GL_COLOR_MATERIAL, GL_CULL_FACE, GL_DEPTH_TEST,
)  # fmt: skip
# For each pop: the query of its stack's depth, and its push.
_STACKS = {
    "glPopAttrib": (GL_ATTRIB_STACK_DEPTH, "glPushAttrib"),
    "glPopClientAttrib": (GL_CLIENT_ATTRIB_STACK_DEPTH, "glPushClientAttrib"),
}


def save_state():
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS)


def guard_saved_state(fuzzer, name):
    """Call before any function. A random pop that could reach the saved state gets something else to pop."""
    if name not in _STACKS or not hasattr(local, "machine"):
        return
    (query, push), machine, depth = _STACKS[name], local.machine, np.zeros(1, np.int32)
    with contextlib.suppress(legacyarrays.GLError):
        machine.core.glGetIntegerv(query, depth)
    if depth[0] <= 1 or machine.common.compiling:
        with contextlib.suppress(legacyarrays.GLError):
            getattr(machine.core, push)(fuzzer.rng.getrandbits(20))


def furnish(fuzzer):
    """Objects and arrays for random calls to find."""
    call, rng = fuzzer.call, fuzzer.rng
    pixel_projection()
    call("glBindTexture", GL_TEXTURE_2D, rng.randrange(3))
    call("glTexParameteri", GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    call("glTexImage2D", GL_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes(range(256)))
    call("glTexImage1D", GL_TEXTURE_1D, 0, GL_RGBA, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
    call("glTexImage3D", GL_TEXTURE_3D, 0, GL_RGBA, 8, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
    call("glVertexPointer", 2, GL_FLOAT, 0, np.tile(CORNERS, (16, 1)))
    call("glEnableClientState", GL_VERTEX_ARRAY)
    call("glNewObjectBufferATI", 256, None, GL_STATIC_ATI)
    for feature in rng.sample(_FEATURES, rng.choice((0, 0, 1, 3))):
        call("glEnable", feature)


def draw_something(fuzzer):
    call, rng = fuzzer.call, fuzzer.rng
    way = rng.randrange(6)
    if way == 0:
        call("glDrawArrays", rng.choice(plausible.MODES), 0, 4)
    elif way == 1:
        call("glCallList", rng.randrange(5))
    elif way == 2:
        call("glRasterPos2f", 9, 9)
        call(*rng.choice([("glBitmap", 8, 2, 0, 0, 1, 0, b"\xff" * 8), ("glCopyPixels", 0, 0, 4, 4, GL_COLOR)]))
    elif way < 5:
        draws.from_arrays(fuzzer)
    else:
        draws.from_block(fuzzer)


def _plain(fuzzer):
    pass


def _in_block(fuzzer):
    fuzzer.call("glBegin", fuzzer.rng.choice(plausible.MODES))


def _compiling(fuzzer):
    fuzzer.call("glNewList", fuzzer.rng.randrange(1, 5), fuzzer.rng.choice((GL_COMPILE, GL_COMPILE_AND_EXECUTE)))


def _selecting(fuzzer):
    fuzzer.call("glSelectBuffer", fuzzer.rng.choice((2, 512)))
    fuzzer.call("glRenderMode", GL_SELECT)
    fuzzer.call("glPushName", 1)


def _feeding_back(fuzzer):
    fuzzer.call("glFeedbackBuffer", fuzzer.rng.choice((2, 4096)), fuzzer.rng.randrange(GL_2D, GL_4D_COLOR_TEXTURE + 1))
    fuzzer.call("glRenderMode", GL_FEEDBACK)


def _with_buffers(fuzzer):
    targets = (GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER, GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER)
    for target in fuzzer.rng.sample(targets, 2):
        fuzzer.call("glBindBuffer", target, fuzzer.rng.randrange(1, 4))
        fuzzer.call("glBufferData", target, 1024, None, GL_STATIC_DRAW)
    fuzzer.call("glVertexPointer", 2, GL_FLOAT, 0, None)


def _with_framebuffer(fuzzer):
    fuzzer.call("glBindFramebufferEXT", GL_FRAMEBUFFER, fuzzer.rng.randrange(1, 3))
    fuzzer.call("glBindRenderbufferEXT", GL_RENDERBUFFER, 1)
    fuzzer.call("glRenderbufferStorage", GL_RENDERBUFFER, fuzzer.rng.choice((GL_RGBA8, GL_RGB)), 8, 8)
    fuzzer.call("glFramebufferRenderbuffer", GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1)


SITUATIONS = (
    *[_plain] * 4,
    _in_block,
    _compiling,
    _compiling,
    _selecting,
    _feeding_back,
    _with_buffers,
    _with_framebuffer,
)


def leave(fuzzer):
    for name in "glEnd", "glEndList", "glEnd", "glEndList", "glGetError":
        fuzzer.call(name)
    draw_something(fuzzer)
    fuzzer.call("glEnd")
    fuzzer.call("glRenderMode", GL_RENDER)


def restore_state(fuzzer):
    call = fuzzer.call
    features.end_all(fuzzer)
    call("glUseProgram", 0)
    call("glBindFramebuffer", GL_FRAMEBUFFER, 0)
    call("glBindVertexArray", 0)
    call("glUnlockArraysEXT")
    for pop, (depth, _) in _STACKS.items():
        # The last finds the stack empty.
        for _ in range(glGetIntegerv(depth) + 1):
            call(pop)
    for target in GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER:
        call("glBindBuffer", target, 0)
    for mode in GL_TEXTURE, GL_PROJECTION, GL_MODELVIEW:
        glMatrixMode(mode)
        glLoadIdentity()
    glGetError()


def check_known_scene(context, color_index):
    """A red square from Begin/End and a green one from an array, on blue."""
    pixel_projection()
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS)
    if color_index:
        context.set_palette(np.eye(3), 1)
    glClearColor(0, 0, 1, 1)
    glClearIndex(3)
    glClear(GL_COLOR_BUFFER_BIT)
    glColor3f(1, 0, 0)
    glIndexi(1)
    glRectf(32, 40, 48, 56)
    glColor3f(0, 1, 0)
    glIndexi(2)
    glBindBuffer(GL_ARRAY_BUFFER, buffer := glGenBuffers(1))
    glBufferData(GL_ARRAY_BUFFER, CORNERS, GL_STATIC_DRAW)
    glInterleavedArrays(GL_V2F, 0, None)
    glDrawArraysEXT(GL_QUADS, 0, 4)
    glDeleteBuffers([buffer])
    glPopClientAttrib()
    glPopAttrib()
    expected = np.full((SIZE, SIZE, 3), (0, 0, 255))
    expected[40:56, 32:48], expected[8:24, 8:24] = (255, 0, 0), (0, 255, 0)
    assert glGetError() == GL_NO_ERROR
    assert np.array_equal(context.read_pixels()[::-1, :, :3], expected)
