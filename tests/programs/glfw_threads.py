"""Three windows, each drawn by its own thread. The second shares the first's objects, and the third does not."""

import threading

import glfw
import scene
from OpenGL.GL import *

glfw.init()
first = glfw.create_window(*scene.SIZE, "", None, None)
windows = [first, glfw.create_window(*scene.SIZE, "", None, first), glfw.create_window(*scene.SIZE, "", None, None)]
for number, window in enumerate(windows):
    glfw.set_window_pos(window, 100 * number, 0)
glfw.make_context_current(first)
square = scene.compile_square()
glfw.make_context_current(None)
seen, together = {}, threading.Barrier(3, timeout=60)


def work(number):
    glfw.make_context_current(windows[number])
    together.wait()
    scene.draw(square)
    seen[number] = list(bytes(glReadPixels(8, 40, 1, 1, GL_RGB, GL_UNSIGNED_BYTE)))
    glfw.swap_buffers(windows[number])
    glfw.make_context_current(None)


threads = [threading.Thread(target=work, args=(number,)) for number in range(3)]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
glfw.terminate()
print([seen[number] for number in range(3)])
