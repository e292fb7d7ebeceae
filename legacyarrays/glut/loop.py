"""The main loop.

Each iteration follows freeglut's order: events, timers, each window's work, and then idle or sleep.
"""

import heapq
import itertools
import time
from collections.abc import Callable
from typing import Any

from legacyarrays import playback
from legacyarrays.errors import ContextError
from legacyarrays.glut import arguments, events, frames, input, lifetime
from legacyarrays.glut.session import MILLISECOND, session
from legacyarrays.glut.tokens import GLUT
from legacyarrays.glut.window import Window
from legacyarrays.input.events import finders
from legacyarrays.spec.registry import GL

# Sleeps are short, since Ctrl-C and requests from other threads are noticed only between them.
_LONGEST_SLEEP = 0.1
_timer_order = itertools.count()
finders.append(input.receiver)


def glutTimerFunc(milliseconds: Any, function: Any, value: Any = 0) -> None:
    checked = arguments.callback("glutTimerFunc", function)
    due = session.elapsed() + max(arguments.whole(milliseconds), 0) * MILLISECOND
    if checked:
        heapq.heappush(session.timers, (due, next(_timer_order), checked, value))


def _run_timers() -> None:
    """Runs the timers that are due. One that is set by another timer's callback waits for the next iteration."""
    now, newest, timers = session.elapsed(), next(_timer_order), session.timers
    while timers and timers[0][0] <= now and timers[0][1] < newest:
        _, _, function, value = heapq.heappop(timers)
        session.call(function, value)


def _poll_joystick(window: Window) -> None:
    if state := session.desktop.joystick():
        axes, buttons = state
        mask = sum(bool(down) << place for place, down in enumerate(buttons))
        session.tell(window, "Joystick", mask, *[int(1000 * axis) for axis in (*axes, 0, 0, 0)[:3]])


def glutForceJoystickFunc() -> None:
    _poll_joystick(session.current_window("glutForceJoystickFunc"))


def _tell_changes(window: Window) -> None:
    size = window.size
    if window.told_size != size:
        window.told_size = size
        with session.keeping_window():
            if not session.tell(window, "Reshape", *size):
                window.gl.state.set(GL.VIEWPORT, (0, 0, *size))
    visible = window.visible
    if window.told_visible != visible:
        window.told_visible = visible
        window.needs_display |= visible
        with session.keeping_window():
            session.tell(window, "Visibility", GLUT.VISIBLE if visible else GLUT.NOT_VISIBLE)
            session.tell(window, "WindowStatus", GLUT.FULLY_RETAINED if visible else GLUT.HIDDEN)


def _grant_requests(window: Window) -> None:
    requests, window.requests = window.requests, []
    for request in requests:
        request()
    if requests and window.parent:
        frames.changed(window)
    elif requests:
        window.resize(window.frame.size())


def _display(window: Window) -> None:
    window.needs_display = False
    with session.keeping_window():
        flushes, single = window.flushes, not window.visual.double_buffered
        drew = session.tell(window, "Display") and not window.closed
        if drew and single and (window.flushes == flushes or not window.gl.renderer.queue.is_idle):
            frames.changed(window)
    window.damaged = False


def _open_windows() -> list[Window]:
    return [window for window in session.windows.values() if not window.closing]


def _settle() -> None:
    for window in _open_windows():
        if not window.closed:
            _grant_requests(window)
            _tell_changes(window)


def glutMainLoopEvent() -> None:
    desktop = session.desktop
    desktop.poll()
    while event := desktop.next_event():
        events.deliver(event)
    _settle()
    if session.timers:
        _run_timers()
        _settle()
    for window in _open_windows():
        if window.joystick_interval > 0 and window.joystick_due <= session.elapsed():
            window.joystick_due = session.elapsed() + window.joystick_interval * MILLISECOND
            _poll_joystick(window)
    for window in _open_windows():
        if window.needs_display and window.visible and not window.closing and not window.closed:
            _display(window)
    for window in [window for window in session.windows.values() if window.closing]:
        lifetime.destroy(window)
    frames.finish()
    run = playback.active()
    if run and run.stalled():
        run.idle()


def seconds_until_due() -> float | None:
    """Seconds until the main loop has work to do, or None if it can only wait for an event."""
    windows = session.windows.values()
    if (
        session.unpresented
        or session.desktop.events
        or any(
            each.requests or each.closing or each.told_size != each.size or (each.needs_display and each.visible)
            for each in windows
        )
    ):
        return 0
    times = [each.joystick_due for each in windows if each.joystick_interval > 0 and session.desktop.joystick()]
    times += [timer[0] for timer in session.timers[:1]]
    return max(min(times) - session.elapsed(), 0) / (1000 * MILLISECOND) if times else None


def _sleep() -> None:
    seconds, run = seconds_until_due(), playback.active()
    if seconds == 0:
        return
    if not (run and run.virtual):
        session.desktop.wait(min(seconds or _LONGEST_SLEEP, _LONGEST_SLEEP))
    elif seconds is None:
        run.idle()
    else:
        time.sleep(seconds)


def _show_unflushed() -> None:
    """Flushes single-buffered windows. Drivers show such drawing eventually, so some programs never call glFlush."""
    for window in session.windows.values():
        if not window.visual.double_buffered and not window.gl.renderer.queue.is_idle:
            window.context._borrowed(window.gl.flush)
            window.snapshot = None
            session.unpresented.add(window)


def glutMainLoop() -> None:
    if not session.windows:
        raise ContextError("glutMainLoop: there is no window. Call glutCreateWindow first")
    session.running = True
    try:
        while is_running():
            if turn():
                _sleep()
    except SystemExit:
        frames.finish()
        raise
    action = session.settings[GLUT.ACTION_ON_WINDOW_CLOSE]
    lifetime.shut_down()
    if action == GLUT.ACTION_EXIT:
        raise SystemExit(0)


def is_running() -> bool:
    return session.running and bool(session.windows)


def turn(goes_on: Callable[[], bool] = is_running) -> bool:
    """Runs one iteration of the main loop, and returns whether the program may now sleep."""
    glutMainLoopEvent()
    if not goes_on():
        return False
    if idle := session.callbacks.get("Idle"):
        session.call(idle)
    _show_unflushed()
    frames.finish()
    return not idle


def glutLeaveMainLoop() -> None:
    session.running = False


def glutExit() -> None:
    lifetime.shut_down()
