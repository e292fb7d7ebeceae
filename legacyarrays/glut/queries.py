"""glutGet and the other queries."""

import sys
from collections.abc import Callable
from typing import Any

from legacyarrays.api import drawings
from legacyarrays.api.entry import machine
from legacyarrays.glut import colormaps
from legacyarrays.glut.arguments import text, warn, whole
from legacyarrays.glut.session import MILLISECOND, session
from legacyarrays.glut.tokens import GLUT
from legacyarrays.glut.window import Window
from legacyarrays.glut.windows import glutSetCursor

_FREEGLUT_VERSION = 30400


def _position(window: Window) -> tuple[int, int]:
    return window.offset if window.parent else window.frame.position()


def _color_bits(window: Window) -> int:
    return colormaps.size_of(window).bit_length() - 1 if window.visual.color_index else 24 + window.visual.alpha_bits


_OF_WINDOW: dict[int, Callable[[Window], int]] = {
    GLUT.WINDOW_X: lambda window: _position(window)[0],
    GLUT.WINDOW_Y: lambda window: _position(window)[1],
    GLUT.WINDOW_WIDTH: lambda window: window.size[0],
    GLUT.WINDOW_HEIGHT: lambda window: window.size[1],
    GLUT.WINDOW_BORDER_WIDTH: lambda window: 0 if window.parent else window.frame.borders()[0],
    GLUT.WINDOW_BORDER_HEIGHT: lambda window: 0 if window.parent else window.frame.borders()[1],
    GLUT.WINDOW_PARENT: lambda window: window.parent.number if window.parent else 0,
    GLUT.WINDOW_NUM_CHILDREN: lambda window: len(window.children),
    GLUT.WINDOW_CURSOR: lambda window: window.cursor,
    GLUT.FULL_SCREEN: lambda window: window.frame.full_screen,
    GLUT.WINDOW_BUFFER_SIZE: _color_bits,
    GLUT.WINDOW_COLORMAP_SIZE: colormaps.size_of,
    GLUT.WINDOW_RGBA: lambda window: not window.visual.color_index,
    GLUT.WINDOW_DOUBLEBUFFER: lambda window: window.visual.double_buffered,
    GLUT.WINDOW_ALPHA_SIZE: lambda window: window.visual.alpha_bits,
    GLUT.WINDOW_DEPTH_SIZE: lambda window: window.visual.depth_bits,
    GLUT.WINDOW_STENCIL_SIZE: lambda window: window.visual.stencil_bits,
    GLUT.WINDOW_NUM_SAMPLES: lambda window: window.visual.samples,
    **dict.fromkeys(
        range(GLUT.WINDOW_RED_SIZE, GLUT.WINDOW_BLUE_SIZE + 1), lambda window: 0 if window.visual.color_index else 8
    ),
    **dict.fromkeys(
        range(GLUT.WINDOW_ACCUM_RED_SIZE, GLUT.WINDOW_ACCUM_ALPHA_SIZE + 1), lambda window: window.visual.accum_bits
    ),
    **dict.fromkeys((GLUT.WINDOW_STEREO, GLUT.WINDOW_FORMAT_ID, GLUT.WINDOW_SRGB), lambda window: 0),
}
_OF_PROGRAM: dict[int, Callable[[], int]] = {
    GLUT.ELAPSED_TIME: lambda: session.elapsed() // MILLISECOND,
    GLUT.SCREEN_WIDTH: lambda: session.desktop.screen_size()[0],
    GLUT.SCREEN_HEIGHT: lambda: session.desktop.screen_size()[1],
    GLUT.SCREEN_WIDTH_MM: lambda: session.desktop.screen_millimetres()[0],
    GLUT.SCREEN_HEIGHT_MM: lambda: session.desktop.screen_millimetres()[1],
    GLUT.MENU_NUM_ITEMS: lambda: len(session.menu.items) if session.menu else 0,
    GLUT.DISPLAY_MODE_POSSIBLE: lambda: not session.settings[GLUT.INIT_DISPLAY_MODE] & (GLUT.STEREO | GLUT.LUMINANCE),
    GLUT.VERSION: lambda: _FREEGLUT_VERSION,
}
_DEVICES: dict[int, Callable[[], int]] = {
    GLUT.HAS_KEYBOARD: lambda: 1,
    GLUT.HAS_MOUSE: lambda: 1,
    GLUT.NUM_MOUSE_BUTTONS: lambda: 3,
    GLUT.DEVICE_KEY_REPEAT: lambda: session.key_repeat,
    GLUT.DEVICE_IGNORE_KEY_REPEAT: lambda: bool(session.window and session.window.ignores_repeat),
    GLUT.HAS_JOYSTICK: lambda: session.desktop.joystick() is not None,
    GLUT.OWNS_JOYSTICK: lambda: session.desktop.joystick() is not None,
    GLUT.JOYSTICK_AXES: lambda: len((session.desktop.joystick() or ([], []))[0]),
    GLUT.JOYSTICK_BUTTONS: lambda: len((session.desktop.joystick() or ([], []))[1]),
    GLUT.JOYSTICK_POLL_RATE: lambda: session.window.joystick_interval if session.window else 0,
}


def _unknown(call: str, query: int) -> int:
    warn(f"{call}: {query} is not something that it knows")
    return -1


def glutGet(query: Any) -> int:
    query = whole(query)
    if query in _OF_WINDOW:
        return int(_OF_WINDOW[query](session.window)) if session.window else 0
    if query in _OF_PROGRAM:
        return int(_OF_PROGRAM[query]())
    return session.settings[query] if query in session.settings else _unknown("glutGet", query)


def glutSetOption(option: Any, value: Any) -> None:
    option = whole(option)
    if option in session.settings:
        session.settings[option] = whole(value)
        drawings.changed(session)
    elif option == GLUT.WINDOW_CURSOR:
        glutSetCursor(value)
    else:
        _unknown("glutSetOption", option)


def glutDeviceGet(query: Any) -> int:
    query = whole(query)
    if query in _DEVICES:
        return int(_DEVICES[query]())
    return 0 if GLUT.HAS_KEYBOARD <= query <= GLUT.JOYSTICK_POLL_RATE else _unknown("glutDeviceGet", query)


def glutLayerGet(query: Any) -> int:
    answers = dict.fromkeys((GLUT.OVERLAY_POSSIBLE, GLUT.LAYER_IN_USE, GLUT.HAS_OVERLAY), 0)
    answers[GLUT.NORMAL_DAMAGED] = int(bool(session.window and session.window.damaged))
    return answers.get(whole(query), -1)


def glutVideoResizeGet(query: Any) -> int:
    """Video resizing is not possible."""
    return 0


def glutGetModifiers() -> int:
    return session.modifiers


def glutExtensionSupported(extension: Any) -> int:
    return int(text(extension) in machine("glutExtensionSupported").extensions)


def glutReportErrors() -> None:
    gl = machine("glutReportErrors")
    error, gl.error = gl.error, None
    if error:
        print(f"GL error: {error}", file=sys.stderr)
