"""Which of Qt's paints and swaps are the frames of a recorded run, and when the program has gone idle."""

import sys
from collections.abc import Callable
from typing import Any

from legacyarrays.context import Context, current_context
from legacyarrays.geometry.datatypes import Array
from legacyarrays.input.events import corners
from legacyarrays.playback import Grab, Playback
from legacyarrays.playback.clock import real_monotonic
from legacyarrays.toolkits.hooks.qt import unseen
from legacyarrays.toolkits.hooks.qt.binding import SURFACES, Binding, wrap
from legacyarrays.window_system import frames as swaps

# Seconds: for the next paint, and for the first one that is not empty.
_PATIENCE, _CHECKS, _MOST_EMPTY_PAINTS = 2.0, 10, 120


class Frames:
    def __init__(self, run: Playback, binding: Binding) -> None:
        self._run, self._binding = run, binding
        self._quiet_checks, self._paints, self._first_paint, self._quiet_since = 0, 0, 0.0, 0.0
        self._empty: tuple[Context | None, Array] | None = None  # a paint that is held back, and whose it is
        self._corner: tuple[int, int] | None = None  # of the last picture, on the screen
        self._input = unseen.Input(binding) if run.player and sys.platform != "linux" else None
        corners.append(lambda: self._corner)
        run.before_closing.insert(0, self._keep_empty)
        swaps.toolkits.append(self._taker_of_swaps)

    def _note_corner(self, owner: Any) -> None:
        """A widget need not be an X window, so only Qt knows where a click on its picture must go."""
        corner = owner.mapToGlobal(self._binding.core.QPoint(0, 0)) if hasattr(owner, "mapToGlobal") else None
        self._corner = None if corner is None else (corner.x(), corner.y())

    def painted(self, grab: Grab, owner: Any = None) -> None:
        """The current context has finished a picture. `owner` is its widget, if that is known."""
        if self._run.player:
            self._note_corner(owner)
        if self._input and hasattr(owner, "mapToGlobal"):
            self._input.aim_at(owner)
        clock = self._run.clock
        now = clock.elapsed if clock.sees_c_waits else real_monotonic()
        if not self._paints:
            self._first_paint = now
            clock.wait_for_frame(2 * _PATIENCE)
        self._quiet_checks, self._paints = 0, self._paints + 1
        if self._run.frames or now - self._first_paint > _PATIENCE or self._paints > _MOST_EMPTY_PAINTS:
            self._run.frame(grab)
            return
        context, picture = current_context(), grab()
        if (context and context.stats.draw_calls) or (picture[..., :3] != picture[0, 0, :3]).any():
            self._run.frame(lambda: picture)
            return
        owner, before = self._empty or (context, picture)
        self._empty = context, picture
        # A program that goes from one colour to the next does show something.
        if owner is context and (before[0, 0, :3] != picture[0, 0, :3]).any():
            if before[0, 0, :3].any():
                self._run.frame(lambda: before)
            self._run.frame(lambda: picture)

    def _keep_empty(self) -> None:
        if empty := self._empty:
            self._run.keep_unswapped(lambda: empty[1])

    def _taker_of_swaps(self) -> Callable[[Grab], None] | None:
        context = self._binding.gui.QOpenGLContext.currentContext()
        if context is None:
            return None
        is_frame = not self._binding.uses_fallback and self._is_programs_window(context.surface())
        return self.painted if is_frame else lambda grab: None

    def _is_programs_window(self, surface: Any) -> bool:
        """Not a QOpenGLWidget's hidden surface, which vispy swaps, nor a window that Qt fills with its widgets."""
        if surface.surfaceClass() != surface.SurfaceClass.Window:
            return False
        if self._binding.core.qVersion().startswith("5"):
            return bool(surface.surfaceType() != surface.RasterGLSurface)
        # PyQt gives a plain QSurface for a window that Qt has made by itself.
        return isinstance(surface, self._binding.core.QObject) and not surface.inherits("QWidgetWindow")

    def watch_applications(self, module: Any) -> None:
        def __init__(real: Any, application: Any, *arguments: Any, **named: Any) -> None:
            real(application, *arguments, **named)
            # PyQt5 also comes here for its `qApp`, which is no application yet.
            if application is self._binding.core.QCoreApplication.instance():
                self._start_timer(application)

        for name in "QGuiApplication", "QApplication":
            if hasattr(module, name):
                wrap(getattr(module, name), "__init__", __init__)
        if module is self._binding.gui and (application := module.QGuiApplication.instance()):
            self._start_timer(application)

    def _start_timer(self, application: Any) -> None:
        """A timer in Qt's thread ends an idle program, since Qt's exit handlers abort in any other thread."""
        if self._run.player and self._run.clock.sees_c_waits:
            return
        timer = self._binding.core.QTimer(application)
        timer.timeout.connect(self._check)
        timer.start(round(1000 * _PATIENCE / _CHECKS))

    def _check(self) -> None:
        if self._paints or self._quiet_checks or self._binding.instances(*SURFACES):
            if not self._quiet_checks:
                self._quiet_since = real_monotonic()
            self._quiet_checks += 1
            if self._quiet_checks > _CHECKS and real_monotonic() - self._quiet_since > _PATIENCE:
                self._quiet_checks = 0
                self._run.idle()
