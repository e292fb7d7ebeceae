"""The functions that act on windows."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from legacyarrays.errors import ContextError
from legacyarrays.glut import frames, lifetime
from legacyarrays.glut.arguments import text, warn, whole
from legacyarrays.glut.session import session
from legacyarrays.glut.tokens import GLUT
from legacyarrays.glut.window import Window
from legacyarrays.gpu.targets.target import Extent

_GAME_MODE = re.compile(r"(?:(\d+)x(\d+))?(?::(\d+))?(?:@(\d+))?")
_GAME_MODE_PARTS = (
    GLUT.GAME_MODE_WIDTH,
    GLUT.GAME_MODE_HEIGHT,
    GLUT.GAME_MODE_PIXEL_DEPTH,
    GLUT.GAME_MODE_REFRESH_RATE,
)


def _size(width: Any, height: Any) -> Extent:
    return max(whole(width), 1), max(whole(height), 1)


def numbered(call: str, number: Any) -> Window | None:
    """Returns the window, or warns and returns None, since freeglut only warns of an unknown window."""
    window = session.windows.get(whole(number))
    if window is None:
        warn(f"{call}: there is no window {number}")
    return window


def glutCreateWindow(title: Any) -> int:
    settings = session.settings
    size = settings[GLUT.INIT_WINDOW_WIDTH], settings[GLUT.INIT_WINDOW_HEIGHT]
    position = settings[GLUT.INIT_WINDOW_X], settings[GLUT.INIT_WINDOW_Y]
    placed = min(position) >= 0 or settings[GLUT.ALLOW_NEGATIVE_WINDOW_POSITION]
    return lifetime.create(text(title), size if min(size) > 0 else (300, 300), position if placed else None).number


def glutCreateSubWindow(window: Any, x: Any, y: Any, width: Any, height: Any) -> int:
    parent = session.windows.get(whole(window))
    if parent is None:
        raise ContextError(f"glutCreateSubWindow: there is no window {window}")
    return lifetime.create_inside(parent, _size(width, height), (whole(x), whole(y))).number


def glutDestroyWindow(window: Any) -> None:
    """The window is destroyed at the end of the main loop's iteration, so that the calling callback can finish."""
    if doomed := session.windows.get(whole(window)):
        doomed.closing = True


def glutGetWindow() -> int:
    return session.window.number if session.window else 0


def glutSetWindow(window: Any) -> None:
    if chosen := numbered("glutSetWindow", window):
        session.choose(chosen)


def glutGetWindowData() -> Any:
    return session.current_window("glutGetWindowData").data


def glutSetWindowData(data: Any) -> None:
    session.current_window("glutSetWindowData").data = data


def glutPostRedisplay() -> None:
    session.current_window("glutPostRedisplay").needs_display = True


def glutPostWindowRedisplay(window: Any) -> None:
    if chosen := session.windows.get(whole(window)):
        chosen.needs_display = True


def glutSwapBuffers() -> None:
    window = session.current_window("glutSwapBuffers")
    window.context._borrowed(partial(frames.swap, window))


def glutSetWindowTitle(title: Any) -> None:
    window = session.current_window("glutSetWindowTitle")
    if window.parent is None:
        window.frame.set_title(text(title))


def glutSetIconTitle(title: Any) -> None:
    """Has no effect, since current desktops label an icon with the window's title."""
    session.current_window("glutSetIconTitle")


def _request(call: str, of_top: Callable[[Window], object], of_child: Callable[[Window], object] | None = None) -> None:
    window = session.current_window(call)
    if change := of_child if window.parent else of_top:
        window.requests.append(partial(change, window))


def glutReshapeWindow(width: Any, height: Any) -> None:
    size = _size(width, height)

    def of_top(window: Window) -> None:
        window.frame.leave_full_screen()
        window.frame.resize(size)

    _request("glutReshapeWindow", of_top, lambda window: window.resize(size))


def glutPositionWindow(x: Any, y: Any) -> None:
    position = whole(x), whole(y)

    def of_top(window: Window) -> None:
        window.frame.leave_full_screen()
        window.frame.move(position)

    _request("glutPositionWindow", of_top, lambda window: setattr(window, "offset", position))


def _set_shown(shown: bool, window: Window) -> None:
    window.shown = shown
    if window.parent is None:
        window.frame.show(shown)


def glutShowWindow() -> None:
    _request("glutShowWindow", partial(_set_shown, True), partial(_set_shown, True))


def glutHideWindow() -> None:
    _request("glutHideWindow", partial(_set_shown, False), partial(_set_shown, False))


def glutIconifyWindow() -> None:
    _request("glutIconifyWindow", lambda window: window.frame.iconify())


def _restack(on_top: bool, window: Window) -> None:
    if window.parent:
        window.parent.children.sort(key=lambda child: (child is window) == on_top)


def glutPopWindow() -> None:
    _request("glutPopWindow", lambda window: window.frame.raise_to_top(), partial(_restack, True))


def glutPushWindow() -> None:
    """Lowers a subwindow. It has no effect on a top-level window, which glfw cannot lower."""
    _request("glutPushWindow", partial(_restack, False), partial(_restack, False))


def glutFullScreen() -> None:
    _request("glutFullScreen", lambda window: window.frame.enter_full_screen(session.desktop.screen_size()))


def glutLeaveFullScreen() -> None:
    _request("glutLeaveFullScreen", lambda window: window.frame.leave_full_screen())


def glutFullScreenToggle() -> None:
    (glutLeaveFullScreen if session.current_window("glutFullScreenToggle").frame.full_screen else glutFullScreen)()


def glutSetCursor(cursor: Any) -> None:
    window = session.current_window("glutSetCursor")
    window.cursor = whole(cursor)
    window.update_cursor()


def glutWarpPointer(x: Any, y: Any) -> None:
    window = session.current_window("glutWarpPointer")
    left, top = window.origin
    window.top.pointer = left + whole(x), top + whole(y)
    window.frame.warp_pointer(window.top.pointer)


def glutIgnoreKeyRepeat(ignore: Any) -> None:
    session.current_window("glutIgnoreKeyRepeat").ignores_repeat = bool(whole(ignore))


def glutSetKeyRepeat(mode: Any) -> None:
    session.key_repeat = GLUT.KEY_REPEAT_OFF if whole(mode) == GLUT.KEY_REPEAT_OFF else GLUT.KEY_REPEAT_ON


def glutGameModeString(description: Any) -> None:
    match = _GAME_MODE.fullmatch(text(description).strip())
    if not match:
        warn(f"glutGameModeString: {description!r} is not WIDTHxHEIGHT:BITS@RATE")
        return
    session.game_mode = {
        part: int(value) for part, value in zip(_GAME_MODE_PARTS, match.groups(), strict=True) if value
    }


def glutGameModeGet(query: Any) -> int:
    active = int(session.game_window is not None)
    answers = dict(zip(_GAME_MODE_PARTS, (*session.desktop.screen_size(), 24, 60), strict=True)) | session.game_mode
    answers |= {GLUT.GAME_MODE_ACTIVE: active, GLUT.GAME_MODE_DISPLAY_CHANGED: active, GLUT.GAME_MODE_POSSIBLE: 1}
    return answers.get(whole(query), -1)


def glutEnterGameMode() -> int:
    glutLeaveGameMode()
    size = _size(glutGameModeGet(GLUT.GAME_MODE_WIDTH), glutGameModeGet(GLUT.GAME_MODE_HEIGHT))
    window = session.game_window = lifetime.create("", size, None)
    window.frame.enter_full_screen(size)
    window.resize(window.frame.size())
    return window.number


def glutLeaveGameMode() -> None:
    if session.game_window:
        session.game_window.closing, session.game_window = True, None
