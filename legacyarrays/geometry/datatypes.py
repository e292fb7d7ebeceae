"""OpenGL's data types, and the conversions between their integers and real numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from legacyarrays.spec.registry import GL

Array = NDArray[Any]
Vector = tuple[float, ...]

DTYPES: dict[int, np.dtype[Any]] = {
    GL.BYTE: np.dtype("b"),
    GL.UNSIGNED_BYTE: np.dtype("B"),
    GL.SHORT: np.dtype("h"),
    GL.UNSIGNED_SHORT: np.dtype("H"),
    GL.INT: np.dtype("i"),
    GL.UNSIGNED_INT: np.dtype("I"),
    GL.FLOAT: np.dtype("f"),
    GL.DOUBLE: np.dtype("d"),
}


def normalization(dtype: np.dtype[Any]) -> tuple[float, float]:
    """The scale and bias that take an integer colour or normal to [0, 1] or [-1, 1], by OpenGL 1.5's table 2.9."""
    if dtype.kind == "f":
        return 1.0, 0.0
    steps = 2.0 ** (8 * dtype.itemsize) - 1
    return (1 / steps, 0.0) if dtype.kind == "u" else (2 / steps, 1 / steps)


def to_floats(values: Array, normalize: bool) -> Array:
    if normalize and values.dtype.kind != "f":
        scale, bias = normalization(values.dtype)
        values = values * scale + bias
    with np.errstate(over="ignore", invalid="ignore"):
        return values.astype(np.float32)


def clamp(value: float, low: float = 0.0, high: float = 1.0) -> float:
    """NaN becomes `low`."""
    return min(value, high) if value > low else low


def nearest_int(value: float) -> int:
    """Halves round away from zero, and the result fits a GLint."""
    if value != value:
        return 0
    return int(clamp(value + (0.5 if value >= 0 else -0.5), -(2.0**31), 2.0**31 - 1))
