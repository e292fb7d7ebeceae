"""glGenerateMipmap."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.commands.textures import texture_objects
from legacyarrays.errors import invalid_enum, invalid_operation
from legacyarrays.spec.registry import GL


@command("glGenerateMipmap", listed=False)
def generate_mipmap(gl: Machine, target: int) -> None:
    if target == GL.TEXTURE_RECTANGLE:
        raise invalid_enum("target for mipmaps", target)
    texture = texture_objects.bound(gl, target)
    if target == GL.TEXTURE_CUBE_MAP and not gl.core.is_complete(texture.handle, False):
        raise invalid_operation("the six faces of the cube are not all alike")
    if texture.base and texture.base.format.stencil_bits:
        raise invalid_operation("a depth-stencil texture cannot be filtered")
    gl.renderer.textures.generate_mipmaps(texture)
    gl.surface.refresh()
    gl.renderer.queued()
