"""Where the pixels of an image lie in client memory, as glPixelStore describes it."""

from typing import NamedTuple

import numpy as np

from legacyarrays.errors import BoundsError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.geometry.pixel_formats import Coding
from legacyarrays.spec.registry import GL

Size = tuple[int, int, int]  # width, height, depth


class PixelStore(NamedTuple):
    swap_bytes: bool = False
    lsb_first: bool = False
    row_length: int = 0
    skip_rows: int = 0
    skip_pixels: int = 0
    alignment: int = 1
    skip_images: int = 0
    image_height: int = 0


class Image(NamedTuple):
    """Pixels copied out of client memory, still coded: (depth, height, width, values), bottom row first."""

    coding: Coding
    pixels: Array


class Layout:
    def __init__(self, store: PixelStore, coding: Coding, size: Size) -> None:
        self.store, self.coding, self.size = store, coding, size
        width, height, depth = size
        self.is_bitmap = coding.type == GL.BITMAP
        bits = 1 if self.is_bitmap else 8 * coding.dtype.itemsize * coding.values_per_pixel
        row_bytes = -(-bits * (store.row_length or width) // (8 * store.alignment)) * store.alignment
        image_bytes = row_bytes * (store.image_height or height)
        skipped_bytes, self.first_bit = divmod(store.skip_pixels * bits, 8)
        self.offset = store.skip_images * image_bytes + store.skip_rows * row_bytes + skipped_bytes
        self.shape = (depth, height, -(-(self.first_bit + width * bits) // 8))
        self.strides = (image_bytes, row_bytes, 1)
        last_row = self.offset + (depth - 1) * image_bytes + (height - 1) * row_bytes
        self.nbytes = last_row + self.shape[2] if all(size) else 0

    def _rows(self, data: Array) -> Array:
        return np.ndarray(self.shape, np.uint8, data, self.offset, self.strides)

    def _bits(self, rows: Array) -> Array:
        return np.unpackbits(rows, axis=2, bitorder="little" if self.store.lsb_first else "big")

    def read(self, memory: Memory) -> Image:
        width, height, depth = self.size
        shape = (depth, height, width, self.coding.values_per_pixel)
        if not self.nbytes:
            return Image(self.coding, np.zeros(shape, self.coding.dtype))
        rows = self._rows(memory.view(0, self.nbytes, "the pixel data"))
        if self.is_bitmap:
            return Image(self.coding, self._bits(rows)[:, :, self.first_bit : self.first_bit + width, None])
        pixels = rows.copy().view(self.coding.dtype).reshape(shape)
        return Image(self.coding, pixels.byteswap() if self.store.swap_bytes else pixels)

    def padded(self, memory: Memory) -> Memory | None:
        """A copy of memory that is too short, with zeros after it. None if it lacks more than the rows' padding."""
        tight = Layout(self.store._replace(alignment=1), self.coding, self.size).nbytes
        try:
            held = memory.view(0, tight if memory.bytes is None else max(memory.size, tight))
        except BoundsError:
            return None
        return Memory(np.pad(held, (0, self.nbytes - len(held))), temporary=True)

    def write(self, memory: Memory, pixels: Array, x: int = 0, y: int = 0) -> None:
        """Store coded pixels, which may be only a part of the image, with its corner at (x, y)."""
        data = memory.writable(self.nbytes, "the memory for the pixels")
        if not pixels.size:
            return
        depth, height, width, _ = pixels.shape
        rows = self._rows(data)[:, y : y + height]
        if self.is_bitmap:
            bits = self._bits(rows)
            bits[:, :, self.first_bit + x : self.first_bit + x + width] = pixels[..., 0] & 1
            rows[:] = np.packbits(bits, axis=2, bitorder="little" if self.store.lsb_first else "big")
            return
        pixels = np.ascontiguousarray(pixels.byteswap() if self.store.swap_bytes else pixels)
        coded = pixels.reshape(depth, height, -1).view(np.uint8)
        start = x * coded.shape[2] // width
        rows[:, :, start : start + coded.shape[2]] = coded
