"""Texture objects and their images. The core holds their parameters, and judges their completeness."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol
from weakref import WeakSet

from legacyarrays.binding import Handle
from legacyarrays.binding.records import record
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_store import Size
from legacyarrays.spec.registry import GL
from legacyarrays.state.texture_formats import InternalFormat
from legacyarrays.state.views import View

CUBE_FACES = range(GL.TEXTURE_CUBE_MAP_POSITIVE_X, GL.TEXTURE_CUBE_MAP_NEGATIVE_Z + 1)
# The number of dimensions of each target's images. For an array, the last one counts its layers.
DIMENSIONS = {
    GL.TEXTURE_1D: 1, GL.TEXTURE_2D: 2, GL.TEXTURE_RECTANGLE: 2, GL.TEXTURE_CUBE_MAP: 2, GL.TEXTURE_3D: 3,
    GL.TEXTURE_1D_ARRAY: 2, GL.TEXTURE_2D_ARRAY: 3, GL.TEXTURE_2D_MULTISAMPLE: 2, GL.TEXTURE_2D_MULTISAMPLE_ARRAY: 3,
}  # fmt: skip
ARRAYS = (GL.TEXTURE_1D_ARRAY, GL.TEXTURE_2D_ARRAY, GL.TEXTURE_2D_MULTISAMPLE_ARRAY)
MULTISAMPLED = (GL.TEXTURE_2D_MULTISAMPLE, GL.TEXTURE_2D_MULTISAMPLE_ARRAY)
MIPMAPPED = tuple(target for target in DIMENSIONS if target not in (GL.TEXTURE_RECTANGLE, *MULTISAMPLED))
WRAPS = (GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R)


class Level(NamedTuple):
    size: Size  # without the border
    border: int
    requested_format: int
    format: InternalFormat
    samples: int = 0
    fixed_samples: bool = True  # the sample locations are the same in every texel
    # If it has a border, the whole image, as format.coding. A core texture cannot store a border.
    bordered: Array | None = None

    def is_like(self, other: "Level | None") -> bool:
        """Whether the two levels are equal apart from their texels."""
        return other is not None and self[:-1] == other[:-1]


class Holder(Protocol):
    """A framebuffer object, which must be told when an attached image gets new storage."""

    def outdate(self) -> None: ...


@dataclass
class _Images:
    levels: dict[tuple[int, int], Level] = field(default_factory=dict)  # by image target (a cube's face) and level
    holders: WeakSet[Holder] = field(default_factory=WeakSet)
    buffer_format: int = GL.LUMINANCE8  # of a buffer texture


class Texture(View):
    """A view of one of the core's textures."""

    __slots__ = ("images", "levels", "target")

    def __init__(self, handle: Handle) -> None:
        if handle.peer is None:
            handle.peer = _Images()
        self.handle, self.facts = handle, record("texture_facts").from_buffer(handle)
        self.target: int = self.facts.target
        self.images: _Images = handle.peer
        self.levels: dict[tuple[int, int], Level] = self.images.levels

    @property
    def holders(self) -> WeakSet[Holder]:
        return self.images.holders

    @property
    def axes(self) -> int:
        """How many of an image's dimensions have a border and shrink from level to level."""
        return DIMENSIONS[self.target] - (self.target in ARRAYS)

    @property
    def deleted(self) -> bool:
        return bool(self.facts.deleted)

    @property
    def parameters(self) -> Any:
        """The core's texture_parameters record."""
        return self.facts.parameters

    @property
    def sampling(self) -> Any:
        """The core's record of what shaders need to sample the texture, or None if it is incomplete."""
        return self.facts.sampling if self.facts.sampling.complete else None

    @property
    def faces(self) -> range | tuple[int]:
        return CUBE_FACES if self.target == GL.TEXTURE_CUBE_MAP else (self.target,)

    @property
    def base(self) -> Level | None:
        return self.levels.get((self.faces[0], self.parameters.base_level))

    def sizes(self, first: Size) -> list[Size]:
        """The sizes of a mipmap chain that starts with `first`."""
        width, height, depth = first
        axes = self.axes
        return [
            (max(width >> n, 1), max(height >> n, 1) if axes > 1 else height, max(depth >> n, 1) if axes > 2 else depth)
            for n in range(max(first[:axes]).bit_length() if self.target in MIPMAPPED else 1)
        ]
