"""What each driven program shows: a square where the button was last down, a colour for the keys, and the time."""

import sys

from OpenGL.GL import *

SIZE = 120, 80
ANIMATES = "still" not in sys.argv
square, typed, size = (10, 10), "", SIZE


def key(text):
    global typed
    typed += text
    print("text", text)


def named(name, down):
    print("down" if down else "up", name)


def button(name, down, x, y):
    print("press" if down else "release", name, int(x), int(y))
    if down:
        place(x, y)


def dragged(x, y):
    print("drag", int(x), int(y))
    place(x, y)


def place(x, y):
    global square
    square = int(x), int(y)


def scrolled(up):
    print("scroll", int(up))


def resized(width, height):
    global size
    size = width, height


def draw(seconds):
    glViewport(0, 0, *size)
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glOrtho(0, *size, 0, -1, 1)
    glClearColor(0, 0, 0.2 * len(typed), 1)
    glClear(GL_COLOR_BUFFER_BIT)
    glColor3f(1, 0, 0)
    glRectf(*square, square[0] + 4, square[1] + 4)
    # Each millisecond has a colour of its own.
    milliseconds = round(seconds * 1000) * ANIMATES
    glColor3ub(milliseconds % 256, 255, milliseconds // 256 % 256)
    glRectf(0, size[1] - 4, size[0], size[1])
