"""Mistakes that drivers make harmless: errors in library use, and one warning where they are forgiven."""

import ctypes

import numpy as np
import pytest

import legacyarrays
from legacyarrays.gl import *
from legacyarrays.glu import gluBuild2DMipmaps
from legacyarrays.toolkits.opengl.shaders import compileProgram, compileShader
from support.arrays import covered, in_buffer, sent, square, take_lit, take_picture, use
from support.slips import forgiving

TWO = np.concatenate([square(0, 0), square(20, 0)])
ORDER = np.arange(8, dtype="u2")


@pytest.fixture
def told():
    with forgiving((messages := []).append):
        yield messages


def by_elements(count=8):
    glBegin(GL_QUADS)
    for index in range(count):
        glArrayElement(index)
    glEnd()


def from_list(count=8):
    glNewList(1, GL_COMPILE)
    try:
        glDrawArrays(GL_QUADS, 0, count)
    finally:
        glEndList()
    glCallList(1)


DRAWS = {
    "arrays": lambda n=8: glDrawArrays(GL_QUADS, 0, n),
    "elements": lambda n=8: glDrawElements(GL_QUADS, n, GL_UNSIGNED_INT, np.arange(n, dtype="u4")),
    "range": lambda n=8: glDrawRangeElements(GL_QUADS, 0, n, n, GL_UNSIGNED_INT, np.arange(n, dtype="u4")),
    "multi arrays": lambda n=8: glMultiDrawArrays(GL_QUADS, [0, 4], [4, n - 4], 2),
    "multi elements": lambda n=8: glMultiDrawElements(
        GL_QUADS, [4, n - 4], GL_UNSIGNED_INT, [range(4), range(4, n)], 2
    ),
    "array element": by_elements,
    "list": from_list,
}
each_draw = pytest.mark.parametrize("draw", DRAWS.values(), ids=DRAWS)


def enable(*capabilities):
    for each in capabilities:
        glEnable(each)


def texture(function=GL_MODULATE):
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, b"\xff" * 4)
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, function)
    glEnable(GL_TEXTURE_2D)


def generated(mode):
    texture()
    for axis in GL_S, GL_T:
        glTexGeni(axis, GL_TEXTURE_GEN_MODE, mode)
    enable(GL_TEXTURE_GEN_S, GL_TEXTURE_GEN_T)


def shader(stage, body):
    glUseProgram(compileProgram(compileShader(f"void main() {{ {body}; }}", stage)))


def vertex_shader(color):
    shader(GL_VERTEX_SHADER, f"gl_Position = ftransform(); gl_FrontColor = {color}")


def fog(source):
    glFogi(GL_FOG_COORD_SRC, source)
    glEnable(GL_FOG)


POINTERS = {
    GL_NORMAL_ARRAY: lambda data: glNormalPointer(GL_FLOAT, 0, data),
    GL_COLOR_ARRAY: lambda data: glColorPointer(3, GL_FLOAT, 0, data),
    GL_SECONDARY_COLOR_ARRAY: lambda data: glSecondaryColorPointer(3, GL_FLOAT, 0, data),
    GL_TEXTURE_COORD_ARRAY: lambda data: glTexCoordPointer(2, GL_FLOAT, 0, data),
    GL_FOG_COORD_ARRAY: lambda data: glFogCoordPointer(GL_FLOAT, 0, data),
    GL_INDEX_ARRAY: lambda data: glIndexPointer(GL_FLOAT, 0, data),
    GL_EDGE_FLAG_ARRAY: lambda data: glEdgeFlagPointer(0, data and data[:6]),
}
# An array, a state in which nothing reads it, and the change after which something does.
USES = {
    "lighting": (GL_NORMAL_ARRAY, enable, lambda: enable(GL_LIGHTING)),
    "sphere map": (GL_NORMAL_ARRAY, lambda: generated(GL_EYE_LINEAR), lambda: generated(GL_SPHERE_MAP)),
    "colour material": (GL_COLOR_ARRAY, lambda: enable(GL_LIGHTING), lambda: enable(GL_COLOR_MATERIAL)),
    "replaced colour": (GL_COLOR_ARRAY, lambda: texture(GL_REPLACE), texture),
    "colour sum": (GL_SECONDARY_COLOR_ARRAY, enable, lambda: enable(GL_COLOR_SUM)),
    "unit off": (GL_TEXTURE_COORD_ARRAY, enable, texture),
    "incomplete texture": (GL_TEXTURE_COORD_ARRAY, lambda: enable(GL_TEXTURE_2D), texture),
    "texgen": (GL_TEXTURE_COORD_ARRAY, lambda: generated(GL_OBJECT_LINEAR), lambda: glDisable(GL_TEXTURE_GEN_T)),
    "fog": (GL_FOG_COORD_ARRAY, lambda: fog(GL_FRAGMENT_DEPTH), lambda: fog(GL_FOG_COORD)),
    "edge flags": (GL_EDGE_FLAG_ARRAY, enable, lambda: glPolygonMode(GL_FRONT, GL_LINE)),
    "vertex shader": (GL_COLOR_ARRAY, lambda: vertex_shader("vec4(1)"), lambda: vertex_shader("gl_Color")),
    "fragment shader": (
        GL_COLOR_ARRAY,
        lambda: shader(GL_FRAGMENT_SHADER, "gl_FragColor = vec4(1)"),
        lambda: shader(GL_FRAGMENT_SHADER, "gl_FragColor = gl_Color"),
    ),
}


def stale(array, data=None):
    POINTERS[array](data)
    glEnableClientState(array)


@pytest.mark.parametrize("data", [None, bytes(24)], ids=["null", "short"])
@pytest.mark.parametrize(("array", "leave_unused", "make_used"), USES.values(), ids=USES)
def test_a_short_array_is_an_error_only_once_it_is_used(context, told, array, leave_unused, make_used, data):
    use(GL_VERTEX_ARRAY, TWO)
    stale(array, data)
    leave_unused()
    for draw in DRAWS.values():
        draw()
        assert (take_lit(context) == covered((0, 0), (20, 0))).all()
    make_used()
    for draw in DRAWS.values():
        with pytest.raises(legacyarrays.GLError, match="the call reads"):
            draw()
    assert len(told) == 1


@each_draw
def test_library_use_is_strict(context, draw):
    in_buffer(GL_ARRAY_BUFFER, TWO)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)
    with pytest.raises(legacyarrays.GLError, match="the vertex array has 8 elements"):
        draw(12)
    glClear(GL_COLOR_BUFFER_BIT)
    glEnableClientState(GL_NORMAL_ARRAY)
    with pytest.raises(legacyarrays.GLError, match="the normal array has 0 elements"):
        draw()
    assert not take_lit(context).any()


def test_a_vertex_shader_needs_no_vertex_array_that_it_does_not_read(context, told):
    source = """attribute vec4 place;
    void main() { gl_Position = gl_ModelViewProjectionMatrix * place; gl_FrontColor = vec4(1); }"""
    program = compileProgram(compileShader(source, GL_VERTEX_SHADER))
    glBindAttribLocation(program, 3, "place")
    glLinkProgram(program)
    glUseProgram(program)
    glVertexAttribPointer(3, 2, GL_FLOAT, False, 0, TWO)
    glEnableVertexAttribArray(3), glEnableVertexAttribArray(4), glEnableClientState(GL_VERTEX_ARRAY)
    for draw in DRAWS.values():
        draw()
        assert (take_lit(context) == covered((0, 0), (20, 0))).all()


def test_selection_feedback_and_capture_use_what_they_report(context, told):
    use(GL_VERTEX_ARRAY, TWO)
    stale(GL_TEXTURE_COORD_ARRAY), stale(GL_INDEX_ARRAY)
    with context.capture() as meshes:
        glDrawArrays(GL_QUADS, 0, 8)
    assert len(meshes[0].positions) == 8
    texture()
    glSelectBuffer(16), glRenderMode(GL_SELECT)
    glDrawArrays(GL_QUADS, 0, 8)
    assert len(glRenderMode(GL_RENDER)) == 1
    glFeedbackBuffer(99, GL_3D_COLOR), glRenderMode(GL_FEEDBACK)
    glDrawArrays(GL_POINTS, 2, 1)
    assert len(glRenderMode(GL_RENDER)) == 1
    glDisable(GL_TEXTURE_2D), glFeedbackBuffer(99, GL_3D_COLOR_TEXTURE), glRenderMode(GL_FEEDBACK)
    with pytest.raises(legacyarrays.GLError, match="texture coordinate array has 0"):
        glDrawArrays(GL_POINTS, 2, 1)


def test_a_list_keeps_what_there_is_of_an_array_that_is_used_only_when_it_is_called(context, told):
    use(GL_VERTEX_ARRAY, TWO), use(GL_NORMAL_ARRAY, np.float32([(0, 0, 1)] * 4))
    glDrawArrays(GL_QUADS, 0, 8)
    from_list()
    glNormal3f(0, 0, -1), enable(GL_LIGHTING, GL_LIGHT0), glCallList(1)
    assert take_picture(context)[-4, [4, 24], 0].tolist() == [214, 10]


@each_draw
def test_quads_past_the_end_of_a_buffer_draw_nothing(context, told, draw):
    in_buffer(GL_ARRAY_BUFFER, TWO + 9)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)
    for count in 9, 24, 1000:
        draw(count)
        assert (take_lit(context) == covered((9, 9), (29, 9))).all()
    assert len(told) == 1


def test_an_index_past_the_end_of_a_buffer_gives_a_vertex_at_the_origin(context, told):
    in_buffer(GL_ARRAY_BUFFER, square(0, 0)[1:])
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)
    for missing in 3, 2**32 - 1:
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_INT, np.uint32([missing, 0, 1, 2]))
        assert (take_lit(context) == covered((0, 0))).all()


@each_draw
def test_colours_past_the_end_of_a_buffer_are_zero(context, told, draw):
    use(GL_VERTEX_ARRAY, TWO)
    in_buffer(GL_ARRAY_BUFFER, np.float32([(1, 0, 0)] * 4))
    stale(GL_COLOR_ARRAY)
    glClearColor(0, 0, 1, 1), glClear(GL_COLOR_BUFFER_BIT)
    draw()
    assert take_picture(context)[-4, [4, 24, 44], :3].tolist() == [[255, 0, 0], [0, 0, 0], [0, 0, 255]]


@pytest.mark.parametrize("in_a_buffer", [False, True])
def test_missing_indices_are_dropped(context, told, in_a_buffer):
    use(GL_VERTEX_ARRAY, TWO)
    indices = ctypes.c_void_p(0) if in_a_buffer and in_buffer(GL_ELEMENT_ARRAY_BUFFER, ORDER) else ORDER
    glDrawElements(GL_QUADS, ORDER.nbytes, GL_UNSIGNED_SHORT, indices)
    assert (take_lit(context) == covered((0, 0), (20, 0))).all()
    glMultiDrawElements(GL_QUADS, [0, 99], GL_UNSIGNED_SHORT, [indices, 8 if in_a_buffer else ORDER[4:]], 2)
    assert (take_lit(context) == covered((20, 0))).all()
    assert len(told) == 1
    assert told[0].startswith("glDrawElements: count is 16, but the index array has 8 indices")


def test_what_would_crash_a_driver_stays_an_error(context, told):
    use(GL_VERTEX_ARRAY, TWO)
    stale(GL_NORMAL_ARRAY)
    with pytest.raises(legacyarrays.GLError, match="vertex array has 8 elements"):
        glDrawArrays(GL_QUADS, 0, 12)
    with pytest.raises(legacyarrays.GLError, match="null pointer"):
        glDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, None)
    assert not told
    assert not take_lit(context).any()


def test_a_frame_full_of_slips_runs_no_python_and_copies_no_vertices(context, told):
    stale(GL_NORMAL_ARRAY), stale(GL_TEXTURE_COORD_ARRAY, bytes(8))
    in_buffer(GL_ARRAY_BUFFER, TWO), in_buffer(GL_ELEMENT_ARRAY_BUFFER, ORDER)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)

    def frame():
        glDrawArrays(GL_QUADS, 0, 16)
        glDrawElements(GL_QUADS, 16, GL_UNSIGNED_SHORT, None)

    frame()
    before = context.stats.python_calls
    assert sent(context, frame) == (0, 0)
    assert context.stats.python_calls == before
    assert len(told) == 3


RGB = GL_RGB, GL_UNSIGNED_BYTE


def sub_image(data):
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, *RGB, None)
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 3, 3, *RGB, data)


def stipple(data):
    glPixelStorei(GL_UNPACK_ALIGNMENT, 8)
    glPolygonStipple(data)


# Each with the bytes of its rows when they have no padding.
IMAGES = {
    "texture": (27, lambda data: glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 3, 3, 0, *RGB, data)),
    "volume": (24, lambda data: glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, 2, 2, 2, 0, *RGB, data)),
    "sub-image": (27, sub_image),
    "pixels": (27, lambda data: glDrawPixels(3, 3, *RGB, data)),
    "bitmap": (8, lambda data: glBitmap(8, 8, 0, 0, 0, 0, data)),
    "stipple": (128, stipple),
    "mipmaps": (27, lambda data: gluBuild2DMipmaps(GL_TEXTURE_2D, GL_RGB, 3, 3, *RGB, data)),
}


@pytest.mark.parametrize(("size", "send"), IMAGES.values(), ids=IMAGES)
def test_an_image_may_lack_its_padding_and_no_more(context, size, send):
    with pytest.raises(legacyarrays.GLError, match=f"holds {size} bytes"):
        send(bytes(size))
    with forgiving((told := []).append):
        with pytest.raises(legacyarrays.GLError, match=f"holds {size - 1} bytes"):
            send(bytes(size - 1))
        assert not told
        send(bytes(size)), send(bytes(size + 1))
    assert len(told) == 1


def test_unpadded_rows_are_read_where_a_driver_reads_them(context, told):
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 3, 0, *RGB, bytes(range(1, 10)))
    assert list(glGetTexImage(GL_TEXTURE_2D, 0, *RGB)) == [1, 2, 3, 5, 6, 7, 9, 0, 0]
    in_buffer(GL_PIXEL_UNPACK_BUFFER, np.zeros(9, "B"))
    with pytest.raises(legacyarrays.GLError, match="holds 9 bytes"):
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 3, 0, *RGB, None)
