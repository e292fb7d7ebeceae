"""The calls that draw from vertex arrays. Each is validated whole before anything is drawn."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from legacyarrays.commands.machine import Machine, misplaced
from legacyarrays.commands.table import Command, Function, command
from legacyarrays.errors import BoundsError, GLError, check_enum, check_not_negative, invalid_operation, invalid_value
from legacyarrays.geometry.datatypes import DTYPES, INDEX_TYPES, Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.mesh import Mesh, four_wide
from legacyarrays.geometry.primitives import MODES, one_block
from legacyarrays.gpu.client_arrays import SMALL_BYTES, Plan
from legacyarrays.gpu.indices import Elements
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL
from legacyarrays.state import stipple
from legacyarrays.state.arrays import ArrayPointer
from legacyarrays.state.objects import Buffer
from legacyarrays.state.recorder import OUTSIDE


def _draw_command(name: str) -> Callable[[Function], Function]:
    """While a list is compiled these hand it a mesh themselves, since they need client state to make one."""

    # Even a draw of nothing is an error when its list is called between Begin and End.
    placeholder = Command(name, lambda gl: None)

    def enter(draw: Function) -> Function:
        @command(name, recorded=True, in_block=True)
        def run(gl: Machine, *arguments: Any) -> None:
            if gl.compiler is None:
                draw(gl, *arguments)
                return
            gl.compiler.cut()
            steps = len(gl.compiler.steps)
            try:
                draw(gl, *arguments)
            except GLError as error:
                # A fault in the arrays is reported now. One in the command itself comes when the list is called.
                if error.err == GL.INVALID_OPERATION:
                    raise
                gl.compiler.fail(error, name)
            if len(gl.compiler.steps) == steps:
                gl.compiler.take(placeholder, ())

        return draw

    return enter


def checked_plan(gl: Machine, start: int, stop: int) -> Plan:
    """The plan for the enabled arrays, which all hold those elements."""
    arrays = gl.state.arrays
    plan: Plan | None = arrays.plan
    if plan is None:
        plan = gl.renderer.arrays.plan(arrays)
        if any(each.buffer and each.buffer.mapped for each in plan.pointers.values()):
            raise invalid_operation("an enabled array lies in a buffer that is mapped")
        arrays.plan = plan
    if start < stop:
        if plan.uses_client_memory and not gl.client_arrays:
            name = next(each.name for each in plan.pointers.values() if each.buffer is None)
            raise invalid_operation(f"the enabled {name} array is in no buffer, and client arrays are off")
        if start < 0 or stop > plan.length:
            for each in plan.pointers.values():
                each.check_holds(start, stop)
            raise invalid_value(f"there is no element {start if start < 0 else stop - 1}")
        for slot in plan.at_raw_addresses:
            if start < plan.resident.start or stop > plan.resident.stop:
                plan.pointers[slot].check_holds(start, stop)
    return plan


def gather(pointers: dict[int, ArrayPointer], indices: Array) -> dict[int, Array]:
    """Copies of those elements, which the arrays hold."""
    start, stop = int(indices.min()), int(indices.max()) + 1
    return {slot: each.column(start, stop, indices - start) for slot, each in pointers.items()}


def check_draw(gl: Machine, mode: int, counts: Sequence[int]) -> None:
    if gl.recording.mode != OUTSIDE:
        raise misplaced()
    for count in counts:
        check_not_negative(count=count)
        if count > limits.VERTICES_PER_DRAW:
            raise GLError(GL.OUT_OF_MEMORY, f"count is {count}, and the limit is {limits.VERTICES_PER_DRAW}")
    check_enum("drawing mode", mode, MODES)


def _needs_mesh(gl: Machine, mode: int) -> bool:
    return bool(gl.compiler or gl.sink or (gl.values[GL.LINE_STIPPLE] and stipple.runs_on(gl.state, mode)))


def draw_mesh(gl: Machine, mesh: Mesh, keep: bool = False) -> None:
    """Draw it, or add it to the list that is being compiled."""
    if gl.compiler:
        gl.compiler.add_mesh(mesh)
    elif gl.recorder.mode != OUTSIDE:
        raise misplaced()
    else:
        gl.draw(mesh, keep)


def _draw_range(gl: Machine, plan: Plan, mode: int, first: int, count: int) -> None:
    if not count or not _makes_vertices(gl):
        return
    if _needs_mesh(gl, mode):
        columns = {slot: each.column(first, first + count) for slot, each in plan.pointers.items()}
        draw_mesh(gl, _mesh(columns, count, one_block(mode, count)))
    else:
        gl.renderer.draw_arrays(plan, mode, first, count)


@_draw_command("glDrawArrays")
def draw_arrays(gl: Machine, mode: int, first: int, count: int) -> None:
    if gl.recording.mode != OUTSIDE or mode not in MODES or first < 0 or not 0 <= count <= limits.VERTICES_PER_DRAW:
        check_draw(gl, mode, [count])
        check_not_negative(first=first)
    _draw_range(gl, checked_plan(gl, first, first + count * _makes_vertices(gl)), mode, first, count)


def _makes_vertices(gl: Machine) -> bool:
    """A vertex shader may take its positions from any attribute, as it may on every driver."""
    enabled, shaders = gl.state.arrays.enabled, gl.renderer.pipeline.shaders
    return (
        slots.POSITION in enabled or slots.GENERIC in enabled or bool(shaders and shaders.executable.has_vertex_stage)
    )


def _mesh(columns: dict[int, Array], vertices: int, blocks: Array, elements: Array | None = None) -> Mesh:
    if slots.POSITION not in columns:
        columns[slots.POSITION] = four_wide(np.empty((vertices, 0)))
    return Mesh(columns, blocks, elements)


@_draw_command("glMultiDrawArrays")
def multi_draw_arrays(gl: Machine, mode: int, first: Memory, count: Memory, draws: int) -> None:
    check_not_negative(drawcount=draws)
    firsts, counts = first.values(draws, "first"), count.values(draws, "count")
    check_draw(gl, mode, counts)
    check_not_negative(first=min(firsts, default=0))
    ranges = list(zip(firsts, counts, strict=True))
    plans = [checked_plan(gl, start, start + length * _makes_vertices(gl)) for start, length in ranges]
    for plan, (start, length) in zip(plans, ranges, strict=True):
        _draw_range(gl, plan, mode, start, length)


def _elements(gl: Machine, count: int, index_type: int, memory: Memory, buffer: Buffer | None) -> Elements:
    """With a buffer, the memory's address is an offset into it."""
    dtype, offset = DTYPES[check_enum("index type", index_type, INDEX_TYPES)], 0
    if buffer is not None and memory.bytes is None:
        if buffer.mapped:
            raise invalid_operation("the indices lie in a buffer that is mapped")
        offset, memory = memory.address, buffer.memory(memory.address)
    elif not gl.client_arrays:
        raise invalid_operation("the indices are in no buffer, and client arrays are off")
    else:
        buffer = None
    if count * dtype.itemsize > memory.size:
        held = memory.size // dtype.itemsize
        raise BoundsError(f"count is {count}, but the index array has {held} indices (it {memory.describe_size()})")
    indices = memory.view(0, count * dtype.itemsize, "the index array").view(dtype)
    if not count or not _makes_vertices(gl):
        return Elements(indices[:0], 0, 0)
    start, stop = buffer.index_range(offset, indices) if buffer else (int(indices.min()), int(indices.max()) + 1)
    checked_plan(gl, start, stop)
    return Elements(indices, start, stop, buffer, offset)


def _draw_elements(gl: Machine, mode: int, elements: Elements, key: Hashable = None) -> None:
    """The arrays hold those elements."""
    indices, start, stop, _, _ = elements
    if not len(indices):
        return
    plan = checked_plan(gl, 0, 0)
    # Streaming the whole range for a few scattered indices would cost more than picking them out.
    sparse = stop - start > 8 * len(indices) + 256 and not (start in plan.resident and stop <= plan.resident.stop)
    if sparse or _needs_mesh(gl, mode):
        used, places = np.unique(indices, return_inverse=True)
        blocks = one_block(mode, len(indices))
        draw_mesh(gl, _mesh(gather(plan.pointers, used), len(used), blocks, places.astype(np.uint32)))
    else:
        gl.renderer.draw_elements(plan, mode, elements, key)


def draw_indices(gl: Machine, mode: int, indices: Array) -> None:
    start, stop = int(indices.min()), int(indices.max()) + 1
    checked_plan(gl, start, stop)
    _draw_elements(gl, mode, Elements(indices, start, stop))


def _index_source(indices: Memory, buffer: Buffer | None) -> Hashable:
    """What tells these indices from others, if that is cheap to say."""
    if indices.bytes is None:
        return buffer and not buffer.mapped and (buffer, buffer.version, indices.address)
    return len(indices.bytes) <= SMALL_BYTES and indices.bytes.tobytes()


@_draw_command("glDrawElements")
def draw_elements(gl: Machine, mode: int, count: int, index_type: int, indices: Memory) -> None:
    if gl.recording.mode != OUTSIDE or mode not in MODES or not 0 <= count <= limits.VERTICES_PER_DRAW:
        check_draw(gl, mode, [count])
    buffer, key = gl.state.arrays.element_buffer, None
    if count and _makes_vertices(gl) and not _needs_mesh(gl, mode) and (source := _index_source(indices, buffer)):
        plan = checked_plan(gl, 0, 0)
        key = plan.key(mode, count, index_type, source)
        if gl.renderer.draw_again(plan, key):
            return
    _draw_elements(gl, mode, _elements(gl, count, index_type, indices, buffer), key)


def _check_range(start: int, end: int) -> None:
    """The range is otherwise only a hint, and the indices themselves decide what is read."""
    if end < start:
        raise invalid_value(f"end is {end}, which is less than start, {start}")


@_draw_command("glDrawRangeElements")
def draw_range_elements(gl: Machine, mode: int, start: int, end: int, count: int, kind: int, indices: Memory) -> None:
    check_draw(gl, mode, [count])
    _check_range(start, end)
    draw_elements(gl, mode, count, kind, indices)


@_draw_command("glMultiDrawElements")
def multi_draw_elements(gl: Machine, mode: int, count: Memory, index_type: int, indices: Memory, draws: int) -> None:
    check_not_negative(drawcount=draws)
    counts = count.values(draws, "count")
    check_draw(gl, mode, counts)
    check_enum("index type", index_type, INDEX_TYPES)
    buffer = gl.state.arrays.element_buffer
    parts = zip(counts, indices.pointers(draws), strict=True)
    for elements in [_elements(gl, length, index_type, memory, buffer) for length, memory in parts]:
        _draw_elements(gl, mode, elements)


@_draw_command("glDrawElementArrayATI")
def draw_element_array(gl: Machine, mode: int, count: int) -> None:
    check_draw(gl, mode, [count])
    if slots.ELEMENT not in gl.state.arrays.enabled:
        raise invalid_operation("GL_ELEMENT_ARRAY_ATI is not enabled")
    pointer = gl.state.arrays.pointers[slots.ELEMENT]
    memory = Memory.at(pointer.offset) if pointer.buffer else pointer.memory
    _draw_elements(gl, mode, _elements(gl, count, pointer.type, memory, pointer.buffer))


@_draw_command("glDrawRangeElementArrayATI")
def draw_range_element_array(gl: Machine, mode: int, start: int, end: int, count: int) -> None:
    check_draw(gl, mode, [count])
    _check_range(start, end)
    draw_element_array(gl, mode, count)
