"""The images of texture objects, on the driver."""

import struct
from collections.abc import Callable

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_formats import Coding
from legacyarrays.geometry.pixel_store import Image, Size
from legacyarrays.gpu.queue import Queue
from legacyarrays.spec.registry import GL
from legacyarrays.state.textures import DIMENSIONS, Level, Texture

Offset = tuple[int, int, int]
_DESCRIPTION = struct.Struct("7i")


def plain_image(texels: Array) -> Image:
    """Of RGBA or, with one value a texel, of depths."""
    if texels.dtype == np.uint32:
        return Image(Coding(GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8), texels)
    pixel_format = GL.RGBA if texels.shape[-1] == 4 else GL.DEPTH_COMPONENT
    return Image(Coding(pixel_format, GL.UNSIGNED_BYTE if texels.dtype == np.uint8 else GL.FLOAT), texels)


class Textures:
    """`face` is the target of an image: the texture's own, or one face of a cube."""

    def __init__(self, queue: Queue) -> None:
        self._queue, self._driver, self._core = queue, queue.driver, queue.core
        self.proxies = {target: Texture(queue.core.make_texture(target)) for target in DIMENSIONS}

    def name_of(self, texture: Texture) -> int:
        """On the driver."""
        return int(self._core.name_texture(texture.handle))

    def settle(self, texture: Texture) -> int:
        """The same, and queue its parameters."""
        return int(self._core.settle_texture(texture.handle))

    def _edit(self, texture: Texture) -> int:
        """Return its number of dimensions."""
        self._queue.edit_texture(texture.target, self.name_of(texture))
        return DIMENSIONS[texture.target]

    def describe(self, texture: Texture, face: int, number: int, level: Level) -> None:
        """Note what image a level has."""
        texture.levels[face, number] = level
        formats = level.format.storage, level.format.base, level.requested_format
        description = _DESCRIPTION.pack(*level.size, level.border, *formats)
        self._core.define_level(texture.handle, face - texture.faces[0], number, description)

    def make_rim(self, texture: Texture) -> None:
        """Make the texture that stands in where a border is sampled: the base level with its border."""
        base, rimmed = texture.base, Texture(self._core.make_texture(texture.target))
        assert base is not None and base.bordered is not None
        texels = base.bordered.copy()
        for axis, wrap in enumerate(texture.sampling.rim_wraps):
            if wrap not in (0, GL.CLAMP, GL.CLAMP_TO_BORDER):
                # These modes never see the border, so it takes the texels that they do see there.
                along = np.moveaxis(texels, 2 - axis, 0)
                along[[0, -1]] = along[[-2, 1] if wrap == GL.REPEAT else [1, -2]]
        depth, height, width, _ = texels.shape
        given, parameters = texture.parameters, rimmed.parameters
        parameters.min_filter, parameters.mag_filter = given.min_filter, given.mag_filter
        parameters.wraps[:] = [GL.CLAMP_TO_EDGE] * 3
        level = Level((width, height, depth), 0, base.requested_format, base.format)
        self.define(rimmed, texture.target, 0, level, plain_image(texels))
        texture.facts.rim_name = self.settle(rimmed)

    def _transfer(self, function: Callable[..., None], *arguments: int, image: Image) -> None:
        coding, texels = image
        self._queue.add_with_data(function, *arguments, coding.format, coding.type, data=np.ascontiguousarray(texels))

    def define(self, texture: Texture, face: int, number: int, level: Level, image: Image | None) -> None:
        """Nobody will change the image's pixels."""
        dimensions = self._edit(texture)
        function = getattr(self._driver, f"glTexImage{dimensions}D")
        arguments = (face, number, level.format.storage, *level.size[:dimensions], 0)
        if image is None:
            pixel_format = GL.DEPTH_COMPONENT if level.format.base == GL.DEPTH_COMPONENT else GL.RGBA
            self._queue.add(function, *arguments, pixel_format, GL.UNSIGNED_BYTE, None)
        else:
            self._transfer(function, *arguments, image=image)
        self.describe(texture, face, number, level)

    def update(self, texture: Texture, face: int, number: int, offset: Offset, image: Image) -> None:
        dimensions = self._edit(texture)
        region = (*offset[:dimensions], *image.pixels.shape[2::-1][:dimensions])
        self._transfer(getattr(self._driver, f"glTexSubImage{dimensions}D"), face, number, *region, image=image)

    def update_compressed(
        self, texture: Texture, face: int, number: int, offset: Offset, size: Size, data: Array
    ) -> None:
        self._edit(texture)
        arguments = (face, number, *offset[:2], *size[:2], texture.levels[face, number].format.storage, len(data))
        self._queue.add_with_data(self._driver.glCompressedTexSubImage2D, *arguments, data=data)

    def copy(self, texture: Texture, face: int, number: int, offset: Offset, source: tuple[int, int, int, int]) -> None:
        """From the framebuffer that is bound for reading."""
        dimensions = self._edit(texture)
        function = getattr(self._driver, f"glCopyTexSubImage{dimensions}D")
        self._queue.add(function, face, number, *offset[:dimensions], *source[: 3 if dimensions == 1 else 4])

    def generate_mipmaps(self, texture: Texture) -> None:
        """Derive the levels below the base level, if the base level is complete."""
        base = texture.base
        if base and self._core.is_complete(texture.handle, False) and texture.target != GL.TEXTURE_RECTANGLE:
            self._queue.edit_texture(texture.target, self.settle(texture))
            self._queue.add(self._driver.glGenerateMipmap, texture.target)
            for number, size in list(texture.chain(base.size).items())[1:]:
                for face in texture.faces:
                    self.describe(texture, face, number, base._replace(size=size, bordered=None))

    def read(self, texture: Texture, face: int, number: int, texels: Array) -> None:
        """The next flush fills the array, which is contiguous."""
        self._edit(texture)
        self._transfer(self._driver.glGetTexImage, face, number, image=plain_image(texels))

    def read_compressed(self, texture: Texture, face: int, number: int, data: Array) -> None:
        self._edit(texture)
        self._queue.add_with_data(self._driver.glGetCompressedTexImage, face, number, data=data)

    def release(self, texture: Texture) -> None:
        self._core.discard_texture(texture.handle)
