"""PyOpenGL's own modules, apart from GL itself. package.py says under which names they are served."""
