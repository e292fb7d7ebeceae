"""Selection, and the choice of render mode."""

from functools import partial

import numpy as np

from legacyarrays.commands.feedback import feedback
from legacyarrays.commands.feedback.visible import visible
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import GLError, check_enum, invalid_operation
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL
from legacyarrays.state.feedback import Output, Selection
from legacyarrays.state.shading import Shading


def _no_extras(shading: Shading, face: int) -> tuple[Array, Array]:
    return shading.clip[:, :0], shading.clip[:, :0]


def _add_mesh(gl: Machine, selection: Selection, mesh: Mesh) -> None:
    for run in visible(gl, mesh, _no_extras):
        for found in run:
            depths = found.vertices[:, :, 2][np.arange(found.vertices.shape[1]) < found.counts[:, None]]
            if len(depths):
                selection.hit(depths.min(), depths.max())


@command("glSelectBuffer", listed=False)
def select_buffer(gl: Machine, size: int, memory: Memory) -> None:
    if gl.render_mode == GL.SELECT:
        raise invalid_operation("the buffer cannot change in selection mode")
    gl.selection = Selection(Output(memory, size))


@command("glRenderMode", listed=False)
def render_mode(gl: Machine, mode: int) -> int:
    takers = {GL.RENDER: None, GL.SELECT: gl.selection, GL.FEEDBACK: gl.feedback}
    old, new = takers[gl.render_mode], takers[check_enum("render mode", mode, takers)]
    if mode != GL.RENDER and new is None:
        raise invalid_operation(f"{'glSelectBuffer' if mode == GL.SELECT else 'glFeedbackBuffer'} must come first")
    gl.render_mode, gl.sink = mode, gl.capture
    if isinstance(new, Selection):
        gl.sink = partial(_add_mesh, gl, new)
    elif new:
        gl.sink = partial(feedback.add_mesh, gl, new)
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
