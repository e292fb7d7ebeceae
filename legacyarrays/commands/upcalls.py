"""The handlers of upcalls, which are the core's calls into Python. spec/services.py lists them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from legacyarrays import slips
from legacyarrays.binding import Handle
from legacyarrays.commands import queries
from legacyarrays.commands.machine import Machine, Step
from legacyarrays.commands.shaders import shader_objects
from legacyarrays.commands.table import UPCALLS
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.gpu.targets.target import OffscreenTarget
from legacyarrays.spec.registry import GL
from legacyarrays.state.textures import Texture
from legacyarrays.state.values import choice_of


def _run(gl: Machine, call: Step | Handle | Callable[[], object]) -> None:
    if isinstance(call, Step):
        gl.run_step(call)
    elif isinstance(call, Handle):  # an evicted shader variant, whose peer deletes its program
        call.peer()
    else:
        call()


def _check_buffers(gl: Machine, draw_buffer: memoryview, read_buffer: int) -> None:
    gl.surface.keep_valid_buffers(choice_of(draw_buffer.cast("B").cast("i")), read_buffer)


def _compile_variant(gl: Machine, *arguments: Any) -> None:
    gl.renderer.programs.compile_variant(*arguments)


def _sink(gl: Machine, mesh: Handle) -> None:
    if gl.sink:
        gl.sink(Mesh.from_core(mesh))


def _cleared(gl: Machine, mask: int, *values: Any) -> None:
    for onlooker in gl.onlookers:
        onlooker.cleared(mask, values[:4], *values[4:])


def _drawing_glyph(gl: Machine, pixels: memoryview, width: int, left: float, bottom: float) -> None:
    for onlooker in gl.onlookers:
        onlooker.drawing_bitmap(np.frombuffer(bytes(pixels), np.uint8).reshape(-1, width), left, bottom)


def _flushed(gl: Machine) -> None:
    """Called after glFlush or glFinish, which is when drawing to the front buffer becomes visible."""
    target = gl.surface.default
    if gl.show and isinstance(target, OffscreenTarget) and 0 in target.sides(gl.values[GL.DRAW_BUFFER]):
        gl.show()
    if gl.on_flushed:
        gl.on_flushed()


def _drawn(gl: Machine, start: int, stop: int) -> None:
    if gl.on_drawn:
        gl.on_drawn(range(start, stop))


UPCALLS.update(
    flush=Machine.flush,
    run=_run,
    query=queries.answer,
    describe_target=lambda gl: gl.renderer.describe_target(),
    check_buffers=_check_buffers,
    clear_accum=lambda gl: gl.surface.clear_accum(),
    compile_variant=_compile_variant,
    make_rim=lambda gl, texture: gl.renderer.make_rim(Texture(texture)),
    left_program=shader_objects.left_program,
    sink=_sink,
    cleared=_cleared,
    drawing_glyph=_drawing_glyph,
    flushed=_flushed,
    slip=lambda gl, *texts: slips.meet(*(str(each, "utf-8") for each in texts)),
    drawn=_drawn,
)
