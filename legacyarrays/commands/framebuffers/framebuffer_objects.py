"""Framebuffer objects, and attaching images to them. The ARB and EXT forms are the same commands."""

from legacyarrays.commands import texture_levels
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, check_range, invalid_operation, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.gpu.targets.attachments import COLOR_ATTACHMENTS, Attachment, Renderbuffer
from legacyarrays.gpu.targets.framebuffer_objects import ObjectTarget
from legacyarrays.gpu.targets.target import Target
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.textures import ARRAYS, CUBE_FACES, DIMENSIONS, Texture

_ROLES = (GL.FRAMEBUFFER, GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER)
_POINTS = (*COLOR_ATTACHMENTS, GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT)
_FACES = {
    1: (GL.TEXTURE_1D,),
    2: (GL.TEXTURE_2D, GL.TEXTURE_RECTANGLE, GL.TEXTURE_2D_MULTISAMPLE, *CUBE_FACES),
    3: (GL.TEXTURE_3D,),
}
_WITH_LAYERS = (GL.TEXTURE_3D, *ARRAYS)


def bound(gl: Machine, role: int) -> Target:
    check_enum("framebuffer target", role, _ROLES)
    return gl.surface.source if role == GL.READ_FRAMEBUFFER else gl.renderer.target


def points_of(point: int) -> tuple[int, ...]:
    """The attachment points that a token stands for. GL_DEPTH_STENCIL_ATTACHMENT means two."""
    if point == GL.DEPTH_STENCIL_ATTACHMENT:
        return GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT
    if COLOR_ATTACHMENTS.stop <= point <= GL.COLOR_ATTACHMENT31:
        raise invalid_operation(f"there are only {len(COLOR_ATTACHMENTS)} colour attachments")
    return (check_enum("attachment", point, _POINTS),)


@query("glGenFramebuffers")
def gen_framebuffers(gl: Machine, count: int) -> range:
    return gl.framebuffers.generate(count)


@command("glIsFramebuffer", listed=False)
def is_framebuffer(gl: Machine, name: int) -> bool:
    return name in gl.framebuffers.objects


@command("glBindFramebuffer{,EXT}", listed=False)
def bind_framebuffer(gl: Machine, role: int, name: int) -> None:
    bound(gl, role)
    objects = gl.framebuffers.objects
    if name and name not in objects:
        objects[name] = ObjectTarget(gl.renderer.queue, gl.renderer.textures, name)
        gl.renderer.bindings.add(objects[name])
    drawn = gl.common.drawn_framebuffer if role == GL.READ_FRAMEBUFFER else name
    gl.surface.bind(drawn, gl.common.read_framebuffer if role == GL.DRAW_FRAMEBUFFER else name)


@command("glDeleteFramebuffers", listed=False)
def delete_framebuffers(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in names.values(count, "framebuffers"):
        if target := gl.framebuffers.release(name):
            for role in GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER:
                if bound(gl, role) is target:
                    bind_framebuffer(gl, role, 0)
            gl.renderer.bindings.remove(target)
            target.release()


@command("glCheckFramebufferStatus", listed=False)
def check_framebuffer_status(gl: Machine, role: int) -> int:
    target = bound(gl, role)
    gl.surface.refresh()
    if target.status == GL.FRAMEBUFFER_COMPLETE and target.follows_textures:
        return gl.surface.driver_status(target)
    return target.status


def _attach(gl: Machine, role: int, point: int, attachment: Attachment | None) -> None:
    target = bound(gl, role)
    if not isinstance(target, ObjectTarget):
        raise invalid_operation("no framebuffer object is bound")
    for each in points_of(point):
        if target.attached.get(each) != attachment:
            target.attach(each, attachment)
    gl.surface.refresh()
    gl.renderer.queued()


def detach(gl: Machine, image: Texture | Renderbuffer) -> None:
    """Detaches a deleted image from the bound framebuffers."""
    for role in GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER:
        target = bound(gl, role)
        if isinstance(target, ObjectTarget):
            for point in [point for point, each in target.attached.items() if each.image == image]:
                _attach(gl, role, point, None)
    if image.holders:
        # The driver detaches a deleted image from its own bound framebuffers, which may not be the program's. Rebind
        # first, so that other framebuffers keep it.
        gl.surface.default.read_from(GL.NONE)
        gl.renderer.target.draw_to([])


def _texture(gl: Machine, role: int, name: int) -> Texture:
    bound(gl, role)
    texture = gl.shared.textures.objects.get(name)
    if texture is None:
        raise invalid_operation(f"{name} is not the name of a texture that has been bound")
    return texture


def _texture_image(gl: Machine, texture: Texture, face: int, level: int, layer: int) -> Attachment:
    limit = GL.MAX_3D_TEXTURE_SIZE if texture.target == GL.TEXTURE_3D else GL.MAX_ARRAY_TEXTURE_LAYERS
    check_range("the layer", layer, 0, gl.renderer.driver.limit(limit)[0] - 1)
    texture_levels.check_level(gl, texture.target, level)
    return Attachment(texture, face, level, layer)


def _texture_call(dimensions: int) -> None:
    @command(f"glFramebufferTexture{dimensions}D", listed=False)
    def attach(gl: Machine, role: int, point: int, face: int, name: int, level: int, layer: int = 0) -> None:
        texture = _texture(gl, role, name) if name else None
        if texture and (face not in _FACES[dimensions] or face not in texture.faces):
            raise invalid_operation(f"texture {name} has no {token_name(face)} image that this call can attach")
        _attach(gl, role, point, _texture_image(gl, texture, face, level, layer) if texture else None)


for _dimensions in _FACES:
    _texture_call(_dimensions)


@command("glFramebufferTextureLayer", listed=False)
def framebuffer_texture_layer(gl: Machine, role: int, point: int, name: int, level: int, layer: int) -> None:
    texture = _texture(gl, role, name) if name else None
    if texture and texture.target not in _WITH_LAYERS:
        raise invalid_operation(f"texture {name} is a {token_name(texture.target)}, which has no layers")
    _attach(gl, role, point, _texture_image(gl, texture, texture.target, level, layer) if texture else None)


@command("glFramebufferTexture", listed=False)
def framebuffer_texture(gl: Machine, role: int, point: int, name: int, level: int) -> None:
    bound(gl, role)
    texture, attachment = gl.shared.textures.objects.get(name), None
    if name and texture is None:
        raise invalid_value(f"{name} is not the name of a texture that has been bound")
    if texture:
        if texture.target not in DIMENSIONS:
            raise invalid_operation(f"texture {name} is a {token_name(texture.target)}, which cannot be drawn into")
        layered = texture.target in (*_WITH_LAYERS, GL.TEXTURE_CUBE_MAP)
        attachment = _texture_image(gl, texture, texture.faces[0], level, 0)._replace(layered=layered)
    _attach(gl, role, point, attachment)


@command("glFramebufferRenderbuffer", listed=False)
def framebuffer_renderbuffer(gl: Machine, role: int, point: int, kind: int, name: int) -> None:
    check_enum("renderbuffer target", kind, (GL.RENDERBUFFER,))
    if name and name not in gl.shared.renderbuffers.objects:
        raise invalid_operation(f"{name} is not the name of a renderbuffer that has been bound")
    _attach(gl, role, point, Attachment(gl.shared.renderbuffers.objects[name]) if name else None)
