import os
import sys

import pygame
import scene
from OpenGL.GL import glViewport

os.environ["SDL_VIDEO_WINDOW_POS"] = "0,0"
pygame.display.set_mode(scene.SIZE, pygame.OPENGL | pygame.DOUBLEBUF)
square, clock = scene.compile_square(), pygame.time.Clock()


def frame():
    pygame.event.get()
    scene.draw(square, pygame.time.get_ticks())
    pygame.display.flip()
    clock.tick(30)


while "--live" not in sys.argv:
    frame()

scene.print_profile()
frame()
scene.screenshot("first.png", 0, 0, scene.SIZE)
pygame.display.set_mode(scene.LARGER, pygame.OPENGL | pygame.DOUBLEBUF)
glViewport(0, 0, *scene.LARGER)
frame()
frame()
scene.screenshot("resized.png", 0, 0, scene.LARGER)
pygame.quit()
