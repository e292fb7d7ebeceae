"""Bitmaps and images: where they go, how they are stored, and their drawing and reading."""
