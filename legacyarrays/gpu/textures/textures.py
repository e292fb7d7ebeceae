"""The images of texture objects, on the driver."""

import struct
from collections.abc import Callable

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_formats import Coding
from legacyarrays.geometry.pixel_store import Image, Size
from legacyarrays.gpu.queue import Queue
from legacyarrays.spec.registry import GL
from legacyarrays.state.textures import DIMENSIONS, MIPMAPPED, Level, Texture

Offset = tuple[int, int, int]
_DESCRIPTION = struct.Struct("7i")


def color_image(rgba: Array) -> Image:
    """Of unsigned bytes or floats."""
    return Image(Coding(GL.RGBA, GL.UNSIGNED_BYTE if rgba.dtype == np.uint8 else GL.FLOAT), rgba)


class Textures:
    """`face` is the target of an image: the texture's own, or one face of a cube."""

    def __init__(self, queue: Queue) -> None:
        self._queue, self._driver, self._core = queue, queue.driver, queue.core
        self._proxies: dict[int, Texture] = {}

    def proxy(self, target: int) -> Texture:
        if target not in self._proxies:
            self._proxies[target] = Texture(self._core.make_texture(target))
        return self._proxies[target]

    def name_of(self, texture: Texture) -> int:
        """The driver's name for the texture."""
        return int(self._core.name_texture(texture.handle))

    def settle(self, texture: Texture) -> int:
        """Queue the parameters that the driver has not had yet, and return its name for the texture."""
        return int(self._core.settle_texture(texture.handle))

    def _edit(self, texture: Texture) -> int:
        """Bind the texture for the next calls, and return its number of dimensions."""
        self._queue.edit_texture(texture.target, self.name_of(texture))
        return DIMENSIONS[texture.target]

    def describe(self, texture: Texture, face: int, number: int, level: Level | None) -> None:
        """Note what image a level has, if any."""
        before, description = texture.levels.pop((face, number), None), bytes(_DESCRIPTION.size)
        if level:
            texture.levels[face, number] = level
            formats = level.format.storage, level.format.base, level.requested_format
            description = _DESCRIPTION.pack(*level.size, level.border, *formats)
        if face in texture.faces:  # the core need not know of a proxy's
            self._core.define_level(texture.handle, face - texture.faces[0], number, description)
        if not (level and level.is_like(before)):
            for holder in texture.holders:
                holder.outdate()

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
        self.define(rimmed, texture.target, 0, level, Image(base.format.coding, texels))
        texture.facts.rim_name = self.settle(rimmed)

    def _transfer(self, function: Callable[..., None], *arguments: int, image: Image) -> None:
        coding, texels = image
        self._queue.add_with_data(function, *arguments, coding.format, coding.type, data=np.ascontiguousarray(texels))

    def define(self, texture: Texture, face: int, number: int, level: Level, image: Image | None) -> None:
        """The pixels are queued without a copy, so the caller must not change them afterwards."""
        if texture.target == GL.TEXTURE_1D_ARRAY:
            # Mesa 22.3 reserves room for mipmaps by the current filter, and loses the layers if it later needs more.
            self.settle(texture)
        dimensions = self._edit(texture)
        function = getattr(self._driver, f"glTexImage{dimensions}D")
        arguments = (face, number, level.format.storage, *level.size[:dimensions], 0)
        if image is None:
            coding = level.format.coding
            self._queue.add(function, *arguments, coding.format, coding.type, None)
        else:
            self._transfer(function, *arguments, image=image)
        self.describe(texture, face, number, level)

    def allocate_samples(self, texture: Texture, level: Level) -> None:
        """Give a multisample texture its storage. It is left bound, so that the driver can be asked about it."""
        dimensions = self._edit(texture)
        function = getattr(self._driver, f"glTexImage{dimensions}DMultisample")
        arguments = (level.samples, level.format.storage, *level.size[:dimensions], level.fixed_samples)
        self._queue.add(function, texture.target, *arguments)

    def update(self, texture: Texture, face: int, number: int, offset: Offset, image: Image) -> None:
        dimensions = self._edit(texture)
        region = (*offset[:dimensions], *image.pixels.shape[2::-1][:dimensions])
        self._transfer(getattr(self._driver, f"glTexSubImage{dimensions}D"), face, number, *region, image=image)

    def update_compressed(
        self, texture: Texture, face: int, number: int, offset: Offset, size: Size, data: Array
    ) -> None:
        dimensions, storage = self._edit(texture), texture.levels[face, number].format.storage
        arguments = (face, number, *offset[:dimensions], *size[:dimensions], storage, len(data))
        self._queue.add_with_data(getattr(self._driver, f"glCompressedTexSubImage{dimensions}D"), *arguments, data=data)

    def copy(self, texture: Texture, face: int, number: int, offset: Offset, source: tuple[int, int, int, int]) -> None:
        """From the framebuffer that is bound for reading."""
        dimensions = self._edit(texture)
        function = getattr(self._driver, f"glCopyTexSubImage{dimensions}D")
        self._queue.add(function, face, number, *offset[:dimensions], *source[: 3 if dimensions == 1 else 4])

    def generate_mipmaps(self, texture: Texture) -> None:
        """Derive the levels below the base level, if the base level is complete."""
        base, first, last = texture.base, texture.parameters.base_level, texture.parameters.max_level
        if texture.facts.immutable_levels:
            last = min(last, texture.facts.immutable_levels - 1)
        if not base or texture.target not in MIPMAPPED or not base.format.is_filterable or first >= last:
            return
        if self._core.is_complete(texture.handle, False):
            self._queue.edit_texture(texture.target, self.settle(texture))
            self._queue.add(self._driver.glGenerateMipmap, texture.target)
            for number, size in zip(range(first + 1, last + 1), texture.sizes(base.size)[1:], strict=False):
                level = base._replace(size=size, bordered=None)
                for face in texture.faces:
                    if level.border or not level.is_like(texture.levels.get((face, number))):
                        self.describe(texture, face, number, level)

    def read(self, texture: Texture, face: int, number: int, texels: Array, coding: Coding | None = None) -> None:
        """The next flush fills the array, which is contiguous. With no coding it is RGBA."""
        self._edit(texture)
        image = Image(coding, texels) if coding else color_image(texels)
        self._transfer(self._driver.glGetTexImage, face, number, image=image)

    def read_compressed(self, texture: Texture, face: int, number: int, data: Array) -> None:
        self._edit(texture)
        self._queue.add_with_data(self._driver.glGetCompressedTexImage, face, number, data=data)

    def release(self, texture: Texture) -> None:
        self._core.discard_texture(texture.handle)
