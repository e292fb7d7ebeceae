"""Each allocation of the core fails in turn: alone, and with all that follow it.

The failure is reported or makes no difference, and once there is memory again the scene is drawn as it should be.
"""

import contextlib
import ctypes
import itertools
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import legacyarrays
from legacyarrays.binding import _core
from legacyarrays.gl import *
from support import programs
from support.scenes import SIZE, block, check_driver, floats, pixel_projection

POINTS = np.random.default_rng(1).integers(0, SIZE, (600, 2)).astype("f") + 0.5
ORDER = np.arange(80, dtype="u2")[::-1].copy()


def blocks():
    def frame():
        glBegin(GL_POINTS)
        for number, point in enumerate(POINTS):
            if number == 400:
                glColor3f(1, 0, 1)
            glVertex2fv(point)
        glEnd()
        glPushAttrib(GL_ALL_ATTRIB_BITS)
        glEnable(GL_LINE_STIPPLE)
        glLineStipple(1, 0x0F0F)
        block(GL_LINE_LOOP, *POINTS[:4])
        glPopAttrib()
        glDisable(GL_LINE_STIPPLE)

    return frame


def long_frame():
    def frame():
        for number, point in enumerate(POINTS.repeat(4, 0)):
            glColorMask(number % 2, True, True, True)
            block(GL_POINTS, point)

    return frame


def lists():
    glNewList(1, GL_COMPILE)
    for number, corners in enumerate(POINTS[:18].reshape(-1, 3, 2)):
        glTranslatef(1, 0, 0)
        glBegin(GL_TRIANGLES)
        for corner in corners:
            glVertex2fv(corner)
            glColor3f(1, number / 6, 0)
        glEnd()
    glRectf(0, 0, 9, 9)
    glEndList()
    return lambda: glCallList(1)


def client_arrays():
    def frame():
        glDrawArrays(GL_LINE_STRIP, 298, 4)
        glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, np.array([0, 599], "u2"))
        glBegin(GL_POINTS)
        for index in range(40):
            glArrayElement(index)
        glEnd()

    return frame


def buffers():
    def frame():
        glDrawElements(GL_POINTS, 80, GL_UNSIGNED_SHORT, None)
        glDrawElements(GL_LINE_LOOP, 4, GL_UNSIGNED_SHORT, None)

    for name, (target, data) in enumerate([(GL_ARRAY_BUFFER, POINTS), (GL_ELEMENT_ARRAY_BUFFER, ORDER)], 1):
        glBindBuffer(target, name)
        glBufferData(target, data.nbytes, data * 0, GL_STATIC_DRAW)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, None)
    glBufferSubData(GL_ARRAY_BUFFER, 0, POINTS.nbytes, POINTS)
    glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, ORDER.nbytes, ORDER)
    return frame


def textures_and_bitmaps():
    def frame():
        glEnable(GL_TEXTURE_2D)
        glRectf(0, 0, 20, 20)
        glDisable(GL_TEXTURE_2D)
        glWindowPos2i(30, 30)
        glBitmap(32, 8, 0, 0, 0, 0, bytes(range(32)))

    glBindTexture(GL_TEXTURE_2D, 1)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, b"\x80")
    return frame


def shaders():
    program = programs.use(None, "uniform vec4 tint; void main() { gl_FragColor = tint; }")
    glUniform4fv(glGetUniformLocation(program, "tint"), 1, floats(0, 1, 0, 1))
    return lambda: glRectf(0, 0, 20, 20)


def attempt(context, work):
    """What the work gives, or None if it has met a lack of memory."""
    try:
        with context.drawing():
            result = work()
    except (MemoryError, legacyarrays.GLError) as error:
        assert getattr(error, "err", GL_OUT_OF_MEMORY) == GL_OUT_OF_MEMORY, error
        return None
    return result


def play(scene, shortage):
    """The picture during the shortage, or None; and the picture after it. Only what has failed is made again."""
    with legacyarrays.headless(SIZE, SIZE) as context:

        def draw():
            glColorMask(True, True, True, True)
            glClear(GL_COLOR_BUFFER_BIT)
            glColor3f(1, 1, 1)
            glLoadIdentity()
            frame()
            return context.read_pixels()

        pixel_projection()
        glVertexPointerEXT(2, GL_FLOAT, 0, 300, POINTS)
        glEnableClientState(GL_VERTEX_ARRAY)
        with shortage:
            frame = attempt(context, scene)
            during = frame and attempt(context, draw)
        assert context._machine.error is None or context._machine.error.err == GL_OUT_OF_MEMORY
        glGetError()
        frame = frame or scene()
        after = draw()
        check_driver(context)
    return during, after


def fail_each_allocation(scene):
    names = "code_start", "code_end", "first_refused", "last_refused", "asked"
    start, end, first, last, asked = (ctypes.c_size_t.in_dll(ctypes.CDLL(None), name) for name in names)
    maps = Path("/proc/self/maps").read_text().splitlines()
    (code,) = (line.split()[0] for line in maps if "r-xp" in line and line.endswith(_core.__file__))
    start.value, end.value = (int(each, 16) for each in code.split("-"))
    counts, reports = [], 0

    @contextlib.contextmanager
    def refusing(number, more):
        asked.value, first.value, last.value = 0, number, number + more
        try:
            yield
        finally:
            first.value, last.value = 0, 0
            counts.append(asked.value)

    right, _ = play(scene, refusing(0, 0))
    assert right[..., :3].any()
    for number, more in itertools.product(range(1, counts[0] + 1), [0, 10**9]):
        during, after = play(scene, refusing(number, more))
        assert during is None or (during == right).all(), f"allocation {number} failed silently"
        assert (after == right).all(), f"allocation {number} did lasting harm"
        reports += during is None
    assert reports > 5


@pytest.mark.parametrize("scene", [blocks, long_frame, lists, client_arrays, buffers, textures_and_bitmaps, shaders])
def test_a_failed_allocation_is_reported_and_does_no_lasting_harm(python, tmp_path, scene):
    here, library = Path(__file__).parent, tmp_path / "allocator.so"
    subprocess.run(["cc", "-shared", "-fPIC", here / "failing_allocator.c", "-o", library], check=True)
    paths = os.pathsep.join(filter(None, [str(here.parent), os.environ.get("PYTHONPATH")]))
    python(__file__, scene.__name__, LD_PRELOAD=str(library), PYTHONPATH=paths)


if __name__ == "__main__":
    fail_each_allocation(globals()[sys.argv[1]])
