"""Makes the draw calls during a flush, binding only what differs from the draw before."""

import struct
from collections.abc import Iterator, Sequence
from ctypes import c_void_p
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.gpu import placements
from legacyarrays.gpu.blocks import BINDINGS
from legacyarrays.gpu.driver import Driver, Stats
from legacyarrays.gpu.programs.programs import Program, Programs
from legacyarrays.gpu.queue import Stream
from legacyarrays.spec.registry import GL
from legacyarrays.spec.slots import COLOR

_WORTH_INSTANCING = 8
_FAMILY = itemgetter(0, 1, 4, 6)  # of a DrawCall: all but the numbers that a multi-draw takes for each draw
_pack_vector = struct.Struct("4f").pack
_PLACEMENTS = BINDINGS["la_Placements"]


class Binding(NamedTuple):
    """Where an attribute lies on the GPU. After the buffer come the arguments of glVertexAttribPointer."""

    buffer: int
    size: int
    type: int
    normalized: bool
    stride: int
    offset: int


Layout = dict[int, Binding]  # by slot; it never changes once a flush has begun


class DrawCall(NamedTuple):
    layout: Layout
    mode: int
    count: int  # type: ignore[assignment]
    first: int  # the first vertex or, with indices, what is added to each
    index_buffer: int = 0
    index_offset: int = 0
    index_type: int = GL.UNSIGNED_INT


# A call that can be made again as it is, with the stamp that it holds for and its kind of draw.
Ready = tuple[int, int, DrawCall]


def core_mode(corners: int, outlined: bool) -> int:
    return GL.TRIANGLES_ADJACENCY if outlined else (GL.POINTS, GL.LINES, GL.TRIANGLES)[corners - 1]


class Executor:
    def __init__(self, driver: Driver, programs: Programs, stats: Stats) -> None:
        self._driver, self._programs, self._stats = driver, programs, stats
        self._draw_arrays = driver.unchecked("glDrawArrays")
        self._draw_elements = driver.unchecked("glDrawElementsBaseVertex")
        self._bind_buffer = driver.unchecked("glBindBuffer")
        self._bind_texture = driver.unchecked("glBindTexture")
        self._set_pointer = driver.unchecked("glVertexAttribPointer")
        self._set_constant = driver.unchecked("glVertexAttrib4fv")
        self.placements = Stream(driver)
        self._vertex_array = driver.create("VertexArrays")
        self._bindings: dict[int, Binding | None] = {}  # by location, for the enabled arrays
        self._divisor = 0
        self.forget()

    def forget(self) -> None:
        """Assume nothing. A deleted buffer's name may come back, and other code may have used the context."""
        self._program: Program | None = None
        self._layout: Layout | None = None
        self._values: Sequence[Vector] | None = None
        self._constants: dict[int, Vector] = {}
        self._bindings = dict.fromkeys(self._bindings)
        self._placement = self._index_buffer = -1

    def use(self, program: Program) -> None:
        if program is not self._program:
            if self._program is None:
                self._driver.glBindVertexArray(self._vertex_array)
            self._driver.glUseProgram(program.name)
            self._program, self._layout = program, None

    def _bind(self, program: Program, layout: Layout, values: Sequence[Vector], divisor: int = 0) -> None:
        if program is not self._program or layout is not self._layout or divisor != self._divisor:
            self.use(program)
            self._bind_arrays(program, layout, divisor)
        constants, self._values = self._constants, values
        for location, slot in program.inputs:
            if slot not in layout and constants.get(location) != values[slot]:
                constants[location] = values[slot]
                self._set_constant(location, _pack_vector(*values[slot]))

    def _bind_arrays(self, program: Program, layout: Layout, divisor: int) -> None:
        driver, bindings = self._driver, self._bindings
        wanted = {location: layout[slot] for location, slot in program.inputs if slot in layout}
        if divisor != self._divisor or wanted.keys() != bindings.keys():
            for location in [each for each in bindings if each not in wanted or divisor != self._divisor]:
                driver.glDisableVertexAttribArray(location)
                if self._divisor:
                    driver.glVertexAttribDivisor(location, 0)
                del bindings[location]
        for location, binding in wanted.items():
            if bindings.get(location) != binding:
                if location not in bindings:
                    driver.glEnableVertexAttribArray(location)
                    if divisor:
                        driver.glVertexAttribDivisor(location, divisor)
                self._constants.pop(location, None)  # a draw from an array leaves the constant undefined
                buffer, size, data_type, normalized, stride, offset = bindings[location] = binding
                self._bind_buffer(GL.ARRAY_BUFFER, buffer)
                self._set_pointer(location, size, data_type, normalized, stride, c_void_p(offset))
        self._layout, self._divisor = layout, divisor

    def _place(self, placement: int, count: int = 1) -> None:
        self._placement = placement
        self.placements.bind_block(_PLACEMENTS, placement * placements.BYTES, count * placements.BYTES)

    def _bind_indices(self, buffer: int) -> None:
        self._index_buffer = buffer
        self._driver.glBindBuffer(GL.ELEMENT_ARRAY_BUFFER, buffer)

    def draw(self, program: Program, values: Sequence[Vector], call: DrawCall, placement: int) -> None:
        layout, mode, count, first, index_buffer, index_offset, index_type = call
        if layout is not self._layout or values is not self._values or program is not self._program:
            self._bind(program, layout, values)
        if placement != self._placement:
            self._place(placement)
        self._stats.draw_calls += 1
        if index_buffer:
            if index_buffer != self._index_buffer:
                self._bind_indices(index_buffer)
            self._draw_elements(mode, count, index_type, c_void_p(index_offset) if index_offset else None, first)
        else:
            self._draw_arrays(mode, first, count)

    def draw_switching(
        self,
        program: Program,
        values: Sequence[Vector],
        call: DrawCall,
        placement: int,
        target: int,
        textures: list[int],
        starts: list[int],
    ) -> None:
        """A draw in parts, each with a texture of its own on the active unit. Its indices have 32 bits."""
        layout, mode, count, first, index_buffer, index_offset, index_type = call
        self._bind(program, layout, values)
        self._place(placement)
        self._bind_indices(index_buffer)
        self._stats.draw_calls += len(textures)
        bind, draw_arrays, draw_elements = self._bind_texture, self._draw_arrays, self._draw_elements
        for texture, start, end in zip(textures, starts, [*starts[1:], count], strict=True):
            bind(target, texture)
            if index_buffer:
                draw_elements(mode, end - start, index_type, c_void_p(index_offset + 4 * start), first)
            else:
                draw_arrays(mode, first + start, end - start)

    def draw_series(
        self, program: Program, values: Sequence[Vector], calls: list[DrawCall], placement: int, colors: Array | None
    ) -> None:
        """The calls have consecutive placements, and maybe a colour each. Those from the same buffers go together."""
        if len(calls) == 1:
            self.draw(program, values, calls[0], placement)
            return
        done = 0
        for _, members in groupby(calls, _FAMILY):
            family = list(members)
            first, repeated = family[0], family.count(family[0]) == len(family)
            recolors = colors is not None and (COLOR, COLOR) in program.inputs and COLOR not in first.layout
            if len(family) >= _WORTH_INSTANCING and program.key and (repeated or self._programs.numbers_draws):
                self._bind(self._programs.fixed(program.key, True, recolors), first.layout, values)
                if first.index_buffer:
                    self._bind_indices(first.index_buffer)
                (self._draw_instances if repeated else self._draw_several)(family, placement + done)
                self._placement = -1
            else:
                for number, call in enumerate(family, done):
                    if colors is not None and COLOR not in call.layout:
                        values = [*values[:COLOR], tuple(colors[number].tolist()), *values[COLOR + 1 :]]
                    self.draw(program, values, call, placement + number)
            done += len(family)

    def _chunks(self, count: int, placement: int) -> Iterator[tuple[int, int]]:
        """Bind as many placements as a block holds, and give their start and number, for one draw call each."""
        for done in range(0, count, placements.PER_BLOCK):
            self._place(placement + done, placements.PER_BLOCK)
            self._stats.draw_calls += 1
            yield done, min(count - done, placements.PER_BLOCK)

    def _draw_instances(self, calls: list[DrawCall], placement: int) -> None:
        _, mode, count, first, index_buffer, index_offset, index_type = calls[0]
        for _, instances in self._chunks(len(calls), placement):
            if index_buffer:
                self._driver.glDrawElementsInstancedBaseVertex(mode, count, index_type, index_offset, instances, first)
            else:
                self._driver.glDrawArraysInstanced(mode, first, count, instances)

    def _draw_several(self, calls: list[DrawCall], placement: int) -> None:
        _, mode, _, _, index_buffer, _, index_type = calls[0]
        fields = (("i", 2), ("i", 3), ("q", 5))[: 2 + bool(index_buffer)]
        arrays = [np.fromiter(map(itemgetter(field), calls), letter, len(calls)) for letter, field in fields]
        starts = [(each.ctypes.data, each.itemsize) for each in arrays]
        for done, draws in self._chunks(len(calls), placement):
            counts, firsts, *offsets = [start + done * size for start, size in starts]
            if index_buffer:
                self._driver.glMultiDrawElementsBaseVertex(mode, counts, index_type, *offsets, draws, firsts)
            else:
                self._driver.glMultiDrawArrays(mode, firsts, counts, draws)

    def draw_rectangles(self, program: Program, values: Sequence[Vector], layout: Layout, count: int) -> None:
        self._bind(program, layout, values, divisor=1)
        if self._placement < 0:
            self._place(0)
        self._stats.draw_calls += 1
        self._driver.glDrawArraysInstanced(GL.TRIANGLE_STRIP, 0, 4, count)

    def cover_viewport(self, program: Program) -> None:
        self._bind(program, {}, ())
        self._driver.glDrawArrays(GL.TRIANGLES, 0, 3)

    def set_uniform(self, program: Program, function: str, name: bytes, *values: float) -> None:
        self.use(program)
        getattr(self._driver, function)(self._driver.glGetUniformLocation(program.name, name), *values)

    def release(self) -> None:
        self._driver.delete("VertexArrays", self._vertex_array)
        self.placements.buffer.release()
