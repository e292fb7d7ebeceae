"""Textures on the driver."""
