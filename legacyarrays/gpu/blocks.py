"""Packs state into the uniform blocks of shaders/state.glsl, by the std140 rules."""

import struct
from collections.abc import Callable
from functools import lru_cache
from itertools import chain
from math import cos, hypot, radians
from operator import itemgetter
from typing import Any

from legacyarrays.geometry.datatypes import Vector
from legacyarrays.spec import dirty, limits
from legacyarrays.spec.registry import GL
from legacyarrays.state import table
from legacyarrays.state.store import State

BINDINGS = {"la_Placements": 0, "la_Lights": 1, "la_Materials": 2, "la_Units": 3, "la_Scene": 4}
ALIGNMENT = 256  # the most that any driver asks of a block's offset

_LIGHT = struct.Struct("29f12x")
_MATERIAL = struct.Struct("17f12x3f4x")
_UNIT = struct.Struct("53f12x")
_SCENE = struct.Struct("8f7f4x24f12fI12x128s")
_LIGHT_PARAMETERS = range(GL.AMBIENT, GL.QUADRATIC_ATTENUATION + 1)
_LIGHT_KEYS = [[(light, name) for name in _LIGHT_PARAMETERS] for light in table.LIGHTS]
_FRONT_MATERIAL, _BACK_MATERIAL = (
    itemgetter(*[(face, name) for name in table.MATERIAL_PROPERTIES]) for face in table.FACES
)


def _unit_length(x: float, y: float, z: float) -> Vector:
    length = hypot(x, y, z) or 1.0
    return x / length, y / length, z / length


@lru_cache(maxsize=64)
def _light(
    ambient: Vector,
    diffuse: Vector,
    specular: Vector,
    position: Vector,
    direction: Vector,
    exponent: float,
    cutoff: float,
    *attenuation: float,
) -> bytes:
    x, y, z = _unit_length(*position[:3])
    halfway = (*_unit_length(x, y, z + 1), 1.0)
    spot = (*direction, exponent, cutoff, cos(radians(cutoff)))
    return _LIGHT.pack(*ambient, *diffuse, *specular, *position, *halfway, *spot, *attenuation)


def lights(state: State) -> bytes:
    value = state.values.__getitem__
    sources = [_light(*map(value, keys)) for keys in _LIGHT_KEYS]
    return struct.pack("4f", *value(GL.LIGHT_MODEL_AMBIENT)) + b"".join(sources)


@lru_cache(maxsize=256)
def _material(properties: tuple[Any, ...]) -> bytes:
    emission, ambient, diffuse, specular, shininess, indexes = properties
    return _MATERIAL.pack(*emission, *ambient, *diffuse, *specular, shininess, *indexes)


def materials(state: State) -> bytes:
    return _material(_FRONT_MATERIAL(state.values)) + _material(_BACK_MATERIAL(state.values))


def _unit(state: State, unit: int) -> bytes:
    values = state.values
    planes = [values[unit, coord, plane] for plane in (GL.OBJECT_PLANE, GL.EYE_PLANE) for coord in table.COORDS]
    environment = (*values[unit, GL.TEXTURE_ENV_COLOR], values[unit, GL.TEXTURE_LOD_BIAS])
    return _UNIT.pack(*state.texture_matrices[unit].top, *chain(*planes), *environment)


def units(state: State) -> bytes:
    packed = [_unit(state, unit) for unit in range(min(state.units_touched + 1, limits.TEXTURE_UNITS))]
    return b"".join(packed) + packed[-1] * (limits.TEXTURE_UNITS - len(packed))


def scene(state: State) -> bytes:
    values = state.values
    start, end = values[GL.FOG_START], values[GL.FOG_END]
    return _SCENE.pack(
        *values[GL.FOG_COLOR], values[GL.FOG_DENSITY], start, end, 1 / (end - start or 1.0),
        values[GL.POINT_SIZE], values[GL.POINT_SIZE_MIN], values[GL.POINT_SIZE_MAX],
        values[GL.POINT_FADE_THRESHOLD_SIZE], *values[GL.POINT_DISTANCE_ATTENUATION],
        *chain(*[values[plane, GL.EYE_PLANE] for plane in table.CLIP_PLANES]),
        *values[GL.VIEWPORT], *values[GL.DEPTH_RANGE],
        values[GL.POLYGON_OFFSET_FACTOR], values[GL.POLYGON_OFFSET_UNITS],
        values[GL.ALPHA_TEST_REF], values[GL.FOG_INDEX], min(values[GL.LINE_WIDTH], limits.LINE_WIDTH),
        values[GL.LINE_STIPPLE_REPEAT], values[GL.LINE_STIPPLE_PATTERN], values[GL.POLYGON_STIPPLE, GL.POLYGON_STIPPLE],
    )  # fmt: skip


PACKERS: dict[int, tuple[int, Callable[[State], bytes]]] = {
    dirty.LIGHTS: (BINDINGS["la_Lights"], lights),
    dirty.MATERIAL: (BINDINGS["la_Materials"], materials),
    dirty.UNITS: (BINDINGS["la_Units"], units),
    dirty.SCENE: (BINDINGS["la_Scene"], scene),
}
