"""Dispatches a top-level window's events to the subwindow or menu that they belong to."""

from collections.abc import Callable

from legacyarrays.glut import lifetime
from legacyarrays.glut.desktop import Event, EventKind, Point
from legacyarrays.glut.popup import Popup
from legacyarrays.glut.session import session
from legacyarrays.glut.tokens import GLUT
from legacyarrays.glut.window import Window

_WHEEL_UP_BUTTON = 3


def key(top: Window, meaning: bytes | int, down: bool, repeats: bool, point: Point) -> None:
    if top.popup and meaning == b"\x1b":
        if not down:
            _close_menu(top, top.popup)
        return
    window = top.under(point)
    if not (repeats and (window.ignores_repeat or session.key_repeat == GLUT.KEY_REPEAT_OFF)):
        event = ("Keyboard" if isinstance(meaning, bytes) else "Special") + ("" if down else "Up")
        session.tell(window, event, meaning, *window.local(point))


def _pointed_at(top: Window) -> Window:
    """The window that gets mouse events. While a button is down, that is the window that got the press."""
    return next(iter(top.pressed.values()), None) or top.under(top.pointer)


def _hover(top: Window, window: Window | None) -> None:
    left, top.hovered = top.hovered, window
    if window is not left:
        top.update_cursor()
        for each, state in (left, GLUT.LEFT), (window, GLUT.ENTERED):
            if each:
                session.tell(each, "Entry", state)


def crossing(top: Window, inside: bool, point: Point) -> None:
    top.pointer = point
    _hover(top, top.under(point) if inside else None)


def motion(top: Window, point: Point) -> None:
    top.pointer = point
    if top.popup:
        if top.popup.point_at(point):
            session.unpresented.add(top)
        return
    window = _pointed_at(top)
    if not top.pressed:
        _hover(top, window)
    session.tell(window, "Motion" if top.pressed else "PassiveMotion", *window.local(point))


def button(top: Window, number: int, down: bool) -> None:
    if top.popup:
        _click_menu(top, top.popup, down)
        return
    window = _pointed_at(top)
    menu = session.menus.get(window.menus.get(number, 0))
    if down and menu and menu.items:
        top.pressed.clear()
        top.popup = Popup(session.menus, menu, window, lambda: top.size, top.pointer)
        _menu_changed(top, top.popup, GLUT.MENU_IN_USE)
    elif down:
        top.pressed[number] = window
        session.tell(window, "Mouse", number, GLUT.DOWN, *window.local(top.pointer))
    elif top.pressed.pop(number, None):
        session.tell(window, "Mouse", number, GLUT.UP, *window.local(top.pointer))


def wheel(top: Window, number: int, direction: int) -> None:
    """With no wheel callback, each step is reported as a click of button 3 or higher, as in freeglut."""
    window = _pointed_at(top)
    point = window.local(top.pointer)
    if not top.popup and not session.tell(window, "MouseWheel", number, direction, *point):
        for state in GLUT.DOWN, GLUT.UP:
            session.tell(window, "Mouse", _WHEEL_UP_BUTTON + 2 * number + (direction < 0), state, *point)


def _menu_changed(top: Window, popup: Popup[Window], status: int) -> None:
    session.unpresented.add(top)
    top.update_cursor()
    if popup.window.closed:
        return
    session.choose(popup.window)
    session.menu = popup.menu
    for event, arguments in ("MenuState", ()), ("MenuStatus", popup.window.local(top.pointer)):
        if event in session.callbacks:
            session.call(session.callbacks[event], status, *arguments)


def _close_menu(top: Window, popup: Popup[Window]) -> None:
    top.popup = None
    _menu_changed(top, popup, GLUT.MENU_NOT_IN_USE)


def _click_menu(top: Window, popup: Popup[Window], down: bool) -> None:
    """Releasing a button on an entry selects it, and a press outside closes the menu."""
    chosen = None if down else popup.chosen()
    if chosen or (down and not popup.covers(top.pointer)):
        _close_menu(top, popup)
    elif down and popup.point_at(top.pointer):
        session.unpresented.add(top)
    if chosen and chosen[0].callback and not popup.window.closed:
        session.menu = chosen[0]
        session.call(chosen[0].callback, chosen[1])


def reshaped(top: Window) -> None:
    top.resize(top.frame.size())


def moved(top: Window, x: int, y: int) -> None:
    with session.keeping_window():
        session.tell(top, "Position", x, y)


def exposed(top: Window) -> None:
    """The picture is kept off screen, so the program need not draw it again."""
    if not top.needs_display:
        session.unpresented.add(top)


def iconified(top: Window, is_icon: bool) -> None:
    top.shown = not is_icon


def closed(top: Window) -> None:
    action = session.settings[GLUT.ACTION_ON_WINDOW_CLOSE]
    lifetime.destroy(top)
    if action == GLUT.ACTION_EXIT:
        lifetime.shut_down()
        raise SystemExit(0)
    if action == GLUT.ACTION_GLUTMAINLOOP_RETURNS:
        session.running = False


_HANDLERS: dict[EventKind, Callable[..., None]] = {
    "key": key, "crossing": crossing, "motion": motion, "button": button, "wheel": wheel, "reshaped": reshaped,
    "moved": moved, "exposed": exposed, "iconified": iconified, "closed": closed,
}  # fmt: skip


def deliver(event: Event) -> None:
    """Dispatches an event, unless its window has closed since it was queued."""
    top = next((each.top for each in session.windows.values() if each.frame is event.frame), None)
    if top and not top.closed:
        session.modifiers = event.modifiers
        _HANDLERS[event.kind](top, *event.arguments)
