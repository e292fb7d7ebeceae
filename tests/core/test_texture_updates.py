"""The texture updates and bitmaps that the core makes by itself, and the codings that the driver converts."""

import ctypes

import numpy as np
import pytest

from legacyarrays.gl import *
from support.scenes import lit, raises

BYTES = np.random.default_rng(1).integers(0, 256, 4096, np.uint8).tobytes()
FORMATS = [GL_RGBA, GL_BGRA, GL_RGB, GL_BGR, GL_LUMINANCE, GL_ALPHA, GL_LUMINANCE_ALPHA]
CODINGS = [
    *((each, GL_UNSIGNED_BYTE) for each in FORMATS),
    *((each, kind) for each in (GL_RGBA, GL_BGRA) for kind in (GL_UNSIGNED_INT_8_8_8_8, GL_UNSIGNED_INT_8_8_8_8_REV)),
    (GL_RGB, GL_UNSIGNED_SHORT_5_6_5), (GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4), (GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1),
    (GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV),
]  # fmt: skip
INTERNAL_FORMATS = [GL_RGBA8, GL_RGB8, GL_LUMINANCE8, GL_ALPHA8, GL_LUMINANCE8_ALPHA8, GL_INTENSITY8]
STORE = {GL_UNPACK_ROW_LENGTH: 11, GL_UNPACK_SKIP_ROWS: 2, GL_UNPACK_SKIP_PIXELS: 3, GL_UNPACK_ALIGNMENT: 8}


def blank_texture(internal_format):
    glBindTexture(GL_TEXTURE_2D, 1)
    glTexImage2D(GL_TEXTURE_2D, 0, internal_format, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes(256))
    for name in GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER:
        glTexParameteri(GL_TEXTURE_2D, name, GL_NEAREST)


def show_texture(left, bottom):
    glEnable(GL_TEXTURE_2D)
    glBegin(GL_QUADS)
    for s, t in (0, 0), (1, 0), (1, 1), (0, 1):
        glTexCoord2f(s, t)
        glVertex2f(left + 8 * s, bottom + 8 * t)
    glEnd()
    glDisable(GL_TEXTURE_2D)


def update_in_each_coding(internal_format):
    blank_texture(internal_format)
    for name, value in STORE.items():
        glPixelStorei(name, value)
    for place, coding in enumerate(CODINGS):
        glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 2, 7, 5, *coding, (ctypes.c_char * 4096).from_buffer_copy(BYTES))
        show_texture(place % 8 * 8, place // 8 * 8)


@pytest.mark.parametrize("internal_format", INTERNAL_FORMATS)
def test_each_coding_updates_as_on_mesa(mesa, internal_format):
    mesa.assert_same(update_in_each_coding, internal_format)


def define_in_each_coding(internal_format):
    """The first image of a size is Python's to make, and the second the core's."""
    blank_texture(internal_format)
    for place, coding in enumerate([*CODINGS, (GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV), (GL_RGB, GL_UNSIGNED_SHORT)]):
        for again in 0, 1:
            pixels = (ctypes.c_char * 2048).from_buffer_copy(BYTES, 2048 * again)
            glTexImage2D(GL_TEXTURE_2D, 0, internal_format, 8 >> place % 2, 8, 0, *coding, pixels)
            show_texture(place % 8 * 8, place // 8 * 8 + 32 * again)


@pytest.mark.parametrize("internal_format", INTERNAL_FORMATS)
def test_each_coding_defines_as_on_mesa(mesa, internal_format):
    mesa.assert_same(define_in_each_coding, internal_format)


def test_an_image_of_the_same_size_takes_its_own_internal_format(context):
    for internal_format in GL_RGBA8, GL_RGBA4, GL_RGBA4, GL_RGB8:
        blank_texture(internal_format)
        assert glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT) == internal_format


def draw_and_read_in_each_coding():
    glPixelStorei(GL_PACK_ALIGNMENT, 1)
    for place, coding in enumerate(CODINGS):
        pixels = (ctypes.c_char * 4096).from_buffer_copy(BYTES)
        glRasterPos2i(place % 8 * 8, place // 8 * 8)
        glDrawPixels(8, 8, *coding, pixels)
        glReadPixels(place % 8 * 8, place // 8 * 8, 4, 6, *coding, pixels)
        glRasterPos2i(place % 8 * 8, place // 8 * 8 + 32)
        glDrawPixels(4, 6, *coding, pixels)


def test_each_coding_is_drawn_and_read_as_on_mesa(mesa):
    mesa.assert_same(draw_and_read_in_each_coding)


def stipples_in_each_store():
    glEnable(GL_POLYGON_STIPPLE)
    for place, changes in enumerate([{}, {GL_UNPACK_LSB_FIRST: 1}, {GL_UNPACK_ROW_LENGTH: 48, GL_UNPACK_SKIP_ROWS: 3}]):
        for name, value in changes.items():
            glPixelStorei(name, value)
        glPolygonStipple(BYTES)
        glRectf(0, 20 * place, 64, 20 * place + 20)


def test_stipples_follow_the_pixel_store(mesa):
    mesa.assert_same(stipples_in_each_store)


def copy_between_draws(internal_format):
    blank_texture(internal_format)
    for place in range(4):
        glColor4f(0.25 * place, 1, 0.5, 0.6)
        glRectf(0, 0, 2 + place, 3)
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 1, 2, 0, 0, 6, 5)
        glColor3f(1, 1, 1)
        show_texture(8 * place, 32)


@pytest.mark.parametrize("internal_format", INTERNAL_FORMATS)
def test_copies_keep_their_place_among_draws(mesa, internal_format):
    mesa.assert_same(copy_between_draws, internal_format)


def bitmaps_in_each_store():
    for place, changes in enumerate([{}, {GL_UNPACK_LSB_FIRST: 1}, STORE, {GL_UNPACK_SKIP_PIXELS: 9}]):
        for name, value in changes.items():
            glPixelStorei(name, value)
        glRasterPos2i(2, 2 + 14 * place)
        for width in 1, 8, 13:
            glBitmap(width, 12, 0, 0, 15, 0, BYTES)


def test_bitmaps_follow_the_pixel_store(mesa):
    mesa.assert_same(bitmaps_in_each_store)


def test_a_frames_updates_run_no_python(context):
    blank_texture(GL_RGBA)
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1)
    glBufferData(GL_PIXEL_UNPACK_BUFFER, b"\0" * 16 + b"\xff" * 64, GL_STREAM_DRAW)
    for _ in range(2):
        before = context.stats.python_calls
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_ALPHA, GL_UNSIGNED_BYTE, ctypes.c_void_p(0))
        glPolygonStipple(BYTES)
        assert glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_HEIGHT) == 8
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 8, 8, GL_LUMINANCE, GL_UNSIGNED_BYTE, ctypes.c_void_p(16))
        show_texture(0, 0)
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, 8, 8)
        show_texture(16, 0)
        glRasterPos2i(32, 0)
        glBitmap(8, 2, 0, 0, 0, 0, b"\xff" * 8)
    assert context.stats.python_calls == before
    assert lit(context).sum() == 64 + 16 + 16


@pytest.mark.parametrize("pixels", [bytes(255), 2**40, ctypes.c_void_p(2**40)], ids=["short", "number", "address"])
def test_pixels_that_are_not_there_are_refused(context, pixels):
    blank_texture(GL_RGBA)
    with raises(GL_INVALID_OPERATION, "glTexSubImage2D: the pixel data"):
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, pixels)
