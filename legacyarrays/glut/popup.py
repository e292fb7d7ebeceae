"""An open pop-up menu: where its panels lie in the window, what the pointer is on, and how it looks."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.glut import fonts
from legacyarrays.glut.arguments import Callback
from legacyarrays.glut.desktop import Point
from legacyarrays.gpu.targets.target import Extent

Owner = TypeVar("Owner")
_BORDER, _MARGIN, _ARROW = 2, 8, 6
_INK, _EDGE, _PAPER, _HIGHLIGHT = ((grey, grey, grey, 255) for grey in (0, 90, 190, 255))


class Item(NamedTuple):
    label: bytes
    value: int
    opens_menu: bool = False  # the value is then that menu's number


@dataclass(eq=False)
class Menu:
    number: int
    callback: Callback | None
    items: list[Item] = field(default_factory=list)
    font: fonts.BitmapFont = fonts.MENU_FONT
    on_destroy: Callback | None = None
    data: Any = None


class Panel:
    """One open menu, with the items that it had when it opened.

    It fits inside the window, in columns if it is too tall.
    """

    def __init__(self, menu: Menu, room: Extent, corner: Point, parent_left: int | None = None) -> None:
        self.menu, self.items, self.font = menu, list(menu.items), menu.font
        self.highlighted: int | None = None
        arrow = (_ARROW + _MARGIN) * any(item.opens_menu for item in self.items)
        self.cell = max(self.font.length(item.label) for item in self.items) + 2 * _MARGIN + arrow, self.font.height
        self.rows = min(len(self.items), max((room[1] - 2 * _BORDER) // self.cell[1], 1))
        columns = -(-len(self.items) // self.rows)
        self.cell = min(self.cell[0], max((room[0] - 2 * _BORDER) // columns, 1)), self.cell[1]
        self.width, self.height = columns * self.cell[0] + 2 * _BORDER, self.rows * self.cell[1] + 2 * _BORDER
        x, y = corner
        if x + self.width > room[0] and parent_left is not None and parent_left >= self.width:
            x = parent_left - self.width
        self.x, self.y = max(min(x, room[0] - self.width), 0), max(min(y, room[1] - self.height), 0)

    def covers(self, point: Point) -> bool:
        return 0 <= point[0] - self.x < self.width and 0 <= point[1] - self.y < self.height

    def corner_of(self, index: int) -> Point:
        column, row = divmod(index, self.rows)
        return _BORDER + column * self.cell[0], _BORDER + row * self.cell[1]

    def index_at(self, point: Point) -> int | None:
        column, row = (point[0] - self.x - _BORDER) // self.cell[0], (point[1] - self.y - _BORDER) // self.cell[1]
        index = column * self.rows + row
        return index if 0 <= row < self.rows and 0 <= index < len(self.items) else None

    def picture(self) -> Array:
        pixels = np.full((self.height, self.width, 4), _EDGE, np.uint8)
        pixels[1:-1, 1:-1] = _PAPER
        width, height = self.cell
        for index, item in enumerate(self.items):
            x, y = self.corner_of(index)
            cell = pixels[y : y + height, x : x + width]
            cell[:] = _HIGHLIGHT if index == self.highlighted else _PAPER
            label = self.font.line(item.label)[:, : max(width - _MARGIN, 0)]
            cell[:, _MARGIN : _MARGIN + label.shape[1]][label] = _INK
            if item.opens_menu:
                rows, columns = np.ogrid[:height, :width]
                from_tip = width - _MARGIN - columns
                cell[(abs(rows - height // 2) <= from_tip) & (from_tip < _ARROW)] = _INK
        return pixels


class Popup(Generic[Owner]):
    """`window` is where the menu was opened, and `room` gives the size of the top-level window."""

    def __init__(
        self, menus: Mapping[int, Menu], menu: Menu, window: Owner, room: Callable[[], Extent], point: Point
    ) -> None:
        self._menus, self.menu, self.window, self._room = menus, menu, window, room
        self._panels = [Panel(menu, room(), point)]

    def covers(self, point: Point) -> bool:
        return any(panel.covers(point) for panel in self._panels)

    def point_at(self, point: Point) -> bool:
        """Highlights the item at `point` and opens its submenu. Returns whether anything changed."""
        panel = next((each for each in reversed(self._panels) if each.covers(point)), self._panels[-1])
        index = panel.index_at(point)
        if index == panel.highlighted and (panel is self._panels[-1] or self._panels[-1].highlighted is None):
            return False
        panel.highlighted = index
        del self._panels[self._panels.index(panel) + 1 :]
        if index is not None and panel.items[index].opens_menu:
            menu, (x, y) = self._menus.get(panel.items[index].value), panel.corner_of(index)
            if menu and menu.items:
                corner = panel.x + x + panel.cell[0], panel.y + y - _BORDER
                self._panels.append(Panel(menu, self._room(), corner, panel.x))
        return True

    def chosen(self) -> tuple[Menu, int] | None:
        """The menu and value of the highlighted entry."""
        panel = self._panels[-1]
        if panel.highlighted is None or panel.items[panel.highlighted].opens_menu:
            return None
        return panel.menu, panel.items[panel.highlighted].value

    def layers(self) -> Iterator[tuple[Point, Array]]:
        return (((panel.x, panel.y), panel.picture()) for panel in self._panels)
