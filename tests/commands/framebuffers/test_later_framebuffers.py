"""Framebuffers of OpenGL 3: integer, float and sRGB colours, layers and samples, against Mesa."""

import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.spec.registry import token_name
from support.images import (
    assert_alike,
    attach_image,
    attach_renderbuffer,
    error,
    fetched,
    new_framebuffer,
    new_texture,
    status,
)
from support.offers import needs_limits
from support.raw import ask, call

RANDOM = np.random.default_rng(9)
REALS = RANDOM.uniform(-1.5, 2.5, 64).astype(np.float32)
WHOLES = RANDOM.integers(-(2**31), 2**31, 64).astype(np.int32)
FLOATS, INTEGERS, SQUARE = (GL_RGBA, GL_FLOAT), (GL_RGBA_INTEGER, GL_INT), (0, 0, 4, 4)
CLAMPS = (GL_TRUE, GL_FALSE, GL_FIXED_ONLY)


def bind_window(window):
    call("glBindFramebuffer", GL_FRAMEBUFFER, window)


def clamped_reads(internal):
    window, seen = new_framebuffer(), {}
    attach_image(internal, *FLOATS, REALS)
    for clamp in CLAMPS:
        call("glClampColor", GL_CLAMP_READ_COLOR, clamp)
        for scale in 1, 0.5 if internal == GL_RGBA8 else 3:  # Mesa never clamps what comes from bytes
            glPixelTransferf(GL_GREEN_SCALE, scale)
            seen[clamp, scale] = fetched("glReadPixels", *SQUARE, *FLOATS)
            seen[clamp, scale, "bytes"] = np.divide(
                fetched("glReadPixels", *SQUARE, GL_RGBA, GL_UNSIGNED_BYTE, dtype=np.uint8), 255
            )
        glPixelTransferf(GL_GREEN_SCALE, 1)
        seen[clamp, "luminance"] = fetched("glReadPixels", *SQUARE, GL_LUMINANCE, GL_FLOAT)
    bind_window(window)
    return seen


@pytest.mark.parametrize("internal", [GL_RGBA8, GL_RGBA32F, GL_RG16F, GL_RGBA16_SNORM])
def test_reads_are_clamped_as_asked(mesa, internal):
    assert_alike(*mesa.results(clamped_reads, internal), 1.01 / 255)


@pytest.mark.parametrize("clamp", CLAMPS)
@pytest.mark.parametrize("bias", [0, 0.5])
def test_drawn_and_copied_pixels_are_clamped_as_fragments_are(context, clamp, bias):
    new_framebuffer()
    attach_renderbuffer(GL_RGBA32F, side=8)
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_FALSE)
    glWindowPos2i(0, 0)
    call("glDrawPixels", 4, 4, *FLOATS, REALS)
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, clamp)
    glPixelTransferf(GL_RED_BIAS, bias)
    glWindowPos2i(4, 0)
    glCopyPixels(*SQUARE, GL_COLOR)
    glWindowPos2i(0, 4)
    call("glDrawPixels", 4, 4, *FLOATS, REALS)
    glPixelTransferf(GL_RED_BIAS, 0)
    wanted = REALS + np.tile([bias, 0, 0, 0], 16)
    for corner in (4, 0), (0, 4):
        read = fetched("glReadPixels", *corner, 4, 4, *FLOATS)
        assert read == pytest.approx(wanted.clip(0, 1) if clamp == GL_TRUE else wanted, abs=1e-4)


def integer_colors():
    window = new_framebuffer()
    attach_image(GL_RGBA32I, *INTEGERS, WHOLES)
    seen = {
        "read": fetched("glReadPixels", *SQUARE, *INTEGERS, dtype=np.int32),
        "alpha": fetched("glReadPixels", *SQUARE, GL_ALPHA_INTEGER, GL_UNSIGNED_SHORT, dtype=np.uint16),
        "as floats": fetched("glReadPixels", *SQUARE, *FLOATS),
        "drawn": error("glDrawPixels", 4, 4, *INTEGERS, WHOLES),
        "mode": ask("glGetIntegerv", GL_RGBA_INTEGER_MODE_EXT),
        "mipmaps": error("glGenerateMipmap", GL_TEXTURE_2D),
    }
    for internal in GL_RG32I, GL_LUMINANCE_ALPHA32I_EXT, GL_RGBA8:
        new_texture()
        seen[internal] = error("glCopyTexImage2D", GL_TEXTURE_2D, 0, internal, *SQUARE, 0)
        seen[internal, "texels"] = fetched("glGetTexImage", GL_TEXTURE_2D, 0, *INTEGERS, dtype=np.int32)
    call("glTexImage2D", GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, *FLOATS, None)
    seen["into bytes"] = error("glCopyTexSubImage2D", GL_TEXTURE_2D, 0, 0, 0, *SQUARE)
    bind_window(window)
    seen["from bytes"] = fetched("glReadPixels", *SQUARE, *INTEGERS, dtype=np.int32)
    return seen


def test_integer_colors_are_exact_and_never_mix_with_others(mesa):
    ours, theirs = mesa.results(integer_colors)
    assert ours["read"] == WHOLES.tolist()
    assert_alike(ours, theirs)


def copies_from(internal):
    window = new_framebuffer()
    attach_image(internal, *FLOATS, REALS)
    new_texture()
    call("glCopyTexImage2D", GL_TEXTURE_2D, 0, GL_RGBA8, *SQUARE, 0)
    seen = {"image": fetched("glGetTexImage", GL_TEXTURE_2D, 0, *FLOATS)}
    call("glCopyTexSubImage2D", GL_TEXTURE_2D, 0, 0, 0, 1, 1, 3, 3)
    seen["part"] = fetched("glGetTexImage", GL_TEXTURE_2D, 0, *FLOATS)
    call("glBindFramebuffer", GL_DRAW_FRAMEBUFFER, window)
    call("glBlitFramebuffer", *SQUARE, 8, 8, 40, 40, GL_COLOR_BUFFER_BIT, GL_NEAREST)
    glWindowPos2i(50, 50)
    glCopyPixels(*SQUARE, GL_COLOR)
    bind_window(window)
    return seen


@pytest.mark.parametrize("internal", [GL_LUMINANCE8, GL_LUMINANCE8_ALPHA8, GL_INTENSITY8, GL_ALPHA8, GL_RG8])
def test_copies_from_the_old_formats_have_their_colors(mesa, internal):
    mesa.assert_same(copies_from, internal)
    assert_alike(*mesa.results(copies_from, internal), 1e-3)


def test_a_multisampled_luminance_image_is_resolved_as_grey(context):
    new_framebuffer()
    attach_renderbuffer(GL_LUMINANCE8, samples=4)
    glClearColor(0.2, 0.9, 0.9, 0.5)
    glClear(GL_COLOR_BUFFER_BIT)
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
    glBlitFramebuffer(*SQUARE, *SQUARE, GL_COLOR_BUFFER_BIT, GL_NEAREST)
    assert context.read_pixels()[-1, 0].tolist() == [51, 51, 51, 255]


def blits():
    window, seen = int(glGetIntegerv(GL_FRAMEBUFFER_BINDING)), {}
    colors = dict.fromkeys([GL_RGBA8, GL_SRGB8_ALPHA8, GL_RGBA16F, GL_RGBA8I, GL_RGBA8UI], GL_COLOR_ATTACHMENT0)
    depths = dict.fromkeys([GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32F], GL_DEPTH_ATTACHMENT)
    names = {}
    for internal, point in (colors | depths).items():
        new_framebuffer()
        attach_renderbuffer(internal, point)
        names[internal] = int(glGetIntegerv(GL_FRAMEBUFFER_BINDING))
    for source in names:
        for drawn in names.keys() - {source}:
            call("glBindFramebuffer", GL_READ_FRAMEBUFFER, names[source])
            call("glBindFramebuffer", GL_DRAW_FRAMEBUFFER, names[drawn])
            for how in (GL_COLOR_BUFFER_BIT, GL_LINEAR), (GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST):
                seen[token_name(source), token_name(drawn), how] = error("glBlitFramebuffer", *SQUARE, *SQUARE, *how)
    for switch in glEnable, glDisable:
        bind_window(names[GL_RGBA16F])
        glClearColor(0.2, 0.5, 0.8, 0.5)
        glClear(GL_COLOR_BUFFER_BIT)
        switch(GL_FRAMEBUFFER_SRGB)
        call("glBindFramebuffer", GL_DRAW_FRAMEBUFFER, names[GL_SRGB8_ALPHA8])
        call("glBlitFramebuffer", *SQUARE, *SQUARE, GL_COLOR_BUFFER_BIT, GL_NEAREST)
        bind_window(names[GL_SRGB8_ALPHA8])
        seen["encoded", switch is glEnable] = fetched("glReadPixels", 0, 0, 1, 1, *FLOATS, count=4)
    bind_window(window)
    return seen


def test_the_rules_of_blits(mesa):
    ours, theirs = mesa.results(blits)
    assert ours["encoded", True][0] > 0.4 > ours["encoded", False][0]
    assert_alike(ours, theirs, 1e-3)


def attachment_values(point):
    names = "OBJECT_TYPE TEXTURE_LAYER LAYERED TEXTURE_CUBE_MAP_FACE COMPONENT_TYPE COLOR_ENCODING ALPHA_SIZE"
    tokens = [globals()[f"GL_FRAMEBUFFER_ATTACHMENT_{name}"] for name in names.split()]
    return np.hstack([ask("glGetFramebufferAttachmentParameteriv", GL_FRAMEBUFFER, point, each) for each in tokens])


def layers():
    window, first = new_framebuffer(), (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0)
    array, cube, flat = new_texture(GL_TEXTURE_2D_ARRAY), new_texture(GL_TEXTURE_CUBE_MAP), new_texture()
    call("glTexStorage3D", GL_TEXTURE_2D_ARRAY, 1, GL_RGB10_A2, 2, 2, 3)
    call("glTexStorage2D", GL_TEXTURE_CUBE_MAP, 1, GL_RGBA16F, 2, 2)
    call("glTexStorage2D", GL_TEXTURE_2D, 1, GL_SRGB8_ALPHA8, 2, 2)
    seen = {}
    for name, *arguments in [
        ("glFramebufferTexture", *first, array, 0),
        ("glFramebufferTextureLayer", *first, array, 0, 1),
        ("glFramebufferTextureLayer", *first, array, 0, 3),
        ("glFramebufferTextureLayer", *first, array, 0, -1),
        ("glFramebufferTextureLayer", *first, flat, 0, 0),
        ("glFramebufferTexture", *first, 99, 0),
        ("glFramebufferTexture", *first, flat, 0),
        ("glFramebufferTexture", GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, array, 0),
        ("glFramebufferTexture", *first, cube, 0),
    ]:
        step = len(seen)
        seen[step] = [error(name, *arguments), status(), *attachment_values(GL_COLOR_ATTACHMENT0)]
        if step < 2:
            glClearColor(1, step, 0, 1)
            glClear(GL_COLOR_BUFFER_BIT)
    seen["texels"] = fetched("glGetTexImage", GL_TEXTURE_2D_ARRAY, 0, GL_GREEN, GL_FLOAT, count=12)
    bind_window(window)
    return seen


def test_layers_are_attached_alone_or_all_together(mesa):
    ours, theirs = mesa.results(layers)
    assert ours["texels"] == [0] * 4 + [1] * 4 + [0] * 4
    assert_alike(ours, theirs)


def multisample_texture():
    window, target, seen = new_framebuffer(), GL_TEXTURE_2D_MULTISAMPLE, {}
    call("glFramebufferTexture2D", GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, target, new_texture(target), 0)
    attach_renderbuffer(GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL_ATTACHMENT, samples=4, side=64)
    for fixed in False, True:
        call("glTexImage2DMultisample", target, 4, GL_RGBA8, 64, 64, fixed)
        seen[fixed] = status()
    for index in range(5):
        seen["sample", index] = fetched("glGetMultisamplefv", GL_SAMPLE_POSITION, index, count=2)
    seen["read"] = fetched("glReadPixels", *SQUARE, *FLOATS)
    glClear(GL_COLOR_BUFFER_BIT)
    glRotatef(10, 0, 0, 1)
    glRectf(20, 10, 50, 40)
    call("glBindFramebuffer", GL_DRAW_FRAMEBUFFER, window)
    call("glBlitFramebuffer", 0, 0, 64, 64, 0, 0, 64, 64, GL_COLOR_BUFFER_BIT, GL_NEAREST)
    bind_window(window)
    return seen


def test_a_multisample_texture_is_drawn_into_and_resolved(mesa):
    needs_limits({GL_MAX_COLOR_TEXTURE_SAMPLES: 4})
    assert len(np.unique(mesa.assert_same(multisample_texture))) > 2
    assert_alike(*mesa.results(multisample_texture))


def test_new_storage_reaches_a_framebuffer_that_is_not_bound(context):
    new_framebuffer()
    name = int(glGetIntegerv(GL_FRAMEBUFFER_BINDING))
    attach_image(GL_RGBA8, *FLOATS, None)
    for internal, wanted in (GL_RGB9_E5, GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT), (GL_RG16F, GL_FRAMEBUFFER_COMPLETE):
        bind_window(0)
        call("glTexImage2D", GL_TEXTURE_2D, 0, internal, 4, 4, 0, *FLOATS, None)
        bind_window(name)
        assert status() == wanted
        assert error("glClear", GL_COLOR_BUFFER_BIT) == GL_INVALID_FRAMEBUFFER_OPERATION * (internal == GL_RGB9_E5)
    assert [glGetIntegerv(each) for each in (GL_GREEN_BITS, GL_BLUE_BITS, GL_RGBA_FLOAT_MODE_ARB)] == [16, 0, 1]
