"""Framebuffer objects, pixel buffers and the formats that came with them, against Mesa."""

import ctypes

import numpy as np
import pytest

from legacyarrays.gl import *
from support.programs import error_of, square, use
from support.raw import call

TEXELS = np.random.default_rng(4).integers(0, 256, (4, 4, 4), np.uint8)


def texture(storage, side=64, pixel_format=GL_RGBA, pixel_type=GL_UNSIGNED_BYTE, data=None):
    name = glGenTextures(1)
    glBindTexture(GL_TEXTURE_2D, name)
    call("glTexImage2D", GL_TEXTURE_2D, 0, storage, side, side, 0, pixel_format, pixel_type, data)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    return name


def renderbuffer(point, storage, samples=0):
    name = glGenRenderbuffersEXT(1)
    glBindRenderbufferEXT(GL_RENDERBUFFER, name)
    glRenderbufferStorageMultisampleEXT(GL_RENDERBUFFER, samples, storage, 64, 64)
    glFramebufferRenderbufferEXT(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name)
    return name


def new_framebuffer():
    """Return the one that was bound, which on Mesa is the oracle's."""
    before = int(glGetIntegerv(GL_FRAMEBUFFER_BINDING))
    glBindFramebufferEXT(GL_FRAMEBUFFER, glGenFramebuffersEXT(1))
    return before


def show(window, name, low=8, high=56):
    glBindFramebuffer(GL_FRAMEBUFFER, window)
    glBindTexture(GL_TEXTURE_2D, name)
    glEnable(GL_TEXTURE_2D)
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE)
    square(low, high)


def to_texture(storage):
    window, name = new_framebuffer(), texture(storage)
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 0)
    renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8)
    assert glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE
    glPushAttrib(GL_DEPTH_BUFFER_BIT)
    glClearColor(0.2, 0.4, 0.6, 1)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glEnable(GL_DEPTH_TEST)
    square()
    glTranslatef(0, 0, -0.25)
    glRectf(0, 20, 64, 40)
    glPopAttrib()
    glGenerateMipmap(GL_TEXTURE_2D)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST)
    show(window, name, 0, 32)


@pytest.mark.parametrize("storage", [GL_RGB, GL_RGBA16F, GL_RG8, GL_R32F, GL_LUMINANCE8])
def test_drawing_into_a_texture(mesa, storage):
    mesa.assert_same(to_texture, storage)


def several_outputs():
    window, names = new_framebuffer(), [texture(GL_RGBA8), texture(GL_RGBA32F)]
    for number, name in enumerate(names):
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + number, GL_TEXTURE_2D, name, 0)
    glDrawBuffers(3, [GL_COLOR_ATTACHMENT1, GL_NONE, GL_COLOR_ATTACHMENT0])
    glClear(GL_COLOR_BUFFER_BIT)
    use(None, "void main() { gl_FragData[0] = gl_Color * 4.0; gl_FragData[2] = gl_Color.bgra; }")
    square()
    glUseProgram(0)
    show(window, names[0], 0, 32)
    use(None, "uniform sampler2D s; void main() { gl_FragColor = texture2D(s, gl_TexCoord[0].st) / 5.0; }")
    show(window, names[1], 32, 64)


def resolved():
    window = new_framebuffer()
    renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, samples=4)
    glClear(GL_COLOR_BUFFER_BIT)
    glRotatef(10, 0, 0, 1)
    square()
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, window)
    glEnable(GL_SCISSOR_TEST)
    glScissor(0, 0, 40, 64)
    glBlitFramebuffer(0, 0, 64, 64, 0, 0, 64, 64, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST)
    glBindFramebuffer(GL_FRAMEBUFFER, window)


def depth_texture():
    window, name = new_framebuffer(), texture(GL_DEPTH24_STENCIL8, 64, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8)
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, name, 0)
    glDrawBuffer(GL_NONE)
    glReadBuffer(GL_NONE)
    glClear(GL_DEPTH_BUFFER_BIT)
    glEnable(GL_DEPTH_TEST)
    square()
    show(window, name, 0, 64)


def srgb_from_a_buffer():
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, glGenBuffers(1))
    glBufferData(GL_PIXEL_UNPACK_BUFFER, TEXELS, GL_STREAM_DRAW)
    show(int(glGetIntegerv(GL_FRAMEBUFFER_BINDING)), texture(GL_SRGB8_ALPHA8, 4))
    glBindBuffer(GL_PIXEL_PACK_BUFFER, glGetIntegerv(GL_PIXEL_UNPACK_BUFFER_BINDING))
    call("glReadPixels", 20, 20, 3, 3, GL_RGBA, GL_UNSIGNED_BYTE, 4)
    glDisable(GL_TEXTURE_2D)
    call("glDrawPixels", 3, 3, GL_RGBA, GL_UNSIGNED_BYTE, 4)
    call("glReadPixels", 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, 4)
    assert call("glGetError") == GL_INVALID_OPERATION
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0)


@pytest.mark.parametrize("scene", [several_outputs, resolved, depth_texture, srgb_from_a_buffer])
def test_scene(mesa, scene):
    mesa.assert_same(scene)


def errors_at_offset(offset):
    texture(GL_RGB8, 4)
    for target in GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_PACK_BUFFER:
        glBindBuffer(target, 1)
    glBufferData(GL_PIXEL_PACK_BUFFER, np.zeros(999, "B"), GL_STREAM_DRAW)
    calls = [("glPixelMapfv", GL_PIXEL_MAP_R_TO_R, 2)]
    for kind in GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT_5_6_5, GL_FLOAT:
        calls += [
            ("glTexSubImage2D", GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGB, kind),
            ("glDrawPixels", 2, 2, GL_RGB, kind),
            ("glReadPixels", 0, 0, 2, 2, GL_RGB, kind),
        ]
    errors = [call(*each, ctypes.c_void_p(offset)) or call("glGetError") for each in calls]
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0)
    return errors


@pytest.mark.parametrize(("offset", "refused"), [(1, 7), (2, 4), (4, 0)])
def test_an_offset_into_a_pixel_buffer_is_a_multiple_of_the_types_size(mesa, offset, refused):
    ours, theirs = mesa.results(errors_at_offset, offset)
    assert ours.count(GL_INVALID_OPERATION) == refused and ours == theirs


def test_a_pixel_map_is_read_into_a_pixel_buffer(context):
    glPixelMapusv(GL_PIXEL_MAP_I_TO_I, 2, [7, 9])
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1)
    glBufferData(GL_PIXEL_PACK_BUFFER, np.zeros(4, "H"), GL_STREAM_READ)
    glGetPixelMapusv(GL_PIXEL_MAP_I_TO_I, ctypes.c_void_p(2))
    assert np.frombuffer(glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, 8), "H").tolist() == [0, 7, 9, 0]
    assert error_of(glGetPixelMapusv, GL_PIXEL_MAP_I_TO_I, ctypes.c_void_p(6)) == GL_INVALID_OPERATION
    assert glGetPixelMapuiv(GL_PIXEL_MAP_I_TO_I).tolist() == [7, 9]


def round_trips():
    given, read = np.linspace(-3, 4, 32).astype(np.float16), np.zeros((3, 32), np.float32)
    name = texture(GL_RG16F, 4, GL_RG, GL_HALF_FLOAT, given)
    call("glGetTexImage", GL_TEXTURE_2D, 0, GL_RG, GL_FLOAT, read[0])
    packed, back = TEXELS.view(np.uint32).ravel(), np.zeros((2, 16), np.uint32)
    call("glDrawPixels", 4, 4, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, packed)
    call("glReadPixels", 0, 0, 4, 4, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, back[0])
    texture(GL_DEPTH24_STENCIL8, 4, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, packed)
    call("glGetTexImage", GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, back[1])
    window = new_framebuffer()
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 0)
    call("glReadPixels", 0, 0, 4, 4, GL_RG, GL_FLOAT, read[1])
    glBindFramebuffer(GL_FRAMEBUFFER, window)
    assert (read[:2] == given).all()
    assert (back[1] == packed).all()
    # A depth passes through a float on its way.
    assert ((back[0] ^ packed) & 0xFF == 0).all()
    assert np.abs((back[0] >> 8).astype(int) - (packed >> 8)).max() <= 1


def test_floats_and_packed_depths_come_back(context):
    round_trips()


def life_cycle():
    seen = [error_of(glFramebufferRenderbuffer, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 99)]
    window, name = new_framebuffer(), texture(GL_RGBA8, 0)

    def note():
        seen.append(int(glCheckFramebufferStatus(GL_FRAMEBUFFER)))
        seen.append(error_of(glClear, GL_COLOR_BUFFER_BIT))
        seen.append(error_of(glReadPixels, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE))

    note()
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 0)
    note()
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
    note()
    depth = renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, samples=4)
    note()
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT16, 8, 8)
    seen += [int(glGetIntegerv(each)) for each in (GL_DEPTH_BITS, GL_STENCIL_BITS, GL_DRAW_BUFFER, GL_DRAW_BUFFER1)]
    seen += [error_of(glDrawBuffer, GL_BACK), error_of(glDrawBuffers, 2, [GL_COLOR_ATTACHMENT0] * 2)]
    glDeleteRenderbuffers(1, [depth])
    glDeleteTextures([name])
    note()
    glDeleteFramebuffers(1, [glGetIntegerv(GL_FRAMEBUFFER_BINDING)])
    seen.append(int(glGetIntegerv(GL_FRAMEBUFFER_BINDING)))
    glBindFramebuffer(GL_FRAMEBUFFER, window)
    return seen


def test_completeness_and_errors_match_mesa(mesa):
    ours, reference = mesa.results(life_cycle)
    assert ours == reference


def test_popping_attributes_keeps_the_windows_draw_buffer(context):
    new_framebuffer()
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glBindFramebuffer(GL_FRAMEBUFFER, 0)
    chosen = glGetIntegerv(GL_DRAW_BUFFER)
    glPopAttrib()
    assert glGetIntegerv(GL_DRAW_BUFFER) == chosen != GL_COLOR_ATTACHMENT0


def read_back(storage, level):
    window, name = new_framebuffer(), texture(storage)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1)
    call("glTexImage2D", GL_TEXTURE_2D, 1, storage, 32, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, level)
    assert glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE
    glClearColor(0.2, 0.4, 0.6, 0.8)
    glClear(GL_COLOR_BUFFER_BIT)
    pixel = list(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE))
    glBindFramebuffer(GL_FRAMEBUFFER, window)
    return pixel


@pytest.mark.parametrize(
    ("storage", "level", "pixel"),
    [(GL_ALPHA8, 0, [0, 0, 0, 204]), (GL_LUMINANCE8_ALPHA8, 0, [51, 0, 0, 204]), (GL_RGBA8, 1, [51, 102, 153, 204])],
)
def test_old_formats_and_the_last_of_few_levels_can_be_drawn_into(mesa, storage, level, pixel):
    assert mesa.results(read_back, storage, level) == (pixel, pixel)


def test_a_level_can_be_drawn_into_once_it_is_the_base_level(context):
    new_framebuffer()
    name = texture(GL_RGBA8)
    call("glTexImage2D", GL_TEXTURE_2D, 2, GL_RGBA8, 16, 16, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 2)
    assert glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 2)
    glClearColor(0, 1, 0, 1)
    glClear(GL_COLOR_BUFFER_BIT)
    assert bytes(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE)) == bytes([0, 255, 0, 255])


def test_a_texture_that_is_deleted_stays_in_a_framebuffer_that_is_not_bound(context):
    glBindTexture(GL_TEXTURE_2D, 5)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
    glBindFramebuffer(GL_FRAMEBUFFER, name := glGenFramebuffers(1))
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 5, 0)
    glClear(GL_COLOR_BUFFER_BIT)
    glBindFramebuffer(GL_FRAMEBUFFER, 0)
    glDeleteTextures([5])
    glBindFramebuffer(GL_FRAMEBUFFER, name)
    glRectf(0, 0, 4, 4)
    assert bytes(glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE)) == b"\xff" * 4
