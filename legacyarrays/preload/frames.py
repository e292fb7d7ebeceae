"""--frames, --out, reports and exports, inside a C program."""

import atexit
import ctypes
from pathlib import Path
from typing import Any

from legacyarrays.playback import Playback
from legacyarrays.playback.recording import Recording
from legacyarrays.preload.settings import Settings


class Frames:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._playback = Playback(
            False, settings.frames, Recording(settings.out, settings.frames) if settings.out else None
        )
        self._playback.virtual = False
        self._playback.start()
        self._playback.closers.append(self._close)
        self._watchers: list[Any] = []
        if settings.report:
            from legacyarrays import context
            from legacyarrays.porting.report import Report

            report = Report(settings.program, as_json=settings.report == "json", out=settings.report_file, script=False)
            self._watchers.append(report)
            context.watchers.append(lambda gl: setattr(gl, "after_cold_call", report.called))
        if settings.export:
            from legacyarrays.porting.export import Exporter

            self._watchers.append(Exporter(settings.export))
        for watcher in self._watchers:
            watcher.start()
            self._playback.listeners.append(watcher.frame)

    def _close(self) -> None:
        ctypes.CDLL(None).fflush(None)
        for watcher in self._watchers:
            watcher.finish()
        if self._playback.frames:
            Path(self._settings.drew_file).touch()

    def at_exit(self) -> None:
        """A process with no frames makes no complaint, since another that the program starts may draw them."""
        if self._playback.frames:
            atexit._run_exitfuncs()
        else:
            self._close()
