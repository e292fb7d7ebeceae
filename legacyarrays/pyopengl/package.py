"""What each module of the stand-in OpenGL package holds."""

import ctypes, os, sys
from importlib import import_module

_SOURCES = {"OpenGL.GL": "gl", "OpenGL.GLU": "glu", "OpenGL.GLUT": "glut", "OpenGL.GLE": "native.gle"}

def contents(name):
    return True if name == "OpenGL" or name in _SOURCES else None

def fill(module):
    if module.__name__ in _SOURCES:
        source = import_module("legacyarrays." + _SOURCES[module.__name__])
        names = getattr(source, "__all__", None) or [n for n in vars(source) if n[0] != "_"]
        vars(module).update({n: getattr(source, n) for n in names}, ctypes=ctypes, os=os, sys=sys)
