"""Animated lossless WebP, in the container of RFC 9649."""

from collections.abc import Iterator

import numpy as np
from PIL import Image

from legacyarrays.geometry.datatypes import Array
from legacyarrays.pictures.animation import Size
from legacyarrays.pictures.patches import Box, PatchedAnimation
from legacyarrays.pictures.stills import encoded

_IS_ANIMATED, _HAS_ALPHA = 0x02, 0x10
_BLENDS, _REPLACES = b"\0", b"\2"
_BLACK_AND_LOOP_FOR_EVER = b"\0\0\0\xff\0\0"
_RIFF_LENGTH, _DURATION_PLACE = 12, 20


def _chunk(name: bytes, data: bytes) -> bytes:
    return name + len(data).to_bytes(4, "little") + data + bytes(len(data) % 2)


def _chunks(file: bytes) -> Iterator[tuple[bytes, bytes]]:
    place = _RIFF_LENGTH
    while place < len(file):
        length = int.from_bytes(file[place + 4 : place + 8], "little")
        yield file[place : place + 4], file[place + 8 : place + 8 + length]
        place += 8 + length + length % 2


def _numbers(*values: int) -> bytes:
    return b"".join(value.to_bytes(3, "little") for value in values)


class WebP(PatchedAnimation):
    TICKS_A_SECOND, SHORTEST, LONGEST = 1000, 11, 2**24 - 1
    MOST_BYTES = 2**32 - 2**26  # which leaves room for a first frame that has grown

    def _header(self, size: Size, length: int) -> bytes:
        features = _chunk(b"VP8X", bytes([_IS_ANIMATED | _HAS_ALPHA, 0, 0, 0]) + _numbers(size[0] - 1, size[1] - 1))
        start = b"RIFF" + (length - 8).to_bytes(4, "little") + b"WEBP"
        return start + features + _chunk(b"ANIM", _BLACK_AND_LOOP_FOR_EVER)

    def _reduce(self, pixels: Array) -> tuple[Array, Array]:
        return pixels, pixels

    def _patch(self, reduced: Array, box: Box, unchanged: Array | None) -> bytes:
        left, top, right, bottom = box
        pixels = reduced[top:bottom, left:right]
        blends = unchanged is not None and bool(unchanged.any())
        if blends:
            pixels = np.dstack([pixels, np.full(pixels.shape[:2], 255, np.uint8)])
            pixels[unchanged] = 0
        still = encoded(Image.fromarray(pixels), ".webp", lossless=True, quality=20, method=1)
        place = _numbers(left // 2, top // 2, right - left - 1, bottom - top - 1, 0)
        picture = _chunk(b"VP8L", dict(_chunks(still))[b"VP8L"])
        return _chunk(b"ANMF", place + (_BLENDS if blends else _REPLACES) + picture)

    def _timed(self, patch: bytes, ticks: int) -> bytes:
        return patch[:_DURATION_PLACE] + _numbers(ticks) + patch[_DURATION_PLACE + 3 :]
