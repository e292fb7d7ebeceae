"""The shapes that the benchmarks draw, in pixels."""

import numpy as np

SIDE = 512

_FACE = np.array([(-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1)], np.float32)
CUBE = 2 * np.concatenate([np.roll(side, turn, axis=1) for turn in range(3) for side in (_FACE, -_FACE[::-1])])
CUBE_NORMALS = CUBE.reshape(6, 4, 3).mean(axis=1).repeat(4, axis=0) / 2


def places(count):
    return np.random.default_rng(0).uniform(12, SIDE - 12, (count, 2)).round(1).tolist()


def quads(count):
    """The corners of small squares, so that filling them hides as little as it can."""
    corners = np.zeros((count, 4, 3), np.float32)
    corners[:, :, :2] = np.random.default_rng(0).integers(0, SIDE, (count, 1, 2)) + (_FACE[:, :2] > 0)
    return corners.reshape(-1, 3)
