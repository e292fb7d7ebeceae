"""gl_VertexID and gl_PrimitiveID are the program's own, wherever the layer puts the vertices."""

import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.toolkits.opengl.shaders import compileProgram, compileShader
from support.arrays import in_buffer, take_picture, use

VERTEX = """#version 150 compatibility
flat out int number;
void main() { number = %s; gl_Position = ftransform(); }"""
FRAGMENT = """#version 150 compatibility
flat in int number;
void main() { gl_FragColor = vec4((ivec4(%s + 1) >> ivec4(0, 8, 16, 24)) & 255) / 255.0; }"""
LENGTH = 200_000


def show(vertex="gl_VertexID", fragment="number"):
    stages = compileShader(VERTEX % vertex, GL_VERTEX_SHADER), compileShader(FRAGMENT % fragment, GL_FRAGMENT_SHADER)
    glUseProgram(program := compileProgram(*stages))
    return program


def shown(context):
    """The numbers of the points, from left to right."""
    row = take_picture(context)[-1].copy().view("<u4").ravel() & 0xFFFFFF
    return (row[row > 0] - 1).tolist()


def points(elements):
    """Those elements lie along the bottom row, and all others outside."""
    made = np.full((LENGTH, 2), -9, "f")
    made[elements] = [(x + 0.5, 0.5) for x in range(len(elements))]
    return made


def buffered(data):
    in_buffer(GL_ARRAY_BUFFER, np.concatenate([data[:5], data]))
    glVertexPointer(2, GL_FLOAT, 0, 40)
    glEnableClientState(GL_VERTEX_ARRAY)
    glBindBuffer(GL_ARRAY_BUFFER, 0)


PLACES = {
    "client": lambda data: use(GL_VERTEX_ARRAY, data),
    "static": lambda data: use(GL_VERTEX_ARRAY, data, LENGTH),
    "straddling": lambda data: use(GL_VERTEX_ARRAY, data, 70_004),
    "locked": lambda data: (use(GL_VERTEX_ARRAY, data), glLockArraysEXT(3, LENGTH - 3)),
    "buffer": buffered,
    "mixed": lambda data: (buffered(data), use(GL_COLOR_ARRAY, np.ones((LENGTH, 3), "f"))),
}


@pytest.mark.parametrize("place", PLACES.values(), ids=PLACES)
def test_a_vertex_has_the_number_of_its_element(context, place):
    run = [*range(70_001, 70_009)]
    elements = np.uint32([5, *run, LENGTH - 1])
    place(points(elements))
    show()
    glDrawArrays(GL_POINTS, run[0], 3), glDrawArrays(GL_POINTS, run[3], 5)
    assert shown(context) == run
    glDrawArrays(GL_POINTS, 4, LENGTH - 4)
    assert shown(context) == elements.tolist()
    glMultiDrawArrays(GL_POINTS, [run[0], 5, 60, run[6]], [2, 1, 99, 2], 4)
    assert shown(context) == [5, *run[:2], *run[6:]]
    glMultiDrawElements(GL_POINTS, [3, 7], GL_UNSIGNED_INT, [elements[:3], elements[3:]], 2)
    assert shown(context) == elements.tolist()
    for chosen in elements[1:-1], elements, np.arange(4, LENGTH, dtype="u4")[::-1].copy():
        glDrawElements(GL_POINTS, len(chosen), GL_UNSIGNED_INT, chosen)
        in_client_memory = shown(context)
        in_buffer(GL_ELEMENT_ARRAY_BUFFER, chosen)
        glDrawElements(GL_POINTS, len(chosen), GL_UNSIGNED_INT, None)
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0)
        assert shown(context) == in_client_memory == np.intersect1d(chosen, elements).tolist()


@pytest.mark.parametrize("style", [lambda: None, lambda: glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)])
def test_a_quad_shows_the_number_of_one_of_its_own_elements(context, style):
    data = np.zeros((1004, 2), "f")
    data[1000:] = (0.5, 0.5), (9.5, 0.5), (9.5, 9.5), (0.5, 9.5)
    use(GL_VERTEX_ARRAY, data), show(), style(), glShadeModel(GL_FLAT)
    glDrawArrays(GL_QUADS, 1000, 4)
    picture = context.read_pixels().copy().view("<u4") & 0xFFFFFF
    assert np.unique(picture).tolist() == [0, 1 + 1003]


def test_a_draw_with_no_arrays_counts_from_first(context):
    source = "#version 130\nflat out int number;\nvoid main() { number = gl_VertexID; gl_Position = %s; }"
    vertex = compileShader(source % "gl_ModelViewProjectionMatrix * vec4(number - 99.5, 0.5, 0, 1)", GL_VERTEX_SHADER)
    glUseProgram(compileProgram(vertex, compileShader(FRAGMENT % "number", GL_FRAGMENT_SHADER)))
    glDrawArrays(GL_POINTS, 100, 2), glDrawArrays(GL_POINTS, 110, 2)
    assert shown(context) == [100, 101, 110, 111]


def blocks():
    for start in 0, 3:
        glBegin(GL_POINTS)
        for index in range(start, start + 3):
            glArrayElement(index)
        glEnd()


@pytest.mark.parametrize("number", [("gl_VertexID", "number"), ("0", "gl_PrimitiveID")], ids=["vertex", "primitive"])
def test_each_block_counts_from_zero(context, number):
    use(GL_VERTEX_ARRAY, points(range(6)))
    glNewList(1, GL_COMPILE), blocks(), glEndList()
    glCallList(1), glClear(GL_COLOR_BUFFER_BIT)
    show(*number)
    for draw in blocks, lambda: glCallList(1):
        draw()
        assert shown(context) == [0, 1, 2] * 2


@pytest.mark.parametrize("place", PLACES.values(), ids=PLACES)
def test_each_draw_counts_its_primitives_from_zero(context, place):
    elements = np.uint32([3, 4, 5, 6, 7, LENGTH - 1, 8, LENGTH - 2])
    place(points(elements))
    show("0", "gl_PrimitiveID")
    glDrawArrays(GL_POINTS, 3, 2), glDrawArrays(GL_POINTS, 5, 2)
    assert shown(context) == [0, 1] * 2
    glMultiDrawArrays(GL_POINTS, [3, 5], [2, 2], 2)
    assert shown(context) == [0, 1] * 2
    glMultiDrawElements(GL_POINTS, [2] * 4, GL_UNSIGNED_INT, [*elements.reshape(4, 2)], 4)
    assert shown(context) == [0, 1] * 4


def test_the_layers_own_attribute_is_hidden(context):
    program = show()
    names = {glGetActiveAttrib(program, at)[0] for at in range(glGetProgramiv(program, GL_ACTIVE_ATTRIBUTES))}
    assert names == {b"gl_Vertex", b"gl_VertexID"}
