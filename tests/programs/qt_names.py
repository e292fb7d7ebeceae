"""All the names of the binding that QT_BINDING chooses."""

import os
from importlib import import_module

BINDING = os.environ.get("QT_BINDING", "PyQt5")
IS_QT5 = BINDING == "PyQt5"
QGLWidget = object  # Qt 6 has none

for part in "Core", "Gui", "Widgets", "OpenGL", "Test", *["OpenGLWidgets"] * (not IS_QT5):
    module = import_module(f"{BINDING}.Qt{part}")
    globals().update({name: getattr(module, name) for name in dir(module) if name.startswith("Q")})
