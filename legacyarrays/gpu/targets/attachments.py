"""The images that can be attached to a framebuffer object, and the rules for a complete set of them."""

from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakSet

from legacyarrays.gpu.targets.target import Extent
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL
from legacyarrays.state.texture_formats import NO_FORMAT, InternalFormat
from legacyarrays.state.textures import Holder, Texture

COLOR_ATTACHMENTS = range(GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT0 + limits.DRAW_BUFFERS)


@dataclass(eq=False)
class Renderbuffer:
    name: int
    gpu: int
    requested_format: int = GL.RGBA
    format: InternalFormat = NO_FORMAT
    size: Extent = (0, 0)
    samples: int = 0
    deleted: bool = False
    holders: WeakSet[Holder] = field(default_factory=WeakSet)


class Storage(NamedTuple):
    """What an attached image is like. Its size is zero if there is nothing to draw into."""

    format: InternalFormat = NO_FORMAT
    size: Extent = (0, 0)
    samples: int = 0
    fixed_samples: bool = True
    layered_as: int = GL.NONE  # the texture's target, if all its layers are attached


class Attachment(NamedTuple):
    image: Texture | Renderbuffer
    face: int = 0
    level: int = 0
    layer: int = 0
    layered: bool = False

    def storage(self) -> Storage:
        image = self.image
        if isinstance(image, Renderbuffer):
            return Storage(image.format, image.size, image.samples)
        level = image.levels.get((self.face, self.level))
        if level is None:
            return Storage()
        width, height, layers = level.size
        if image.target == GL.TEXTURE_1D_ARRAY:
            height, layers = 1, height
        faces = image.faces if self.layered else ()
        exists = self.layer < layers and all(level.is_like(image.levels.get((face, self.level))) for face in faces)
        size = (width, height) if exists else (0, 0)
        return Storage(level.format, size, level.samples, level.fixed_samples, image.target * self.layered)


def _fits(point: int, storage: Storage) -> bool:
    found = storage.format
    if not all(storage.size) or not found.is_renderable:
        return False
    if point == GL.DEPTH_ATTACHMENT:
        return found.base == GL.DEPTH_COMPONENT
    return found.stencil_bits > 0 if point == GL.STENCIL_ATTACHMENT else found.is_color


def status_of(storages: dict[int, Storage]) -> int:
    """Whether the attachments are complete, by the rules that hold on every driver."""
    if not storages:
        return GL.FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT
    if not all(_fits(point, storage) for point, storage in storages.items()):
        return GL.FRAMEBUFFER_INCOMPLETE_ATTACHMENT
    if len({(each.samples, each.fixed_samples) for each in storages.values()}) > 1:
        return GL.FRAMEBUFFER_INCOMPLETE_MULTISAMPLE
    color_targets = {each.layered_as for point, each in storages.items() if point in COLOR_ATTACHMENTS}
    if len({bool(each.layered_as) for each in storages.values()}) > 1 or len(color_targets) > 1:
        return GL.FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS
    return GL.FRAMEBUFFER_COMPLETE
