"""Colour-index mode. No current driver has it, so the values are worked out from the OpenGL 1.5 specification."""

import numpy as np
import pytest

import legacyarrays
from legacyarrays import glx
from legacyarrays.gl import *
from support.arrays import *
from support.scenes import BLUE, GREEN, RED, block, check_driver, color_at, floats, pixel_projection, raises


@pytest.fixture
def indexed():
    with legacyarrays.headless(64, 64, color_index=True) as made:
        pixel_projection()
        yield made
        check_driver(made)


def indices():
    """Indexed [y, x]."""
    found = np.zeros((64, 64), "u1")
    glReadPixels(0, 0, 64, 64, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, found)
    return found


def paint(index, z=0):
    """Draw a square, and return the index that the buffer then holds there."""
    glIndexf(index)
    block(GL_QUADS, *((x, y, z) for x, y in square(0, 0).tolist()))
    return indices()[4, 4]


def test_state(indexed):
    for name, value in {
        GL_INDEX_MODE: 1, GL_RGBA_MODE: 0, GL_INDEX_BITS: 8, GL_RED_BITS: 0, GL_CURRENT_INDEX: 1,
        GL_INDEX_CLEAR_VALUE: 0, GL_INDEX_LOGIC_OP: 0, GL_FOG_INDEX: 0,
    }.items():  # fmt: skip
        assert_state(name, value)
    assert glGetIntegerv(GL_INDEX_WRITEMASK) & 255 == 255
    with raises(GL_INVALID_OPERATION):
        glAccum(GL_LOAD, 1)


def test_index_arrays_of_every_type_draw_by_every_route(indexed):
    use(GL_VERTEX_ARRAY, np.concatenate([square(0, 0), square(20, 0)]))
    expected = 7 * covered((0, 0)) + 200 * covered((20, 0))
    for dtype in "hifd":
        for static in 0, 6, 8:
            use(GL_INDEX_ARRAY, np.repeat([7, 200], 4).astype(dtype), static)
            glClear(GL_COLOR_BUFFER_BIT)
            glDrawArraysEXT(GL_QUADS, 0, 8)
            assert (indices() == expected).all()
    glIndexPointer(GL_UNSIGNED_BYTE, 0, bytes([7] * 4 + [200] * 4))
    glNewList(1, GL_COMPILE)
    glx.execute(glx.encode_draw_arrays(GL_QUADS, 0, 8))
    glEndList()
    glClear(GL_COLOR_BUFFER_BIT)
    glCallList(1)
    assert (indices() == expected).all()


def test_indices_are_interpolated_or_taken_from_the_provoking_vertex(indexed):
    use(GL_VERTEX_ARRAY, square(0, 0, 64))
    use(GL_INDEX_ARRAY, floats(10, 138, 138, 10))
    glDrawArraysEXT(GL_QUADS, 0, 4)
    assert (indices() == 11 + 2 * np.arange(64)).all()
    glShadeModel(GL_FLAT)
    use(GL_INDEX_ARRAY, floats(1, 2, 3, 4))
    for mode, index in (GL_QUADS, 4), (GL_POLYGON, 1):
        glDrawArraysEXT(mode, 0, 4)
        assert (indices() == index).all()


def test_an_index_is_rounded_and_masked_to_the_buffers_bits(indexed):
    assert [paint(index) for index in (5.4, 5.6, 256 + 9, -1)] == [5, 6, 9, 255]
    glClearIndex(256 + 77)
    glClear(GL_COLOR_BUFFER_BIT)
    assert (indices() == 77).all()


def test_the_write_mask_guards_single_bits(indexed):
    glClearIndex(0b10100101)
    glClear(GL_COLOR_BUFFER_BIT)
    glIndexMask(0b00111100)
    glColorMask(False, False, False, False)
    assert paint(0b01011010) == 0b10011001
    glClearIndex(0xFF)
    glClear(GL_COLOR_BUFFER_BIT)
    assert indices()[40, 40] == 0b10111101


def test_every_logic_operation(indexed):
    s, d = 0b11001010, 0b10100110
    results = [0, s & d, s & ~d, s, ~s & d, d, s ^ d, s | d]
    results += [~(s | d), ~(s ^ d), ~d, s | ~d, ~s, ~s | d, ~(s & d), 255]
    glClearIndex(d)
    glLogicOp(GL_XOR)
    glEnable(GL_COLOR_LOGIC_OP)
    glClear(GL_COLOR_BUFFER_BIT)
    assert paint(s) == s
    glEnable(GL_INDEX_LOGIC_OP)
    for operation, result in enumerate(results, GL_CLEAR):
        glLogicOp(operation)
        glClear(GL_COLOR_BUFFER_BIT)
        assert paint(s) == result & 255


def test_what_acts_only_on_colours_is_ignored(indexed):
    glBlendFunc(GL_ZERO, GL_ZERO)
    glAlphaFunc(GL_NEVER, 0)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes(4))
    for capability in GL_BLEND, GL_ALPHA_TEST, GL_TEXTURE_2D:
        glEnable(capability)
    assert paint(99) == 99


def test_lighting_follows_the_ramp(indexed):
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glMaterialfv(GL_FRONT, GL_COLOR_INDEXES, floats(10, 110, 210))
    glMaterialf(GL_FRONT, GL_SHININESS, 2)
    glLightfv(GL_LIGHT0, GL_DIFFUSE, floats(1, 0.5, 0, 1))
    glLightfv(GL_LIGHT0, GL_SPECULAR, floats(0, 1, 0, 1))
    glNormal3f(0.6, 0, 0.8)
    diffuse, specular = 0.8 * (0.30 + 0.59 * 0.5), 0.8**2 * 0.59
    assert paint(0) == round(10 + diffuse * (1 - specular) * 100 + specular * 200)
    glNormal3f(0, 0, -1)
    assert paint(0) == 10
    glNormal3f(0, 0, 9)
    assert paint(0) == 210


def test_fog_adds_a_share_of_the_fog_index(indexed):
    glEnable(GL_FOG)
    glFogi(GL_FOG_MODE, GL_LINEAR)
    glFogf(GL_FOG_INDEX, 40)
    assert [paint(16, z) for z in (0, -0.25, -0.9)] == [16, 26, 52]


def test_pixels_and_bitmaps_carry_indices(indexed):
    glIndexi(33)
    glRasterPos2i(0, 0)
    assert_state(GL_CURRENT_RASTER_INDEX, 33)
    glIndexi(0)
    glBitmap(1, 1, 0, 0, 1, 0, b"\x80\0\0\0")
    glPixelTransferi(GL_INDEX_SHIFT, 1)
    glPixelTransferi(GL_INDEX_OFFSET, 3)
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, bytes([5, 100, 0, 0]))
    glPixelTransferi(GL_INDEX_SHIFT, 0)
    glPixelTransferi(GL_INDEX_OFFSET, 0)
    glRasterPos2i(3, 0)
    glCopyPixels(0, 0, 2, 1, GL_COLOR)
    assert indices()[0, :6].tolist() == [33, 13, 203, 33, 13, 0]


def test_reading_colours_goes_through_the_index_maps(indexed):
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 4, floats(0, 0.2, 0.4, 0.6))
    paint(4 + 2)
    found = np.full(4, 9, "u1")
    glReadPixels(4, 4, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, found)
    assert found.tolist() == [0, 102, 0, 0]


def test_the_palette_recolours_without_drawing_again(indexed):
    indexed.set_palette([(0, 0, 1)])
    indexed.set_palette([(1, 0, 0)], first=200)
    paint(200)
    assert (color_at(indexed, 4, 4), color_at(indexed, 40, 40)) == (RED, BLUE)
    indexed.set_palette([(0, 1, 0)], first=200)
    assert (color_at(indexed, 4, 4), indices()[4, 4]) == (GREEN, 200)


def test_an_rgba_context_keeps_the_index_array_but_does_not_draw_with_it(context):
    use(GL_VERTEX_ARRAY, square(0, 0))
    use(GL_INDEX_ARRAY, floats(1, 2, 3, 4))
    glColor3f(0, 1, 0)
    glDrawArraysEXT(GL_QUADS, 0, 4)
    assert color_at(context, 4, 4) == GREEN
    with raises(GL_INVALID_OPERATION):
        indices()
