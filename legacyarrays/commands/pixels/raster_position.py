"""The raster position, and the attributes that it fixes for bitmaps and images."""

from collections.abc import Sequence
from itertools import compress
from math import hypot
from operator import itemgetter, mul

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.geometry.datatypes import Vector, clamp, clamp_all
from legacyarrays.geometry.matrices import IDENTITY, transform
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL
from legacyarrays.state import table
from legacyarrays.state.shading import Shading

_TEXTURE_COORDS = [(unit, GL.CURRENT_RASTER_TEXTURE_COORDS) for unit in range(limits.TEXTURE_UNITS)]
_GENERATION = [itemgetter(*[(unit, enable) for enable in table.TEXGEN_ENABLES]) for unit in range(limits.TEXTURE_UNITS)]
_CLIPPING = itemgetter(*table.CLIP_PLANES)


def _latch(gl: Machine, position: Vector, distance: float, attributes: Sequence[Vector]) -> None:
    values = gl.values
    gl.letters.end_line()
    values[GL.CURRENT_RASTER_POSITION], values[GL.CURRENT_RASTER_POSITION_VALID] = position, True
    from_coord = values[GL.FOG_COORD_SRC] == GL.FOG_COORD
    values[GL.CURRENT_RASTER_DISTANCE] = attributes[slots.FOG_COORD][0] if from_coord else distance
    if gl.renderer.target.visual.color_index:
        values[GL.CURRENT_RASTER_INDEX] = attributes[slots.INDEX][0]
    else:
        values[GL.CURRENT_RASTER_COLOR] = clamp_all(attributes[slots.COLOR])
        values[GL.CURRENT_RASTER_SECONDARY_COLOR] = clamp_all(attributes[slots.SECONDARY_COLOR])
    values.update(zip(_TEXTURE_COORDS, attributes[slots.TEXCOORD :], strict=False))
    gl.rectangles.raster_changed()
    if gl.render_mode == GL.SELECT and gl.selection:
        gl.selection.hit(position[2], position[2])


def _shaded(gl: Machine, point: Vector) -> list[Vector]:
    """The current attributes as the vertex stage leaves them."""
    state, attributes = gl.state, list(gl.recorder.current())
    generated = []
    for unit in range(state.units_touched):
        if any(_GENERATION[unit](gl.values)):
            generated.append(unit)
        elif (matrix := state.texture_matrices[unit].top) is not IDENTITY:
            attributes[slots.TEXCOORD + unit] = transform(matrix, attributes[slots.TEXCOORD + unit])
    if generated or gl.values[GL.LIGHTING]:
        with np.errstate(all="ignore"):
            shading = Shading(state, {slots.POSITION: np.array([point])}, gl.recorder.current())
            results = dict(zip((slots.COLOR, slots.SECONDARY_COLOR), shading.colors(), strict=True))
            results |= {slots.TEXCOORD + unit: shading.texcoords(unit) for unit in generated}
            if gl.renderer.target.visual.color_index:
                results[slots.INDEX] = shading.index()
        for slot, rows in results.items():
            attributes[slot] = tuple(rows[0].tolist())
    return attributes


def _single(value: float) -> float:
    """Rounded as a driver's arithmetic would be, so that 9.999999999999998 lands on pixel 10."""
    return round(value, 4)


@command("glRasterPos{2,3,4}{s,i,f,d}{,v}")
def raster_pos(gl: Machine, *coordinates: float) -> None:
    values, point = gl.values, coordinates + slots.DEFAULT[len(coordinates) :]
    eye = transform(gl.state.modelview.top, point)
    x, y, z, w = transform(gl.state.projection.top, eye)
    edge = w * (1 + 1e-7)
    in_view = 0 < w < np.inf and abs(x) <= edge and abs(y) <= edge and abs(z) <= edge
    for plane in compress(table.CLIP_PLANES, _CLIPPING(values)):
        in_view &= not sum(map(mul, values[plane, GL.EYE_PLANE], eye)) < 0
    if not in_view:
        values[GL.CURRENT_RASTER_POSITION_VALID] = False
        gl.letters.end_line()
        return
    (left, bottom, width, height), (near, far) = values[GL.VIEWPORT], values[GL.DEPTH_RANGE]
    x, y, z = (x / w + 1) / 2, (y / w + 1) / 2, (z / w + 1) / 2
    position = (_single(left + x * width), _single(bottom + y * height), near + clamp(z) * (far - near), w)
    _latch(gl, position, hypot(*eye[:3]), _shaded(gl, point))


@command("glWindowPos{2,3}{s,i,f,d}{,v}")
def window_pos(gl: Machine, x: float, y: float, z: float = 0.0) -> None:
    near, far = gl.values[GL.DEPTH_RANGE]
    _latch(gl, (float(x), float(y), near + clamp(z) * (far - near), 1.0), 0.0, gl.recorder.current())
