"""The calls that programs make for every vertex. Each is one Python frame deep, and appends one record.

Whatever a quick form cannot take goes to the general function, which converts it or says what is wrong.
PyOpenGL ignores a spare argument, and real programs write glVertex2f(x, y, 0) and glEnd(GL_QUADS).
"""

from _thread import _count as other_threads
from typing import Any

from legacyarrays.commands import begin_end, current
from legacyarrays.commands.current import drawing_threads, local
from legacyarrays.commands.vertex import ATTRIBUTE_CALLS, AttributeCall
from legacyarrays.errors import GLError
from legacyarrays.geometry import slots
from legacyarrays.geometry.primitives import MODES
from legacyarrays.geometry.records import ELEMENT_RECORD, RECORD
from legacyarrays.pyopengl import hot_objects
from legacyarrays.pyopengl.entry import Function, entry, named, raise_error
from legacyarrays.registry.prototypes import ALIASES
from legacyarrays.state.recorder import OUTSIDE

_pack, _pack_element = RECORD.pack, ELEMENT_RECORD.pack
# Looking a record up is twice as quick as packing it. The list grows with the indices that are used.
_ready_elements: list[bytes] = []
_READY_ELEMENTS = 2**16
_MODES = {mode: mode for mode in MODES}


def _plain_forms(slot: int, general: Function) -> dict[tuple[int, bool], Function]:
    """By the number of values, and whether they come as one sequence."""

    def two(x: Any, y: Any, spare: Any = 0) -> None:
        try:
            current.nearest.record(_pack(slot, x, y, 0.0, 1.0))
        except Exception:
            general(x, y)

    def three(x: Any, y: Any, z: Any, spare: Any = 0) -> None:
        try:
            current.nearest.record(_pack(slot, x, y, z, 1.0))
        except Exception:
            general(x, y, z)

    def four(x: Any, y: Any, z: Any, w: Any) -> None:
        try:
            current.nearest.record(_pack(slot, x, y, z, w))
        except Exception:
            general(x, y, z, w)

    def two_in_one(v: Any) -> None:
        try:
            x, y = v if type(v) is tuple else _values(v)
            current.nearest.record(_pack(slot, x, y, 0.0, 1.0))
        except Exception:
            general(v)

    def three_in_one(v: Any) -> None:
        try:
            x, y, z = v if type(v) is tuple else _values(v)
            current.nearest.record(_pack(slot, x, y, z, 1.0))
        except Exception:
            general(v)

    def four_in_one(v: Any) -> None:
        try:
            x, y, z, w = v if type(v) is tuple else _values(v)
            current.nearest.record(_pack(slot, x, y, z, w))
        except Exception:
            general(v)

    return {
        (2, False): two, (3, False): three, (4, False): four,
        (2, True): two_in_one, (3, True): three_in_one, (4, True): four_in_one,
    }  # fmt: skip


def _values(vector: Any) -> Any:
    """Lists and numpy arrays. Anything else fails here, since bytes, for one, are not a sequence of values."""
    return vector if type(vector) is list else vector.tolist()


def _byte_forms(slot: int, general: Function) -> dict[tuple[int, bool], Function]:
    def three(r: Any, g: Any, b: Any) -> None:
        try:
            current.nearest.record(_pack(slot, (r & 255) / 255, (g & 255) / 255, (b & 255) / 255, 1.0))
        except Exception:
            general(r, g, b)

    def four(r: Any, g: Any, b: Any, a: Any) -> None:
        try:
            current.nearest.record(_pack(slot, (r & 255) / 255, (g & 255) / 255, (b & 255) / 255, (a & 255) / 255))
        except Exception:
            general(r, g, b, a)

    return {(3, False): three, (4, False): four}


def _attribute(name: str, call: AttributeCall) -> Function:
    general = entry(name)
    if call.per_unit or call.bias or (call.scale != 1 and call.letter != "B"):
        return general
    forms = _plain_forms if call.scale == 1 else _byte_forms
    return named(forms(call.slot, general).get((call.size, call.vector), general), name)


def _array_element(name: str) -> Function:
    general, element, ready = entry(name), slots.ELEMENT, _ready_elements

    def array_element(i: Any) -> None:
        try:
            nearest = current.nearest
            if 0 <= i < nearest.recorder.element_limit:
                nearest.record(ready[i] if i < _READY_ELEMENTS else _pack_element(element, i))
                return
        except IndexError:
            ready[:] = [_pack_element(element, each) for each in range(min(2 * int(i) + 64, _READY_ELEMENTS))]
        except Exception:
            pass
        general(i)

    return named(array_element, name)


def _begin_and_end() -> dict[str, Function]:
    general_begin, general_end, end = entry("glBegin"), entry("glEnd"), begin_end.end

    def glBegin(mode: Any) -> None:
        try:
            copy = local.copy
            recorder = copy.recorder
            if recorder.mode == OUTSIDE:
                recorder.mode, recorder.start = _MODES[mode], len(recorder.log)
                if not other_threads() and len(drawing_threads) == 1:
                    current.nearest = copy
                return
        except Exception:
            pass
        general_begin(mode)

    def glEnd(spare: Any = 0) -> None:
        try:
            gl, current.nearest = current.nearest.machine, local
            is_plain = gl.compiler is None
            if is_plain and gl.sink is None and gl.renderer.join_block():
                if gl.error is not None:
                    raise_error(gl)
                return
        except AttributeError:
            is_plain = False
        if not is_plain:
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
