"""The calls that programs make for every vertex. Each is one Python frame deep, and appends one record.

Whatever a quick form cannot take goes to the general function, which converts it or says what is wrong.
PyOpenGL ignores a spare argument, and real programs write glVertex2f(x, y, 0) and glEnd(GL_QUADS).
"""

from _thread import _count as other_threads
from functools import lru_cache
from struct import Struct
from typing import Any

from legacyarrays.api import hot_objects
from legacyarrays.api.entry import Function, entry, named, raise_error
from legacyarrays.commands import begin_end, current
from legacyarrays.commands.current import later_threads, local
from legacyarrays.commands.vertex import ATTRIBUTE_CALLS, AttributeCall
from legacyarrays.errors import GLError
from legacyarrays.geometry.primitives import MODES
from legacyarrays.geometry.records import ELEMENT_RECORD, RECORD
from legacyarrays.gpu.renderer import MOST_BYTES
from legacyarrays.spec import slots
from legacyarrays.spec.registry.prototypes import ALIASES
from legacyarrays.state.recorder import OUTSIDE

_pack, _pack_element = RECORD.pack, ELEMENT_RECORD.pack
_MOST_READY_ELEMENTS = 2**16
_MODES = {mode: mode for mode in MODES}
# A position's slot is 0, so padding can stand for it, and each argument less makes packing quicker.
_pack_xy, _pack_xyz = Struct("4x2f4xf").pack, Struct("4x4f").pack

# Reading `local` would be a quarter of a call's time. So if the process has one thread, these stand in for it from
# glBegin to glEnd. Only a thread that is started inside the block, and has no context, could tell.
_record: Any = None
_element_recorder: Any = None  # once the block has had a glArrayElement


def _let_go() -> None:
    global _record, _element_recorder
    _record = _element_recorder = None


current.listeners.append(_let_go)


def _plain_forms(slot: int, general: Function) -> dict[tuple[int, bool], Function]:
    """By the number of values, and whether they come as one sequence."""

    def two(x: Any, y: Any, spare: Any = 0) -> None:
        try:
            (_record or local.record)(_pack(slot, x, y, 0.0, 1.0))
        except Exception:
            general(x, y)

    def three(x: Any, y: Any, z: Any, spare: Any = 0) -> None:
        try:
            (_record or local.record)(_pack(slot, x, y, z, 1.0))
        except Exception:
            general(x, y, z)

    def four(x: Any, y: Any, z: Any, w: Any, spare: Any = 0) -> None:
        try:
            (_record or local.record)(_pack(slot, x, y, z, w))
        except Exception:
            general(x, y, z, w)

    def two_in_one(v: Any) -> None:
        try:
            x, y = v if type(v) is tuple else _values(v)
            (_record or local.record)(_pack(slot, x, y, 0.0, 1.0))
        except Exception:
            general(v)

    def three_in_one(v: Any) -> None:
        try:
            x, y, z = v if type(v) is tuple else _values(v)
            (_record or local.record)(_pack(slot, x, y, z, 1.0))
        except Exception:
            general(v)

    def four_in_one(v: Any) -> None:
        try:
            x, y, z, w = v if type(v) is tuple else _values(v)
            (_record or local.record)(_pack(slot, x, y, z, w))
        except Exception:
            general(v)

    def xy(x: Any, y: Any, spare: Any = 0) -> None:
        try:
            (_record or local.record)(_pack_xy(x, y, 1.0))
        except Exception:
            general(x, y)

    def xyz(x: Any, y: Any, z: Any, spare: Any = 0) -> None:
        try:
            (_record or local.record)(_pack_xyz(x, y, z, 1.0))
        except Exception:
            general(x, y, z)

    is_position = slot == slots.POSITION
    return {
        (2, False): xy if is_position else two, (3, False): xyz if is_position else three, (4, False): four,
        (2, True): two_in_one, (3, True): three_in_one, (4, True): four_in_one,
    }  # fmt: skip


def _values(vector: Any) -> Any:
    """Lists and numpy arrays. Anything else fails here, since bytes, for one, are not a sequence of values."""
    return vector if type(vector) is list else vector.tolist()


def _byte_forms(slot: int, general: Function) -> dict[tuple[int, bool], Function]:
    def three(r: Any, g: Any, b: Any, spare: Any = 0) -> None:
        try:
            (_record or local.record)(_pack(slot, (r & 255) / 255, (g & 255) / 255, (b & 255) / 255, 1.0))
        except Exception:
            general(r, g, b)

    def four(r: Any, g: Any, b: Any, a: Any, spare: Any = 0) -> None:
        try:
            (_record or local.record)(_pack(slot, (r & 255) / 255, (g & 255) / 255, (b & 255) / 255, (a & 255) / 255))
        except Exception:
            general(r, g, b, a)

    return {(3, False): three, (4, False): four}


def _attribute(name: str, call: AttributeCall) -> Function:
    general = entry(name)
    if call.per_unit or call.bias or (call.scale != 1 and call.letter != "B"):
        return general
    forms = _plain_forms if call.scale == 1 else _byte_forms
    return named(forms(call.slot, general).get((call.size, call.vector), general), name)


class _PackedOnDemand:
    def __init__(self, limit: int) -> None:
        self._limit = limit

    def __getitem__(self, index: int) -> bytes:
        if index >= self._limit:
            raise IndexError
        return _pack_element(slots.ELEMENT, index)


_ready_elements: list[bytes] = []


@lru_cache(maxsize=32)
def _element_records(limit: int) -> Any:
    """Those of the indices below the limit. Looking one up checks it too, and is twice as quick as packing it."""
    if limit > _MOST_READY_ELEMENTS:
        return _PackedOnDemand(limit)
    known = len(_ready_elements)
    _ready_elements[known:limit] = [_pack_element(slots.ELEMENT, each) for each in range(known, limit)]
    return _ready_elements[:limit]


def _array_element(name: str) -> Function:
    general = entry(name)

    def array_element(i: Any) -> None:
        global _element_recorder
        try:
            if i >= 0:
                (_record or local.record)((_element_recorder or local.recorder).element_records[i])
                return
        except Exception:
            pass
        general(i)
        recorder = getattr(local, "recorder", None)
        if recorder and recorder.element_limit:
            recorder.element_records = _element_records(recorder.element_limit)
            _element_recorder = recorder if _record else None

    return named(array_element, name)


def _begin_and_end() -> dict[str, Function]:
    general_begin, general_end, end = entry("glBegin"), entry("glEnd"), begin_end.end

    def glBegin(mode: Any, spare: Any = 0) -> None:
        global _record
        try:
            recorder = local.recorder
            if recorder.mode == OUTSIDE:
                recorder.mode = _MODES[mode]
                recorder.start = recorder.log.tell()
                if not (other_threads() or later_threads):
                    _record = recorder.write
                return
        except Exception:
            pass
        general_begin(mode)

    def glEnd(spare: Any = 0) -> None:
        global _record, _element_recorder
        _record = None
        try:
            gl = local.machine
        except AttributeError:
            general_end()
            return
        recorder, batches = gl.recording, gl.batches
        # A plain block like the one before, with no change of state between them, joins its draw.
        if (
            recorder.mode == recorder.joining_mode
            and not (gl.state.dirty or recorder.special or gl.sink or gl.error)
            and batches.queued[-1] is batches.call
            and (position := recorder.log.tell()) < MOST_BYTES
        ):
            recorder.mode = OUTSIDE
            batches.bounds.append(recorder.start)
            batches.bounds.append(position)
            return
        _element_recorder = None
        if gl.compiler is not None:
            general_end()
            return
        try:
            end(gl)
        except GLError as error:
            gl.note_error(error, "glEnd")
        if gl.error is not None:
            raise_error(gl)

    return {"glBegin": glBegin, "glEnd": glEnd}


def functions() -> dict[str, Function]:
    calls = ATTRIBUTE_CALLS | {
        alias: ATTRIBUTE_CALLS[name] for alias, name in ALIASES.items() if name in ATTRIBUTE_CALLS
    }
    made = {name: _attribute(name, call) for name, call in calls.items()}
    made |= hot_objects.functions()
    return made | {name: _array_element(name) for name in ("glArrayElement", "glArrayElementEXT")} | _begin_and_end()
