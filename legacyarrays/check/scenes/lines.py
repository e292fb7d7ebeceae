"""Lines and points. A driver may draw one fragment more or less along a line, and may move each by one pixel."""

from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import WHOLE, Scene, Sheet
from legacyarrays.gl import *


@Scene
def wide_lines(sheet: Sheet) -> None:
    for what, width, color, points, length in (
        ("a thin line", 1, WHITE, [(8.5, 3.5), (56.5, 3.5)], 48),
        ("a level line", 5, RED, [(8.5, 10.5), (56.5, 10.5)], 48),
        ("an upright line", 3, GREEN, [(6.5, 20.5), (6.5, 60.5)], 40),
        ("a sloping line", 4, BLUE, [(16.5, 22.3), (56.5, 52.3)], 40),
    ):
        glLineWidth(width)
        glColor3fv(color)
        block(GL_LINES, *points)
        sheet.count(what, WHOLE, color, width * length, width)
    sheet.pixel("the middle of the sloping line", 36, 37, BLUE)


@Scene
def smooth_lines_and_points(sheet: Sheet) -> None:
    """The specification leaves the shape of the filter open, so a half-covered pixel need only be roughly half lit."""
    enable(GL_LINE_SMOOTH, GL_POINT_SMOOTH, GL_BLEND)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    glLineWidth(4)
    block(GL_LINES, (8, 12.5), (56, 12.5))
    sheet.pixel("inside the line", 32, 12, WHITE)
    sheet.pixel("on the line's lower edge", 32, 10, GREY, 64)
    sheet.pixel("on the line's upper edge", 32, 14, GREY, 64)
    sheet.pixel("beside the line", 32, 17, BLACK)
    glPointSize(24)
    block(GL_POINTS, (32, 42))
    sheet.pixel("inside the point", 40, 42, WHITE)
    sheet.pixel("the corner of the point's square", 42, 52, BLACK)


@Scene
def line_stipple(sheet: Sheet) -> None:
    """Eight pixels are on and eight are off. The count goes on along a strip, and starts again for a separate line."""
    glEnable(GL_LINE_STIPPLE)
    glLineStipple(2, 0x0F0F)
    for what, y, width, mode, stops, lit, dark in (
        ("a thin line", 8, 1, GL_LINES, (0, 60), (4, 20, 52), (12, 28, 44)),
        ("a wide line", 24, 5, GL_LINES, (0, 60), (4, 20, 52), (12, 28, 44)),
        ("a strip", 40, 3, GL_LINE_STRIP, (0, 8, 24, 60), (4, 20, 36, 52), (12, 28, 44)),
        ("separate lines", 56, 3, GL_LINES, (0, 24, 24, 60), (4, 20, 28, 44), (12, 36, 52)),
    ):
        glLineWidth(width)
        block(mode, *[(x + 0.5, y + 0.5) for x in stops])
        for x in lit:
            sheet.count(f"a dash of {what} at x = {x}", (x, y - 6, x + 1, y + 7), WHITE, width)
        for x in dark:
            sheet.count(f"a gap of {what} at x = {x}", (x, y - 6, x + 1, y + 7), WHITE, 0)


@Scene
def points(sheet: Sheet) -> None:
    for size, middle in (1, 8.5), (5, 8.5), (12, 8):
        glPointSize(size)
        sheet.next_cell()
        block(GL_POINTS, (middle, middle))
        sheet.count(f"a point of size {size}", (0, 0, 16, 16), WHITE, size * size)
    sheet.next_cell()
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (0, 0, 4 / FAR**2))
    far_block(GL_POINTS, (8, 8))
    sheet.count("a point that distance makes half as wide", (0, 0, 16, 16), WHITE, 6 * 6)

    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (1, 0, 0))
    texture([RED, GREEN], [BLUE, YELLOW])
    glEnable(GL_POINT_SPRITE)
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, 1)
    for what, origin, left, right in ("upper", GL_UPPER_LEFT, RED, GREEN), ("lower", GL_LOWER_LEFT, BLUE, YELLOW):
        glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, origin)
        sheet.next_cell()
        block(GL_POINTS, (8, 8))
        sheet.pixel(f"a sprite with its origin at the {what} left", 5, 11, left)
        sheet.pixel(f"a sprite with its origin at the {what} left", 11, 11, right)


@Scene
def inset_viewport(sheet: Sheet) -> None:
    """Clipping acts on the middle of a wide line or point, so their pixels may lie outside the viewport."""
    glViewport(16, 16, 32, 32)
    glColor3fv(BLUE)
    glRectf(-64, -64, 128, 128)
    sheet.pixel("a polygon, inside", 46, 46, BLUE)
    sheet.pixel("a polygon, outside", 49, 49, BLACK)
    glColor3fv(RED)
    glLineWidth(9)
    block(GL_LINES, (-64, 1), (128, 1))
    sheet.pixel("a line spills over", 32, 13, RED)
    sheet.pixel("the line ends at the viewport", 52, 16, BLACK)
    glColor3fv(GREEN)
    glPointSize(9)
    block(GL_POINTS, (1, 41))
    sheet.count("a point spills over", WHOLE, GREEN, 9 * 9)
