"""The attribute stacks."""

from functools import lru_cache
from typing import Any

from legacyarrays.commands import array_pointers
from legacyarrays.commands.lighting import settle_color_material
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import GLError
from legacyarrays.spec import dirty, limits, slots
from legacyarrays.spec.registry import GL
from legacyarrays.state import table
from legacyarrays.state.arrays import VertexArrays
from legacyarrays.state.table import Key

_BINDINGS = [
    (unit, binding) for unit in range(limits.TEXTURE_IMAGE_UNITS) for binding in table.TEXTURE_TARGETS.values()
]


@lru_cache(maxsize=64)
def _keys(mask: int) -> list[Key]:
    return [key for key, row in table.ROWS.items() if row.groups & mask]


def _check_room(stack: list[Any]) -> None:
    if len(stack) >= limits.ATTRIB_STACK:
        raise GLError(GL.STACK_OVERFLOW, f"the stack holds {limits.ATTRIB_STACK} entries, and is full")


def _pop(stack: list[Any]) -> Any:
    if not stack:
        raise GLError(GL.STACK_UNDERFLOW, "the stack is empty")
    return stack.pop()


@command("glPushAttrib")
def push_attrib(gl: Machine, mask: int) -> None:
    _check_room(gl.state.attrib_stack)
    settle_color_material(gl)
    gl.letters.end_line()
    textures = {gl.values[key] for key in _BINDINGS} if mask & GL.TEXTURE_BIT else ()
    parameters = {texture: dict(texture.parameters) for texture in textures}
    saved = list(map(gl.values.__getitem__, _keys(mask)))
    gl.state.attrib_stack.append((mask, saved, gl.recorder.current(), parameters))


@command("glPopAttrib")
def pop_attrib(gl: Machine) -> None:
    state, values = gl.state, gl.values
    mask, saved, current, parameters = _pop(state.attrib_stack)
    settle_color_material(gl)
    gl.letters.end_line()
    buffers = values[GL.DRAW_BUFFER], values[GL.READ_BUFFER]
    for key, value in zip(_keys(mask), saved, strict=True):
        if values[key] is not value:
            state.set(key, value)
    gl.surface.keep_valid_buffers(*buffers)
    if mask & GL.CURRENT_BIT:
        gl.recorder.set_current(dict(enumerate(current[1 : slots.MATERIAL], start=1)))
        gl.rectangles.raster_changed()
    for texture, old in parameters.items():
        if texture.deleted:
            for key in _BINDINGS:
                if values[key] is texture:
                    state.set(key, state.default_textures[texture.target])
        elif texture.parameters != old:
            texture.parameters = old
            texture.changed()
            state.dirty |= dirty.TEXTURES
    state.follow_selectors()


@command("glPushClientAttrib", listed=False)
def push_client_attrib(gl: Machine, mask: int) -> None:
    state = gl.state
    _check_room(state.client_attrib_stack)
    arrays = VertexArrays()
    arrays.copy_from(state.arrays)
    store = {name: gl.values[name] for name in (*table.PACK, *table.UNPACK)}
    state.client_attrib_stack.append((mask, store, arrays, state.client_unit, dict(state.buffer_bindings)))


@command("glPopClientAttrib", listed=False)
def pop_client_attrib(gl: Machine) -> None:
    state = gl.state
    mask, store, arrays, unit, bindings = _pop(state.client_attrib_stack)
    if mask & GL.CLIENT_PIXEL_STORE_BIT:
        gl.values.update(store)
    if mask & GL.CLIENT_VERTEX_ARRAY_BIT:
        array_pointers.changing(gl).copy_from(arrays)
        state.client_unit = unit
        # A buffer that has been deleted since does not come back.
        for buffer in {each.buffer for each in arrays.pointers.values()} | {arrays.element_buffer}:
            if buffer and buffer.deleted:
                array_pointers.detach(gl, buffer)
    for target, buffer in bindings.items():
        if mask & (GL.CLIENT_VERTEX_ARRAY_BIT if target == GL.ARRAY_BUFFER else GL.CLIENT_PIXEL_STORE_BIT):
            state.buffer_bindings[target] = None if buffer and buffer.deleted else buffer
