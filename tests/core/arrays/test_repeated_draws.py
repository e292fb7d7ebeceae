"""A draw that repeats one in the queue uses its upload. Whatever has changed between the two must show."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support.scenes import floats, lit, raises

SQUARE = floats((0, 0), (4, 0), (4, 4), (0, 4))
ORDER = np.arange(4, dtype=np.uint8)


@pytest.fixture(autouse=True)
def _vertices(context):
    glEnableClientState(GL_VERTEX_ARRAY)


def squares(context):
    """The left edges of those on the bottom row."""
    return (np.flatnonzero(lit(context)[1, ::4]) * 4).tolist()


def draw():
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, ORDER)


def test_one_small_mesh_in_many_places_is_sent_once(context):
    for _ in range(8):
        glVertexPointer(2, GL_FLOAT, 0, SQUARE)
        draw()
        glTranslatef(8, 0, 0)
    assert squares(context) == list(range(0, 64, 8))
    assert context.stats.bytes_streamed == SQUARE.nbytes + 6 * 4


def test_changed_vertices_and_indices_show(context):
    points, order = np.concatenate([SQUARE, SQUARE + np.float32((8, 0))]), ORDER.copy()
    glVertexPointer(2, GL_FLOAT, 0, points)
    for step in lambda: None, lambda: np.add(order, 4, order), lambda: np.add(points, (16, 0), points):
        step()
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, order)
    assert squares(context) == [0, 8, 24]


@pytest.mark.parametrize("count", [2, 4])
def test_static_data_shows_when_specified_again_after_a_stale_draw(context, count):
    points = SQUARE.copy()
    glVertexPointerEXT(2, GL_FLOAT, 0, count, points)
    glDrawArrays(GL_POINTS, 0, 1)
    points += (40, 0)
    glColorMask(0, 0, 0, 0)
    draw()
    glColorMask(1, 1, 1, 1)
    glVertexPointerEXT(2, GL_FLOAT, 0, count, points)
    draw()
    assert squares(context) == [40]


def test_changed_replaced_and_mapped_buffers(context):
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 9)
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, ORDER, GL_STATIC_DRAW)
    for x in 0, 16:
        glDeleteBuffers([1])
        glBindBuffer(GL_ARRAY_BUFFER, 1)
        glBufferData(
            GL_ARRAY_BUFFER, np.concatenate([SQUARE + np.float32((at, 0)) for at in (x, x + 8)]), GL_STATIC_DRAW
        )
        glVertexPointer(2, GL_FLOAT, 0, None)
        for first in 0, 4:
            glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, ORDER + first)
            glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, None)
    glMapBuffer(GL_ELEMENT_ARRAY_BUFFER, GL_READ_ONLY)
    with raises(GL_INVALID_OPERATION, "mapped"):
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, None)
    assert squares(context) == [0, 8, 16, 24]
