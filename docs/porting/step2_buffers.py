"""All geometry is triangles in buffer objects. With client arrays off, an array that was overlooked is an error."""

import scene

import legacyarrays
from legacyarrays.gl import *


def upload(layout, quads):
    """Return a function that draws them."""
    vertices, elements = glGenBuffers(2)
    indices = scene.triangles(quads)
    glBindBuffer(GL_ARRAY_BUFFER, vertices)
    glBufferData(GL_ARRAY_BUFFER, quads.nbytes, quads, GL_STATIC_DRAW)
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, elements)
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, indices.nbytes, indices, GL_STATIC_DRAW)

    def draw():
        glBindBuffer(GL_ARRAY_BUFFER, vertices)
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, elements)
        glInterleavedArrays(layout, 0, None)
        glDrawElements(GL_TRIANGLES, len(indices), GL_UNSIGNED_INT, None)

    return draw


with legacyarrays.window(*scene.SIZE, "Ring", client_arrays=False) as ctx:
    glClearColor(*scene.SKY)
    glEnable(GL_DEPTH_TEST)
    glMatrixMode(GL_PROJECTION)
    glFrustum(*scene.FRUSTUM)
    glMatrixMode(GL_MODELVIEW)
    glEnable(GL_LIGHT0)
    glLightfv(GL_LIGHT0, GL_POSITION, scene.LIGHT)
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, scene.GOLD)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 16, 16, 0, GL_RGB, GL_UNSIGNED_BYTE, scene.TILES)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glTranslatef(0, 0, -6)
    glRotatef(25, 1, 0, 0)
    glRotatef(30, 0, 1, 0)
    draw_floor, draw_ring = upload(GL_T2F_V3F, scene.FLOOR), upload(GL_N3F_V3F, scene.RING)

    for _ in ctx.frames():
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
        glEnable(GL_TEXTURE_2D)
        draw_floor()
        glDisable(GL_TEXTURE_2D)
        glEnable(GL_LIGHTING)
        draw_ring()
        glDisable(GL_LIGHTING)
