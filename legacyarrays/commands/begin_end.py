"""glBegin, glEnd, and what may come between them besides plain attributes."""

import numpy as np

from legacyarrays.commands import array_draws
from legacyarrays.commands.machine import Machine, misplaced
from legacyarrays.commands.table import command
from legacyarrays.errors import BoundsError, invalid_enum, invalid_operation
from legacyarrays.geometry import records
from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.geometry.primitives import MODES
from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL
from legacyarrays.state import stipple, table
from legacyarrays.state.recorder import OUTSIDE, Recorder
from legacyarrays.state.shading import MATERIAL_SLOTS, as_slot_value

_WORTH_INDEXING = 32 * records.SIZE


def begin(gl: Machine, mode: int) -> None:
    recorder = gl.recorder
    if recorder.mode != OUTSIDE:
        raise misplaced()
    if mode not in MODES:
        raise invalid_enum("drawing mode", mode)
    recorder.mode, recorder.start = mode, recorder.log.tell()


def end(gl: Machine) -> None:
    recorder = gl.recorder
    mode = recorder.mode
    if mode == OUTSIDE:
        raise invalid_operation("there is no glBegin to end")
    if recorder.special or gl.sink or (gl.values[GL.LINE_STIPPLE] and stipple.runs_on(gl.state, mode)):
        _end_slowly(gl, mode)
    else:
        recorder.mode = OUTSIDE
        gl.renderer.add_block(mode, recorder.start, recorder.log.tell())


def _end_slowly(gl: Machine, mode: int) -> None:
    recorder = gl.recorder
    indices = _take_plain_elements(gl)
    resolve_elements(gl, recorder)
    block = recorder.part(recorder.start)
    final = records.final_values(block)
    has_materials = max(final, default=0) >= slots.MATERIAL
    before = recorder.at_begin()
    recorder.mode, recorder.special = OUTSIDE, False
    if indices is not None:
        try:
            array_draws.draw_indices(gl, mode, indices)
        except BoundsError as error:
            gl.note_error(error, "glArrayElement")
    elif gl.sink or stipple.runs_on(gl.state, mode):
        columns, blocks = records.expand(block, np.array([[mode, 0, len(block)]]), with_materials(gl, before))
        if blocks[0, 2]:
            gl.draw(Mesh(columns, blocks))
        keep_materials(gl, final)
    elif has_materials:
        start = recorder.start
        first = [records.RECORD.pack(slot, *as_slot_value(gl.values[key])) for key, slot in MATERIAL_SLOTS.items()]
        recorder.replace(start, b"".join([*first, block]))
        gl.renderer.add_material_block(mode, start, recorder.log.tell())
        keep_materials(gl, final)
    else:
        gl.renderer.add_block(mode, recorder.start, recorder.log.tell())


def with_materials(gl: Machine, values: list[Vector]) -> list[Vector]:
    return values[: slots.MATERIAL] + [as_slot_value(gl.values[key]) for key in MATERIAL_SLOTS]


def keep_materials(gl: Machine, recorded: dict[int, Vector]) -> None:
    """Materials that were set between Begin and End stay set."""
    tracked = gl.state.tracked_materials()
    for key, slot in MATERIAL_SLOTS.items():
        if slot in recorded and key not in tracked:
            initial = table.MATERIAL_PROPERTIES[key[1]]
            gl.state.set(key, recorded[slot][: len(initial)] if isinstance(initial, tuple) else recorded[slot][0])


@command("glBegin", in_block=True, recorded=True)
def begin_command(gl: Machine, mode: int) -> None:
    if gl.compiler is None:
        begin(gl, mode)
    else:
        gl.compiler.begin(mode)


@command("glEnd", in_block=True, recorded=True)
def end_command(gl: Machine) -> None:
    if gl.compiler is None:
        end(gl)
    else:
        gl.compiler.end()


def feed(gl: Machine, log: bytes) -> None:
    """Execute records that were made earlier."""
    recorder, final = gl.recorder, records.final_values(log)
    recorder.write(log)
    if max(final, default=0) >= slots.MATERIAL:
        if recorder.mode == OUTSIDE:
            keep_materials(gl, final)
        else:
            recorder.special = True


@command("glRect{s,i,f,d}{,v}", recorded=True, in_block=True)
def rect(gl: Machine, x1: float, y1: float, x2: float, y2: float) -> None:
    if gl.compiler is not None and gl.recording.mode != OUTSIDE:
        gl.compiler.fail(misplaced(), "glRect")
        return
    begin_command(gl, GL.POLYGON)
    for x, y in (x1, y1), (x2, y1), (x2, y2), (x1, y2):
        gl.recording.write(records.RECORD.pack(slots.POSITION, x, y, 0, 1))
    end_command(gl)


@command("glArrayElement", in_block=True, recorded=True)
def array_element(gl: Machine, index: int) -> None:
    """Inside a block only the index is recorded. The arrays are read at glEnd, or when they or the state change."""
    recorder = gl.recording
    plan = array_draws.checked_plan(gl, index, index + 1)
    if not recorder.element_limit:
        recorder.elements_from = recorder.log.tell()
    recorder.write(records.ELEMENT_RECORD.pack(slots.ELEMENT, index))
    recorder.element_limit = min(plan.length, 2**31)
    if recorder.mode == OUTSIDE:
        resolve_elements(gl, recorder)
    else:
        recorder.special = True


def resolve_elements(gl: Machine, recorder: Recorder) -> None:
    """Put the arrays' values in the place of the indices that glArrayElement has recorded."""
    if not recorder.element_limit:
        return
    recorder.element_limit, recorder.element_records = 0, ()
    rows = records.as_rows(recorder.part(recorder.elements_from))
    is_element = rows[:, 0] == slots.ELEMENT
    try:
        columns = array_draws.gather(gl.state.arrays.in_use(), rows[is_element, 1])
    except BoundsError as error:  # of a raw address, whose end shows only now
        gl.note_error(error, "glArrayElement")
        columns = {}
    resolved = (
        records.replace_elements(rows, is_element, records.from_columns(columns)) if columns else rows[~is_element]
    )
    recorder.replace(recorder.elements_from, resolved.tobytes())


def _take_plain_elements(gl: Machine) -> Array | None:
    """A long block of nothing but glArrayElement is an indexed draw, and so uses the cache. Its last stays recorded."""
    recorder, pointers = gl.recorder, gl.state.arrays.in_use()
    if not recorder.element_limit or recorder.log.tell() - recorder.start < _WORTH_INDEXING:
        return None
    block = recorder.part(recorder.start)
    rows = records.as_rows(block)
    # A GPU normalizes signed integers by a later rule than glArrayElement's.
    signed = any(each.normalized and each.type in (GL.BYTE, GL.SHORT) for each in pointers.values())
    if signed or slots.POSITION not in pointers or (rows[:, 0] != slots.ELEMENT).any():
        return None
    recorder.replace(recorder.start, block[-records.SIZE :])
    return rows[:, 1].astype(np.uint32)
