"""Textures whose storage is given all at once: immutable, multisample and buffer textures."""
