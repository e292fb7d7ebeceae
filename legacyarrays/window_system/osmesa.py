"""OSMesa, served from off-screen contexts of the layer's own. A flush copies the picture to the program's buffer."""

import ctypes
from collections.abc import Callable
from contextlib import suppress
from ctypes import c_int
from typing import Any

import numpy as np

from legacyarrays import slips
from legacyarrays.context import Context, current_context, release_current, return_to
from legacyarrays.errors import BoundsError, ContextError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import NULL, Memory
from legacyarrays.gpu.targets.target import Extent, OffscreenTarget
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts.windowless import windowless
from legacyarrays.spec.registry import GL, versions
from legacyarrays.spec.window_systems import OSMesa
from legacyarrays.window_system.attributes import read_attributes, tell_of_older_version
from legacyarrays.window_system.contexts import Contexts

# For each format, which of red, green, blue and alpha it stores, in order.
_CHANNELS: dict[int, list[int]] = {
    OSMesa.RGBA: [0, 1, 2, 3], OSMesa.BGRA: [2, 1, 0, 3], OSMesa.ARGB: [3, 0, 1, 2], OSMesa.RGB: [0, 1, 2],
    OSMesa.BGR: [2, 1, 0], OSMesa.RGB_565: [0, 1, 2],
}  # fmt: skip
# For each type, what the 256 values of a channel become.
_LEVELS: dict[int, Array] = {
    GL.UNSIGNED_BYTE: np.arange(256, dtype=np.uint8),
    GL.UNSIGNED_SHORT: np.arange(256, dtype=np.uint16) * np.uint16(257),
    GL.FLOAT: np.linspace(0, 1, 256, dtype=np.float32),
}
_DEFAULTS = {
    OSMesa.FORMAT: OSMesa.RGBA, OSMesa.DEPTH_BITS: 0, OSMesa.STENCIL_BITS: 0, OSMesa.ACCUM_BITS: 0,
    OSMesa.PROFILE: OSMesa.COMPAT_PROFILE, OSMesa.CONTEXT_MAJOR_VERSION: 1, OSMesa.CONTEXT_MINOR_VERSION: 0,
}  # fmt: skip
_USUAL_LARGEST = 16384  # the answer while there is no context to ask


def _coded(picture: Array, form: int, kind: int) -> Array:
    if form == OSMesa.RGB_565:
        levels = (picture[..., :3] * np.array([31, 63, 31]) + 127) // 255
        return np.asarray(levels @ [1 << 11, 1 << 5, 1], np.uint16)[..., None]
    ordered = picture if form == OSMesa.RGBA else picture[..., _CHANNELS[form]]
    return ordered if kind == GL.UNSIGNED_BYTE else _LEVELS[kind][ordered]


class _OSMesaContext(Context):
    _is_toolkits = True

    def __init__(self, contexts: Contexts, form: int, visual: Visual, share: "_OSMesaContext | None") -> None:
        super().__init__(
            windowless(share=share._host if share else None),
            lambda queue: OffscreenTarget(queue, visual, (1, 1)),
            shared=share._machine.shared if share else None,
            error_checking=contexts._in_python,
        )
        self.format, self.type, self.row_length, self.y_up = form, GL.UNSIGNED_BYTE, 0, True
        self.buffer = self.lent = NULL
        self.depths: Array | None = None  # once the program has asked for them
        self.largest = self._machine.renderer.driver.integer(GL.MAX_RENDERBUFFER_SIZE)
        self._delivered: Array = np.empty(0, np.uint8)  # the picture at the last flush
        self._delivered_draws = 0
        self._frames = contexts.frames
        self._machine.on_flushed, self._machine.common.settings.watches_flushes = self._flushed, True

    def takes(self, kind: int) -> bool:
        if self.format == OSMesa.RGB_565:
            return kind == GL.UNSIGNED_SHORT_5_6_5
        return self.format in _CHANNELS and kind in _LEVELS

    def place(self, buffer: Memory, kind: int, size: Extent, row_length: int) -> Array:
        """The pixels of a buffer, in the order of its rows. Raises BoundsError if it is too short."""
        pixel, (width, height) = _coded(np.zeros((1, 1, 4), np.uint8), self.format, kind), size
        stride = (row_length or width) * pixel.nbytes
        needed = (height - 1) * stride + width * pixel.nbytes
        buffer.view(0, needed, "OSMesa's buffer")
        # Go by the address, since programs also pass `bytes`, whose own view is read-only.
        data = Memory.at(buffer.address).view(0, needed)
        return np.ndarray((height, width, pixel.size), pixel.dtype, data, 0, (stride, pixel.nbytes, pixel.itemsize))

    def bind(self, buffer: Memory, kind: int, size: Extent) -> None:
        gl, is_first = self._machine, self.buffer.is_null
        self.buffer, self.type = buffer, kind
        if is_first or size != self.size:
            gl.surface.resize(size)
            self._delivered, self.depths = gl.surface.picture(GL.FRONT), None
        for box in (GL.VIEWPORT, GL.SCISSOR_BOX) if is_first else ():
            gl.state.set(box, (0, 0, *size))

    def _flushed(self) -> None:
        picture = self._machine.surface.picture(GL.FRONT)
        self._deliver(picture)
        if self._frames:
            self._frames.flushed(lambda: picture, shown=True)

    def leave(self) -> None:
        """Copy the picture out when another context is made current, as OSMesa does.

        That is skipped if nothing new has been drawn, since a C program may have freed its buffer by then.
        """
        gl = self._machine
        picture = gl.surface.picture(GL.FRONT)
        is_redrawn = self.buffer.bytes is not None and gl.common.stats.draw_calls != self._delivered_draws
        if is_redrawn or not np.array_equal(picture, self._delivered):
            self._deliver(picture)

    def _deliver(self, picture: Array) -> None:
        self._delivered, self._delivered_draws = picture, self._machine.common.stats.draw_calls
        try:
            rows = self.place(self.buffer, self.type, self.size, self.row_length)
        except BoundsError as error:
            slips.meet(error.reason, "The picture is not copied to it")
        else:
            rows[:: -1 if self.y_up else 1] = _coded(picture, self.format, self.type)
        if self.depths is not None:
            self.read_depths()

    def read_depths(self) -> Array:
        """The depth buffer in Mesa's layout: 16 bits, or else 24 with the stencil value above.

        The array is reused, since the program keeps its address.
        """
        gl, (width, height) = self._machine, self.size
        packed, renderer = np.empty((height, width), np.uint32), gl.renderer
        gl.surface.default.bind_for_reading(GL.FRONT)
        coding = GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8
        renderer.queue.add_with_data(renderer.driver.glReadPixels, 0, 0, width, height, *coding, data=packed)
        renderer.flush()
        is_short = gl.surface.default.visual.depth_bits == 16
        if self.depths is None:
            self.depths = np.empty_like(packed, np.uint16 if is_short else np.uint32)
        self.depths[:] = packed >> 16 if is_short else packed >> 8 | packed << 24
        return self.depths


_open: dict[int, _OSMesaContext] = {}  # by handle


def _current() -> _OSMesaContext | None:
    context = current_context()
    return context if isinstance(context, _OSMesaContext) else None


def _store(address: int, value: int, kind: Any = c_int) -> None:
    if address:
        kind.from_address(address).value = value


def _create(contexts: Contexts, attributes: dict[int, int], share: int) -> int:
    asked = _DEFAULTS | attributes
    form, depth, stencil, accum, profile, major, minor, *unknown = asked.values()
    if (
        unknown
        or min(depth, stencil, accum, major - 1, minor) < 0
        or form not in (*_CHANNELS, OSMesa.COLOR_INDEX)
        or profile not in (OSMesa.CORE_PROFILE, OSMesa.COMPAT_PROFILE)
        or (share and share not in _open)
    ):
        return 0
    if (major, minor) > versions.NEWEST:
        tell_of_older_version(major, minor)
    visual = Visual(
        double_buffered=False,
        alpha_bits=8 if len(_CHANNELS.get(form, ())) == 4 else 0,
        depth_bits=0 if not depth else 24 if depth > 16 or stencil else 16,
        stencil_bits=8 if stencil else 0,
        accum_bits=16 if accum else 0,
    )
    previous = current_context()
    made = _OSMesaContext(contexts, form, visual, _open.get(share))
    release_current()
    return_to(previous)
    _open[id(made)] = made
    return id(made)


def _create_with_bits(contexts: Contexts, *words: int) -> int:
    names = OSMesa.FORMAT, OSMesa.DEPTH_BITS, OSMesa.STENCIL_BITS, OSMesa.ACCUM_BITS
    return _create(contexts, {name: c_int(word).value for name, word in zip(names, words, strict=False)}, words[4])


def _destroy(_: Contexts, handle: int, *rest: int) -> int:
    """A context that is current in another thread is freed once that thread releases it."""
    if context := _open.pop(handle, None):
        with suppress(ContextError):
            context._free()
    return 0


def lend(handle: int, buffer: Memory) -> None:
    """For the next OSMesaMakeCurrent, which gets only an address. The buffer is then checked, and kept alive."""
    if handle in _open:
        _open[handle].lent = buffer


def _make_current(_: Contexts, handle: int, address: int, *words: int) -> int:
    kind, width, height = (c_int(word).value for word in words[:3])
    context, previous = _open.get(handle), _current()
    is_release = not handle and not address
    if not is_release and not (context and address and context.takes(kind) and min(width, height) > 0):
        return False
    try:
        if context:
            if max(width, height) > context.largest:
                return False
            buffer = context.lent if context.lent.address == address else Memory.at(address)
            context.lent = NULL
            context.place(buffer, kind, (width, height), 0)
        if previous and previous is not context:
            previous.leave()
        if context:
            context.make_current()
            context.bind(buffer, kind, (width, height))
        elif previous:
            release_current()
    except (BoundsError, ContextError) as error:
        slips.meet(getattr(error, "reason", str(error)), "The call fails", "OSMesaMakeCurrent")
        return False
    return True


def _pixel_store(_: Contexts, name: int, value: int, *rest: int) -> int:
    name, value = c_int(name).value, c_int(value).value
    if (context := _current()) and name == OSMesa.ROW_LENGTH and value >= 0:
        context.row_length = value
    elif context and name == OSMesa.Y_UP:
        context.y_up = bool(value)
    return 0


def _get_integer(_: Contexts, name: int, address: int, *rest: int) -> int:
    context = _current()
    largest = context.largest if context else _USUAL_LARGEST
    values: dict[int, int] = {OSMesa.MAX_WIDTH: largest, OSMesa.MAX_HEIGHT: largest}
    if context:
        values |= {OSMesa.WIDTH: context.size[0], OSMesa.HEIGHT: context.size[1], OSMesa.FORMAT: context.format}
        values |= {OSMesa.TYPE: context.type, OSMesa.ROW_LENGTH: context.row_length, OSMesa.Y_UP: context.y_up}
    _store(address, values.get(c_int(name).value, 0))
    return 0


def _describe(places: tuple[int, ...], size: Extent = (0, 0), detail: int = 0, address: int = 0) -> int:
    for place, value in zip(places, (*size, detail), strict=False):
        _store(place, value)
    _store(places[3], address, ctypes.c_size_t)
    return bool(address)


def _get_color_buffer(_: Contexts, handle: int, *places: int) -> int:
    context = _open.get(handle)
    if not context or context.buffer.is_null:
        return _describe(places)
    return _describe(places, context.size, context.format, context.buffer.address)


def _get_depth_buffer(_: Contexts, handle: int, *places: int) -> int:
    context = _open.get(handle)
    if context and not context.buffer.is_null and context._machine.surface.default.visual.depth_bits:
        with suppress(ContextError):
            depths = context._borrowed(context.read_depths)
            return _describe(places, context.size, depths.itemsize, depths.ctypes.data)
    return _describe(places)


# Each takes the Contexts and six words.
CALLS: dict[str, Callable[..., int]] = {
    "OSMesaCreateContext": lambda contexts, form, share, *_: _create_with_bits(contexts, form, 24, 8, 0, share),
    "OSMesaCreateContextExt": _create_with_bits,
    "OSMesaCreateContextAttribs": lambda contexts, at, share, *_: _create(contexts, read_attributes(at, 0), share),
    "OSMesaDestroyContext": _destroy,
    "OSMesaMakeCurrent": _make_current,
    "OSMesaGetCurrentContext": lambda *_: id(context) if (context := _current()) else 0,
    "OSMesaPixelStore": _pixel_store,
    "OSMesaGetIntegerv": _get_integer,
    "OSMesaGetColorBuffer": _get_color_buffer,
    "OSMesaGetDepthBuffer": _get_depth_buffer,
    # Eight bits a channel are clamped either way, and the filters are those of Mesa's own drivers.
    "OSMesaColorClamp": lambda *_: 0,
    "OSMesaPostprocess": lambda *_: 0,
}
