"""Programs that draw through PyQt or PySide. See docs/qt.md.

Qt gets the layer's contexts at the window system, as C code does, so little is left to do here. fallback/ is for the
contexts that the window system does not serve.
"""

import os
import sys
from typing import Any

from legacyarrays import playback, window_system
from legacyarrays.context import current_context
from legacyarrays.errors import SetupError
from legacyarrays.toolkits.hooks.qt import unseen
from legacyarrays.toolkits.hooks.qt.binding import SURFACES, Binding, binding_of, wrap
from legacyarrays.toolkits.hooks.qt.formats import follow_requests, switch_to_fallback
from legacyarrays.toolkits.hooks.qt.frames import Frames
from legacyarrays.toolkits.hooks.qt.widgets import WidgetFrames
from legacyarrays.toolkits.hooks.window import is_headless, virtual_playback


def _check_display() -> None:
    """With no display Qt would abort the process, so this raises an error first."""
    run = playback.active()
    if run and sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & set(os.environ):
        remedy = "Install Xvfb (Debian: xvfb)" if run.headless else "Set DISPLAY, or use --headless"
        raise SetupError(f"Qt has no OpenGL without a display. {remedy}")


def _render_pixmap(real: Any, widget: Any, *arguments: Any, **named: Any) -> Any:
    """Qt chooses GL_FRONT in a framebuffer object, and the program's next call would raise that error."""
    widget.makeCurrent()
    if (context := current_context()) is None:
        return real(widget, *arguments, **named)
    gl = context._machine
    before, gl.error_checking = gl.error_checking, False
    try:
        return real(widget, *arguments, **named)
    finally:
        gl.error, gl.error_checking = None, before


def _adapt_module(binding: Binding, module: Any) -> None:
    if any(hasattr(module, name) for name in SURFACES):
        _check_display()
    follow_requests(binding, module)
    if is_headless() and sys.platform != "linux":
        unseen.hide_windows(binding, module)
    if hasattr(module, "QGLWidget"):
        wrap(module.QGLWidget, "renderPixmap", _render_pixmap)
    if binding.frames:
        binding.frames.watch_applications(module)


def adapt(module: Any) -> None:
    package, _, part = module.__name__.partition(".")
    # Python does this only after the import. PySide looks its classes up this way, and warns of each that it misses.
    setattr(sys.modules[package], part, module)
    # Qt Quick's own thread would need Python's lock, which the bindings keep while they wait for that thread.
    os.environ.setdefault("QSG_RENDER_LOOP", "basic")
    binding = binding_of(package)
    if binding.frames is None and (run := virtual_playback()):
        binding.frames = Frames(run, binding)
        WidgetFrames(binding)
    _adapt_module(binding, module)
    binding.add(module)
    if not window_system.sees_all():
        switch_to_fallback(binding)
