"""Named objects, and the tables of names that contexts may share."""

from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np

from legacyarrays.errors import GLError, check_not_negative
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL
from legacyarrays.state.shaders import ProgramObject, Shader
from legacyarrays.state.textures import Texture

T = TypeVar("T")
_REMEMBERED_RANGES = 4096


class Names(Generic[T]):
    """A name is free, reserved (generated but not yet bound), or in use by an object."""

    def __init__(self) -> None:
        self.objects: dict[int, T] = {}
        self.reserved: set[int] = set()
        self._next = 1

    def __contains__(self, name: int) -> bool:
        return name in self.objects or name in self.reserved

    def generate(self, count: int) -> range:
        """Reserve consecutive names."""
        check_not_negative(n=count)
        if count > limits.NAMES_PER_CALL:
            raise GLError(GL.OUT_OF_MEMORY, f"{count} names were asked for, and the limit is {limits.NAMES_PER_CALL}")
        first = name = self._next
        while name < first + count:
            if name in self:
                first = name + 1
            name += 1
        self._next = first + count
        self.reserved.update(range(first, self._next))
        return range(first, self._next)

    def release(self, name: int) -> T | None:
        if name in self:
            self._next = min(self._next, name) or 1
        self.reserved.discard(name)
        return self.objects.pop(name, None)


@dataclass(eq=False)
class Buffer:
    """A buffer object. The layer keeps its bytes too, for index conversion, display lists, selection and mapping."""

    name: int
    data: Array = field(default_factory=lambda: np.empty(0, np.uint8))
    usage: int = GL.STATIC_DRAW
    access: int = GL.READ_WRITE
    mapped: bool = False
    deleted: bool = False
    version: int = 0
    gpu: Any = None  # the renderer's
    _index_ranges: dict[tuple[int, ...], tuple[int, int]] = field(default_factory=dict)

    def index_range(self, offset: int, indices: Array) -> tuple[int, int]:
        """The range of elements that those indices, which lie in this buffer, use."""
        key = (self.version, offset, len(indices), indices.itemsize)
        if key not in self._index_ranges:
            if len(self._index_ranges) > _REMEMBERED_RANGES:
                self._index_ranges.clear()
            self._index_ranges[key] = int(indices.min()), int(indices.max()) + 1
        return self._index_ranges[key]

    def memory(self, offset: int = 0) -> Memory:
        return Memory(self.data[offset if offset >= 0 else len(self.data) :])


@dataclass
class SharedObjects:
    textures: Names[Texture] = field(default_factory=Names)
    buffers: Names[Buffer] = field(default_factory=Names)
    object_buffers: Names[Buffer] = field(default_factory=Names)  # ATI_vertex_array_object's
    lists: Names[Any] = field(default_factory=Names)
    programs: Names[Shader | ProgramObject] = field(default_factory=Names)
    renderbuffers: Names[Any] = field(default_factory=Names)
    contexts: int = 0


def check_object_size(what: str, size: int) -> None:
    if size > limits.OBJECT_BYTES:
        raise GLError(GL.OUT_OF_MEMORY, f"{what} would take {size} bytes, and the limit is {limits.OBJECT_BYTES}")
