"""What each host's program draws, and how it reports what the screen shows."""

import os
import time

from OpenGL.GL import *

SIZE, LARGER = (64, 48), (96, 80)


def compile_square():
    name = glGenLists(1)
    glNewList(name, GL_COMPILE)
    glColor3f(1, 0, 0)
    glRectf(-1, 0, 0, 1)
    glEndList()
    return name


def draw(square, turn=0):
    """Red at the top left, a turning green triangle at the bottom right, and blue behind."""
    glClearColor(0, 0, 1, 1)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glCallList(square)
    glPushMatrix()
    glTranslatef(0.5, -0.5, 0)
    glRotatef(turn, 0, 0, 1)
    glColor3f(0, 1, 0)
    glBegin(GL_POLYGON)
    for corner in (-0.4, -0.3), (0.4, -0.3), (0, 0.4):
        glVertex2f(*corner)
    glEnd()
    glPopMatrix()


def screenshot(name, x, y, size):
    from PIL import ImageGrab

    time.sleep(0.1)
    ImageGrab.grab((x, y, x + size[0], y + size[1]), xdisplay=os.environ["DISPLAY"]).save(name)


def print_profile():
    from legacyarrays import current, routing
    from legacyarrays.gpu.driver import Driver

    driver = Driver(routing.router.driver_address) if routing.router else current()._machine.renderer.driver
    print("core" if driver.integer(0x9126) == 1 else "compatibility")
