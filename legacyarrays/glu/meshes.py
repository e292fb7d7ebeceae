"""Keeps the meshes of shapes that programs draw again and again."""

import threading
from collections import OrderedDict
from collections.abc import Hashable

from legacyarrays.api import drawings
from legacyarrays.geometry.mesh import Mesh

BUDGET = 64 * 2**20  # bytes


def _size(mesh: Mesh) -> int:
    return 4096 + sum(column.nbytes for column in mesh.columns.values())


class MeshCache:
    """Past the budget, the least recently used go."""

    def __init__(self, budget: int = BUDGET) -> None:
        self._meshes: OrderedDict[Hashable, Mesh] = OrderedDict()
        self._lock, self._room = threading.Lock(), budget

    def get(self, key: Hashable) -> Mesh | None:
        with self._lock:
            mesh = self._meshes.get(key)
            if mesh is not None:
                self._meshes.move_to_end(key)
        return mesh

    def put(self, key: Hashable, mesh: Mesh) -> Mesh:
        with self._lock:
            if self._meshes.setdefault(key, mesh) is mesh:
                self._room -= _size(mesh)
            while self._room < 0:
                _, oldest = self._meshes.popitem(last=False)
                self._room += _size(oldest)
                drawings.changed(oldest)
        return mesh


MESHES = MeshCache()
