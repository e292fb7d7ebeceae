"""What reaches the driver is cut to size: long draws go in parts, and uniform blocks end with the last part in use."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support import oracle
from support.scenes import SIZE, block

CORNERS = {GL_POINTS: [(0.5, 0.5)], GL_LINES: [(0, 0.5), (1, 0.5)], GL_TRIANGLES: [(0.2, 0.2), (1.1, 0.2), (0.2, 1.1)]}
CORNERS[GL_QUADS] = [(0, 0), (1, 0), (1, 1), (0, 1)]
LAYERS = 12


def counted_pixels(mode, index_type):
    """Every primitive adds to one pixel, so one that is lost or drawn twice shows."""
    pixels = np.tile(np.mgrid[:SIZE, :SIZE].reshape(2, -1).T, (LAYERS, 1))
    vertices = np.float32(pixels[:, None] + CORNERS[mode]).reshape(-1, 2)
    glEnable(GL_BLEND)
    glBlendFunc(GL_ONE, GL_ONE)
    glColor3ub(10, 0, 0)
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, vertices)
    if not index_type:
        glDrawArrays(mode, 0, len(vertices))
        return
    indices = np.arange(len(vertices)) % (len(vertices) // LAYERS)
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, glGenBuffers(1))
    glBufferData(
        GL_ELEMENT_ARRAY_BUFFER, indices.astype("H" if index_type == GL_UNSIGNED_SHORT else "I"), GL_STATIC_DRAW
    )
    glDrawElements(mode, len(indices), index_type, None)


@pytest.mark.parametrize("index_type", [None, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT])
@pytest.mark.parametrize("mode", CORNERS)
def test_a_long_draw_has_each_primitive_once(mode, index_type):
    assert (oracle.on_layer(counted_pixels, mode, index_type)[1][..., 0] == 10 * LAYERS).all()


def late_parts():
    """Each square enables something that was set while a shorter block was in use."""

    def square():
        block(GL_QUADS, (0, 0), (8, 0), (8, 8), (0, 8))
        glTranslatef(9, 0, 0)

    glLightfv(GL_LIGHT0, GL_DIFFUSE, (0.5, 0, 0, 1))
    glLightfv(GL_LIGHT6, GL_DIFFUSE, (0, 1, 0, 1))
    glClipPlane(GL_CLIP_PLANE3, (0, 1, 0, -4))
    for unit in GL_TEXTURE5, GL_TEXTURE0:
        glActiveTexture(unit)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes([128] * 4))
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_BLEND)
        glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (0, unit == GL_TEXTURE0, unit == GL_TEXTURE5, 1))
    for capability in GL_LIGHTING, GL_LIGHT0, GL_LIGHT6, GL_TEXTURE_2D, GL_CLIP_PLANE3:
        glEnable(capability)
        square()
    glActiveTexture(GL_TEXTURE5)
    glEnable(GL_TEXTURE_2D)
    square()


def test_a_block_grows_when_a_later_part_comes_into_use(mesa):
    mesa.assert_same(late_parts)


def test_cached_draws_do_not_pile_up_without_bound(context):
    """They add few bytes to the queue, and Ctrl-C has to wait for the end of a flush."""
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointerEXT(2, GL_FLOAT, 0, 30_000, np.zeros((30_000, 2), np.float32))
    glDrawArrays(GL_TRIANGLES, 0, 30_000)
    before = context.stats.flushes
    for _ in range(300):
        glDrawArrays(GL_TRIANGLES, 0, 30_000)
    assert context.stats.flushes > before


def across_parts(mode, count):
    """All is degenerate but the elements about the end of the first part, and the last few."""
    vertices = np.full((count, 2), -5, np.float32)
    colors = np.zeros((count, 3), np.uint8)
    for row, first in enumerate([1_200_000 - 12, count - 24]):
        for step in range(24):
            vertices[first + step] = 4.3 + step // 2 * 5, 4.3 + 30 * row + step % 2 * 20 + step % 3
            colors[first + step] = 10 * step, 255 * (step % 2), 200
    glShadeModel(GL_FLAT)
    glEnable(GL_CULL_FACE)
    glCullFace(GL_FRONT)
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_COLOR_ARRAY)
    glVertexPointerEXT(2, GL_FLOAT, 0, 0, vertices)
    glColorPointerEXT(3, GL_UNSIGNED_BYTE, 0, 0, colors)
    glDrawArrays(mode, 0, count)
    streamed = glReadPixels(0, 0, SIZE, SIZE, GL_RGB, GL_UNSIGNED_BYTE)
    glClear(GL_COLOR_BUFFER_BIT)
    glDrawElements(mode, count, GL_UNSIGNED_INT, np.arange(count, dtype=np.uint32))
    return streamed == glReadPixels(0, 0, SIZE, SIZE, GL_RGB, GL_UNSIGNED_BYTE)


@pytest.mark.parametrize("mode", [GL_LINES, GL_LINE_STRIP, GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_QUADS, GL_QUAD_STRIP])
def test_a_huge_streamed_draw_looks_as_it_does_in_one_piece(mode):
    is_same, picture = oracle.on_layer(across_parts, mode, 1_200_061)
    assert is_same and picture[..., :3].any()
