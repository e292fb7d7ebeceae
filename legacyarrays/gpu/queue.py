"""Work that waits for the next flush: calls on the driver, in order, and the bytes that they will read."""

import itertools
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.driver import Driver
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL

Data = bytes | bytearray | Array
# Data of this size is not copied, so it must reach the GPU before the caller can change it.
LARGE = 256 * 1024

# Texture units of the layer's own, above those that programs can use.
SCRATCH_UNIT, PIXELS_UNIT, PALETTE_UNIT, PHASES_UNIT, MATERIALS_UNIT = range(16, 21)

_stamps = itertools.count(1)  # no two contexts have the same, since they may share meshes


class Stream:
    """A buffer that gets new storage at each flush, so that nothing is written where the GPU may still read."""

    def __init__(self, driver: Driver) -> None:
        self.buffer = driver.modern.buffer(reserve=256, dynamic=True)
        self.name: int = self.buffer.glo
        self.size = 0
        self._pieces: list[tuple[int, Any]] = []
        self._tail: bytearray | None = None

    def reserve(self, size: int, alignment: int = 4) -> int:
        """Leave room that a copy on the GPU will fill, and return its offset."""
        offset = self.size + -self.size % alignment
        self.size, self._tail = offset + size, None
        return offset

    def add(self, data: Data, alignment: int = 4) -> int:
        """Return the offset at which the contiguous data will lie."""
        view = memoryview(data)  # type: ignore[arg-type]
        padding = -self.size % alignment
        offset = self.size + padding
        if view.nbytes >= LARGE:
            self._pieces.append((offset, data))
            self._tail = None
        elif self._tail is None:
            self._tail = bytearray(view)
            self._pieces.append((offset, self._tail))
        else:
            self._tail += bytes(padding)
            self._tail += view
        self.size = offset + view.nbytes
        return offset

    def bind_block(self, binding: int, offset: int, size: int) -> None:
        self.buffer.bind_to_uniform_block(binding, offset=offset, size=size)

    def upload(self) -> None:
        pieces, size = self._pieces, self.size
        self._pieces, self._tail, self.size = [], None, 0
        if size:
            self.buffer.orphan(size)
            for offset, data in pieces:
                self.buffer.write(data, offset)


class Queue:
    def __init__(self, driver: Driver) -> None:
        self.driver = driver
        self.calls: list[tuple[Callable[..., Any], Sequence[Any]]] = []
        self.stream = Stream(driver)
        self.bind_now = driver.unchecked("glBindTexture")
        self.stamp = next(_stamps)  # what was worked out for a draw holds while this stays the same
        self.held_bytes = 0  # that calls hold outside the stream
        # What the driver's state will be once the calls have run, so that no call repeats it.
        self.expected: dict[Hashable, object] = {}

    def new_stamp(self) -> None:
        self.stamp = next(_stamps)

    def add(self, function: Callable[..., Any], *arguments: Any) -> None:
        self.calls.append((function, arguments))

    def set(self, function: str, *arguments: Any, part: int = 0) -> None:
        """Call a function that sets state, unless the state is so already."""
        if self.expected.get((function, part)) != arguments:
            self.expected[function, part] = arguments
            self.calls.append((getattr(self.driver, function), arguments))

    def enable(self, capability: int, on: object) -> None:
        on = bool(on)
        if self.expected.get(capability) is not on:
            self.expected[capability] = on
            self.calls.append((self.driver.glEnable if on else self.driver.glDisable, (capability,)))

    def enable_clip_distances(self, mask: int) -> None:
        """Those whose bits are set, and no others."""
        if self.expected.get("clip distances") != mask:
            self.expected["clip distances"] = mask
            for number in range(limits.CLIP_PLANES):
                function = self.driver.glEnable if mask >> number & 1 else self.driver.glDisable
                self.calls.append((function, (GL.CLIP_DISTANCE0 + number,)))

    def select_unit(self, unit: int) -> None:
        if self.expected.get(GL.ACTIVE_TEXTURE) != unit:
            self.expected[GL.ACTIVE_TEXTURE] = unit
            self.calls.append((self.driver.glActiveTexture, (GL.TEXTURE0 + unit,)))

    def bind_texture(self, unit: int, target: int, name: int) -> None:
        if self.expected.get((unit, target)) != name:
            self.expected[unit, target] = name
            if self.expected.get(GL.ACTIVE_TEXTURE) != unit:
                self.select_unit(unit)
            self.calls.append((self.bind_now, (target, name)))

    def edit_texture(self, target: int, name: int, unit: int = SCRATCH_UNIT) -> None:
        """Make it the texture that the next calls act on."""
        self.bind_texture(unit, target, name)
        self.select_unit(unit)

    def add_with_data(self, function: Callable[..., Any], *arguments: Any, data: Array) -> None:
        """Call a function whose last argument is the address of a contiguous array that nobody will change."""
        self.held_bytes += data.nbytes
        self.calls.append((function, (*arguments, data.ctypes)))

    def run(self) -> None:
        calls = self.calls.copy()
        self.calls.clear()
        self.held_bytes = 0
        self.new_stamp()
        self.stream.upload()
        for function, arguments in calls:
            function(*arguments)
