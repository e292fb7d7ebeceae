"""Feedback: primitives go into the program's buffer instead of the framebuffer."""

from functools import partial

import numpy as np

from legacyarrays.commands.feedback.visible import Primitives, visible
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import check_enum, invalid_operation
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.spec.registry import GL
from legacyarrays.state.feedback import TYPES, Feedback, Output
from legacyarrays.state.shading import Shading


def _extras(feedback: Feedback, shading: Shading, face: int) -> tuple[Array, Array]:
    return shading.colors(face, feedback.indexed), shading.texcoords(0)


def _records(feedback: Feedback, found: Primitives) -> tuple[Array, Array, Array]:
    """Rows of values, with how many of each row count, and their order."""
    sort, vertices, counts, order, restarts = found
    if sort == GL.FILL:
        heads = np.stack([np.full(len(counts), GL.POLYGON_TOKEN), counts], axis=1)
    else:
        line_tokens = np.where(restarts, GL.LINE_RESET_TOKEN, GL.LINE_TOKEN)
        heads = (line_tokens if sort == GL.LINE else np.full(len(counts), GL.POINT_TOKEN))[:, None]
    rows = np.concatenate([heads, vertices[:, :, feedback.columns].reshape(len(counts), -1)], axis=1)
    return rows, heads.shape[1] + counts * len(feedback.columns), order


def add_mesh(gl: Machine, feedback: Feedback, mesh: Mesh) -> None:
    for run in visible(gl, mesh, partial(_extras, feedback)):
        parts = [_records(feedback, found) for found in run if len(found.counts)]
        if parts:
            values = np.concatenate([rows[np.arange(rows.shape[1]) < lengths[:, None]] for rows, lengths, _ in parts])
            places = np.concatenate([np.repeat(order, lengths) for _, lengths, order in parts])
            feedback.output.add(values[np.argsort(places, kind="stable")])


@command("glFeedbackBuffer", listed=False)
def feedback_buffer(gl: Machine, size: int, vertex_type: int, memory: Memory) -> None:
    if gl.render_mode == GL.FEEDBACK:
        raise invalid_operation("the buffer cannot change in feedback mode")
    output, indexed = Output(memory, size), gl.renderer.target.visual.color_index
    gl.feedback = Feedback(gl.values, output, check_enum("feedback type", vertex_type, TYPES), indexed)


@command("glPassThrough")
def pass_through(gl: Machine, token: float) -> None:
    if gl.render_mode == GL.FEEDBACK and gl.feedback:
        gl.feedback.output.add([GL.PASS_THROUGH_TOKEN, token])
