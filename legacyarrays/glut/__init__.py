"""GLUT's functions and tokens, with PyOpenGL's names and conventions. It needs no freeglut."""

from legacyarrays.glut.names import glut_names

_names = glut_names()
globals().update(_names)
__all__ = sorted(_names)
