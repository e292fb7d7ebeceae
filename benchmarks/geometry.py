"""The data that the benchmarks draw. Positions are in normalized device coordinates."""

import numpy as np

SIDE = 256  # of the window, in pixels

_FACE = np.array([(-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1)], np.float32)
_UNIT_CUBE = np.concatenate([np.roll(side, turn, axis=1) for turn in range(3) for side in (_FACE, -_FACE[::-1])])
CUBE = _UNIT_CUBE / 100
CUBE_NORMALS = _UNIT_CUBE.reshape(6, 4, 3).mean(axis=1).repeat(4, axis=0)


def places(count):
    return np.random.default_rng(0).uniform(-0.9, 0.9, (count, 2)).tolist()


def colors(count):
    return [(*color, 1.0) for color in np.random.default_rng(1).random((count, 3)).tolist()]


def scattered(count):
    """`count` corners of small parallelograms. They are convex, or the picture would depend on the quad's diagonal."""
    random = np.random.default_rng(0)
    centres, arms = random.uniform(-1, 1, (count // 4, 1, 3)), random.uniform(-0.01, 0.01, (count // 4, 2, 3))
    corners = centres + np.hstack([arms, -arms])
    return corners.reshape(-1, 3).astype(np.float32)


def pixel_squares(count):
    """`count` corners of one-pixel squares. They fill every other row in order, so that missing ones show."""
    pixels = np.linspace(0, SIDE * SIDE // 2 - 1, count // 4).astype(np.uint16)
    # Work in place, so that temporaries do not raise the peak memory that is measured.
    corners = np.zeros((count // 4, 4, 3), np.float32)
    corners[:, :, 0], corners[:, :, 1] = pixels[:, None] % SIDE, pixels[:, None] // SIDE * 2
    corners[:, :, :2] += (_FACE[:, :2] > 0) - np.float32(SIDE / 2)
    corners /= SIDE / 2
    return corners.reshape(-1, 3)


def rows(array):
    return [tuple(row) for row in array.tolist()]
