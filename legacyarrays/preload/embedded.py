"""What the bridge runs first, once it has started Python inside a C program."""

import atexit
import ctypes
import os
import signal
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from legacyarrays import slips, window_system
from legacyarrays.bridge.library import Library
from legacyarrays.errors import SetupError
from legacyarrays.preload import settings
from legacyarrays.window_system.contexts import Contexts


def fail(error: BaseException) -> NoReturn:
    ctypes.CDLL(None).fflush(None)
    if isinstance(error, SetupError):
        print(f"Error: {error}", file=sys.stderr)
    else:
        traceback.print_exception(error)
        print("Error: that is a fault in legacyarrays, and the program cannot go on", file=sys.stderr)
    sys.stderr.flush()
    os._exit(1)


@contextmanager
def _without_blas_threads() -> Iterator[None]:
    """numpy would start a thread for each core, which the layer has no use for and the program's signals could hit."""
    is_free = "OPENBLAS_NUM_THREADS" not in os.environ
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    yield
    if is_free:
        del os.environ["OPENBLAS_NUM_THREADS"]


def _start_playback(chosen: settings.Settings) -> None:
    from legacyarrays.preload.shared_playback import SharedPlayback

    run = SharedPlayback(chosen, traces_python=False)
    run.virtual = False
    run.before_closing.append(lambda: ctypes.CDLL(None).fflush(None))
    run.start()


def _run_exit_handlers() -> None:
    try:
        atexit._run_exitfuncs()
    except BaseException as error:
        fail(error)


_on_exit = ctypes.CFUNCTYPE(None)(_run_exit_handlers)


def start() -> None:
    # Python must not believe that Ctrl-C is its own. The bridge puts the program's handler back afterwards.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    chosen = settings.inherited()
    assert chosen is not None
    library = Library(os.environ["LEGACYARRAYS_BRIDGE"])
    with _without_blas_threads():
        import numpy  # noqa: F401
    if chosen.is_recorded:
        _start_playback(chosen)
    slips.forgive(slips.print_line)
    window_system.connect(Contexts(library, fail, in_python=False), fail)
    if chosen.is_recorded:
        library.function("call_at_exit", None, ctypes.c_void_p)(_on_exit)
