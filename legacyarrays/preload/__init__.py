"""Runs an unmodified C program on the layer: the launcher, and the calls of GLX and EGL."""
