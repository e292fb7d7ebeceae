"""The GLX encoding of DrawArraysEXT. The expected bytes are written out from the specification's table."""

import struct

import numpy as np
import pytest

from legacyarrays import glx
from legacyarrays.gl import *
from support.arrays import *
from support.scenes import lit, raises

ARRAYS = {
    GL_NORMAL_ARRAY: np.array([(1, 2, -1)], "i1"),
    GL_COLOR_ARRAY: np.array([(0x0102, 0x0304, 0x0506)], "u2"),
    GL_INDEX_ARRAY: np.array([(7,)], "i4"),
    GL_TEXTURE_COORD_ARRAY: np.array([(1,)], "f8"),
    GL_EDGE_FLAG_ARRAY: np.array([(1,)], "u1"),
    GL_VERTEX_ARRAY: np.array([(1, -2)], "f4"),
}
BIG = bytes.fromhex("""
    007c 1014 00000001 00000006 00000009
    00001400 00000003 00008075
    00001403 00000003 00008076
    00001404 00000001 00008077
    0000140a 00000001 00008078
    00001401 00000001 00008079
    00001406 00000002 00008074
    0102ff00  010203040506 0000  00000007  3ff0000000000000  01000000  3f800000 c0000000
""")
LITTLE = bytes.fromhex("""
    7c00 1410 01000000 06000000 09000000
    00140000 03000000 75800000
    03140000 03000000 76800000
    04140000 01000000 77800000
    0a140000 01000000 78800000
    01140000 01000000 79800000
    06140000 02000000 74800000
    0102ff00  020104030605 0000  07000000  000000000000f03f  01000000  0000803f 000000c0
""")
# Mesa's client puts the edge flag before the texture coordinates, in the records and in the data.
CORE = BIG[:2] + b"\x00\xc1" + BIG[4:52] + BIG[64:76] + BIG[52:64] + BIG[76:104] + BIG[112:116] + BIG[104:112]
CORE += BIG[116:]
LARGE = bytes.fromhex("00000080 00001014") + BIG[4:]


def assert_decodes(data, mode, arrays):
    decoded = glx.decode_draw_arrays(data)
    assert decoded.mode == mode
    assert decoded.arrays.keys() == arrays.keys()
    for array, values in arrays.items():
        np.testing.assert_array_equal(decoded.arrays[array], values, strict=True)


def test_encoding_follows_the_table(context):
    for array, values in ARRAYS.items():
        use(array, np.concatenate([values * 0, values]), static=1)
    assert glx.encode_draw_arrays(GL_POLYGON, 1, 1, byte_order="big") == BIG
    assert glx.encode_draw_arrays(GL_POLYGON, 1, 1, byte_order="little") == LITTLE
    assert glx.encode_draw_arrays(GL_POLYGON, 1, 1, byte_order="big", opcode=193) == CORE
    assert struct.unpack_from("=2H", glx.encode_draw_arrays(GL_POLYGON, 1, 1)) == (124, 4116)


def test_decoding_follows_the_table():
    reversed_records = BIG[:16] + b"".join(BIG[at : at + 12] for at in range(76, 4, -12)) + BIG[88:]
    dirty_padding = BIG[:91] + b"\xaa" + BIG[92:]
    for data in BIG, LITTLE, CORE, LARGE, reversed_records, dirty_padding, bytearray(BIG), memoryview(LITTLE):
        assert_decodes(data, GL_POLYGON, ARRAYS)


@pytest.mark.parametrize("byte_order", ["little", "big"])
@pytest.mark.parametrize("opcode", [4116, 193])
def test_round_trips_on_both_sides_of_the_large_form(context, opcode, byte_order):
    # Counts and lengths that could be taken for an opcode are among these.
    points = np.arange(2 * 17405, dtype="i2").reshape(-1, 2)
    use(GL_VERTEX_ARRAY, points)
    for count in 0, 193, 4116, 16376, 16377, 17405:
        data = glx.encode_draw_arrays(GL_LINES, 0, count, opcode=opcode, byte_order=byte_order)
        form, head = ("2H", 28) if count <= 16376 else ("2I", 32)
        assert len(data) == head + 4 * count
        assert struct.unpack_from("<>"[byte_order == "big"] + form, data) == (len(data), opcode)
        assert_decodes(data, GL_LINES, {GL_VERTEX_ARRAY: points[:count]})


def test_with_no_arrays_there_is_only_a_header(context):
    data = glx.encode_draw_arrays(GL_QUADS, 0, 1000, byte_order="big")
    assert data == bytes.fromhex("0010 1014 000003e8 00000000 00000007")
    assert_decodes(data, GL_QUADS, {})
    glx.execute(data)


def test_what_an_opcode_cannot_carry_is_refused(context):
    fog = np.ones((4, 1), "f")
    glFogCoordPointer(GL_FLOAT, 0, fog)
    glEnableClientState(GL_FOG_COORD_ARRAY)
    assert_decodes(glx.encode_draw_arrays(GL_QUADS, 0, 4, opcode=193), GL_QUADS, {GL_FOG_COORD_ARRAY: fog})
    with raises(GL_INVALID_OPERATION, "4116 cannot carry the enabled fog coordinate array"):
        glx.encode_draw_arrays(GL_QUADS, 0, 4)
    glClientActiveTexture(GL_TEXTURE1)
    use(GL_TEXTURE_COORD_ARRAY, fog)
    with raises(GL_INVALID_OPERATION, "unit above 0"):
        glx.encode_draw_arrays(GL_QUADS, 0, 4, opcode=193)


def test_encoding_has_the_errors_of_a_draw(context):
    use(GL_VERTEX_ARRAY, square(0, 0))
    for code, *arguments in (GL_INVALID_ENUM, 10, 0, 4), (GL_INVALID_VALUE, 0, 0, -1), (GL_INVALID_OPERATION, 0, 1, 4):
        with raises(code, "encode_draw_arrays"):
            glx.encode_draw_arrays(*arguments)
    with pytest.raises(ValueError, match="opcode is 7"):
        glx.encode_draw_arrays(GL_QUADS, 0, 4, opcode=7)
    with pytest.raises(ValueError, match="byte_order"):
        glx.encode_draw_arrays(GL_QUADS, 0, 4, byte_order="middle")
    with pytest.raises(TypeError, match="count"):
        glx.encode_draw_arrays(GL_QUADS, 0, "4")


def patched(offset, value):
    return BIG[:offset] + value.to_bytes(4, "big") + BIG[offset + 4 :]


@pytest.mark.parametrize(
    ("data", "field", "offset"),
    [
        (b"", "length", 0),
        (BIG[:3], "opcode", 2),
        (BIG[:14], "mode", 12),
        (LARGE[:18], "mode", 16),
        (LITTLE[:30], "record 1's data type", 28),
        (BIG[:-1], "vertex data", 88),
        (BIG + b"\0", "length", 0),
        (patched(0, 0x007C0005), "opcode", 2),
        (patched(0, 0x00781014), "length", 0),
        (patched(4, 2**32 - 1), "length", 0),
        (patched(8, 2**31), "number of arrays", 8),
        (patched(12, 10), "mode", 12),
        (patched(16, GL_2_BYTES), "record 0's data type", 16),
        (patched(16, GL_UNSIGNED_BYTE), "record 0's data type", 16),
        (patched(20, 4), "record 0's size", 20),
        (patched(24, GL_FOG_COORD_ARRAY), "record 0's array type", 24),
        (patched(36, GL_NORMAL_ARRAY), "record 1's array type", 36),
        (struct.pack("<8I", 2**32 - 32, 193, 2**29 - 8, 1, 0, GL_FLOAT, 2, GL_VERTEX_ARRAY), "vertex data", 32),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_bytes_name_the_field_and_offset(data, field, offset):
    with pytest.raises(glx.DecodeError, match=f"^{field} at offset {offset}: ") as caught:
        glx.decode_draw_arrays(data)
    assert (caught.value.field, caught.value.offset) == (field, offset)


def test_execute_draws_a_whole_stream_or_nothing_and_leaves_the_arrays_alone(context):
    stream = b""
    for x, options in enumerate([{}, {"opcode": 193}, {"byte_order": "big"}]):
        use(GL_VERTEX_ARRAY, square(10 * x, 0).astype("hfd"[x]))
        stream += glx.encode_draw_arrays(GL_QUADS, 0, 4, **options) + glx.encode_draw_arrays(GL_QUADS, 0, 3)
    own = square(40, 40)
    use(GL_VERTEX_ARRAY, own, static=4)
    use(GL_COLOR_ARRAY, np.zeros((4, 3), "f"))
    with pytest.raises(glx.DecodeError, match=f"mode at offset {len(stream) + 12}"):
        glx.execute(stream + BIG[:14])
    with raises(GL_INVALID_OPERATION, "between glBegin"):
        glBegin(GL_POINTS)
        glx.execute(stream)
        glEnd()
    assert not lit(context).any()
    glx.execute(stream)
    assert (lit(context) == covered((0, 0), (10, 0), (20, 0))).all()
    assert pointer_of(GL_VERTEX_ARRAY_POINTER) == own.ctypes.data
    assert_state(GL_VERTEX_ARRAY_COUNT_EXT, 4)
    assert [array for array in SIX if glIsEnabled(array)] == [GL_VERTEX_ARRAY, GL_COLOR_ARRAY]


def test_a_fuzz_raises_only_the_decoders_own_error(context):
    random, outcomes = np.random.default_rng(4116), {"drawn": 0, "refused": 0}
    for _ in range(4000):
        data = bytearray((BIG, LITTLE, CORE, LARGE)[random.integers(4)])
        for _ in range(random.integers(1, 4)):
            at, span = random.integers(len(data) + 1), random.choice([1, 1, 1, 4, 200])
            data[at : at + span] = random.choice(
                [0, 1, 3, 255, random.integers(256)], random.choice([0, 1, 1, 4])
            ).tolist()
        try:
            glx.decode_draw_arrays(data)
            glx.execute(data)
            outcomes["drawn"] += 1
        except glx.DecodeError as error:
            assert 0 <= error.offset <= len(data)
            outcomes["refused"] += 1
    assert min(outcomes.values()) > 100
