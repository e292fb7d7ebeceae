"""moderngl on the driver, in a context of the layer's. One that reports an old version sends it there."""

import moderngl
import pytest

import legacyarrays
from legacyarrays.gl import *
from support.modern import cover, middle


@pytest.fixture
def context():
    with legacyarrays.headless(16, 16, gl_version="1.5") as made:
        yield made


def fill(*color):
    glColor3f(*color)
    glRectf(-1, -1, 1, 1)


def test_it_starts_afresh_and_neither_side_sees_the_others_state(context):
    glEnable(GL_SCISSOR_TEST)
    glScissor(0, 0, 1, 1)
    glColorMask(1, 0, 0, 1)
    fill(1, 1, 1)
    gpu = moderngl.create_context()
    gpu.enable(moderngl.BLEND)
    gpu.blend_func = moderngl.ONE, moderngl.ONE
    cover(gpu, (0, 0.2, 0))
    glDisable(GL_SCISSOR_TEST)
    fill(0.4, 1, 1)
    cover(gpu, (0.2, 0, 1))
    fill(0.4, 1, 1)
    assert middle(context) == list(gpu.screen.read()[-3:]) == [102, 51, 255]


def test_a_block_draws_into_the_framebuffer_that_moderngl_has_bound(context):
    gpu = moderngl.create_context()
    framebuffer = gpu.simple_framebuffer((40, 30))
    framebuffer.use()
    with legacyarrays.attach(gpu).drawing():
        fill(1, 0, 0)
    fill(0, 0, 1)
    assert framebuffer.read() == b"\xff\0\0" * 1200 and (context.read_pixels() == [0, 0, 255, 255]).all()


def test_a_block_follows_moderngl_from_one_framebuffer_to_the_next(context):
    gpu = moderngl.create_context()
    first, second = gpu.simple_framebuffer((40, 30)), gpu.simple_framebuffer((20, 50))
    first.use()
    with context.drawing():
        fill(1, 0, 0)
        gpu.screen.use()
        cover(gpu, (0, 1, 0))
        second.use()
        fill(0, 0, 1)
    assert first.read() == b"\xff\0\0" * 1200 and second.read() == b"\0\0\xff" * 1000
    assert gpu.screen.size == (16, 16) and (context.read_pixels() == [0, 255, 0, 255]).all()


def test_releasing_the_screen_leaves_the_window_whole(context):
    gpu = moderngl.create_context()
    gpu.screen.release()
    gpu.clear(0, 1, 0)
    assert middle(context) == [0, 255, 0]
