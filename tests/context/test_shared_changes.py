"""What one context changes, another sees once it binds the object again. Each stays current in a thread of its own."""

import ctypes
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np
import pytest

import legacyarrays
from legacyarrays.context import release_current
from legacyarrays.context.constructors import offscreen
from legacyarrays.gl import *
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts.windowless import windowless
from support import programs
from support.scenes import GREEN, RED, SIZE, check_driver

WHOLE = [(-1, -1), (1, -1), (1, 1), (-1, 1)]


@pytest.fixture
def new_thread():
    """Each call gives a function that runs its argument in one more context of the group."""
    contexts = []

    def open_context():
        if contexts:
            host = windowless(share=contexts[0]._host)
            contexts.append(offscreen(host, (SIZE, SIZE), Visual(), False, shared=contexts[0]._machine.shared))
        else:
            contexts.append(legacyarrays.headless(SIZE, SIZE))
        return contexts[-1]

    def close(context):
        check_driver(context)
        context.close()
        release_current()

    def start():
        pool = stack.enter_context(ThreadPoolExecutor(1))
        context = pool.submit(open_context).result()
        stack.callback(lambda: pool.submit(close, context).result())
        return lambda *steps: [pool.submit(step).result() for step in steps][-1]

    with ExitStack() as stack:
        yield start


def seen():
    return tuple(glReadPixels(5, 5, 1, 1, GL_RGB, GL_UNSIGNED_BYTE)[:3])


def image(*colors, name=1):
    glBindTexture(GL_TEXTURE_2D, name)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, len(colors), 1, 0, GL_RGB, GL_UNSIGNED_BYTE, np.uint8(colors))


class NewImage:
    """Each kind draws red after `make`, and green after `change`."""

    def make(self):
        image(RED, GREEN)

    def change(self):
        image(GREEN, RED)

    def draw(self):
        glEnable(GL_TEXTURE_2D)
        glBindTexture(GL_TEXTURE_2D, 1)
        glTexCoord2f(1.25, 0.5)
        glRectf(-1, -1, 1, 1)


class NewSize(NewImage):
    def change(self):
        image(*[GREEN] * 8)


class SubImage(NewImage):
    def change(self):
        glBindTexture(GL_TEXTURE_2D, 1)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, bytes(GREEN))


class CopiedImage(NewImage):
    def change(self):
        glClearColor(0, 1, 0, 1)
        glClear(GL_COLOR_BUFFER_BIT)
        glBindTexture(GL_TEXTURE_2D, 1)
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 4, 4, 0)


class Parameter(NewImage):
    def change(self):
        glBindTexture(GL_TEXTURE_2D, 1)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE)


class BufferData:
    def rows(self, color):
        return np.float32([(*corner, *np.divide(color, 255)) for corner in WHOLE])

    def fill(self, rows):
        glBindBuffer(GL_ARRAY_BUFFER, 1)
        glBufferData(GL_ARRAY_BUFFER, rows, GL_STATIC_DRAW)

    def make(self):
        self.fill(self.rows(RED))

    def change(self):
        self.fill(self.rows(GREEN))

    def point(self):
        glBindBuffer(GL_ARRAY_BUFFER, 1)
        glVertexPointer(2, GL_FLOAT, 20, None)
        glColorPointer(3, GL_FLOAT, 20, ctypes.c_void_p(8))
        glEnableClientState(GL_VERTEX_ARRAY)
        glEnableClientState(GL_COLOR_ARRAY)

    def draw(self):
        self.point()
        glDrawArrays(GL_QUADS, 0, 4)


class LongerBuffer(BufferData):
    def change(self):
        self.fill(np.tile(self.rows(GREEN), (50, 1)))


class BufferSubData(BufferData):
    def change(self):
        glBindBuffer(GL_ARRAY_BUFFER, 1)
        glBufferSubData(GL_ARRAY_BUFFER, 0, self.rows(GREEN))


class MappedBuffer(BufferData):
    def change(self):
        glBindBuffer(GL_ARRAY_BUFFER, 1)
        ctypes.memmove(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), self.rows(GREEN).tobytes(), 80)
        glUnmapBuffer(GL_ARRAY_BUFFER)


class TriangleElements(BufferData):
    mode, indices = GL_TRIANGLES, np.uint16([0, 1, 3] * 200)

    def make(self):
        self.fill(np.concatenate([self.rows(RED), self.rows(GREEN)]))
        self.fill_elements(self.indices)

    def fill_elements(self, indices):
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2)
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, indices, GL_STATIC_DRAW)

    def change(self):
        self.fill_elements(np.tile(self.indices + 4, 2))

    def draw(self):
        self.point()
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 2)
        glDrawElements(self.mode, len(self.indices), GL_UNSIGNED_SHORT, None)


class QuadElements(TriangleElements):
    mode, indices = GL_QUADS, np.uint16([0, 1, 2, 3] * 200)


class List:
    def make(self, color=RED):
        glNewList(1, GL_COMPILE)
        glColor3ub(*color)
        glRectf(-1, -1, 1, 1)
        glEndList()

    def change(self):
        self.make(GREEN)

    def draw(self):
        glCallList(1)


class Uniform:
    source = "uniform float green; void main() { gl_FragColor = vec4(1.0 - green, green, 0, 1); }"

    def make(self):
        self.name = programs.link(None, self.source)

    def change(self):
        glUseProgram(self.name)
        glUniform1f(glGetUniformLocation(self.name, "green"), 1)

    def draw(self):
        glUseProgram(self.name)
        glRectf(-1, -1, 1, 1)


class Relinked(Uniform):
    def change(self):
        (shader,) = glGetAttachedShaders(self.name)
        glShaderSource(shader, "void main() { gl_FragColor = vec4(0, 1, 0, 1); }")
        glCompileShader(shader)
        glLinkProgram(self.name)


class Sampler(Uniform):
    source = "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(0.5)); }"

    def make(self):
        super().make()
        for unit, color in enumerate([RED, GREEN]):
            glActiveTexture(GL_TEXTURE0 + unit)
            image(color, name=1 + unit)

    def change(self):
        glUseProgram(self.name)
        glUniform1i(glGetUniformLocation(self.name, "image"), 1)


class Renderbuffer:
    """It grows, and only then has the pixel that tells green from red."""

    def store(self, side):
        glBindRenderbuffer(GL_RENDERBUFFER, 1)
        glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, side, side)

    def attach(self):
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1)

    def make(self):
        self.store(8)
        glBindFramebuffer(GL_FRAMEBUFFER, 1)
        self.attach()

    def change(self):
        self.store(32)

    def draw(self):
        glBindFramebuffer(GL_FRAMEBUFFER, 1)
        for color, start in (RED, -1), (GREEN, -0.5):
            glColor3ub(*color)
            glRectf(start, start, 1, 1)
        glWindowPos2i(5, 5)
        glCopyPixels(20, 20, 1, 1, GL_COLOR)


class AttachedTexture(Renderbuffer):
    def store(self, side):
        glBindTexture(GL_TEXTURE_2D, 1)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)

    def attach(self):
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0)


KINDS = [
    NewImage, NewSize, SubImage, CopiedImage, Parameter, BufferData, LongerBuffer, BufferSubData, MappedBuffer,
    TriangleElements, QuadElements, List, Uniform, Relinked, Sampler, Renderbuffer, AttachedTexture,
]  # fmt: skip


@pytest.mark.parametrize("ending", [[glFinish], [glFlush], []], ids=["finished", "flushed", "unflushed"])
@pytest.mark.parametrize("joins_late", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_a_loaders_change_shows_in_the_next_draw(new_thread, kind, joins_late, ending):
    """The specification wants glFinish. Loaders that leave it out work on Mesa."""
    main, shared = new_thread(), kind()
    loader = None if joins_late else new_thread()
    assert main(shared.make, shared.draw, seen, shared.draw, seen) == RED
    (loader or new_thread())(shared.change, *ending)
    assert main(shared.draw, seen) == GREEN


@pytest.mark.parametrize("kind", [Parameter, BufferData])
def test_a_draw_does_not_need_the_queue_of_the_context_that_drew_first(new_thread, kind):
    loader, first, second, shared = new_thread(), new_thread(), new_thread(), kind()
    loader(shared.make, shared.change, glFinish)
    first(shared.draw)
    assert second(shared.draw, seen) == first(seen) == GREEN


def test_a_queue_that_runs_late_does_not_undo_a_newer_parameter(new_thread):
    slow, quick, shared = new_thread(), new_thread(), Parameter()
    quick(shared.make, glFinish)
    slow(shared.draw)
    assert quick(shared.change, shared.draw, seen, shared.draw, seen) == GREEN
    slow(glFinish)
    assert quick(shared.draw, seen) == slow(shared.draw, seen) == GREEN


def test_a_buffer_that_was_mapped_before_the_group_grew_draws_in_each_context(new_thread):
    def draw():
        glBindBuffer(GL_ARRAY_BUFFER, 1)
        glVertexPointer(2, GL_FLOAT, 0, None)
        glEnableClientState(GL_VERTEX_ARRAY)
        glColor3ub(*GREEN)
        glDrawArrays(GL_QUADS, 0, 4)

    def fill_by_mapping():
        glBindBuffer(GL_ARRAY_BUFFER, 1)
        glBufferData(GL_ARRAY_BUFFER, 32, None, GL_DYNAMIC_DRAW)
        draw()
        ctypes.memmove(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), np.float32(WHOLE).tobytes(), 32)
        glUnmapBuffer(GL_ARRAY_BUFFER)

    first = new_thread()
    first(fill_by_mapping, glFinish)
    second = new_thread()
    second(draw)
    assert (first(draw, seen), second(seen)) == (GREEN, GREEN)
