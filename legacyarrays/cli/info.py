"""What this machine can do, and what mends the things that it cannot."""

import platform
import sys
from collections.abc import Callable
from ctypes.util import find_library
from importlib.metadata import version

import click

from legacyarrays import advice
from legacyarrays.errors import Error, SetupError
from legacyarrays.glu import library
from legacyarrays.gpu.driver import Driver
from legacyarrays.hosts import Host, egl
from legacyarrays.hosts.windowless import windowless
from legacyarrays.spec.registry import GL


def window_problem() -> str | None:
    try:
        from legacyarrays.hosts import glfw_window

        glfw_window.start()
    except (ImportError, SetupError) as error:
        return str(error)
    glfw_window.glfw.terminate()
    return None


def _device(host: Host) -> str:
    try:
        host.make_current()
        driver = Driver(host.address_of)
        return f"{driver.string(GL.RENDERER)}, OpenGL {driver.string(GL.VERSION)}"
    finally:
        host.close()


def _window() -> str:
    if problem := window_problem():
        raise SetupError(problem)
    from legacyarrays.hosts.glfw_window import GlfwHost, glfw

    return _device(GlfwHost(1, 1, "", {glfw.VISIBLE: False}))


def _headless() -> str:
    host = windowless()
    described = _device(host)
    if not isinstance(host, egl.EglHost):
        return f"{described} ({host.route})"
    return f"{described}\n{'Devices':<10}{'; '.join(map(str, egl.devices()))} (choose with {egl.DEVICE_VARIABLE})"


def _glu() -> str:
    return library.description() + ("" if library.tessellates_nurbs() else ". The layer samples NURBS itself")


def _gle() -> str:
    if sys.platform == "linux" and (found := find_library("gle")):
        return found
    raise SetupError(f"it is needed only for OpenGL.GLE. {advice.on('GLE')}")


def _line(label: str, probe: Callable[[], str]) -> bool:
    try:
        click.echo(f"{label:<10}{probe()}")
    except Error as error:
        click.echo(f"{label:<10}{click.style('missing', fg='yellow')}: {error}")
        return False
    return True


def describe() -> bool:
    """Return whether there is any way to draw."""
    click.echo(f"legacyarrays {version('legacyarrays')} on Python {platform.python_version()}, {sys.platform}")
    headless = _line("Headless", _headless)
    window = _line("Window", _window)
    _line("GLU", _glu)
    _line("GLE", _gle)
    return headless or window
