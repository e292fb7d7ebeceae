"""Every internal format and pixel coding of OpenGL 3.3, into textures and out again."""

import numpy as np
import pytest

from legacyarrays.geometry.pixel_formats import ALL_DTYPES, COMPONENTS, INTEGER_FORMATS, Coding
from legacyarrays.gl import *
from legacyarrays.spec.registry import token_name
from legacyarrays.state.texture_formats import INTERNAL_FORMATS, RGTC_FORMATS, SIZED_FORMATS
from support.images import assert_alike, error, fetched, new_texture
from support.raw import ask, call

RANDOM = np.random.default_rng(7)
REALS = RANDOM.uniform(-1.5, 2.5, 64).astype(np.float32)
# Small ones fit every format, and large ones lose bits if they pass through a float.
WHOLES = np.concatenate([RANDOM.integers(-100, 100, 32), RANDOM.integers(-(2**31), 2**31, 32)]).astype(np.int32)
TYPE_QUERIES = range(GL_TEXTURE_RED_TYPE, GL_TEXTURE_DEPTH_TYPE + 1)


def image(internal, pixel_format, pixel_type, texels, border=0):
    return error("glTexImage2D", GL_TEXTURE_2D, 0, internal, 4, 4, border, pixel_format, pixel_type, texels)


def texels_as(pixel_format, pixel_type):
    return fetched("glGetTexImage", GL_TEXTURE_2D, 0, pixel_format, pixel_type, dtype=ALL_DTYPES[pixel_type])


def real_formats(names):
    seen = {}
    for internal in names:
        seen[token_name(internal), "error"] = image(internal, GL_RGBA, GL_FLOAT, REALS)
        for pixel_format in GL_RGBA, GL_LUMINANCE_ALPHA:
            seen[token_name(internal), pixel_format] = texels_as(pixel_format, GL_FLOAT)
        seen[token_name(internal), "types"] = [
            ask("glGetTexLevelParameteriv", GL_TEXTURE_2D, 0, name) for name in (*TYPE_QUERIES, GL_TEXTURE_SHARED_SIZE)
        ]
    return seen


@pytest.mark.parametrize("kind", [GL_SIGNED_NORMALIZED, GL_FLOAT])
def test_signed_and_float_formats_keep_their_range(mesa, kind):
    names = [name for name, found in INTERNAL_FORMATS.items() if found.kind == kind and found.is_color]
    ours, theirs = mesa.results(real_formats, names)
    assert min(ours["GL_RGBA16F" if kind == GL_FLOAT else "GL_RGBA8_SNORM", GL_RGBA]) <= -1
    assert_alike(ours, theirs, 1e-4)


def integer_formats(names):
    seen = {}
    for internal in names:
        for pixel_type in GL_INT, GL_UNSIGNED_INT:
            key = token_name(internal), pixel_type
            seen[key, "error"] = image(internal, GL_RGBA_INTEGER, pixel_type, WHOLES)
            seen[key, "same"] = texels_as(GL_RGBA_INTEGER, pixel_type)
            seen[key, "narrow"] = texels_as(GL_BGRA_INTEGER, GL_BYTE)
    return seen


def test_integer_formats_are_exact(mesa):
    ours, theirs = mesa.results(integer_formats, [name for name, found in SIZED_FORMATS.items() if found.is_integer])
    assert ours[("GL_RGBA32I", GL_INT), "same"] == WHOLES.tolist()
    assert_alike(ours, theirs)


@pytest.mark.parametrize("pixel_format", INTEGER_FORMATS)
def test_integer_pixels_ignore_pixel_transfer_and_come_back(context, pixel_format):
    glPixelTransferf(GL_RED_SCALE, 0.5)
    count = 16 * COMPONENTS[pixel_format]
    for border in 0, 1:
        assert not image(GL_RGBA32I, pixel_format, GL_INT, WHOLES[::-1].copy(), border)
        assert texels_as(pixel_format, GL_INT)[:count] == WHOLES[::-1][:count].tolist()


def every_pair(internal):
    seen, zeros = {}, np.zeros(128, np.uint32)
    for pixel_format in COMPONENTS.keys() - {GL_COLOR_INDEX, GL_STENCIL_INDEX, GL_ABGR_EXT}:
        for pixel_type in ALL_DTYPES:
            key = token_name(pixel_format), token_name(pixel_type)
            seen[key] = image(internal, pixel_format, pixel_type, zeros)
    return seen


@pytest.mark.parametrize("internal", [GL_RGBA8, GL_RGBA16UI, GL_DEPTH32F_STENCIL8])
def test_which_formats_and_types_go_together(mesa, internal):
    ours, theirs = mesa.results(every_pair, internal)
    for key in ours:
        if key[1] == "GL_UNSIGNED_INT_5_9_9_9_REV" and key[0] not in ("GL_RGB", "GL_DEPTH_STENCIL"):
            theirs[key] = GL_INVALID_OPERATION  # by the specification; Mesa calls it an invalid token
    assert set(ours.values()) == {0, GL_INVALID_ENUM, GL_INVALID_OPERATION}
    assert_alike(ours, theirs)


@pytest.mark.parametrize(
    ("pixel_type", "internal"),
    [(GL_UNSIGNED_INT_10F_11F_11F_REV, GL_R11F_G11F_B10F), (GL_UNSIGNED_INT_5_9_9_9_REV, GL_RGB9_E5)],
)
def test_packed_floats_are_coded_as_the_driver_codes_them(context, pixel_type, internal):
    coding, given = Coding(GL_RGB, pixel_type), (REALS[:48] * 10.0 ** np.arange(-3, 5).repeat(6)).astype(np.float32)
    given[:3] = 1e9, -1, 0.99999
    coded = coding.encode(given.reshape(16, 3))
    image(internal, GL_RGB, pixel_type, coded)
    held = np.reshape(texels_as(GL_RGB, GL_FLOAT)[:48], (16, 3))
    assert (coding.decode(coded) == held).all()
    wanted = given.reshape(16, 3).clip(0, held[0, 0])
    assert held[0, 0] > 65000 and (abs(held - wanted) <= wanted.max(axis=1, keepdims=True) / 64).all()


def depths_and_stencils(internal, scale):
    packed = WHOLES[32:48].view(np.uint32)
    glPixelTransferf(GL_DEPTH_SCALE, scale)
    image(internal, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, packed)
    pairs = np.zeros(16, ALL_DTYPES[GL_FLOAT_32_UNSIGNED_INT_24_8_REV])
    call("glGetTexImage", GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, pairs.view("I"))
    assert pairs["depth"] == pytest.approx(scale * (packed >> 8) / 0xFFFFFF, abs=1e-6)
    assert (pairs["stencil"] & 255 == packed & 255).all()


@pytest.mark.parametrize("scale", [1, 0.5])
@pytest.mark.parametrize("internal", [GL_DEPTH24_STENCIL8, GL_DEPTH32F_STENCIL8])
def test_packed_depths_and_stencil_values(context, internal, scale):
    depths_and_stencils(internal, scale)


def compressed_layers(internal):
    new_texture(GL_TEXTURE_2D_ARRAY)
    data, size = WHOLES.view(np.uint8), RGTC_FORMATS[internal].block_bytes
    return {
        "whole": error("glCompressedTexImage3D", GL_TEXTURE_2D_ARRAY, 0, internal, 4, 4, 3, 0, 3 * size, data[128:]),
        "part": error(
            "glCompressedTexSubImage3D", GL_TEXTURE_2D_ARRAY, 0, 0, 0, 1, 4, 4, 1, internal, size, data[200:]
        ),
        "short": error("glCompressedTexImage3D", GL_TEXTURE_2D_ARRAY, 0, internal, 4, 4, 3, 0, size, data),
        "volume": error("glCompressedTexImage3D", GL_TEXTURE_3D, 0, internal, 4, 4, 1, 0, size, data),
        "size": ask("glGetTexLevelParameteriv", GL_TEXTURE_2D_ARRAY, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE),
        "blocks": fetched("glGetCompressedTexImage", GL_TEXTURE_2D_ARRAY, 0, dtype=np.uint8),
        "texels": fetched("glGetTexImage", GL_TEXTURE_2D_ARRAY, 0, GL_RG, GL_FLOAT, count=96),
    }


@pytest.mark.parametrize("internal", RGTC_FORMATS)
def test_compressed_arrays(mesa, internal):
    ours, theirs = mesa.results(compressed_layers, internal)
    assert any(ours["texels"])
    assert_alike(ours, theirs)


def test_a_copy_into_compressed_blocks_may_reach_outside_the_framebuffer(context):
    glClearColor(1, 0, 0, 1)
    glClear(GL_COLOR_BUFFER_BIT)
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RED_RGTC1, -1, 61, 4, 4, 0)
    assert (np.reshape(texels_as(GL_RED, GL_FLOAT)[:16], (4, 4))[:3, 1:] == 1).all()


def test_pyopengl_reads_make_arrays_of_the_new_types(context):
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RG32I, 4, 2, 0, GL_RG_INTEGER, GL_INT, WHOLES[-16:].tolist())
    read = glGetTexImage(GL_TEXTURE_2D, 0, GL_RG_INTEGER, GL_INT)
    assert read.shape == (4, 2, 2) and read.ravel().tolist() == WHOLES[-16:].tolist()
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGB9_E5, 2, 1, 3, 0, GL_RGB, GL_FLOAT, np.ones(18))
    assert glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV).shape == (2, 1, 3)
    pixel_type = GL_FLOAT_32_UNSIGNED_INT_24_8_REV
    glClear(GL_DEPTH_BUFFER_BIT)
    pairs = glReadPixels(0, 0, 2, 2, GL_DEPTH_STENCIL, pixel_type)
    assert pairs["depth"].tolist() == [[1, 1], [1, 1]]
    pairs["depth"] = 0.25
    for given in pairs, pairs.view(np.float32), pairs.view(np.uint32):
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH32F_STENCIL8, 2, 2, 0, GL_DEPTH_STENCIL, pixel_type, given)
        assert (glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT) == 0.25).all()
