"""The state of one context. Most of it is stored in the core, and this is Python's view of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np

from legacyarrays.binding import Core
from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.geometry.matrices import Matrix
from legacyarrays.geometry.pixel_store import PixelStore
from legacyarrays.spec import slots, table
from legacyarrays.spec.registry import GL
from legacyarrays.spec.table import Key
from legacyarrays.state.arrays import VertexArrays
from legacyarrays.state.objects import BufferBindings
from legacyarrays.state.textures import Texture
from legacyarrays.state.values import Values

# Special unit numbers for the core's bound_texture.
_ACTIVE_UNIT, _DEFAULT_TEXTURE = -1, -2


class MatrixStack:
    def __init__(self, top: Any) -> None:
        self._top = top

    @property
    def top(self) -> Matrix:
        return tuple(self._top[:])


class State:
    def __init__(self, core: Core) -> None:
        self.core, self._common = core, core.common
        self.values = Values(core)
        self.modelview, self.projection = map(MatrixStack, self._common.matrices[:2])
        self.arrays = VertexArrays(core)
        self.buffer_bindings = BufferBindings(core)
        self.pixel_maps: dict[int, Array] = {}

    @property
    def dirty(self) -> int:
        return int(self._common.dirty)

    @dirty.setter
    def dirty(self, groups: int) -> None:
        self._common.dirty = groups

    @property
    def unit(self) -> int:
        return int(self.values[GL.ACTIVE_TEXTURE]) - GL.TEXTURE0

    def set(self, key: Key, value: Any) -> None:
        self.values[key] = value

    @contextmanager
    def overridden(self, changes: dict[Key, Any]) -> Iterator[None]:
        before = {key: self.values[key] for key in changes}
        try:
            for key, value in changes.items():
                self.set(key, value)
            yield
        finally:
            for key, value in before.items():
                self.set(key, value)

    def current_floats(self) -> Array:
        """The current value of every slot, including materials. An integer attribute is stored as its bit pattern."""
        values = np.empty((slots.COUNT, 4), np.float32)
        self.core.current_values(values)
        return values

    def current(self) -> list[Vector]:
        return list(map(tuple, self.current_floats().tolist()))

    def bound_texture(self, target: int, unit: int = _ACTIVE_UNIT) -> Texture:
        return Texture(self.core.bound_texture(unit, target))

    @cached_property
    def default_textures(self) -> dict[int, Texture]:
        return {target: self.bound_texture(target, _DEFAULT_TEXTURE) for target in table.ALL_TEXTURE_TARGETS}

    def enabled_targets(self) -> dict[int, int]:
        """For each unit with texturing on, the enabled target that takes precedence."""
        least_first = [*table.TEXTURE_TARGETS][::-1]
        return {unit: target for unit in table.UNITS for target in least_first if self.values[unit, target]}

    def pixel_store(self, direction: tuple[int, ...], dimensions: int = 2) -> PixelStore:
        """`direction` is table.PACK or table.UNPACK."""
        return PixelStore(*[self.values[token] for token in direction[: 8 if dimensions == 3 else 6]])

    def tracked_materials(self) -> list[tuple[int, int]]:
        """The (face, property) pairs that follow the current colour."""
        if not self.values[GL.COLOR_MATERIAL]:
            return []
        face, name = self.values[GL.COLOR_MATERIAL_FACE], self.values[GL.COLOR_MATERIAL_PARAMETER]
        faces = table.FACES if face == GL.FRONT_AND_BACK else (face,)
        names = (GL.AMBIENT, GL.DIFFUSE) if name == GL.AMBIENT_AND_DIFFUSE else (name,)
        return [(side, each) for side in faces for each in names]
