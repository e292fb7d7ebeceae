"""glGenerateMipmap."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import check_enum, invalid_operation
from legacyarrays.spec.registry import GL
from legacyarrays.state.textures import MIPMAPPED


@command("glGenerateMipmap", listed=False)
def generate_mipmap(gl: Machine, target: int) -> None:
    texture = gl.state.bound_texture(check_enum("target for mipmaps", target, MIPMAPPED))
    if target == GL.TEXTURE_CUBE_MAP and not gl.core.is_complete(texture.handle, False):
        raise invalid_operation("the six faces of the cube are not all alike")
    if texture.base and not texture.base.format.is_filterable:
        raise invalid_operation("an integer or depth-stencil texture cannot be filtered")
    gl.renderer.textures.generate_mipmaps(texture)
    gl.surface.refresh()
    gl.renderer.queued()
