import numpy as np
import pytest

from legacyarrays.gl import *
from support import oracle, raw
from support.offers import needs_extensions
from support.scenes import color_at, floats, raises

NOISE = np.random.default_rng(3).integers(0, 256, 16 * 16 * 16, np.uint8)
BASES = [GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_INTENSITY, GL_RGB, GL_RGBA]
FILTERS = [GL_NEAREST, GL_LINEAR, *range(GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR + 1)]


def image(internal, side=4, level=0, border=0, texels=NOISE):
    raw.call("glTexImage2D", GL_TEXTURE_2D, level, internal, side, side, border, GL_RGBA, GL_UNSIGNED_BYTE, texels)


def parameters(**values):
    for name, value in values.items():
        glTexParameterf(GL_TEXTURE_2D, globals()[f"GL_{name.upper()}"], value)


def sheet(low=0.0, high=1.0, r=0.0):
    glEnable(GL_TEXTURE_2D)
    glBegin(GL_TRIANGLE_STRIP)
    for x, y in (0, 0), (1, 0), (0, 1), (1, 1):
        glTexCoord3f(low + x * (high - low), low + y * (high - low), r)
        glVertex2f(64 * x, 64 * y)
    glEnd()


def in_environment(internal, mode):
    image(internal)
    parameters(texture_min_filter=GL_LINEAR)
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mode)
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (0.9, 0.2, 0.4, 0.3))
    glColor4f(0.3, 0.7, 0.5, 0.8)
    sheet()


@pytest.mark.parametrize("mode", [GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD])
def test_classic_environments(mesa, mode):
    for internal in BASES[4:] if mode == GL_DECAL else BASES:
        mesa.assert_same(in_environment, internal, mode)


def combined(function, scale):
    for unit, start in (GL_TEXTURE0, 0), (GL_TEXTURE3, 100):
        glActiveTexture(unit)
        glBindTexture(GL_TEXTURE_2D, unit)
        image(GL_RGBA, texels=NOISE[start:])
        parameters(texture_min_filter=GL_LINEAR)
        glEnable(GL_TEXTURE_2D)
    glMultiTexCoord2f(GL_TEXTURE3, 0.3, 0.6)
    settings = {
        GL_TEXTURE_ENV_MODE: GL_COMBINE,
        GL_COMBINE_RGB: function,
        GL_SRC1_RGB: GL_TEXTURE0,
        GL_RGB_SCALE: scale,
    }
    for name, value in settings.items():
        glTexEnvi(GL_TEXTURE_ENV, name, value)
    sheet()


@pytest.mark.parametrize(("function", "scale"), [(GL_DOT3_RGB, 1), (GL_DOT3_RGBA, 1), (GL_SUBTRACT, 2)])
def test_combine_across_units(mesa, function, scale):
    mesa.assert_same(combined, function, scale)


def filtered(minify, wrap, extent, settings):
    for level in range(5):
        image(GL_RGB, 16 >> level, level, texels=NOISE[level * 50 :])
    parameters(texture_min_filter=minify, texture_wrap_s=wrap, texture_wrap_t=wrap, **settings)
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (1, 0, 1, 1))
    sheet(-0.31 * extent, 1.07 * extent)


@pytest.mark.parametrize("minify", FILTERS)
def test_mipmaps(mesa, minify):
    mesa.assert_same(filtered, minify, GL_REPEAT, 8, {})


@pytest.mark.parametrize("wrap", [GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER, GL_MIRRORED_REPEAT])
@pytest.mark.parametrize("minify", [GL_LINEAR, GL_LINEAR_MIPMAP_NEAREST])
def test_wrapping(mesa, wrap, minify):
    mesa.assert_same(filtered, minify, wrap, 1.2, {"texture_min_lod": 1})


@pytest.mark.parametrize("name", ["texture_base_level", "texture_max_level", "texture_max_lod", "texture_lod_bias"])
def test_level_of_detail_controls(mesa, name):
    mesa.assert_same(filtered, GL_LINEAR_MIPMAP_NEAREST, GL_REPEAT, 12, {name: 1})


def generated():
    parameters(generate_mipmap=1, texture_min_filter=GL_NEAREST_MIPMAP_NEAREST)
    image(GL_LUMINANCE, 16)
    raw.call("glTexSubImage2D", GL_TEXTURE_2D, 0, 4, 4, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, np.full(256, 255, np.uint8))
    sheet(0.01, 16.01)


def test_automatic_mipmaps(mesa):
    mesa.assert_same(generated)


def compared(function, mode):
    depths = NOISE[:16].astype(np.float32) / 255
    raw.call("glTexImage2D", GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 4, 4, 0, GL_DEPTH_COMPONENT, GL_FLOAT, depths)
    parameters(texture_min_filter=GL_NEAREST, texture_mag_filter=GL_NEAREST, depth_texture_mode=mode)
    if function:
        parameters(texture_compare_mode=GL_COMPARE_R_TO_TEXTURE, texture_compare_func=function)
    sheet(r=0.5)


@pytest.mark.parametrize("mode", [GL_LUMINANCE, GL_INTENSITY, GL_ALPHA])
@pytest.mark.parametrize("function", [0, GL_LEQUAL, GL_GREATER])
def test_depth_textures(mesa, function, mode):
    mesa.assert_same(compared, function, mode)


def copied(internal, scale):
    in_environment(GL_RGBA, GL_REPLACE)
    glPixelTransferf(GL_RED_SCALE, scale)
    glCopyTexImage2D(GL_TEXTURE_2D, 0, internal, 8, 4, 32, 16, 0)
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 3, 40, 41, 9, 7)
    sheet()


@pytest.mark.parametrize("scale", [1, 0.5])
@pytest.mark.parametrize("internal", BASES)
def test_copies(mesa, internal, scale):
    mesa.assert_same(copied, internal, scale)


def read_back(internal):
    image(internal)
    results = []
    for pixel_format in GL_RGBA, GL_LUMINANCE_ALPHA, GL_BGR:
        results.append(np.zeros(64, np.float32))
        raw.call("glGetTexImage", GL_TEXTURE_2D, 0, pixel_format, GL_FLOAT, results[-1])
    return results


@pytest.mark.parametrize("internal", [*BASES, GL_LUMINANCE16, GL_RGBA16])
def test_images_read_back(mesa, internal):
    assert np.allclose(*mesa.results(read_back, internal), atol=1e-4)


def compressed():
    glEnable(GL_TEXTURE_2D)
    raw.call("glCompressedTexImage2D", GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 8, 8, 0, 64, NOISE)
    raw.call(
        "glCompressedTexSubImage2D", GL_TEXTURE_2D, 0, 4, 0, 4, 4, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 16, NOISE[99:]
    )
    parameters(texture_min_filter=GL_NEAREST)
    sheet()
    data = np.zeros(64, np.uint8)
    raw.call("glGetCompressedTexImage", GL_TEXTURE_2D, 0, data)
    return data.tolist()


def test_compressed_images(mesa):
    needs_extensions("GL_EXT_texture_compression_s3tc")
    mesa.assert_same(compressed)
    ours, theirs = mesa.results(compressed)
    assert ours == theirs


def test_incomplete_texture_turns_its_unit_off(context):
    raw.call("glTexImage1D", GL_TEXTURE_1D, 0, GL_RGB, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NOISE)
    glEnable(GL_TEXTURE_1D)
    image(GL_RGB)
    glColor3ub(10, 20, 30)
    sheet()
    assert color_at(context, 9, 9) == (10, 20, 30)


@pytest.mark.parametrize(
    ("wrap", "share"), [(GL_CLAMP, 0.5), (GL_CLAMP_TO_BORDER, 1), (GL_CLAMP_TO_EDGE, 0), (GL_REPEAT, 0)]
)
def test_border_texels_are_sampled(wrap, share):
    def scene():
        texels = np.full((4, 4, 4), 200, np.uint8)
        texels[1:3, 1:3] = 0
        image(GL_RGB, 4, border=1, texels=texels)
        parameters(texture_min_filter=GL_LINEAR, texture_wrap_s=wrap)
        sheet(-1, 2)
        return glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH)

    width, picture = oracle.on_layer(scene)
    assert (width, picture[32, 32, 0], picture[2, 32, 0]) == (4, 0, 0)
    assert picture[32, [2, 61], 0] == pytest.approx([200 * share] * 2, abs=2)


def test_proxy_says_what_fits(context):
    for side, answer in (64, 64), (2**20, 0):
        glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
        assert glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH) == answer


def test_short_image_is_refused_with_both_sizes(context):
    with raises(GL_INVALID_OPERATION, "glTexImage2D.* 12 bytes.* 256"):
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_FLOAT, floats(1, 2, 3))
    assert glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH) == 0


def test_texture_changed_or_deleted_after_a_draw_does_not_change_it(context):
    for name, level in (1, 50), (1, 100), (2, 150):
        glBindTexture(GL_TEXTURE_2D, name)
        image(GL_RGB, 1, texels=np.full(4, level, np.uint8))
        glViewport(level // 5, 0, 10, 64)
        sheet()
        if level == 100:
            glDeleteTextures([1])
    assert [color_at(context, x, 5)[0] for x in (15, 25, 35)] == [50, 100, 150]
