"""Objects drawn in a row may be merged, and each must keep the state and the vertices that it was drawn with."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support import differential, random_scenes
from support.scenes import BLUE, RED, SIZE, block, color_at, lit

HALVES = np.array([(0, 0), (4, 0), (4, 4), (0, 4), (0, 4), (4, 4), (4, 8), (0, 8)], np.float32)
INDICES = np.arange(8, dtype=np.uint16).reshape(2, 4)


@pytest.mark.parametrize("seed", range(differential.SCENES // 4))
def test_random_runs_match_mesa(mesa, seed):
    differential.assert_matches_mesa(mesa, random_scenes.scene_with_runs(seed))


@pytest.mark.parametrize("seed", range(differential.SCENES // 8))
def test_batching_and_caches_change_no_run(seed):
    differential.assert_batching_and_caches_change_nothing(random_scenes.scene_with_runs(seed))


def element_block(mode, indices):
    glBegin(mode)
    for index in indices:
        glArrayElement(index)
    glEnd()


DRAW_HALF = {
    "lists": lambda half: glCallList(1 + half),
    "arrays": lambda half: glDrawArrays(GL_QUADS, 4 * half, 4),
    "indices": lambda half: glDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, INDICES[half]),
    "elements": lambda half: element_block(GL_QUADS, INDICES[half].tolist()),
    "blocks": lambda half: block(GL_QUADS, *HALVES[INDICES[half]].tolist()),
}


@pytest.mark.parametrize("count", [4, 100])
@pytest.mark.parametrize("way", DRAW_HALF)
def test_each_part_of_an_object_keeps_its_colour(context, way, count):
    for half in range(2):
        glNewList(1 + half, GL_COMPILE)
        glRectf(0, 4 * half, 4, 4 * half + 4)
        glEndList()
    glVertexPointer(2, GL_FLOAT, 0, HALVES)
    glEnableClientState(GL_VERTEX_ARRAY)
    places = [(4 * (number % 16), 8 * (number // 16)) for number in range(count)]
    for x, y in places:
        glPushMatrix()
        glTranslatef(x, y, 0)
        glColor3f(1, 0, 0)
        DRAW_HALF[way](0)
        glColor3f(0, 0, 1)
        DRAW_HALF[way](1)
        glPopMatrix()
    assert [(color_at(context, x + 2, y + 2), color_at(context, x + 2, y + 6)) for x, y in places] == [
        (RED, BLUE)
    ] * count


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("static_count", [0, 1])
def test_a_dynamic_element_is_read_when_it_is_named(context, static_count, compiled):
    """So one element, past the static ones, can serve as a scratch vertex."""
    points = np.zeros((2, 2), np.float32)
    glVertexPointerEXT(2, GL_FLOAT, 0, static_count, points)
    glEnableClientState(GL_VERTEX_ARRAY)
    if compiled:
        glNewList(1, GL_COMPILE)
    glBegin(GL_QUADS)
    glArrayElementEXT(0)
    for corner in (48, 0), (48, 32), (0, 32):
        points[1] = corner
        glArrayElementEXT(1)
    glEnd()
    if compiled:
        glEndList()
        glCallList(1)
    expected = np.zeros((SIZE, SIZE), bool)
    expected[:32, :48] = True
    assert (lit(context) == expected).all()
