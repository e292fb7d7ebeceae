"""Threads whose contexts share objects. The core draws without Python's lock, so they really do run at once."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import legacyarrays
from legacyarrays.context import release_current
from legacyarrays.context.constructors import offscreen
from legacyarrays.gl import *
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts.windowless import windowless
from support import programs
from support.arrays import square
from support.scenes import BLACK, BLUE, GREEN, RED, SIZE, WHITE, check_driver, color_at, pixel_projection

COLORS = (RED, GREEN, BLUE, WHITE)
ROUNDS = 40


class List:
    """Each kind of object is made with a colour, and draws a square in it at the origin."""

    def __init__(self, color):
        self.name = glGenLists(1)
        self.change(color)

    def change(self, color):
        glNewList(self.name, GL_COMPILE)
        glColor3ub(*color)
        for _ in range(20):
            glRecti(0, 0, 8, 8)
            glTranslatef(0, 0, 0)
        glEndList()

    def draw(self):
        glCallList(self.name)

    def delete(self):
        glDeleteLists(self.name, 1)


class Texture:
    def __init__(self, color):
        self.name = glGenTextures(1)
        self.change(color)

    def change(self, color):
        glBindTexture(GL_TEXTURE_2D, self.name)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes(color))

    def draw(self):
        glColor3ub(*WHITE)
        glBindTexture(GL_TEXTURE_2D, self.name)
        glEnable(GL_TEXTURE_2D)
        glRecti(0, 0, 8, 8)
        glDisable(GL_TEXTURE_2D)

    def delete(self):
        glDeleteTextures([self.name])


class Buffer:
    def __init__(self, color):
        self.name = glGenBuffers(1)
        self.change(color)

    def change(self, color):
        glBindBuffer(GL_ARRAY_BUFFER, self.name)
        glBufferData(GL_ARRAY_BUFFER, np.tile(np.float32(color) / 255, 4), GL_STATIC_DRAW)

    def draw(self):
        glBindBuffer(GL_ARRAY_BUFFER, self.name)
        glColorPointer(3, GL_FLOAT, 0, None)
        glBindBuffer(GL_ARRAY_BUFFER, 0)
        glVertexPointer(2, GL_FLOAT, 0, square(0, 0))
        glEnableClientState(GL_VERTEX_ARRAY)
        glEnableClientState(GL_COLOR_ARRAY)
        try:
            glDrawArrays(GL_QUADS, 0, 4)
        finally:
            glDisableClientState(GL_COLOR_ARRAY)

    def delete(self):
        glDeleteBuffers([self.name])


class Program:
    def __init__(self, color):
        self.name = programs.link(None, "uniform vec3 color; void main() { gl_FragColor = vec4(color, 1); }")
        self.location = glGetUniformLocation(self.name, "color")
        self.change(color)

    def change(self, color):
        glUseProgram(self.name)
        glUniform3fv(self.location, 1, np.float32(color) / 255)
        glUseProgram(0)

    def draw(self):
        glUseProgram(self.name)
        glRecti(0, 0, 8, 8)
        glUseProgram(0)

    def delete(self):
        for shader in glGetAttachedShaders(self.name):
            glDeleteShader(shader)
        glDeleteProgram(self.name)


KINDS = (List, Texture, Buffer, Program)


@pytest.fixture
def contexts():
    """One for each colour, with none current."""
    made, interval = [legacyarrays.headless(SIZE, SIZE)], sys.getswitchinterval()
    while len(made) < len(COLORS):
        host = windowless(share=made[0]._host)
        made.append(offscreen(host, (SIZE, SIZE), Visual(), False, shared=made[0]._machine.shared))
    release_current()
    sys.setswitchinterval(1e-5)
    yield made
    sys.setswitchinterval(interval)
    for context in made:
        check_driver(context)
        context.close()


def in_threads(contexts, work):
    """`work` gets its context, its number, and a function that waits for all the threads."""
    barrier = threading.Barrier(len(contexts), timeout=60)

    def run(number):
        contexts[number].make_current()
        try:
            pixel_projection()
            barrier.wait()
            work(contexts[number], number, barrier.wait)
        except threading.BrokenBarrierError:
            if not failures:
                raise
        except BaseException as error:
            failures.append(error)
            barrier.abort()
            raise
        finally:
            release_current()

    failures = []
    with ThreadPoolExecutor(len(contexts)) as pool:
        list(pool.map(run, range(len(contexts))))


def colors_drawn(context, objects):
    glClear(GL_COLOR_BUFFER_BIT)
    for place, each in enumerate(objects):
        glLoadIdentity()
        glTranslatef(8 * place, 0, 0)
        each.draw()
    return [color_at(context, 8 * place + 4, 4) for place in range(len(objects))]


def test_threads_make_change_and_delete_their_own_objects_while_all_draw_common_ones(contexts):
    contexts[0].make_current()
    common = [kind(color) for kind, color in zip(KINDS, COLORS, strict=True)]
    glFinish()
    release_current()

    def work(context, number, wait):
        for turn in range(number, number + ROUNDS // 4):
            first, second = COLORS[turn % 4], COLORS[(turn + 1) % 4]
            own = [kind(first) for kind in KINDS]
            assert colors_drawn(context, common + own) == [*COLORS, *[first] * 4]
            for each in own:
                each.change(second)
            assert colors_drawn(context, own + common) == [*[second] * 4, *COLORS]
            for each in own:
                each.delete()

    in_threads(contexts, work)


def test_what_one_thread_has_finished_the_others_see(contexts):
    objects = [None] * len(KINDS)

    def work(context, number, wait):
        for turn in range(ROUNDS // 4):
            # Each object is made by one thread, changed by the next, and deleted by a third.
            place, color = (number + turn) % 4, COLORS[turn % 4]
            if turn % 2:
                objects[place].change(color)
            else:
                if objects[place]:
                    objects[place].delete()
                objects[place] = KINDS[place](color)
            glFinish()
            wait()
            assert colors_drawn(context, objects) == [color] * 4
            wait()

    in_threads(contexts, work)


class Corners(Buffer):
    """With every array in a buffer, the draw names the buffers on the driver."""

    def change(self, color):
        glBindBuffer(GL_ARRAY_BUFFER, self.name)
        glBufferData(GL_ARRAY_BUFFER, np.float32(square(0, 0)), GL_STATIC_DRAW)
        self.color = color

    def draw(self):
        glColor3ub(*self.color)
        glBindBuffer(GL_ARRAY_BUFFER, self.name)
        glVertexPointer(2, GL_FLOAT, 0, None)
        glEnableClientState(GL_VERTEX_ARRAY)
        glDrawArrays(GL_QUADS, 0, 4)


@pytest.mark.parametrize("kind", [Texture, Corners])
def test_a_draw_that_waits_outlasts_another_threads_deletion_of_its_object(contexts, kind):
    made = []

    def work(context, number, wait):
        if number == 0:
            made.append(kind(RED))
            colors_drawn(context, made)
        wait()
        if number == 1:
            made[0].draw()
            glBindTexture(GL_TEXTURE_2D, 0)
            glBindBuffer(GL_ARRAY_BUFFER, 0)
            glVertexPointer(2, GL_FLOAT, 0, None)
        wait()
        if number == 0:
            made[0].delete()
            glFinish()
        wait()
        if number == 1:
            assert color_at(context, 4, 4) == RED

    in_threads(contexts[:2], work)


def test_a_deleted_texture_lasts_until_no_context_has_it_bound(contexts):
    maker, user = contexts[:2]
    maker.make_current()
    texture, renderer = Texture(RED), maker._machine.renderer
    driver_name = renderer.textures.name_of(maker._machine.shared.textures.objects[texture.name])
    user.make_current()
    pixel_projection()
    glBindTexture(GL_TEXTURE_2D, texture.name)
    maker.make_current()
    texture.delete()
    user.make_current()
    glEnable(GL_TEXTURE_2D)
    glRecti(0, 0, 8, 8)
    assert color_at(user, 4, 4) == RED and renderer.driver.glIsTexture(driver_name)
    glBindTexture(GL_TEXTURE_2D, 0)
    glFinish()
    assert not renderer.driver.glIsTexture(driver_name)


@pytest.mark.parametrize("kind", [*KINDS, Corners])
def test_an_object_may_change_and_go_while_others_draw_it(contexts, kind):
    """They then draw its old form or its new one, or nothing, or get an error; and their next picture is right."""
    contexts[0].make_current()
    latest, done = [kind(RED)], threading.Event()
    glFinish()
    release_current()

    def replace():
        for turn in range(ROUNDS):
            latest[0].change(GREEN)
            glFlush()
            if turn % 4 == 3:
                new = kind(RED)
                glFinish()
                old, latest[0] = latest[0], new
                old.delete()

    def work(context, number, wait):
        if number == 0:
            try:
                replace()
            finally:
                done.set()
        while not done.is_set():
            try:
                assert colors_drawn(context, latest * 4)[0] in (RED, GREEN, WHITE, BLACK)
            except legacyarrays.GLError as error:
                assert error.err in (GL_INVALID_OPERATION, GL_INVALID_VALUE)
        wait()
        assert colors_drawn(context, latest) == [RED]

    in_threads(contexts, work)
