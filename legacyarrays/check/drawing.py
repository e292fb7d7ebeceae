"""Draws one scene in a new context, and judges it."""

import ctypes
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from legacyarrays.check import expectations
from legacyarrays.check.scenes.sheet import SIZE, Scene
from legacyarrays.context import Context, no_context
from legacyarrays.context.constructors import offscreen
from legacyarrays.errors import Error
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts import Host
from legacyarrays.hosts.windowless import windowless
from legacyarrays.spec.registry import GL, token_name

_LONGEST_MESSAGE = 4096
_MOST_MESSAGES = 5


class Outcome(NamedTuple):
    faults: list[str]
    picture: Array | None = None


def _host(in_window: bool, share: Host | None) -> Host:
    if not in_window:
        return windowless(share=share)
    from legacyarrays.hosts.glfw_window import GlfwHost, glfw

    with no_context():
        return GlfwHost(1, 1, "", {glfw.VISIBLE: False}, share if isinstance(share, GlfwHost) else None)


def new_context(in_window: bool, color_index: bool = False, share: Context | None = None) -> Context:
    """As headless() or window() makes one, but a window stays hidden, and no variable lowers the version."""
    host, shared = _host(in_window, share._host if share else None), share._machine.shared if share else None
    return offscreen(host, (SIZE, SIZE), Visual(color_index=color_index), False, shared=shared, gl_version=(3, 3))


def driver_of(context: Context) -> Driver:
    return context._machine.renderer.driver


def _log_errors(driver: Driver) -> None:
    """Where it can, have the driver keep its own words for each error, and for nothing else."""
    if "GL_KHR_debug" in driver.extensions:
        driver.glDebugMessageControl(GL.DONT_CARE, GL.DONT_CARE, GL.DONT_CARE, 0, None, False)
        driver.glDebugMessageControl(GL.DEBUG_SOURCE_API, GL.DEBUG_TYPE_ERROR, GL.DONT_CARE, 0, None, True)
        driver.glEnable(GL.DEBUG_OUTPUT)


def _driver_errors(driver: Driver) -> list[str]:
    if not (code := driver.glGetError()):
        return []
    lines, text = [f"the driver reported {token_name(code)}"], ctypes.create_string_buffer(_LONGEST_MESSAGE)
    for _ in range(_MOST_MESSAGES if "GL_KHR_debug" in driver.extensions else 0):
        if driver.glGetDebugMessageLog(1, len(text), None, None, None, None, None, text):
            lines.append(text.value.decode(errors="replace"))
    return ["\n".join(dict.fromkeys(lines))]


@contextmanager
def _sharing(in_window: bool, first: Context, faults: list[str]) -> Iterator[None]:
    with new_context(in_window, share=first) as second:
        _log_errors(driver_of(second))
        yield
        faults += _driver_errors(driver_of(second))


def _stop(scene: Scene, error: Exception) -> str:
    """The layer's own errors explain themselves, and hold the driver's log. Any other needs its traceback."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [each for each in frames if each.name == scene.name]
    place = f" at {Path(own[0].filename).name}:{own[0].lineno}" if own else ""
    reason = str(error) if isinstance(error, Error) else "".join(traceback.format_exception(error, limit=-3))
    return f"stopped{place}: {reason.rstrip()}"


def draw(scene: Scene, in_window: bool = False) -> Outcome:
    faults: list[str] = []
    picture = None
    try:
        with new_context(in_window, scene.color_index) as context:
            _log_errors(driver_of(context))
            try:
                expected = scene.draw(partial(_sharing, in_window, context, faults))
                picture = context.read_pixels()
                faults += expectations.differences(expected, picture)
            finally:
                if picture is None:
                    with suppress(Error):
                        picture = context.read_pixels()
                faults += _driver_errors(driver_of(context))
    except Exception as error:
        faults.append(_stop(scene, error))
    return Outcome(faults, picture)
