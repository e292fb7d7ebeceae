"""--frames, --out, reports and exports, inside a C program."""

import atexit
import ctypes
import signal
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from legacyarrays.playback import Grab, Playback
from legacyarrays.playback.recording import Recording
from legacyarrays.preload.settings import Settings

if TYPE_CHECKING:
    from legacyarrays.commands.machine import Machine

# A program that has drawn, and then for this many seconds draws nothing and hardly runs, is waiting for input.
_PATIENCE, _IDLE_SHARE = 3.0, 0.2


class Frames:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._playback = Playback(
            False, settings.frames, Recording(settings.out, settings.frames) if settings.out else None
        )
        self._playback.virtual = False
        self._playback.start()
        self._playback.closers.append(self._close)
        self._unswapped: Grab | None = None
        self._flushed_front = False
        self._watchers: list[Any] = []
        self.called: Callable[[str, Sequence[Any]], None] | None = None
        if settings.report:
            from legacyarrays.porting.report import Report

            report = Report(settings.program, as_json=settings.report == "json", out=settings.report_file, script=False)
            self._watchers.append(report)
            self.called = report.called
        if settings.export:
            from legacyarrays.porting.export import Exporter

            self._watchers.append(Exporter(settings.export))
        for watcher in self._watchers:
            watcher.start()
            self._playback.listeners.append(watcher.frame)
        if settings.frames:
            threading.Thread(target=self._end_when_idle, daemon=True).start()

    def watch(self, gl: "Machine") -> None:
        for watcher in self._watchers:
            watcher.watch(gl)

    def swapped(self, grab: Grab) -> None:
        """A single-buffered program may both flush and swap, and that is one frame."""
        if not self._flushed_front:
            self._playback.frame(grab)
        self._flushed_front = False

    def flushed(self, grab: Grab, shown: bool) -> None:
        if shown:
            self._flushed_front = True
            self._playback.frame(grab)
        elif not self._playback.frames:
            picture = grab() if self._settings.out else None
            self._unswapped = grab if picture is None else lambda: picture

    def _take_unswapped(self) -> None:
        """A program that draws off screen may never swap."""
        if self._unswapped and not self._playback.frames:
            self._playback.frame(self._unswapped)

    def _end_when_idle(self) -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        while True:
            frames, used = self._playback.frames, time.process_time()
            time.sleep(_PATIENCE)
            is_idle = frames == self._playback.frames and time.process_time() - used < _IDLE_SHARE * _PATIENCE
            if is_idle and (frames or self._unswapped is not None):
                self._take_unswapped()
                self._playback.idle()

    def _close(self) -> None:
        ctypes.CDLL(None).fflush(None)
        for watcher in self._watchers:
            watcher.finish()
        if self._playback.frames:
            Path(self._settings.drew_file).touch()

    def at_exit(self) -> None:
        """A process with no frames makes no complaint, since another that the program starts may draw them."""
        self._take_unswapped()
        if self._playback.frames:
            atexit._run_exitfuncs()
        else:
            self._close()
