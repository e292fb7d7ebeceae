"""What the array tests share."""

import ctypes

import numpy as np

from legacyarrays.gl import *

DTYPE = {
    GL_BYTE: "i1", GL_UNSIGNED_BYTE: "u1", GL_SHORT: "i2", GL_UNSIGNED_SHORT: "u2", GL_INT: "i4",
    GL_UNSIGNED_INT: "u4", GL_FLOAT: "f4", GL_DOUBLE: "f8",
}  # fmt: skip
WIDE = (GL_SHORT, GL_INT, GL_FLOAT, GL_DOUBLE)
# The table of EXT_vertex_array: each array's call, the prefix of its tokens, its sizes and its types.
SIX = {
    GL_VERTEX_ARRAY: ("glVertexPointer", "VERTEX", (2, 3, 4), WIDE),
    GL_NORMAL_ARRAY: ("glNormalPointer", "NORMAL", (3,), (GL_BYTE, *WIDE)),
    GL_COLOR_ARRAY: ("glColorPointer", "COLOR", (3, 4), tuple(DTYPE)),
    GL_INDEX_ARRAY: ("glIndexPointer", "INDEX", (1,), WIDE),
    GL_TEXTURE_COORD_ARRAY: ("glTexCoordPointer", "TEXTURE_COORD", (1, 2, 3, 4), WIDE),
    GL_EDGE_FLAG_ARRAY: ("glEdgeFlagPointer", "EDGE_FLAG", (1,), (GL_UNSIGNED_BYTE,)),
}


def point(array, size, data_type, stride, count, data):
    """Make an array's EXT pointer call or, if `count` is None, that of OpenGL 1.1."""
    name, _, sizes, types = SIX[array]
    arguments = [size] * (len(sizes) > 1) + [data_type] * (len(types) > 1) + [stride] + [count] * (count is not None)
    globals()[name + "EXT" * (count is not None)](*arguments, data)


def use(array, values, static=0):
    """Specify and enable a packed array of rows."""
    data_type = next(token for token, dtype in DTYPE.items() if values.dtype == dtype)
    point(array, values[0].size, data_type, 0, static, values)
    glEnableClientState(array)


def square(x, y, side=8):
    return np.array([(x, y), (x + side, y), (x + side, y + side), (x, y + side)], np.float32)


def covered(*corners, side=8):
    """The pixels of those squares, indexed [y, x]."""
    mask = np.zeros((64, 64), bool)
    for x, y in corners:
        mask[y : y + side, x : x + side] = True
    return mask


def bytes_from(memory, offset):
    """A pointer into the memory whose length is known."""
    return (ctypes.c_ubyte * (memoryview(memory).nbytes - offset)).from_buffer(memory, offset)


def in_buffer(target, data, usage=GL_STATIC_DRAW):
    name = int(np.ravel(glGenBuffers(1))[0])
    glBindBuffer(target, name)
    glBufferData(target, data.nbytes, data, usage)
    return name


def in_object(data):
    return glNewObjectBufferATI(data.nbytes, data, GL_STATIC_ATI)


def sent(context, draw, *arguments):
    """The bytes that the work sends to stay, and for one draw."""
    before = context.stats
    draw(*arguments)
    after = context.stats
    return after.bytes_cached - before.bytes_cached, after.bytes_streamed - before.bytes_streamed


def take_picture(context):
    """Also clear it."""
    picture = context.read_pixels()
    glClear(GL_COLOR_BUFFER_BIT)
    return picture


def take_lit(context):
    return take_picture(context)[::-1, :, :3].any(axis=2)


def pointer_of(name):
    place = (ctypes.c_void_p * 1)()
    glGetPointervEXT(name, place)
    return place[0] or 0


def assert_state(name, expected):
    """Through all four forms of glGet."""
    assert glGetIntegerv(name) == glGetFloatv(name) == glGetDoublev(name) == expected
    assert glGetBooleanv(name) == bool(expected)
