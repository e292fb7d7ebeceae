"""Display lists. A list is a sequence of steps: commands with their data copied, and runs of geometry."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from legacyarrays.commands import begin_end
from legacyarrays.commands.machine import Machine, misplaced
from legacyarrays.commands.table import Command, command
from legacyarrays.commands.texture_levels import PROXIES
from legacyarrays.errors import BoundsError, GLError, check_enum, check_not_negative, invalid_operation, invalid_value
from legacyarrays.geometry import records
from legacyarrays.geometry.datatypes import DTYPES, Vector
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.geometry.primitives import MODES
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL
from legacyarrays.state.arrays import KINDS
from legacyarrays.state.recorder import OUTSIDE, Recorder

# The function, its arguments after the context, whether it may run inside Begin/End, and its name for errors.
Step = tuple[Callable[..., Any], Sequence[Any], bool, str]
_NAME_TYPES = {name: dtype for name, dtype in DTYPES.items() if name != GL.DOUBLE}
_NAME_BYTES = {GL._2_BYTES: 2, GL._3_BYTES: 3, GL._4_BYTES: 4}


class Run:
    """Whole Begin/End blocks, and the attributes set around them. They become one mesh, which stays on the GPU."""

    def __init__(self, log: bytes, spans: list[tuple[int, int, int]]) -> None:
        self._log, self._spans = log, np.array(spans)
        self._final = records.final_values(log)
        self._sets_materials = max(self._final, default=0) >= slots.MATERIAL
        self._inherited = records.inherited_slots(log)
        self._built_with: list[Vector] = []
        self.mesh: Mesh | None = None
        # While a series has these current values, which the run would not change, `ready` may join it.
        self.settled: object = None
        self.ready: Any = None

    def _mesh_for(self, gl: Machine) -> Mesh:
        before = begin_end.with_materials(gl, gl.recorder.current())
        inherited = [before[slot] for slot in self._inherited]
        if self.mesh is None or inherited != self._built_with:
            self.mesh, self._built_with = Mesh(*records.expand(self._log, self._spans, before)), inherited
        return self.mesh

    def draw(self, gl: Machine) -> None:
        mesh = self._mesh_for(gl) if self._inherited or self.mesh is None else self.mesh
        gl.draw(mesh, True)
        if self._final:
            gl.recorder.set_current(self._final)
        if self._sets_materials:
            begin_end.keep_materials(gl, self._final)
        elif mesh.ready and not self._inherited:
            values = gl.series.values
            if values and all(values[slot] == value for slot, value in self._final.items()):
                self.settled, self.ready = values, mesh.ready

    def outside_blocks(self) -> bytes:
        starts, ends = self._spans[:, 1].tolist(), self._spans[:, 2].tolist()
        return b"".join(self._log[end:start] for end, start in zip([0, *ends], [*starts, None], strict=True))


def _draw_run(gl: Machine, run: Run) -> None:
    if gl.recorder.mode != OUTSIDE:
        # The run's blocks are misplaced, but the vertices around them belong to the caller's block.
        begin_end.feed(gl, run.outside_blocks())
        raise misplaced()
    run.draw(gl)


def _raise(gl: Machine, code: int, reason: str) -> None:
    raise GLError(code, reason)


class Compiler:
    def __init__(self, gl: Machine, name: int, mode: int) -> None:
        self._gl, self.name, self.mode = gl, name, mode
        self.steps: list[Step] = []
        self.recorder = Recorder()
        self._spans: list[tuple[int, int, int]] = []

    def _add(self, step: Step) -> None:
        self.steps.append(step)
        if self.mode == GL.COMPILE_AND_EXECUTE:
            execute(self._gl, [step])

    def cut(self) -> None:
        """Turn what has been recorded into steps. An open block goes as its separate calls."""
        recorder = self.recorder
        begin_end.resolve_elements(self._gl, recorder)
        log, spans, mode = recorder.part(), self._spans, recorder.mode
        recorder.replace(0)
        self._spans, recorder.mode = [], OUTSIDE
        whole = len(log) if mode == OUTSIDE else recorder.start
        if spans:
            self._add((_draw_run, (Run(log[:whole], spans),), True, "glBegin"))
        elif whole:
            self._add((begin_end.feed, (log[:whole],), True, ""))
        if mode != OUTSIDE:
            self._add((begin_end.begin, (mode,), False, "glBegin"))
            self._add((begin_end.feed, (log[whole:],), True, ""))

    def begin(self, mode: int) -> None:
        recorder = self.recorder
        if recorder.mode != OUTSIDE or mode not in MODES:
            self.cut()
            self._add((begin_end.begin, (mode,), False, "glBegin"))
        else:
            recorder.mode, recorder.start = mode, recorder.log.tell()

    def end(self) -> None:
        recorder = self.recorder
        if recorder.mode == OUTSIDE:
            self.cut()
            self._add((begin_end.end, (), True, "glEnd"))
            return
        begin_end.resolve_elements(self._gl, recorder)
        if recorder.log.tell() > recorder.start:
            self._spans.append((recorder.mode, recorder.start, recorder.log.tell()))
        recorder.mode = OUTSIDE

    def add_mesh(self, mesh: Mesh) -> None:
        self.cut()
        self._add((Machine.draw, (mesh, True), False, "glDrawArrays"))

    def fail(self, error: GLError, call: str, in_block: bool = True) -> None:
        """An error in a compiled command comes when the list is executed."""
        self.cut()
        self._add((_raise, (error.err, error.reason), in_block, call))

    def take(self, command: Command, arguments: Sequence[Any]) -> Any:
        gl = self._gl
        if not command.listed or _acts_at_once(command, arguments):
            if self.mode == GL.COMPILE_AND_EXECUTE:
                self.cut()
            return gl.execute(command, arguments)
        self.cut()
        try:
            self._add(
                (
                    command.run,
                    command.read(gl, *arguments) if command.read else arguments,
                    command.in_block,
                    command.name,
                )
            )
        except BoundsError:
            raise
        except GLError as error:
            self.fail(error, command.name, command.in_block)
        return None


def _acts_at_once(command: Command, arguments: Sequence[Any]) -> bool:
    """Enabling an array, and asking a proxy texture, are not compiled."""
    if command.name in ("glEnable", "glDisable"):
        return arguments[0] in KINDS
    return "TexImage" in command.name and arguments[0] in PROXIES


def execute(gl: Machine, steps: list[Step]) -> None:
    """An error in one step does not stop the rest."""
    recorder = gl.recorder
    for function, arguments, in_block, name in steps:
        try:
            if recorder.mode != OUTSIDE and not in_block:
                raise misplaced()
            function(gl, *arguments)
        except GLError as error:
            gl.note_error(error, name)


@command("glNewList", listed=False)
def new_list(gl: Machine, name: int, mode: int) -> None:
    if not name:
        raise invalid_value("a list may not have the name 0")
    check_enum("list mode", mode, (GL.COMPILE, GL.COMPILE_AND_EXECUTE))
    if gl.compiler:
        raise invalid_operation(f"list {gl.compiler.name} is still being compiled")
    gl.compiler = Compiler(gl, name, mode)
    gl.record_into(gl.compiler.recorder)


@command("glEndList", listed=False)
def end_list(gl: Machine) -> None:
    compiler = gl.compiler
    if compiler is None:
        raise invalid_operation("no list is being compiled")
    compiler.cut()
    gl.shared.lists.objects[compiler.name] = compiler.steps
    gl.compiler = None
    gl.record_into(gl.recorder)


@command("glCallList", in_block=True)
def call_list(gl: Machine, name: int) -> None:
    steps, depth = gl.shared.lists.objects.get(name), gl.list_depth
    if not steps:
        return
    if len(steps) == 1 and steps[0][0] is _draw_run and depth < limits.LIST_NESTING and not gl.sink:
        run = steps[0][1][0]
        if run.settled is gl.series.values and gl.series.join(run.ready):
            return
    if not depth:
        gl.list_overruns = 0
    elif depth >= limits.LIST_NESTING or gl.list_overruns > limits.LIST_OVERRUNS:
        gl.list_overruns += 1
        return
    if gl.recorder.element_limit:
        begin_end.resolve_elements(gl, gl.recorder)
    gl.list_depth = depth + 1
    try:
        execute(gl, steps)
    finally:
        gl.list_depth = depth


def _read_names(gl: Machine, count: int, name_type: int, names: Memory) -> tuple[list[int]]:
    check_enum("type of list names", name_type, _NAME_TYPES.keys() | _NAME_BYTES.keys())
    check_not_negative(n=count)
    if name_type in _NAME_BYTES:
        width = _NAME_BYTES[name_type]
        values = names.view(0, count * width, "lists").reshape(-1, width) @ 256 ** np.arange(width)[::-1]
    else:
        values = names.view(0, count * _NAME_TYPES[name_type].itemsize, "lists").view(_NAME_TYPES[name_type])
    with np.errstate(invalid="ignore"):
        return (values.astype(np.int64).tolist(),)


@command("glCallLists", read=_read_names, in_block=True)
def call_lists(gl: Machine, offsets: list[int]) -> None:
    base = gl.values[GL.LIST_BASE]
    for offset in offsets:
        call_list(gl, (base + offset) & 0xFFFFFFFF)


@command("glListBase")
def list_base(gl: Machine, base: int) -> None:
    gl.state.set(GL.LIST_BASE, base)


@command("glGenLists", listed=False)
def gen_lists(gl: Machine, count: int) -> int:
    names = gl.shared.lists.generate(count)
    return names[0] if names else 0


@command("glIsList", listed=False)
def is_list(gl: Machine, name: int) -> bool:
    return name in gl.shared.lists


@command("glDeleteLists", listed=False)
def delete_lists(gl: Machine, first: int, count: int) -> None:
    check_not_negative(range=count)
    lists, names = gl.shared.lists, range(first, first + count)
    for name in names if count < 1024 else [each for each in {*lists.objects, *lists.reserved} if each in names]:
        lists.release(name)
