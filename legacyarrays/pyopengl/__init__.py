"""The Python front: PyOpenGL's names and conventions, over the commands."""
