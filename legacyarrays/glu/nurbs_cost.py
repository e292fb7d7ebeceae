"""A rough count of the points that the system's GLU would sample. It has no limit, and aborts when memory runs out."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.glu.tokens import GLU

IN_OBJECT_SPACE = (GLU.DOMAIN_DISTANCE, GLU.OBJECT_PARAMETRIC_ERROR, GLU.OBJECT_PATH_LENGTH)


def _extent(points: Array, view: Sequence[bytes]) -> float:
    """Of the control points, in pixels if there is a view. Where they cross the eye's plane, GLU uses a fixed rate."""
    if view:
        model, projection = (np.frombuffer(each, np.float32).reshape(4, 4).astype(float) for each in view[:2])
        half_width, half_height = np.frombuffer(view[2], np.int32)[2:] / 2
        points = points @ model @ projection * (half_width, half_height, 0, 1)
    if not np.isfinite(points.astype(np.float32) ** 2).all():
        return np.inf
    if points[:, 3].min() <= 0 <= points[:, 3].max():
        return 0
    # A control point near the eye lands far off screen, where the shape itself does not go.
    return float(np.ptp(points[:, :3] / np.abs(points[:, 3:]).clip(np.abs(points[:, 3]).mean()), axis=0).max())


def samples(properties: Mapping[int, float], view: Sequence[bytes], points: Array, knots: Sequence[Array]) -> float:
    """`points` are homogeneous, and `knots` has an array for each dimension. NaN is a possible answer."""
    method = properties.get(GLU.SAMPLING_METHOD, GLU.PATH_LENGTH)
    with np.errstate(all="ignore"):
        if method == GLU.DOMAIN_DISTANCE:
            rates = properties.get(GLU.U_STEP, 100), properties.get(GLU.V_STEP, 100)
            return float(np.prod([1 + abs(rate) * np.ptp(each) for rate, each in zip(rates, knots, strict=False)]))
        extent = np.float64(_extent(points, () if method in IN_OBJECT_SPACE else view))
        if method in (GLU.PARAMETRIC_ERROR, GLU.OBJECT_PARAMETRIC_ERROR):
            return float((extent / abs(properties.get(GLU.PARAMETRIC_TOLERANCE, 0.5))) ** (len(knots) / 2))
        return float((extent / abs(properties.get(GLU.SAMPLING_TOLERANCE, 50))) ** len(knots))
