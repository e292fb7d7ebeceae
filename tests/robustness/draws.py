"""Draws that are mostly valid, since random calls seldom get as far as the code that copies vertices.

Each array is exactly as long as it must be, so that a sanitizer sees a read past its last element. Where slips are
forgiven, some are shorter.
"""

import ctypes

import numpy as np

from legacyarrays.commands.current import local
from legacyarrays.geometry import datatypes
from legacyarrays.gl import *
from robustness import arguments, plausible

DTYPES = datatypes.DTYPES | {GL_HALF_FLOAT: np.dtype(np.float16)}
_WIDE = (GL_SHORT, GL_INT, GL_FLOAT, GL_FLOAT, GL_FLOAT, GL_DOUBLE, GL_HALF_FLOAT)
# The word in its pointer call, its token, its sizes and its types.
_POSITIONS, *_OTHER_ARRAYS = (
    ("Vertex", GL_VERTEX_ARRAY, (2, 3, 4), _WIDE),
    ("Color", GL_COLOR_ARRAY, (3, 4), (*_WIDE, GL_BYTE, GL_UNSIGNED_BYTE, GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT)),
    ("Normal", GL_NORMAL_ARRAY, (3,), (*_WIDE, GL_BYTE)),
    ("TexCoord", GL_TEXTURE_COORD_ARRAY, (1, 2, 3, 4), _WIDE),
    ("Index", GL_INDEX_ARRAY, (1,), _WIDE),
    ("EdgeFlag", GL_EDGE_FLAG_ARRAY, (1,), (GL_UNSIGNED_BYTE,)),
)
# The word in its pointer call, and its types. The shaders of sources.py read attributes 1 and 2.
_GENERIC_ARRAYS = (("", (*_WIDE, GL_UNSIGNED_BYTE, *plausible.PACKED)), ("I", (GL_BYTE, GL_UNSIGNED_SHORT, GL_INT)))
_STYLES = (
    ("glProvokingVertex", GL_FIRST_VERTEX_CONVENTION), ("glEnable", GL_DEPTH_CLAMP),
    ("glPolygonMode", GL_FRONT, GL_LINE), ("glPolygonMode", GL_FRONT_AND_BACK, GL_POINT), ("glLineWidth", 3),
    ("glEnable", GL_LINE_STIPPLE), ("glEnable", GL_LIGHTING), ("glEnable", GL_TEXTURE_2D), ("glShadeModel", GL_FLAT),
    *(("glTexEnvi", GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mode) for mode in (GL_COMBINE, GL_DECAL, GL_BLEND)),
)  # fmt: skip
_FIRST_BUFFER = 8  # above the names that random calls use
_LARGE = 40_000  # vertices, which then get a buffer of their own


def _is_drawn_by_gpu():
    """Selection and feedback would take long over a large draw, also from a list."""
    return not (local.machine.sink or local.machine.common.compiling)


def _slips(fuzzer):
    return fuzzer.is_forgiving and fuzzer.rng.random() < 0.15


def _random_bytes(rng, size):
    """Small numbers in every type, so that little is drawn."""
    return np.resize(np.uint8([rng.choice((0, 0, 0, 0, 1, 2)) for _ in range(37)]), size).copy()


def _in_buffer(fuzzer, target, name, data):
    """What the pointer argument then is."""
    fuzzer.call("glBindBuffer", target, name)
    if name:
        fuzzer.call("glBufferData", target, data.nbytes, data, GL_STATIC_DRAW)
    return None if name else (ctypes.c_char * data.nbytes).from_buffer(data)


def _form(rng, sizes, types):
    """The size and type of an array, and the bytes of an element."""
    size, kind = rng.choice(sizes), rng.choice(types)
    if 4 in sizes and GL_UNSIGNED_BYTE in types and rng.random() < 0.15:
        return GL_BGRA, rng.choice((GL_UNSIGNED_BYTE, *plausible.PACKED)), 4
    if kind in plausible.PACKED or (sizes[-1] > 2 and GL_FLOAT in types and rng.random() < 0.1):
        return sizes[-1], rng.choice(plausible.PACKED), 4
    return size, kind, size * DTYPES[kind].itemsize


def _set_generic_arrays(fuzzer, count, instances):
    call, rng = fuzzer.call, fuzzer.rng
    for index in 1, 2:
        if rng.random() < 0.6:
            call("glDisableVertexAttribArray", index)
            continue
        (word, types), divisor = rng.choice(_GENERIC_ARRAYS), rng.choice((0, 1, 1, 2, 2**32 - 1))
        size, kind, width = _form(rng, (1, 2, 3, 4), types)
        length = (-(-instances // divisor) if divisor else count) - (rng.random() < fuzzer.wildness)
        name = (_FIRST_BUFFER + 7 + index) * (rng.random() < 0.4)
        pointer = _in_buffer(fuzzer, GL_ARRAY_BUFFER, name, _random_bytes(rng, length * width))
        call(f"glVertexAttrib{word}Pointer", index, size, kind, *[1] * (not word), 0, pointer)
        call("glVertexAttribDivisor", index, divisor)
        call("glEnableVertexAttribArray", index)
    call("glBindBuffer", GL_ARRAY_BUFFER, 0)


def _set_arrays(fuzzer, count):
    call, rng = fuzzer.call, fuzzer.rng
    chosen = [_POSITIONS, *rng.sample(_OTHER_ARRAYS, rng.choice((0, 1, 2, 5)))]
    forms = [_form(rng, sizes, types) for _, _, sizes, types in chosen]
    widths = [width for _, _, width in forms]
    gap, is_interleaved = rng.choice((0, 0, 1, 4)), rng.random() < 0.4
    rows = _random_bytes(rng, count * (sum(widths) + gap) - gap)
    static, buffered = rng.choice((0, 0, 0.5, 1)), rng.choice((0, 0, 0, 0.5, 1))
    for _, token, _, _ in _OTHER_ARRAYS:
        call("glDisableClientState", token)
    for at, ((word, token, sizes, types), (size, kind, _)) in enumerate(zip(chosen, forms, strict=True)):
        stride = (sum(widths) if is_interleaved else widths[at]) + gap
        data = rows[sum(widths[:at]) :] if is_interleaved else _random_bytes(rng, count * stride - gap)
        if _slips(fuzzer):
            data = data[: rng.randrange(len(data))].copy()
        pointer = _in_buffer(fuzzer, GL_ARRAY_BUFFER, (_FIRST_BUFFER + 1 + at) * (rng.random() < buffered), data)
        form = [size] * (len(sizes) > 1) + [kind] * (len(types) > 1)
        static_count = rng.choice((count, count, count // 2)) * (rng.random() < static)
        call(f"gl{word}PointerEXT", *form, stride, static_count, None if at and _slips(fuzzer) else pointer)
        call("glEnableClientState", token)
    call("glBindBuffer", GL_ARRAY_BUFFER, 0)


def _array_draw(fuzzer, count, instances):
    """The call, which sometimes reaches one element too far."""
    rng = fuzzer.rng
    mode, first = rng.choice(plausible.MODES), rng.choice((0, 0, rng.randrange(count)))
    stop = rng.choice((count, count, rng.randint(first + 1, count))) + (rng.random() < fuzzer.wildness)
    stop += _slips(fuzzer) * rng.choice((1, count, 2 * count))
    parts = rng.choice((0, 0, 0, 1, 3, 40)) if count != _LARGE else 0
    if rng.random() < 0.4:
        if instances > 1:
            return "glDrawArraysInstanced", mode, first, stop - first, instances
        if not parts:
            return "glDrawArrays", mode, first, stop - first
        firsts = np.int32([rng.randrange(first, stop) for _ in range(parts)])
        return "glMultiDrawArrays", mode, firsts, np.int32([rng.randint(0, stop - each) for each in firsts]), parts
    kind = rng.choice((GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT))
    highest = -1 if _slips(fuzzer) else stop - 1
    indices = np.resize([highest, *(rng.randrange(first, stop) for _ in range(50))], rng.choice((1, 7, 40, count)))
    base = rng.choice((0, 0, first, -3))
    indices -= base
    if restarts := rng.random() < 0.3:
        fuzzer.call("glPrimitiveRestartIndex", restart := rng.choice((np.iinfo(DTYPES[kind]).max, 3)))
        indices[rng.randrange(3) :: rng.choice((1, 2, 5, 9))] = restart
    fuzzer.call("glEnable" if restarts else "glDisable", GL_PRIMITIVE_RESTART)
    name, indices = _FIRST_BUFFER * (rng.random() < 0.4), indices.astype(DTYPES[kind])
    pointer, length = _in_buffer(fuzzer, GL_ELEMENT_ARRAY_BUFFER, name, indices), len(indices) * (1 + _slips(fuzzer))
    suffix = "BaseVertex" * bool(base)
    if instances > 1:
        return f"glDrawElementsInstanced{suffix}", mode, length, kind, pointer, instances, *[base] * bool(base)
    if not parts:
        return f"glDrawElements{suffix}", mode, length, kind, pointer, *[base] * bool(base)
    starts = [rng.randrange(len(indices)) for _ in range(parts)]
    pointers = np.int32(starts) * indices.itemsize if name else [indices[each:] for each in starts]
    lengths, bases = np.int32([rng.randint(0, length - each) for each in starts]), [np.int32([base] * parts)]
    return f"glMultiDrawElements{suffix}", mode, lengths, kind, pointers, parts, *bases * bool(base)


def from_arrays(fuzzer):
    """Arrays of every form and in every place, and draws in a row, which may merge."""
    call, rng = fuzzer.call, fuzzer.rng
    count = _LARGE if rng.random() < 0.02 and _is_drawn_by_gpu() else rng.choice((1, 4, 5, 64, 64, 300))
    instances = rng.choice((1, 1, 1, 2, 7)) if count != _LARGE else 1
    _set_arrays(fuzzer, count)
    _set_generic_arrays(fuzzer, count, instances)
    if rng.random() < 0.3:
        call(*rng.choice(_STYLES))
    for _ in range(rng.randint(1, 3)):
        if is_locked := rng.random() < 0.2:
            call("glLockArraysEXT", rng.choice((0, 1)), rng.choice((count, count // 2)))
        draw = _array_draw(fuzzer, count, instances)
        for _ in range(rng.choice((1, 1, 1, 2, 2, 12, 12, 70)) if count < 64 else 1):
            call(*draw)
            call("glTranslatef", 1 / 64, 0, 0)
        if is_locked:
            call("glUnlockArraysEXT")
    call("glBindBuffer", GL_ELEMENT_ARRAY_BUFFER, 0)
    if count == _LARGE:  # random draws from these would be slow
        _set_arrays(fuzzer, 64)


def from_block(fuzzer):
    """Attributes and materials appear in the middle of it."""
    call, rng = fuzzer.call, fuzzer.rng
    between = (
        ("glColor3f", 1, 0, 1), ("glTexCoord4f", 1, 0, 1, 2), ("glNormal3f", 0, 1, 0), ("glEdgeFlag", 0),
        ("glMaterialfv", GL_FRONT, GL_DIFFUSE, (rng.random(), 0, 1, 1)), ("glMaterialf", GL_BACK, GL_SHININESS, 9),
        ("glVertexAttribI2i", 1, 1, 2), ("glVertexAttrib2f", 1, 1, 2), ("glPrimitiveRestartNV",),
        ("glColorP4ui", GL_INT_2_10_10_10_REV, rng.getrandbits(32)),
    )  # fmt: skip
    call("glBegin", rng.choice(plausible.MODES))
    for _ in range(rng.randrange(9)):
        if rng.random() < 0.3:
            call(*rng.choice(between))
        call("glVertex4f", *(arguments.real(rng, fuzzer.wildness) for _ in range(3)), rng.choice((1, 1, 1, 0, -1)))
    call("glEnd")


def among_static_elements(fuzzer, name):
    """A block that has only named static elements has a dispatch table of its own, which any other call leaves."""
    call, rng = fuzzer.call, fuzzer.rng
    for _, token, _, _ in _OTHER_ARRAYS if rng.random() < 0.5 else ():
        call("glDisableClientState", token)
    call("glVertexPointerEXT", 2, GL_FLOAT, 0, 64, _random_bytes(rng, 64 * 8).view("f"))
    call("glBegin", rng.choice(plausible.MODES))
    for _ in range(rng.choice((1, 1, 1, 1, 1, 2, 5, 36))):
        call("glArrayElement", rng.randrange(64))
    if rng.random() < 0.8:
        fuzzer.step(name)
    call("glEnd")
