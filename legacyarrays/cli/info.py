"""What this machine can do, and what mends the things that it cannot."""

import platform
import sys
from collections.abc import Callable
from ctypes.util import find_library
from functools import partial
from importlib.metadata import version

import click

from legacyarrays.errors import Error, SetupError
from legacyarrays.gpu.driver import Driver
from legacyarrays.hosts import Host, egl
from legacyarrays.spec.registry import GL

# What each library is needed for, and its Debian package.
_LIBRARIES = {
    "GLU": ("GLU's tessellator and NURBS", "libglu1-mesa"),
    "gle": ("OpenGL.GLE", "libgle3"),
}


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


def _library(name: str) -> str:
    use, package = _LIBRARIES[name]
    if found := find_library(name):
        return found
    raise SetupError(f"it is needed only for {use}. On Debian or Ubuntu: apt-get install {package}")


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
    headless = _line("Headless", lambda: _device(egl.EglHost()))
    if headless:
        _line("Devices", lambda: "; ".join(map(str, egl.devices())) + f" (choose with {egl.DEVICE_VARIABLE})")
    window = _line("Window", _window)
    for name in _LIBRARIES:
        _line(name.upper(), partial(_library, name))
    return headless or window
