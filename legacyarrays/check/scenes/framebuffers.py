"""What happens to fragments, and the buffers that they go to."""

from functools import partial

import numpy as np

from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import WHOLE, Scene, Sheet
from legacyarrays.context import current_context
from legacyarrays.gl import *


def _over_blue(sheet: Sheet, what: str, capability: int, expected: tuple[float, float, float]) -> None:
    """A blue square, and then a half-transparent magenta one behind it, with the capability enabled."""
    glColor3fv(BLUE)
    glEnable(GL_DEPTH_TEST)
    sheet.swatch(what, expected)
    glDisable(GL_DEPTH_TEST)
    glEnable(capability)
    glColor4f(*MAGENTA, 0.4)
    block(GL_QUADS, *[(x, y, -0.5) for x, y in corners(4, 12)])
    glDisable(capability)


@Scene
def fragment_operations(sheet: Sheet) -> None:
    _over_blue(sheet, "the depth test", GL_DEPTH_TEST, BLUE)
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA)
    _over_blue(sheet, "blending", GL_BLEND, (0.4, 0, 1))
    glLogicOp(GL_XOR)
    _over_blue(sheet, "GL_XOR", GL_COLOR_LOGIC_OP, RED)
    for what, function, color in ("passes", GL_LESS, MAGENTA), ("fails", GL_GREATER, BLUE):
        glAlphaFunc(function, 0.5)
        _over_blue(sheet, f"the alpha test {what}", GL_ALPHA_TEST, color)
        glStencilFunc(GL_GREATER if function == GL_LESS else GL_EQUAL, 1, 255)
        _over_blue(sheet, f"the stencil test {what}", GL_STENCIL_TEST, color)
    glScissor(0, 0, 1, 1)
    _over_blue(sheet, "the scissor test", GL_SCISSOR_TEST, BLUE)


def _blank(internal: int = GL_RGBA8) -> int:
    """A texture as large as the picture."""
    name = new_texture()
    glTexImage2D(GL_TEXTURE_2D, 0, internal, 64, 64, 0, GL_RGBA, GL_FLOAT, np.zeros((64, 64, 4), np.float32))
    return name


def _show(sheet: Sheet, name: int, what: str, color: tuple[float, float, float]) -> None:
    """Draw the middle of the texture into the framebuffer that is bound."""
    glBindTexture(GL_TEXTURE_2D, name)
    glEnable(GL_TEXTURE_2D)
    glColor3fv(WHITE)
    glTexCoord2f(0.5, 0.5)
    sheet.swatch(what, color, 3)
    glDisable(GL_TEXTURE_2D)


def _fill(color: tuple[float, float, float]) -> None:
    glColor3fv(color)
    glRectf(-64, -64, 64, 64)


@Scene
def drawing_to_textures(sheet: Sheet) -> None:
    """Each framebuffer is deleted at once, so the driver may give the next the same name."""
    screen = glGetIntegerv(GL_FRAMEBUFFER_BINDING)
    for what, internal, color in (
        ("GL_RGBA8", GL_RGBA8, ORANGE),
        ("GL_RGBA16F", GL_RGBA16F, (0.2, 1, 0.6)),
        ("GL_SRGB8_ALPHA8", GL_SRGB8_ALPHA8, (0.1, 0.2, 1)),
    ):
        framebuffer = new_framebuffer(name := _blank(internal))
        glEnable(GL_FRAMEBUFFER_SRGB)
        _fill(color)
        glDisable(GL_FRAMEBUFFER_SRGB)
        glBindFramebuffer(GL_FRAMEBUFFER, screen)
        glDeleteFramebuffers(1, [framebuffer])
        _show(sheet, name, what, color)

    new_framebuffer(first := _blank(), second := _blank())
    glDrawBuffers(2, [GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1])
    _fill(RED)
    glColorMaski(1, False, True, False, False)
    _fill(CYAN)
    glColorMask(True, True, True, True)
    glBindFramebuffer(GL_FRAMEBUFFER, screen)
    _show(sheet, first, "the first of two draw buffers", CYAN)
    _show(sheet, second, "the second, with a mask of its own", YELLOW)


@Scene
def multisampling(sheet: Sheet) -> None:
    screen = glGetIntegerv(GL_FRAMEBUFFER_BINDING)
    new_framebuffer()
    glBindRenderbuffer(GL_RENDERBUFFER, storage := glGenRenderbuffers(1))
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, min(glGetIntegerv(GL_MAX_SAMPLES), 4), GL_RGBA8, 64, 64)
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, storage)
    has_several = glGetIntegerv(GL_SAMPLES) > 1
    glClear(GL_COLOR_BUFFER_BIT)
    glRectf(8, 8, 40.5, 56)
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, screen)
    glBlitFramebuffer(*WHOLE, *WHOLE, GL_COLOR_BUFFER_BIT, GL_NEAREST)
    glBindFramebuffer(GL_FRAMEBUFFER, screen)
    sheet.pixel("inside", 24, 32, WHITE)
    sheet.pixel("outside", 44, 32, BLACK)
    if has_several:
        sheet.pixel("a pixel that is half covered, wherever its samples lie", 40, 32, GREY, 70)


@Scene
def accumulation(sheet: Sheet) -> None:
    glClearAccum(0, 0, 0.1, 0)
    glClear(GL_ACCUM_BUFFER_BIT)
    for color, weight in (RED, 0.5), (GREEN, 0.3):
        glColor3fv(color)
        glRectf(16, 16, 48, 48)
        glAccum(GL_ACCUM, weight)
    glAccum(GL_MULT, 0.5)
    glAccum(GL_RETURN, 4)
    sheet.pixel("the sum of two pictures", 32, 32, ORANGE, 3)
    sheet.pixel("the clear value", 8, 8, (0, 0, 0.2), 3)


@partial(Scene, color_index=True)
def color_index(sheet: Sheet) -> None:
    glIndexi(0b1010_0101)
    glRectf(0, 0, 48, 48)
    glIndexMask(0b0000_1111)
    glIndexi(0b0101_0011)
    glRectf(16, 0, 32, 48)
    glIndexMask(255)
    glEnable(GL_INDEX_LOGIC_OP)
    glLogicOp(GL_XOR)
    glRectf(32, 0, 48, 48)
    for what, x, index in ("an index", 8, 0b1010_0101), ("glIndexMask", 24, 0b1010_0011), ("GL_XOR", 40, 0b1111_0110):
        sheet.answer(what, read(x, 8, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, np.zeros(4, np.uint8))[0], index)
    context = current_context()
    assert context
    context.set_palette([ORANGE], first=0b1010_0101)
    sheet.pixel("the palette's colour", 8, 8, ORANGE)
