"""Work on whole framebuffers: reading, accumulating and showing."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.pixel_formats import Coding
from legacyarrays.gpu.queue import PALETTE_UNIT, PIXELS_UNIT, Queue
from legacyarrays.gpu.renderer import Renderer
from legacyarrays.gpu.targets.target import Buffers, Extent, Framebuffer, OffscreenTarget, Target, bind_framebuffer
from legacyarrays.spec import dirty, limits
from legacyarrays.spec.registry import GL
from legacyarrays.state.texture_formats import SIZED_FORMATS, InternalFormat

_ONE_CHANNEL = {GL.R8: Coding(GL.RED, GL.UNSIGNED_BYTE), GL.R32F: Coding(GL.RED, GL.FLOAT)}
_WIDEST = {GL.INT: GL.RGBA32I, GL.UNSIGNED_INT: GL.RGBA32UI}
_READS = {
    GL.COLOR: Coding(GL.RGBA, GL.UNSIGNED_BYTE),
    GL.DEPTH: Coding(GL.DEPTH_COMPONENT, GL.FLOAT),
    GL.STENCIL: Coding(GL.STENCIL_INDEX, GL.UNSIGNED_BYTE),
}


class Region(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    def within(self, size: Extent) -> "Region":
        x, y = max(self.x, 0), max(self.y, 0)
        width, height = min(self.x + self.width, size[0]) - x, min(self.y + self.height, size[1]) - y
        return Region(x, y, width, height) if width > 0 and height > 0 else Region(self.x, self.y, 0, 0)


class Picture:
    """A 2D texture of the layer's own, which shaders read texel by texel."""

    def __init__(self, queue: Queue, unit: int = PIXELS_UNIT) -> None:
        self._queue, self._unit = queue, unit
        self.name = queue.driver.create("Textures")
        self.size: Extent = (0, 0)
        self.bind()
        queue.add(queue.driver.glTexParameteri, GL.TEXTURE_2D, GL.TEXTURE_MIN_FILTER, GL.NEAREST)

    def bind(self) -> None:
        self._queue.edit_texture(GL.TEXTURE_2D, self.name, self._unit)

    def define(self, storage: int, size: Extent, texels: Array | None = None, coding: Coding | None = None) -> None:
        self.bind()
        self.size = size
        coding = coding or _ONE_CHANNEL.get(storage) or SIZED_FORMATS[storage].coding
        arguments = (self._queue.driver.glTexImage2D, GL.TEXTURE_2D, 0, storage, *size, 0, coding.format, coding.type)
        if texels is None:
            self._queue.add(*arguments, None)
        else:
            self._queue.add_with_data(*arguments, data=np.ascontiguousarray(texels))

    def copy(self, region: Region, y: int = 0) -> None:
        """From the framebuffer that is bound for reading."""
        self.bind()
        self._queue.add(self._queue.driver.glCopyTexSubImage2D, GL.TEXTURE_2D, 0, 0, y, *region)

    def release(self) -> None:
        self._queue.core.queue_texture_deletion(self.name)


class Surface:
    def __init__(self, renderer: Renderer) -> None:
        self._renderer, self._queue, self._state = renderer, renderer.queue, renderer.state
        self._driver, self._core = renderer.driver, renderer.core
        self._bindings, self._common = renderer.bindings, renderer.core.common
        self._statuses: dict[Hashable, int] = {}  # what the driver has said of each combination of attachments
        self.palette = np.zeros((2**limits.INDEX_BITS, 4), np.uint8)
        self.palette[:, 3] = 255
        self.scratch = Picture(self._queue)
        self._palette = Picture(self._queue, PALETTE_UNIT)
        self._accum = Picture(self._queue)
        self._accum_framebuffer = Framebuffer(self._queue, {})
        self._scratch_framebuffer = Framebuffer(self._queue, {})

    @property
    def default(self) -> Target:
        return self._bindings.default

    @property
    def source(self) -> Target:
        """What pixels are read from."""
        return self._bindings.read

    def _window_changed(self) -> None:
        self._common.window.is_current = False
        self._common.reads_other_window = self._bindings.default_source is not self.default
        if not self._common.drawn_framebuffer:
            self._renderer.target_changed()

    def replace_default(self, target: Target) -> None:
        old, self._bindings.default = self.default, target
        old.release()
        if self._bindings.default_source is old:
            self.replace_default_source(target)
        self._window_changed()

    @contextmanager
    def standing_in(self, target: Target) -> Iterator[None]:
        """In here the target takes the window's place. It is released afterwards."""
        bindings = self._bindings
        before = bindings.default, bindings.default_source
        bindings.default = bindings.default_source = target
        self._window_changed()
        try:
            yield
        finally:
            target.release()
            bindings.default, bindings.default_source = before
            self._window_changed()

    def replace_default_source(self, target: Target) -> None:
        """The choice of buffer carries over, unless only one of the two has a back buffer."""
        old, self._bindings.default_source = self._bindings.default_source, target
        self._common.reads_other_window = target is not self.default
        if old.visual.double_buffered != target.visual.double_buffered:
            self._common.window.read_buffer = GL.BACK if target.visual.double_buffered else GL.FRONT
            if not self._common.read_framebuffer:
                self._state.values[GL.READ_BUFFER] = self._common.window.read_buffer

    def bind(self, drawn: int, read: int) -> None:
        """Bind the framebuffers that the program calls so. Until they change, the core binds them without Python."""
        before, window = self._common.drawn_framebuffer, self._common.window
        self._core.bind_framebuffers(drawn, read)
        self.refresh(rebound=drawn != before)
        if not drawn:
            # In another library's context the window is whichever framebuffer is bound, so Python looks each time.
            window.is_current, window.status = not self._common.settings.is_guest, self.default.status

    def refresh(self, rebound: bool = False) -> None:
        """Call after a change to an image that may be attached to a bound framebuffer, or to what is attached."""
        target = self._renderer.target
        if self._follow(target) or rebound:
            self._renderer.target_changed()
        if self.source is not target:
            self._follow(self.source)

    def _follow(self, target: Target) -> bool:
        if not target.refresh():
            return False
        if combination := target.combination():
            if combination not in self._statuses:
                self._statuses[combination] = self.driver_status(target)
            target.status = self._statuses[combination]
        target.publish()
        return True

    def driver_status(self, target: Target) -> int:
        """Only the driver knows which formats it can draw into together."""
        target.check_complete()
        target.draw_to([])
        target.read_from(GL.NONE)
        return int(self.ask(self._driver.glCheckFramebufferStatus, GL.DRAW_FRAMEBUFFER))

    def ask(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call the driver after all that is queued, and before a host has its own bindings back."""
        answers = []
        self._queue.add(lambda: answers.append(function(*arguments)))
        self._renderer.flush()
        return answers[0]

    def keep_valid_buffers(self, drawn: Buffers, read: int) -> None:
        """Go back to these buffers if the bound framebuffers lack the ones that are chosen now."""
        for name, target, before in (GL.DRAW_BUFFER, self._renderer.target, drawn), (GL.READ_BUFFER, self.source, read):
            if self._state.values[name] != before and not target.has(self._state.values[name]):
                self._state.set(name, before)

    def resize(self, size: Extent) -> None:
        """Give an off-screen target a new size. It loses its contents."""
        if isinstance(self.default, OffscreenTarget) and size != self.default.size:
            self.default.resize(size)
            self._window_changed()

    @property
    def source_format(self) -> InternalFormat:
        """Of the colour buffer that is read."""
        return self.source.color_format(self._state.values[GL.READ_BUFFER])

    def bind_source(self, plane: int = 0) -> None:
        self.source.bind_for_reading(self._state.values[GL.READ_BUFFER], plane)

    def _read_unclamped(self, *arguments: object) -> None:
        """By itself the driver clamps signed colours. It is left as it was, since it may be another's too."""
        before = self._driver.integer(GL.CLAMP_READ_COLOR)
        self._driver.glClampColor(GL.CLAMP_READ_COLOR, GL.FALSE)
        self._driver.glReadPixels(*arguments)
        self._driver.glClampColor(GL.CLAMP_READ_COLOR, before)

    def _read_bound(self, coding: Coding, region: Region, signed: bool = False) -> Array:
        pixels = np.empty((1, region.height, region.width, coding.values_per_pixel), coding.dtype)
        if pixels.size:
            function = self._read_unclamped if signed else self._driver.glReadPixels
            self._queue.add_with_data(function, *region, coding.format, coding.type, data=pixels)
            self._renderer.flush()
        return pixels

    def read_coded(self, coding: Coding, region: Region) -> Array:
        """The colours or depths of a region inside the source, as the driver codes them. Only the type clamps them."""
        self.bind_source()
        return self._read_bound(coding, region, self.source.signed_or_float)

    def read(self, what: int, region: Region) -> Array:
        """GL.COLOR, GL.DEPTH or GL.STENCIL of a region inside the source. In colour-index mode, colour is indices."""
        if what != GL.COLOR:
            return self.read_coded(_READS[what], region)
        if self.source.visual.color_index:
            return self._read_indices(self.source, self._state.values[GL.READ_BUFFER], region)
        found = self.source_format
        pixels = self.read_coded(found.coding, region)
        found.blank_missing(pixels)
        return pixels

    def _read_indices(self, source: Target, buffer: int, region: Region) -> Array:
        planes = []
        for plane in range(2):
            source.bind_for_reading(buffer, plane)
            planes.append(self._read_bound(_READS[GL.COLOR], region))
        return np.packbits(np.concatenate(planes, axis=3), axis=3, bitorder="little")

    def picture(self, buffer: int, target: Target | None = None) -> Array:
        """What a colour buffer shows, as RGBA with the top row first. By default it is one of the context's own."""
        target = target or self.default
        region = Region(0, 0, *target.size)
        if target.visual.color_index:
            return np.asarray(self.palette[self._read_indices(target, buffer, region)[0, ::-1, :, 0]])
        target.bind_for_reading(buffer)
        return self._read_bound(_READS[GL.COLOR], region)[0, ::-1].copy()

    def _bind_scratch(self, role: int) -> None:
        bind_framebuffer(self._queue, role, self._scratch_framebuffer.name)
        self._queue.add(self._driver.glFramebufferTexture, role, GL.COLOR_ATTACHMENT0, self.scratch.name, 0)

    def bind_grey_source(self) -> None:
        """Bind for reading a copy of a framebuffer object's colours, with luminance and intensity no longer red."""
        source, found = self.source, self.source_format
        source.read_from(self._state.values[GL.READ_BUFFER])
        if source.visual.samples:
            self.scratch.define(found.storage, source.size, coding=found.coding)
            self._bind_scratch(GL.DRAW_FRAMEBUFFER)
            source.blit(GL.COLOR_BUFFER_BIT)
            self._bind_scratch(GL.READ_FRAMEBUFFER)
        pixels = self._read_bound(found.coding, Region(0, 0, *source.size), signed=True)
        found.blank_missing(pixels)
        found.spread_red(pixels)
        storage = GL.SRGB8_ALPHA8 if found.is_srgb else _WIDEST.get(found.kind, GL.RGBA32F)
        self.scratch.define(storage, source.size, pixels, found.coding)
        self._bind_scratch(GL.READ_FRAMEBUFFER)

    def _draw_to_accum(self) -> None:
        queue, size = self._queue, self._renderer.target.size
        bind_framebuffer(queue, GL.DRAW_FRAMEBUFFER, self._accum_framebuffer.name)
        queue.set_color_masks(True)
        if self._accum.size != size:
            self._accum.define(GL.RGBA32F, size, np.zeros((*size, 4), np.float32))
            queue.add(self._driver.glFramebufferTexture, GL.DRAW_FRAMEBUFFER, GL.COLOR_ATTACHMENT0, self._accum.name, 0)

    def clear_accum(self) -> None:
        self._core.send_state(dirty.SCISSOR)
        self._draw_to_accum()
        self._queue.set("glClearColor", *self._state.values[GL.ACCUM_CLEAR_VALUE])
        self._queue.add(self._driver.glClear, GL.COLOR_BUFFER_BIT)

    def _cover(self, program: int, size: Extent) -> None:
        self._queue.set("glViewport", 0, 0, *size)
        self._core.queue_program(program)
        self._core.cover_viewport()

    def accumulate(self, operation: int, value: float) -> None:
        queue, renderer, size = self._queue, self._renderer, self._renderer.target.size
        if operation != GL.RETURN:
            self.scratch.define(GL.RGBA8, size if operation in (GL.ACCUM, GL.LOAD) else (1, 1))
        if operation in (GL.ACCUM, GL.LOAD):
            self.bind_source()
            self.scratch.copy(Region(0, 0, *size))
        self._core.send_state(dirty.SCISSOR)
        self._draw_to_accum()
        if operation == GL.RETURN:
            self._core.send_state(dirty.FRAMEBUFFER | dirty.MASKS)
        (self._accum if operation == GL.RETURN else self.scratch).bind()
        self._core.bypass_fragment_tests()
        queue.enable(GL.BLEND, operation in (GL.ACCUM, GL.ADD, GL.MULT))
        queue.set("glBlendEquationSeparate", GL.FUNC_ADD, GL.FUNC_ADD)
        queue.set("glBlendFuncSeparate", *((GL.ZERO, GL.SRC_COLOR) if operation == GL.MULT else (GL.ONE, GL.ONE)) * 2)
        scale_and_bias = (0, value) if operation in (GL.ADD, GL.MULT) else (value, 0)
        program = renderer.programs.screen("accumulate.frag").name
        queue.set_uniform(program, "glUniform2f", b"scaleAndBias", *scale_and_bias)
        self._cover(program, size)
        renderer.queued()

    def swap(self) -> None:
        """The layer's part of a buffer swap. The host swaps its own framebuffer."""
        if isinstance(self.default, OffscreenTarget):
            self.default.copy_back_to_front()
        self._renderer.flush()

    def present(self, framebuffer: int = 0) -> None:
        """Show an off-screen target's front buffer in a framebuffer of the host's."""
        queue, target = self._queue, self.default
        width, height = target.size
        if target.visual.color_index:
            self._palette.define(GL.RGBA8, (len(self.palette), 1), self.palette.copy())
            self.scratch.define(GL.RGBA8, (width, 2 * height))
            for plane in range(2):
                target.bind_for_reading(GL.FRONT, plane)
                self.scratch.copy(Region(0, 0, width, height), y=plane * height)
            self._core.bypass_fragment_tests()
            queue.set_color_masks(True)
            queue.enable(GL.SCISSOR_TEST, False)
            bind_framebuffer(queue, GL.DRAW_FRAMEBUFFER, framebuffer)
            self._cover(self._renderer.programs.screen("palette.frag").name, target.size)
        else:
            target.bind_for_reading(GL.FRONT)
            bind_framebuffer(queue, GL.DRAW_FRAMEBUFFER, framebuffer)
            target.blit(GL.COLOR_BUFFER_BIT)
        self._renderer.flush()

    def release(self) -> None:
        framebuffers = self._accum_framebuffer, self._scratch_framebuffer, self.default
        for each in self.scratch, self._palette, self._accum, *framebuffers:
            each.release()
