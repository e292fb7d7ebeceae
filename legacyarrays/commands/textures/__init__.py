"""Texture objects and their images."""
