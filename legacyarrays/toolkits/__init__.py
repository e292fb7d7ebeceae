"""Puts the layer behind the libraries that a program imports: PyOpenGL, GLE, pygame, glfw and Qt."""
