"""Framebuffer objects and renderbuffers that the program makes."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from legacyarrays.errors import GLError, invalid_operation
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.targets.target import Buffers, Extent, Target, bind_framebuffer
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.gpu.textures.textures import Textures
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.textures import INTERNAL_FORMATS, InternalFormat, Texture

COLOR_ATTACHMENTS = range(GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT0 + 8)  # what every core driver has
_BASES = {GL.DEPTH_ATTACHMENT: (GL.DEPTH_COMPONENT,), GL.STENCIL_ATTACHMENT: (GL.DEPTH_COMPONENT, GL.STENCIL_INDEX)}
_CHANNELS = {
    GL.ALPHA: "A", GL.LUMINANCE: "R", GL.LUMINANCE_ALPHA: "RA", GL.INTENSITY: "R", GL.RED: "R", GL.RG: "RG",
    GL.RGB: "RGB", GL.RGBA: "RGBA", GL.DEPTH_COMPONENT: "D",
}  # fmt: skip
_STENCIL_NAMES = (GL.STENCIL_INDEX, GL.STENCIL_INDEX1, GL.STENCIL_INDEX4, GL.STENCIL_INDEX8, GL.STENCIL_INDEX16)
_COMPRESSED = {value for name, value in vars(GL).items() if name.startswith("COMPRESSED")}
RENDERBUFFER_FORMATS = {
    name: found for name, found in INTERNAL_FORMATS.items() if name > 4 and name not in _COMPRESSED
} | dict.fromkeys(_STENCIL_NAMES, InternalFormat(GL.STENCIL_INDEX, GL.STENCIL_INDEX8))


def channel_bits(found: InternalFormat | None) -> tuple[int, ...]:
    """Of red, green, blue, alpha, depth and stencil."""
    if found is None:
        return (0,) * 6
    return (*(found.bits * (channel in _CHANNELS.get(found.base, "")) for channel in "RGBAD"), found.stencil_bits)


@dataclass(eq=False)
class Renderbuffer:
    name: int
    gpu: int
    requested_format: int = GL.RGBA
    format: InternalFormat | None = None
    size: Extent = (0, 0)
    samples: int = 0
    deleted: bool = False


class Attachment(NamedTuple):
    image: Texture | Renderbuffer
    face: int = 0
    level: int = 0
    layer: int = 0

    def describe(self) -> tuple[InternalFormat | None, Extent, int]:
        """The format, size and samples that it has now. No format, if there is nothing to draw into."""
        image = self.image
        if isinstance(image, Renderbuffer):
            return image.format if all(image.size) else None, image.size, image.samples
        level = image.levels.get((self.face, self.level))
        if level is None or not all(level.size) or self.layer >= level.size[2] or level.format.block_bytes:
            return None, (0, 0), 0
        return level.format, level.size[:2], 0


def _fits(point: int, found: InternalFormat | None) -> bool:
    if found is None:
        return False
    if point in _BASES:
        return found.base in _BASES[point] and (point == GL.DEPTH_ATTACHMENT or found.stencil_bits > 0)
    return found.base not in _BASES[GL.STENCIL_ATTACHMENT]


class ObjectTarget(Target):
    """`number` is the program's name for it."""

    def __init__(self, queue: Queue, textures: Textures, number: int) -> None:
        super().__init__(queue, queue.driver.create("Framebuffers"), Visual())
        self.number, self._textures = number, textures
        self.attached: dict[int, Attachment] = {}
        self._as_attached: dict[int, object] = {}  # what each image was like then
        self.draw_buffer = self.read_buffer = GL.COLOR_ATTACHMENT0
        self._size: Extent = (0, 0)
        self.refresh()

    @property
    def size(self) -> Extent:
        return self._size

    def attach(self, point: int, attachment: Attachment | None) -> None:
        queue, driver, place = self.queue, self.queue.driver, (GL.READ_FRAMEBUFFER, point)
        bind_framebuffer(queue, GL.READ_FRAMEBUFFER, self.name)
        if attachment is None:
            self.attached.pop(point, None)
            queue.add(driver.glFramebufferRenderbuffer, *place, GL.RENDERBUFFER, 0)
            return
        image, face, level, layer = self.attached[point] = attachment
        self._as_attached[point] = attachment.describe()
        if isinstance(image, Renderbuffer):
            queue.add(driver.glFramebufferRenderbuffer, *place, GL.RENDERBUFFER, image.gpu)
            return
        name = self._textures.name_of(image)
        queue.edit_texture(image.target, name)  # a name is no texture until it has been bound
        if image.target == GL.TEXTURE_3D:
            queue.add(driver.glFramebufferTextureLayer, *place, name, level, layer)
        else:
            function = driver.glFramebufferTexture1D if face == GL.TEXTURE_1D else driver.glFramebufferTexture2D
            queue.add(function, *place, face, name, level)

    def refresh(self) -> bool:
        before = self.status, self.visual, self._size, self.floating
        images = {point: self.attached[point].describe() for point in sorted(self.attached)}
        for point, image in images.items():
            # The driver does not see by itself that another context has given an image new storage.
            if image[0] and image != self._as_attached[point] and not self.attached[point].image.deleted:
                self.attach(point, self.attached[point])
        samples = {count for _, _, count in images.values()}
        if not images:
            self.status = GL.FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT
        elif not all(_fits(point, found) for point, (found, _, _) in images.items()):
            self.status = GL.FRAMEBUFFER_INCOMPLETE_ATTACHMENT
        else:
            self.status = GL.FRAMEBUFFER_INCOMPLETE_MULTISAMPLE if len(samples) > 1 else GL.FRAMEBUFFER_COMPLETE
        formats = {point: found for point, (found, _, _) in images.items()}
        color = next((found for point, found in formats.items() if point in COLOR_ATTACHMENTS), None)
        red, green, blue, alpha, _, _ = channel_bits(color)
        depth, stencil = (channel_bits(formats.get(point)) for point in (GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT))
        self.visual = Visual(False, (red, green, blue), alpha, depth[4], stencil[5], 0, max(samples, default=0))
        self.floating = bool(color and color.floating)
        width, height = (min((size[axis] for _, size, _ in images.values()), default=0) for axis in range(2))
        self._size = width, height
        return before != (self.status, self.visual, self._size, self.floating)

    def _lower_levels(self) -> list[Texture]:
        """The textures whose range of levels decides whether the driver can use what is attached."""
        return [image for image, _, level, _ in self.attached.values() if level and isinstance(image, Texture)]

    def settle_textures(self) -> None:
        for texture in self._lower_levels():
            if not texture.deleted:
                self._textures.settle(texture)

    def describe_visual(self, facts: Any) -> None:
        super().describe_visual(facts)
        facts.follows_textures = bool(self._lower_levels())

    def has(self, buffer: Buffers) -> bool:
        return all(each == GL.NONE or each in COLOR_ATTACHMENTS for each in self.each_of(buffer))

    def attachments(self, buffer: Buffers) -> list[int]:
        return [each if each in self.attached else GL.NONE for each in self.each_of(buffer)]

    def check_complete(self) -> None:
        if self.status != GL.FRAMEBUFFER_COMPLETE:
            reason = f"framebuffer {self.number} is not complete: {token_name(self.status)}"
            raise GLError(GL.INVALID_FRAMEBUFFER_OPERATION, reason)
        self.settle_textures()

    def bind_for_reading(self, buffer: int, plane: int = 0) -> None:
        self.check_complete()
        if self.visual.samples:
            raise invalid_operation("a multisampled framebuffer object can be read only by glBlitFramebuffer")
        self.read_from(self.attachments(buffer)[0])

    def release(self) -> None:
        self.queue.delete_framebuffer(self.name)
