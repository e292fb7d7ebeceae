"""Puts what has been drawn on the screen, and tells the playback when a frame is finished."""

from legacyarrays import playback
from legacyarrays.glut.session import session
from legacyarrays.glut.window import Window
from legacyarrays.gpu.overlay import Overlay
from legacyarrays.playback.clock import real_monotonic

_FLUSH_PERIOD, _BURST = 1 / 60, 4


def present(top: Window, may_wait: bool = True) -> None:
    """Shows the window. Subwindows and menus are composited on screen only, never into the program's own buffers."""
    session.unpresented.difference_update(top.family())
    if top.closed or not top.shown or not top.frame.on_screen:
        return
    layers = [*top.layers(), *(top.popup.layers() if top.popup else ())]

    def compose() -> None:
        top.gl.surface.present()
        for (x, y), pixels in layers:
            top.overlay = top.overlay or Overlay(top.gl.renderer)
            top.overlay.paste(pixels, x, top.size[1] - y)
        top.frame.host.swap(may_wait)

    top.context._borrowed(compose)


def record() -> None:
    """Counts one frame, and gives the playback the picture of the first top-level window."""
    session.unrecorded.clear()
    session.frames += 1
    if session.clock:
        session.clock.next_frame()
    run = playback.active()
    if run and (top := session.recorded_window):
        run.frame(top.picture)
        session.mark = run.clock.elapsed


def finish() -> None:
    """Presents and records what has changed. Call at the end of each iteration of the main loop."""
    if session.clock:
        session.clock.turn()
    for top in {window.top for window in session.unpresented}:
        present(top)
    if session.unrecorded:
        record()


def changed(window: Window) -> None:
    """Marks the window's contents as changed, for `finish` to present and record."""
    window.snapshot = None
    session.unpresented.add(window)
    session.unrecorded.add(window)


def _show(window: Window, may_wait: bool = True) -> None:
    """Presents the window.

    In a callback, one with subwindows waits for `finish`, since each real swap waits for vsync.
    """
    waits = session.depth and window.top.children and window not in session.unpresented
    changed(window)
    if not waits:
        present(window.top, may_wait)


def flushed(window: Window) -> None:
    """Called when the front buffer is flushed.

    Presenting is rate-limited, since some callbacks flush for every pixel.
    """
    now, run = real_monotonic(), playback.active()
    if session.depth and window.booked_until > now + _BURST * _FLUSH_PERIOD:
        changed(window)
    else:
        window.booked_until = max(window.booked_until, now) + _FLUSH_PERIOD * bool(session.depth)
        _show(window, may_wait=False)
    window.flushes += 1
    # A flush ends a frame if the program animates by itself: by sleeping in a callback, or without a main loop.
    if run and (run.clock.elapsed > session.mark if session.depth else window.flushes > 1):
        record()


def swap(window: Window) -> None:
    if not window.visual.double_buffered:
        window.gl.flush()
        flushed(window)
        return
    alone = len(session.windows) == 1
    if window in session.unrecorded and not alone:
        record()
    window.gl.surface.swap()
    _show(window)
    if alone:
        record()
