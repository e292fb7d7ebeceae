"""B-spline curves and surfaces, evaluated at many places at once."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple, Self

import numpy as np
from numpy.lib.stride_tricks import as_strided

from legacyarrays.geometry.datatypes import Array
from legacyarrays.glu.nurbs_geometry import MAPS, Call


class Axis(NamedTuple):
    """One parameter of a spline."""

    knots: Array
    order: int

    @property
    def start(self) -> float:
        return float(self.knots[self.order - 1])

    @property
    def end(self) -> float:
        return float(self.knots[-self.order])

    def breaks(self) -> Array:
        """The places where one polynomial piece meets the next, and the two ends."""
        return np.unique(self.knots[self.order - 1 : len(self.knots) - self.order + 1])

    def weights(self, places: Array, of_slope: bool) -> tuple[Array, list[Array]]:
        """For each place: the first control point that acts on it, and the weights of that one and those after it."""
        knots, places = self.knots, places.clip(self.start, self.end)
        spans = np.minimum(knots.searchsorted(places, "right"), knots.searchsorted(self.end, "left")) - 1
        weights = [np.full(len(places), float(not of_slope or self.order > 1))]
        # The recurrence of Cox and de Boor. A derivative differs from a value only in its last round.
        for degree in range(1, self.order):
            raised = [np.zeros(len(places))]
            for at, weight in enumerate(weights):
                low, high = knots[spans + at + 1 - degree], knots[spans + at + 1]
                is_last = of_slope and degree == self.order - 1
                falling, rising = (-degree, degree) if is_last else (high - places, places - low)
                raised[-1] += weight / (high - low) * falling
                raised.append(weight / (high - low) * rising)
            weights = raised
        return spans + 1 - self.order, weights


class Spline(NamedTuple):
    axes: tuple[Axis, ...]
    points: Array  # with a dimension for each axis, and one for the values

    @classmethod
    def of(cls, call: Call) -> Self:
        """From a call of gluNurbsCurve or gluNurbsSurface."""
        if call[0] == "gluNurbsCurve":
            knots, strides, control, orders = call[3:4], call[4:5], call[5], call[6:7]
        else:
            knots, strides, control, orders = call[3:6:2], call[6:8], call[8], call[9:11]
        axes = tuple(map(Axis, (np.frombuffer(each, np.float32).astype(float) for each in knots), orders))
        shape = *(len(axis.knots) - axis.order for axis in axes), MAPS[call[-1]][1]
        return cls(axes, as_strided(np.frombuffer(control, np.float32), shape, (*(4 * each for each in strides), 4)))

    @property
    def size(self) -> int:
        return int(self.points.shape[-1])

    def at(self, places: Sequence[Array], slope_along: int | None = None) -> Array:
        """A row of values for each place, which has a coordinate for each axis; or of derivatives along one axis."""
        found = [axis.weights(places[number], number == slope_along) for number, axis in enumerate(self.axes)]
        values = np.zeros((len(places[0]), self.size))
        for steps in product(*(range(axis.order) for axis in self.axes)):
            weight = np.prod([weights[step] for (_, weights), step in zip(found, steps, strict=True)], axis=0)
            index = tuple(firsts + step for (firsts, _), step in zip(found, steps, strict=True))
            values += weight[:, None] * self.points[index]
        return values
