"""Bitmaps, images, copies and read-backs."""

import numpy as np

from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import WHOLE, Scene, Sheet
from legacyarrays.gl import *


@Scene
def bitmaps(sheet: Sheet) -> None:
    """Small bitmaps share an atlas, and a large one does not."""
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
    glColor3fv(BLUE)
    glWindowPos2i(0, 32)
    glBitmap(512, 256, 0, 0, 0, 0, np.full(64 * 256, 0xCC, np.uint8))
    sheet.count("a large bitmap", WHOLE, BLUE, 64 * 32 // 2)
    glColor3fv(ORANGE)
    glRasterPos2f(4.25, 4.25)
    for number, row in enumerate((0xF0, 0x0F, 0xF0)):
        glBitmap(8, 8, 0, 0, 16, 0, np.array([row] * 4 + [0] * 4, np.uint8))
        left = 4 + 16 * number + (4 if row == 0x0F else 0)
        sheet.count(f"small bitmap {number}", (left, 4, left + 4, 8), ORANGE, 16)
    sheet.count("all small bitmaps", WHOLE, ORANGE, 3 * 16)
    sheet.answer("the raster position", glGetFloatv(GL_CURRENT_RASTER_POSITION)[:2], (52.25, 4.25), 0.01)


@Scene
def images(sheet: Sheet) -> None:
    glPixelZoom(6, 6)
    glWindowPos2i(2, 2)
    glDrawPixels(2, 2, GL_RGB, GL_FLOAT, floats(RED, GREEN, BLUE, YELLOW))
    sheet.count("a zoomed pixel", (2, 2, 8, 8), RED, 36)
    sheet.count("the opposite one", (8, 8, 14, 14), YELLOW, 36)
    glWindowPos2i(18, 2)
    glDrawPixels(1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, np.array([0xF81F, 0], np.uint16))
    sheet.pixel("a packed pixel", 21, 5, MAGENTA)
    glPixelTransferf(GL_GREEN_SCALE, 0.6)
    glPixelTransferf(GL_BLUE_BIAS, -0.8)
    glWindowPos2i(34, 2)
    glDrawPixels(1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, np.full(4, 255, np.uint8))
    sheet.pixel("luminance, scaled and biased", 37, 5, ORANGE)


@Scene
def depth_and_stencil_images(sheet: Sheet) -> None:
    glPixelZoom(16, 16)
    glWindowPos2i(0, 0)
    glDrawPixels(2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, np.array([0xA5, 0x5A, 0, 0], np.uint8))
    for x, index in (8, 0xA5), (24, 0x5A):
        sheet.answer("a stencil index", read(x, 8, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, np.zeros(4, np.uint8))[0], index)
    glEnable(GL_DEPTH_TEST)
    glWindowPos2i(0, 32)
    glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, floats(0.25, 0.75))
    sheet.answer("a depth", read(8, 40, GL_DEPTH_COMPONENT, GL_FLOAT, floats(0)), 0.25, 0.001)
    glColor3fv(RED)
    glRectf(0, 32, 64, 48)
    sheet.pixel("a polygon behind the depth image", 8, 40, WHITE)
    sheet.pixel("a polygon in front of it", 24, 40, RED)


@Scene
def copies(sheet: Sheet) -> None:
    for x, color in (0, RED), (8, GREEN):
        glColor3fv(color)
        glRectf(x, 0, x + 8, 16)
    new_texture()
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 0, 0, 16, 16, 0)
    glWindowPos2i(8, 0)
    glCopyPixels(0, 0, 16, 16, GL_COLOR)
    sheet.pixel("a copy onto its own source", 12, 8, RED)
    sheet.pixel("the rest of that copy", 20, 8, GREEN)
    glColor3fv(WHITE)
    glEnable(GL_TEXTURE_2D)
    glTexCoord2f(0.75, 0.5)
    glRectf(0, 32, 16, 48)
    sheet.pixel("glCopyTexImage2D", 8, 40, GREEN)
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 8, 0, 0, 0, 8, 16)
    glRectf(32, 32, 48, 48)
    sheet.pixel("glCopyTexSubImage2D", 40, 40, RED)


@Scene
def read_backs(sheet: Sheet) -> None:
    glColor3fv(ORANGE)
    glRectf(0, 0, 32, 32)
    sheet.answer("GL_BGRA", read(8, 8, GL_BGRA, GL_UNSIGNED_BYTE, np.zeros(4, np.uint8)), (51, 153, 255, 255), 1)
    sheet.answer("floats", read(8, 8, GL_RGB, GL_FLOAT, floats(0, 0, 0)), ORANGE, 0.005)
    new_buffer(GL_PIXEL_PACK_BUFFER, seen := np.zeros(4, np.uint8))
    glReadPixels(8, 8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, 0)
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, 4, seen)
    sheet.answer("through a pixel buffer", seen, (255, 153, 51, 255), 1)
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0)

    screen = glGetIntegerv(GL_FRAMEBUFFER_BINDING)
    name = new_texture()
    image([(-0.5, 0.6, 1, 1)], internal=GL_RGBA16_SNORM)
    new_framebuffer(name)
    # A driver need not be able to attach a signed format.
    if glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE:
        seen = read(0, 0, GL_RGBA, GL_UNSIGNED_BYTE, np.zeros(4, np.uint8))
        sheet.answer("a signed buffer, as bytes", seen, (0, 153, 255, 255), 1)
    glBindFramebuffer(GL_FRAMEBUFFER, screen)
