"""Feedback: primitives go into the program's buffer instead of the framebuffer."""

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.commands.visible import Output, Primitives, visible
from legacyarrays.errors import check_enum, invalid_operation
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.registry import GL
from legacyarrays.state.shading import Shading

# The coordinates of a vertex, and whether a colour and texture coordinates follow.
TYPES = {
    GL._2D: (2, False, False),
    GL._3D: (3, False, False),
    GL._3D_COLOR: (3, True, False),
    GL._3D_COLOR_TEXTURE: (3, True, True),
    GL._4D_COLOR_TEXTURE: (4, True, True),
}


class Feedback:
    def __init__(self, gl: Machine, output: Output, vertex_type: int) -> None:
        self._gl, self.output, self.type = gl, output, vertex_type
        coordinates, colored, textured = TYPES[vertex_type]
        self.indexed = gl.renderer.target.visual.color_index
        extras = colored * (1 if self.indexed else 4) + textured * 4
        self._columns = [*range(coordinates), *range(4, 4 + extras)]

    def _extras(self, shading: Shading, face: int) -> tuple[Array, Array]:
        return shading.index(face) if self.indexed else shading.colors(face)[0], shading.texcoords(0)

    def _records(self, found: Primitives) -> tuple[Array, Array, Array]:
        """Rows of values, with how many of each row count, and their order."""
        sort, vertices, counts, order, restarts = found
        if sort == GL.FILL:
            heads = np.stack([np.full(len(counts), GL.POLYGON_TOKEN), counts], axis=1)
        else:
            line_tokens = np.where(restarts, GL.LINE_RESET_TOKEN, GL.LINE_TOKEN)
            heads = (line_tokens if sort == GL.LINE else np.full(len(counts), GL.POINT_TOKEN))[:, None]
        rows = np.concatenate([heads, vertices[:, :, self._columns].reshape(len(counts), -1)], axis=1)
        return rows, heads.shape[1] + counts * len(self._columns), order

    def add_mesh(self, mesh: Mesh) -> None:
        for run in visible(self._gl, mesh, self._extras):
            parts = [self._records(found) for found in run if len(found.counts)]
            if parts:
                values = np.concatenate(
                    [rows[np.arange(rows.shape[1]) < lengths[:, None]] for rows, lengths, _ in parts]
                )
                places = np.concatenate([np.repeat(order, lengths) for _, lengths, order in parts])
                self.output.add(values[np.argsort(places, kind="stable")])

    def add_raster_position(self, token: int) -> None:
        values = self._gl.values
        color = (values[GL.CURRENT_RASTER_INDEX],) if self.indexed else values[GL.CURRENT_RASTER_COLOR]
        vertex = (*values[GL.CURRENT_RASTER_POSITION], *color, *values[0, GL.CURRENT_RASTER_TEXTURE_COORDS])
        self.output.add([token, *(vertex[column] for column in self._columns)])

    def finish(self) -> int:
        return self.output.finish(self.output.used)


@command("glFeedbackBuffer", listed=False)
def feedback_buffer(gl: Machine, size: int, vertex_type: int, memory: Memory) -> None:
    if gl.render_mode == GL.FEEDBACK:
        raise invalid_operation("the buffer cannot change in feedback mode")
    gl.feedback = Feedback(gl, Output(memory, size), check_enum("feedback type", vertex_type, TYPES))


@command("glPassThrough")
def pass_through(gl: Machine, token: float) -> None:
    if gl.render_mode == GL.FEEDBACK and gl.feedback:
        gl.feedback.output.add([GL.PASS_THROUGH_TOKEN, token])
