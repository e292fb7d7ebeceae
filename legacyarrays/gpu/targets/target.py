"""What a context draws into: the host's own framebuffer, or one that the layer keeps off screen."""

import ctypes
from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any

from legacyarrays.errors import SetupError
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.spec.registry import GL
from legacyarrays.state.texture_formats import InternalFormat

Extent = tuple[int, int]
Buffers = int | tuple[int, ...]  # what glDrawBuffer or glDrawBuffers chose
ALL_BUFFERS = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT
# Which of the front (0) and back (1) colour buffers each name means. There are no right or auxiliary ones.
SIDES = {
    GL.NONE: (), GL.FRONT: (0,), GL.FRONT_LEFT: (0,), GL.BACK: (1,), GL.BACK_LEFT: (1,), GL.LEFT: (0, 1),
    GL.FRONT_AND_BACK: (0, 1),
}  # fmt: skip


@lru_cache(maxsize=64)
def _sides(buffers: tuple[int, ...], double_buffered: bool) -> tuple[int, ...]:
    return tuple(side for each in buffers for side in SIDES.get(each, ()) if side == 0 or double_buffered)


def bind_framebuffer(queue: Queue, role: int, name: int) -> None:
    queue.set("glBindFramebuffer", role, name, part=role)


class Framebuffer:
    """A framebuffer object with a renderbuffer of the given format on each attachment."""

    def __init__(self, queue: Queue, formats: dict[int, int], samples: int = 0) -> None:
        self._queue, self._formats, self._samples = queue, formats, samples
        self.name = queue.driver.create("Framebuffers")
        self._renderbuffers = {attachment: queue.driver.create("Renderbuffers") for attachment in formats}
        self.size: Extent = (0, 0)

    def resize(self, size: Extent) -> None:
        queue, driver = self._queue, self._queue.driver
        if size != self.size:
            self.size = size
            bind_framebuffer(queue, GL.READ_FRAMEBUFFER, self.name)
            for attachment, name in self._renderbuffers.items():
                queue.add(driver.glBindRenderbuffer, GL.RENDERBUFFER, name)
                storage = (GL.RENDERBUFFER, self._samples, self._formats[attachment], *size)
                queue.add(driver.glRenderbufferStorageMultisample, *storage)
                queue.add(driver.glFramebufferRenderbuffer, GL.READ_FRAMEBUFFER, attachment, GL.RENDERBUFFER, name)

    def lend(self, attachment: int, other: "Framebuffer", place: int) -> None:
        """Attach one of the renderbuffers to another framebuffer too."""
        bind_framebuffer(self._queue, GL.READ_FRAMEBUFFER, other.name)
        attach = self._queue.driver.glFramebufferRenderbuffer
        self._queue.add(attach, GL.READ_FRAMEBUFFER, place, GL.RENDERBUFFER, self._renderbuffers[attachment])

    def release(self) -> None:
        self._queue.delete_framebuffer(self.name)
        for name in self._renderbuffers.values():
            self._queue.add(self._queue.driver.delete, "Renderbuffers", name)


class Target:
    """A `buffer` is one of the names that glDrawBuffer takes."""

    def __init__(self, queue: Queue, name: int, visual: Visual) -> None:
        self.queue, self.name, self.visual = queue, name, visual
        self._resolved: Framebuffer | None = None
        self.number = 0  # the program's name for it
        self.status: int = GL.FRAMEBUFFER_COMPLETE
        self.floating = False  # some colour buffer holds floats
        self.signed_or_float = False  # some colour buffer can hold values outside [0, 1]
        base = GL.RGBA if visual.alpha_bits else GL.RGB
        self._format = InternalFormat(base, _color_format(visual), max(*visual.color_bits, visual.alpha_bits))

    @property
    def size(self) -> Extent:
        raise NotImplementedError

    @property
    def last_size(self) -> Extent:
        """The size when it was last asked for, which saves a question to the window system."""
        return self.size

    @staticmethod
    def each_of(buffer: Buffers) -> tuple[int, ...]:
        return buffer if isinstance(buffer, tuple) else (buffer,)

    def sides(self, buffer: Buffers) -> tuple[int, ...]:
        """Those of the buffer's sides that exist."""
        return _sides(self.each_of(buffer), self.visual.double_buffered)

    def has(self, buffer: Buffers) -> bool:
        return all(each == GL.NONE or self.sides(each) for each in self.each_of(buffer))

    def refresh(self) -> bool:
        """Follow a change in the images that are attached. Return whether there has been one."""
        return False

    def publish(self) -> None:
        """Tell the core what `refresh` has found, and the status."""

    def combination(self) -> Hashable:
        """All that decides whether the driver can draw into it. None if that is not worth asking, or remembering."""
        return None

    @property
    def follows_textures(self) -> bool:
        """Whether the range of levels of a texture decides if the driver can use what is attached."""
        return False

    def check_complete(self) -> None:
        """Call before it is drawn into or read. Raises GLError if it cannot be."""

    def check_readable(self) -> None:
        """Call before any read but a blit. Raises GLError if it cannot be read."""

    def color_format(self, buffer: int) -> InternalFormat:
        return self._format

    def depth_kind(self) -> int:
        """The type of its depths."""
        return GL.FLOAT if self.visual.depth_bits > 24 else GL.UNSIGNED_NORMALIZED

    def attachments(self, buffer: Buffers) -> list[int]:
        """The driver's names for what the buffer means, one for each output of the fragment shader."""
        raise NotImplementedError

    def describe_visual(self, facts: Any) -> None:
        """Fill that part of the record `target` which holds even while nothing can be drawn."""
        visual = self.visual
        facts.color_index, facts.samples, facts.floating = visual.color_index, visual.samples, self.floating
        facts.depth_bits, facts.stencil_bits, facts.accum_bits = (
            visual.depth_bits,
            visual.stencil_bits,
            visual.accum_bits,
        )
        facts.signed_or_float, facts.integer = self.signed_or_float, False
        facts.attached = facts.integer_attachments = facts.has_legacy_colors = 0
        facts.narrow = not self.name and max(visual.color_bits) <= 8
        facts.follows_textures = self.follows_textures

    def describe(self, facts: Any, buffer: Buffers) -> None:
        """Fill all of the record, just before the core draws into that buffer."""
        self.check_complete()
        attachments = self.attachments(buffer)
        self.describe_visual(facts)
        facts.framebuffer, facts.attachment_count = self.name, len(attachments)
        facts.attachments[: len(attachments)] = attachments
        facts.size[:] = self.last_size

    def draw_to(self, attachments: list[int]) -> None:
        bind_framebuffer(self.queue, GL.DRAW_FRAMEBUFFER, self.name)
        if len(attachments) > 1:
            names = (ctypes.c_uint * len(attachments))(*attachments)
            self.queue.add(self.queue.driver.glDrawBuffers, len(names), names)
        else:
            self.queue.add(self.queue.driver.glDrawBuffer, attachments[0] if attachments else GL.NONE)

    def read_from(self, attachment: int) -> None:
        bind_framebuffer(self.queue, GL.READ_FRAMEBUFFER, self.name)
        self.queue.add(self.queue.driver.glReadBuffer, attachment)

    def bind_for_reading(self, buffer: int, plane: int = 0) -> None:
        queue, attachments = self.queue, self.attachments(buffer)
        self.read_from(attachments[plane] if attachments else GL.NONE)
        if self.visual.samples and self.name:
            # A multisampled framebuffer object cannot be read directly.
            formats = {GL.COLOR_ATTACHMENT0: self._format.storage}
            if self.visual.depth_bits or self.visual.stencil_bits:
                formats[GL.DEPTH_STENCIL_ATTACHMENT] = GL.DEPTH24_STENCIL8
            self._resolved = self._resolved or Framebuffer(queue, formats)
            self._resolved.resize(self.size)
            bind_framebuffer(queue, GL.READ_FRAMEBUFFER, self.name)
            bind_framebuffer(queue, GL.DRAW_FRAMEBUFFER, self._resolved.name)
            self.blit(ALL_BUFFERS if self.visual.stencil_bits else ALL_BUFFERS & ~GL.STENCIL_BUFFER_BIT)
            bind_framebuffer(queue, GL.READ_FRAMEBUFFER, self._resolved.name)

    def blit(self, mask: int, x: int = 0, y: int = 0) -> None:
        """Copy the whole of what is bound for reading to (x, y) in what is bound for drawing."""
        width, height = self.size
        self.queue.enable(GL.SCISSOR_TEST, False)
        corners = (0, 0, width, height, x, y, x + width, y + height)
        self.queue.add(self.queue.driver.glBlitFramebuffer, *corners, mask, GL.NEAREST)

    def release(self) -> None:
        if self._resolved:
            self._resolved.release()


def _color_format(visual: Visual) -> int:
    return GL.RGBA8 if visual.alpha_bits or visual.color_index else GL.RGB8


class OffscreenTarget(Target):
    """A colour-index buffer takes two attachments, with one bit of the index in each channel."""

    def __init__(self, queue: Queue, visual: Visual, size: Extent) -> None:
        samples = 0 if visual.color_index else min(visual.samples, queue.driver.integer(GL.MAX_SAMPLES))
        self._planes = 2 if visual.color_index else 1
        colors = range(GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT0 + self._planes * (1 + visual.double_buffered))
        formats = dict.fromkeys(colors, _color_format(visual)) | {GL.DEPTH_STENCIL_ATTACHMENT: GL.DEPTH24_STENCIL8}
        self._framebuffer = Framebuffer(queue, formats, samples)
        super().__init__(queue, self._framebuffer.name, visual._replace(samples=samples))
        self._largest = queue.driver.integer(GL.MAX_RENDERBUFFER_SIZE)
        self._swapped = list(zip(self.attachments(GL.BACK), self.attachments(GL.FRONT), strict=False))
        self._drawn_side: Framebuffer | None = None
        self.resize(size)

    @property
    def size(self) -> Extent:
        return self._framebuffer.size

    def resize(self, size: Extent) -> None:
        """Give it that size, and clear it."""
        if not all(0 < side <= self._largest for side in size):
            raise SetupError(f"a framebuffer of {size[0]}x{size[1]} is outside this driver's 1 to {self._largest}")
        self._framebuffer.resize(size)
        queue, attachments = self.queue, self.attachments(GL.FRONT_AND_BACK)
        self.draw_to(attachments)
        queue.enable(GL.SCISSOR_TEST, False)
        queue.set_color_masks(True, len(attachments))
        queue.set("glDepthMask", True)
        queue.set("glStencilMaskSeparate", GL.FRONT, 0xFF, part=GL.FRONT)
        queue.set("glClearColor", 0, 0, 0, 0)
        queue.set("glClearDepth", 1)
        queue.set("glClearStencil", 0)
        queue.add(queue.driver.glClear, ALL_BUFFERS)

    def attachments(self, buffer: Buffers) -> list[int]:
        if isinstance(buffer, tuple):
            return [name for each in buffer for name in self.attachments(each) or [GL.NONE]]
        planes = range(self._planes)
        return [GL.COLOR_ATTACHMENT0 + side * self._planes + plane for side in self.sides(buffer) for plane in planes]

    def drawn_side(self) -> int:
        """The name of a framebuffer with only the back buffer, if there is one, and the depths, for moderngl."""
        if self._drawn_side is None:
            self._drawn_side = Framebuffer(self.queue, {})
            color = self.attachments(GL.FRONT_AND_BACK)[-1]
            self._framebuffer.lend(color, self._drawn_side, GL.COLOR_ATTACHMENT0)
            self._framebuffer.lend(GL.DEPTH_STENCIL_ATTACHMENT, self._drawn_side, GL.DEPTH_STENCIL_ATTACHMENT)
        return self._drawn_side.name

    def copy_back_to_front(self) -> None:
        if self._swapped:
            bind_framebuffer(self.queue, GL.READ_FRAMEBUFFER, self.name)
            bind_framebuffer(self.queue, GL.DRAW_FRAMEBUFFER, self.name)
            self.queue.enable(GL.SCISSOR_TEST, False)
            self.queue.add(self._copy_planes, *self.size)

    def _copy_planes(self, width: int, height: int) -> None:
        driver = self.queue.driver
        for back, front in self._swapped:
            driver.glReadBuffer(back)
            driver.glDrawBuffer(front)
            driver.glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL.COLOR_BUFFER_BIT, GL.NEAREST)

    def release(self) -> None:
        super().release()
        self._framebuffer.release()
        if self._drawn_side:
            self._drawn_side.release()


class HostTarget(Target):
    """The framebuffer that is bound when this is made: a window's, or a framebuffer object of the host's."""

    def __init__(self, queue: Queue, window_size: Callable[[], Extent]) -> None:
        driver = queue.driver
        name = driver.integer(GL.DRAW_FRAMEBUFFER_BINDING)
        self._window_size = window_size
        self._last_size: Extent | None = None
        self._attachment = driver.integer(GL.DRAW_BUFFER0) if name else 0
        # A framebuffer object has one colour buffer, which stands for both front and back.
        double_buffered = bool(name or driver.integer(GL.DOUBLEBUFFER))
        color = self._attachment if name else GL.BACK_LEFT if double_buffered else GL.FRONT_LEFT
        depth, stencil = (GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT) if name else (GL.DEPTH, GL.STENCIL)
        red, green, blue, alpha, depth_bits, stencil_bits = (
            _attachment_value(driver, attachment, GL.FRAMEBUFFER_ATTACHMENT_RED_SIZE + place)
            for place, attachment in enumerate([color] * 4 + [depth, stencil])
        )
        samples = driver.integer(GL.SAMPLES)
        visual = Visual(double_buffered, (red, green, blue), alpha, depth_bits, stencil_bits, samples=samples)
        super().__init__(queue, name, visual)
        kind, encoding = (
            _attachment_value(driver, color, each)
            for each in (GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING)
        )
        if encoding == GL.SRGB:
            self._format = self._format._replace(storage=GL.SRGB8_ALPHA8 if alpha else GL.SRGB8)
        elif kind == GL.FLOAT:
            self._format = self._format._replace(storage=GL.RGBA32F if red > 16 else GL.RGBA16F, kind=kind)
            self.floating = self.signed_or_float = True
        self._object_size = _attachment_size(driver, color or depth) if name else None

    def is_same_as(self, other: Target) -> bool:
        def facts(each: HostTarget) -> object:
            return each.name, each.size, each.visual, each._attachment, each._format

        return isinstance(other, HostTarget) and facts(self) == facts(other)

    @property
    def size(self) -> Extent:
        self._last_size = self._object_size or self._window_size()
        return self._last_size

    @property
    def last_size(self) -> Extent:
        return self._last_size or self.size

    def attachments(self, buffer: Buffers) -> list[int]:
        if not self.sides(buffer):
            return []
        if isinstance(buffer, tuple):
            return [self._attachment] if self.name else list(buffer)
        if not self.name and len(self.sides(buffer)) > 1:
            return [GL.FRONT_LEFT, GL.BACK_LEFT]  # Mesa does not copy one output of a shader to both sides
        return [self._attachment or buffer] if self._attachment or not self.name else []

    def bind_for_reading(self, buffer: int, plane: int = 0) -> None:
        super().bind_for_reading(GL.FRONT if buffer == GL.FRONT_AND_BACK else buffer, plane)


def _attachment_value(driver: Driver, attachment: int, name: int) -> int:
    query = driver.glGetFramebufferAttachmentParameteriv
    present = attachment and driver.ask(query, GL.DRAW_FRAMEBUFFER, attachment, GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)
    return driver.ask(query, GL.DRAW_FRAMEBUFFER, attachment, name) if present else 0


def _attachment_size(driver: Driver, attachment: int) -> Extent | None:
    """None for an attachment that is neither a renderbuffer nor a plain 2D texture."""
    name = _attachment_value(driver, attachment, GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME)
    if _attachment_value(driver, attachment, GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) == GL.RENDERBUFFER:
        bind, target, binding = driver.glBindRenderbuffer, GL.RENDERBUFFER, GL.RENDERBUFFER_BINDING
        query, level, sides = driver.glGetRenderbufferParameteriv, [], (GL.RENDERBUFFER_WIDTH, GL.RENDERBUFFER_HEIGHT)
    else:
        bind, target, binding = driver.glBindTexture, GL.TEXTURE_2D, GL.TEXTURE_BINDING_2D
        if driver.integer(GL.SAMPLES):
            target, binding = GL.TEXTURE_2D_MULTISAMPLE, GL.TEXTURE_BINDING_2D_MULTISAMPLE
        level = [_attachment_value(driver, attachment, GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL)]
        query, sides = driver.glGetTexLevelParameteriv, (GL.TEXTURE_WIDTH, GL.TEXTURE_HEIGHT)
    before = driver.integer(binding)
    bind(target, name)
    bound = driver.integer(binding) == name
    width, height = (driver.ask(query, target, *level, side) for side in sides)
    bind(target, before)
    if not bound:
        driver.glGetError()
    return (width, height) if bound else None
