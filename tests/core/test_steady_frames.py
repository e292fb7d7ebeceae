"""llvmpipe hides the stalls that a GPU would show, so the calls that cause them are counted instead."""

import collections
import tracemalloc

import moderngl
import numpy as np
import pytest

import legacyarrays
from legacyarrays.gl import *
from legacyarrays.gpu.driver import Driver
from support import oracle
from support.scenes import block, floats, pixel_projection

WAITS = ("glGet", "glReadPixels", "glFinish", "glMapBuffer", "glClientWait", "glBufferSubData", "glCheckFramebuffer")
CREATIONS = ("glGen", "glCreate", "glCompile", "glLink", "glTexImage", "glRenderbufferStorage", "moderngl")
QUAD = floats((0, 0), (3, 0), (3, 3), (0, 3))


@pytest.fixture
def calls(monkeypatch):
    """Counts the calls on the driver, and each write into a buffer whose storage a draw may be reading."""
    counts, fresh = collections.Counter(), set()

    def counted(name, function):
        def call(*arguments, **keywords):
            counts[name] += 1
            if name.startswith(("glDraw", "glMultiDraw")):
                fresh.clear()
            elif name == "orphan":
                fresh.add(arguments[0])
            elif name == "write" and arguments[0] not in fresh:
                counts["glBufferSubData"] += 1
            return function(*arguments, **keywords)

        return call

    def look_up(driver, name, find=Driver.__getattr__):
        vars(driver)[name] = counted(name, find(driver, name))
        return vars(driver)[name]

    monkeypatch.setattr(Driver, "__getattr__", look_up)
    monkeypatch.setattr(Driver, "unchecked", look_up)
    for name in "buffer", "program":
        monkeypatch.setattr(moderngl.Context, name, counted(f"moderngl.{name}", getattr(moderngl.Context, name)))
    for name in "orphan", "write":
        monkeypatch.setattr(moderngl.Buffer, name, counted(name, getattr(moderngl.Buffer, name)))
    return counts


def busy_frame(number, points):
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    for capability in GL_LIGHTING, GL_LIGHT0, GL_FOG, GL_TEXTURE_2D:
        glEnable(capability)
        glLightfv(GL_LIGHT0, GL_POSITION, (number, 1, 1, 0))
        for place in range(10):
            glLoadIdentity()
            glTranslatef(5 * place, number, 0)
            glCallList(1)
        block(GL_POLYGON, *QUAD + number)
    glPopAttrib()
    points[-4:] += 1
    glVertexPointerEXT(2, GL_FLOAT, 0, len(points) - 4, points)
    glDrawArraysEXT(GL_QUADS, 0, len(points))
    glDrawElements(GL_LINE_LOOP, 4, GL_UNSIGNED_BYTE, b"\0\1\2\3")
    glRasterPos2f(number, 3)
    glBitmap(8, 1, 0, 0, 8, 0, b"\x55\0\0\0")
    assert glGetFloatv(GL_MODELVIEW_MATRIX)[3, 1] == number and glGetError() == GL_NO_ERROR


def test_steady_frame_creates_nothing_and_never_waits(calls):
    with legacyarrays.headless(64, 64) as context:
        pixel_projection()
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_FLOAT, floats(1, 0, 1))
        glNewList(1, GL_COMPILE)
        block(GL_QUADS, *QUAD)
        glEndList()
        glEnable(GL_VERTEX_ARRAY_EXT)
        points = np.concatenate([QUAD + step for step in range(9)])
        for number in context.frames():
            if number == 1:
                assert calls["moderngl.program"] and calls["glGenTextures"]
                calls.clear()
            if number == 4:
                break
            busy_frame(number, points)
        assert [name for name in calls if name.startswith(WAITS + CREATIONS)] == []
        assert calls["write"] and calls["glDrawElementsBaseVertex"]


def objects(source):
    """Many small objects, each with moves of its own."""
    shapes = np.concatenate([QUAD * (1 + shape / 4) for shape in range(5)])
    glVertexPointerEXT(2, GL_FLOAT, 0, len(shapes), shapes)
    glEnableClientState(GL_VERTEX_ARRAY)
    for shape in range(2):
        glNewList(1 + shape, GL_COMPILE)
        glColor3f(1, shape, 0)
        block(GL_QUADS, *shapes[4 * shape : 4 * shape + 4])
        glEndList()
    glRotatef(2, 0, 0, 1)
    for number, (x, y, turn) in enumerate(np.random.default_rng(7).uniform(1, 60, (150, 3)).tolist()):
        glPushMatrix()
        glTranslatef(x, y, 0)
        for move in range(number % 7):
            moves = [(glRotatef, turn, 0.1, 0, 1), (glScalef, 1.1, 0.9, 0.1), (glRotatef, 9, 0, 0, 0)]
            function, *arguments = moves[move % 3]
            function(*arguments)
        if source == "lists":
            glCallList(1 + number // 20 % 2)
        else:
            glDrawArrays(source, 4 * (number % 5), 4)
        glPopMatrix()


@pytest.mark.parametrize("source", ["lists", GL_QUADS, GL_TRIANGLES])
def test_objects_drawn_together_look_as_if_drawn_apart(mesa, monkeypatch, source):
    together = mesa.assert_same(objects, source)
    monkeypatch.setenv("LEGACYARRAYS_BATCHING", "0")
    assert (together == oracle.on_layer(objects, source)[1]).all()


def test_objects_need_no_extension(context):
    objects(GL_QUADS)
    with_extension, calls = context.read_pixels(), context.stats.draw_calls
    glClear(GL_COLOR_BUFFER_BIT)
    glLoadIdentity()
    context._machine.renderer.programs.numbers_draws = False
    objects(GL_QUADS)
    assert (context.read_pixels() == with_extension).all()
    assert calls < 10 and context.stats.draw_calls - calls == 150


@pytest.mark.parametrize("static", [False, True])
def test_memory_stays_under_three_times_the_arrays(context, static):
    points = np.zeros((400_000, 3), np.float32)
    glVertexPointerEXT(3, GL_FLOAT, 0, len(points) * static, points)
    glEnable(GL_VERTEX_ARRAY_EXT)
    glDrawArraysEXT(GL_QUADS, 0, 4)
    tracemalloc.start()
    glVertexPointerEXT(3, GL_FLOAT, 0, len(points) * static, points + 1)
    glDrawArraysEXT(GL_QUADS, 0, len(points))
    glFinish()
    peak = tracemalloc.get_traced_memory()[1] - points.nbytes
    tracemalloc.stop()
    assert peak < 3 * points.nbytes
