"""Puts a Mesh on the GPU: into the cache if it will be drawn again, else into the stream."""

import weakref
from collections.abc import Sequence

import numpy as np

from legacyarrays.geometry import primitives
from legacyarrays.geometry.datatypes import Vector
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.gpu import keys, queue
from legacyarrays.gpu.batches import float_binding
from legacyarrays.gpu.buffer_texture import BufferTexture
from legacyarrays.gpu.cache import BufferCache
from legacyarrays.gpu.driver import Stats
from legacyarrays.gpu.executor import DrawCall, core_mode
from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL
from legacyarrays.state import shading, stipple
from legacyarrays.state.store import State

Part = tuple[int, DrawCall]  # a run of points, of lines or of triangles, with its kind


class Meshes:
    def __init__(self, work: queue.Queue, state: State, cache: BufferCache, stats: Stats) -> None:
        self._queue, self._state, self._cache, self._stats = work, state, cache, stats
        self._materials = BufferTexture(work, queue.MATERIALS_UNIT)
        self._phases = BufferTexture(work, queue.PHASES_UNIT)

    def parts(self, mesh: Mesh, topologies: tuple[int, ...], outlined: bool, keep: bool) -> list[Part]:
        key = (mesh.serial, topologies[GL.QUADS], outlined)
        entry = self._cache.find(key) if keep else None
        if entry:
            found: list[Part] = entry.contents
            return found
        columns = {slot: column for slot, column in mesh.columns.items() if slot < slots.MATERIAL}
        runs = [
            (primitives.CORNERS[each.blocks[0, 0]], mesh.vertices_at(each.indices(outlined)))
            for each in mesh.assemblies(topologies)
        ]
        if not runs:
            return []
        pieces = [*columns.values(), *(indices for _, indices in runs)]
        data = np.concatenate([np.ascontiguousarray(piece).reshape(-1).view(np.uint8) for piece in pieces])
        if keep and self._cache.fits(data.nbytes):
            entry = self._cache.store(key, data)
            weakref.finalize(mesh, self._cache.unwanted.append, key).atexit = False
            buffer, offset = entry.name, 0
        else:
            buffer, offset = self._queue.stream.name, self._queue.stream.add(data)
            self._stats.bytes_streamed += data.nbytes
        layout = {slot: float_binding(buffer, offset + 16 * len(mesh) * place) for place, slot in enumerate(columns)}
        offset += 16 * len(mesh) * len(columns)
        parts = []
        for corners, indices in runs:
            mode = core_mode(corners, outlined and corners == 3)
            parts.append((corners, DrawCall(layout, mode, indices.size, 0, buffer, offset)))
            offset += indices.nbytes
        if entry:
            entry.contents = parts
        return parts

    def send_materials(self, mesh: Mesh) -> int:
        """Return the flag for the kind of draw."""
        rows = np.empty((len(mesh), len(shading.MATERIAL_SLOTS), 4), np.float32)
        for key, slot in shading.MATERIAL_SLOTS.items():
            rows[:, slot - slots.MATERIAL] = mesh.columns.get(slot, shading.as_slot_value(self._state.values[key]))
        self._materials.fill(rows)
        return keys.VERTEX_MATERIALS

    def send_phases(self, mesh: Mesh, assembly: primitives.Assembly, current: Sequence[Vector]) -> int:
        """Return the flag for the kind of draw."""
        self._phases.fill(stipple.phases(self._state, mesh, assembly, current))
        return keys.STIPPLE_PHASES

    def release(self) -> None:
        self._materials.release()
        self._phases.release()
