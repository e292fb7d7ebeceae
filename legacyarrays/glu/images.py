"""Mipmaps and image scaling. These return 0, or else one of GLU's error codes."""

from typing import Any

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.api.conventions.images import tightly
from legacyarrays.api.conventions.table import RAW
from legacyarrays.api.entry import current, named
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.pixels import pixel_state
from legacyarrays.errors import GLError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_formats import INDEX_FORMATS, Coding
from legacyarrays.geometry.pixel_store import Size
from legacyarrays.glu import resampling
from legacyarrays.glu.arguments import integers
from legacyarrays.glu.tokens import GLU
from legacyarrays.spec import table
from legacyarrays.spec.registry import GL

_CUBE_FACES = range(GL.TEXTURE_CUBE_MAP_POSITIVE_X, GL.TEXTURE_CUBE_MAP_NEGATIVE_Z + 1)


def _fault(pixel_format: int, *types: int) -> int:
    try:
        for pixel_type in types:
            if Coding(pixel_format, pixel_type).is_integer or pixel_format == GL.DEPTH_STENCIL:
                return int(GLU.INVALID_ENUM)
    except GLError as error:
        return int(GLU.INVALID_ENUM if error.err == GL.INVALID_ENUM else GLU.INVALID_OPERATION)
    return 0


def _is_packed(coding: Coding) -> bool:
    return coding.values_per_pixel != Coding(coding.format, GL.FLOAT).values_per_pixel


def _read(call: str, machine: Machine, coding: Coding, size: Size, data: Any, dimensions: int) -> Array:
    memory = arguments.memory(call, "data", data, coding.dtype)
    try:
        return pixel_state.unpack(machine, coding, size, memory, dimensions).pixels
    except GLError as error:
        error.call = call
        raise


def _build(call: str, data: Any, extents: dict[str, Any], levels: dict[str, Any], **tokens: Any) -> int:
    """The ...MipmapLevels calls give `levels`. The image is then the level `level`, and is not rescaled."""
    target, internal_format, pixel_format, pixel_type = integers(call, **tokens)
    given, dimensions, machine = integers(call, **extents), len(extents), current(call)
    if fault := _fault(pixel_format, pixel_type) or GLU.INVALID_ENUM * (pixel_format == GL.STENCIL_INDEX):
        return fault
    if min(given) < 1:
        return int(GLU.INVALID_VALUE)
    size = [resampling.nearest_power_of_two(extent) for extent in given]
    level, first, last = integers(call, **levels) or (0, 0, max(size).bit_length() - 1)
    if not 0 <= level <= first <= last < level + max(size).bit_length():
        return int(GLU.INVALID_VALUE)
    if machine is None:
        return 0
    limit = GL.MAX_CUBE_MAP_TEXTURE_SIZE if target in _CUBE_FACES else GL.MAX_TEXTURE_SIZE
    (largest,) = machine.renderer.driver.limit(GL.MAX_3D_TEXTURE_SIZE if dimensions == 3 else limit)
    while not levels and max(size) > largest:
        size, last = [max(extent // 2, 1) for extent in size], last - 1

    coding = Coding(pixel_format, pixel_type)
    pixels = _read(call, machine, coding, _size(given), data, dimensions)
    pixels = resampling.scaled(coding.decode(pixels) if _is_packed(coding) else pixels, _size(size), dimensions != 2)
    upload, sent_type = RAW[f"glTexImage{dimensions}D"], GL.UNSIGNED_BYTE if pixel_type == GL.BITMAP else pixel_type
    with tightly(table.UNPACK):
        for number in range(level, last + 1):
            if number >= first:
                coded = np.ascontiguousarray(coding.encode(pixels) if _is_packed(coding) else pixels)
                shape = pixels.shape[2::-1][:dimensions]
                upload(target, number, internal_format, *shape, 0, pixel_format, sent_type, coded)
            pixels = resampling.halved(pixels)
    return 0


def _size(extents: list[int]) -> Size:
    width, height, depth = (*extents, 1, 1)[:3]
    return width, height, depth


def _builder(dimensions: int, with_levels: bool) -> Any:
    call = f"gluBuild{dimensions}DMipmap{'Levels' if with_levels else 's'}"
    extents, levels = ("width", "height", "depth")[:dimensions], ("level", "base", "max") * with_levels
    fields = ("target", "internalFormat", *extents, "format", "type", *levels, "data")

    def build(*given: Any) -> int:
        if len(given) != len(fields):
            raise TypeError(f"{call} takes {len(fields)} arguments ({', '.join(fields)}), but got {len(given)}")
        values = dict(zip(fields, given, strict=True))
        size, range_ = ({name: values.pop(name) for name in names} for names in (extents, levels))
        return _build(call, values.pop("data"), size, range_, **values)

    return named(build, call)


gluBuild1DMipmaps, gluBuild2DMipmaps, gluBuild3DMipmaps = (_builder(each, False) for each in (1, 2, 3))
gluBuild1DMipmapLevels, gluBuild2DMipmapLevels, gluBuild3DMipmapLevels = (_builder(each, True) for each in (1, 2, 3))


def gluScaleImage(
    format: int, wIn: int, hIn: int, typeIn: int, dataIn: Any, wOut: int, hOut: int, typeOut: int, dataOut: Any
) -> int:
    call = "gluScaleImage"
    format, typeIn, typeOut = integers(call, format=format, typeIn=typeIn, typeOut=typeOut)
    extents, machine = integers(call, wIn=wIn, hIn=hIn, wOut=wOut, hOut=hOut), current(call)
    if machine is None or not all(extents):
        return 0
    if fault := GLU.INVALID_VALUE * (min(extents) < 0) or _fault(format, typeIn, typeOut):
        return int(fault)
    source, target, size = Coding(format, typeIn), Coding(format, typeOut), _size(extents[2:])
    layout = pixel_state.layout(machine, table.PACK, target, size)
    place = arguments.memory(call, "dataOut", dataOut, None)
    if isinstance(dataOut, bytes):
        raise arguments.wrong_kind(call, "dataOut", "writable, such as a bytearray or a numpy array", dataOut)
    place.writable(layout.nbytes, f"{call}: dataOut")
    pixels = _read(call, machine, source, _size(extents[:2]), dataIn, 2)
    is_index = format in INDEX_FORMATS
    pixels = resampling.scaled(pixels.astype(float) if is_index else source.decode(pixels), size, smooth=True)
    layout.write(place, np.rint(pixels).astype(target.dtype) if is_index else target.encode(pixels.clip(0, 1)))
    return 0
