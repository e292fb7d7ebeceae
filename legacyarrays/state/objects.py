"""Buffer objects, and the named objects that contexts may share."""

import copy
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from legacyarrays.binding import Core, Handle
from legacyarrays.binding.records import record
from legacyarrays.errors import GLError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL
from legacyarrays.state.names import CoreNames, Names
from legacyarrays.state.textures import Texture
from legacyarrays.state.views import View

__all__ = ["Buffer", "BufferBindings", "Names", "SharedObjects", "check_object_size"]

_BUFFER_TARGETS = (
    GL.ARRAY_BUFFER, GL.ELEMENT_ARRAY_BUFFER, GL.PIXEL_PACK_BUFFER, GL.PIXEL_UNPACK_BUFFER, GL.COPY_READ_BUFFER,
    GL.COPY_WRITE_BUFFER, GL.TEXTURE_BUFFER, GL.UNIFORM_BUFFER, GL.TRANSFORM_FEEDBACK_BUFFER,
)  # fmt: skip


class Buffer(View):
    """A view of one of the core's buffer objects. `facts` has its name, size, usage, access, and `mapped`."""

    def __init__(self, core: Core, handle: Handle) -> None:
        self._core, self.handle = core, handle
        self.facts = record("buffer_facts").from_buffer(handle)

    @property
    def mapped(self) -> bool:
        return bool(self.facts.mapped)

    @property
    def data(self) -> Array:
        """The layer's copy of the bytes. Call `send` after writing to it."""
        return np.frombuffer(memoryview(self._core.buffer_storage(self.handle)), np.uint8)

    def memory(self, offset: int = 0) -> Memory:
        data = self.data
        return Memory(data[offset if offset >= 0 else len(data) :])

    def send(self) -> None:
        self._core.send_buffer(self.handle)


class BufferBindings(Mapping[int, Buffer | None]):
    """What is bound to each target."""

    def __init__(self, core: Core) -> None:
        self._core = core

    def __getitem__(self, target: int) -> Buffer | None:
        if target not in _BUFFER_TARGETS:
            raise KeyError(target)
        handle = self._core.bound_buffer(target)
        return None if handle is None else Buffer(self._core, handle)

    def __iter__(self) -> Iterator[int]:
        return iter(_BUFFER_TARGETS)

    def __len__(self) -> int:
        return len(_BUFFER_TARGETS)


def unwrapped(found: Any) -> Any:
    return found


class SharedObjects:
    """A share group. Each context reaches the shared tables through its own core, since it may be on its own thread."""

    textures: CoreNames[Texture]
    buffers: CoreNames[Buffer]
    object_buffers: CoreNames[Buffer]  # ATI_vertex_array_object's
    programs: CoreNames[Any]
    lists: CoreNames[Handle]
    samplers: CoreNames[Handle]
    assemblies: CoreNames[Handle]

    def __init__(self) -> None:
        self.cores: list[Core] = []
        self.renderbuffers: Names[Any] = Names()
        self.syncs: dict[int, bytes] = {}  # the label of each
        self.labels: dict[tuple[int, int], tuple[object, bytes]] = {}

    @property
    def contexts(self) -> int:
        return len(self.cores)

    def join(self, core: Core) -> "SharedObjects":
        """Adds a context, and returns that context's view of the group."""
        self.cores.append(core)
        seen = copy.copy(self)
        seen.textures = CoreNames(core, "textures", Texture)
        seen.buffers = CoreNames(core, "buffers", partial(Buffer, core))
        seen.object_buffers = CoreNames(core, "object_buffers", partial(Buffer, core))
        seen.programs = CoreNames(core, "programs", unwrapped)
        seen.lists = CoreNames(core, "lists", unwrapped)
        seen.samplers = CoreNames(core, "samplers", unwrapped)
        seen.assemblies = CoreNames(core, "assemblies", unwrapped)
        return seen


def check_object_size(what: str, size: int) -> None:
    if size > limits.OBJECT_BYTES:
        raise GLError(GL.OUT_OF_MEMORY, f"{what} would take {size} bytes, and the limit is {limits.OBJECT_BYTES}")
