"""Operations on the whole framebuffer."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import check_enum, invalid_operation, invalid_value
from legacyarrays.geometry.datatypes import clamp, clamp_all
from legacyarrays.registry import GL, token_name
from legacyarrays.render.target import ALL_BUFFERS, OffscreenTarget, Target

_BUFFER_NAMES = range(GL.FRONT_LEFT, GL.AUX3 + 1)


def _existing(target: Target, buffer: int) -> int:
    if not target.sides(buffer):
        check_enum("colour buffer", buffer, _BUFFER_NAMES)
        raise invalid_operation(f"the framebuffer has no {token_name(buffer)} buffer")
    return buffer


@command("glDrawBuffer")
def draw_buffer(gl: Machine, buffer: int) -> None:
    gl.state.set(GL.DRAW_BUFFER, buffer if buffer == GL.NONE else _existing(gl.renderer.target, buffer))


@command("glReadBuffer")
def read_buffer(gl: Machine, buffer: int) -> None:
    gl.state.set(GL.READ_BUFFER, buffer if buffer == GL.NONE else _existing(gl.surface.source, buffer))


@command("glClear")
def clear(gl: Machine, mask: int) -> None:
    if mask & ~(ALL_BUFFERS | GL.ACCUM_BUFFER_BIT):
        raise invalid_value(f"the mask 0x{mask:X} has bits that name no buffer")
    if gl.render_mode == GL.RENDER:
        gl.surface.clear(mask)


@command("glClearColor")
def clear_color(gl: Machine, *color: float) -> None:
    gl.state.set(GL.COLOR_CLEAR_VALUE, clamp_all(color))


@command("glClearIndex")
def clear_index(gl: Machine, index: float) -> None:
    gl.state.set(GL.INDEX_CLEAR_VALUE, clamp(index, -(2.0**31), 2.0**31))


@command("glClearDepth")
def clear_depth(gl: Machine, depth: float) -> None:
    gl.state.set(GL.DEPTH_CLEAR_VALUE, clamp(depth))


@command("glClearStencil")
def clear_stencil(gl: Machine, value: int) -> None:
    gl.state.set(GL.STENCIL_CLEAR_VALUE, value)


@command("glClearAccum")
def clear_accum(gl: Machine, *color: float) -> None:
    gl.state.set(GL.ACCUM_CLEAR_VALUE, tuple(clamp(each, -1.0) for each in color))


@command("glAccum")
def accum(gl: Machine, operation: int, value: float) -> None:
    check_enum("accumulation operation", operation, (GL.ACCUM, GL.LOAD, GL.RETURN, GL.MULT, GL.ADD))
    visual = gl.renderer.target.visual
    if not visual.accum_bits or visual.color_index:
        raise invalid_operation("the framebuffer has no accumulation buffer")
    if gl.render_mode == GL.RENDER:
        gl.surface.accumulate(operation, value)


def _show_front(gl: Machine) -> None:
    """What is drawn to the front buffer appears at a flush."""
    gl.flush()
    target = gl.surface.default
    if gl.show and isinstance(target, OffscreenTarget) and 0 in target.sides(gl.values[GL.DRAW_BUFFER]):
        gl.show()


@command("glFlush", listed=False)
def flush(gl: Machine) -> None:
    _show_front(gl)
    gl.renderer.driver.glFlush()


@command("glFinish", listed=False)
def finish(gl: Machine) -> None:
    _show_front(gl)
    gl.renderer.driver.glFinish()
