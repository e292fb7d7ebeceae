"""Animated GIF, as the GIF89a specification has it. Each frame has a palette of its own."""

import struct

import numpy as np
from PIL import Image

from legacyarrays.geometry.datatypes import Array
from legacyarrays.pictures.animation import Size
from legacyarrays.pictures.patches import Box, PatchedAnimation
from legacyarrays.pictures.stills import as_image, encoded

_LOOP_FOR_EVER = b"!\xff\x0bNETSCAPE2.0\x03\x01\0\0\0"
_HAS_PALETTE, _PALETTE_BITS, _EIGHT_BIT_COLORS = 0x80, 0x07, 0x70
_STAYS, _HAS_TRANSPARENCY = 0x04, 0x01
_SCREEN_LENGTH, _FLAGS_PLACE, _DESCRIPTOR_LENGTH, _DELAY_PLACE = 13, 10, 10, 4


def _split(still: bytes) -> tuple[int, bytes]:
    """Of a GIF with one picture: the flags of its palette, and that palette followed by the compressed pixels."""
    flags = still[_FLAGS_PLACE] & (_HAS_PALETTE | _PALETTE_BITS)
    palette_end = place = _SCREEN_LENGTH + 3 * (2 << (flags & _PALETTE_BITS))
    while still[place] == ord("!"):  # an extension: a label, then counted blocks up to an empty one
        place += 2
        while still[place]:
            place += 1 + still[place]
        place += 1
    return flags, still[_SCREEN_LENGTH:palette_end] + still[place + _DESCRIPTOR_LENGTH : -1]


class Gif(PatchedAnimation):
    TICKS_A_SECOND, SHORTEST, LONGEST = 100, 2, 2**16 - 1

    def _header(self, size: Size, length: int) -> bytes:
        black_palette = bytes(6)
        return (
            struct.pack("<6sHHBxx", b"GIF89a", *size, _HAS_PALETTE | _EIGHT_BIT_COLORS) + black_palette + _LOOP_FOR_EVER
        )

    def _reduce(self, pixels: Array) -> tuple[Array, Image.Image]:
        image = as_image(pixels).convert("P", palette=Image.Palette.ADAPTIVE)
        return np.asarray(image.convert("RGB")), image

    def _patch(self, reduced: Image.Image, box: Box, unchanged: Array | None) -> bytes:
        image, transparent = reduced.crop(box), None
        palette = bytes(reduced.getpalette() or ())
        if unchanged is not None:
            indices = np.array(image)
            unused = np.flatnonzero(np.bincount(indices[~unchanged], minlength=256) == 0)
            if unused.size:
                indices[unchanged] = transparent = int(unused[0])
                image, palette = Image.frombytes("P", image.size, indices.tobytes()), palette + bytes(3)
                image.putpalette(palette[: 3 * 256])
        flags, data = _split(encoded(image, ".gif", optimize=False, interlace=False))
        options = _STAYS if transparent is None else _STAYS | _HAS_TRANSPARENCY
        control = struct.pack("<3sBxxBx", b"!\xf9\x04", options, transparent or 0)
        return control + struct.pack("<c4HB", b",", *box[:2], *image.size, flags) + data

    def _timed(self, patch: bytes, ticks: int) -> bytes:
        return patch[:_DELAY_PLACE] + ticks.to_bytes(2, "little") + patch[_DELAY_PLACE + 2 :]

    def _trailer(self) -> bytes:
        return b";"
