import sys

import glfw
import scene
from OpenGL.GL import glViewport

glfw.init()
window = glfw.create_window(*scene.SIZE, "", None, None)
glfw.set_window_pos(window, 0, 0)
glfw.make_context_current(window)
glfw.swap_interval(1)
square = scene.compile_square()


def frame():
    glfw.poll_events()
    glViewport(0, 0, *glfw.get_framebuffer_size(window))
    scene.draw(square, 1000 * glfw.get_time())
    glfw.swap_buffers(window)


while "--live" not in sys.argv:
    frame()

scene.print_profile()
frame()
scene.screenshot("first.png", 0, 0, scene.SIZE)
glfw.set_window_size(window, *scene.LARGER)
frame()
frame()
scene.screenshot("resized.png", 0, 0, scene.LARGER)
glfw.terminate()
