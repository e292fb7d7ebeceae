"""Arrays of every format draw what Mesa's legacy GL draws."""

import ctypes

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from legacyarrays.gl import *
from support.arrays import *
from support.oracle import assert_same_picture
from support.scenes import MODES, floats

COUNT = 14
TEXELS = np.random.default_rng(3).integers(128, 256, (4, 4, 3), "u1")
RING = np.array([(32 + 27 * np.cos(turn), 32 + 25 * np.sin(turn)) for turn in np.arange(12) * 0.51 + 0.2], "f")
COLORS = np.random.default_rng(1).uniform(0.2, 1, (12, 3)).astype("f")


def light_and_texture():
    for capability in GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL, GL_TEXTURE_2D:
        glEnable(capability)
    glLightfv(GL_LIGHT0, GL_POSITION, floats(0.3, 0.5, 1, 0))
    glBindTexture(GL_TEXTURE_2D, 1)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, TEXELS)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)


def values_for(array, size, data_type, random):
    dtype = np.dtype(DTYPE[data_type])
    if array == GL_VERTEX_ARRAY:
        w = random.integers(1, 3, (COUNT, 1)) if size == 4 else np.ones((COUNT, 1))
        values = np.hstack([random.integers(2, 62, (COUNT, 2)), np.zeros((COUNT, 1)), np.ones((COUNT, 1))]) * w
    elif array == GL_TEXTURE_COORD_ARRAY:
        values = random.integers(1, 3, (COUNT, 4))
    else:
        values = random.uniform(0.3, 1, (COUNT, 4)) * (1 if dtype.kind == "f" else np.iinfo(dtype).max)
    return values[:, :size].astype(dtype)


def formats_scene(formats, interleaved, mode, first, count, index_type, seed):
    """Mesa splits smooth quads in two ways, so those are flat."""
    light_and_texture()
    glShadeModel(GL_FLAT if mode == GL_QUADS else GL_SMOOTH)
    glTranslatef(0.27, 0.41, 0)
    random = np.random.default_rng(seed)
    widths = [size * np.dtype(DTYPE[data_type]).itemsize + gap for _, size, data_type, gap, _ in formats]
    memory, offset = bytearray(b"\xff" * (COUNT * sum(widths) + 8)), seed % 4
    for (array, size, data_type, gap, static), width in zip(formats, widths, strict=True):
        values, step = values_for(array, size, data_type, random), sum(widths) if interleaved else width
        np.ndarray(values.shape, values.dtype, memory, offset, (step, values.itemsize))[:] = values
        point(array, size, data_type, step if gap or interleaved else 0, static, bytes_from(memory, offset))
        glEnable(array)
        offset += width if interleaved else width * COUNT
    if index_type:
        indices = (first + random.permutation(count)).astype(DTYPE[index_type])
        glDrawElements(mode, count, index_type, indices)
    else:
        glDrawArraysEXT(mode, first, count)
    glFinish()


@st.composite
def draws(draw):
    others = draw(st.sets(st.sampled_from([GL_NORMAL_ARRAY, GL_COLOR_ARRAY, GL_TEXTURE_COORD_ARRAY])))
    statics = st.sampled_from([0, COUNT]) | st.integers(0, COUNT)
    statics = st.just(draw(statics)) if draw(st.booleans()) else statics
    gaps = st.sampled_from([0, 0, 1, 2, 3, 4, 7, 400])
    formats = [
        (array, *(draw(st.sampled_from(choices)) for choices in SIX[array][2:]), draw(gaps), draw(statics))
        for array in draw(st.permutations(sorted({GL_VERTEX_ARRAY} | others)))
    ]
    interleaved = draw(st.booleans())
    first = draw(st.integers(0, COUNT - 4))
    index_type = draw(st.sampled_from([0, 0, GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT]))
    mode, count = draw(st.sampled_from(MODES)), draw(st.integers(4, COUNT - first))
    return formats, interleaved, mode, first, count, index_type, draw(st.integers(0, 999))


@settings(max_examples=120)
@given(arguments=draws())
def test_any_size_type_stride_range_and_static_count(mesa, context, arguments):
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT)
    glLoadIdentity()
    formats_scene(*arguments)
    glPopClientAttrib()
    glPopAttrib()
    ours, reference = take_picture(context), mesa.run(formats_scene, *arguments)[1]
    assert reference[..., :3].any()
    assert_same_picture(ours, reference)


def test_a_stride_larger_than_drivers_take(context):
    table = np.zeros((4, 1500), "f")
    table[:, :2] = square(0, 0)
    glEnable(GL_VERTEX_ARRAY_EXT)
    for static in 0, 2, 4:
        glVertexPointerEXT(2, GL_FLOAT, 6000, static, table)
        glDrawArraysEXT(GL_QUADS, 0, 4)
        assert (take_lit(context) == covered((0, 0))).all()
    in_buffer(GL_ARRAY_BUFFER, table)
    glVertexPointer(2, GL_FLOAT, 6000, None)
    glDrawArrays(GL_QUADS, 0, 4)
    assert (take_lit(context) == covered((0, 0))).all()


INTERLEAVED = (
    "V2F V3F C4UB_V2F C4UB_V3F C3F_V3F N3F_V3F C4F_N3F_V3F T2F_V3F T4F_V4F T2F_C4UB_V3F T2F_C3F_V3F T2F_N3F_V3F"
    " T2F_C4F_N3F_V3F T4F_C4F_N3F_V4F"
)


def interleaved_scene(name):
    light_and_texture()
    random, fields, state = np.random.default_rng(5), [], []
    for field in name.split("_"):
        values = random.uniform(0.4, 1, (3, int(field[1])))
        if field[0] == "V":
            values[:, :2], values[:, 2:3] = RING[::4] / 2, values[:, 2:3] / 3
        fields.append((values * 255).astype("u1") if "UB" in field else values.astype("f").view("u1"))
    for gap, buffered in (0, False), (12, False), (0, True):
        rows = np.hstack([*fields, np.zeros((3, gap), "u1")])
        for array in SIX:
            glEnableClientState(array)
        if buffered:
            in_buffer(GL_ARRAY_BUFFER, rows)
        glInterleavedArrays(globals()[f"GL_{name}"], rows.shape[1] if gap else 0, None if buffered else rows)
        glDrawArrays(GL_TRIANGLES, 0, 3)
        glTranslatef(*((-20, 20) if gap else (20, 0)), 0)
        state += [bool(glIsEnabled(array)) for array in SIX] + [int(glGetIntegerv(GL_VERTEX_ARRAY_STRIDE))]
    return state


@pytest.mark.parametrize("name", INTERLEAVED.split())
def test_interleaved_formats(mesa, context, name):
    state, reference = mesa.run(interleaved_scene, name)
    assert interleaved_scene(name) == state
    assert reference[..., :3].any()
    assert_same_picture(context.read_pixels(), reference)


def multi_draw_scene(buffered):
    use(GL_VERTEX_ARRAY, RING)
    use(GL_COLOR_ARRAY, COLORS)
    glMultiDrawArrays(GL_TRIANGLE_FAN, np.array([0, 99, 5], "i"), np.array([4, 0, 3], "i"), 3)
    indices = np.array([8, 9, 10, 11, 4, 5, 9], "u2")
    base = 0 if buffered else indices.ctypes.data
    if buffered:
        in_buffer(GL_ELEMENT_ARRAY_BUFFER, indices)
    pointers = (ctypes.c_void_p * 2)(base, base + 8)
    glMultiDrawElements(GL_TRIANGLE_STRIP, np.array([4, 3], "i"), GL_UNSIGNED_SHORT, pointers, 2)
    glFinish()


@pytest.mark.parametrize("buffered", [False, True])
def test_multi_draw(mesa, buffered):
    mesa.assert_same(multi_draw_scene, buffered)


def later_arrays_scene():
    """Secondary colour, fog coordinates, and texture coordinates for two units."""
    kept = [COLORS * 0.3, np.linspace(0, 0.8, 12), RING / 50, RING[::-1] / 30]
    use(GL_VERTEX_ARRAY, RING, static=7)
    glSecondaryColorPointer(3, GL_FLOAT, 0, kept[0])
    glFogCoordPointer(GL_DOUBLE, 0, kept[1])
    glEnableClientState(GL_SECONDARY_COLOR_ARRAY)
    glEnableClientState(GL_FOG_COORD_ARRAY)
    for unit in 0, 1:
        glActiveTexture(GL_TEXTURE0 + unit)
        glClientActiveTexture(GL_TEXTURE0 + unit)
        light_and_texture()
        use(GL_TEXTURE_COORD_ARRAY, kept[2 + unit])
    glDisable(GL_LIGHTING)
    glEnable(GL_COLOR_SUM)
    glEnable(GL_FOG)
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD)
    glDrawArrays(GL_TRIANGLE_FAN, 0, 12)
    glFinish()


def test_the_arrays_of_later_versions(mesa):
    mesa.assert_same(later_arrays_scene)


def mapped(target, dtype, count):
    address = glMapBuffer(target, GL_READ_WRITE)
    address = address if isinstance(address, int) else ctypes.cast(address, ctypes.c_void_p).value
    return np.frombuffer((ctypes.c_char * (count * np.dtype(dtype).itemsize)).from_address(address), dtype)


def buffers_scene(lead):
    """Vertices and indices in buffers that change between draws, and colours in client memory."""
    glShadeModel(GL_FLAT)
    use(GL_COLOR_ARRAY, COLORS, static=5)
    vertices = in_buffer(GL_ARRAY_BUFFER, np.frombuffer(bytes(lead) + (RING / 2).tobytes(), "u1"))
    glVertexPointerEXT(2, GL_FLOAT, 0, 12, ctypes.c_void_p(lead))
    glEnableClientState(GL_VERTEX_ARRAY)
    in_buffer(GL_ELEMENT_ARRAY_BUFFER, np.array([0, 0, 3, 6, 9], "u2"))
    for step in range(4):
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, ctypes.c_void_p(2))
        glDrawArrays(GL_TRIANGLES, 9, 3)
        if step == 0:
            glBufferSubData(GL_ARRAY_BUFFER, lead, RING.nbytes, RING / 2 + floats(32, 0))
        elif step == 1:
            mapped(GL_ARRAY_BUFFER, "u1", lead + RING.nbytes)[lead:].view("f")[1::2] += 32
            glUnmapBuffer(GL_ARRAY_BUFFER)
        elif step == 2:
            mapped(GL_ELEMENT_ARRAY_BUFFER, "u2", 5)[:] += 2
            glUnmapBuffer(GL_ELEMENT_ARRAY_BUFFER)
            glTranslatef(-32, 0, 0)
    glDeleteBuffers(1, np.array([vertices], "u4"))
    glFinish()


@pytest.mark.parametrize("lead", [8, 3])
def test_buffer_objects_mix_with_client_arrays(mesa, lead):
    mesa.assert_same(buffers_scene, lead)


def outlines_scene(front, back):
    """Each polygon mode in a cell of its own, facing both ways. Mesa wrongly applies flags to strips and fans."""
    glPolygonMode(GL_FRONT, front)
    glPolygonMode(GL_BACK, back)
    glShadeModel(GL_FLAT)
    use(GL_COLOR_ARRAY, COLORS)
    flags = np.array([1, 0, 1, 1, 1, 1, 0, 1, 0, 1, 1, 1], "u1")
    strip = np.array([(3 + 11 * (at // 2) + at % 3, 50 - 41 * (at % 2) + at) for at in range(12)], "f")
    use(GL_EDGE_FLAG_ARRAY, flags, static=6)
    for row, sign in enumerate((1, -1)):
        for column, mode in enumerate(MODES[GL_TRIANGLES:]):
            glLoadIdentity()
            glTranslatef(column % 3 * 21 + 10.63, (2 * row + column // 3) * 16 + 0.29, 0)
            glScalef(sign * 0.31, 0.24, 1)
            glTranslatef(-32, 0, 0)
            use(GL_VERTEX_ARRAY, strip if mode in (GL_TRIANGLE_STRIP, GL_QUAD_STRIP) else RING)
            separate = mode in (GL_TRIANGLES, GL_QUADS, GL_POLYGON)
            (glEnableClientState if separate else glDisableClientState)(GL_EDGE_FLAG_ARRAY)
            glDrawArrays(mode, 0, 12)
            glFinish()


@pytest.mark.parametrize(("front", "back"), [(GL_LINE, GL_LINE), (GL_LINE, GL_FILL), (GL_POINT, GL_LINE)])
def test_edge_flag_arrays(mesa, front, back):
    mesa.assert_same(outlines_scene, front, back)


@pytest.mark.parametrize("mode", MODES[GL_TRIANGLES:])
def test_any_flag_but_zero_is_true_and_strips_and_fans_ignore_flags(context, mode):
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    use(GL_VERTEX_ARRAY, RING)
    glDrawArrays(mode, 0, 12)
    whole = take_lit(context)
    assert whole.any()
    for flag in 7, 0:
        use(GL_EDGE_FLAG_ARRAY, np.full(12, flag, "u1"))
        glDrawArrays(mode, 0, 12)
        assert (take_lit(context) == whole & bool(flag or mode not in (GL_TRIANGLES, GL_QUADS, GL_POLYGON))).all()
