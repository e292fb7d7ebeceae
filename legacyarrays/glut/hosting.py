"""GLUT on a context from headless(), as in a test.

Each such context, the host, stands in for a window and has a GLUT state of its own, which goes when it does.
"""

import copy
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps
from typing import Any

from legacyarrays.api import drawings
from legacyarrays.context import Context, current_context, return_to
from legacyarrays.errors import ContextError
from legacyarrays.glut import lifetime, loop
from legacyarrays.glut.session import Session, session

# The main loop returns after as many frames as --out records, or after this many turns without one.
_FRAMES, _MOST_TURNS = 60, 1000
_KEPT = "_glut_state"  # the attribute in which a host keeps its state while `session` holds another

_lock = threading.RLock()
_outside = Session()  # the process's own state, while `session` holds a host's
_tests: list[object] = []  # those under way


def _current_host() -> Context | None:
    """A program with windows of its own may draw a picture aside, and its GLUT calls still mean those windows."""
    context = current_context()
    if context is None or not context._stays_current or not context._host.is_windowless:
        return None
    return context if _tests or not (_outside if session.host else session).windows else None


def _first_state(host: Context) -> dict[str, Any]:
    if _tests:
        return vars(Session(host=host, is_in_test=True))
    # What the program has set up so far still holds.
    state = {
        name: copy.copy(each) if isinstance(each, dict | list | set) else each for name, each in vars(_outside).items()
    }
    return state | {"host": host, "last_window": 0}


def _switch_to(host: Context | None) -> None:
    if session.host is None:
        vars(_outside).update(vars(session))
    elif not session.host._closed:
        vars(session.host)[_KEPT] = dict(vars(session))
    else:
        for window in session.windows.values():
            with suppress(ContextError):  # another thread may hold it
                window.context.close()
    vars(session).update(vars(host).pop(_KEPT, None) or _first_state(host) if host else vars(_outside))
    drawings.changed(session)


def _leave_host_if_over() -> None:
    """Go back to the process's own state once the host is closed, or a context that is not GLUT's is current."""
    if session.host and not session.depth:
        current, windows = current_context(), session.windows.values()
        if session.host._closed or (current and all(window.context is not current for window in windows)):
            with _lock:
                _switch_to(None)


def following_context(function: Callable[..., Any]) -> Callable[..., Any]:
    """The same function, which first gives `session` the state that goes with the current context."""

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        host = _current_host()
        if host is None:
            _leave_host_if_over()
            return function(*arguments, **keywords)
        with _lock:
            if host is not session.host and not session.depth:
                _switch_to(host)
            if host is session.host and not session.last_window:
                lifetime.stand_in(host)
            return function(*arguments, **keywords)

    return call


@contextmanager
def in_test() -> Iterator[None]:
    """In here a host starts from GLUT's defaults, and opens no window even if there is a display."""
    _tests.append(object())
    try:
        yield
    finally:
        _tests.pop()
        _leave_host_if_over()


def _play() -> None:
    clock, first = session.start_clock(), session.frames
    latest, turns = first, 0

    def goes_on() -> bool:
        return loop.is_running() and session.frames - first < _FRAMES

    while goes_on() and turns < _MOST_TURNS:
        if loop.turn(goes_on) and (wait := loop.seconds_until_due()) != 0:
            if wait is None:
                return
            clock.sleep(wait)
        latest, turns = session.frames, turns + 1 if session.frames == latest else 0


@wraps(loop.glutMainLoop)
def main_loop() -> None:
    """On a host it returns, and leaves the windows open unless the program has left the loop."""
    if session.host is None:
        return loop.glutMainLoop()
    host, session.running = session.host, True
    try:
        _play()
        if not loop.is_running():
            lifetime.shut_down()
    finally:
        session.running = False
        if current_context() is None:
            return_to(host)
