"""Keeps a renderer usable when Ctrl-C arrives in the middle of its work."""

import _signal  # type: ignore[import-not-found]  # the signal module's wrappers take several times as long
import threading

from legacyarrays.render.batches import Batches
from legacyarrays.render.renderer import Renderer


def shield_flushes(renderer: Renderer) -> None:
    """Make Ctrl-C wait for the end of a flush, half of which would lose uploads and leave the driver in any state."""
    flush = renderer.flush

    def shielded() -> None:
        held: list[object] = []
        # Only the main thread gets the interrupt, and a program's own handler is its own business.
        shields = _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler
        if shields := shields and threading.current_thread() is threading.main_thread():
            _signal.signal(_signal.SIGINT, lambda number, frame: held.append(number))
        try:
            flush()
        except Exception:
            discard_draws(renderer)
            raise
        finally:
            if shields:
                _signal.signal(_signal.SIGINT, _signal.default_int_handler)
        if held:
            raise KeyboardInterrupt

    renderer.flush = shielded  # type: ignore[method-assign]


def discard_draws(renderer: Renderer) -> None:
    """The last draw in the queue may be half made. Uploads stay, since later draws need them."""
    queue = renderer.queue
    queue.calls[:] = [call for call in queue.calls if getattr(call[0], "__self__", None) is not renderer.executor]
    renderer._batches = Batches(renderer.recorder, queue.stream, renderer.stats)
    renderer.forget_driver_state()
