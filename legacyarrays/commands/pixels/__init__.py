"""Bitmaps and images: pixel storage and transfer, drawing and reading."""
