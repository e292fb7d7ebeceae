"""Turns ARB assembly programs into GLSL. It needs no GPU."""
