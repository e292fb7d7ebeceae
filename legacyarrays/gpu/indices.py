"""Index buffers for array draws: cached patterns for glDrawArrays, and converted indices for glDrawElements."""

import weakref
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from legacyarrays.geometry import primitives
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.buffers import Buffers
from legacyarrays.gpu.cache import BufferCache
from legacyarrays.gpu.driver import Stats
from legacyarrays.gpu.queue import Stream
from legacyarrays.spec.registry import GL
from legacyarrays.state.objects import Buffer

_SHORT_PATTERN = 16384
_LONG_PATTERN = 2**20
_INDEX_TYPES = {2: GL.UNSIGNED_SHORT, 4: GL.UNSIGNED_INT}
Place = tuple[int, int, int]  # buffer, offset and type


class Elements(NamedTuple):
    """The indices of one draw, and the range of elements that they use."""

    indices: Array
    start: int
    stop: int
    buffer: Buffer | None = None
    offset: int = 0


def _build(topology: int, count: int, outlined: bool) -> Array:
    return primitives.Assembly(primitives.one_block(topology, count)).indices(outlined)


_short_patterns, _long_patterns = lru_cache(maxsize=64)(_build), lru_cache(maxsize=4)(_build)


def _pattern(topology: int, count: int, outlined: bool) -> Array:
    build = _short_patterns if count <= _SHORT_PATTERN else _long_patterns if count <= _LONG_PATTERN else _build
    return build(topology, count, outlined)


class Indices:
    def __init__(self, stream: Stream, cache: BufferCache, buffers: Buffers, stats: Stats) -> None:
        self._stream, self._cache, self._buffers, self._stats = stream, cache, buffers, stats

    def _streamed(self, indices: Array) -> Place:
        self._stats.bytes_streamed += indices.nbytes
        return self._stream.name, self._stream.add(indices), _INDEX_TYPES[indices.itemsize]

    def for_range(self, topology: int, count: int, outlined: bool) -> Place:
        """Indices for consecutive vertices from 0; buffer 0 if none are needed."""
        if topology in primitives.IN_ORDER and not outlined:
            return 0, 0, 0
        length = count
        if topology != GL.LINE_LOOP and not (topology == GL.POLYGON and outlined):
            # The start of a longer pattern serves, so lengths are rounded up to few different ones.
            step = max(1 << max(count.bit_length() - 3, 0), 64)
            length = count + -count % step
        key = ("pattern", topology, length, outlined)
        entry = self._cache.find(key)
        if entry is None:
            if not self._cache.fits(length * 24):
                return self._streamed(_pattern(topology, count, outlined))
            entry = self._cache.store(key, _build(topology, length, outlined))
        return entry.name, 0, GL.UNSIGNED_INT

    def for_elements(self, topology: int, elements: Elements, outlined: bool) -> Place:
        indices, _, _, buffer, offset = elements
        if topology in primitives.IN_ORDER and not outlined and indices.itemsize > 1:
            if buffer and offset % indices.itemsize == 0:
                return self._buffers.name_of(buffer), offset, _INDEX_TYPES[indices.itemsize]
            return self._streamed(indices)
        # The key outlives the buffer, and must not keep its bytes alive.
        key = ("elements", buffer and weakref.ref(buffer), offset, len(indices), indices.itemsize, topology, outlined)
        entry = self._cache.find(key) if buffer else None
        if entry is None or (buffer and entry.contents != buffer.version):
            converted = indices.astype(np.uint32, copy=False).take(_pattern(topology, len(indices), outlined))
            if not buffer or not self._cache.fits(converted.nbytes):
                return self._streamed(converted)
            entry = self._cache.store(key, converted, recycled=entry)
            entry.contents = buffer.version
        return entry.name, 0, GL.UNSIGNED_INT
