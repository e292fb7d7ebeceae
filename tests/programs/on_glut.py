import scene
from OpenGL.GLUT import *


def display():
    scene.draw(square, glutGet(GLUT_ELAPSED_TIME))
    glutSwapBuffers()


glutInit()
glutInitDisplayMode(GLUT_DOUBLE)
glutInitWindowSize(*scene.SIZE)
glutCreateWindow("")
square = scene.compile_square()
glutDisplayFunc(display)
glutIdleFunc(glutPostRedisplay)
glutMainLoop()
