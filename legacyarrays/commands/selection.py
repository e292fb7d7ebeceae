"""Selection, and the choice of render mode."""

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.commands.visible import Output, visible
from legacyarrays.errors import GLError, check_enum, invalid_operation
from legacyarrays.geometry.datatypes import Array, clamp
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.registry import GL
from legacyarrays.state import limits
from legacyarrays.state.shading import Shading


def _no_extras(shading: Shading, face: int) -> tuple[Array, Array]:
    return shading.clip[:, :0], shading.clip[:, :0]


class Selection:
    def __init__(self, gl: Machine, output: Output) -> None:
        self._gl, self.output = gl, output
        self.names: list[int] = []
        self._depths: tuple[float, ...] = ()  # the nearest and farthest, if there has been a hit
        self._records = 0

    def hit(self, nearest: float, farthest: float) -> None:
        self._depths = min((nearest, *self._depths)), max((farthest, *self._depths))

    def add_mesh(self, mesh: Mesh) -> None:
        for run in visible(self._gl, mesh, _no_extras):
            for found in run:
                depths = found.vertices[:, :, 2][np.arange(found.vertices.shape[1]) < found.counts[:, None]]
                if len(depths):
                    self.hit(depths.min(), depths.max())

    def write_hit(self) -> None:
        if self._depths:
            depths = [round(clamp(float(depth)) * 0xFFFFFFFF) for depth in self._depths]
            self.output.add([len(self.names), *depths, *self.names])
            self._depths, self._records = (), self._records + 1

    def finish(self) -> int:
        self.write_hit()
        records, self._records, self.names = self._records, 0, []
        return self.output.finish(records)


@command("glSelectBuffer", listed=False)
def select_buffer(gl: Machine, size: int, memory: Memory) -> None:
    if gl.render_mode == GL.SELECT:
        raise invalid_operation("the buffer cannot change in selection mode")
    gl.selection = Selection(gl, Output(memory, size))


@command("glRenderMode", listed=False)
def render_mode(gl: Machine, mode: int) -> int:
    takers = {GL.RENDER: None, GL.SELECT: gl.selection, GL.FEEDBACK: gl.feedback}
    old, new = takers[gl.render_mode], takers[check_enum("render mode", mode, takers)]
    if mode != GL.RENDER and new is None:
        raise invalid_operation(f"{'glSelectBuffer' if mode == GL.SELECT else 'glFeedbackBuffer'} must come first")
    gl.render_mode, gl.sink = mode, new.add_mesh if new else gl.capture
    return old.finish() if old else 0


def _selecting(gl: Machine) -> Selection | None:
    """Outside selection mode, the name stack's commands do nothing."""
    return gl.selection if gl.render_mode == GL.SELECT else None


@command("glInitNames")
def init_names(gl: Machine) -> None:
    if selection := _selecting(gl):
        selection.write_hit()
        selection.names.clear()


@command("glPushName")
def push_name(gl: Machine, name: int) -> None:
    if selection := _selecting(gl):
        if len(selection.names) >= limits.NAME_STACK:
            raise GLError(GL.STACK_OVERFLOW, f"the name stack holds {limits.NAME_STACK} names, and is full")
        selection.write_hit()
        selection.names.append(name)


@command("glPopName")
def pop_name(gl: Machine) -> None:
    if selection := _selecting(gl):
        if not selection.names:
            raise GLError(GL.STACK_UNDERFLOW, "the name stack is empty")
        selection.write_hit()
        selection.names.pop()


@command("glLoadName")
def load_name(gl: Machine, name: int) -> None:
    if selection := _selecting(gl):
        if not selection.names:
            raise invalid_operation("the name stack is empty")
        selection.write_hit()
        selection.names[-1] = name
