"""A mesh after the vertex stage, for capture. core/draw/shading.c lights it."""

import numpy as np

from legacyarrays.binding import Core
from legacyarrays.geometry import matrices
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.spec import slots, table
from legacyarrays.spec.registry import GL
from legacyarrays.state.store import State

MATERIAL_SLOTS = {
    (face, name): slots.MATERIAL + side * len(table.MATERIAL_PROPERTIES) + place
    for side, face in enumerate(table.FACES)
    for place, name in enumerate(table.MATERIAL_PROPERTIES)
}


class Shading:
    def __init__(self, core: Core, state: State, mesh: Mesh) -> None:
        self._core, self._mesh = core, mesh
        self.values, self.columns, self.current = state.values, mesh.columns, state.current()
        self.modelview = matrices.as_array(state.modelview.top)

    def attribute(self, slot: int) -> Array:
        column = self.columns.get(slot)
        return np.broadcast_to(self.current[slot], (len(self._mesh), 4)) if column is None else column

    def _shaded(self, face_or_unit: int, indexed: bool = False) -> Array:
        rows = self._core.shade_mesh(self._mesh.handle(self._core), face_or_unit, indexed)
        return np.frombuffer(rows, np.float64).reshape(-1, 4)

    def colors(self, face: int, indexed: bool) -> Array:
        return self._shaded(face, indexed)[:, : 1 if indexed else 4]

    def texcoords(self, unit: int) -> Array:
        return self._shaded(GL.TEXTURE0 + unit)
