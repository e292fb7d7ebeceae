"""Context.texture() follows the legacy texture, wherever moderngl is."""

import re
from pathlib import Path

import moderngl
import numpy as np
import pytest

import legacyarrays
from legacyarrays.errors import ContextError
from legacyarrays.gl import *
from support.modern import cover


@pytest.fixture(params=["through the layer", "on the driver", "attached"])
def sides(request):
    if request.param == "attached":
        gpu = request.getfixturevalue("gpu")
        with legacyarrays.attach(gpu) as context:
            yield context, gpu
    else:
        with legacyarrays.headless(8, 8, gl_version="1.5" if request.param == "on the driver" else None) as context:
            yield context, moderngl.create_context()


def define(width, height, stored=GL_RGBA, border=0):
    texels = np.random.default_rng(width).integers(0, 256, (height, width, 4), np.uint8)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST)
    glTexImage2D(GL_TEXTURE_2D, 0, stored, width, height, border, GL_RGBA, GL_UNSIGNED_BYTE, texels)
    return texels


@pytest.fixture
def texture(sides):
    glBindTexture(GL_TEXTURE_2D, 5)
    define(4, 4)
    return sides[0].texture(5)


@pytest.mark.parametrize("size", [(512, 256), (1, 2)])
def test_it_follows_a_new_size(sides, texture, size):
    texture.use()
    texels = define(*size)
    glBindTexture(GL_TEXTURE_2D, 0)
    assert (texture.size, texture.read()) == (size, texels.tobytes())
    texture.write(texels[::-1].copy())
    into = bytearray(texels.size + 3)
    texture.read_into(into, write_offset=3)
    assert into[3:] == texels[::-1].tobytes() and glGetIntegerv(GL_TEXTURE_BINDING_2D) == 0
    with pytest.raises(moderngl.Error, match="do not fill"):
        texture.write(bytes(64))
    with pytest.raises(moderngl.Error, match="too small"):
        texture.read_into(bytearray(4))
    texture.use()
    cover(sides[1])
    assert sides[1].fbo.read()[:3] == texels[::-1][int(size[1] * 0.9), int(size[0] * 0.9), :3].tobytes()


@pytest.mark.parametrize(
    ("stored", "kept", "rest"),
    [(GL_RGBA32F, [0, 1, 2, 3], 0), (GL_RGB, [0, 1, 2], 255), (GL_ALPHA, [3], 0)],
)
def test_it_follows_a_new_format(texture, stored, kept, rest):
    expected = np.full((8, 8, 4), rest, np.uint8)
    expected[..., kept] = define(8, 8, stored)[..., kept]
    assert texture.read() == expected.tobytes()


def test_a_format_without_colours_is_refused(texture):
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 64, 64, 0, GL_DEPTH_COMPONENT, GL_FLOAT, None)
    with pytest.raises(legacyarrays.GLError):
        texture.read()


def test_borders_and_the_legacy_pixel_store_are_left_out(texture):
    texels = define(10, 6, border=1)
    glPixelStorei(GL_PACK_ROW_LENGTH, 500)
    glBindBuffer(GL_PIXEL_PACK_BUFFER, glGenBuffers(1))
    assert texture.read() == texels[1:-1, 1:-1].tobytes()


def test_parts_levels_and_buffers(sides, texture):
    gpu = sides[1]
    texture.write(bytes([9] * 64))
    texture.write(gpu.buffer(b"abcd"), (3, 3, 1, 1))
    texture.read_into(buffer := gpu.buffer(reserve=64))
    assert buffer.read() == bytes([9] * 60) + b"abcd"
    with pytest.raises(legacyarrays.GLError):
        texture.write(b"abcd", (4, 4, 1, 1))
    with pytest.raises(ValueError, match="no image at level 1"):
        texture.read(1)
    texture.build_mipmaps()
    assert texture.read(1)[:4] == bytes([9] * 4)


def test_modern_code_draws_into_it(sides, texture):
    sides[1].framebuffer(texture).clear(1, 0, 0, 1)
    assert texture.read() == b"\xff\0\0\xff" * 16


@pytest.mark.parametrize("end", ["deleted", "reused", "closed"])
def test_once_it_is_gone_every_use_says_so(sides, texture, end):
    if end == "closed":
        sides[0].close()
    else:
        glDeleteTextures([5])
    if end == "reused":
        glBindTexture(GL_TEXTURE_2D, 5)
        define(256, 256)
    uses = [texture.read, texture.use, texture.build_mipmaps, lambda: texture.size, lambda: texture.write(bytes(64))]
    for use in *uses, lambda: texture.read_into(bytearray(64)):
        with pytest.raises(ContextError if end == "closed" else ValueError, match=r"closed|deleted"):
            use()
    texture.release()


def test_it_needs_no_moderngl_context_and_leaves_none(context):
    default = moderngl._store.default_context
    glBindTexture(GL_TEXTURE_2D, 5)
    define(2, 2)
    context.texture(5).use(1)
    assert moderngl._store.default_context is default and glGetIntegerv(GL_BLEND_DST) == GL_ZERO


def test_the_manuals_example_of_attach(gpu):
    manual = (Path(__file__).parents[3] / "docs/mixing.md").read_text()
    (example,) = [block for block in re.findall(r"```python\n(.*?)```", manual, re.DOTALL) if "attach(" in block]
    texels = []

    def draw_the_old_way():
        glBindTexture(GL_TEXTURE_2D, 5)
        texels.append(define(1, 1))

    names = {"legacyarrays": legacyarrays, "gpu": gpu, "name": 5, "draw_the_old_way": draw_the_old_way}
    exec(example, names)
    cover(gpu)
    names["legacy"].close()
    assert gpu.fbo.read()[:3] == texels[0].tobytes()[:3]
