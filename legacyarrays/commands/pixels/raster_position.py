"""Lighting and texture generation for the raster position. The core does the rest."""

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.geometry.datatypes import clamp_all
from legacyarrays.spec import slots, table
from legacyarrays.spec.registry import GL
from legacyarrays.state.shading import Shading


def shade(gl: Machine, x: float, y: float, z: float, w: float) -> None:
    """Give the raster position the colours and texture coordinates that a vertex at that point would have."""
    values = gl.values
    with np.errstate(all="ignore"):
        shading = Shading(gl.state, {slots.POSITION: np.array([(x, y, z, w)])}, gl.state.current())
        if gl.common.target.color_index:
            values[GL.CURRENT_RASTER_INDEX] = float(shading.index()[0, 0])
        else:
            names = GL.CURRENT_RASTER_COLOR, GL.CURRENT_RASTER_SECONDARY_COLOR
            for name, rows in zip(names, shading.colors(), strict=True):
                values[name] = clamp_all(rows[0].tolist())
        for unit in table.UNITS:
            if any(values[unit, enable] for enable in table.TEXGEN_ENABLES):
                values[unit, GL.CURRENT_RASTER_TEXTURE_COORDS] = tuple(shading.texcoords(unit)[0].tolist())
