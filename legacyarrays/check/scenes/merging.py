"""The ways in which the layer makes one call on the driver out of many small draws."""

from collections.abc import Callable

from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import Scene, Sheet
from legacyarrays.gl import *

_SIDE = 10  # a hundred objects are more than one call takes


def _square(number: int) -> None:
    """One of three sizes, so that neighbours differ."""
    glRectf(0, 0, 3 + number % 3, 5)


def _grid(sheet: Sheet, draw: Callable[[int], None], is_lit: bool = False) -> None:
    """Objects that each have their own place, and their own colour or material."""
    for number in range(_SIDE * _SIDE):
        row, column = divmod(number, _SIDE)
        x, y, color = 2 + 6 * column, 2 + 6 * row, (column / _SIDE, row / _SIDE, 1)
        if is_lit:
            glMaterialfv(GL_FRONT, GL_DIFFUSE, (*color, 1))
        else:
            glColor3fv(color)
        glPushMatrix()
        glTranslatef(x, y, 0)
        draw(number)
        glPopMatrix()
        if number in (0, 1, 8, 16, 23, 37, 63, 64, 99):
            sheet.pixel(f"object {number}", x + 1, y + 2, color)


def _lists(count: int) -> int:
    first = int(glGenLists(count))
    for number in range(count):
        glNewList(first + number, GL_COMPILE)
        _square(number)
        glEndList()
    return first


def _expect_area(sheet: Sheet, sizes: int) -> None:
    area = sum(5 * (3 + number % sizes) for number in range(_SIDE * _SIDE))
    sheet.count("between the objects", (0, 0, 64, 64), BLACK, 64 * 64 - area)


@Scene
def merged_instances(sheet: Sheet) -> None:
    """One mesh in many places is an instanced draw."""
    name = _lists(1)
    _grid(sheet, lambda _: glCallList(name))
    _expect_area(sheet, 1)


@Scene
def merged_streams(sheet: Sheet) -> None:
    """Streamed vertices each carry the number of their object."""
    _grid(sheet, _square)
    _expect_area(sheet, 3)


@Scene
def merged_multi_draw(sheet: Sheet) -> None:
    """Different meshes are a multi-draw, where the driver can tell a shader the number of each draw."""
    first = _lists(3)
    _grid(sheet, lambda number: glCallList(first + number % 3))
    _expect_area(sheet, 3)


@Scene
def merged_materials(sheet: Sheet) -> None:
    enable(GL_LIGHTING, GL_LIGHT0)
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (0, 0, 0, 1))
    name = _lists(1)
    _grid(sheet, lambda _: glCallList(name), is_lit=True)
    _expect_area(sheet, 1)


@Scene
def merged_kinds_in_turn(sheet: Sheet) -> None:
    """The three kinds share a program, so a draw's number must not be left over from the call before."""
    first = _lists(3)

    def draw(number: int) -> None:
        kind = number // 7 % 4
        if kind == 3:
            _square(number)
        else:
            glCallList(first + (number % 3 if kind != 1 else 0))
        if number % 7 == 6:
            glDepthMask(kind % 2)  # any change of state ends the call

    _grid(sheet, draw)
