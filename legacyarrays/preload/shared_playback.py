"""One process's part in a run: the playback that the settings ask for, whichever processes turn out to draw."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from legacyarrays.playback import Playback, stopping
from legacyarrays.playback.clock import Clock, real_monotonic, real_sleep
from legacyarrays.playback.recording import Recording
from legacyarrays.preload import children
from legacyarrays.preload.settings import DRAWING, DREW, LEADER_DRAWS, Settings

# Real seconds: for a program to end once its child has drawn all the frames, and for a child that is left to start.
PATIENCE = 10.0
# A child sends this to the program. It is ignored by default, so it cannot harm a program that has since called exec.
_FRAMES_ARE_DONE = getattr(signal, "SIGURG", None)


class _ClockAmongOthers(Clock):
    """Waits in real time too while it may be for another process, which this clock does not move."""

    def __init__(self, may_wait_for_others: Callable[[], bool]) -> None:
        super().__init__()
        self._may_wait_for_others = may_wait_for_others

    def sleep(self, seconds: float) -> None:
        before = self.elapsed
        super().sleep(seconds)
        if self.elapsed != before and self._may_wait_for_others():
            real_sleep(seconds)


class SharedPlayback(Playback):
    """Each process counts its own frames. The launcher's script writes the files if it draws, or else the last child.

    `is_program` says that this is the program that the user named. `traces_python` says that a report can name the
    lines of Python that call OpenGL. Making one raises OSError, ValueError or SetupError if a file cannot be written.
    """

    def __init__(self, settings: Settings, is_program: bool = False, traces_python: bool = True) -> None:
        recording = None if settings.out is None else Recording(settings.out, settings.frames, settings.folder)
        super().__init__(settings.headless, settings.frames, recording)
        self.settings, self._is_program, self._has_context = settings, is_program, False
        self.clock = _ClockAmongOthers(lambda: not self.frames and (not self._is_program or children.any_running()))
        self._has_failed = False
        self._report: Any = None
        self._watchers: list[Any] = []
        if settings.export is not None:
            from legacyarrays.porting.export import Exporter

            self._watchers.append(Exporter(Path(settings.folder, settings.export)))
        if settings.report:
            self._add_report(traces_python)
        if settings.is_driven:
            from legacyarrays.preload import driven

            self.virtual, self.player = True, driven.player(settings, self.clock)
        if settings.is_recorded:
            self.clock.share_with_c(is_late=not traces_python, on_idle=self.idle_in_c if self.player else None)

    def _add_report(self, traces_python: bool) -> None:
        from legacyarrays import context
        from legacyarrays.porting.report import Report

        def watch(gl: Any) -> None:
            self._has_context = True
            if not traces_python:
                gl.after_cold_call = self._report.called

        chosen = self.settings
        self._report = Report(chosen.program, chosen.report == "json", chosen.report_file, script=traces_python)
        self._watchers.append(self._report)
        context.watchers.append(watch)

    def start(self) -> None:
        super().start()
        for watcher in self._watchers:
            watcher.start()
            self.listeners.append(watcher.frame)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._forked)
        if self.settings.is_recorded:
            self.listeners.append(self._mark_first_frame)
            if self._is_program:
                self._listen_for_children()

    def _forked(self) -> None:
        self._is_program = False
        if not self.frames:
            self._has_context = False
            self.adopt()
        else:
            self.player = None

    def _mark_first_frame(self) -> None:
        chosen = self.settings
        if self.frames == 1:
            chosen.mark(LEADER_DRAWS if chosen.leads else DRAWING)
            if not self.recording and not self._watchers:
                chosen.mark(DREW)
            else:
                stopping.save_before_dying(self._save_at_signal)
        if self._gives_way():
            self.recording = None

    def _save_at_signal(self) -> None:
        with self._lock:
            stopping.begin_saving()
            self.close()
        for stream in sys.stdout, sys.stderr:
            with suppress(Exception):
                stream.flush()

    def _gives_way(self) -> bool:
        """Whether this is a child that must leave the files to the launcher's script."""
        return not self.settings.leads and self.settings.has_mark(LEADER_DRAWS)

    def _listen_for_children(self) -> None:
        """A program that feeds a viewer in another process would otherwise go on for ever."""

        def end_soon(number: int, frame: object) -> None:
            timer = threading.Timer(PATIENCE, lambda: self.frames or self.end())
            timer.daemon = True
            timer.start()

        if _FRAMES_ARE_DONE and threading.current_thread() is threading.main_thread():
            signal.signal(_FRAMES_ARE_DONE, end_soon)
            Path(self.settings.program_file).write_text(str(os.getpid()))

    def before_cutting_short(self) -> None:
        children.stop_workers_at_exit()
        if _FRAMES_ARE_DONE and self.frames and not self._is_program:
            with suppress(OSError, ValueError):
                os.kill(int(Path(self.settings.program_file).read_text()), _FRAMES_ARE_DONE)

    def _wait_for_children(self) -> None:
        """Some programs start the one that draws, and end at once."""
        chosen, deadline = self.settings, real_monotonic() + PATIENCE
        while not chosen.has_mark(DREW) and children.any_running():
            if real_monotonic() > deadline and not chosen.has_mark(DRAWING):
                return
            real_sleep(0.02)

    def fail(self, reason: str) -> NoReturn:
        self._has_failed = True
        super().fail(reason)

    def write(self) -> None:
        chosen = self.settings
        try:
            if self.frames:
                self._write_own()
            elif self._has_context and not chosen.has_mark(DREW) and os.path.isdir(chosen.results):
                self._report.finish()
            elif self._is_program and chosen.is_recorded and not self.status:
                self._wait_for_children()
            if chosen.leads:
                self._answer_for_run()
        finally:
            if chosen.leads:
                chosen.remove_results()

    def _write_own(self) -> None:
        if not self._gives_way():
            self.closers[:0] = [watcher.finish for watcher in self._watchers]
            super().write()
        if self.settings.is_recorded and not self._has_failed and os.path.isdir(self.settings.results):
            self.settings.mark(DREW)

    def _answer_for_run(self) -> None:
        chosen = self.settings
        if chosen.report:
            sys.stdout.flush()
            with open(chosen.report_to, "w", encoding="utf-8") as file:
                file.write(chosen.read_report())
        if not self.status and (lack := chosen.lack("the program")):
            raise ValueError(lack)
