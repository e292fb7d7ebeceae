"""A low estimate of the points that the system's GLU would sample. It has no limit, and aborts when memory runs out."""

from collections.abc import Mapping, Sequence

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.mesh import four_wide
from legacyarrays.glu.nurbs_geometry import Call
from legacyarrays.glu.splines import Spline
from legacyarrays.glu.tokens import GLU

IN_OBJECT_SPACE = (GLU.DOMAIN_DISTANCE, GLU.OBJECT_PARAMETRIC_ERROR, GLU.OBJECT_PATH_LENGTH)


def _lengths(points: Array, view: Sequence[bytes], culled: bool) -> Array:
    """Of the control net along each axis, in pixels if there is a view."""
    half_sides: Array = np.ones(3)
    if view:
        model, projection = (np.frombuffer(each, np.float32).reshape(4, 4).astype(float) for each in view[:2])
        points, half_sides = points @ model @ projection, np.append(np.frombuffer(view[2], np.int32)[2:] / 2, 0)
    if not np.isfinite((points[..., :3] * half_sides).astype(np.float32) ** 2 + points[..., 3:]).all():
        return np.array([np.inf])
    weights = points[..., 3:]
    if weights.min() <= 0 <= weights.max():
        return np.zeros(1)  # across the eye's plane, GLU uses a fixed rate
    # A control point near the eye lands far off screen, where the shape itself does not go.
    places = points[..., :3] / np.abs(weights).clip(np.abs(weights).mean())
    places = (places.clip(-1, 1) if culled and view else places) * half_sides
    steps = (np.linalg.norm(np.diff(places, axis=axis), axis=-1).sum(axis) for axis in range(places.ndim - 1))
    return np.array([each.max() for each in steps])


def samples(properties: Mapping[int, float], view: Sequence[bytes], vertex_map: Call) -> float:
    """NaN is a possible answer."""
    method, spline = properties.get(GLU.SAMPLING_METHOD, GLU.PATH_LENGTH), Spline.of(vertex_map)
    points = four_wide(spline.points.reshape(-1, spline.size)).astype(float).reshape(*spline.points.shape[:-1], 4)
    sides = [axis.end - axis.start for axis in spline.axes]
    with np.errstate(all="ignore"):
        if method == GLU.DOMAIN_DISTANCE:
            steps = np.abs([properties.get(GLU.U_STEP, 100), properties.get(GLU.V_STEP, 100)][: len(sides)]) * sides
        else:
            steps = _lengths(points, () if method in IN_OBJECT_SPACE else view, bool(properties.get(GLU.CULLING)))
            if method in (GLU.PARAMETRIC_ERROR, GLU.OBJECT_PARAMETRIC_ERROR):
                steps = np.sqrt(steps / abs(properties.get(GLU.PARAMETRIC_TOLERANCE, 0.5)))
            else:
                steps = steps / abs(properties.get(GLU.SAMPLING_TOLERANCE, 50))
        return float(np.prod(1 + steps))
