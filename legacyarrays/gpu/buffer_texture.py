"""Rows of four floats that a shader fetches by number."""

from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.queue import Queue
from legacyarrays.spec.registry import GL


class BufferTexture:
    def __init__(self, queue: Queue, unit: int) -> None:
        self._queue, self._unit = queue, unit
        self._buffer = queue.driver.modern.buffer(reserve=16, dynamic=True)
        self._name = queue.driver.create("Textures")

    def bind(self) -> None:
        queue = self._queue
        queue.edit_texture(GL.TEXTURE_BUFFER, self._name, self._unit)
        queue.add(queue.driver.glTexBuffer, GL.TEXTURE_BUFFER, GL.RGBA32F, self._buffer.glo)

    def write(self, rows: Array) -> None:
        """At once, and so before all that is queued."""
        self._buffer.orphan(rows.nbytes)
        self._buffer.write(rows)

    def fill(self, rows: Array) -> None:
        """For the draws that are queued from now on."""
        self._queue.add(self.write, rows)
        self._queue.held_bytes += rows.nbytes
        self.bind()

    def release(self) -> None:
        self._queue.add(self._queue.driver.delete, "Textures", self._name)
        self._queue.add(self._buffer.release)
