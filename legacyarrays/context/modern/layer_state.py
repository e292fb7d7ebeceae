"""Separates moderngl's state from the legacy code's, when moderngl's calls go through the layer."""

import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from typing import Any

import moderngl
import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.context.modern.members import Call
from legacyarrays.errors import GLError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec import dirty, table
from legacyarrays.spec.registry import GL

# The command that changes each binding, and its first arguments.
_BINDERS: dict[int, tuple[Any, ...]] = {
    GL.CURRENT_PROGRAM: ("glUseProgram",),
    GL.VERTEX_ARRAY_BINDING: ("glBindVertexArray",),
    GL.ACTIVE_TEXTURE: ("glActiveTexture",),
    GL.ARRAY_BUFFER_BINDING: ("glBindBuffer", GL.ARRAY_BUFFER),
    GL.PIXEL_PACK_BUFFER_BINDING: ("glBindBuffer", GL.PIXEL_PACK_BUFFER),
    GL.PIXEL_UNPACK_BUFFER_BINDING: ("glBindBuffer", GL.PIXEL_UNPACK_BUFFER),
    GL.RENDERBUFFER_BINDING: ("glBindRenderbuffer", GL.RENDERBUFFER),
    **{binding: ("glBindTexture", target) for target, binding in table.ALL_TEXTURE_TARGETS.items()},
}
_TEXTURE_BINDINGS = {
    moderngl.Texture: (GL.TEXTURE_BINDING_2D, GL.TEXTURE_BINDING_2D_MULTISAMPLE),
    moderngl.Texture3D: (GL.TEXTURE_BINDING_3D,),
    moderngl.TextureArray: (GL.TEXTURE_BINDING_2D_ARRAY,),
    moderngl.TextureCube: (GL.TEXTURE_BINDING_CUBE_MAP,),
}
_TRANSFER_KEYS = (*table.PACK, *table.UNPACK, *table.COLOR_SCALES, *table.COLOR_BIASES, GL.MAP_COLOR)
PLAIN_TRANSFER: dict[table.Key, Any] = {key: table.ROWS[key].initial(key) for key in _TRANSFER_KEYS}
# No derived state depends on these two values, so they can be written directly, as 32-bit words.
_RESTARTS, _RESTART_INDEX = (table.ROWS[key].offset // 4 for key in (GL.PRIMITIVE_RESTART, GL.PRIMITIVE_RESTART_INDEX))

# The state that decides how a shader's primitives become pixels. After attach(), each side has its own.
_DRAWING_GROUPS = (
    GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT | GL.SCISSOR_BIT | GL.VIEWPORT_BIT
    | GL.POINT_BIT | GL.LINE_BIT | GL.POLYGON_BIT | GL.MULTISAMPLE_BIT
)  # fmt: skip
_DRAWING_KEYS = {
    *(key for key, row in table.ROWS.items() if row.field.groups & _DRAWING_GROUPS),
    *(*table.CLIP_PLANES, GL.DEPTH_CLAMP, GL.PROVOKING_VERTEX, GL.RASTERIZER_DISCARD, GL.VERTEX_PROGRAM_POINT_SIZE),
} - {GL.DRAW_BUFFER}


@cache
def _places(keys: frozenset[table.Key]) -> Array:
    """The indices of those values' 32-bit words in the core's state."""
    rows = [table.ROWS[key] for key in keys]
    spans = [(row.offset, row.field.width * struct.calcsize(row.field.held_as)) for row in rows]
    return np.array(sorted(at // 4 for start, size in spans for at in range(start, start + size, 4)))


class LayerState:
    def __init__(self, gl: Machine) -> None:
        self._gl, self._integers = gl, gl.core.state.cast("B").cast("i")
        self.uses_cubes = False
        self.error: GLError | None = None  # moderngl's pending error, kept apart from the legacy code's
        self._units: dict[tuple[int, int], int] = {}  # what moderngl has bound, by texture unit and binding
        self._displaced: dict[tuple[int, int], int] = {}  # what the legacy code had bound there before
        self._own: Array | None = None  # moderngl's drawing state, after set_apart()
        # before set_apart(): the old and new value of each word that moderngl has set
        self._changes: dict[int, tuple[int, int]] = {}

    @cached_property
    def _answer(self) -> tuple[Array, Memory]:
        values = np.zeros(1, np.int32)
        return values, Memory(values, values.dtype)

    @cached_property
    def _words(self) -> Array:
        return np.frombuffer(self._gl.core.state, np.int32)

    @cached_property
    def _drawing_places(self) -> Array:
        return _places(frozenset(_DRAWING_KEYS))

    @property
    def is_apart(self) -> bool:
        return self._own is not None

    def bound(self, binding: int) -> int:
        values, memory = self._answer
        self._gl.core.glGetIntegerv(binding, memory)
        return int(values[0])

    def _in_unit(self, unit: int, binding: int, name: int | None, calls: Any) -> int:
        """Returns what the unit has bound, and binds `name` unless it is None. This changes the active unit."""
        calls.glActiveTexture(GL.TEXTURE0 + unit)
        before = self.bound(binding)
        if name is None or name == before:
            return before
        if binding == GL.SAMPLER_BINDING:
            calls.glBindSampler(unit, name if calls.glIsSampler(name) else 0)
        else:
            calls.glBindTexture(_BINDERS[binding][1], name if calls.glIsTexture(name) else 0)
        return before

    def _in_units(self, wanted: dict[tuple[int, int], Any], calls: Any) -> dict[tuple[int, int], int]:
        active = self._gl.values[GL.ACTIVE_TEXTURE]
        found = {place: self._in_unit(*place, name, calls) for place, name in wanted.items()}
        calls.glActiveTexture(active)
        return found

    def rebind(self, bindings: list[tuple[int, int]], calls: Any) -> None:
        for binding, name in bindings:
            function, *first = _BINDERS[binding]
            getattr(calls, function)(*first, name)

    def draw(self, call: Call) -> Any:
        """Draws with primitive restart and seamless cube maps on.

        moderngl enables these once, when its context is made, but they must not affect the legacy code's draws.
        """
        words = self._integers
        before = words[_RESTARTS], words[_RESTART_INDEX]
        words[_RESTARTS], words[_RESTART_INDEX] = True, -1
        try:
            if not self.uses_cubes:
                return call()
            with self._gl.state.overridden({GL.TEXTURE_CUBE_MAP_SEAMLESS: True}):
                return call()
        finally:
            words[_RESTARTS], words[_RESTART_INDEX] = before

    def set_apart(self, calls: Any) -> None:
        """Splits the state: moderngl keeps it as it is, and its changes are undone for the legacy code."""
        if self._own is not None:
            return
        places = self._drawing_places
        self._own = self._words[places]
        # The viewport and the scissor box go with the framebuffer, which stays shared.
        kept = set(_places(frozenset([GL.VIEWPORT, GL.SCISSOR_BOX])).tolist())
        for place, (before, after) in self._changes.items():
            if self._words[place] == after and place not in kept:
                self._words[place] = before
        self._gl.state.dirty = dirty.ALL
        if self._units:
            now = self._in_units(dict.fromkeys(self._units), calls)
            self._in_units({at: self._displaced[at] for at in now if now[at] == self._units[at]}, calls)

    def _swap_drawing_state(self) -> None:
        assert self._own is not None
        places = self._drawing_places
        other = self._words[places]
        if other.tobytes() != self._own.tobytes():
            self._words[places], self._own = self._own, other
            self._gl.state.dirty = dirty.ALL

    def _note_changes(self, before: Array) -> None:
        places = self._drawing_places
        for at in np.flatnonzero(self._words[places] != before).tolist():
            place, old = int(places[at]), int(before[at])
            first, last = self._changes.get(place, (old, old))
            self._changes[place] = (first if last == old else old, int(self._words[place]))

    @contextmanager
    def drawing_state(self) -> Iterator[None]:
        """Inside this block, moderngl's drawing state is in effect."""
        if self._own is None:
            before = self._words[self._drawing_places]
            yield
            self._note_changes(before)
            return
        self._swap_drawing_state()
        try:
            yield
        finally:
            self._swap_drawing_state()

    def with_units(self, call: Call, calls: Any, work: Callable[[], Any]) -> Any:
        """Do the work with moderngl's textures and samplers bound."""
        limit = self._gl.common.settings.texture_units
        filled = [place for place in _units_of(call) if 0 <= place[0] < limit] if call.member.fills_units else []
        self.uses_cubes |= any(binding == GL.TEXTURE_BINDING_CUBE_MAP for _, binding in filled)
        if self.is_apart:
            self._units = dict.fromkeys(filled, 0) | self._units
            legacy = self._in_units(self._units, calls)
            try:
                return work()
            finally:
                self._units = self._in_units(legacy, calls)
        before = self._in_units(dict.fromkeys(filled), calls)
        result = work()
        for place, name in self._in_units(dict.fromkeys(filled), calls).items():
            if name != before[place]:
                if before[place] != self._units.get(place):
                    self._displaced[place] = before[place]
                self._units[place] = name
        return result


def _units_of(call: Call) -> Iterator[tuple[int, int]]:
    """The (texture unit, binding) pairs that the call may bind."""
    scope: Any = call.subject if isinstance(call.subject, moderngl.Scope) else getattr(call.subject, "scope", None)
    if scope is None:
        used = [(call.subject, call.arguments[0] if call.arguments else call.named.get("location", 0))]
    else:
        used = [*(scope._textures or ()), *(scope._samplers or ())]
    for each, unit in used:
        if not isinstance(unit, int | np.integer):
            continue
        if isinstance(each, moderngl.Sampler):
            yield int(unit), GL.SAMPLER_BINDING
            each = each.texture
        for kind, bindings in _TEXTURE_BINDINGS.items():
            if isinstance(each, kind):
                yield int(unit), bindings[bool(getattr(each, "samples", 0))]
