"""Array, immutable, multisample and buffer textures."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support.images import assert_alike, error, fetched, new_name, new_texture
from support.offers import needs_limits
from support.programs import square
from support.raw import ask, call

NOISE = np.random.default_rng(8).integers(0, 256, 1024, np.uint8)
BYTES = (GL_RGBA, GL_UNSIGNED_BYTE)


def level_values(target, level, *names):
    names = (GL_TEXTURE_WIDTH, GL_TEXTURE_HEIGHT, GL_TEXTURE_DEPTH, *names)
    return [ask("glGetTexLevelParameteriv", target, level, name) for name in names]


def arrays():
    seen = {}
    call("glDrawPixels", 8, 8, *BYTES, NOISE[500:])
    for target, proxy, size, place in [
        (GL_TEXTURE_1D_ARRAY, GL_PROXY_TEXTURE_1D_ARRAY, (4, 5), (1, 2)),
        (GL_TEXTURE_2D_ARRAY, GL_PROXY_TEXTURE_2D_ARRAY, (4, 4, 3), (1, 1, 2)),
    ]:
        n, part = len(size), (2, 2, 1)[: len(size)]
        new_texture(target)
        seen[n, "image"] = error(f"glTexImage{n}D", target, 0, GL_LUMINANCE_ALPHA, *size, 0, *BYTES, NOISE)
        seen[n, "part"] = error(f"glTexSubImage{n}D", target, 0, *[0] * n, *part, *BYTES, NOISE[300:])
        seen[n, "outside"] = error(f"glTexSubImage{n}D", target, 0, *[0] * (n - 1), size[-1], *part, *BYTES, NOISE)
        seen[n, "copy"] = error(f"glCopyTexSubImage{n}D", target, 0, *place, 3, 3, 2, 2)
        seen[n, "mipmaps"] = error("glGenerateMipmap", target)
        for level in range(4):
            seen[n, level] = level_values(target, level)
        seen[n, "texels"] = fetched("glGetTexImage", target, 0, *BYTES, dtype=np.uint8, count=192)
        for layers in 7, 2**20:
            call(f"glTexImage{n}D", proxy, 2, GL_RGBA8, *size[:-1], layers, 0, *BYTES, None)
            seen[n, "proxy", layers] = level_values(proxy, 2)
        seen[n, "too many"] = error(f"glTexImage{n}D", target, 0, GL_RGBA8, *size[:-1], 2**20, 0, *BYTES, None)
    return seen


def test_layers_are_updated_and_do_not_shrink(mesa):
    ours, theirs = mesa.results(arrays)
    assert ours[3, 2] == [[1], [1], [3]]
    assert_alike(ours, theirs)


def immutable():
    seen = {"default texture": error("glTexStorage2D", GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4)}
    new_texture()
    call("glTexImage2D", GL_TEXTURE_2D, 3, GL_RGBA8, 1, 1, 0, *BYTES, None)
    for arguments in (1, GL_RGBA, 4, 4), (0, GL_RGBA8, 4, 4), (1, GL_RGBA8, 0, 4), (4, GL_RGBA8, 7, 4):
        seen[arguments] = error("glTexStorage2D", GL_TEXTURE_2D, *arguments)
    seen["face"] = error("glTexStorage2D", GL_TEXTURE_CUBE_MAP_POSITIVE_X, 1, GL_RGBA8, 4, 4)
    seen["made"] = error("glTexStorage2D", GL_TEXTURE_2D, 2, GL_LUMINANCE8_ALPHA8, 8, 4)
    seen["again"] = error("glTexStorage2D", GL_TEXTURE_2D, 2, GL_RGBA8, 8, 4)
    seen["image"] = error("glTexImage2D", GL_TEXTURE_2D, 0, GL_LUMINANCE8_ALPHA8, 8, 4, 0, *BYTES, NOISE)
    seen["copy"] = error("glCopyTexImage2D", GL_TEXTURE_2D, 0, GL_LUMINANCE8_ALPHA8, 0, 0, 8, 4, 0)
    seen["part"] = error("glTexSubImage2D", GL_TEXTURE_2D, 0, 0, 0, 8, 4, *BYTES, NOISE)
    seen["mipmaps"] = error("glGenerateMipmap", GL_TEXTURE_2D)
    seen["flag"] = ask("glGetTexParameteriv", GL_TEXTURE_2D, GL_TEXTURE_IMMUTABLE_FORMAT)
    seen |= {level: level_values(GL_TEXTURE_2D, level) for level in range(4)}
    glEnable(GL_TEXTURE_2D)
    square()
    new_texture(GL_TEXTURE_CUBE_MAP)
    seen["oblong cube"] = error("glTexStorage2D", GL_TEXTURE_CUBE_MAP, 1, GL_RGBA8, 4, 2)
    seen["cube"] = error("glTexStorage2D", GL_TEXTURE_CUBE_MAP, 3, GL_DEPTH_COMPONENT16, 4, 4)
    seen["last face"] = level_values(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 2)
    for side in 16, 2**20:
        seen["proxy error", side] = error("glTexStorage3D", GL_PROXY_TEXTURE_2D_ARRAY, 2, GL_R8, side, 4, 5)
        seen["proxy", side] = level_values(GL_PROXY_TEXTURE_2D_ARRAY, 1)
    return seen


def test_immutable_storage(mesa):
    mesa.assert_same(immutable)
    ours, theirs = mesa.results(immutable)
    assert_alike(ours, theirs | {3: [[0], [0], [0]]})  # the specification drops an earlier image, and Mesa does not


def multisampled():
    target, names = GL_TEXTURE_2D_MULTISAMPLE, (GL_TEXTURE_SAMPLES, GL_TEXTURE_FIXED_SAMPLE_LOCATIONS)
    new_texture(target)
    seen = {}
    for case in (0, GL_RGBA8), (999, GL_RGBA8), (4, GL_COMPRESSED_RED_RGTC1), (2, GL_RGBA8UI), (4, GL_DEPTH24_STENCIL8):
        seen[case] = error("glTexImage2DMultisample", target, *case, 8, 4, False)
        seen[case, "values"] = level_values(target, 0, *names)
    seen["flat"] = error("glTexImage2DMultisample", GL_TEXTURE_2D, 4, GL_RGBA8, 8, 4, True)
    seen["read"] = fetched("glGetTexImage", target, 0, *BYTES, count=256)
    seen["mipmaps"] = error("glGenerateMipmap", target)
    for samples in 4, 999:
        proxy = GL_PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY
        seen["proxy error", samples] = error("glTexImage3DMultisample", proxy, samples, GL_RGBA8, 8, 4, 2, True)
        seen["proxy", samples] = level_values(proxy, 0)
    return seen


def test_multisample_storage(mesa):
    needs_limits({GL_MAX_COLOR_TEXTURE_SAMPLES: 4, GL_MAX_DEPTH_TEXTURE_SAMPLES: 4, GL_MAX_INTEGER_SAMPLES: 2})
    assert_alike(*mesa.results(multisampled))


def in_a_buffer(internal):
    name, names = new_name("Buffers"), (GL_TEXTURE_INTERNAL_FORMAT, GL_TEXTURE_RED_SIZE, GL_TEXTURE_ALPHA_TYPE)
    new_texture(GL_TEXTURE_BUFFER)
    seen = {"no buffer": error("glTexBuffer", GL_TEXTURE_BUFFER, internal, 99)}
    call("glBindBuffer", GL_TEXTURE_BUFFER, name)
    call("glBufferData", GL_TEXTURE_BUFFER, 96, NOISE, GL_STATIC_DRAW)
    seen["format"] = error("glTexBuffer", GL_TEXTURE_BUFFER, GL_RGB8, name)
    seen["target"] = error("glTexBuffer", GL_TEXTURE_2D, internal, name)
    seen["attached"] = error("glTexBuffer", GL_TEXTURE_BUFFER, internal, name)
    seen["values"] = level_values(GL_TEXTURE_BUFFER, 0, *names)
    seen["store"] = ask("glGetIntegerv", GL_TEXTURE_BUFFER_DATA_STORE_BINDING) == [name]
    return seen


@pytest.mark.parametrize("internal", [GL_R8, GL_RGBA32F, GL_RG16UI, GL_LUMINANCE8_ALPHA8])
def test_buffer_textures(mesa, internal):
    ours, theirs = mesa.results(in_a_buffer, internal)
    assert ours["store"]
    assert_alike(ours, theirs)
