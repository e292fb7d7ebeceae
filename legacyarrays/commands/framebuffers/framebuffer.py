"""Operations on the whole framebuffer."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import check_enum, check_range, invalid_enum, invalid_operation
from legacyarrays.geometry.memory import Memory
from legacyarrays.gpu.targets.attachments import COLOR_ATTACHMENTS
from legacyarrays.gpu.targets.target import Target
from legacyarrays.spec.registry import GL, token_name

_BUFFER_NAMES = {*range(GL.FRONT_LEFT, GL.AUX3 + 1), *range(GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT31 + 1)}
_SEVERAL = (GL.FRONT, GL.BACK, GL.LEFT, GL.RIGHT, GL.FRONT_AND_BACK)


def _existing(target: Target, buffer: int) -> int:
    if not target.has(buffer):
        check_enum("colour buffer", buffer, _BUFFER_NAMES)
        raise invalid_operation(f"the framebuffer has no {token_name(buffer)} buffer")
    return buffer


@command("glDrawBuffer")
def draw_buffer(gl: Machine, buffer: int) -> None:
    gl.state.set(GL.DRAW_BUFFER, _existing(gl.renderer.target, buffer))


def _read_buffers(gl: Machine, count: int, buffers: Memory) -> tuple[tuple[int, ...]]:
    check_range("n", count, 0, len(COLOR_ATTACHMENTS))
    return (buffers.values(count, "bufs"),)


@command("glDrawBuffers", read=_read_buffers)
def draw_buffers(gl: Machine, buffers: tuple[int, ...]) -> None:
    for buffer in buffers:
        if buffer in _SEVERAL:
            raise invalid_enum("name of a single buffer", buffer)
        if _existing(gl.renderer.target, buffer) and buffers.count(buffer) > 1:
            raise invalid_operation(f"{token_name(buffer)} is named twice")
    gl.state.set(GL.DRAW_BUFFER, buffers if len(buffers) > 1 else buffers[0] if buffers else GL.NONE)


@command("glReadBuffer")
def read_buffer(gl: Machine, buffer: int) -> None:
    gl.state.set(GL.READ_BUFFER, _existing(gl.surface.source, buffer))


@command("glAccum")
def accum(gl: Machine, operation: int, value: float) -> None:
    check_enum("accumulation operation", operation, (GL.ACCUM, GL.LOAD, GL.RETURN, GL.MULT, GL.ADD))
    visual = gl.renderer.target.visual
    if not visual.accum_bits or visual.color_index:
        raise invalid_operation("the framebuffer has no accumulation buffer")
    if gl.surface.source is not gl.renderer.target:
        raise invalid_operation("the framebuffers for reading and drawing differ")
    has_source = operation not in (GL.ACCUM, GL.LOAD) or gl.values[GL.READ_BUFFER] != GL.NONE
    if gl.render_mode == GL.RENDER and has_source and not gl.values[GL.RASTERIZER_DISCARD]:
        gl.surface.accumulate(operation, value)
