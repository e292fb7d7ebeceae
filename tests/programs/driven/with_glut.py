import board
from OpenGL.GLUT import *


def then_redraw(function):
    return lambda *arguments: (function(*arguments), glutPostRedisplay())


def display():
    board.draw(glutGet(GLUT_ELAPSED_TIME) / 1000)
    glutSwapBuffers()


def tick(value):
    glutPostRedisplay()
    glutTimerFunc(20, tick, 0)


def mouse(number, state, x, y):
    if number < 3:
        board.button(("left", "middle", "right")[number], state == GLUT_DOWN, x, y)
    elif state == GLUT_DOWN:
        board.scrolled(1 if number == 3 else -1)


glutInit()
glutInitDisplayMode(GLUT_DOUBLE)
glutInitWindowSize(*board.SIZE)
glutCreateWindow("driven")
glutDisplayFunc(display)
glutReshapeFunc(then_redraw(board.resized))
glutKeyboardFunc(then_redraw(lambda text, x, y: board.key(text.decode("latin-1"))))
glutSpecialFunc(lambda number, x, y: number == GLUT_KEY_LEFT and board.named("left", True))
glutSpecialUpFunc(lambda number, x, y: number == GLUT_KEY_LEFT and board.named("left", False))
glutMouseFunc(then_redraw(mouse))
glutMotionFunc(then_redraw(board.dragged))
if board.ANIMATES:
    tick(0)
glutMainLoop()
