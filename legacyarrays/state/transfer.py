"""Pixel transfer: the scales, biases, shifts and maps that act on pixels on their way in and out."""

import numpy as np

from legacyarrays.geometry.datatypes import Array, to_floats
from legacyarrays.geometry.pixel_formats import COLOR_FORMATS, DEPTH_FORMATS, Coding, from_rgba, to_rgba
from legacyarrays.geometry.pixel_store import Image
from legacyarrays.spec import table
from legacyarrays.spec.registry import GL
from legacyarrays.state.store import State

_INITIAL_MAP = np.zeros(1, np.float32)
_INDEX_TO_COLOR = range(GL.PIXEL_MAP_I_TO_R, GL.PIXEL_MAP_I_TO_A + 1)
_COLOR_TO_COLOR = range(GL.PIXEL_MAP_R_TO_R, GL.PIXEL_MAP_A_TO_A + 1)
_STENCIL_MODES = (GL.INDEX_SHIFT, GL.INDEX_OFFSET, GL.MAP_STENCIL)


def pixel_map(state: State, name: int) -> Array:
    return state.pixel_maps.get(name, _INITIAL_MAP)


def _unit_interval(values: Array) -> Array:
    return np.asarray(np.fmin(np.fmax(values, 0), 1))


def changes_colors(state: State) -> bool:
    return bool(state.core.transfers_colors())


def changes_depths(state: State) -> bool:
    return bool(state.values[GL.DEPTH_SCALE] != 1 or state.values[GL.DEPTH_BIAS])


def changes(state: State, coding: Coding) -> bool:
    """Whether pixel transfer changes pixels of that format. It never changes integer colours."""
    if coding.format == GL.DEPTH_STENCIL and any(state.values[name] for name in _STENCIL_MODES):
        return True
    if coding.format in DEPTH_FORMATS:
        return changes_depths(state)
    return not coding.is_integer and changes_colors(state)


def is_left_to_driver(state: State, coding: Coding) -> bool:
    """Whether the pixels can go to or from the driver unconverted. The driver converts many times faster than numpy."""
    return coding.is_core and not changes(state, coding)


def clamps(state: State, control: int, is_float: bool) -> bool:
    """Whether a glClampColor control clamps, for a buffer that is floating-point or not."""
    return bool(not is_float if state.values[control] == GL.FIXED_ONLY else state.values[control])


def colors(state: State, rgba: Array, clamped: bool = True) -> Array:
    """Applies pixel transfer to colours.

    Unsigned bytes that it does not change stay bytes; other results are floats.
    """
    if changes_colors(state):
        scales, biases = ([state.values[name] for name in names] for names in (table.COLOR_SCALES, table.COLOR_BIASES))
        with np.errstate(all="ignore"):
            rgba = (to_floats(rgba, normalize=True) * scales + biases).astype(np.float32)
        if state.values[GL.MAP_COLOR]:
            rgba = _unit_interval(rgba)
            for channel, name in enumerate(_COLOR_TO_COLOR):
                entries = pixel_map(state, name)
                rgba[..., channel] = entries[np.rint(rgba[..., channel] * (len(entries) - 1)).astype(int)]
    return _unit_interval(rgba) if clamped and rgba.dtype != np.uint8 else rgba


def depths(state: State, values: Array) -> Array:
    with np.errstate(all="ignore"):
        return _unit_interval(values * state.values[GL.DEPTH_SCALE] + state.values[GL.DEPTH_BIAS])


def _shifted(state: State, values: Array) -> Array:
    shift = max(-63, min(state.values[GL.INDEX_SHIFT], 63))
    with np.errstate(invalid="ignore"):
        whole = values.astype(np.int64)
    return np.asarray((whole << shift if shift >= 0 else whole >> -shift) + state.values[GL.INDEX_OFFSET])


def _look_up(state: State, name: int, values: Array) -> Array:
    entries = pixel_map(state, name)
    return np.asarray(entries[values & (len(entries) - 1)])


def indices(state: State, values: Array, pixel_format: int) -> Array:
    """Applies pixel transfer to colour or stencil indices."""
    is_stencil = pixel_format == GL.STENCIL_INDEX
    values = _shifted(state, values)
    if state.values[GL.MAP_STENCIL if is_stencil else GL.MAP_COLOR]:
        mapped = _look_up(state, GL.PIXEL_MAP_S_TO_S if is_stencil else GL.PIXEL_MAP_I_TO_I, values)
        with np.errstate(invalid="ignore"):
            return np.asarray(np.rint(mapped), np.int64)
    return values


def colors_of_indices(state: State, values: Array) -> Array:
    values = _shifted(state, values)
    return np.concatenate([_look_up(state, name, values) for name in _INDEX_TO_COLOR], axis=-1)


def incoming_colors(state: State, image: Image, clamped: bool = True) -> Array:
    """An image of colours or colour indices as RGBA."""
    coding, pixels = image
    if coding.is_integer:
        return to_rgba(coding.decode(pixels), coding.format)
    if coding.format not in COLOR_FORMATS:
        return colors_of_indices(state, pixels)
    components = pixels if coding.type == GL.UNSIGNED_BYTE else coding.decode(pixels)
    return colors(state, to_rgba(components, coding.format), clamped)


def incoming_depths(state: State, image: Image) -> tuple[Array, Array]:
    """The depths of an image, and its stencil values."""
    given, stencils = image.coding.split(image.pixels)
    has_stencils = image.coding.format == GL.DEPTH_STENCIL
    return depths(state, given), indices(state, stencils, GL.STENCIL_INDEX) if has_stencils else stencils


def coded_colors(rgba: Array, coding: Coding) -> Array:
    components = from_rgba(rgba, coding.format)
    if coding.is_integer:
        return coding.encode(components)
    if components.dtype == np.uint8 and coding.type == GL.UNSIGNED_BYTE:
        return components
    return coding.encode(to_floats(components, normalize=True))


def coded_indices(values: Array, coding: Coding) -> Array:
    if coding.dtype.kind != "f":
        values = values & np.iinfo(coding.dtype).max
    return values.astype(coding.dtype)
