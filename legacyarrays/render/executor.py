"""Makes the draw calls during a flush, binding only what differs from the draw before."""

from collections.abc import Sequence
from typing import NamedTuple

from legacyarrays.geometry.datatypes import Vector
from legacyarrays.registry import GL
from legacyarrays.render.blocks import BINDINGS, INSTANCES, PLACEMENT_BYTES
from legacyarrays.render.driver import Driver, Stats
from legacyarrays.render.programs import Program
from legacyarrays.render.queue import Stream

_PLACEMENTS = BINDINGS["la_Placements"]


class Binding(NamedTuple):
    """Where an attribute lies on the GPU. After the buffer come the arguments of glVertexAttribPointer."""

    buffer: int
    size: int
    type: int
    normalized: bool
    stride: int
    offset: int


Layout = dict[int, Binding]  # by slot; it never changes once made


class DrawCall(NamedTuple):
    layout: Layout
    mode: int
    count: int  # type: ignore[assignment]
    first: int  # the first vertex or, with indices, what is added to each
    index_buffer: int = 0
    index_offset: int = 0
    index_type: int = GL.UNSIGNED_INT


def core_mode(corners: int, outlined: bool) -> int:
    return GL.TRIANGLES_ADJACENCY if outlined else (GL.POINTS, GL.LINES, GL.TRIANGLES)[corners - 1]


class Executor:
    def __init__(self, driver: Driver, stats: Stats) -> None:
        self._driver, self._stats = driver, stats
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
        self.use(program)
        driver, bindings, constants = self._driver, self._bindings, self._constants
        wanted = {location: layout[slot] for location, slot in program.inputs if slot in layout}
        for location in [each for each in bindings if each not in wanted or divisor != self._divisor]:
            driver.glDisableVertexAttribArray(location)
            if self._divisor:
                driver.glVertexAttribDivisor(location, 0)
            del bindings[location]
        for location, slot in program.inputs:
            binding = wanted.get(location)
            if binding is None:
                if constants.get(location) != values[slot]:
                    constants[location] = values[slot]
                    driver.glVertexAttrib4f(location, *values[slot])
            elif bindings.get(location) != binding:
                if location not in bindings:
                    driver.glEnableVertexAttribArray(location)
                    if divisor:
                        driver.glVertexAttribDivisor(location, divisor)
                constants.pop(location, None)  # a draw from an array leaves the constant undefined
                driver.glBindBuffer(GL.ARRAY_BUFFER, binding.buffer)
                driver.glVertexAttribPointer(location, *binding[1:])
                bindings[location] = binding
        self._layout, self._values, self._divisor = layout, values, divisor

    def _place(self, placement: int, count: int = 1) -> None:
        self._placement = placement
        offset, size = placement * PLACEMENT_BYTES, count * PLACEMENT_BYTES
        self._driver.glBindBufferRange(GL.UNIFORM_BUFFER, _PLACEMENTS, self.placements.name, offset, size)

    def _bind_indices(self, buffer: int) -> None:
        self._index_buffer = buffer
        self._driver.glBindBuffer(GL.ELEMENT_ARRAY_BUFFER, buffer)

    def draw(self, program: Program, values: Sequence[Vector], call: DrawCall, placement: int, copies: int) -> None:
        """Draw one copy for each of the consecutive placements. More than one needs an instanced program."""
        layout, mode, count, first, index_buffer, index_offset, index_type = call
        if layout is not self._layout or values is not self._values or program is not self._program:
            self._bind(program, layout, values)
        if index_buffer and index_buffer != self._index_buffer:
            self._bind_indices(index_buffer)
        if copies > 1:
            self._draw_instances(call, placement, copies)
            return
        if placement != self._placement:
            self._place(placement)
        self._stats.draw_calls += 1
        if index_buffer:
            self._driver.glDrawElementsBaseVertex(mode, count, index_type, index_offset, first)
        else:
            self._driver.glDrawArrays(mode, first, count)

    def _draw_instances(self, call: DrawCall, placement: int, copies: int) -> None:
        _, mode, count, first, index_buffer, index_offset, index_type = call
        for done in range(0, copies, INSTANCES):
            self._place(placement + done, INSTANCES)
            self._stats.draw_calls += 1
            instances = min(copies - done, INSTANCES)
            if index_buffer:
                self._driver.glDrawElementsInstancedBaseVertex(mode, count, index_type, index_offset, instances, first)
            else:
                self._driver.glDrawArraysInstanced(mode, first, count, instances)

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
