"""Shaders, programs and their generic attributes."""
