"""Reads a PNG of any form as 8-bit red, green and blue."""

import io
import struct
import zlib
from pathlib import Path

import numpy as np
from PIL import Image, UnidentifiedImageError

from legacyarrays.geometry.datatypes import Array

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
# What a file that lacks the signature is, by how it starts.
_OTHER_FILES = {
    b"version https://git-lfs": "it is a Git LFS pointer. Run git lfs pull to get the picture",
    _SIGNATURE[:4]: "it is cut short, or its line ends have been converted. Have Git treat PNG files as binary",
    b"": "it is not a PNG",
}
_CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}  # by colour type
# The first column and row of each pass of an interlaced picture, and the steps between its columns and rows.
_PASSES = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))
_PICTURE_CHUNKS = (b"IHDR", b"PLTE", b"IDAT", b"IEND")


def _picture_chunks(file: bytes) -> list[tuple[bytes, bytes]]:
    """The name and the whole of each. The others hold transparency, later frames, colour profiles or text."""
    place, name, chunks = len(_SIGNATURE), b"", []
    while name != b"IEND":
        end = place + 12 + int.from_bytes(file[place : place + 4])
        if end > len(file):
            raise ValueError("it is cut short")
        name, chunk, place = file[place + 4 : place + 8], file[place:end], end
        if name in _PICTURE_CHUNKS:
            if zlib.crc32(chunk[4:-4]) != int.from_bytes(chunk[-4:]):
                raise ValueError(f"it is damaged: its {name.decode()} chunk fails its checksum")
            chunks.append((name, chunk))
    return chunks


def _check_whole(chunks: list[tuple[bytes, bytes]]) -> None:
    """Pillow would make up a missing palette, or missing rows."""
    width, height, depth, color_type, interlaced = struct.unpack(">IIBBxxB", dict(chunks)[b"IHDR"][8:21])
    if color_type == 3 and b"PLTE" not in dict(chunks):
        raise ValueError("it is damaged: it has no palette")
    needed = 0
    for left, top, across, down in _PASSES if interlaced else [(0, 0, 1, 1)]:
        if columns := len(range(left, width, across)):
            needed += len(range(top, height, down)) * (1 + (columns * _CHANNELS[color_type] * depth + 7) // 8)
    compressed = b"".join(chunk[8:-4] for name, chunk in chunks if name == b"IDAT")
    if len(zlib.decompressobj().decompress(compressed, needed)) < needed:
        raise ValueError("it is damaged: it lacks some of its rows")


def read_png(path: Path) -> Array:
    """The stored colours, without alpha. An animated PNG gives its still picture. Raises OSError or ValueError."""
    file = path.read_bytes()
    if not file.startswith(_SIGNATURE):
        raise ValueError(
            next(why for start, why in _OTHER_FILES.items() if file.startswith(start)) if file else "it is empty"
        )
    chunks = _picture_chunks(file)
    try:
        with Image.open(io.BytesIO(_SIGNATURE + b"".join(chunk for _, chunk in chunks)), formats=["PNG"]) as image:
            _check_whole(chunks)
            if not image.mode.startswith("I"):
                return np.asarray(image.convert("RGB"))
            # Pillow keeps the high byte of 16-bit colours, but would clip 16-bit grey.
            return np.dstack([(np.asarray(image) >> 8).astype(np.uint8)] * 3)
    except UnidentifiedImageError:
        raise ValueError("it is damaged: its header describes no picture") from None
    except (SyntaxError, zlib.error, Image.DecompressionBombError) as error:
        raise ValueError(f"it is damaged: {error}") from None
