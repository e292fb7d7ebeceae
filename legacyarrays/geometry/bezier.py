"""The polynomials behind evaluators."""

from functools import cache
from math import comb

import numpy as np

from legacyarrays.geometry.datatypes import Array


@cache
def _binomials(degree: int) -> Array:
    return np.array([comb(degree, power) for power in range(degree + 1)], float)


def basis(order: int, at: Array) -> Array:
    """The Bernstein polynomials: a row of `order` weights for each parameter."""
    powers = np.arange(order)
    weights: Array = _binomials(order - 1) * at[:, None] ** powers * (1 - at[:, None]) ** powers[::-1]
    return weights


def slope_basis(order: int, at: Array) -> Array:
    weights = np.zeros((len(at), order))
    if order > 1:
        lower = (order - 1) * basis(order - 1, at)
        weights[:, 1:] += lower
        weights[:, :-1] -= lower
    return weights


def blend(points: Array, u_weights: Array, v_weights: Array) -> Array:
    """`points` is shaped (u order, v order, values)."""
    along_v = (u_weights @ points.reshape(len(points), -1)).reshape(-1, *points.shape[1:])
    blended: Array = (along_v * v_weights[:, :, None]).sum(axis=1)
    return blended


def surface(points: Array, u: Array, v: Array) -> Array:
    return blend(points, basis(points.shape[0], u), basis(points.shape[1], v))


def surface_normals(points: Array, u: Array, v: Array) -> Array:
    u_order, v_order, size = points.shape
    along_u = blend(points, slope_basis(u_order, u), basis(v_order, v))
    along_v = blend(points, basis(u_order, u), slope_basis(v_order, v))
    if size == 4:
        at = surface(points, u, v)
        along_u, along_v = (slope * at[:, 3:] - at * slope[:, 3:] for slope in (along_u, along_v))
    normals = np.cross(along_u[:, :3], along_v[:, :3])
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    unit: Array = normals / np.where(lengths > 0, lengths, 1)
    return unit
