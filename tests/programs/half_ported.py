"""A game that is partly on moderngl: `half_ported.py TOOLKIT [require=430] [core] [attach] [live] [install]`.

Each frame is four upright stripes: red, green, white and yellow. The window grows after the second frame.
"""

import sys

import moderngl
from moderngl import create_context

import legacyarrays

TOOLKIT, OPTIONS = sys.argv[1], sys.argv[2:]
if "install" in OPTIONS:
    legacyarrays.install()

if TOOLKIT in ("glut", "window"):  # these two need no install()
    from legacyarrays.gl import *
else:
    from OpenGL.GL import *

SIZE, LARGER = (64, 48), (96, 80)
VERTEX = """#version 330
uniform vec3 stripe;
void main() { gl_Position = vec4(gl_VertexID < 2 ? stripe.x : stripe.y, gl_VertexID % 2 * 2 - 1, stripe.z, 1); }"""
FRAGMENT = "#version 330\nuniform sampler2D paint; out vec4 color; void main() { color = texture(paint, vec2(0.5)); }"


class Game:
    def __init__(self):
        self.frames = 0
        self.gpu = gpu = create_context(require=430) if "require=430" in OPTIONS else create_context()
        if "attach" in OPTIONS:
            with legacyarrays.attach(gpu) as legacy:
                assert legacy == legacyarrays.current()
        gpu.enable(moderngl.DEPTH_TEST)
        gpu.depth_func = "<="
        glEnable(GL_DEPTH_TEST)
        glDepthFunc(GL_LEQUAL)
        self.program = gpu.program(VERTEX, FRAGMENT)
        self.strip = gpu.vertex_array(self.program, [])
        self.paint = gpu.texture((2, 2), 4)
        self.palette = gpu.framebuffer(self.paint)

    def modern(self, color, left, right, depth):
        self.palette.use()
        self.gpu.clear(*color)
        self.gpu.screen.use()
        self.paint.use(0)
        self.program["stripe"] = left, right, depth
        self.strip.render(moderngl.TRIANGLE_STRIP, 4)

    @staticmethod
    def legacy(color, left, right, depth):
        glColor3f(*color)
        glBegin(GL_QUADS)
        for x, y in (left, -1), (right, -1), (right, 1), (left, 1):
            glVertex3f(x, y, depth)
        glEnd()

    def draw(self, width, height):
        glViewport(0, 0, width, height)
        self.legacy((1, 0, 1), -1, 1, -0.9)
        self.gpu.clear(0, 0, 1)
        self.legacy((1, 0, 0), -1, -0.5, -0.5)
        self.legacy((1, 0, 1), -0.5, 0, 0)
        self.modern((0, 1, 0), -1, 0.5, 0)  # behind the red, and over the magenta only since it comes later
        self.legacy((1, 1, 1), 0, 0.5, 0)
        self.modern((1, 1, 0), 0.5, 1, 0)
        self.legacy((1, 0, 1), -1, 1, 0.5)  # behind everything
        self.frames += 1
        assert legacyarrays.current().size == self.gpu.screen.size == (width, height)
        assert legacyarrays.current().read_pixels()[0, -1, :3].tolist() == [255, 255, 0]

    def is_done(self):
        """With `live`, it takes a screenshot after the sixth frame."""
        if "live" in OPTIONS and self.frames >= 6:
            import os
            import time

            from PIL import ImageGrab

            time.sleep(0.2)
            ImageGrab.grab((0, 0, *LARGER), xdisplay=os.environ["DISPLAY"]).save("out.png")
            os._exit(0)


def on_glut():
    from legacyarrays import glut

    def display():
        game.is_done()
        game.draw(glut.glutGet(glut.GLUT_WINDOW_WIDTH), glut.glutGet(glut.GLUT_WINDOW_HEIGHT))
        glut.glutSwapBuffers()
        if game.frames == 2:
            glut.glutReshapeWindow(*LARGER)

    glut.glutInit()
    glut.glutInitDisplayMode(glut.GLUT_DOUBLE | glut.GLUT_DEPTH)
    glut.glutInitWindowSize(*SIZE)
    glut.glutInitWindowPosition(0, 0)
    glut.glutCreateWindow("")
    game = Game()
    glut.glutDisplayFunc(display)
    glut.glutIdleFunc(glut.glutPostRedisplay)
    glut.glutMainLoop()


def on_pygame():
    import os

    import pygame

    os.environ["SDL_VIDEO_WINDOW_POS"] = "0,0"
    flags = pygame.OPENGL | pygame.DOUBLEBUF | pygame.RESIZABLE
    pygame.display.set_mode(SIZE, flags)
    game = Game()
    while not game.is_done():
        pygame.event.get()
        game.draw(*pygame.display.get_window_size())
        pygame.display.flip()
        if game.frames == 2:
            pygame.display.set_mode(LARGER, flags)


def on_glfw():
    import glfw

    glfw.init()
    if "core" in OPTIONS:
        glfw.window_hint(glfw.OPENGL_PROFILE, glfw.OPENGL_CORE_PROFILE)
    window = glfw.create_window(*SIZE, "", None, None)
    glfw.make_context_current(window)
    game = Game()
    while not game.is_done():
        glfw.poll_events()
        game.draw(*glfw.get_framebuffer_size(window))
        glfw.swap_buffers(window)
        if game.frames == 2:
            glfw.set_window_size(window, *LARGER)


def on_pyglet():
    import pyglet

    window = pyglet.window.Window(*SIZE, resizable=True)
    game = Game()
    while not game.is_done():
        window.dispatch_events()
        glMatrixMode(GL_PROJECTION)
        glLoadIdentity()
        game.draw(*window.get_size())
        window.flip()
        if game.frames == 2:
            window.set_size(*LARGER)


def on_qt():
    from PyQt5.QtCore import QTimer
    from PyQt5.QtWidgets import QApplication, QOpenGLWidget

    class Canvas(QOpenGLWidget):
        def initializeGL(self):
            self.game = Game()

        def paintGL(self):
            self.game.draw(self.width(), self.height())
            QTimer.singleShot(20, self.go_on)

        def go_on(self):
            self.game.is_done()
            self.resize(*(LARGER if self.game.frames >= 2 else SIZE))
            self.update()

    application = QApplication([])
    canvas = Canvas()
    canvas.setGeometry(0, 0, *SIZE)
    canvas.show()
    application.exec()


def on_window():
    with legacyarrays.window(*LARGER) as context:
        game = Game()
        for _ in context.frames():
            game.is_done()
            game.draw(*context.size)


globals()[f"on_{TOOLKIT}"]()
