"""Writes a shared library that has no code or symbols, and only names the libraries that it needs."""

import mmap
import os
import struct
from collections.abc import Sequence
from pathlib import Path

_SHARED_OBJECT = 3
_LOAD, _DYNAMIC, _STACK = 1, 2, 0x6474E551
_READ_WRITE = 6
_END, _NEEDED, _HASH, _STRINGS, _SYMBOLS, _STRINGS_SIZE, _SYMBOL_SIZE, _NAME, _SEARCH_PATH = (
    0,
    1,
    4,
    5,
    6,
    10,
    11,
    14,
    29,
)


def empty_library(name: str, needed: Sequence[str], like: Path) -> bytes:
    """dlsym on it searches `needed` in order. They may lie beside it. `like` is a library for the same processor."""
    with like.open("rb") as file:
        model = file.read(64)
    is_wide = model[4] == 2
    word = "Q" if is_wide else "I"
    header, tag = struct.Struct(f"=16sHHI3{word}I6H"), struct.Struct(f"=2{word}")
    identity, _, processor, version, _, _, _, flags, _, segment_size, *_ = header.unpack_from(model)

    def segment(kind: int, start: int, size: int, alignment: int) -> bytes:
        place = start, start, start, size, size
        if is_wide:
            return struct.pack("=2I6Q", kind, _READ_WRITE, *place, alignment)
        return struct.pack("=8I", kind, *place, _READ_WRITE, alignment)

    strings, tags = b"\0", []
    for kind, text in [*((_NEEDED, each) for each in needed), (_NAME, name), (_SEARCH_PATH, "$ORIGIN")]:
        tags.append((kind, len(strings)))
        strings += os.fsencode(text) + b"\0"
    # The table of symbols holds only the null one, and its hash table has one empty bucket.
    symbols, hashes = bytes(24 if is_wide else 16), struct.pack("=4I", 1, 1, 0, 0)
    symbols_at = header.size + 3 * segment_size
    hashes_at = symbols_at + len(symbols)
    strings_at = hashes_at + len(hashes)
    strings += bytes(-(strings_at + len(strings)) % 8)
    tags += [(_SYMBOLS, symbols_at), (_SYMBOL_SIZE, len(symbols)), (_HASH, hashes_at)]
    tags += [(_STRINGS, strings_at), (_STRINGS_SIZE, len(strings)), (_END, 0)]
    dynamic, dynamic_at = b"".join(tag.pack(*each) for each in tags), strings_at + len(strings)
    segments = [
        segment(_LOAD, 0, dynamic_at + len(dynamic), mmap.PAGESIZE),
        segment(_DYNAMIC, dynamic_at, len(dynamic), 8),
        segment(_STACK, 0, 0, 16),  # without this, the loader would make the program's stack executable
    ]
    layout = 0, header.size, 0, flags, header.size, segment_size, len(segments), 0, 0, 0
    start = header.pack(identity, _SHARED_OBJECT, processor, version, *layout)
    return b"".join([start, *segments, symbols, hashes, strings, dynamic])
