"""OpenGL's functions and tokens, with PyOpenGL's names and conventions."""

from legacyarrays.api import collector

with collector.paused():
    from legacyarrays.api.names import gl_names

    _names = gl_names()
globals().update(_names)
__all__ = sorted(_names)
