"""The GPU's side of texture objects. A swizzle makes each legacy format read as it should."""

import ctypes

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_store import Size
from legacyarrays.gpu.queue import Queue
from legacyarrays.spec.registry import GL
from legacyarrays.state.textures import DIMENSIONS, WRAPS, Level, Sampling, Texture

Offset = tuple[int, int, int]
_SWIZZLES = {
    GL.ALPHA: (GL.ZERO, GL.ZERO, GL.ZERO, GL.ALPHA),
    GL.LUMINANCE: (GL.RED, GL.RED, GL.RED, GL.ONE),
    GL.LUMINANCE_ALPHA: (GL.RED, GL.RED, GL.RED, GL.ALPHA),
    GL.INTENSITY: (GL.RED, GL.RED, GL.RED, GL.RED),
    GL.RGB: (GL.RED, GL.GREEN, GL.BLUE, GL.ONE),
    GL.RGBA: (GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA),
}
_PASSED_ON = (
    GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER, GL.TEXTURE_MIN_LOD, GL.TEXTURE_MAX_LOD, GL.TEXTURE_BASE_LEVEL,
    GL.TEXTURE_MAX_LEVEL, GL.TEXTURE_LOD_BIAS, GL.TEXTURE_COMPARE_FUNC,
)  # fmt: skip


def _core_parameters(texture: Texture) -> dict[int, tuple[float, ...]]:
    given, sampling, base = texture.parameters, texture.sampling, texture.base
    parameters: dict[int, tuple[float, ...]] = {name: (given[name],) for name in _PASSED_ON}
    parameters[GL.TEXTURE_BORDER_COLOR] = given[GL.TEXTURE_BORDER_COLOR]
    # The extension lets anisotropy be ignored, and llvmpipe crashes on it in one dimension or without mipmaps.
    anisotropic = texture.target != GL.TEXTURE_1D and given[GL.TEXTURE_MIN_FILTER] not in (GL.NEAREST, GL.LINEAR)
    parameters[GL.TEXTURE_MAX_ANISOTROPY] = (given[GL.TEXTURE_MAX_ANISOTROPY] if anisotropic else 1.0,)
    for axis, wrap in enumerate(WRAPS):
        emulated = GL.CLAMP_TO_BORDER if sampling and sampling.clamped[axis] else GL.CLAMP_TO_EDGE
        parameters[wrap] = (emulated if given[wrap] == GL.CLAMP else given[wrap],)
    if sampling and base:
        parameters[GL.TEXTURE_COMPARE_MODE] = (GL.COMPARE_REF_TO_TEXTURE if sampling.compares else GL.NONE,)
        swizzle = _SWIZZLES[sampling.base_format]
        if base.format.base == GL.DEPTH_COMPONENT:
            swizzle = (
                _SWIZZLES[GL.INTENSITY]
                if sampling.compares
                else (*swizzle[:3], GL.ONE if swizzle[3] == GL.ONE else GL.RED)
            )
        parameters[GL.TEXTURE_SWIZZLE_RGBA] = swizzle
    return parameters


def transfer_coding(texels: Array) -> tuple[int, int]:
    """The driver's format and type for RGBA or, with one value a texel, for depth."""
    if texels.dtype == np.uint32:
        return GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8
    pixel_format = GL.RGBA if texels.shape[-1] == 4 else GL.DEPTH_COMPONENT
    return pixel_format, GL.UNSIGNED_BYTE if texels.dtype == np.uint8 else GL.FLOAT


class GpuTexture:
    def __init__(self, name: int) -> None:
        self.name = name
        self.rimmed: Texture | None = None  # the base level with its border, which stands in where that is sampled
        self.parameters: dict[int, tuple[float, ...]] = {GL.TEXTURE_MAX_ANISOTROPY: (1.0,)}


class Textures:
    """`face` is the target of an image: the texture's own, or one face of a cube."""

    def __init__(self, queue: Queue) -> None:
        self._queue, self._driver = queue, queue.driver

    def name_of(self, texture: Texture) -> int:
        if texture.gpu is None:
            texture.gpu = GpuTexture(self._driver.create("Textures"))
        name: int = texture.gpu.name
        return name

    def _edit(self, texture: Texture) -> int:
        """Return its number of dimensions."""
        self._queue.edit_texture(texture.target, self.name_of(texture))
        return DIMENSIONS[texture.target]

    def _send_parameters(self, texture: Texture) -> None:
        self.name_of(texture)
        self._drop_rim(texture)
        self._edit(texture)
        for name, values in _core_parameters(texture).items():
            if texture.gpu.parameters.get(name) != values:
                texture.gpu.parameters[name] = values
                self._queue.add(self._driver.glTexParameterfv, texture.target, name, (ctypes.c_float * 4)(*values))
        texture.parameters_sent = True

    def settle(self, texture: Texture) -> None:
        if not texture.parameters_sent:
            self._send_parameters(texture)

    def bind(self, unit: int, texture: Texture) -> None:
        self.settle(texture)
        self._queue.bind_texture(unit, texture.target, texture.gpu.name)

    def bind_for_fixed_function(self, unit: int, texture: Texture, sampling: Sampling) -> None:
        self.settle(texture)
        if sampling.rim_wraps[0]:
            texture.gpu.rimmed = texture.gpu.rimmed or self._with_rim(texture, sampling)
            texture = texture.gpu.rimmed
        self._queue.bind_texture(unit, texture.target, texture.gpu.name)

    def _with_rim(self, texture: Texture, sampling: Sampling) -> Texture:
        base, rimmed = texture.base, Texture(0, texture.target)
        assert base is not None and base.bordered is not None
        texels = base.bordered.copy()
        for axis, wrap in enumerate(sampling.rim_wraps):
            if wrap not in (0, GL.CLAMP, GL.CLAMP_TO_BORDER):
                # These modes never see the border, so it takes the texels that they do see there.
                along = np.moveaxis(texels, 2 - axis, 0)
                along[[0, -1]] = along[[-2, 1] if wrap == GL.REPEAT else [1, -2]]
        depth, height, width, _ = texels.shape
        level = rimmed.levels[texture.target, 0] = Level((width, height, depth), 0, base.requested_format, base.format)
        rimmed.parameters |= {name: texture.parameters[name] for name in (GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER)}
        rimmed.parameters |= dict.fromkeys(WRAPS, GL.CLAMP_TO_EDGE)
        self.define(rimmed, texture.target, 0, level, texels)
        self._send_parameters(rimmed)
        return rimmed

    def _drop_rim(self, texture: Texture) -> None:
        if texture.gpu.rimmed:
            self.release(texture.gpu.rimmed)
            texture.gpu.rimmed = None

    def define(self, texture: Texture, face: int, number: int, level: Level, texels: Array | None) -> None:
        """Texels are shaped (depth, height, width, values), and nobody will change them."""
        dimensions = self._edit(texture)
        function = getattr(self._driver, f"glTexImage{dimensions}D")
        arguments = (face, number, level.format.storage, *level.size[:dimensions], 0)
        if texels is None:
            pixel_format = GL.DEPTH_COMPONENT if level.format.base == GL.DEPTH_COMPONENT else GL.RGBA
            self._queue.add(function, *arguments, pixel_format, GL.UNSIGNED_BYTE, None)
        else:
            self._queue.add_with_data(function, *arguments, *transfer_coding(texels), data=np.ascontiguousarray(texels))

    def update(self, texture: Texture, face: int, number: int, offset: Offset, texels: Array) -> None:
        dimensions = self._edit(texture)
        function = getattr(self._driver, f"glTexSubImage{dimensions}D")
        region = (*offset[:dimensions], *texels.shape[2::-1][:dimensions])
        self._queue.add_with_data(
            function, face, number, *region, *transfer_coding(texels), data=np.ascontiguousarray(texels)
        )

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
        self._send_parameters(texture)
        self._queue.add(self._driver.glGenerateMipmap, texture.target)

    def read(self, texture: Texture, face: int, number: int, texels: Array) -> None:
        """The next flush fills the array."""
        self._edit(texture)
        self._queue.add_with_data(self._driver.glGetTexImage, face, number, *transfer_coding(texels), data=texels)

    def read_compressed(self, texture: Texture, face: int, number: int, data: Array) -> None:
        self._edit(texture)
        self._queue.add_with_data(self._driver.glGetCompressedTexImage, face, number, data=data)

    def release(self, texture: Texture) -> None:
        if texture.gpu is not None:
            self._drop_rim(texture)
            self._queue.add(self._driver.delete, "Textures", texture.gpu.name)
            expected = self._queue.expected
            for key in [key for key, name in expected.items() if name == texture.gpu.name and isinstance(key, tuple)]:
                del expected[key]
            texture.gpu, texture.parameters_sent = None, False
