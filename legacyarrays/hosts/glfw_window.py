"""Contexts in a window, over glfw."""

import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import util
from typing import Any

from legacyarrays import advice, routing
from legacyarrays.errors import SetupError
from legacyarrays.gpu.targets.target import Extent
from legacyarrays.hosts import Host


def _own_bindings() -> Any:
    """Programs and their test harnesses wrap the functions of the `glfw` module, so the layer loads its own copy."""
    found = util.find_spec("glfw")
    spec = found and util.spec_from_file_location(f"{__name__}_bindings", found.origin)
    if not spec or not spec.loader:
        raise SetupError("a window needs the Python package glfw: pip install glfw")
    module = sys.modules[spec.name] = util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


glfw = _own_bindings()
CORE_HINTS = {
    glfw.CONTEXT_VERSION_MAJOR: 3,
    glfw.CONTEXT_VERSION_MINOR: 3,
    glfw.OPENGL_PROFILE: glfw.OPENGL_CORE_PROFILE,
    glfw.OPENGL_FORWARD_COMPAT: True,
}


@contextmanager
def _reasons() -> Iterator[list[warnings.WarningMessage]]:
    """glfw gives the reason for a failure as a warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield caught


def quietly(function: Callable[..., Any], *arguments: Any) -> Any:
    """For what some desktops do not allow, such as placing a window under Wayland."""
    with _reasons():
        return function(*arguments)


def start() -> None:
    if sys.platform == "darwin" and threading.current_thread() is not threading.main_thread():
        raise SetupError("macOS lets only the main thread open a window. headless() works in any thread")
    with _reasons() as reasons:
        if not glfw.init():
            said = reasons[-1].message if reasons else "glfw did not start"
            raise SetupError(f"there is no display to open a window on ({said}). {advice.on('display')}")


class GlfwHost(Host):
    """The layer draws off screen, and the window only shows the result."""

    is_window = True

    def __init__(
        self, width: int, height: int, title: str, hints: dict[int, int] | None = None, share: "GlfwHost | None" = None
    ) -> None:
        start()
        glfw.default_window_hints()
        for hint, value in (CORE_HINTS | {glfw.DEPTH_BITS: 0, glfw.STENCIL_BITS: 0} | (hints or {})).items():
            glfw.window_hint(hint, value)
        with _reasons() as reasons, routing.private_contexts():
            self.window: Any = glfw.create_window(width, height, title, None, share and share.window)
        glfw.default_window_hints()
        if not self.window:
            said = reasons[-1].message if reasons else "glfw gave no reason"
            raise SetupError(f"no window with OpenGL 3.3 core could be opened ({said}). {advice.on('window driver')}")
        # A key that goes down and up between two polls still counts.
        glfw.set_input_mode(self.window, glfw.STICKY_KEYS, True)
        self._is_paced = False
        self._interval: int | None = None

    def pace_by_screen(self) -> None:
        """Have swaps wait for the vertical blank. Call it while current, and not for a window that stays hidden."""
        self._is_paced = True
        self._set_interval(1)

    def _set_interval(self, interval: int) -> None:
        """Drivers differ in their default. Only a change is sent, so that a program may set an interval of its own."""
        if interval != self._interval:
            self._interval = interval
            quietly(glfw.swap_interval, interval)

    def address_of(self, name: str) -> int | None:
        address: int | None = glfw.get_proc_address(name)
        return address

    def make_current(self) -> None:
        glfw.make_context_current(self.window)
        if self._interval is None:
            self._set_interval(0)

    def release_current(self) -> None:
        glfw.make_context_current(None)

    def close(self) -> None:
        glfw.destroy_window(self.window)

    def size(self) -> Extent:
        width, height = glfw.get_framebuffer_size(self.window)
        return max(width, 1), max(height, 1)

    def swap(self, may_wait: bool = True) -> None:
        self._set_interval(int(self._is_paced and may_wait))
        glfw.swap_buffers(self.window)

    def poll(self) -> bool:
        glfw.poll_events()
        return not glfw.window_should_close(self.window) and not glfw.get_key(self.window, glfw.KEY_ESCAPE)
