import contextlib
import ctypes
import gc

import moderngl
import numpy as np
import pytest

import legacyarrays
from legacyarrays.errors import ContextError, SetupError
from legacyarrays.gl import *
from legacyarrays.gpu.driver import Driver
from legacyarrays.hosts.attached import AttachedHost
from legacyarrays.spec.registry import GL, token_values
from support.scenes import BLACK, BLUE, GREEN, RED, SIZE, block, floats, pixel_projection

VERTEX = """#version 330 core
uniform mat4 matrix; in vec3 point; out vec2 place;
void main() { gl_Position = matrix * vec4(point, 1); place = point.xy / 64.0; }"""
PLAIN = "#version 330 core\nout vec4 pixel; void main() { pixel = vec4(0, 1, 0, 1); }"
SAMPLED = (
    "#version 330 core\nuniform sampler2D image; in vec2 place; out vec4 o; void main() { o = texture(image, place); }"
)
CHECKER = np.array([[RED, GREEN], [BLUE, RED]], np.uint8)


@pytest.fixture
def legacy(gpu):
    with legacyarrays.attach(gpu) as attached:
        pixel_projection()
        yield attached
    assert gpu.error == "GL_NO_ERROR"


@pytest.fixture
def raw(gpu):
    return Driver(AttachedHost().address_of)


def picture(framebuffer, attachment=0):
    """Indexed [y, x] from the bottom."""
    return np.frombuffer(framebuffer.read(attachment=attachment), np.uint8).reshape(*framebuffer.size[::-1], 3)


def square(gpu, fragment, low, high, z=0.0):
    program = gpu.program(VERTEX, fragment)
    program["matrix"].write(glGetFloatv(GL_PROJECTION_MATRIX))
    corners = floats((low, low, z), (high, low, z), (low, high, z), (high, high, z))
    return gpu.vertex_array(program, gpu.buffer(corners), "point", mode=moderngl.TRIANGLE_STRIP)


def checker_texture():
    name = glGenTextures(1)
    glBindTexture(GL_TEXTURE_2D, name)
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, CHECKER)
    for which in GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER:
        glTexParameteri(GL_TEXTURE_2D, which, GL_NEAREST)
    return name


def busy_scene():
    """It touches every kind of driver state that the layer sets."""
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glClearColor(0.1, 0.2, 0.3, 1)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    texture = checker_texture()
    for capability in GL_TEXTURE_2D, GL_DEPTH_TEST, GL_BLEND, GL_CULL_FACE, GL_CLIP_PLANE0, GL_POLYGON_OFFSET_FILL:
        glEnable(capability)
    glClipPlane(GL_CLIP_PLANE0, (0, -1, 0, 50))
    glBlendFunc(GL_ONE, GL_ONE)
    glBegin(GL_QUADS)
    for x, y in (0, 0), (1, 0), (1, 1), (0, 1):
        glTexCoord2f(x, y)
        glVertex3f(8 + 48 * x, 8 + 48 * y, 0.5)
    glEnd()
    glDeleteTextures(1, np.array([texture], np.uint32))
    glDisable(GL_TEXTURE_2D)
    glColor3f(0.5, 0.5, 0)
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointerEXT(2, GL_FLOAT, 0, 2, floats(0, 0, 7, 0, 0, 7))
    glDrawArrays(GL_TRIANGLES, 0, 3)
    glVertexPointerEXT(2, GL_FLOAT, 0, 4, floats(0, 0, 2, 0, 0, 2, 2, 2))
    for number in range(24):
        glPushMatrix()
        glTranslatef(10 + 2 * number, 58, 0)
        glDrawArrays(GL_TRIANGLES, number % 2, 3)
        glPopMatrix()
    glEnable(GL_LINE_STIPPLE)
    glLineStipple(1, 0x0F0F)
    glLineWidth(3)
    block(GL_LINE_STRIP, (2, 20), (2, 40), (6, 48))
    glRasterPos2i(58, 2)
    glCopyPixels(10, 10, 4, 4, GL_COLOR)
    glPopAttrib()


def upset(gpu, raw):
    """Modern code leaves nearly everything in a state that would spoil legacy drawing."""
    square(gpu, PLAIN, 0, 0).render()
    for unit in 0, 1, 16, 17, 19:
        gpu.sampler(texture=gpu.texture((1, 1), 4), filter=(moderngl.LINEAR,) * 2).use(unit)
    for binding in range(6):
        gpu.buffer(reserve=1024).bind_to_uniform_block(binding, offset=256, size=256)
    for target in GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER, GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER:
        raw.glBindBuffer(target, gpu.buffer(reserve=16).glo)
    if "GL_ARB_draw_indirect" in raw.extensions:
        raw.glBindBuffer(GL.DRAW_INDIRECT_BUFFER, gpu.buffer(reserve=16).glo)
    for capability in (
        GL_RASTERIZER_DISCARD, GL_SCISSOR_TEST, GL_STENCIL_TEST, GL_COLOR_LOGIC_OP, GL_DEPTH_CLAMP, GL_CLIP_DISTANCE1,
        GL_CLIP_DISTANCE7, GL_POLYGON_SMOOTH, GL_SAMPLE_COVERAGE, GL_FRAMEBUFFER_SRGB,
    ):  # fmt: skip
        raw.glEnable(capability)
    raw.glEnablei(GL_BLEND, 2)
    raw.glBlendFuncSeparate(GL_ZERO, GL_DST_COLOR, GL_ONE, GL_ONE)
    if "GL_ARB_draw_buffers_blend" in raw.extensions:
        raw.glBlendFunci(3, GL_SRC_COLOR, GL_ONE)
    raw.glBlendEquation(GL_MIN)
    raw.glBlendColor(0.5, 0.25, 0, 1)
    raw.glColorMask(0, 1, 0, 0)
    raw.glDepthMask(0)
    raw.glDepthFunc(GL_NEVER)
    raw.glDepthRange(0.25, 0.5)
    raw.glStencilFuncSeparate(GL_BACK, GL_NEVER, 3, 7)
    raw.glStencilOp(GL_INCR, GL_DECR, GL_INVERT)
    raw.glLogicOp(GL_XOR)
    raw.glViewport(1, 2, 3, 4)
    raw.glScissor(4, 3, 2, 1)
    raw.glClearColor(1, 0, 1, 0)
    raw.glClearDepth(0.5)
    raw.glFrontFace(GL_CW)
    raw.glCullFace(GL_FRONT_AND_BACK)
    raw.glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    raw.glPolygonOffset(2, 3)
    raw.glSampleCoverage(0.5, 1)
    raw.glProvokingVertex(GL_FIRST_VERTEX_CONVENTION)
    raw.glPrimitiveRestartIndex(1)
    if "GL_ARB_clip_control" in raw.extensions:
        raw.glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE)
    raw.glPixelStorei(GL_UNPACK_ROW_LENGTH, 9)
    raw.glPixelStorei(GL_PACK_SKIP_ROWS, 2)
    raw.glVertexAttrib4f(3, 0.1, 0.2, 0.3, 0.4)
    raw.glReadBuffer(GL_NONE)
    raw.glActiveTexture(GL_TEXTURE5)


def everything(raw):
    """Every value that the driver will give, found by asking for every token."""
    assert raw.glGetError() == GL_NO_ERROR
    found = {}

    def ask(key, function, *arguments):
        values = (ctypes.c_float * 256)()
        function(*arguments, values)
        found[key] = bytes(values)[:16]

    for name, token in token_values().items():
        if 0x800 < token < 0x10000 and name != "GL_TIMESTAMP":
            ask(name, raw.glGetFloatv, token)
    active = raw.integer(GL_ACTIVE_TEXTURE)
    for index in range(24):
        raw.glActiveTexture(GL_TEXTURE0 + index)
        for token in GL_TEXTURE_BINDING_2D, GL_TEXTURE_BINDING_BUFFER, GL_SAMPLER_BINDING:
            ask((token, index), raw.glGetIntegerv, token)
        for token in GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START, GL_BLEND, GL_BLEND_SRC_RGB, GL_COLOR_WRITEMASK:
            ask((token, index), raw.glGetIntegeri_v, token, index)
        for token in GL_CURRENT_VERTEX_ATTRIB, GL_VERTEX_ATTRIB_ARRAY_ENABLED:
            ask((token, index), raw.glGetVertexAttribfv, index, token)
    raw.glActiveTexture(active)
    raw.glGetError()
    return found


@pytest.mark.parametrize("in_block", [True, False])
def test_neither_side_sees_what_the_other_changes(gpu, raw, in_block):
    with legacyarrays.headless(SIZE, SIZE) as alone:
        pixel_projection()
        busy_scene()
        expected = alone.read_pixels()
    assert len(np.unique(expected.reshape(-1, 4), axis=0)) >= 5
    before = everything(raw)
    with legacyarrays.attach(gpu) as legacy:
        assert everything(raw) == before
        pixel_projection()
        for _ in range(2):
            with legacy.drawing() if in_block else contextlib.nullcontext():
                busy_scene()
            assert np.array_equal(legacy.read_pixels(), expected)
            after = everything(raw)
            assert [key for key in before if before[key] != after[key]] == []
            for target in GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER:
                raw.glBindBuffer(target, 0)
            upset(gpu, raw)
            before = everything(raw)
    assert everything(raw) == before


def test_old_and_new_share_one_depth_buffer(gpu, legacy):
    gpu.enable(moderngl.DEPTH_TEST)
    with legacy.drawing():
        glEnable(GL_DEPTH_TEST)
        glColor3ub(*RED)
        block(GL_QUADS, (0, 0, 0.5), (20, 0, 0.5), (20, 20, 0.5), (0, 20, 0.5))
    square(gpu, PLAIN, 10, 40).render()
    with legacy.drawing():
        glColor3ub(*BLUE)
        block(GL_QUADS, (30, 30, -0.5), (60, 30, -0.5), (60, 60, -0.5), (30, 60, -0.5))
    assert [tuple(picture(gpu.fbo)[at, at]) for at in (15, 25, 35, 45)] == [RED, GREEN, GREEN, BLUE]


def test_a_block_merges_draws_and_outside_one_they_come_at_once(gpu, legacy):
    with legacy.drawing():
        for x in range(10):
            glRecti(x, 0, x + 1, 1)
        assert not picture(gpu.fbo).any()
    assert picture(gpu.fbo).any(axis=2).sum() == 10
    assert legacy.stats.draw_calls == 1
    glRecti(0, 5, 1, 6)
    assert picture(gpu.fbo).any(axis=2).sum() == 11


@pytest.mark.parametrize("in_block", [True, False])
def test_it_draws_into_whatever_is_bound_at_its_size(gpu, legacy, in_block):
    first = gpu.fbo
    for size in (20, 10), (128, 96):
        other = gpu.framebuffer(gpu.texture(size, 4))
        other.use()
        other.clear()
        with legacy.drawing() if in_block else contextlib.nullcontext():
            glRecti(0, 0, SIZE // 2, SIZE)
        assert legacy.size == size
        assert picture(other)[:, : size[0] // 2].all() and not picture(other)[:, size[0] // 2 :].any()
        first.use()
        other.release()
    assert not picture(first).any()


@pytest.mark.parametrize(
    "idle_call", [lambda: glRasterPos2i(1, 1), lambda: block(GL_TRIANGLES, (0, 0)), lambda: glCallList(9)]
)
def test_a_call_that_draws_nothing_does_not_hold_on_to_the_framebuffer(gpu, legacy, idle_call):
    first, other = gpu.fbo, gpu.simple_framebuffer((SIZE, SIZE))
    other.clear()
    idle_call()
    other.use()
    glRecti(0, 0, 8, 8)
    assert picture(other).any() and not picture(first).any()


def test_a_framebuffer_keeps_its_several_draw_buffers(gpu, legacy):
    both = gpu.framebuffer([gpu.texture((SIZE, SIZE), 4) for _ in range(2)])
    both.use()
    both.clear()
    with legacy.drawing():
        glRecti(0, 0, 8, 8)
    assert picture(both, 0).any() and not picture(both, 1).any()
    source = "#version 330 core\nout vec4 o[2]; void main() { o[0] = vec4(1, 0, 0, 1); o[1] = vec4(0, 0, 1, 1); }"
    square(gpu, source, 0, 8).render()
    assert tuple(picture(both, 1)[1, 1]) == BLUE


def test_a_multisampled_framebuffer_can_be_read(gpu, legacy):
    gpu.simple_framebuffer((SIZE, SIZE), samples=4).use()
    gpu.clear()
    with legacy.drawing():
        block(GL_TRIANGLES, (0, 0), (60, 0), (0, 37))
    assert len(np.unique(legacy.read_pixels()[..., 0])) > 2


def test_modern_code_samples_a_legacy_texture(gpu, legacy):
    gpu.gc_mode = "auto"
    with legacy.drawing():
        name = checker_texture()
    assert legacy.texture(name).size == (2, 2)
    gc.collect()
    legacy.texture(name).use(0)
    square(gpu, SAMPLED, 0, SIZE).render()
    gpu.gc_mode = None
    assert np.array_equal(picture(gpu.fbo)[16::32, 16::32], CHECKER)
    with pytest.raises(ValueError, match="99 is not the name of a 2D texture"):
        legacy.texture(99)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR)
    with pytest.raises(ValueError, match="incomplete"):
        legacy.texture(name)


def test_a_program_that_the_host_deleted_while_in_use_is_no_error(gpu, legacy):
    shape = square(gpu, PLAIN, 0, 8)
    shape.render()
    shape.program.release()
    with legacy.drawing():
        glRecti(0, 0, 8, 8)
    assert gpu.error == "GL_NO_ERROR"


@pytest.mark.parametrize("in_block", [True, False])
def test_colour_indices_are_shown_through_the_palette(gpu, raw, in_block):
    gpu.clear(0, 1, 0)
    before = everything(raw)
    with legacyarrays.attach(gpu, color_index=True) as legacy:
        assert tuple(picture(gpu.fbo)[0, 0]) == GREEN
        legacy.set_palette([(0, 0, 1), (1, 0, 0)], first=200)
        for framebuffer in gpu.fbo, gpu.simple_framebuffer((32, 16)):
            framebuffer.use()
            before = everything(raw)
            with legacy.drawing() if in_block else contextlib.nullcontext():
                glClearIndex(200)
                glClear(GL_COLOR_BUFFER_BIT)
                glIndexi(201)
                glRectf(-1, -1, 0, 1)
            assert everything(raw) == before
            shown, half = picture(framebuffer), framebuffer.width // 2
            assert (shown[:, :half] == RED).all() and (shown[:, half:] == BLUE).all()


def test_moderngl_keeps_its_default_context(gpu):
    with legacyarrays.attach(), legacyarrays.headless(8, 8):
        assert moderngl.get_context() is gpu
    assert moderngl.get_context() is gpu
    gpu.clear(0, 1, 0)
    assert tuple(picture(gpu.fbo)[0, 0]) == GREEN


def test_attaching_to_one_of_two_moderngl_contexts(gpu):
    other = moderngl.create_context(standalone=True, backend="egl")
    with legacyarrays.attach(gpu) as legacy:
        other.__enter__()
        with pytest.raises(ContextError, match="is not current"):
            glClear(GL_COLOR_BUFFER_BIT)
        with legacy.drawing():
            glRectf(-1, -1, 1, 1)
        assert picture(gpu.fbo).all()
    other.release()


def test_nested_blocks_of_two_legacy_contexts(gpu, legacy):
    with legacyarrays.attach(gpu) as second, legacy.drawing():
        glColor3ub(*RED)
        with second.drawing():
            glColor3ub(*BLUE)
            glRectf(0, 0, 1, 1)
        with legacy.drawing():
            glRecti(0, 0, 8, 8)
    assert [tuple(picture(gpu.fbo)[at, at]) for at in (4, 20, 40)] == [RED, BLACK, BLUE]


def test_with_no_framebuffer_lists_are_made_and_draws_say_why_not(gpu, raw):
    framebuffer = gpu.fbo
    raw.glBindFramebuffer(GL_FRAMEBUFFER, 0)
    with legacyarrays.attach() as legacy:
        with legacy.drawing():
            glNewList(1, GL_COMPILE)
            glRectf(-1, -1, 1, 1)
            glEndList()
        with pytest.raises(ContextError, match="no framebuffer is bound"), legacy.drawing():
            glCallList(1)
        framebuffer.use()
        with legacy.drawing():
            glCallList(1)
    assert picture(framebuffer).all() and gpu.error == "GL_NO_ERROR"


def test_what_cannot_be_attached_to_is_refused(context):
    with pytest.raises(SetupError, match="holds no colour indices"):
        legacyarrays.attach(color_index=True)
    with pytest.raises(TypeError, match="not str"):
        legacyarrays.attach("context")
    glRecti(0, 0, 1, 1)
    assert context.read_pixels().any()


def test_a_released_moderngl_context_is_refused(gpu):
    gpu.release()
    with pytest.raises(ContextError, match="released"):
        legacyarrays.attach(gpu)


def test_no_context_is_refused():
    with pytest.raises(SetupError, match="there is none"):
        legacyarrays.attach()


WINDOW = """
    import sys, time, glfw, legacyarrays
    from legacyarrays.gl import *

    glfw.init()
    for hint, value in eval(sys.argv[1]).items():
        glfw.window_hint(hint, value)
    window = glfw.create_window(60, 40, "", None, None)
    glfw.make_context_current(window)
    legacy = legacyarrays.attach()
    for size in (60, 40), (120, 90):
        glfw.set_window_size(window, *size)
        while glfw.get_framebuffer_size(window) != size:
            glfw.poll_events()
        glfw.swap_buffers(window)
        with legacy.drawing():
            glClear(GL_COLOR_BUFFER_BIT)
            glRectf(0, 0, 1, 1)
        lit = legacy.read_pixels()[..., 0] > 0
        print(lit.shape, lit.sum(), lit[0, -1])
    glfw.terminate()
    legacy.close()
"""


@pytest.mark.parametrize(
    ("hints", "version"),
    [("{}", "3.3FC"), ("{glfw.CONTEXT_CREATION_API: glfw.EGL_CONTEXT_API}", "3.3FC"), ("{}", "3.3COMPAT")],
    ids=["glx", "egl", "compatibility"],
)
def test_it_follows_a_resized_window(python, display, hints, version):
    done = python("program.py", hints, source=WINDOW, DISPLAY=display, MESA_GL_VERSION_OVERRIDE=version)
    assert done.stdout.splitlines() == ["(40, 60) 600 True", "(90, 120) 2700 True"]


@pytest.mark.parametrize("question", [lambda legacy: legacy.size, lambda legacy: glGetIntegerv(GL_RED_BITS)])
def test_a_framebuffer_may_change_under_its_name_after_a_question(gpu, legacy, question):
    """NVIDIA's driver gives a deleted framebuffer's name to the next."""
    small, large = gpu.framebuffer(gpu.texture((20, 10), 4)), gpu.framebuffer(gpu.texture((128, 96), 4))
    large.clear()
    small.use()
    question(legacy)
    driver = legacy._machine.renderer.driver
    driver.glFramebufferTexture(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, large.color_attachments[0].glo, 0)
    driver.glScissor(0, 0, 128, 96)
    glRecti(0, 0, SIZE // 2, SIZE)
    assert picture(large)[:, :64].all() and not picture(large)[:, 64:].any()


def test_an_old_context_is_refused(python, display):
    done = python("program.py", "{}", source=WINDOW, status=1, DISPLAY=display, MESA_GL_VERSION_OVERRIDE="2.1")
    assert "needs desktop OpenGL 3.3, and this context is 2.1" in done.stderr


def test_legacy_shaders_and_framebuffer_objects_leave_the_host_alone(gpu, raw, legacy):
    before = everything(raw)
    with legacy.drawing():
        texture, framebuffer = checker_texture(), glGenFramebuffersEXT(1)
        glBindFramebufferEXT(GL_FRAMEBUFFER, framebuffer)
        glFramebufferTexture2DEXT(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0)
        glClearColor(0, 0, 0.5, 1)
        glClear(GL_COLOR_BUFFER_BIT)
        glBindFramebufferEXT(GL_FRAMEBUFFER, 0)
        shader, program = glCreateShader(GL_FRAGMENT_SHADER), glCreateProgram()
        source = "uniform sampler2D s; uniform float k; void main() { gl_FragColor = k * texture2D(s, vec2(0)); }"
        glShaderSource(shader, source)
        glCompileShader(shader)
        glAttachShader(program, shader)
        glLinkProgram(program)
        glUseProgram(program)
        glUniform1f(glGetUniformLocation(program, "k"), 3)
        glRecti(0, 0, 8, 8)
    assert everything(raw) == before
    assert [tuple(picture(gpu.fbo)[at, at]) for at in (4, 20)] == [BLUE, BLACK]
