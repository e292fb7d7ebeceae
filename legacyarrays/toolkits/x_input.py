"""Gives input to the windows of any toolkit, through the run's private X server."""

import os
import socket
import struct
from collections.abc import Iterator
from typing import Any

from Xlib import X, error
from Xlib.display import Display
from Xlib.support import connect as ways

from legacyarrays.input.events import Held, Pair, corners
from legacyarrays.input.keys import KEYS, Key
from legacyarrays.playback.clock import Clock
from legacyarrays.toolkits import display

_BUTTONS = {"left": 1, "middle": 2, "right": 3}
_WHEEL_BUTTONS = {(1, 0): 4, (-1, 0): 5, (0, -1): 6, (0, 1): 7}
# In milliseconds. Toolkits take a press that closely follows the key's release for the key repeating.
_BETWEEN_TAPS = 30


def connect(name: str) -> Any:
    """By the socket that toolkits use. python-xlib would take the file of that name, and print that it has no key.

    Where the network is set apart but /tmp is shared, the file may belong to another server.
    """
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(None)
    connection.connect(f"\0/tmp/.X11-unix/X{name.lstrip(':')}")
    usual = ways.get_socket, ways.get_auth
    ways.get_socket, ways.get_auth = lambda *place: connection, lambda *place: (b"", b"")
    try:
        return Display(name)
    finally:
        ways.get_socket, ways.get_auth = usual


class XInput:
    """Sends input to the private X server, and alone moves that server's clock, so time stamps repeat in each run."""

    def __init__(self, clock: Clock) -> None:
        self._server, self._clock, self._stamp = connect(os.environ["DISPLAY"]), clock, 0
        self._server.set_error_handler(lambda *fault: True)  # a window may close at any moment
        self._server.change_keyboard_control(auto_repeat_mode=X.AutoRepeatModeOff)
        self._root = self._server.screen().root
        self._codes: dict[Key, int] = {}
        self._top: Any = None
        self._corner = self._size = (0, 0)
        self._has_pointer = False

    def _shown(self, parent: Any) -> Iterator[Any]:
        """The window's children that are shown, from the top one down."""
        for window in reversed(parent.query_tree().children):
            attributes = window.get_attributes()
            if attributes.map_state == X.IsViewable and attributes.win_class != X.InputOnly:
                yield window

    def _of_size(self, window: Any, size: Pair | None) -> Any:
        geometry = window.get_geometry()
        inner = next(filter(None, (self._of_size(child, size) for child in self._shown(window))), None)
        return inner or (window if (geometry.width, geometry.height) == size else None)

    def _find(self, size: Pair | None) -> tuple[Any, Pair, Pair] | None:
        """The top-level window that holds the picture, and the picture's corner and size."""
        corner = next(filter(None, (find() for find in corners)), None)
        tops = sorted(self._shown(self._root), key=lambda top: bool(top.get_attributes().override_redirect))
        for top in tops:
            box = top.get_geometry()
            if corner and size and 0 <= corner[0] - box.x < box.width and 0 <= corner[1] - box.y < box.height:
                return top, corner, size
            if not corner and size and (window := self._of_size(top, size)):
                place = self._root.translate_coords(window, 0, 0)
                return top, (place.x, place.y), size
        if self._top in tops:  # it has been resized since its last frame
            return self._top, self._corner, self._size
        for top in tops:
            box = top.get_geometry()
            return top, (box.x, box.y), (box.width, box.height)
        return None

    def aim(self, size: Pair | None) -> bool:
        """Choose the window whose last frame had that size. False if there is no window."""
        self._clock.settle()
        try:
            found = self._find(size)
        except error.XError:
            found = self._find(size)
        if found:
            self._top, self._corner, self._size = found
            self._give_focus()
        return found is not None

    def _give_focus(self) -> None:
        """The private server has no window manager to do this. A dialog that has taken the focus keeps it."""
        focus = self._server.get_input_focus().focus
        if isinstance(focus, int) or focus == self._root:
            self._top.set_input_focus(X.RevertToPointerRoot, X.CurrentTime)
            self._flush()

    def _flush(self) -> None:
        self._server.sync()
        self._clock.settle()

    def _send(self, kind: int, detail: int = 0, delay: int = 1, **place: int) -> None:
        self._stamp = max(self._stamp + delay, round(self._clock.elapsed * 1000))
        with open(os.environ[display.INPUT_TIME], "r+b") as file:
            file.write(struct.pack("q", self._stamp * 10**6))
        self._server.xtest_fake_input(kind, detail, **place)
        self._flush()

    def _code(self, key: Key) -> int:
        """A character that the keyboard lacks is given to a key that has none."""
        if key.name in KEYS:
            return int(self._server.keysym_to_keycode(key.symbol))
        if key not in self._codes:
            first, last = self._server.display.info.min_keycode, self._server.display.info.max_keycode
            rows = enumerate(self._server.get_keyboard_mapping(first, last - first + 1), first)
            free = [code for code, symbols in rows if not any(symbols) and code > first]
            self._codes[key] = free[0] if free else self._codes.pop(next(iter(self._codes)))
            self._server.change_keyboard_mapping(self._codes[key], [(key.symbol, key.symbol)])
        return self._codes[key]

    def key(self, key: Key, down: bool, held: Held) -> None:
        self._bring_pointer(held)
        self._send(X.KeyPress if down else X.KeyRelease, self._code(key), _BETWEEN_TAPS if down else 1)

    def _bring_pointer(self, held: Held) -> None:
        """The pointer starts in the picture's corner, as it does with the other toolkits."""
        if not self._has_pointer:
            self._place_pointer(held)

    def _place_pointer(self, held: Held) -> None:
        """Move by a distance and not to a place, since a program that steers with the mouse reads the raw motion."""
        x, y = self._corner[0] + held.point[0], self._corner[1] + held.point[1]
        if self._has_pointer:
            now = self._root.query_pointer()
            self._send(X.MotionNotify, detail=True, x=x - now.root_x, y=y - now.root_y)
        else:
            self._has_pointer = True
            self._root.warp_pointer(x, y)
            self._flush()

    def button(self, name: str, down: bool, held: Held) -> None:
        self._clock.show_pointer()
        self._bring_pointer(held)
        self._send(X.ButtonPress if down else X.ButtonRelease, _BUTTONS[name])

    def move(self, by: Pair, held: Held) -> None:
        self._clock.show_pointer()
        self._place_pointer(held)

    def scroll(self, up: int, right: int, held: Held) -> None:
        self._clock.show_pointer()
        self._bring_pointer(held)
        for kind in X.ButtonPress, X.ButtonRelease:
            self._send(kind, _WHEEL_BUTTONS[up, right])

    def resize(self, size: Pair) -> None:
        """Whatever else the window holds is taken to keep its size."""
        box = self._top.get_geometry()
        width, height = box.width + size[0] - self._size[0], box.height + size[1] - self._size[1]
        self._top.configure(width=max(width, 1), height=max(height, 1))
        self._size = size
        self._flush()
