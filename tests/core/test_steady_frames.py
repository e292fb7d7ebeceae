"""llvmpipe hides the stalls that a GPU would show, so the calls that cause them are counted instead."""

import ctypes
import re
from pathlib import Path

import numpy as np
import pytest

import legacyarrays
from legacyarrays.gl import *
from legacyarrays.hosts.windowless import windowless
from support import oracle
from support.driver_calls import DRAWS, OVERWRITE, DriverCalls
from support.scenes import block, floats, pixel_projection

WAITS = ("glGet", "glReadPixels", "glFinish", "glMapBuffer", "glClientWait", "glCheckFramebuffer", OVERWRITE)
CREATIONS = ("glGen", "glCreate", "glCompile", "glLink", "glTexImage", "glRenderbufferStorage")
QUAD = floats((0, 0), (3, 0), (3, 3), (0, 3))


@pytest.fixture
def calls(monkeypatch):
    host = windowless()
    host.close()
    counts, address_of = DriverCalls(), type(host).address_of
    monkeypatch.setattr(type(host), "address_of", lambda host, name: counts.stand_in(name, address_of(host, name)))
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
                assert calls["glLinkProgram"] and calls["glGenTextures"]
                calls.clear()
            if number == 4:
                break
            busy_frame(number, points)
        assert [name for name in calls if name.startswith(WAITS + CREATIONS)] == []
        assert calls["glBufferData"] and any(name.startswith(DRAWS) for name in calls)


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
    with legacyarrays.headless(64, 64) as plain:
        pixel_projection()
        plain._machine.common.settings.uses.draw_numbers = False
        objects(GL_QUADS)
        assert (plain.read_pixels() == with_extension).all()
        assert plain.stats.draw_calls == 150
        assert calls < 10 if context._machine.common.settings.uses.draw_numbers else calls == 150


def peak_bytes():
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def sent_bytes(context):
    return context.stats.bytes_cached + context.stats.bytes_streamed


def reset_peak():
    """Memory that malloc has kept would be used again unseen, so it goes back to the system first."""
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")


@pytest.mark.parametrize("static", [False, True])
def test_memory_stays_under_three_times_the_arrays(context, static):
    """That of the whole process, less the buffers that a software driver keeps there and a GPU would hold itself."""
    points = np.ones((2_000_000, 3), np.float32)
    glVertexPointerEXT(3, GL_FLOAT, 0, len(points) * static, points)
    glEnable(GL_VERTEX_ARRAY_EXT)
    glDrawArraysEXT(GL_QUADS, 0, 4)
    glFinish()
    moved = points + 1
    reset_peak()
    at_rest, sent_before = peak_bytes(), sent_bytes(context)
    glVertexPointerEXT(3, GL_FLOAT, 0, len(points) * static, moved)
    glDrawArraysEXT(GL_QUADS, 0, len(points))
    glFinish()
    growth, in_buffers = peak_bytes() - at_rest, sent_bytes(context) - sent_before
    assert growth > 0 and in_buffers < 2 * points.nbytes
    assert growth - in_buffers < 3 * points.nbytes
