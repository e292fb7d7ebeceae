"""The GPU's side of buffer objects."""

from legacyarrays.gpu.driver import Stats
from legacyarrays.gpu.queue import Queue
from legacyarrays.spec.registry import GL
from legacyarrays.state.objects import Buffer


class Buffers:
    def __init__(self, queue: Queue, stats: Stats) -> None:
        self._queue, self._stats = queue, stats

    def name_of(self, buffer: Buffer) -> int:
        if buffer.gpu is None:
            buffer.gpu = self._queue.driver.create("Buffers")
            self.send(buffer)
        name: int = buffer.gpu
        return name

    def send(self, buffer: Buffer, start: int = 0, stop: int | None = None) -> None:
        """Call after a change to those bytes. A buffer that no draw has used yet waits for its first."""
        buffer.version += 1
        if buffer.gpu is None:
            return
        queue, driver, data = self._queue, self._queue.driver, buffer.data[start:stop].copy()
        queue.add(driver.glBindBuffer, GL.COPY_WRITE_BUFFER, buffer.gpu)
        if len(data) == len(buffer.data):
            queue.add(driver.glBufferData, GL.COPY_WRITE_BUFFER, len(data), data.ctypes, buffer.usage)
            queue.held_bytes += len(data)
        else:
            queue.add_with_data(driver.glBufferSubData, GL.COPY_WRITE_BUFFER, start, len(data), data=data)
        self._stats.bytes_cached += len(data)

    def release(self, buffer: Buffer) -> None:
        if buffer.gpu is not None:
            self._queue.add(self._queue.driver.delete, "Buffers", buffer.gpu)
            self._queue.new_stamp()
            buffer.gpu = None
