"""What programs ask about the bound framebuffers."""

import ctypes

from legacyarrays.commands import queries
from legacyarrays.commands.framebuffers.framebuffer_objects import bound, points_of
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import query
from legacyarrays.errors import check_enum, invalid_operation, invalid_value
from legacyarrays.gpu.targets.attachments import COLOR_ATTACHMENTS
from legacyarrays.gpu.targets.framebuffer_objects import ObjectTarget
from legacyarrays.gpu.targets.target import Target
from legacyarrays.spec import dirty
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.texture_formats import NO_FORMAT, InternalFormat
from legacyarrays.state.textures import CUBE_FACES, Texture

_SIZES = range(GL.FRAMEBUFFER_ATTACHMENT_RED_SIZE, GL.FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE + 1)
_DEFAULT_POINTS = (*range(GL.FRONT_LEFT, GL.BACK_RIGHT + 1), *range(GL.AUX0, GL.AUX3 + 1), GL.DEPTH, GL.STENCIL)


def _default_attachment(target: Target, point: int) -> dict[int, int]:
    visual, bits, found = target.visual, [0] * 6, NO_FORMAT
    if check_enum("attachment", point, _DEFAULT_POINTS) == GL.DEPTH:
        bits[4], kind = visual.depth_bits, target.depth_kind()
    elif point == GL.STENCIL:
        bits[5], kind = visual.stencil_bits, GL.INDEX
    elif target.sides(point):
        bits[:4], found = (*visual.color_bits, visual.alpha_bits), target.color_format(point)
        kind = GL.INDEX if visual.color_index else found.kind
    if not any(bits):
        return {}
    return dict(zip(_SIZES, bits, strict=True)) | {
        GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE: GL.FRAMEBUFFER_DEFAULT,
        GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE: kind,
        GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING: GL.SRGB if found.is_srgb else GL.LINEAR,
    }


def _object_attachment(target: ObjectTarget, point: int) -> dict[int, int]:
    attachment, *others = {target.attached.get(each) for each in points_of(point)}
    if others:
        raise invalid_operation("different images are attached for depth and for stencil")
    if attachment is None:
        return {}
    image, found = attachment.image, attachment.storage().format
    values = dict(zip(_SIZES, found.channel_bits, strict=True)) | {
        GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE: GL.TEXTURE if isinstance(image, Texture) else GL.RENDERBUFFER,
        GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME: image.name,
        GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE: GL.INDEX if point == GL.STENCIL_ATTACHMENT else found.kind,
        GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING: GL.SRGB if found.is_srgb else GL.LINEAR,
    }
    if isinstance(image, Texture):
        values[GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL] = attachment.level
        values[GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER] = attachment.layer
        values[GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE] = attachment.face * (attachment.face in CUBE_FACES)
        values[GL.FRAMEBUFFER_ATTACHMENT_LAYERED] = attachment.layered
    return values


@query("glGetFramebufferAttachmentParameteriv")
def get_attachment_parameter(gl: Machine, role: int, point: int, name: int) -> int:
    target = bound(gl, role)
    values = (
        _object_attachment(target, point) if isinstance(target, ObjectTarget) else _default_attachment(target, point)
    )
    if point == GL.DEPTH_STENCIL_ATTACHMENT and name == GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE:
        raise invalid_operation("depths and stencil values have no one type")
    if values:
        return values[check_enum("parameter of this attachment", name, values)]
    if name not in (GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME):
        raise invalid_operation(f"nothing is attached to {token_name(point)}")
    return GL.NONE


@query("glGetMultisamplefv")
def get_multisample(gl: Machine, name: int, index: int) -> list[float]:
    check_enum("multisample parameter", name, (GL.SAMPLE_POSITION,))
    target, position = gl.renderer.target, (ctypes.c_float * 2)()
    samples = target.visual.samples * (target.status == GL.FRAMEBUFFER_COMPLETE)
    if not 0 <= index < samples:
        raise invalid_value(f"index is {index}, and the framebuffer has {samples} samples")
    gl.core.send_state(dirty.FRAMEBUFFER)
    gl.surface.ask(gl.renderer.driver.glGetMultisamplefv, name, index, position)
    return list(position)


def _first_format(gl: Machine) -> InternalFormat:
    """The format of draw buffer 0."""
    target = gl.renderer.target
    return target.color_format((*target.each_of(gl.values[GL.DRAW_BUFFER]), GL.NONE)[0])


def _signed_components(gl: Machine) -> list[bool]:
    found = _first_format(gl)
    is_signed = found.kind in (GL.SIGNED_NORMALIZED, GL.FLOAT, GL.INT) and found.storage != GL.R11F_G11F_B10F
    return [is_signed and bits > 0 for bits in found.channel_bits[:4]]


queries.GETTERS |= {
    GL.RGBA_FLOAT_MODE_ARB: lambda gl: gl.renderer.target.floating,
    GL.RGBA_INTEGER_MODE_EXT: lambda gl: _first_format(gl).is_integer,
    GL.RGBA_SIGNED_COMPONENTS_EXT: _signed_components,
    GL.FRAMEBUFFER_SRGB_CAPABLE_EXT: lambda gl: any(
        gl.renderer.target.color_format(point).is_srgb for point in COLOR_ATTACHMENTS
    ),
}
