"""Begin/End blocks. Neighbours with the same state merge into one draw, and a flush converts them all at once."""

import struct
from itertools import compress
from typing import Any

import numpy as np

from legacyarrays.geometry import primitives, records
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.buffer_texture import BufferTexture
from legacyarrays.gpu.driver import Stats
from legacyarrays.gpu.executor import Binding, Layout, core_mode
from legacyarrays.gpu.indices import Indices, Place
from legacyarrays.gpu.queue import MATERIALS_UNIT, Queue
from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL
from legacyarrays.state.recorder import Recorder

# The places of Executor.draw's arguments, in the list that a queued draw keeps them in.
PROGRAM, VALUES, CALL = range(3)
# Executor.draw_switching has these too. Until the upload, a texture's start is a place in Batches.bounds.
TEXTURES, TEXTURE_STARTS = 5, 6


def float_binding(buffer: int, offset: int, stride: int = 16) -> Binding:
    return Binding(buffer, 4, GL.FLOAT, False, stride, offset)


class Batches:
    def __init__(self, recorder: Recorder, queue: Queue, indices: Indices, stats: Stats) -> None:
        self._recorder, self._stream, self._indices, self._stats = recorder, queue.stream, indices, stats
        self.queued = queue.calls
        self.bounds: list[int] = []  # the start and end of each block in the log
        self.call: Any = None  # the queued draw that more blocks may join, while it is the last in the queue
        self.materials = BufferTexture(queue, MATERIALS_UNIT)  # twelve rows for each vertex
        self.has_materials = False  # a draw reads those; its blocks set them all before their first vertex
        self._draws: list[list[Any]] = []
        self._starts: list[int] = []  # of each draw in `bounds`
        self._shapes: list[tuple[int, bool]] = []  # each draw's corners, and whether it is outlined
        self.topologies: dict[int, int] = {}  # each by the place in `bounds` from which it holds

    def open(self, draw: list[Any], corners: int) -> None:
        """The blocks from now on belong to this draw, which `upload` completes."""
        self._draws.append(draw)
        self._starts.append(len(self.bounds))
        self._shapes.append((corners, draw[PROGRAM].outlined))

    def clear(self) -> None:
        self.bounds, self._draws, self._starts, self._shapes, self.topologies = [], [], [], [], {}
        self._recorder.joining_mode = self.call = None
        self.has_materials = False

    def _send(self, data: Array | bytes) -> int:
        self._stats.bytes_streamed += memoryview(data).nbytes  # type: ignore[arg-type]
        return self._stream.add(data)

    def _send_vertices(self, log: bytes, spans: Array, before: list[Any], materials: bool) -> tuple[Layout, Array]:
        """Return their layout, and the table of blocks."""
        buffer, order = self._stream.name, records.period(log)
        if order and max(order) < slots.MATERIAL:
            # The log is an interleaved array as it stands.
            offset, stride = self._send(log), len(order) * records.SIZE
            places = {slot: offset + place * records.SIZE + records.VALUES_AT for place, slot in enumerate(order)}
            spans[:, 1:] //= stride
            spans[:, 2] -= spans[:, 1]
            return {slot: float_binding(buffer, at, stride) for slot, at in places.items()}, spans
        columns, blocks = records.expand(log, spans, before)
        properties = [columns.pop(slot) for slot in sorted(columns) if slot >= slots.MATERIAL]
        if materials and len(properties[0]):
            self.materials.write(np.stack([each.view("V16") for each in properties], axis=1).view(np.float32))
        return {slot: float_binding(buffer, self._send(each)) for slot, each in columns.items() if len(each)}, blocks

    def _send_indices(self, blocks: Array, outlined: bool) -> tuple[Place, int, Array]:
        """Return where they lie, what is added to each, and how many there are up to the end of each block."""
        if primitives.form_one_block(blocks):
            topology, first, count = int(blocks[0, 0]), int(blocks[0, 1]), int(blocks[:, 2].sum())
            ends = np.cumsum(primitives.primitive_counts(blocks)) * primitives.CORNERS[topology] * (1 + outlined)
            return self._indices.for_range(topology, count, outlined), first, ends
        assembly = primitives.Assembly(blocks)
        indices = assembly.indices(outlined)
        place = (self._stream.name, self._send(indices) if len(indices) else 0, GL.UNSIGNED_INT)
        return place, 0, assembly.ends * indices.shape[1]

    def upload(self) -> None:
        log, before = self._recorder.take()
        if not self._draws:
            return
        draws, shapes, count = self._draws, self._shapes, len(self.bounds)
        lengths, spans = np.diff([*self._starts, count]) // 2, np.empty((count // 2, 3), np.int64)
        spans[:, 0] = np.repeat([*self.topologies.values()], np.diff([*self.topologies, count]) // 2)
        spans[:, 1:] = np.frombuffer(struct.pack(f"{count}i", *self.bounds), np.int32).reshape(-1, 2)
        has_materials = self.has_materials
        self.clear()
        layout, blocks = self._send_vertices(log, spans, before, has_materials)
        for shape in set(shapes):
            mine = list(map(shape.__eq__, shapes))
            chosen = blocks if all(mine) else blocks[np.repeat(mine, lengths)]
            (buffer, offset, index_type), first, ends = self._send_indices(chosen, shape[1])
            mode, done = core_mode(*shape), 0
            block_ends = np.cumsum(lengths[mine])
            own = zip(compress(draws, mine), block_ends.tolist(), ends[block_ends - 1].tolist(), strict=True)
            first_block = 0
            for draw, block_end, end in own:
                # A DrawCall, without the cost of its constructor.
                start = first if buffer else first + done
                draw[CALL] = (layout, mode, end - done, start, buffer, offset + 4 * done, index_type)
                if len(draw) > TEXTURE_STARTS:
                    later_blocks = (np.array(draw[TEXTURE_STARTS][1:], int) - draw[TEXTURE_STARTS][0]) // 2
                    draw[TEXTURE_STARTS] = [0, *(ends[first_block + later_blocks - 1] - done).tolist()]
                draw[VALUES], done, first_block = before, end, block_end
