"""GLU's box filters, on arrays of (depth, height, width, components)."""

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_store import Size


def nearest_power_of_two(size: int) -> int:
    """As in GLU, a size rounds up once it reaches three quarters of the next power of two."""
    lower = 1 << size.bit_length() - 1
    return 2 * lower if 2 * size >= 3 * lower else lower


def _along(values: Array, axis: int, size: int, smooth: bool) -> Array:
    """The mean over each new pixel's box. A smooth box is at least one old pixel wide, and wraps at the edges."""
    old = values.shape[axis]
    if old == size:
        return values
    rows = np.moveaxis(values, axis, 0)
    width = max(old / size, smooth)
    lows = (np.arange(size) + 0.5) * (old / size) - width / 2
    means = np.zeros((size, *rows.shape[1:]))
    for step in range(int(width) + 2):
        cells = np.floor(lows) + step
        shares = (np.minimum(cells + 1, lows + width) - np.maximum(cells, lows)).clip(0) / width
        if shares.any():
            means += rows[cells.astype(int) % old] * shares[:, None, None, None]
    return np.moveaxis(means, 0, axis)


def _like(means: Array, dtype: np.dtype[np.generic], bias: float) -> Array:
    return means.astype(dtype) if dtype.kind == "f" else (means + np.copysign(bias, means)).astype(dtype)


def halved(values: Array) -> Array:
    """The next mipmap level. Only a square of four pixels is rounded; any other mean is cut short."""
    sums, count = values.astype(np.uint16 if values.dtype == np.uint8 else float), 1
    for axis in range(3):
        if sums.shape[axis] > 1:
            rows = np.moveaxis(sums, axis, 0)
            sums, count = np.moveaxis(rows[0::2] + rows[1::2], 0, axis), 2 * count
    rounded = count == 4 and len(values) == 1
    if values.dtype == np.uint8:
        return np.asarray((sums + 2 * rounded) // count, np.uint8)
    return _like(sums / count, values.dtype, 0.5 * rounded)


def scaled(values: Array, size: Size, smooth: bool) -> Array:
    if values.shape[:3] == size[::-1]:
        return values
    if values.shape[:3] == (1, 2 * size[1], 2 * size[0]):
        return halved(values)
    means = values
    for axis, extent in enumerate(size[::-1]):
        means = _along(means, axis, extent, smooth)
    return _like(means, values.dtype, 0.499 if smooth else 1e-4)
