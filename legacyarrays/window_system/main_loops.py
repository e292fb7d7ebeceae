"""Has a toolkit's event loop call a function in its own thread, where the program's exit handlers expect to run."""

import _thread
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

_Post = Callable[[Any, Callable[[], object]], object]
_POSTS: dict[str, _Post] = {
    "wx": lambda wx, work: wx.CallAfter(work),
    "gi.repository.GLib": lambda glib, work: glib.idle_add(work),
    "tkinter": lambda tkinter, work: tkinter._default_root.after(0, work),
}


def _try(post: _Post, toolkit: Any, work: Callable[[], object]) -> None:
    # The program may have imported the toolkit and not be in its loop.
    with suppress(Exception):
        post(toolkit, work)


def post(work: Callable[[], object]) -> bool:
    """Ask each imported toolkit to call `work`, and return whether there was any. The call may never come."""
    toolkits = [name for name in _POSTS if name in sys.modules]
    for name in toolkits:
        # In a thread of its own, since Tk blocks until its event loop answers.
        _thread.start_new_thread(_try, (_POSTS[name], sys.modules[name], work))
    return bool(toolkits)
