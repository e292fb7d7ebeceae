"""Pixel rectangles and texture images: reads that allocate their result, and the typed short forms."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from math import prod
from typing import Any

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.api.arrays import GL_CONSTANT_TO_ARRAY_TYPE
from legacyarrays.api.conventions.table import ADAPTED, RAW, adapts, typed
from legacyarrays.api.entry import DTYPE_OF, Function, current
from legacyarrays.api.flags import FLAGS
from legacyarrays.commands.current import local
from legacyarrays.errors import GLError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_formats import Coding
from legacyarrays.spec import limits, table
from legacyarrays.spec.registry import GL, prototype
from legacyarrays.state import transfer

_UPLOADS = "glDrawPixels glTex{,Sub}Image{1,2,3}D"
_EXTENTS = ("width", "height", "depth")
_LEFT_BY_PYOPENGL = {GL.PACK_ALIGNMENT: 1, GL.PACK_SWAP_BYTES: False, GL.PACK_LSB_FIRST: False}


def _reset_packing() -> None:
    """PyOpenGL's image calls leave the pack state so, and programs that later read into their own arrays rely on it."""
    if hasattr(local, "machine"):
        local.machine.values.update(_LEFT_BY_PYOPENGL)


@contextmanager
def tightly(direction: tuple[int, ...]) -> Iterator[None]:
    """Temporarily selects tight packing, for an array that the layer has allocated."""
    values = local.machine.values if hasattr(local, "machine") else dict.fromkeys(direction, 0)
    saved = {name: values[name] for name in direction}
    values.update({name: int(name in (GL.PACK_ALIGNMENT, GL.UNPACK_ALIGNMENT)) for name in direction})
    try:
        yield
    finally:
        values.update(saved)


def _whole(value: Any) -> Any:
    return round(value) if isinstance(value, float) and value - value == 0 else value


def _blank(shape: tuple[Any, ...], pixel_format: int, pixel_type: int) -> Array:
    """Allocates an image. With invalid arguments it is empty, and the GL call then reports the error."""
    try:
        coding = Coding(pixel_format, pixel_type)
        whole = (*shape, *[coding.values_per_pixel] * (coding.values_per_pixel > 1))
        if prod(whole) * coding.dtype.itemsize <= limits.OBJECT_BYTES:
            return np.zeros(whole, coding.dtype)
    except (GLError, ValueError):
        pass
    return np.zeros(0, np.uint8)


def _read(raw: Function, given: tuple[Any, ...], shape: Any, array: Any, output_type: Any) -> Any:
    """Reads an image. As in PyOpenGL, a new array has the shape (width, height), though it is stored row by row."""
    call = raw.__name__
    pixel_format, pixel_type = arguments.integer(call, "format", given[-2]), arguments.integer(call, "type", given[-1])
    if array is not None:
        if isinstance(array, np.ndarray) and array.dtype.kind in "biuf":
            array = np.atleast_1d(arguments.numbers(call, "array", array, DTYPE_OF.get(pixel_type)))
        # This is the only place where PyOpenGL takes an integer as an address.
        raw(*given, ctypes.c_void_p(array) if isinstance(array, int) else array)
        return array
    _reset_packing()
    array = _blank(shape(), pixel_format, pixel_type)
    with tightly(table.PACK):
        raw(*given, array)
    as_bytes = output_type is bytes and pixel_type == GL.UNSIGNED_BYTE and FLAGS.UNSIGNED_BYTE_IMAGES_AS_STRING
    return array.tobytes() if as_bytes else array


@adapts("glReadPixels")
def _read_pixels(name: str, raw: Function) -> Function:
    def call(
        x: Any, y: Any, width: Any, height: Any, format: int, type: int, array: Any = None, outputType: Any = bytes
    ) -> Any:
        sides = {"x": x, "y": y, "width": width, "height": height}
        region = [arguments.integer(name, field, _whole(value)) for field, value in sides.items()]
        return _read(raw, (*region, format, type), lambda: region[2:], array, outputType)

    return call


@adapts("glGetTexImage")
def _get_tex_image(name: str, raw: Function) -> Function:
    def call(target: int, level: int, format: int, type: int, array: Any = None, outputType: Any = bytes) -> Any:
        target = arguments.integer(name, "target", target)

        def shape() -> list[int]:
            extents = (GL.TEXTURE_WIDTH, GL.TEXTURE_HEIGHT, GL.TEXTURE_DEPTH)
            count = 1 if target == GL.TEXTURE_1D else 2 if target == GL.TEXTURE_2D else 3
            return [_level_value(target, level, extent) for extent in extents[:count]]

        return _read(raw, (target, level, format, type), shape, array, outputType)

    return call


def _level_value(target: int, level: int, name: int) -> int:
    value = ctypes.c_int()
    RAW["glGetTexLevelParameteriv"](target, level, name, value)
    return value.value


@typed("glReadPixels", "b ub s us i ui f d")
@typed("glGetTexImage", "b ub s us i ui f d")
def _typed_read(name: str, general: Function, kind: int) -> Function:
    type_at = 5 if name.startswith("glRead") else 3
    return lambda *given, **named: general(*given, **({"type": kind} if len(given) <= type_at else {}) | named)


@adapts("glGetCompressedTexImage{,ARB}")
def _get_compressed_tex_image(name: str, raw: Function) -> Function:
    def call(target: int, level: int, img: Any = None) -> Any:
        if img is None:
            img = np.zeros(_level_value(target, level, GL.TEXTURE_COMPRESSED_IMAGE_SIZE), np.uint8)
        raw(target, level, img)
        return img

    return call


@adapts("glGetPixelMap{f,ui,us}v")
def _get_pixel_map(name: str, raw: Function) -> Function:
    output = prototype(name).parameters[-1]

    def call(map: int, values: Any = None) -> Any:
        token, gl = arguments.integer(name, "map", map), current(name)
        memory = None if values is None else arguments.pointer(name, output, values, None)
        if memory is not None and not memory.temporary:
            raw(token, values)
            is_array = isinstance(values, ctypes.Array) or (isinstance(values, np.ndarray) and values.size > 1)
            if is_array or memory.bytes is None:
                return values
        entries = np.zeros(len(transfer.pixel_map(gl.state, token)) if gl else 1, output.letter)
        raw(token, entries)
        return entries[0] if len(entries) == 1 and FLAGS.SIZE_1_ARRAY_UNPACK else entries

    return call


@adapts("glGetPolygonStipple")
def _get_polygon_stipple(name: str, raw: Function) -> Function:
    def call(mask: Any = None) -> Any:
        if mask is not None:
            raw(mask)
            return mask
        with tightly(table.PACK):
            raw(mask := np.zeros(128, np.uint8))
        return mask

    return call


ADAPTED["glGetPolygonStippleub"] = ADAPTED["glGetPolygonStipple"]


@adapts(_UPLOADS)
def _upload(name: str, raw: Function) -> Function:
    """Sizes and offsets may be floats."""

    def call(*given: Any) -> None:
        _reset_packing()
        raw(*map(_whole, given[:-1]), *given[-1:])

    return call


@typed(_UPLOADS, "b ub s us i ui f")
def _typed_upload(name: str, general: Function, kind: int) -> Function:
    """The array's first dimensions are the width, height and depth, in that order."""

    def call(*given: Any) -> None:
        fields = [parameter.name for parameter in prototype(general.__name__).parameters]
        own = [field for field in fields if field not in (*_EXTENTS, "type")]
        if len(given) != len(own):
            raise TypeError(f"{name} takes {len(own)} arguments ({', '.join(own)}), but got {len(given)}")
        array_type = GL_CONSTANT_TO_ARRAY_TYPE[kind]
        pixels = array_type.asArray(given[-1])
        values = dict(zip(own, (*given[:-1], pixels), strict=True), type=kind)
        values |= zip(_EXTENTS, array_type.dimensions(pixels), strict=False)
        if not values.keys() >= set(fields):
            shape = array_type.dimensions(pixels)
            raise arguments.WrongShape(f"{name}: an array of shape {shape} has too few dimensions")
        general(*(values[field] for field in fields))

    return call
