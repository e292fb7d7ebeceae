"""Framebuffer objects and renderbuffers. The ARB and EXT forms are the same commands."""

from typing import Any

from legacyarrays.commands import texture_levels
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, check_range, invalid_operation, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.gpu.targets.framebuffer_objects import (
    COLOR_ATTACHMENTS,
    RENDERBUFFER_FORMATS,
    Attachment,
    ObjectTarget,
    Renderbuffer,
    channel_bits,
)
from legacyarrays.gpu.targets.target import ALL_BUFFERS, Target
from legacyarrays.spec import dirty
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.objects import check_object_size
from legacyarrays.state.textures import CUBE_FACES, Texture

_ROLES = (GL.FRAMEBUFFER, GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER)
_POINTS = {point: (point,) for point in (*COLOR_ATTACHMENTS, GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT)}
_POINTS_OF: dict[int, tuple[int, ...]] = {
    **_POINTS,
    GL.DEPTH_STENCIL_ATTACHMENT: (GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT),
}
_FACES = {1: (GL.TEXTURE_1D,), 2: (GL.TEXTURE_2D, GL.TEXTURE_RECTANGLE, *CUBE_FACES), 3: (GL.TEXTURE_3D,)}
_ATTACHMENT_SIZES = range(GL.FRAMEBUFFER_ATTACHMENT_RED_SIZE, GL.FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE + 1)


def _bound(gl: Machine, role: int) -> Target:
    check_enum("framebuffer target", role, _ROLES)
    return gl.surface.source if role == GL.READ_FRAMEBUFFER else gl.renderer.target


@query("glGenFramebuffers")
def gen_framebuffers(gl: Machine, count: int) -> range:
    return gl.framebuffers.generate(count)


@command("glIsFramebuffer", listed=False)
def is_framebuffer(gl: Machine, name: int) -> bool:
    return name in gl.framebuffers.objects


@command("glBindFramebuffer{,EXT}", listed=False)
def bind_framebuffer(gl: Machine, role: int, name: int) -> None:
    _bound(gl, role)
    objects = gl.framebuffers.objects
    if name and name not in objects:
        objects[name] = ObjectTarget(gl.renderer.queue, gl.renderer.textures, name)
    drawn = gl.renderer.target if role == GL.READ_FRAMEBUFFER else objects.get(name, gl.surface.default)
    read = gl.surface.source if role == GL.DRAW_FRAMEBUFFER else objects.get(name, gl.surface.default_source)
    gl.surface.bind(drawn, read)


@command("glDeleteFramebuffers", listed=False)
def delete_framebuffers(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in names.values(count, "framebuffers"):
        if target := gl.framebuffers.release(name):
            for role in GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER:
                if _bound(gl, role) is target:
                    bind_framebuffer(gl, role, 0)
            target.release()


@command("glCheckFramebufferStatus", listed=False)
def check_framebuffer_status(gl: Machine, role: int) -> int:
    target = _bound(gl, role)
    if not target.number or target.status != GL.FRAMEBUFFER_COMPLETE:
        return target.status
    # Only the driver knows which formats it can draw into together.
    target.check_complete()
    target.draw_to([])
    target.read_from(GL.NONE)
    gl.flush()
    return int(gl.renderer.driver.glCheckFramebufferStatus(GL.DRAW_FRAMEBUFFER))


def _attach(gl: Machine, role: int, point: int, attachment: Attachment | None) -> None:
    target = _bound(gl, role)
    if not isinstance(target, ObjectTarget):
        raise invalid_operation("no framebuffer object is bound")
    for each in _POINTS_OF[check_enum("attachment", point, _POINTS_OF)]:
        target.attach(each, attachment)
    gl.surface.refresh(attached=True)
    gl.renderer.queued()


def detach(gl: Machine, image: Texture | Renderbuffer) -> None:
    """An image that is deleted leaves the framebuffers that are bound."""
    for role in GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER:
        target = _bound(gl, role)
        if isinstance(target, ObjectTarget):
            for point in [point for point, each in target.attached.items() if each.image == image]:
                _attach(gl, role, point, None)


def _texture_image(gl: Machine, faces: tuple[int, ...], face: int, name: int, level: int, layer: int) -> Attachment:
    texture = gl.shared.textures.objects.get(name)
    if texture is None:
        raise invalid_operation(f"{name} is not the name of a texture that has been bound")
    if face not in faces or face not in texture.faces:
        raise invalid_operation(f"texture {name} has no {token_name(face)} image that this call can attach")
    texture_levels.find(gl, face, level)
    check_range("the layer", layer, 0, gl.renderer.driver.limit(GL.MAX_3D_TEXTURE_SIZE)[0] - 1)
    return Attachment(texture, face, level, layer)


def _texture_call(dimensions: int) -> None:
    @command(f"glFramebufferTexture{dimensions}D", listed=False)
    def attach(gl: Machine, role: int, point: int, face: int, name: int, level: int, layer: int = 0) -> None:
        _attach(gl, role, point, _texture_image(gl, _FACES[dimensions], face, name, level, layer) if name else None)


for _dimensions in _FACES:
    _texture_call(_dimensions)


@command("glFramebufferTextureLayer", listed=False)
def framebuffer_texture_layer(gl: Machine, role: int, point: int, name: int, level: int, layer: int) -> None:
    _attach(gl, role, point, _texture_image(gl, _FACES[3], GL.TEXTURE_3D, name, level, layer) if name else None)


@command("glFramebufferRenderbuffer", listed=False)
def framebuffer_renderbuffer(gl: Machine, role: int, point: int, kind: int, name: int) -> None:
    check_enum("renderbuffer target", kind, (GL.RENDERBUFFER,))
    if name and name not in gl.shared.renderbuffers.objects:
        raise invalid_operation(f"{name} is not the name of a renderbuffer that has been bound")
    _attach(gl, role, point, Attachment(gl.shared.renderbuffers.objects[name]) if name else None)


def _default_attachment(target: Target, point: int) -> dict[int, int]:
    visual, bits = target.visual, [0] * 6
    if check_enum("attachment", point, (*range(GL.FRONT_LEFT, GL.BACK_RIGHT + 1), GL.DEPTH, GL.STENCIL)) == GL.DEPTH:
        bits[4] = visual.depth_bits
    elif point == GL.STENCIL:
        bits[5] = visual.stencil_bits
    elif target.sides(point):
        bits[:4] = *visual.color_bits, visual.alpha_bits
    if not any(bits):
        return {}
    return dict(zip(_ATTACHMENT_SIZES, bits, strict=True)) | {
        GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE: GL.FRAMEBUFFER_DEFAULT,
        GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE: GL.UNSIGNED_NORMALIZED,
        GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING: GL.LINEAR,
    }


def _object_attachment(target: ObjectTarget, point: int) -> dict[int, int]:
    attachment, *others = {
        target.attached.get(each) for each in _POINTS_OF[check_enum("attachment", point, _POINTS_OF)]
    }
    if others:
        raise invalid_operation("different images are attached for depth and for stencil")
    if attachment is None:
        return {}
    image, found = attachment.image, attachment.describe()[0]
    is_srgb = found and found.storage in (GL.SRGB8, GL.SRGB8_ALPHA8)
    values = dict(zip(_ATTACHMENT_SIZES, channel_bits(found), strict=True)) | {
        GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE: GL.TEXTURE if isinstance(image, Texture) else GL.RENDERBUFFER,
        GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME: image.name,
        GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE: GL.FLOAT if found and found.floating else GL.UNSIGNED_NORMALIZED,
        GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING: GL.SRGB if is_srgb else GL.LINEAR,
    }
    if isinstance(image, Texture):
        values[GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL] = attachment.level
        values[GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER] = attachment.layer
        values[GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE] = attachment.face * (attachment.face in CUBE_FACES)
    return values


@query("glGetFramebufferAttachmentParameteriv")
def get_attachment_parameter(gl: Machine, role: int, point: int, name: int) -> int:
    target = _bound(gl, role)
    values = (
        _object_attachment(target, point) if isinstance(target, ObjectTarget) else _default_attachment(target, point)
    )
    if values:
        return values[check_enum("parameter of this attachment", name, values)]
    if name not in (GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME):
        raise invalid_operation(f"nothing is attached to {token_name(point)}")
    return GL.NONE


def _blitted(gl: Machine, mask: int, scaled: bool, smoothing: int) -> int:
    """Those of the buffers that both framebuffers have."""
    source, target = gl.surface.source, gl.renderer.target
    if mask & ~ALL_BUFFERS:
        raise invalid_value(f"the mask 0x{mask:X} has bits that name no buffer")
    if check_enum("filter", smoothing, (GL.NEAREST, GL.LINEAR)) == GL.LINEAR and mask & ~GL.COLOR_BUFFER_BIT:
        raise invalid_operation("depth and stencil values can be copied only with GL_NEAREST")
    source.check_complete()
    target.check_complete()
    samples = source.visual.samples * bool(source.number), target.visual.samples
    if (scaled and any(samples)) or (all(samples) and samples[0] != samples[1]):
        raise invalid_operation("a multisampled copy needs rectangles of one size, and equal numbers of samples")
    for bit, field in (GL.DEPTH_BUFFER_BIT, "depth_bits"), (GL.STENCIL_BUFFER_BIT, "stencil_bits"):
        bits = {getattr(source.visual, field), getattr(target.visual, field)}
        if 0 in bits:
            mask &= ~bit
        elif mask & bit and len(bits) > 1:
            raise invalid_operation("the two framebuffers' depth or stencil formats differ")
    return mask


@command("glBlitFramebuffer")
def blit_framebuffer(gl: Machine, *arguments: Any) -> None:
    *corners, mask, smoothing = arguments
    width, height, new_width, new_height = (abs(corners[at + 2] - corners[at]) for at in (0, 1, 4, 5))
    mask, source = _blitted(gl, mask, (width, height) != (new_width, new_height), smoothing), gl.surface.source
    if source.number:
        source.read_from(source.attachments(gl.values[GL.READ_BUFFER])[0])
    else:
        gl.surface.bind_source()
    gl.core.send_state(dirty.FRAMEBUFFER | dirty.SCISSOR)
    gl.renderer.queue.add(gl.renderer.driver.glBlitFramebuffer, *corners, mask, smoothing)
    gl.renderer.queued()


@query("glGenRenderbuffers")
def gen_renderbuffers(gl: Machine, count: int) -> range:
    return gl.shared.renderbuffers.generate(count)


@command("glIsRenderbuffer", listed=False)
def is_renderbuffer(gl: Machine, name: int) -> bool:
    return name in gl.shared.renderbuffers.objects


@command("glBindRenderbuffer{,EXT}", listed=False)
def bind_renderbuffer(gl: Machine, kind: int, name: int) -> None:
    check_enum("renderbuffer target", kind, (GL.RENDERBUFFER,))
    objects, driver = gl.shared.renderbuffers.objects, gl.renderer.driver
    if name and name not in objects:
        objects[name] = Renderbuffer(name, driver.create("Renderbuffers"))
        gl.renderer.queue.add(driver.glBindRenderbuffer, kind, objects[name].gpu)
    gl.renderbuffer = objects.get(name)


@command("glDeleteRenderbuffers", listed=False)
def delete_renderbuffers(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    renderer = gl.renderer
    for name in names.values(count, "renderbuffers"):
        if renderbuffer := gl.shared.renderbuffers.release(name):
            renderbuffer.deleted = True
            detach(gl, renderbuffer)
            if gl.renderbuffer is renderbuffer:
                gl.renderbuffer = None
            # The driver would take it from whichever framebuffer it has bound, which may not be the program's.
            gl.surface.default.read_from(GL.NONE)
            renderer.target.draw_to([])
            renderer.queue.add(renderer.driver.delete, "Renderbuffers", renderbuffer.gpu)


def _renderbuffer(gl: Machine, kind: int) -> Renderbuffer:
    check_enum("renderbuffer target", kind, (GL.RENDERBUFFER,))
    if gl.renderbuffer is None:
        raise invalid_operation("no renderbuffer is bound")
    return gl.renderbuffer


@command("glRenderbufferStorageMultisample", listed=False)
def multisampled_storage(gl: Machine, kind: int, samples: int, requested: int, width: int, height: int) -> None:
    renderbuffer, queue, driver = _renderbuffer(gl, kind), gl.renderer.queue, gl.renderer.driver
    found = RENDERBUFFER_FORMATS[check_enum("renderbuffer format", requested, RENDERBUFFER_FORMATS)]
    for what, side in ("width", width), ("height", height):
        check_range(what, side, 0, driver.limit(GL.MAX_RENDERBUFFER_SIZE)[0])
    check_range("samples", samples, 0, driver.limit(GL.MAX_SAMPLES)[0])
    check_object_size("the renderbuffer", width * height * found.texel_bytes * max(samples, 1))
    queue.add(driver.glBindRenderbuffer, kind, renderbuffer.gpu)
    queue.add(driver.glRenderbufferStorageMultisample, kind, samples, found.storage, width, height)
    if samples or gl.shared.contexts > 1:
        gl.flush()
    if samples:
        # The driver may give more than were asked for.
        samples = driver.ask(driver.glGetRenderbufferParameteriv, kind, GL.RENDERBUFFER_SAMPLES)
    renderbuffer.requested_format, renderbuffer.format = requested, found
    renderbuffer.size, renderbuffer.samples = (width, height), samples
    gl.surface.refresh()
    gl.renderer.queued()


@command("glRenderbufferStorage", listed=False)
def renderbuffer_storage(gl: Machine, kind: int, requested: int, width: int, height: int) -> None:
    multisampled_storage(gl, kind, 0, requested, width, height)


@query("glGetRenderbufferParameteriv")
def get_renderbuffer_parameter(gl: Machine, kind: int, name: int) -> int:
    renderbuffer = _renderbuffer(gl, kind)
    sizes = range(GL.RENDERBUFFER_RED_SIZE, GL.RENDERBUFFER_STENCIL_SIZE + 1)
    values = dict(zip(sizes, channel_bits(renderbuffer.format), strict=True))
    values[GL.RENDERBUFFER_WIDTH], values[GL.RENDERBUFFER_HEIGHT] = renderbuffer.size
    values[GL.RENDERBUFFER_INTERNAL_FORMAT] = renderbuffer.requested_format
    values[GL.RENDERBUFFER_SAMPLES] = renderbuffer.samples
    return values[check_enum("renderbuffer parameter", name, values)]
