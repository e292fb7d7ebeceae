"""Clips lines and polygons on the CPU, for selection and feedback.

A vertex is a row whose first `planes` values are its distances from the clip planes; the rest is interpolated.
"""

import numpy as np

from legacyarrays.geometry.datatypes import Array


def frustum_distances(clip: Array) -> Array:
    w = clip[:, 3:]
    return np.concatenate([w - clip[:, :3], w + clip[:, :3]], axis=1)


def clip_lines(lines: Array, planes: int) -> tuple[Array, Array]:
    """For lines shaped (n, 2, row), give them clipped, and whether anything is left of each."""
    start, end = lines[:, 0, :planes], lines[:, 1, :planes]
    with np.errstate(all="ignore"):
        crossing = start / (start - end)
        enter = np.where(start < 0, crossing, 0).max(axis=1)
        leave = np.where(end < 0, crossing, 1).min(axis=1)
        kept = (enter <= leave) & ~((start < 0) & (end < 0)).any(axis=1)
        along = np.stack([enter, leave], axis=1)[:, :, None]
        return lines[:, :1] * (1 - along) + lines[:, 1:] * along, kept


def clip_polygons(polygons: Array, planes: int) -> tuple[Array, Array]:
    """For convex polygons shaped (n, corners, row), give them clipped, and how many corners each then has."""
    counts = np.full(len(polygons), polygons.shape[1])
    for plane in range(planes):
        present = np.arange(polygons.shape[1]) < counts[:, None]
        inside = polygons[:, :, plane] >= 0
        if (inside | ~present).all():
            continue
        successor = (np.arange(polygons.shape[1]) + 1) % np.maximum(counts, 1)[:, None]
        following = np.take_along_axis(polygons, successor[:, :, None], axis=1)
        with np.errstate(all="ignore"):
            along = polygons[:, :, plane] / (polygons[:, :, plane] - following[:, :, plane])
            cuts = polygons + (following - polygons) * along[:, :, None]
        crosses = inside != (following[:, :, plane] >= 0)
        # Each corner offers itself and the cut on its edge; those that count move to the front, in order.
        offered = np.stack([polygons, cuts], axis=2).reshape(len(polygons), -1, polygons.shape[2])
        kept = np.stack([inside & present, crosses & present], axis=2).reshape(len(polygons), -1)
        counts = kept.sum(axis=1)
        order = np.argsort(~kept, axis=1, kind="stable")[:, : max(counts.max(), 1)]
        polygons = np.take_along_axis(offered, order[:, :, None], axis=1)
    return polygons, np.where(counts >= 3, counts, 0)
