"""The framebuffer objects that the program makes."""

from collections.abc import Hashable
from typing import Any

from legacyarrays.binding.records import record
from legacyarrays.errors import GLError, invalid_operation
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.targets.attachments import COLOR_ATTACHMENTS, Attachment, Renderbuffer, Storage, status_of
from legacyarrays.gpu.targets.target import Buffers, Extent, Target, bind_framebuffer
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.gpu.textures.textures import Textures
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.texture_formats import LEGACY_BASES, NO_FORMAT, InternalFormat
from legacyarrays.state.textures import ARRAYS, Texture

__all__ = ["COLOR_ATTACHMENTS", "ObjectTarget", "Renderbuffer"]


class ObjectTarget(Target):
    """`number` is the program's name for it."""

    def __init__(self, queue: Queue, textures: Textures, number: int) -> None:
        super().__init__(queue, queue.driver.create("Framebuffers"), Visual())
        self.number, self._textures = number, textures
        self.attached: dict[int, Attachment] = {}
        self._storages: dict[int, Storage] = {}  # as the driver knows them
        self._size: Extent = (0, 0)
        self._facts = record("framebuffer_facts").from_buffer(queue.core.make_framebuffer(number))
        self._facts.draw_buffer[:2], self._facts.read_buffer = (1, GL.COLOR_ATTACHMENT0), GL.COLOR_ATTACHMENT0

    @property
    def size(self) -> Extent:
        return self._size

    def outdate(self) -> None:
        self._facts.is_current = False

    def attach(self, point: int, attachment: Attachment | None) -> None:
        before = self.attached.pop(point, None)
        if before and all(each.image != before.image for each in self.attached.values()):
            before.image.holders.discard(self)
        self._storages.pop(point, None)
        self.outdate()
        if attachment:
            self.attached[point] = attachment
            attachment.image.holders.add(self)
        self._send(point, attachment)

    def _send(self, point: int, attachment: Attachment | None) -> None:
        queue, driver, place = self.queue, self.queue.driver, (GL.READ_FRAMEBUFFER, point)
        bind_framebuffer(queue, GL.READ_FRAMEBUFFER, self.name)
        if attachment is None:
            queue.add(driver.glFramebufferRenderbuffer, *place, GL.RENDERBUFFER, 0)
            return
        image, face, level, layer, layered = attachment
        self._storages[point] = attachment.storage()
        if isinstance(image, Renderbuffer):
            queue.add(driver.glFramebufferRenderbuffer, *place, GL.RENDERBUFFER, image.gpu)
            return
        name = self._textures.name_of(image)
        queue.edit_texture(image.target, name)  # a name is no texture until it has been bound
        if image.target == GL.TEXTURE_CUBE_MAP and not layered:
            queue.add(driver.glFramebufferTexture2D, *place, face, name, level)
        elif image.target in (GL.TEXTURE_3D, *ARRAYS) and not layered:
            queue.add(driver.glFramebufferTextureLayer, *place, name, level, layer)
        else:
            queue.add(driver.glFramebufferTexture, *place, name, level)

    def refresh(self) -> bool:
        if self._facts.is_current:
            return False
        self._facts.is_current, self._facts.is_described, self._facts.status = True, False, 0
        for point, attachment in self.attached.items():
            storage, known = attachment.storage(), self._storages[point]
            # The driver does not see by itself that another context has given an image new storage.
            if storage != known and all(storage.size) and not attachment.image.deleted:
                self._send(point, attachment)
            self._storages[point] = storage
        storages = self._storages.values()
        colors = [self.color_format(point) for point in COLOR_ATTACHMENTS if point in self.attached]
        red, green, blue, alpha, _, _ = (colors[0] if colors else NO_FORMAT).channel_bits
        depth, stencil = self.color_format(GL.DEPTH_ATTACHMENT), self.color_format(GL.STENCIL_ATTACHMENT)
        samples = max((each.samples for each in storages), default=0)
        self.visual = Visual(False, (red, green, blue), alpha, depth.channel_bits[4], stencil.stencil_bits, 0, samples)
        self.floating = any(each.kind == GL.FLOAT for each in colors)
        self.signed_or_float = any(each.is_signed_or_float for each in colors)
        width, height = (min((each.size[axis] for each in storages), default=0) for axis in range(2))
        self._size, self.status = (width, height), status_of(self._storages)
        return True

    def publish(self) -> None:
        self.describe_visual(self._facts.target)
        self._facts.status = 0 if self.follows_textures else self.status

    def combination(self) -> Hashable:
        if self.status != GL.FRAMEBUFFER_COMPLETE or self.follows_textures:
            return None
        depth, stencil = (self.attached.get(point) for point in (GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT))
        images = frozenset(
            (point, self.attached[point].face, each.format.storage, each.samples, each.layered_as)
            for point, each in self._storages.items()
        )
        return images, depth == stencil

    def _lower_levels(self) -> list[Texture]:
        return [each.image for each in self.attached.values() if each.level and isinstance(each.image, Texture)]

    @property
    def follows_textures(self) -> bool:
        return bool(self._lower_levels())

    def color_format(self, buffer: int) -> InternalFormat:
        """It takes the depth and stencil attachments too."""
        return self._storages[buffer].format if buffer in self._storages else NO_FORMAT

    def depth_kind(self) -> int:
        return self.color_format(GL.DEPTH_ATTACHMENT).kind

    def describe_visual(self, facts: Any) -> None:
        super().describe_visual(facts)
        for place, point in enumerate(COLOR_ATTACHMENTS):
            if point in self.attached:
                found = self.color_format(point)
                facts.attached |= 1 << place
                facts.integer_attachments |= found.is_integer << place
                facts.has_legacy_colors |= found.base in LEGACY_BASES

    def describe(self, facts: Any, buffer: Buffers) -> None:
        super().describe(facts, buffer)
        facts.integer = any(self.color_format(first).is_integer for first in self.each_of(buffer)[:1])

    def has(self, buffer: Buffers) -> bool:
        return all(each == GL.NONE or each in COLOR_ATTACHMENTS for each in self.each_of(buffer))

    def attachments(self, buffer: Buffers) -> list[int]:
        return [each if each in self.attached else GL.NONE for each in self.each_of(buffer)]

    def check_complete(self) -> None:
        if self.status != GL.FRAMEBUFFER_COMPLETE:
            reason = f"framebuffer {self.number} is not complete: {token_name(self.status)}"
            raise GLError(GL.INVALID_FRAMEBUFFER_OPERATION, reason)
        for texture in self._lower_levels():
            if not texture.deleted:
                self._textures.settle(texture)

    def check_readable(self) -> None:
        self.check_complete()
        if self.visual.samples:
            raise invalid_operation("a multisampled framebuffer object can be read only by glBlitFramebuffer")

    def bind_for_reading(self, buffer: int, plane: int = 0) -> None:
        self.check_readable()
        self.read_from(self.attachments(buffer)[0])

    def release(self) -> None:
        self.queue.delete_framebuffer(self.name)
