"""Shapes and text against freeglut on Mesa, and with no glutInit on the layer."""

import ctypes
import os
import runpy
from pathlib import Path

import numpy as np
import pytest

from legacyarrays import glut
from legacyarrays.gl import *
from legacyarrays.glut import *
from support import oracle, raw
from support.scenes import lit, raises

SHAPES = {
    "Sphere": (0.9, 9, 7), "Cone": (0.6, 1.1, 7, 3), "Cylinder": (0.5, 0.9, 7, 2), "Torus": (0.3, 0.7, 5, 9),
    "Cube": (1.2,), "Tetrahedron": (), "Octahedron": (), "Dodecahedron": (), "Icosahedron": (),
    "RhombicDodecahedron": (), "SierpinskiSponge": (2, (0.1, 0, 0.2), 1.1), "Teapot": (0.8,), "Teacup": (1.5,),
    "Teaspoon": (2.0,),
}  # fmt: skip
BITMAP_FONTS = [
    "8_BY_13", "9_BY_15", "HELVETICA_10", "HELVETICA_12", "HELVETICA_18", "TIMES_ROMAN_10", "TIMES_ROMAN_24"
]  # fmt: skip
STROKE_FONTS = ["ROMAN", "MONO_ROMAN"]
ON_FREEGLUT = glut.__name__ == "OpenGL.GLUT"


def start():
    """freeglut draws nothing before glutInit, which needs a display."""
    if ON_FREEGLUT:
        glutInit()


def find(name):
    """PyOpenGL leaves out the cup and the spoon."""
    if hasattr(glut, name):
        return getattr(glut, name)
    return ctypes.CFUNCTYPE(None, ctypes.c_double)((name, ctypes.CDLL("libglut.so.3.12")))


@pytest.fixture(scope="module")
def freeglut(display):
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(os.environ, "DISPLAY", display)
        with oracle.Oracle() as running:
            yield running


def fed_back(name, arguments):
    """Each primitive's window coordinates, its normals as colours, and its texture coordinates."""
    start()
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glOrtho(-2, 2, -2, 2, -2, 2)
    glEnable(GL_LIGHTING)
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (1, 1, 1, 1))
    glMaterialfv(GL_FRONT, GL_EMISSION, (0.45, 0.45, 0.45, 1))
    for axis, direction in enumerate(np.eye(4)[:3]):
        for light, sign in (GL_LIGHT0 + axis, 1), (GL_LIGHT3 + axis, -1):
            glEnable(light)
            glLightfv(light, GL_POSITION, sign * direction)
            glLightfv(light, GL_DIFFUSE, sign * 0.45 * direction)
            glLightfv(light, GL_SPECULAR, (0, 0, 0, 1))
    values = np.zeros(200_000, np.float32)
    raw.call("glFeedbackBuffer", len(values), GL_3D_COLOR_TEXTURE, values)
    glRenderMode(GL_FEEDBACK)
    find(name)(*arguments)
    return values[: raw.call("glRenderMode", GL_RENDER)]


@pytest.mark.parametrize("style", ["Solid", "Wire"])
@pytest.mark.parametrize("shape", SHAPES)
def test_shape_has_freegluts_vertices_and_normals(freeglut, style, shape):
    results = freeglut.results(fed_back, f"glut{style}{shape}", SHAPES[shape])
    lead, corners = (2, 3) if style == "Solid" else (1, 2)
    ours, theirs = (each.reshape(-1, lead + 11 * corners)[:, lead:].reshape(-1, corners, 11) for each in results)
    assert len(theirs) >= 4
    assert ours.shape == theirs.shape
    np.testing.assert_allclose(ours[..., :3], theirs[..., :3], atol=2e-3)
    np.testing.assert_allclose(ours[..., 7:], theirs[..., 7:], atol=1e-5)
    # Where a patch narrows to a point it has no normal, and freeglut's there is not a number or is rounding noise.
    wrong = (np.abs(ours[..., 3:7] - theirs[..., 3:7]) > 2e-3).any(axis=2)
    assert wrong.mean() <= (0.02 if shape == "Teaspoon" else 0)


def lit_shapes(listed):
    start()
    for capability in GL_LIGHTING, GL_LIGHT0, GL_DEPTH_TEST, GL_NORMALIZE:
        glEnable(capability)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glOrtho(-2, 2, -2, 2, -4, 4)
    glMatrixMode(GL_MODELVIEW)
    glRotatef(30, 1, 0.3, 0)
    if listed:
        glNewList(1, GL_COMPILE)
    glutSolidTeapot(1)
    glShadeModel(GL_FLAT)
    for place in -1.2, 0, 1.2:
        glPushMatrix()
        glTranslatef(place, -1.4, 0)
        glutSolidSphere(0.5, 8, 6)
        glPopMatrix()
    if listed:
        glEndList()
        glCallList(1)


@pytest.mark.parametrize("listed", [False, True])
def test_lit_shapes(freeglut, listed):
    freeglut.assert_same(lit_shapes, listed)


def bitmap_pages(name):
    start()
    font, pages = getattr(glut, f"GLUT_BITMAP_{name}"), []
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 99)
    for first in range(0, 256, 4):
        glClear(GL_COLOR_BUFFER_BIT)
        glRasterPos2i(3, 38)
        glutBitmapCharacter(font, first)
        glutBitmapString(font, bytes([first + 1, 10, first + 2, first + 3]))
        pages.append(
            (bytes(glReadPixels(0, 0, 64, 64, GL_RGB, GL_UNSIGNED_BYTE)), *glGetFloatv(GL_CURRENT_RASTER_POSITION))
        )
    length = glutBitmapLength(font, (ctypes.c_ubyte * 12)(*b"two\nlines.."))
    return pages, [glutBitmapWidth(font, code) for code in range(-1, 258)], glutBitmapHeight(font), length


@pytest.mark.parametrize("name", BITMAP_FONTS)
def test_every_bitmap_character_and_metric(freeglut, name):
    ours, theirs = freeglut.results(bitmap_pages, name)
    assert any(theirs[0][20][0])
    assert ours == theirs


def stroke_metrics(name):
    start()
    font = getattr(glut, f"GLUT_STROKE_{name}")
    glutStrokeString(font, b"Ab\ncd e")
    length = glutStrokeLength(font, (ctypes.c_ubyte * 12)(*b"two\nlines.."))
    widths = [glutStrokeWidth(font, code) for code in range(-1, 258)]
    return [*widths, glutStrokeHeight(font), length, *glGetFloatv(GL_MODELVIEW_MATRIX)[3]]


@pytest.mark.parametrize("name", STROKE_FONTS)
def test_stroke_metrics(freeglut, name):
    np.testing.assert_allclose(*freeglut.results(stroke_metrics, name), rtol=1e-5)


def stroke_text(name, variant):
    start()
    font = getattr(glut, f"GLUT_STROKE_{name}")
    if variant == "stipple":
        glEnable(GL_LINE_STIPPLE)
        glLineStipple(1, 0xFFFF)
    if variant == "list":
        glNewList(1, GL_COMPILE)
    glTranslatef(2.3, 46.2, 0)
    glScalef(0.13, 0.13, 1)
    glutStrokeString(font, b"Ag &?\n")
    for code, color in zip(b"x%Q", np.eye(3), strict=True):
        glColor3fv(color)
        glutStrokeCharacter(font, code)
    glPushMatrix()
    glTranslatef(-200, -130, 0)
    glutStrokeCharacter(font, ord("7"))
    glPopMatrix()
    glutStrokeCharacter(font, ord("8"))
    if variant == "list":
        glEndList()
        glCallList(1)


@pytest.mark.parametrize("variant", ["plain", "list", "stipple"])
@pytest.mark.parametrize("name", STROKE_FONTS)
def test_stroke_text(freeglut, name, variant):
    freeglut.assert_same(stroke_text, name, variant)


def listed_bitmaps():
    start()
    glNewList(1, GL_COMPILE)
    glutBitmapString(GLUT_BITMAP_9_BY_15, b"abc")
    glEndList()
    for y, color in (50, (1, 0, 0)), (20, (0, 1, 0)):
        glColor3f(*color)
        glRasterPos2i(4, y)
        glCallList(1)


def test_bitmap_text_in_a_list(freeglut):
    freeglut.assert_same(listed_bitmaps)


def interrupted_line():
    start()
    glWindowPos2i(2, 40)
    glutBitmapString(GLUT_BITMAP_8_BY_13, b"aa")
    glColor3f(1, 0, 0)
    glWindowPos2i(18, 40)
    glutBitmapString(GLUT_BITMAP_8_BY_13, b" aa")
    glEnable(GL_SCISSOR_TEST)
    glScissor(0, 0, 46, 64)
    glutBitmapString(GLUT_BITMAP_8_BY_13, b"a")
    glRasterPos2f(2.5, 10.7)
    glutBitmapString(GLUT_BITMAP_8_BY_13, b"aa")
    glBitmap(0, 0, 0, 0, 0.25, 0, None)  # off the middle of a pixel, where Mesa rounds an image's corner up
    glutBitmapString(GLUT_BITMAP_8_BY_13, b"aa")
    glDrawPixels(2, 9, GL_LUMINANCE, GL_UNSIGNED_BYTE, b"\xff" * 36)
    glutBitmapString(GLUT_BITMAP_8_BY_13, b"aa")
    glBitmap(8, 1, 0, 3, 0, 12, b"\xff\0\0\0")
    glutBitmapString(GLUT_BITMAP_8_BY_13, b"a a")
    assert np.allclose(glGetFloatv(GL_CURRENT_RASTER_POSITION)[:2], (74.75, 22.7), atol=0.01)
    glRasterPos2i(-5, 0)
    glutBitmapString(GLUT_BITMAP_8_BY_13, b"aa")


def test_a_line_of_text_sees_changes_of_state(freeglut):
    freeglut.assert_same(interrupted_line)


def test_a_line_of_text_is_one_draw(context):
    glRasterPos2i(0, 5)
    glutBitmapString(GLUT_BITMAP_8_BY_13, "one draw")
    before = context.stats.draw_calls
    glutBitmapString(GLUT_BITMAP_8_BY_13, "one draw")
    glutStrokeString(GLUT_STROKE_ROMAN, "and one more")
    assert context.stats.draw_calls == before + 2


def test_a_repeated_shape_is_not_sent_again(context):
    for _ in range(2):
        glutSolidTorus(3, 21, 8, 8)
        glFlush()
    before = context.stats
    glutSolidTorus(3, 21, 8, 8)
    after = context.stats
    assert before.bytes_cached > 0
    assert (after.bytes_cached, after.bytes_streamed) == (before.bytes_cached, before.bytes_streamed)


def test_characters_and_fonts_come_in_many_forms(context):
    for character in 87, b"W", "W", ctypes.c_int(87), np.uint8(87):
        for font in GLUT_BITMAP_9_BY_15, ctypes.c_void_p(2):
            glRasterPos2i(0, 5)
            glutBitmapCharacter(font, character)
            assert glGetFloatv(GL_CURRENT_RASTER_POSITION)[0] == 9
    with pytest.warns(RuntimeWarning, match="GLUT_STROKE_ROMAN is not a bitmap font"):
        glutBitmapCharacter(GLUT_STROKE_ROMAN, 87)


def test_bad_shapes_draw_nothing(context):
    glutSolidSphere(20, 0, 5)
    glutWireCone(20, 1, -3, 0)
    glutSolidTorus(5, 20, 1, 1)
    glutSolidCube(float("nan"))
    glutSolidCone(0, 0, 4, 4)
    with raises(GL_OUT_OF_MEMORY, "vertices"):
        glutSolidSphere(20, 10**6, 10**6)
    with raises(GL_OUT_OF_MEMORY, "vertices"):
        glutSolidSierpinskiSponge(10**9, (0, 0, 0), 1)
    with pytest.raises(TypeError, match="radius, slices, stacks"):
        glutSolidSphere(20)
    glBegin(GL_POINTS)
    glutSolidCube(20)
    glutStrokeCharacter(GLUT_STROKE_ROMAN, 65)
    with raises(GL_INVALID_OPERATION, "between glBegin and glEnd"):
        glEnd()
    assert not lit(context).any()


def test_the_stored_data_is_what_the_tool_extracts():
    tool = runpy.run_path(Path(__file__).parents[2] / "tools" / "extract_glut_data.py")
    with np.load(tool["DATA"] / "freeglut.npz") as stored:
        np.testing.assert_equal(dict(stored), tool["arrays"]())
    assert "Permission is hereby granted" in (tool["DATA"] / "NOTICE").read_text()


def test_text_goes_on_from_a_restored_raster_position_and_stops_at_an_invalid_one(context):
    def line(interrupted):
        glClear(GL_COLOR_BUFFER_BIT)
        glRasterPos2i(4, 30)
        for _ in range(4):
            glutBitmapCharacter(GLUT_BITMAP_8_BY_13, 65)
            if interrupted:
                glPushAttrib(GL_CURRENT_BIT)
                glBitmap(1, 1, 0, 0, 9, 9, bytes(4))
                glPopAttrib()
        glRasterPos2i(-9, 0)
        glutBitmapCharacter(GLUT_BITMAP_8_BY_13, 65)
        return context.read_pixels()

    assert np.array_equal(plain := line(False), line(True))
    assert plain[:, 28:36].any() and not plain[:, 36:].any()
