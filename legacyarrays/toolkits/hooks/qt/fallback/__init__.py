"""Gives every Qt context the core profile, and puts the layer on top from Python.

For systems where the window system is out of reach, and for programs that ask for a core context. Qt's own code then
calls the driver, so the parts of Qt that must share state with the layer are written again here.
"""

from functools import cache
from importlib import import_module
from typing import Any

from legacyarrays.playback.imports import when_imported
from legacyarrays.toolkits.hooks.qt.binding import SURFACES, Binding
from legacyarrays.toolkits.hooks.qt.fallback import contexts, formats, old_widget, painter, widgets, wrappers


@cache
def _adapt_binding(binding: Binding) -> None:
    formats.adapt(binding)
    contexts.adapt(binding)
    painter.adapt(binding.gui)


def adapt(binding: Binding, module: Any) -> None:
    _adapt_binding(binding)
    for name in SURFACES:
        if hasattr(module, name):
            widgets.adapt(getattr(module, name), module, binding)
    if hasattr(module, "QGLWidget"):
        old_widget.adapt(module.QGLWidget, binding.gui, import_module(f"{module.__name__.partition('.')[0]}.QtWidgets"))
    if hasattr(module, "QOpenGLVersionFunctionsFactory"):
        contexts.adapt_factory(module)
    when_imported("OpenGL.GL", lambda _: wrappers.adapt(module))
