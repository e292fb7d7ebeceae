"""glBlitFramebuffer."""

import struct
from typing import Any

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import check_enum, invalid_operation, invalid_value
from legacyarrays.gpu.targets.target import ALL_BUFFERS
from legacyarrays.spec import dirty
from legacyarrays.spec.registry import GL
from legacyarrays.state.texture_formats import InternalFormat

_ARGUMENTS = struct.Struct("10i")


def _drawn_formats(gl: Machine) -> list[InternalFormat]:
    target = gl.renderer.target
    chosen = target.each_of(gl.values[GL.DRAW_BUFFER])
    return [target.color_format(buffer) for buffer in chosen if any(target.attachments(buffer))]


def _copies_colors(gl: Machine, smoothing: int) -> bool:
    found, drawn = gl.surface.source_format, _drawn_formats(gl)
    if not any(gl.surface.source.attachments(gl.values[GL.READ_BUFFER])):
        return False
    if any((found.is_integer or each.is_integer) and each.kind != found.kind for each in drawn):
        raise invalid_operation("integer colours can be copied only to and from integers of the same signedness")
    if found.is_integer and smoothing == GL.LINEAR:
        raise invalid_operation("integer colours can be copied only with GL_NEAREST")
    return bool(drawn)


def _blitted(gl: Machine, mask: int, scaled: bool, smoothing: int) -> int:
    """Validates a blit, and returns the mask reduced to the buffers that both framebuffers have."""
    source, target = gl.surface.source, gl.renderer.target
    source.check_complete()
    target.check_complete()
    if mask & ~ALL_BUFFERS:
        raise invalid_value(f"the mask 0x{mask:X} has bits that name no buffer")
    if check_enum("filter", smoothing, (GL.NEAREST, GL.LINEAR)) == GL.LINEAR and mask & ~GL.COLOR_BUFFER_BIT:
        raise invalid_operation("depth and stencil values can be copied only with GL_NEAREST")
    samples = source.visual.samples * bool(source.number), target.visual.samples
    if (scaled and any(samples)) or (all(samples) and samples[0] != samples[1]):
        raise invalid_operation("a multisampled copy needs rectangles of one size, and equal numbers of samples")
    if mask & GL.COLOR_BUFFER_BIT and not _copies_colors(gl, smoothing):
        mask &= ~GL.COLOR_BUFFER_BIT
    depths = {(each.visual.depth_bits, each.depth_kind()) for each in (source, target)}
    has_depths = all(bits for bits, _ in depths)
    if not has_depths:
        mask &= ~GL.DEPTH_BUFFER_BIT
    if not (source.visual.stencil_bits and target.visual.stencil_bits):
        mask &= ~GL.STENCIL_BUFFER_BIT
    if mask & ~GL.COLOR_BUFFER_BIT and has_depths and len(depths) > 1:
        raise invalid_operation("the two framebuffers' depth or stencil formats differ")
    return mask


def _queue_blit(gl: Machine, *arguments: int) -> None:
    gl.core.send_state(dirty.FRAMEBUFFER | dirty.SCISSOR)
    gl.core.queue_blit(_ARGUMENTS.pack(*arguments))
    for onlooker in gl.onlookers:
        onlooker.blitted()


@command("glBlitFramebuffer")
def blit_framebuffer(gl: Machine, *arguments: Any) -> None:
    *corners, mask, smoothing = arguments
    width, height, new_width, new_height = (abs(corners[at + 2] - corners[at]) for at in (0, 1, 4, 5))
    mask, source = _blitted(gl, mask, (width, height) != (new_width, new_height), smoothing), gl.surface.source
    if mask & GL.COLOR_BUFFER_BIT and not all(map(gl.surface.source_format.is_copied_as_stored, _drawn_formats(gl))):
        gl.surface.bind_grey_source()
        _queue_blit(gl, *corners, GL.COLOR_BUFFER_BIT, smoothing)
        mask &= ~GL.COLOR_BUFFER_BIT
    if mask:
        if source.number:
            source.read_from(source.attachments(gl.values[GL.READ_BUFFER])[0])
        else:
            gl.surface.bind_source()
        _queue_blit(gl, *corners, mask, smoothing)
    gl.renderer.queued()
