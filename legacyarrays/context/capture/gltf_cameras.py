"""Finds the glTF camera that shows eye space as a projection matrix does."""

import math
from typing import NamedTuple

import numpy as np

from legacyarrays.geometry.datatypes import Array, Vector

_UPSIDE_DOWN = np.array([1.0, -1.0, 1.0])
_SQUARE_ENOUGH = 1e-4  # the largest cosine between two axes that count as perpendicular


class Camera(NamedTuple):
    kind: str  # "perspective" or "orthographic"
    lens: tuple[tuple[str, float | None], ...]  # by glTF's names
    matrix: Vector  # the camera node's matrix


def _length(vector: Array) -> float:
    return float(np.linalg.norm(vector))


def is_mirrored(projection: Array) -> bool:
    """Whether the projection mirrors eye space, as glOrtho(0, width, height, 0, -1, 1) does. No glTF camera can."""
    across, upward, depth, divisor = projection[:3].T.astype(float)
    facing = np.cross(across, upward)
    if divisor.any():
        return bool(facing @ divisor > 0)
    # The identity projection only reverses depth, and must not flip the model.
    return bool(facing @ depth > 0 and facing[2] < 0)


def flip_for(projection: Array) -> Array:
    """The scale factors from eye space to the glTF file's space."""
    return _UPSIDE_DOWN if is_mirrored(projection) else np.ones(3)


def _perspective(rows: Array) -> tuple[Array, Array, dict[str, float | None]] | None:
    across, upward, depth, divisor = rows / _length(rows[3, :3])
    ahead = divisor[:3]
    # glTF has no off-centre frustum, so widen this one until it is symmetric.
    shifts = [side[:3] @ ahead for side in (across, upward)]
    right, up = (side[:3] - shift * ahead for side, shift in zip((across, upward), shifts, strict=True))
    wide, high = ((1 + abs(shift)) / _length(axis) for shift, axis in zip(shifts, (right, up), strict=True))
    sides = np.array([across, upward, divisor])
    place = np.linalg.solve(sides[:, :3], -sides[:, 3])
    scale, offset = depth[:3] @ ahead, depth[:3] @ place + depth[3]
    near, far = -offset / (scale + 1), -offset / (scale - 1) if scale > 1 else None
    lens = {"aspectRatio": wide / high, "yfov": 2 * math.atan(high), "znear": near, "zfar": far}
    return (np.array([right, up, -ahead]), place, lens) if 0 < near < (far or math.inf) else None


def _orthographic(rows: Array, needs_depths: bool) -> tuple[Array, Array, dict[str, float | None]] | None:
    rows = rows[:3] / rows[3, 3]
    right, up, deeper = rows[:, :3]
    runs_backwards = np.cross(right, up) @ deeper > 0
    # Put the camera at the centre of the near plane, since a glTF camera's znear cannot be negative.
    place = np.linalg.solve(rows[:, :3], (0, 0, 1 if runs_backwards else -1) - rows[:, 3])
    lens: dict[str, float | None] = {
        "xmag": 1 / _length(right), "ymag": 1 / _length(up), "znear": 0.0, "zfar": 2 / _length(deeper),
    }  # fmt: skip
    axes = np.array([right, up, deeper if runs_backwards else -deeper])
    return None if runs_backwards and needs_depths else (axes, place, lens)


def camera_for(projection: Array, needs_depths: bool) -> Camera | None:
    """Returns None if the projection shears or flattens space, or if it reverses depth and `needs_depths` is set."""
    rows = projection.T.astype(float) * (*flip_for(projection), 1)
    if not np.isfinite(rows).all():
        return None
    is_perspective = rows[3, :3].any()
    try:
        found = _perspective(rows) if is_perspective else _orthographic(rows, needs_depths)
    except (np.linalg.LinAlgError, ZeroDivisionError):
        return None
    if found is None:
        return None
    axes, place, lens = found
    axes = axes / np.linalg.norm(axes, axis=1, keepdims=True)
    numbers = [*place, *(value or 0 for value in lens.values())]
    if not (np.abs(axes @ axes.T - np.eye(3)).max() < _SQUARE_ENOUGH and np.isfinite(numbers).all()):
        return None
    back = np.cross(axes[0], axes[1])
    matrix = np.eye(4)
    matrix[:3, :3], matrix[3, :3] = (axes[0], np.cross(back, axes[0]), back), place
    plain = tuple((name, None if value is None else float(value)) for name, value in lens.items())
    return Camera("perspective" if is_perspective else "orthographic", plain, tuple(matrix.ravel().tolist()))
