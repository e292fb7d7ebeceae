"""Random runs of small objects, which the layer joins into few draws, look as they do drawn apart and on Mesa."""

import random

import numpy as np
import pytest

from legacyarrays.gl import *
from support import oracle
from support.scenes import block, floats

TRIANGLE = floats((0, 0), (5, 1), (2, 5))
EDGE_PIXELS = 4


def set_up():
    for name, calls in enumerate([[], [(glColor3f, 0, 1, 1)], [(glNormal3f, 0, 0.6, 0.8)]], start=1):
        glNewList(name, GL_COMPILE)
        for function, *arguments in calls:
            function(*arguments)
        block(GL_TRIANGLES, *TRIANGLE * (1 + name / 4))
        glEndList()
    for name in 1, 2, 3, 4:  # the last has another format, and so needs another shader
        glBindTexture(GL_TEXTURE_2D, name)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
        texel = floats(name % 2, name / 4, 1, 1)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA if name == 4 else GL_RGB, 1, 1, 0, GL_RGBA, GL_FLOAT, texel)
    for capability in GL_LIGHT0, GL_COLOR_MATERIAL, GL_VERTEX_ARRAY, GL_RESCALE_NORMAL:
        glEnable(capability)


def objects(seed):
    set_up()
    chance = random.Random(seed)
    meshes = [np.concatenate([TRIANGLE * size, -TRIANGLE * size]) for size in (1, 1.5, 2)]
    colors, order = np.array([[200, 9 * each, 90] for each in range(6)], np.uint8), np.arange(3, dtype=np.uint16)
    glVertexPointer(2, GL_FLOAT, 0, meshes[0])
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, colors)

    def colored_arrays():
        glEnableClientState(GL_COLOR_ARRAY)
        glDrawArrays(GL_TRIANGLES, 3, 3)
        glDisableClientState(GL_COLOR_ARRAY)
        glColor3f(1, 0.5, 0)  # the array leaves it undefined

    def with_materials():
        glBegin(GL_TRIANGLES)
        for corner in (TRIANGLE * 2 + chance.randrange(9)).tolist():
            glVertex2fv(corner)
            glMaterialfv(GL_FRONT, GL_EMISSION, (chance.random(), 0, 0, 1))
        glEnd()

    draws = [
        with_materials,
        lambda: glCallList(1),
        lambda: glCallList(2),
        lambda: glCallList(3),
        lambda: glDrawArrays(GL_TRIANGLES, chance.choice([0, 3]), 3),
        lambda: glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, order),
        lambda: block(chance.choice([GL_TRIANGLES, GL_POLYGON]), *TRIANGLE + chance.randrange(9)),
        colored_arrays,
    ]
    changes = [
        lambda: glColor3f(chance.random(), chance.random(), 1),
        lambda: glColor3f(0.5, 1, chance.randrange(2)),
        lambda: glNormal3f(0, 0, chance.choice([0.5, 1])),
        lambda: glBindTexture(GL_TEXTURE_2D, chance.randint(1, 4)),
        lambda: glVertexPointer(2, GL_FLOAT, 0, chance.choice(meshes)),
        lambda: np.multiply(mesh := chance.choice(meshes), -1, mesh),
        lambda: np.subtract(5, order, order),
        lambda: glMaterialfv(GL_FRONT, chance.choice([GL_EMISSION, GL_SPECULAR]), (0, chance.random(), 0, 1)),
        lambda: glRotatef(90, 0, 0, 1),
        lambda: glScalef(2, 2, 2),
    ]
    for _ in range(8):
        for capability in GL_LIGHTING, GL_TEXTURE_2D:
            chance.choice([glEnable, glDisable])(capability)
        few_draws, few_changes = (
            chance.sample(draws, chance.randint(1, 2)),
            chance.sample(changes, chance.randint(0, 2)),
        )
        moves, often = chance.random() < 0.8, chance.choice([0.2, 1])
        glLoadIdentity()
        glTranslatef(*[0 if moves else chance.randrange(50) for _ in "xy"], 0)
        for _ in range(chance.choice([3, 12, 30])):
            if moves:
                glPushMatrix()
                glTranslatef(chance.randrange(64) + 0.125, chance.randrange(64) + 0.25, 0)
            for change in few_changes:
                if chance.random() < often and (moves or change not in changes[-2:]):
                    change()
            chance.choice(few_draws)()
            if moves:
                glPopMatrix()
    return glGetFloatv(GL_CURRENT_COLOR).tolist(), glGetFloatv(GL_CURRENT_NORMAL).tolist()


@pytest.mark.parametrize("seed", range(40))
def test_joined_draws_look_as_if_drawn_apart(mesa, monkeypatch, seed):
    current, together = oracle.on_layer(objects, seed)
    monkeypatch.setenv("LEGACYARRAYS_BATCHING", "0")
    plain_current, apart = oracle.on_layer(objects, seed)
    assert current == plain_current
    oracle.assert_same_picture(together, apart)
    if seed % 4 == 0:
        oracle.assert_same_picture(together, mesa.run(objects, seed)[1], EDGE_PIXELS)
    assert together.any()


def test_objects_with_a_colour_each_are_one_call(context):
    set_up()
    for number in range(60):
        glLoadIdentity()
        glTranslatef(number, 0, 0)
        glColor3f(number / 60, 1, 0)
        glCallList(1)
    assert context.stats.draw_calls == 1


def test_different_small_meshes_are_one_call(context):
    glEnableClientState(GL_VERTEX_ARRAY)
    for number in range(60):
        glTranslatef(1, 0, 0)
        glVertexPointer(2, GL_FLOAT, 0, TRIANGLE + number)
        glDrawArrays(GL_TRIANGLES, 0, 3)
    assert context.stats.draw_calls == 1


def cached_objects(seed):
    """Runs of different cached meshes, which become multi-draws, among runs that become instances or single draws."""
    chance = random.Random(seed)
    vertices = np.concatenate([TRIANGLE * size for size in (1, -1, 1.5, -1.5)])
    for name in range(1, 5):
        glNewList(name, GL_COMPILE)
        block(GL_TRIANGLES, *vertices[3 * name - 3 : 3 * name])
        glEndList()
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointerEXT(2, GL_FLOAT, 0, len(vertices), vertices)
    for _ in range(10):
        draw = chance.choice([lambda mesh: glCallList(1 + mesh), lambda mesh: glDrawArrays(GL_TRIANGLES, 3 * mesh, 3)])
        meshes, moves = chance.sample(range(4), chance.choice([1, 2, 4])), chance.choice([0, 0.5, 1, 1])
        for _ in range(chance.choice([2, 9, 70])):
            if chance.random() < moves:
                glLoadIdentity()
                glTranslatef(chance.randrange(64) + 0.125, chance.randrange(64) + 0.25, 0)
                glColor3f(chance.random(), chance.random(), 1)
            draw(chance.choice(meshes))
        if chance.random() < 0.3:
            glFlush()


@pytest.mark.parametrize("seed", range(8))
def test_the_parts_of_a_multi_draw_have_their_own_places(monkeypatch, seed):
    together = oracle.on_layer(cached_objects, seed)[1]
    monkeypatch.setenv("LEGACYARRAYS_DISABLE", "merging")
    oracle.assert_same_picture(together, oracle.on_layer(cached_objects, seed)[1])
    assert together.any()


def many_multi_draws():
    """Each object adds to one pixel, so one that takes another's place shows."""
    for name in 1, 2:
        glNewList(name, GL_COMPILE)
        block(GL_TRIANGLES, (0.1, 0.1), (1 + name / 8, 0.1), (0.1, 1.1))
        glEndList()
    glEnable(GL_BLEND)
    glBlendFunc(GL_ONE, GL_ONE)
    glColor3ub(50, 0, 0)
    for number in range(2 * 64 * 64):
        glLoadIdentity()
        glTranslatef(number % 64, number // 64 % 64, 0)
        glCallList(1 + number % 2)


def test_a_frame_that_fills_the_drivers_own_queue_keeps_its_places():
    """Mesa's threaded drivers split a multi-draw there, and count gl_DrawIDARB from 0 again."""
    assert (oracle.on_layer(many_multi_draws)[1][..., 0] == 100).all()


def test_each_flush_reads_its_own_materials(context):
    """They are in a buffer texture that each flush refills with as many bytes, and a driver may cache its texels."""
    glEnable(GL_LIGHTING)
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0, 0, 0, 1))
    for first in range(0, 8, 2):
        glBegin(GL_POINTS)
        for x in first, first + 1:
            glMaterialfv(GL_FRONT, GL_EMISSION, (x * 30 / 255, 0, 0, 1))
            glVertex2f(x + 0.5, 0.5)
        glEnd()
        glFlush()
    assert context.read_pixels()[-1, :8, 0].tolist() == [*range(0, 240, 30)]
