"""The state of one context."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from legacyarrays.errors import invalid_operation
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.matrices import IDENTITY, Matrix
from legacyarrays.geometry.moves import applied
from legacyarrays.geometry.pixel_store import PixelStore
from legacyarrays.spec import dirty, limits
from legacyarrays.spec.registry import GL
from legacyarrays.state import table
from legacyarrays.state.arrays import VertexArrays
from legacyarrays.state.objects import Buffer
from legacyarrays.state.table import Key
from legacyarrays.state.textures import Texture

_INITIAL = {key: row.initial for key, row in table.ROWS.items()}
_DIRTY = {key: row.dirty for key, row in table.ROWS.items()}


class MatrixStack:
    """The top matrix is `base` with `moves` still to be applied. Most are popped before anything needs that done."""

    __slots__ = ("base", "below", "dirty", "moves", "name", "room")

    def __init__(self, name: str, limit: int, dirty_groups: int) -> None:
        self.name, self.room, self.dirty = name, limit - 1, dirty_groups
        self.base: Matrix = IDENTITY
        self.moves = b""
        self.below: list[Matrix] = []

    @property
    def top(self) -> Matrix:
        if self.moves:
            self.base, self.moves = applied(self.base, self.moves), b""
        return self.base

    @top.setter
    def top(self, matrix: Matrix) -> None:
        self.base, self.moves = matrix, b""


class State:
    def __init__(self) -> None:
        self.values: dict[Key, Any] = dict(_INITIAL)
        self.dirty = dirty.ALL
        self.unit = 0
        self.units_touched = 1  # the units from here on still have their initial state

        self.modelview = MatrixStack("modelview", limits.MODELVIEW_STACK, dirty.MODELVIEW)
        self.projection = MatrixStack("projection", limits.PROJECTION_STACK, dirty.PROJECTION)
        self.texture_matrices = [
            MatrixStack("texture", limits.TEXTURE_STACK, dirty.UNITS) for _ in range(limits.TEXTURE_IMAGE_UNITS)
        ]
        self.stack = self.modelview

        self.arrays = VertexArrays()
        self.client_unit = 0
        self.buffer_bindings: dict[int, Buffer | None] = {GL.ARRAY_BUFFER: None}
        self.default_textures = {target: Texture(0, target) for target in table.TEXTURE_TARGETS}
        self.proxy_textures = {target: Texture(0, target) for target in table.TEXTURE_TARGETS}
        for unit in range(limits.TEXTURE_IMAGE_UNITS):
            for target, binding in table.TEXTURE_TARGETS.items():
                self.values[unit, binding] = self.default_textures[target]

        self.pixel_maps: dict[int, Array] = {}
        self.evaluator_maps: dict[int, Any] = {}
        self.attrib_stack: list[Any] = []
        self.client_attrib_stack: list[Any] = []

    def set(self, key: Key, value: Any) -> None:
        if self.values[key] != value:
            self.values[key] = value
            self.dirty |= _DIRTY[key]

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

    def key_of(self, token: int) -> Key:
        return self.unit_key(token) if token in table.PER_UNIT else token

    def unit_key(self, *tokens: int) -> Key:
        key = (self.unit, *tokens)
        if key not in self.values:
            raise invalid_operation(f"texture unit {self.unit} is for shaders only, and has no fixed-function state")
        return key

    def follow_selectors(self) -> None:
        """Call after a change of the matrix mode or the active texture unit."""
        self.unit = self.values[GL.ACTIVE_TEXTURE] - GL.TEXTURE0
        if self.units_touched <= self.unit < limits.TEXTURE_UNITS:
            self.units_touched = self.unit + 1
        mode = self.values[GL.MATRIX_MODE]
        if mode == GL.TEXTURE:
            self.stack = self.texture_matrices[self.unit]
        else:
            self.stack = self.modelview if mode == GL.MODELVIEW else self.projection

    def bound_texture(self, target: int) -> Texture:
        texture: Texture = self.values[self.unit, table.TEXTURE_TARGETS[target]]
        return texture

    def enabled_targets(self) -> dict[int, int]:
        """For each unit with texturing on, the enabled target that takes precedence."""
        enabled = {}
        for unit in range(self.units_touched):
            for target in table.TEXTURE_TARGETS:
                if self.values[unit, target]:
                    enabled[unit] = target
                    break
        return enabled

    def pixel_store(self, direction: tuple[int, ...], dimensions: int = 2) -> PixelStore:
        """`direction` is table.PACK or table.UNPACK."""
        return PixelStore(*[self.values[token] for token in direction[: 8 if dimensions == 3 else 6]])

    def tracked_materials(self) -> list[tuple[int, int]]:
        """The (face, property) pairs that follow the current colour."""
        if not self.values[GL.COLOR_MATERIAL]:
            return []
        return material_keys(self.values[GL.COLOR_MATERIAL_FACE], self.values[GL.COLOR_MATERIAL_PARAMETER])


def material_keys(face: int, name: int) -> list[tuple[int, int]]:
    faces = table.FACES if face == GL.FRONT_AND_BACK else (face,)
    names = (GL.AMBIENT, GL.DIFFUSE) if name == GL.AMBIENT_AND_DIFFUSE else (name,)
    return [(side, each) for side in faces for each in names]
