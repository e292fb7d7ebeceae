"""A click aims, and the space bar rolls the ball there."""

import time

from OpenGL.GL import *
from OpenGL.GLUT import *

SECONDS = 0.25
START = aim = 200, 150
struck = None


def mouse(button, state, x, y):
    global aim
    aim = x, y


def keyboard(key, x, y):
    global struck
    if key == b" ":
        struck = time.time()


def display():
    share = 0 if struck is None else min((time.time() - struck) / SECONDS, 1)
    glClearColor(0, 0.4, 0.1, 1)
    glClear(GL_COLOR_BUFFER_BIT)
    glLoadIdentity()
    glOrtho(0, 320, 200, 0, -10, 10)
    glTranslatef(*(start + share * (end - start) for start, end in zip(START, aim, strict=True)), 0)
    glutSolidSphere(6, 16, 16)
    glutSwapBuffers()


glutInit()
glutInitDisplayMode(GLUT_DOUBLE)
glutInitWindowSize(320, 200)
glutCreateWindow("game")
glutDisplayFunc(display)
glutIdleFunc(glutPostRedisplay)
glutMouseFunc(mouse)
glutKeyboardFunc(keyboard)
glutMainLoop()
