"""Saves a run's files when a signal would end it without a word, as SIGTERM does."""

import _thread
import ctypes
import os
import signal
import threading
from collections.abc import Callable

from legacyarrays.playback.clock import native_library


def _save_and_die(pipe: int, save: Callable[[], object]) -> None:
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    if not (told := os.read(pipe, 1)):
        return
    try:
        save()
    finally:
        _die_of(told[0])


def _die_of(number: int) -> None:
    # Python lets only its main thread change a handler.
    ctypes.CDLL(None).signal(number, None)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])
    signal.raise_signal(number)
    os._exit(128 + number)  # a container's first process cannot be ended by its own signal


def begin_saving() -> None:
    """A program is ended a few seconds after the signal. Saving may take longer, so it goes on while Python runs."""

    def show_signs_of_life(library: ctypes.CDLL) -> None:
        pause = threading.Event()  # unlike time.sleep, its timeout is always in real time
        while True:
            library.legacyarrays_still_saving()
            pause.wait(1)

    if library := native_library():
        _thread.start_new_thread(show_signs_of_life, (library,))


def save_before_dying(save: Callable[[], object]) -> None:
    """`save` is called in a thread of its own, so the program may be anywhere, even in the middle of a frame."""
    if os.name != "posix":
        return
    (pipe, writing_end), library, owner = os.pipe(), native_library(), os.getpid()

    def tell(number: int, frame: object) -> None:
        os.write(writing_end, bytes([number])) if os.getpid() == owner else _die_of(number)

    for number in signal.SIGTERM, signal.SIGHUP, signal.SIGINT:
        if library:
            library.legacyarrays_catch_signal(number, writing_end)
        elif threading.current_thread() is threading.main_thread() and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, tell)
    # `threading` would count it among the program's threads, for which the playback waits.
    _thread.start_new_thread(_save_and_die, (pipe, save))
