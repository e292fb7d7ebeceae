"""Polygons: the modes that core OpenGL lacks, outlines, stipple, clipping and evaluators."""

import numpy as np

from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import WHOLE, Scene, Sheet
from legacyarrays.gl import *


@Scene
def primitives(sheet: Sheet) -> None:
    """Flat shading shows which vertex provokes each primitive."""
    a, b, c, d = corners()
    for what, mode, points, lower_right, upper_left in (
        ("GL_QUADS", GL_QUADS, (a, b, c, d), YELLOW, YELLOW),
        ("GL_QUAD_STRIP", GL_QUAD_STRIP, (a, b, d, c), YELLOW, YELLOW),
        ("GL_POLYGON", GL_POLYGON, (a, b, c, d), RED, RED),
        ("GL_TRIANGLE_FAN", GL_TRIANGLE_FAN, (a, b, c, d), BLUE, YELLOW),
        ("GL_TRIANGLE_STRIP", GL_TRIANGLE_STRIP, (b, c, a, d), BLUE, YELLOW),
        ("GL_TRIANGLES", GL_TRIANGLES, (a, b, c, d), BLUE, BLACK),
    ):
        glShadeModel(GL_FLAT)
        sheet.next_cell()
        glBegin(mode)
        for point, color in zip(points, (RED, GREEN, BLUE, YELLOW), strict=True):
            glColor3fv(color)
            glVertex2fv(point)
        glEnd()
        sheet.pixel(what, 12, 4, lower_right)
        sheet.pixel(what, 4, 12, upper_left)

    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION)
    for what, model, expected in ("the first vertex provokes", GL_FLAT, RED), ("smooth", GL_SMOOTH, (0.5, 0.25, 0.25)):
        glShadeModel(model)
        sheet.cell(what, expected)
        glBegin(GL_TRIANGLES)
        for color, x, y in (RED, 8.5, 14.5), (GREEN, 1.5, 2.5), (BLUE, 15.5, 2.5):
            glColor3fv(color)
            glVertex2f(x, y)
        glEnd()


@Scene
def restart_and_adjacency(sheet: Sheet) -> None:
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, np.concatenate([corners(4, 20), corners(36, 52)]))
    glEnable(GL_PRIMITIVE_RESTART)
    glPrimitiveRestartIndex(99)
    glDrawElements(GL_POLYGON, 9, GL_UNSIGNED_SHORT, np.array([0, 1, 2, 3, 99, 4, 5, 6, 7], np.uint16))
    sheet.count("two polygons, with a restart between", WHOLE, WHITE, 2 * 16 * 16)
    glColor3fv(RED)
    block(GL_TRIANGLES_ADJACENCY, (4, 36), (0, 0), (28, 36), (60, 60), (4, 60), (60, 4))
    sheet.pixel("a triangle with adjacency", 10, 42, RED)
    sheet.pixel("its adjacent vertices are not drawn", 24, 56, BLACK)


@Scene
def polygon_modes(sheet: Sheet) -> None:
    square = corners(3.5, 12.5)
    glLineWidth(3)
    glPointSize(3)
    for what, front, back, points, middle, edge, corner in (
        ("front outlined", GL_LINE, GL_FILL, square, BLACK, WHITE, None),
        ("back filled", GL_LINE, GL_FILL, square[::-1], WHITE, None, None),
        ("back as points", GL_FILL, GL_POINT, square[::-1], BLACK, BLACK, WHITE),
        ("both as points", GL_POINT, GL_POINT, square, BLACK, BLACK, WHITE),
    ):
        glPolygonMode(GL_FRONT, front)
        glPolygonMode(GL_BACK, back)
        sheet.cell(f"{what}: the middle", middle)
        block(GL_QUADS, *points)
        if edge:
            sheet.pixel(f"{what}: an edge", 8, 3, edge)
        if corner:
            sheet.pixel(f"{what}: a corner", 12, 12, corner)

    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glLineWidth(1)
    sheet.next_cell()
    block(GL_QUADS, *square)
    sheet.count("a thin outline", (0, 0, 16, 16), WHITE, 4 * 9, 4)
    sheet.count("a quad has no diagonal", (5, 5, 11, 11), WHITE, 0)
    glEnable(GL_CULL_FACE)
    sheet.next_cell()
    block(GL_QUADS, *square[::-1])
    sheet.count("a culled outline", (0, 0, 16, 16), WHITE, 0)


@Scene
def edge_flags(sheet: Sheet) -> None:
    square, flags = corners(3.5, 12.5), np.array([1, 0, 1, 0], np.uint8)
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glLineWidth(3)

    def expect(what: str) -> None:
        sheet.cell(f"{what}: the middle", BLACK)
        for x, y, color in (8, 3, WHITE), (12, 8, BLACK), (8, 12, WHITE), (3, 8, BLACK):
            sheet.pixel(f"{what}: a {'flagged' if color == WHITE else 'hidden'} edge", x, y, color)

    expect("glEdgeFlag")
    glBegin(GL_POLYGON)
    for point, flag in zip(square, flags.tolist(), strict=True):
        glEdgeFlag(flag)
        glVertex2fv(point)
    glEnd()
    expect("an array of flags")
    glEnableClientState(GL_VERTEX_ARRAY)
    glEnableClientState(GL_EDGE_FLAG_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, square)
    glEdgeFlagPointer(0, address(flags))
    glDrawArrays(GL_QUADS, 0, 4)


@Scene
def polygon_stipple_and_offset(sheet: Sheet) -> None:
    glEnable(GL_POLYGON_STIPPLE)
    glPolygonStipple(np.array([0xF0] * 16 + [0] * 112, np.uint8))  # four pixels of each eight, in the lowest four rows
    sheet.swatch("rows of the stipple that are clear", BLACK)
    sheet.pixel("a set bit of the stipple", 9, 2, WHITE)
    sheet.pixel("a clear bit of the stipple", 5, 2, BLACK)
    glDisable(GL_POLYGON_STIPPLE)

    enable(GL_DEPTH_TEST, GL_POLYGON_OFFSET_LINE)
    glLineWidth(3)
    slope = [(x, y, x / 64) for x, y in corners(3.5, 12.5)]
    for what, factor, expected in ("an outline offset forwards", -4, RED), ("an outline offset backwards", 4, BLUE):
        sheet.next_cell()
        glPolygonMode(GL_FRONT_AND_BACK, GL_FILL)
        glColor3fv(BLUE)
        block(GL_QUADS, *[(x, y, x / 64) for x, y in corners()])
        glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
        glPolygonOffset(factor, 0)
        glColor3fv(RED)
        block(GL_QUADS, *slope)
        sheet.pixel(what, 8, 3, expected)


def _clip_to_hexagon() -> None:
    """The square from 12.5 to 51.5, less its lower left and upper right corners."""
    planes = (1, 0, -12.5), (-1, 0, 51.5), (0, 1, -12.5), (0, -1, 51.5), (1, 1, -41), (-1, -1, 87)
    for number, (a, b, d) in enumerate(planes):
        glClipPlane(GL_CLIP_PLANE0 + number, (a, b, 0, d))
        glEnable(GL_CLIP_PLANE0 + number)


@Scene
def clip_planes(sheet: Sheet) -> None:
    _clip_to_hexagon()
    glRectf(0, 0, 64, 64)
    for number, (inside, outside) in enumerate((
        ((14, 40), (10, 40)), ((49, 24), (53, 24)), ((40, 14), (40, 10)),
        ((24, 49), (24, 53)), ((22, 22), (18, 18)), ((41, 41), (45, 45)),
    )):  # fmt: skip
        sheet.pixel(f"inside plane {number}", *inside, WHITE)
        sheet.pixel(f"outside plane {number}", *outside, BLACK)
    glColor3fv(RED)
    glLineWidth(3)
    block(GL_LINES, (0, 32.5), (64, 32.5))
    sheet.count("a clipped wide line", WHOLE, RED, 3 * 39, 2 * 3)


@Scene
def largest_geometry_shader(sheet: Sheet) -> None:
    """Wide outlines with six planes, two-sided specular light, fog and a texture come to about the 1,024 numbers that
    a geometry shader may write. One plane cuts the triangle, since a driver with that limit may lack room for all six.
    """
    _clip_to_hexagon()
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glLineWidth(3)
    texture([(1, 1, 0)])
    enable(GL_LIGHTING, GL_LIGHT0, GL_FOG)
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1)
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR)
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0, 0, 0, 1))
    glMaterialfv(GL_BACK, GL_DIFFUSE, (1, 0.6, 1, 1))
    glMaterialfv(GL_BACK, GL_SPECULAR, (0, 0, 0.2, 1))
    glMaterialf(GL_BACK, GL_SHININESS, 1)
    glFogf(GL_FOG_DENSITY, 0)
    glNormal3f(0, 0, -1)
    block(GL_TRIANGLES, (44.5, 28.5), (4.5, 28.5), (4.5, 48.5))
    sheet.pixel("the lower edge", 30, 28, ORANGE)
    sheet.pixel("the sloping edge", 28, 36, ORANGE)
    sheet.pixel("the edge that the plane cuts", 12, 38, ORANGE)
    sheet.pixel("the edge that is clipped away", 4, 38, BLACK)
    sheet.pixel("the middle", 20, 34, BLACK)


@Scene
def evaluators(sheet: Sheet) -> None:
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 0, 1, floats([(8, 8, 0), (8, 56, 0)], [(56, 8, 0), (56, 56, 0)]))
    glMap2f(GL_MAP2_COLOR_4, 0, 1, 0, 1, floats([(0, 0, 1, 1), (0, 1, 1, 1)], [(1, 0, 1, 1), (1, 1, 1, 1)]))
    enable(GL_MAP2_VERTEX_3, GL_MAP2_COLOR_4)
    glMapGrid2f(4, 0, 1, 4, 0, 1)
    glEvalMesh2(GL_FILL, 0, 4, 0, 4)
    sheet.count("around the mesh", WHOLE, BLACK, 64 * 64 - 48 * 48)
    sheet.pixel("an evaluated colour", 17, 46, (9.5 / 48, 38.5 / 48, 1))
