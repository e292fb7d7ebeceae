"""The program as it was written in 1996."""

import scene
from OpenGL.GL import *
from OpenGL.GL.EXT.vertex_array import *
from OpenGL.GLUT import *


def display():
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glLoadIdentity()
    glTranslatef(0, 0, -6)
    glRotatef(25, 1, 0, 0)
    glRotatef(30, 0, 1, 0)

    glEnable(GL_TEXTURE_2D)
    glBegin(GL_QUADS)
    for corner in scene.FLOOR:
        glTexCoord2fv(corner[:2])
        glVertex3fv(corner[2:])
    glEnd()
    glDisable(GL_TEXTURE_2D)

    glEnable(GL_LIGHTING)
    glDrawArraysEXT(GL_QUADS, 0, len(scene.RING))
    glDisable(GL_LIGHTING)
    glutSwapBuffers()


glutInit()
glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH)
glutInitWindowSize(*scene.SIZE)
glutCreateWindow("Ring")

glClearColor(*scene.SKY)
glEnable(GL_DEPTH_TEST)
glMatrixMode(GL_PROJECTION)
glFrustum(*scene.FRUSTUM)
glMatrixMode(GL_MODELVIEW)
glEnable(GL_LIGHT0)
glLightfv(GL_LIGHT0, GL_POSITION, scene.LIGHT)
glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, scene.GOLD)
glTexImage2D(GL_TEXTURE_2D, 0, 3, 16, 16, 0, GL_RGB, GL_UNSIGNED_BYTE, scene.TILES)
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)

glNormalPointerEXT(GL_FLOAT, 24, 0, scene.RING)
glVertexPointerEXT(3, GL_FLOAT, 24, 0, scene.RING.ravel()[3:])
glEnable(GL_NORMAL_ARRAY_EXT)
glEnable(GL_VERTEX_ARRAY_EXT)

glutDisplayFunc(display)
glutIdleFunc(glutPostRedisplay)
glutMainLoop()
