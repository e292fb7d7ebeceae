"""GLUT's global state, and the calling of the program's callbacks."""

import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from legacyarrays import playback
from legacyarrays.api import drawings
from legacyarrays.context import Context
from legacyarrays.errors import ContextError, SetupError
from legacyarrays.glut.arguments import Callback
from legacyarrays.glut.desktop import Desktop
from legacyarrays.glut.popup import Menu
from legacyarrays.glut.tokens import GLUT
from legacyarrays.glut.window import Window
from legacyarrays.playback.clock import Clock

MILLISECOND = 10**6
_SETTINGS = {
    GLUT.INIT_STATE: 0, GLUT.INIT_DISPLAY_MODE: GLUT.RGBA | GLUT.SINGLE | GLUT.DEPTH,
    GLUT.INIT_WINDOW_X: -1, GLUT.INIT_WINDOW_Y: -1, GLUT.INIT_WINDOW_WIDTH: 300, GLUT.INIT_WINDOW_HEIGHT: 300,
    GLUT.INIT_MAJOR_VERSION: 1, GLUT.INIT_MINOR_VERSION: 0, GLUT.INIT_FLAGS: 0, GLUT.INIT_PROFILE: 0,
    GLUT.ACTION_ON_WINDOW_CLOSE: GLUT.ACTION_EXIT, GLUT.RENDERING_CONTEXT: GLUT.CREATE_NEW_CONTEXT,
    GLUT.DIRECT_RENDERING: GLUT.TRY_DIRECT_CONTEXT, GLUT.MULTISAMPLE: 4, GLUT.AUX: 0,
    GLUT.SKIP_STALE_MOTION_EVENTS: 0, GLUT.STROKE_FONT_DRAW_JOIN_DOTS: 0, GLUT.ALLOW_NEGATIVE_WINDOW_POSITION: 0,
}  # fmt: skip


@dataclass(eq=False)
class Session:
    settings: dict[int, int] = field(default_factory=_SETTINGS.copy)  # what glutSetOption sets and glutGet gives
    started: int | None = None  # in nanoseconds, as are the timers
    starts_iconic: bool = False
    size_is_chosen: bool = False
    game_mode: dict[int, int] = field(default_factory=dict)
    game_window: Window | None = None

    windows: dict[int, Window] = field(default_factory=dict)
    menus: dict[int, Menu] = field(default_factory=dict)
    last_window: int = 0
    last_menu: int = 0
    window: Window | None = None
    menu: Menu | None = None

    callbacks: dict[str, Callback] = field(default_factory=dict)  # those that belong to no window
    timers: list[tuple[int, int, Callback, Any]] = field(default_factory=list)  # a heap
    modifiers: int = 0
    key_repeat: int = GLUT.KEY_REPEAT_ON
    running: bool = False
    depth: int = 0  # how many callbacks are running
    mark: float = 0.0  # the playback time of the last frame or callback start

    unrecorded: set[Window] = field(default_factory=set)  # drawn since the last frame was counted
    unpresented: set[Window] = field(default_factory=set)  # drawn since they were last put on the screen
    frames: int = 0
    _desktop: Desktop | None = None

    host: Context | None = None  # the headless context that this state belongs to; see hosting.py
    stand_in: Window | None = None  # the host acting as a window, until the program creates one
    is_in_test: bool = False
    clock: Clock | None = None  # the host's virtual clock, once a program runs on it

    def reset(self) -> None:
        vars(self).update(vars(Session(_desktop=self._desktop, host=self.host, is_in_test=self.is_in_test)))
        drawings.changed(self)

    @property
    def desktop(self) -> Desktop:
        if self._desktop is None:
            run = playback.active()
            if self.is_in_test or (run and run.headless):
                self._desktop = Desktop()
            else:
                from legacyarrays.glut.glfw_desktop import GlfwDesktop

                try:
                    self._desktop = GlfwDesktop()
                except SetupError:
                    if run or not self.host:
                        raise
                    self._desktop = Desktop()
        return self._desktop

    @property
    def host_takes_windows(self) -> bool:
        """Whether new windows use the headless context.

        Outside a test they do only if there is no screen and no recorded run.
        """
        return self.is_in_test or (not playback.active() and type(self.desktop) is Desktop)

    def start_clock(self) -> Clock:
        self.clock = self.clock or Clock()
        return self.clock

    def elapsed(self) -> int:
        if self.clock:
            return self.clock.read()
        now = time.monotonic_ns()
        if self.started is None:
            self.started = now
        return now - self.started

    @property
    def recorded_window(self) -> Window | None:
        """The first top-level window that is shown, or else the first."""
        tops = [window for window in self.windows.values() if window.parent is None]
        return next((top for top in tops if top.shown), tops[0] if tops else None)

    def current_window(self, call: str) -> Window:
        if self.window is None:
            raise ContextError(f"{call}: there is no current window. Call glutCreateWindow first")
        return self.window

    def choose(self, window: Window) -> None:
        self.window = window
        window.context.make_current()

    @contextmanager
    def keeping_window(self) -> Iterator[None]:
        before = self.window
        yield
        if before and before is not self.window and not before.closed:
            self.choose(before)

    def call(self, function: Callback, *arguments: Any) -> None:
        """Calls a callback. As in PyOpenGL, an exception is printed and the program goes on.

        On a headless context or under the virtual clock, where nobody would see that, the exception is raised.
        """
        self.depth += 1
        if run := playback.active():
            self.mark = run.clock.elapsed
        try:
            function(*arguments)
        except Exception as error:
            if self.host or (run and run.virtual):
                raise
            print(f"Exception in the GLUT callback {getattr(function, '__name__', function)}:", file=sys.stderr)
            traceback.print_exception(type(error), error, error.__traceback__ and error.__traceback__.tb_next)
        finally:
            self.depth = max(self.depth - 1, 0)

    def tell(self, window: Window, event: str, *arguments: Any) -> bool:
        """Calls the window's callback for `event`, and returns whether there is one."""
        function = window.callbacks.get(event)
        if function is None or window.closed:
            return False
        self.choose(window)
        self.call(function, *arguments)
        return True


session = Session()
