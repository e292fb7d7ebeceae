"""Short forms that take counts, sizes and strides from the array itself."""

import warnings
from typing import Any

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.api.arrays import GL_CONSTANT_TO_ARRAY_TYPE, ArrayDatatype
from legacyarrays.api.conventions.table import adapts, typed
from legacyarrays.api.entry import Function
from legacyarrays.api.flags import PROCESS
from legacyarrays.geometry.memory import BYTE, Memory
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL, prototype

_UNSIGNED = np.dtype(np.uint32)
_DEFAULT_SIZES = {"glVertex": 3, "glColor": 3, "glTexCoord": 2}


def _names(call: str, given: Any) -> tuple[int, Any]:
    """Returns the count and the array, given one name or a sequence of names."""
    names = arguments.memory(call, "the names", [given] if isinstance(given, int | np.number) else given, _UNSIGNED)
    return arguments.count_of(names), names


@typed("glVertexPointer", "b s i f d", "typed_pointer", _DEFAULT_SIZES["glVertex"])
@typed("glTexCoordPointer", "b s i f d", "typed_pointer", _DEFAULT_SIZES["glTexCoord"])
@typed("glColorPointer", "b ub s us i ui f d", "typed_pointer", _DEFAULT_SIZES["glColor"])
def _sized_pointer(name: str, general: Function, kind: int) -> Function:
    default = _DEFAULT_SIZES[name.partition("Pointer")[0]]

    def call(pointer: Any) -> Any:
        array = GL_CONSTANT_TO_ARRAY_TYPE[kind].asArray(pointer)
        shape = (0,) if array is None or isinstance(array, bytes) else ArrayDatatype.dimensions(array)
        is_element = len(shape) > 1 or (shape and 2 <= shape[0] <= 4)
        return general(shape[-1] if is_element else default, kind, 0, array)

    return call


@typed("glNormalPointer", "b s i f d", "typed_pointer")
@typed("glIndexPointer", "b ub s i f d", "typed_pointer")
def _plain_pointer(name: str, general: Function, kind: int) -> Function:
    return lambda pointer: general(kind, 0, pointer)


@typed("glEdgeFlagPointer", "b", "typed_pointer")
def _edge_flag_pointer(name: str, general: Function, kind: int) -> Function:
    return lambda pointer: general(0, pointer)


@typed("glDrawElements", "ub us ui", "typed_elements")
def _draw_elements(name: str, general: Function, kind: int) -> Function:
    array_type = GL_CONSTANT_TO_ARRAY_TYPE[kind]

    def call(mode: int, indices: Any) -> Any:
        array = array_type.asArray(indices)
        return general(mode, array_type.arraySize(array), kind, array)

    return call


@adapts(
    "glDelete{Textures,Buffers,Queries,Framebuffers,Renderbuffers,VertexArrays,Samplers,Programs}{,ARB,EXT,APPLE}"
    " glDrawBuffers{,ARB}"
)
def _counted(name: str, raw: Function) -> Function:
    return lambda *given: raw(*(_names(name, given[0]) if len(given) == 1 else given))


@adapts("glGenQueries")
def _gen_queries(name: str, raw: Function) -> Function:
    return lambda n, ids=None: np.atleast_1d(raw(n, ids))


@adapts("glAreTexturesResident{,EXT}")
def _are_resident(name: str, raw: Function) -> Function:
    def call(first: Any, second: Any = None, third: Any = None) -> Any:
        if third is not None or (second is not None and isinstance(first, int | np.integer)):
            count, names, place = arguments.integer(name, "n", first), second, third
        else:
            (count, names), place = _names(name, first), second
        place = np.zeros(count if 0 <= count <= limits.NAMES_PER_CALL else 0, np.uint8) if place is None else place
        residences = arguments.memory(name, "residences", place, BYTE)
        if raw(count, names, residences) and not residences.temporary:
            residences.writable(count)[:] = 1
        return np.ones(residences.size, np.uint8)[:count] if residences.temporary else place

    return call


@adapts("glCallLists", "call_lists")
def _call_lists(name: str, raw: Function) -> Function:
    def call(lists: Any, *rest: Any) -> None:
        if rest:
            raw(lists, *rest)
        elif isinstance(lists, bytes | bytearray | str):
            raw(len(lists), GL.UNSIGNED_BYTE, lists)
        else:
            count, names = _names(name, lists)
            raw(count, GL.UNSIGNED_INT, names)

    return call


@adapts("glMap{1,2}{f,d}")
def _map(name: str, raw: Function) -> Function:
    dimensions = int(name[5])

    def call(target: int, *rest: Any) -> None:
        if len(rest) != 2 * dimensions + 1:
            raw(target, *rest)
            return
        points = arguments.numbers(name, "points", rest[-1], name[-1])
        if points.ndim != dimensions + 1:
            raise arguments.WrongShape(f"{name}: the points need {dimensions + 1} dimensions, not {points.shape}")
        axes = [
            (*rest[2 * at : 2 * at + 2], np.prod(points.shape[at + 1 :]), points.shape[at]) for at in range(dimensions)
        ]
        raw(target, *(value for axis in axes for value in axis), points)

    return call


def _untyped(call: str, data: Any) -> Any:
    if isinstance(data, list | tuple):
        raise arguments.wrong_kind(call, "data", "bytes or an array, which say what type the values have", data)
    return arguments.memory(call, "data", data, None)


@adapts("glBufferData{,ARB}", "sized_data")
def _buffer_data(name: str, raw: Function) -> Function:
    def call(target: int, size: Any = None, data: Any = None, usage: Any = None) -> None:
        if usage is None:
            size, data, usage = None, size, data
        memory = _untyped(name, data)
        if PROCESS.installed and size is not None and memory.bytes is not None:
            # Some programs overstate the size, as with sys.getsizeof, but never draw from the excess.
            wanted = arguments.integer(name, "size", size)
            if 0 < memory.size < wanted <= limits.OBJECT_BYTES:
                message = f"{name}: size is {wanted}, but the data holds {memory.size} bytes. Zeros fill the rest"
                warnings.warn(message, RuntimeWarning, stacklevel=2)
                memory = Memory(np.pad(memory.view(0, memory.size), (0, wanted - memory.size)), BYTE, temporary=True)
        raw(target, arguments.count_of(memory) if size is None else size, memory, usage)

    return call


@adapts("glBufferSubData{,ARB}", "sized_data")
def _buffer_sub_data(name: str, raw: Function) -> Function:
    def call(target: int, offset: int, size: Any = None, data: Any = None) -> None:
        if data is None and not isinstance(size, int | np.integer):
            size, data = None, size
        memory = _untyped(name, data)
        raw(target, offset, arguments.count_of(memory) if size is None else size, memory)

    return call


@adapts("glGetBufferSubData{,ARB}")
def _get_buffer_sub_data(name: str, raw: Function) -> Function:
    def call(target: int, offset: int, size: int, data: Any = None) -> Any:
        size = arguments.integer(name, "size", size)
        place = np.zeros(size if 0 <= size <= limits.OBJECT_BYTES else 0, np.uint8) if data is None else data
        raw(target, offset, size, place)
        return place

    return call


@adapts("glCompressedTex{,Sub}Image{1,2,3}D{,ARB}")
def _compressed_image(name: str, raw: Function) -> Function:
    count = len(prototype(name).parameters)

    def call(*given: Any) -> None:
        if len(given) == count - 1:
            memory = _untyped(name, given[-1])
            given = (*given[:-1], arguments.count_of(memory), memory)
        raw(*given)

    return call
