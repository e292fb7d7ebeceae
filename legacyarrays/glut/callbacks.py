"""The functions that register callbacks."""

from collections.abc import Callable
from typing import Any

from legacyarrays.glut import arguments
from legacyarrays.glut.session import session

_OF_PROGRAM = ("Idle", "MenuState", "MenuStatus")
_OF_WINDOW = (
    "Display", "Reshape", "Position", "Visibility", "WindowStatus", "Close", "Keyboard", "KeyboardUp", "Special",
    "SpecialUp", "Mouse", "MouseWheel", "Motion", "PassiveMotion", "Entry",
    # glutLayerGet and glutDeviceGet report no such layer or device, so these are never called.
    "OverlayDisplay", "SpaceballMotion", "SpaceballRotate", "SpaceballButton", "ButtonBox", "Dials", "TabletMotion",
    "TabletButton",
)  # fmt: skip


def _registrar(event: str) -> Callable[[Any], Any]:
    name = f"glut{event}Func"

    def register(function: Any) -> Any:
        checked = arguments.callback(name, function)
        owner = session if event in _OF_PROGRAM else session.window
        # freeglut ignores a callback that comes before there is a window.
        if owner and checked:
            owner.callbacks[event] = checked
        elif owner:
            owner.callbacks.pop(event, None)
        return function

    register.__name__ = register.__qualname__ = name
    return register


REGISTRARS = {f"glut{event}Func": _registrar(event) for event in _OF_PROGRAM + _OF_WINDOW}
glutWMCloseFunc = REGISTRARS["glutCloseFunc"]
_register_joystick = _registrar("Joystick")


def glutJoystickFunc(function: Any, poll_interval: Any = 0) -> Any:
    _register_joystick(function)
    if session.window:
        session.window.joystick_interval = arguments.whole(poll_interval) if function else 0
    return function
