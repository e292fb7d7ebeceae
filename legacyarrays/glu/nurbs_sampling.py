"""Turns NURBS into vertices without the system's GLU, where that is older than 1.3 and cannot.

It keeps to the same tolerances, but chooses other points, so its pictures are close to GLU's and not equal to them.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import prod

import numpy as np

from legacyarrays.api.error import GLUError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.mesh import Mesh, four_wide
from legacyarrays.glu import trimming
from legacyarrays.glu.nurbs_geometry import CALLBACK_OF, MAPS, Call, Callbacks, Description
from legacyarrays.glu.nurbs_order import TRIMS
from legacyarrays.glu.splines import Spline
from legacyarrays.glu.tokens import GLU
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL

_DEFAULTS = {
    GLU.CULLING: 0, GLU.DISPLAY_MODE: GLU.FILL, GLU.SAMPLING_METHOD: GLU.PATH_LENGTH, GLU.SAMPLING_TOLERANCE: 50,
    GLU.PARAMETRIC_TOLERANCE: 0.5, GLU.U_STEP: 100, GLU.V_STEP: 100,
}  # fmt: skip
_BY_ERROR = (GLU.PARAMETRIC_ERROR, GLU.OBJECT_PARAMETRIC_ERROR)
_CHOICES = {
    GLU.DISPLAY_MODE: (GLU.FILL, GLU.OUTLINE_POLYGON, GLU.OUTLINE_PATCH),
    GLU.SAMPLING_METHOD: (GLU.PATH_LENGTH, GLU.OBJECT_PATH_LENGTH, GLU.DOMAIN_DISTANCE, *_BY_ERROR),
}
_EMPTY_RANGE, _KNOT_TOO_OFTEN, _BAD_PROPERTY = GLU.NURBS_ERROR3, GLU.NURBS_ERROR5, GLU.NURBS_ERROR26
_MISORIENTED, _UNCONNECTED = GLU.NURBS_ERROR28, GLU.NURBS_ERROR31
# Steps for each polynomial piece: to measure it; where it passes the eye, and so has no size; and of a trimming curve.
_PROBES, _STEPS_AT_EYE, _TRIM_STEPS = 8, 20, 24
_LARGEST_GAP = 1e-4  # in a trimming loop


class _Refusal(Exception):
    """Its argument is the code for the program's error callback."""


def _divided(breaks: Array, counts: Sequence[int] | Array | int) -> Array:
    pieces = zip(pairwise(breaks), np.broadcast_to(counts, len(breaks) - 1), strict=True)
    return np.concatenate([*(np.linspace(*ends, int(count), endpoint=False) for ends, count in pieces), breaks[-1:]])


def _spline(call: Call) -> Spline:
    spline = Spline.of(call)
    for axis in spline.axes:
        if axis.start == axis.end:
            raise _Refusal(_EMPTY_RANGE)
        if np.unique(axis.knots, return_counts=True)[1].max() > axis.order:
            raise _Refusal(_KNOT_TOO_OFTEN)
    return spline


def _trim_points(call: Call) -> Array:
    if call[0] == "gluPwlCurve":
        count, data, stride, kind = call[2:]
        places = np.arange(count)[:, None] * stride + np.arange(MAPS[kind][1])
        points: Array = np.frombuffer(data, np.float32).astype(float)[places]
    else:
        curve = _spline(call)
        points = curve.at([_divided(curve.axes[0].breaks(), _TRIM_STEPS if curve.axes[0].order > 2 else 1)])
    return points if points.shape[1] == 2 else points[:, :2] / points[:, 2:]


def _loops(calls: Sequence[Call]) -> Iterator[Array]:
    """Each ends at the point where it starts."""
    parts: list[Array] = []
    for call in calls:
        if call[-1] in TRIMS:
            parts.append(_trim_points(call))
        elif call[0] == "gluEndTrim" and parts:
            gaps = [before[-1] - after[0] for before, after in pairwise([*parts, parts[0]])]
            loop = np.concatenate([*(part[:-1] for part in parts), parts[0][:1]])
            if not (np.abs(gaps) <= _LARGEST_GAP).all() or not np.isfinite(loop).all():
                raise _Refusal(_UNCONNECTED)
            yield loop
            parts = []


def _normals(surface: Spline, places: Array) -> Array:
    # A hair's breadth towards the middle, since an edge that has shrunk to a point has no slope along itself.
    middle = np.array([[(axis.start + axis.end) / 2] for axis in surface.axes])
    near = list(places + (middle - places) * 1e-6)
    slopes = [surface.at(near, axis) for axis in range(2)]
    if surface.size == 4:
        point = surface.at(near)
        slopes = [slope[:, :3] * point[:, 3:] - point[:, :3] * slope[:, 3:] for slope in slopes]
    normals = np.cross(slopes[0], slopes[1])
    unit: Array = normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-300)
    return unit


def _outlines(grid: Sequence[Array], shape: Spline, loops: Sequence[Array]) -> Iterator[Array]:
    """Of the trimming loops, or if there are none, of the polynomial pieces."""
    for loop in loops:
        for start, end in pairwise(loop):
            lines = [
                ((min(a, b) < each) & (each < max(a, b))).sum() for each, a, b in zip(grid, start, end, strict=True)
            ]
            yield np.linspace(start, end, 2 + max(lines))
    for along in () if loops else range(2):
        for place in shape.axes[1 - along].breaks():
            yield np.insert(grid[along][:, None], 1 - along, place, axis=1)


class OwnSampler:
    """It has the methods of nurbs_geometry.LibrarySampler."""

    def __init__(self, errors: list[int]) -> None:
        self._errors, self._is_deleted = errors, False
        self._properties: dict[int, float] = dict(_DEFAULTS)

    def _check_alive(self, call: str) -> None:
        if self._is_deleted:
            raise GLUError(f"{call}: the object is deleted")

    def set_property(self, which: int, value: float) -> None:
        self._check_alive("gluNurbsProperty")
        if which not in _DEFAULTS:
            self._errors.append(GLU.INVALID_ENUM)
        elif value not in _CHOICES.get(which, [value]):
            self._errors.append(_BAD_PROPERTY)
        else:
            self._properties[which] = value

    def get_property(self, which: int) -> float:
        self._check_alive("gluGetNurbsProperty")
        self._errors += [GLU.INVALID_ENUM] * (which not in _DEFAULTS)
        return self._properties.get(which, 0)

    def delete(self) -> None:
        self._check_alive("gluDeleteNurbsRenderer")
        self._is_deleted = True

    def _probed(self, shape: Spline, view: Sequence[bytes]) -> Array | None:
        """A coarse grid of the shape's points, in pixels if there is a view. None if it passes the eye."""
        if prod((len(axis.breaks()) - 1) * _PROBES for axis in shape.axes) > limits.NURBS_POINTS:
            raise _Refusal(GLU.OUT_OF_MEMORY)
        places = np.meshgrid(*(_divided(axis.breaks(), _PROBES) for axis in shape.axes), indexing="ij")
        points, half_sides = four_wide(shape.at([each.ravel() for each in places])).astype(float), np.ones(3)
        if view:
            model, projection = (np.frombuffer(each, np.float32).reshape(4, 4) for each in view[:2])
            points, half_sides = points @ model @ projection, np.append(np.frombuffer(view[2], np.int32)[2:] / 2, 0)
        if points[:, 3].min() <= 0 <= points[:, 3].max():
            return None
        reach = 1 if view and self._properties[GLU.CULLING] else np.inf
        probed: Array = (points[:, :3] / points[:, 3:]).clip(-reach, reach) * half_sides
        return probed.reshape(*places[0].shape, 3)

    def _step_counts(self, shape: Spline, view: Sequence[bytes]) -> Iterator[Array]:
        """For each axis, the number of steps in each of its polynomial pieces."""
        properties, method = self._properties, self._properties[GLU.SAMPLING_METHOD]
        is_in_pixels = method in (GLU.PATH_LENGTH, GLU.PARAMETRIC_ERROR)
        probed = None if method == GLU.DOMAIN_DISTANCE else self._probed(shape, view if is_in_pixels else ())
        for number, axis in enumerate(shape.axes):
            lengths = np.diff(axis.breaks())
            if method == GLU.DOMAIN_DISTANCE:
                yield lengths * abs(properties[GLU.U_STEP + number])
            elif probed is None:
                yield np.full(len(lengths), _STEPS_AT_EYE)
            else:
                moves = np.diff(np.moveaxis(probed, number, 0), axis=0).reshape(len(lengths), _PROBES, -1, 3)
                if method in _BY_ERROR:
                    # A chord strays by an eighth of the second difference, and each of two axes may use half of that.
                    bends = np.linalg.norm(np.diff(moves, axis=1), axis=-1).max(axis=(1, 2))
                    yield _PROBES * np.sqrt(bends / 4 / abs(properties[GLU.PARAMETRIC_TOLERANCE]))
                else:
                    longest = np.linalg.norm(moves, axis=-1).max(axis=(1, 2))
                    yield _PROBES * longest / abs(properties[GLU.SAMPLING_TOLERANCE])

    def _primitives(self, shape: Spline, calls: Sequence[Call]) -> tuple[int, list[Array]]:
        """Their mode, and for each the parameters of its vertices."""
        view = calls[0][2:] if calls[0][0] == "gluLoadSamplingMatrices" else ()
        counts = [np.ceil(each - 1e-6).clip(1) for each in self._step_counts(shape, view)]
        if not np.prod([each.sum() for each in counts]) <= limits.NURBS_POINTS:
            raise _Refusal(GLU.OUT_OF_MEMORY)
        grid = [_divided(axis.breaks(), each) for axis, each in zip(shape.axes, counts, strict=True)]
        if len(grid) == 1:
            return GL.LINE_STRIP, [grid[0][:, None]]
        loops = list(_loops(calls))
        if self._properties[GLU.DISPLAY_MODE] == GLU.OUTLINE_PATCH:
            return GL.LINE_STRIP, list(_outlines(grid, shape, loops))
        (left, right), (bottom, top) = ((axis.start, axis.end) for axis in shape.axes)
        whole = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
        try:
            return GL.QUAD_STRIP, list(trimming.strips(grid[0], grid[1], loops or [whole]))
        except trimming.MisorientedError:
            raise _Refusal(_MISORIENTED) from None
        except trimming.TooIntricateError:
            raise _Refusal(GLU.OUT_OF_MEMORY) from None

    def _sampled(self, description: Description) -> Mesh | None:
        calls = description.calls
        maps = {MAPS[call[-1]][0]: _spline(call) for call in calls if call[-1] in MAPS and call[-1] not in TRIMS}
        shape = maps[slots.POSITION]
        mode, primitives = self._primitives(shape, calls)
        if not primitives:
            return None
        places, counts = np.concatenate(primitives).T, np.array([len(each) for each in primitives])
        columns = {
            slot: four_wide(maps[slot].at(list(places)) if slot in maps else _normals(shape, places))
            for slot, _ in description.sizes
        }
        columns[slots.POSITION] /= columns[slots.POSITION][:, 3:].copy()
        return Mesh(columns, np.stack([np.full(len(counts), mode), counts.cumsum() - counts, counts], axis=1))

    def mesh(self, description: Description) -> Mesh | None:
        self._check_alive(description.calls[-1][0])
        try:
            with np.errstate(all="ignore"):
                return self._sampled(description)
        except _Refusal as refusal:
            self._errors.append(refusal.args[0])
            return None

    def call_back(self, description: Description, callbacks: Callbacks) -> None:
        if description.is_surface and callbacks[GLU.NURBS_NORMAL]:
            description = description._replace(sizes=(*description.sizes, (slots.NORMAL, 3)))
        if (mesh := self.mesh(description)) is None:
            return
        begin, end = callbacks[GLU.NURBS_BEGIN], callbacks[GLU.NURBS_END]
        # The position comes last, as it must between glBegin and glEnd.
        wanted = [(callbacks[CALLBACK_OF[slot]], mesh.columns[slot]) for slot in sorted(mesh.columns, reverse=True)]
        for mode, first, count in mesh.blocks.tolist():
            if begin:
                begin(mode)
            for vertex in range(first, first + count):
                for function, column in wanted:
                    if function:
                        function(column[vertex].ctypes.data)
            if end:
                end()
