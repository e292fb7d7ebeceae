"""The calls that programs make for every object: placing it, and drawing it. As in hot.py, each has a quick form
for the usual case, and leaves everything else to the general function."""

from typing import Any

from legacyarrays.api.entry import Function, entry, named, raise_error
from legacyarrays.commands.current import local
from legacyarrays.commands.lists import call_list
from legacyarrays.geometry.datatypes import DTYPES
from legacyarrays.geometry.moves import MOST_BYTES, MOVE, ROTATE, SCALE, TRANSLATE
from legacyarrays.gpu.client_arrays import SMALL_BYTES
from legacyarrays.spec.dirty import TEXTURES
from legacyarrays.state.recorder import OUTSIDE
from legacyarrays.state.table import TEXTURE_TARGETS

_pack = MOVE.pack


def _move(name: str, kind: float) -> Function:
    general = entry(name)

    def move(x: Any, y: Any, z: Any, spare: Any = 0) -> None:
        try:
            gl = local.machine
            state = gl.state
            stack = state.stack
            if gl.compiler is None and gl.recorder.mode == OUTSIDE and len(stack.moves) < MOST_BYTES:
                stack.moves += _pack(kind, x, y, z, 0.0)
                state.dirty |= stack.dirty
                return
        except Exception:
            pass
        general(x, y, z)

    def rotate(angle: Any, x: Any, y: Any, z: Any, spare: Any = 0) -> None:
        try:
            gl = local.machine
            state = gl.state
            stack = state.stack
            if gl.compiler is None and gl.recorder.mode == OUTSIDE and len(stack.moves) < MOST_BYTES:
                stack.moves += _pack(kind, x, y, z, angle)
                state.dirty |= stack.dirty
                return
        except Exception:
            pass
        general(angle, x, y, z)

    return named(rotate if kind == ROTATE else move, name)


def _stack_calls() -> list[Function]:
    general_push, general_pop = entry("glPushMatrix"), entry("glPopMatrix")

    def glPushMatrix(spare: Any = 0) -> None:
        try:
            gl = local.machine
            stack = gl.state.stack
            if gl.compiler is None and gl.recorder.mode == OUTSIDE and len(stack.below) < stack.room:
                stack.below.append(stack.top if stack.moves else stack.base)
                return
        except AttributeError:
            pass
        general_push()

    def glPopMatrix(spare: Any = 0) -> None:
        try:
            gl = local.machine
            state = gl.state
            stack = state.stack
            if gl.compiler is None and gl.recorder.mode == OUTSIDE and stack.below:
                stack.base = stack.below.pop()
                stack.moves = b""
                state.dirty |= stack.dirty
                return
        except AttributeError:
            pass
        general_pop()

    return [glPushMatrix, glPopMatrix]


def _draw_arrays(name: str) -> Function:
    general = entry(name)

    def draw_arrays(mode: Any, first: Any, count: Any) -> None:
        try:
            gl = local.machine
            plan = gl.state.arrays.plan
            if plan and gl.compiler is None and gl.sink is None:
                ready = plan.calls.get(plan.key(mode, first, count) if plan.compared else (mode, first, count))
                if ready and gl.series.join(ready):
                    return
        except (AttributeError, TypeError):
            pass
        general(mode, first, count)

    return named(draw_arrays, name)


def _draw_elements() -> Function:
    general = entry("glDrawElements")

    def glDrawElements(mode: Any, count: Any, type: Any, indices: Any) -> Any:
        try:
            gl = local.machine
            plan = gl.state.arrays.plan
            is_plain = plan and plan.calls and gl.compiler is None and gl.sink is None
            if is_plain and getattr(indices, "dtype", None) is DTYPES[type] and indices.nbytes <= SMALL_BYTES:
                ready = plan.calls.get(plan.key(mode, count, type, indices.tobytes()))
                if ready and gl.series.join(ready):
                    return indices
        except (AttributeError, KeyError, TypeError):
            pass
        return general(mode, count, type, indices)

    return glDrawElements


def _by_name() -> list[Function]:
    general_call, general_bind = entry("glCallList"), entry("glBindTexture")

    def glCallList(list: Any, spare: Any = 0) -> None:
        try:
            gl = local.machine
            is_plain = gl.compiler is None and type(list) is int and list >= 0
        except AttributeError:
            is_plain = False
        if is_plain:
            call_list(gl, list)
            if gl.error is not None:
                raise_error(gl)
        else:
            general_call(list)

    def glBindTexture(target: Any, texture: Any) -> None:
        try:
            gl = local.machine
            found, state = gl.shared.textures.objects.get(texture), gl.state
            if found and found.target == target and gl.compiler is None and gl.recorder.mode == OUTSIDE:
                key = state.unit, TEXTURE_TARGETS[target]
                if gl.values[key] is not found:
                    gl.values[key] = found
                    state.dirty |= TEXTURES
                return
        except Exception:
            pass
        general_bind(target, texture)

    return [glCallList, glBindTexture]


def functions() -> dict[str, Function]:
    kinds = {"glTranslate": TRANSLATE, "glScale": SCALE, "glRotate": ROTATE}
    made = [_move(name + letter, kind) for name, kind in kinds.items() for letter in "fd"]
    made += [*_stack_calls(), *_by_name(), _draw_elements(), *map(_draw_arrays, ("glDrawArrays", "glDrawArraysEXT"))]
    return {function.__name__: function for function in made}
