"""The data that every step draws: a ring, sunk into a tiled floor."""

import numpy as np

SIZE = 480, 360
SKY = 0.05, 0.07, 0.12, 1.0
GOLD = 1.0, 0.7, 0.2, 1.0
LIGHT = 0.36, 0.48, 0.8, 0.0  # a direction, from the eye's point of view
FRUSTUM = -0.4, 0.4, -0.3, 0.3, 1.0, 20.0

TILES = (
    np.array([[(200, 205, 215), (60, 90, 140)], [(60, 90, 140), (200, 205, 215)]], np.uint8).repeat(8, 0).repeat(8, 1)
)
# Rows of s, t, x, y, z.
FLOOR = np.array([(0, 0, -2, -0.5, 2), (4, 0, 2, -0.5, 2), (4, 4, 2, -0.5, -2), (0, 4, -2, -0.5, -2)], np.float32)


def _ring(around=48, across=24):
    u, v = np.meshgrid(np.linspace(0, 2 * np.pi, around + 1), np.linspace(0, 2 * np.pi, across + 1), indexing="ij")
    normals = np.stack([np.cos(u) * np.cos(v), np.sin(u) * np.cos(v), np.sin(v)], axis=2)
    centres = np.stack([np.cos(u), np.sin(u), 0 * u], axis=2)
    grid = np.concatenate([normals, 0.9 * centres + 0.3 * normals], axis=2)
    quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
    return quads.reshape(-1, 6).astype(np.float32)


# Rows of a normal and a position, four for each quad.
RING = _ring()


def triangles(quads):
    """The indices that draw rows of quads as triangles."""
    return (np.arange(0, len(quads), 4)[:, None] + (0, 1, 2, 0, 2, 3)).astype(np.uint32).ravel()
