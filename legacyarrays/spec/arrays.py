"""The kinds of vertex array: what each takes, and the tokens that query it."""

from typing import NamedTuple

from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL


class ArrayKind(NamedTuple):
    name: str
    slot: int
    sizes: tuple[int, ...]
    types: tuple[int, ...]
    normalized: bool
    queries: dict[str, int]  # the token that reads each field of a pointer


QUERIED_FIELDS = {
    "size": "SIZE", "type": "TYPE", "stride": "STRIDE", "static_count": "COUNT_EXT", "buffer_name": "BUFFER_BINDING",
    "address": "POINTER",
}  # fmt: skip


def _kind(name: str, slot: int, sizes: tuple[int, ...], types: tuple[int, ...], prefix: str) -> ArrayKind:
    tokens = {field: getattr(GL, f"{prefix}_ARRAY_{suffix}", 0) for field, suffix in QUERIED_FIELDS.items()}
    normalized = slot in (slots.NORMAL, slots.COLOR, slots.SECONDARY_COLOR)
    return ArrayKind(name, slot, sizes, types, normalized, {field: token for field, token in tokens.items() if token})


PACKED = (GL.INT_2_10_10_10_REV, GL.UNSIGNED_INT_2_10_10_10_REV)
_PLAIN = (GL.SHORT, GL.INT, GL.FLOAT, GL.DOUBLE)
_WIDE = (*_PLAIN, GL.HALF_FLOAT, *PACKED)
_ANY = (GL.BYTE, GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT, *_WIDE)
KINDS = {
    GL.VERTEX_ARRAY: _kind("vertex", slots.POSITION, (2, 3, 4), _WIDE, "VERTEX"),
    GL.NORMAL_ARRAY: _kind("normal", slots.NORMAL, (3,), (GL.BYTE, *_WIDE), "NORMAL"),
    GL.COLOR_ARRAY: _kind("colour", slots.COLOR, (3, 4), _ANY, "COLOR"),
    GL.INDEX_ARRAY: _kind("colour index", slots.INDEX, (1,), (GL.UNSIGNED_BYTE, *_PLAIN), "INDEX"),
    GL.TEXTURE_COORD_ARRAY: _kind("texture coordinate", slots.TEXCOORD, (1, 2, 3, 4), _WIDE, "TEXTURE_COORD"),
    GL.EDGE_FLAG_ARRAY: _kind("edge flag", slots.EDGE_FLAG, (1,), (GL.UNSIGNED_BYTE,), "EDGE_FLAG"),
    GL.FOG_COORD_ARRAY: _kind(
        "fog coordinate", slots.FOG_COORD, (1,), (GL.FLOAT, GL.DOUBLE, GL.HALF_FLOAT), "FOG_COORD"
    ),
    GL.SECONDARY_COLOR_ARRAY: _kind("secondary colour", slots.SECONDARY_COLOR, (3,), _ANY, "SECONDARY_COLOR"),
    GL.ELEMENT_ARRAY_ATI: ArrayKind(
        "element",
        slots.ELEMENT,
        (1,),
        (GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT),
        False,
        {"type": GL.ELEMENT_ARRAY_TYPE_ATI, "address": GL.ELEMENT_ARRAY_POINTER_ATI},
    ),
}


def array_name(slot: int) -> str:
    """As messages call the array."""
    if slots.GENERIC <= slot < slots.ELEMENT:
        return f"generic attribute {slot - slots.GENERIC}"
    first = slots.TEXCOORD if slots.TEXCOORD <= slot < slots.GENERIC else slot
    return next((kind.name for kind in KINDS.values() if kind.slot == first), "")
