"""moderngl in a context of the layer's, where its calls go through the layer."""

import ctypes
import gc

import moderngl
import numpy as np
import pytest

import legacyarrays
from legacyarrays.errors import ContextError
from legacyarrays.gl import *
from support.modern import cover, middle
from support.scenes import SIZE

RED, GREEN, BLUE, BLACK = [255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]


def fill(*color):
    glColor3ub(*color)
    glRecti(0, 0, SIZE, SIZE)


def plain_texture(color):
    glBindTexture(GL_TEXTURE_2D, name := glGenTextures(1))
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes(color))
    return name


def legacy_state():
    names = [
        GL_CURRENT_PROGRAM, GL_VERTEX_ARRAY_BINDING, GL_ARRAY_BUFFER_BINDING, GL_ELEMENT_ARRAY_BUFFER_BINDING,
        GL_ACTIVE_TEXTURE, GL_TEXTURE_BINDING_2D, GL_RENDERBUFFER_BINDING, GL_DRAW_FRAMEBUFFER_BINDING,
        GL_READ_FRAMEBUFFER_BINDING, GL_PIXEL_PACK_BUFFER_BINDING, GL_PIXEL_UNPACK_BUFFER_BINDING,
    ]  # fmt: skip
    return dict(legacyarrays.current()._machine.values), [int(glGetIntegerv(name)) for name in names]


def test_current_is_the_context_or_none():
    assert legacyarrays.current() is None
    with legacyarrays.headless(8, 8) as context:
        assert legacyarrays.current() is context
    assert legacyarrays.current() is None


def test_draws_land_in_order_and_legacy_ones_still_merge(context):
    gpu = moderngl.create_context()
    fill(*RED)
    cover(gpu, (0, 1, 0))
    assert middle(context) == GREEN
    before = context.stats.draw_calls
    for _ in range(20):
        fill(*BLUE)
    assert middle(context) == BLUE and context.stats.draw_calls - before <= 2


def test_what_moderngl_changes_unasked_is_put_back(context):
    plain_texture(RED)
    glBlendFunc(GL_ONE, GL_ONE)
    glClearColor(0.5, 0.25, 0, 1)
    glDepthMask(False)
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 7)
    glBindBuffer(GL_ARRAY_BUFFER, glGenBuffers(1))
    before = legacy_state()
    gpu = moderngl.create_context()
    texture, buffer = gpu.texture((1, 2), 3, b"abcdef"), gpu.buffer(reserve=SIZE * SIZE * 3)
    texture.filter = moderngl.NEAREST, moderngl.NEAREST
    assert texture.read() == b"abcdef"
    framebuffer = gpu.simple_framebuffer((4, 4))
    framebuffer.clear(1, 0, 0, viewport=(1, 1))
    gpu.clear(0, 0, 1)
    gpu.copy_framebuffer(framebuffer, gpu.screen)
    gpu.screen.read(attachment=-1, components=1, dtype="f4")
    gpu.screen.read_into(buffer)
    assert list(buffer.read(3)) == BLUE
    cover(gpu, (0, 1, 0))
    assert legacy_state() == before and glGetError() == GL_NO_ERROR


def test_each_side_has_its_own_errors(context):
    gpu = moderngl.create_context()
    gpu.enable_direct(12345)
    fill(*RED)
    assert (glGetError(), gpu.error, gpu.error) == (GL_NO_ERROR, "GL_INVALID_ENUM", "GL_NO_ERROR")


def test_what_either_side_asks_for_holds_for_both(context):
    gpu = moderngl.create_context()
    glEnable(GL_DEPTH_TEST)
    fill(*RED)
    cover(gpu, (0, 1, 0), depth=0.5)
    assert middle(context) == RED
    gpu.disable(moderngl.DEPTH_TEST)
    gpu.enable(moderngl.BLEND)
    cover(gpu, (0, 1, 0, 0))
    assert middle(context) == RED and not glIsEnabled(GL_DEPTH_TEST)


def test_names_of_objects_are_shared(context):
    gpu = moderngl.create_context()
    glBindTexture(GL_TEXTURE_2D, gpu.texture((1, 1), 3, bytes(GREEN)).glo)
    glEnable(GL_TEXTURE_2D)
    fill(255, 255, 255)
    assert middle(context) == GREEN


def test_legacy_code_draws_into_moderngls_framebuffer(context):
    gpu = moderngl.create_context()
    picture = gpu.texture((4, 4), 4)
    with gpu.scope(gpu.framebuffer(picture)):
        fill(*RED)
    assert middle(context) == BLACK
    picture.use()
    cover(gpu)
    assert (context.read_pixels()[..., :3] == RED).all()


def test_moderngl_clears_the_legacy_codes_framebuffer(context):
    gpu, name = moderngl.create_context(), plain_texture(RED)
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer := glGenFramebuffers(1))
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 0)
    gpu.clear(0, 1, 0)
    assert glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING) == framebuffer
    assert (list(context.texture(name).read()[:3]), middle(context)) == (GREEN, BLACK)
    glBindFramebuffer(GL_FRAMEBUFFER, 0)
    gpu.clear(0, 0, 1)
    assert middle(context) == BLUE


def test_the_screen_follows_the_window(context):
    gpu = moderngl.create_context()
    context._machine.surface.resize((100, 90))
    gpu.screen.use()
    cover(gpu, (0, 1, 0))
    pixels = np.zeros((90, 100, 3), np.uint8)
    gpu.screen.read_into(pixels)
    assert gpu.screen.size == (100, 90) and (pixels == GREEN).all()


def test_indexed_draws_restart_as_moderngl_expects(context):
    gpu = moderngl.create_context()
    program = gpu.program(
        "#version 330\nin vec2 at; void main() { gl_Position = vec4(at, 0, 1); }",
        "#version 330\nout vec4 color; void main() { color = vec4(1); }",
    )
    corners = np.array([(-1, -1), (-1, 1), (-0.5, 0), (1, -1), (1, 1), (0.5, 0)], "f4")
    indices = gpu.buffer(np.array([0, 1, 2, -1, 3, 4, 5], "i4"))
    gpu.vertex_array(program, [(gpu.buffer(corners), "2f", "at")], indices).render(moderngl.TRIANGLE_STRIP)
    assert context.read_pixels()[SIZE // 2, [2, SIZE // 2, -2], 0].tolist() == [255, 0, 255]


def test_client_arrays_outlast_a_modern_draw(context):
    gpu, corners = moderngl.create_context(), np.array([(0, 0), (200, 0), (0, 200)], "f4")
    glEnableClientState(GL_VERTEX_ARRAY)
    gpu.buffer(reserve=64).write(b"abcd")
    glVertexPointer(2, GL_FLOAT, 0, ctypes.c_void_p(corners.ctypes.data))
    cover(gpu, (0, 1, 0))
    glDrawArrays(GL_TRIANGLES, 0, 3)
    assert middle(context) == [255, 255, 255]


def test_calls_that_cannot_work_say_why(context):
    gpu = moderngl.create_context()
    with pytest.raises(ContextError, match="require=430"):
        gpu.compute_shader("")
    glBegin(GL_POINTS)
    with pytest.raises(ContextError, match="between glBegin and glEnd"):
        gpu.clear()
    glEnd()
    glNewList(1, GL_COMPILE)
    with pytest.raises(ContextError, match="display list"):
        cover(gpu, (1, 0, 0))
    glEndList()


def test_a_closed_context_takes_its_moderngl_context_along():
    with legacyarrays.headless(8, 8):
        old = moderngl.get_context()
        old.gc_mode = "auto"
        stale = old.texture((1, 1), 4)
    with pytest.raises(ContextError, match="closed"):
        old.clear()
    with legacyarrays.headless(8, 8) as context:
        name = plain_texture(GREEN)
        assert name == stale.glo
        del stale
        gc.collect()
        assert glIsTexture(name) and moderngl.get_context() is not old
        cover(moderngl.get_context())
        assert middle(context) == GREEN


def test_each_headless_context_has_a_moderngl_context_of_its_own(context):
    first = moderngl.get_context()
    with legacyarrays.headless(8, 8) as other:
        moderngl.get_context().clear(1, 0, 0)
        first.clear(0, 1, 0)
        assert (middle(context), middle(other)) == (GREEN, RED)


def test_with_makes_its_context_current(context):
    gpu = moderngl.create_context()
    with legacyarrays.headless(8, 8) as other:
        with gpu:
            fill(*GREEN)
        assert legacyarrays.current() is other and (middle(context), middle(other)) == (GREEN, BLACK)


def test_attach_gives_the_same_context_and_does_not_close_it(context):
    with legacyarrays.attach() as legacy, legacy.drawing():
        fill(*RED)
    assert isinstance(legacy, legacyarrays.Context) and legacy == context and legacy.size == context.size
    assert legacyarrays.current() is context and middle(context) == RED


def test_after_attach_each_side_has_its_own_state(context):
    gpu = moderngl.create_context()
    plain_texture(RED)
    gpu.enable(moderngl.CULL_FACE)
    gpu.texture((1, 1), 3, bytes(GREEN)).use()
    legacyarrays.attach(gpu)
    assert not glIsEnabled(GL_CULL_FACE)
    glEnable(GL_TEXTURE_2D)
    gpu.viewport = 0, 0, 1, 1
    fill(255, 255, 255)
    assert middle(context) == RED
    glColorMask(0, 0, 0, 0)
    gpu.viewport = 0, 0, SIZE, SIZE
    before = legacy_state()
    cover(gpu)
    assert middle(context) == GREEN and legacy_state() == before


def test_after_attach_a_released_texture_leaves_its_unit(context):
    gpu = moderngl.create_context()
    legacyarrays.attach(gpu)
    texture = gpu.texture((1, 1), 3, bytes(GREEN))
    texture.use()
    texture.release()
    assert plain_texture(RED) == texture.glo
    cover(gpu)
    assert middle(context) == BLACK


def test_after_attach_the_legacy_viewport_follows_the_framebuffer(context):
    gpu = moderngl.create_context()
    legacy, framebuffer = legacyarrays.attach(gpu), gpu.simple_framebuffer((100, 90))
    framebuffer.use()
    with legacy.drawing():
        fill(*RED)
    assert framebuffer.read() == bytes(RED) * 9000
    gpu.screen.use()
    assert glGetIntegerv(GL_VIEWPORT).tolist() == [0, 0, SIZE, SIZE]


def test_an_object_collected_inside_begin_is_deleted_later(context):
    gpu = moderngl.create_context()
    gpu.gc_mode = "auto"
    buffer = gpu.buffer(reserve=4)
    name = buffer.glo
    glBegin(GL_POINTS)
    del buffer
    glEnd()
    assert gpu.error == "GL_NO_ERROR" and not glIsBuffer(name)


@pytest.mark.parametrize("version", [330, 400])
def test_a_refused_shader_of_opengl_4_names_the_remedy(context, version):
    source = f"#version {version}\nvoid main() {{}}"
    with pytest.raises(moderngl.Error) as caught:
        moderngl.create_context().program(source, tess_evaluation_shader=source)
    assert ("create_context(require=430)" in str(caught.value)) == (version == 400)
