"""Programs that open their windows with pygame."""

import os
from collections.abc import Callable
from functools import wraps
from types import SimpleNamespace
from typing import Any

import numpy as np

from legacyarrays import advice, playback, routing
from legacyarrays.errors import SetupError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.targets.target import Extent
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts.attached import AttachedHost
from legacyarrays.hosts.windowless import windowless
from legacyarrays.spec.registry import GL
from legacyarrays.toolkits.hooks import pygame_input, pygame_time
from legacyarrays.toolkits.hooks import window as windows
from legacyarrays.toolkits.hooks.window import CORE_VERSION, Window, replace


class _Display:
    def __init__(self, pygame: Any) -> None:
        self.pygame, self.real = pygame, SimpleNamespace(**vars(pygame.display))
        self.headless = windows.is_headless()
        self.attributes: dict[int, int] = {}
        self.window: Window | None = None
        self._size = (0, 0)
        self.object_window: Any = None  # the latest of pygame-ce's Window objects that draws with OpenGL

    @property
    def modern(self) -> bool:
        return bool(self.attributes.get(self.pygame.GL_CONTEXT_PROFILE_MASK) == self.pygame.GL_CONTEXT_PROFILE_CORE)

    @property
    def version(self) -> tuple[int, int]:
        pygame, asked = self.pygame, self.attributes.get
        return asked(pygame.GL_CONTEXT_MAJOR_VERSION, 0), asked(pygame.GL_CONTEXT_MINOR_VERSION, 0)

    def _ask_for_core(self) -> None:
        pygame, real = self.pygame, self.real
        real.init()
        if playback.active() and real.get_driver() in ("offscreen", "dummy") and "SDL_VIDEODRIVER" not in os.environ:
            raise SetupError(f"there is no display to open a window on. {advice.on('display')}")
        names = (pygame.GL_CONTEXT_MAJOR_VERSION, pygame.GL_CONTEXT_MINOR_VERSION)
        asked = self.version if self.modern else CORE_VERSION
        for name, value in zip(names, max(asked, CORE_VERSION), strict=True):
            real.gl_set_attribute(name, value)
        if not self.modern:
            real.gl_set_attribute(pygame.GL_CONTEXT_PROFILE_MASK, pygame.GL_CONTEXT_PROFILE_CORE)
            real.gl_set_attribute(pygame.GL_CONTEXT_FLAGS, pygame.GL_CONTEXT_FORWARD_COMPATIBLE_FLAG)

    def _visual(self, double_buffered: bool) -> Visual:
        pygame, asked = self.pygame, self.attributes.get
        return Visual(
            double_buffered=double_buffered,
            alpha_bits=8 * bool(asked(pygame.GL_ALPHA_SIZE)),
            depth_bits=24 * bool(asked(pygame.GL_DEPTH_SIZE, 16)),
            stencil_bits=8 * bool(asked(pygame.GL_STENCIL_SIZE)),
            samples=asked(pygame.GL_MULTISAMPLESAMPLES, 0),
        )

    def prepare(self) -> None:
        if self.window:
            self.window.gl.flush()
        if not self.headless:
            self._ask_for_core()

    def adopt(self, size: Callable[[], Any], swap: Callable[[], None], double_buffered: bool) -> Window:
        host = windowless() if self.headless else AttachedHost()
        debug = bool(self.attributes.get(self.pygame.GL_CONTEXT_FLAGS, 0) & self.pygame.GL_CONTEXT_DEBUG_FLAG)
        self.window = Window(host, size, swap, self._visual(double_buffered), self.modern, debug=debug)
        self.window.context._sharing.asked_version = self.version
        self._size = self.window.size
        return self.window

    def set_mode(self, size: Any, flags: int, *rest: Any, **named: Any) -> Any:
        pygame, real = self.pygame, self.real
        if not flags & pygame.OPENGL:
            self.close()
            return real.set_mode(size, flags, *rest, **named)
        self.prepare()
        if self.headless:
            surface = real.set_mode(size, flags & ~(pygame.OPENGL | pygame.FULLSCREEN | pygame.SCALED))
        else:
            surface = real.set_mode(size, flags, *rest, **named)
        # pygame keeps its context if it can. A new one has none of the layer's textures.
        if self.window and not self.window.gl.renderer.driver.glIsTexture(self.window.gl.surface.scratch.name):
            self.window.abandon()
            self.window = None
        if self.window:
            self.after_events()
        else:
            self.adopt(real.get_window_size, real.flip, bool(flags & pygame.DOUBLEBUF))
        return surface

    def after_events(self) -> None:
        window = self.window
        if window and window.is_current:
            if window.size != self._size:
                # When the window is resized, pygame calls the driver's glViewport itself.
                self._size = window.size
                if self.headless or window.gl.renderer.driver.integers(GL.VIEWPORT, 4) == (0, 0, *self._size):
                    window.gl.state.set(GL.VIEWPORT, (0, 0, *self._size))
                window.resume()
            window.after_events()

    def has_window(self) -> bool:
        return bool(self.window or (self.real.get_init() and self.real.get_surface()))

    def resize(self, size: Extent) -> None:
        """As a user would. SDL's own events for it are dropped, since they differ from one version to the next."""
        pygame = self.pygame
        kinds = pygame.VIDEORESIZE, pygame.WINDOWRESIZED, pygame.WINDOWSIZECHANGED
        allowed = [kind for kind in kinds if not pygame.event.get_blocked(kind)]
        pygame.event.set_blocked(allowed)
        if surface := self.real.get_surface():
            self.real.set_mode(size, surface.get_flags() & pygame.RESIZABLE)
        else:
            self.object_window.size = size
        pygame.event.set_allowed(allowed)

    def software_frame(self) -> None:
        """Programs show menus and loading screens without OpenGL."""

        def grab() -> Array:
            pixels = np.frombuffer(self.pygame.image.tostring(surface, "RGBA"), np.uint8)
            return pixels.reshape(surface.get_height(), surface.get_width(), 4)

        surface = self.real.get_surface()
        if surface is not None and (run := playback.active()):
            run.frame(grab)

    def close(self) -> None:
        window, self.window = self.window, None
        if window:
            window.close()


def _adapt_display(display: _Display) -> None:
    pygame, real = display.pygame, display.real

    def gl_set_attribute(flag: int, value: int) -> None:
        real.gl_set_attribute(flag, value)
        display.attributes[flag] = value

    def gl_get_attribute(flag: int) -> int:
        visual = display.window.gl.surface.default.visual if display.window else Visual()
        given = dict.fromkeys((pygame.GL_RED_SIZE, pygame.GL_GREEN_SIZE, pygame.GL_BLUE_SIZE), 8) | {
            pygame.GL_ALPHA_SIZE: visual.alpha_bits,
            pygame.GL_DEPTH_SIZE: visual.depth_bits,
            pygame.GL_STENCIL_SIZE: visual.stencil_bits,
            pygame.GL_DOUBLEBUFFER: visual.double_buffered,
        }
        return int(given.get(flag, display.attributes.get(flag, 0)))

    def set_mode(size: Any = (0, 0), flags: int = 0, *rest: Any, **named: Any) -> Any:
        # SDL also makes contexts to probe the driver, and to show surfaces that were drawn in software.
        with routing.private_contexts():
            return display.set_mode(size, flags, *rest, **named)

    def flip() -> None:
        if display.window:
            display.window.swap()
        else:
            real.flip()
            display.software_frame()

    def update(*areas: Any) -> None:
        if display.window and not areas:
            display.window.swap()
        else:
            real.update(*areas)
            display.software_frame()

    def closing_first(real_quit: Callable[[], None]) -> Callable[[], None]:
        def quit() -> None:
            display.close()
            display.attributes.clear()
            real_quit()

        return quit

    def toggle_fullscreen() -> int:
        """There is no screen to fill, and SDL would raise an error."""
        return 1

    replace(pygame.display, gl_set_attribute, set_mode, flip, update, closing_first(real.quit))
    replace(pygame, closing_first(pygame.quit))
    if display.headless:
        replace(pygame.display, gl_get_attribute, toggle_fullscreen)


def _adapt_events(display: _Display) -> None:
    def looking(real: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(real)
        def look(*arguments: Any, **named: Any) -> Any:
            found = real(*arguments, **named)
            display.after_events()
            windows.turn_of_loop()
            return found

        return look

    events = display.pygame.event
    replace(events, *(looking(getattr(events, name)) for name in ("get", "peek", "poll", "pump", "wait")))


def _adapt_window_class(display: _Display, base: Any) -> None:
    """pygame-ce's other way to a window."""

    class Window(base):  # type: ignore[misc]
        _layer: windows.Window | None = None

        def __init__(self, *arguments: Any, opengl: bool = False, **named: Any) -> None:
            if opengl:
                display.prepare()
            with routing.private_contexts():
                super().__init__(*arguments, opengl=opengl and not display.headless, **named)
            if opengl:
                self._layer = display.adopt(lambda: self.size, super().flip, True)
                display.object_window = self

        def flip(self) -> None:
            self._layer.swap() if self._layer else super().flip()

        def destroy(self) -> None:
            if self._layer:
                display.close() if self._layer is display.window else self._layer.abandon()
                self._layer = None
            super().destroy()

    display.pygame.Window = Window


def adapt(pygame: Any) -> None:
    display = _Display(pygame)
    if display.headless:
        os.environ["SDL_VIDEODRIVER"] = "dummy"
        os.environ.setdefault("SDL_AUDIODRIVER", "dummy")
    if run := windows.virtual_playback():
        if run.player:
            pygame_input.adapt(pygame, display.has_window, display.resize)
        pygame_time.adapt(pygame, run)
    _adapt_display(display)
    _adapt_events(display)
    if isinstance(getattr(pygame, "Window", None), type):
        _adapt_window_class(display, pygame.Window)
