"""Qt in a headless run on Windows and macOS, which have no private X server to hide its windows and give it input."""

import weakref
from collections.abc import Callable
from functools import partial
from typing import Any

from legacyarrays.input import events
from legacyarrays.input.events import Held, Pair
from legacyarrays.input.keys import MODIFIERS, Key
from legacyarrays.toolkits.hooks.qt.binding import Binding, wrap

_WAYS_TO_SHOW = ("show", "showNormal", "showMaximized", "showFullScreen")
_MODIFIERS = {"shift": "Shift", "control": "Control", "alt": "Alt", "super": "Meta"}
_KEY_NAMES = {"enter": "Return", "kp_enter": "Enter"} | {name: _MODIFIERS[kind] for name, kind in MODIFIERS.items()}
_NOTCH = 120


def hide_windows(binding: Binding, module: Any) -> None:
    qt = binding.core.Qt

    def show_widget(real: Any, widget: Any) -> None:
        if widget.isWindow():
            widget.setAttribute(qt.WidgetAttribute.WA_DontShowOnScreen)
        real(widget)

    def show_window(real: Any, window: Any) -> None:
        """A QWindow paints only while the system shows it, so it is made transparent."""
        window.setOpacity(0)
        window.setFlag(qt.WindowType.WindowTransparentForInput)
        window.setFlag(qt.WindowType.WindowDoesNotAcceptFocus)
        real(window)

    for owner, show in ("QWidget", show_widget), ("QWindow", show_window):
        for name in _WAYS_TO_SHOW if hasattr(module, owner) else ():
            wrap(getattr(module, owner), name, show)


class Input:
    """Posts events straight to the widgets of the last frame's window, since Qt passes on none from a hidden one."""

    def __init__(self, binding: Binding) -> None:
        self._core, self._gui, self._qt = binding.core, binding.gui, binding.core.Qt
        self._painter: Any = lambda: None
        self._dragged: Any = None
        self._post = self._core.QCoreApplication.postEvent
        events.finders.append(lambda: self if self._painter() is not None else None)

    def aim_at(self, painter: Any) -> None:
        """It is a widget or a QWindow."""
        self._painter = weakref.ref(painter)

    def _top(self) -> Any:
        painter = self._painter()
        return painter.window() if painter.isWidgetType() else painter

    def _post_pointer(self, held: Held, make: Callable[[Any, Any], Any]) -> None:
        """`make` gets the pointer's place in the widget, and on the screen. A drag stays with its first widget."""
        top, on_screen = self._top(), self._painter().mapToGlobal(self._core.QPoint(*held.point))
        target = self._dragged
        if target is None and top.isWidgetType():
            target = top.childAt(top.mapFromGlobal(on_screen))
        target = top if target is None else target
        self._dragged = target if held.buttons else None
        self._post(target, make(self._core.QPointF(target.mapFromGlobal(on_screen)), self._core.QPointF(on_screen)))

    def _modifiers(self, held: Held) -> Any:
        kinds = self._qt.KeyboardModifier
        mask = kinds.NoModifier | kinds.NoModifier  # PyQt5 has one type for a flag, and another for a mask
        for name in held.modifiers:
            mask |= getattr(kinds, f"{_MODIFIERS[name]}Modifier")
        return mask

    def _button(self, name: str) -> Any:
        return getattr(self._qt.MouseButton, f"{name.title()}Button")

    def _buttons(self, held: Held) -> Any:
        mask = self._button("no") | self._button("no")
        for name in held.buttons:
            mask |= self._button(name)
        return mask

    def _post_mouse(self, kind: Any, button: str, held: Held) -> None:
        state = self._button(button), self._buttons(held), self._modifiers(held)
        self._post_pointer(held, lambda *places: self._gui.QMouseEvent(kind, *places, *state))

    def key(self, key: Key, down: bool, held: Held) -> None:
        kinds, name = self._core.QEvent.Type, _KEY_NAMES.get(key.name) or key.name.title().replace("_", "")
        # The code of a key that types is that of its capital.
        code = ord(held.character(key).upper()[0]) if key.text else getattr(self._qt.Key, f"Key_{name}")
        kind = kinds.KeyPress if down else kinds.KeyRelease
        event = self._gui.QKeyEvent(kind, getattr(code, "value", code), self._modifiers(held), held.text(key))
        focused = self._top().focusWidget() if self._top().isWidgetType() else None
        self._post(self._painter() if focused is None else focused, event)

    def button(self, name: str, down: bool, held: Held) -> None:
        kinds = self._core.QEvent.Type
        self._post_mouse(kinds.MouseButtonPress if down else kinds.MouseButtonRelease, name, held)

    def move(self, by: Pair, held: Held) -> None:
        self._post_mouse(self._core.QEvent.Type.MouseMove, "no", held)

    def scroll(self, up: int, right: int, held: Held) -> None:
        turn = self._core.QPoint(), self._core.QPoint(-right * _NOTCH, up * _NOTCH)
        state = self._buttons(held), self._modifiers(held), self._qt.ScrollPhase.NoScrollPhase, False
        self._post_pointer(held, lambda *places: self._gui.QWheelEvent(*places, *turn, *state))

    def resize(self, size: Pair) -> None:
        """Later, since input is given in the middle of a paint."""
        top = self._top()
        wanted = top.size() + self._core.QSize(*size) - self._painter().size()
        self._core.QTimer.singleShot(0, partial(top.resize, wanted))
