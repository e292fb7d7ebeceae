"""The stand-in OpenGL package. package.py says what each of its modules holds."""
