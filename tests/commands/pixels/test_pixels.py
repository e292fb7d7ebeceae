import numpy as np
import pytest

from legacyarrays.geometry.pixel_formats import COLOR_FORMATS, PIXEL_DTYPES
from legacyarrays.gl import *
from support import oracle, raw
from support.scenes import block, color_at, lit, raises

NOISE = np.random.default_rng(4).integers(0, 256, 8192, np.uint8)
RAMP = np.linspace(0, 1, 2048, dtype=np.float32)[np.random.default_rng(5).permutation(2048)]
NOT_ABGR_ON_MESA = (
    GL_UNSIGNED_SHORT_5_5_5_1, GL_UNSIGNED_SHORT_1_5_5_5_REV, GL_UNSIGNED_INT_10_10_10_2,
    GL_UNSIGNED_INT_2_10_10_10_REV,
)  # fmt: skip
TESTED_APART = {GL_BITMAP, GL_UNSIGNED_INT_24_8, GL_UNSIGNED_INT_5_9_9_9_REV}


def backdrop():
    glWindowPos2i(0, 0)
    raw.call("glDrawPixels", 40, 40, GL_RGBA, GL_UNSIGNED_BYTE, NOISE)


def every_format(pixel_type):
    """Draws, and reads back, in each format. A format that the type cannot code gives an error."""
    results, dtype = [], PIXEL_DTYPES[pixel_type]
    for place, pixel_format in enumerate(COLOR_FORMATS):
        if pixel_format == GL_ABGR_EXT and pixel_type in NOT_ABGR_ON_MESA:
            continue
        corner = (place % 4 * 14, place // 4 * 14)
        glWindowPos2i(*corner)
        raw.call("glDrawPixels", 7, 5, pixel_format, pixel_type, RAMP.astype(dtype) if dtype.kind == "f" else NOISE)
        results.append(raw.call("glGetError"))
        if pixel_type in (GL_INT, GL_UNSIGNED_INT) and "L" in COLOR_FORMATS[pixel_format]:
            continue  # Mesa wraps a luminance of 1 round to 0
        pixels = np.zeros(160, dtype)
        raw.call("glReadPixels", *corner, 7, 5, pixel_format, pixel_type, pixels)
        results += [raw.call("glGetError"), *pixels / (np.iinfo(pixels.dtype).max if pixels.dtype.kind != "f" else 1)]
    return results


@pytest.mark.parametrize("pixel_type", sorted(PIXEL_DTYPES.keys() - TESTED_APART))
def test_formats_and_types(mesa, pixel_type):
    mesa.assert_same(every_format, pixel_type)
    assert np.allclose(*mesa.results(every_format, pixel_type), atol=3 / 255)


def stored(settings, pixel_type):
    backdrop()
    for name, value in settings.items():
        for direction in "PACK", "UNPACK":
            glPixelStorei(globals()[f"GL_{direction}_{name}"], value)
    glWindowPos2i(42, 3)
    raw.call("glDrawPixels", 9, 11, GL_RGB, pixel_type, NOISE)
    glWindowPos2i(42, 30)
    raw.call("glBitmap", 19, 11, 0, 0, 0, 0, NOISE)
    raw.call("glPolygonStipple", NOISE)
    pixels, stipple = np.zeros(3000, np.uint8), np.zeros(400, np.uint8)
    raw.call("glReadPixels", -2, 3, 9, 11, GL_RGB, pixel_type, pixels)
    raw.call("glGetPolygonStipple", stipple)
    return pixels.tolist(), int(np.unpackbits(stipple).sum())


@pytest.mark.parametrize("pixel_type", [GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT])
@pytest.mark.parametrize(
    "settings",
    [{"ALIGNMENT": 8}, {"SWAP_BYTES": 1, "LSB_FIRST": 1}, {"ROW_LENGTH": 40, "SKIP_ROWS": 2, "SKIP_PIXELS": 3}],
)
def test_pixel_store(mesa, settings, pixel_type):
    mesa.assert_same(stored, settings, pixel_type)
    ours, theirs = mesa.results(stored, settings, pixel_type)
    assert ours == theirs


def transferred(pixel_format, mapped):
    for channel in range(4):
        raw.call("glPixelMapfv", GL_PIXEL_MAP_I_TO_R + channel, 8, RAMP[channel * 8 :])
        raw.call("glPixelMapfv", GL_PIXEL_MAP_R_TO_R + channel, 256, np.linspace(1, 0.2 * channel, 256, dtype="f"))
    for name, value in {GL_MAP_COLOR: mapped, GL_RED_SCALE: 0.5, GL_BLUE_BIAS: 0.25, GL_INDEX_OFFSET: 3}.items():
        glPixelTransferf(name, value)
    glWindowPos2i(3, 4)
    raw.call("glDrawPixels", 20, 20, pixel_format, GL_UNSIGNED_BYTE, NOISE)


def test_scale_and_bias(mesa):
    mesa.assert_same(transferred, GL_RGBA, 0)


def test_pixel_maps():
    """By the specification: Mesa's results lie outside the maps."""
    scaled = (NOISE[:1600].reshape(20, 20, 4) / 255 * (0.5, 1, 1, 1) + (0, 0, 0.25, 0)).clip(0, 1)
    by_color = 1 - scaled * (1 - 0.2 * np.arange(4))
    by_index = RAMP[:32].reshape(4, 8).T[(NOISE[:400].reshape(20, 20) + 3) % 8]
    for pixel_format, mapped, expected in (GL_RGBA, 1, by_color), (GL_COLOR_INDEX, 0, by_index):
        _, picture = oracle.on_layer(transferred, pixel_format, mapped)
        assert picture[::-1][4:24, 3:23] == pytest.approx(expected * 255, abs=1.5)


def zoomed(zoom):
    backdrop()
    glPixelZoom(*zoom)
    glWindowPos2i(30, 30)
    glCopyPixels(25, 26, 8, 6, GL_COLOR)


@pytest.mark.parametrize("zoom", [(1, 1), (2, 3), (-3, 1), (1, -1)])
def test_zoomed_copy_over_its_own_source(mesa, zoom):
    mesa.assert_same(zoomed, zoom)


def depth_and_stencil():
    glEnable(GL_DEPTH_TEST)
    glStencilMask(0x7E)
    glWindowPos2i(2, 2)
    raw.call("glDrawPixels", 8, 8, GL_DEPTH_COMPONENT, GL_FLOAT, RAMP)
    raw.call("glDrawPixels", 8, 8, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, NOISE)
    glWindowPos2i(12, 2)
    glCopyPixels(2, 2, 8, 8, GL_DEPTH)
    glCopyPixels(2, 2, 8, 8, GL_STENCIL)
    glWindowPos2i(20, 2)
    raw.call("glDrawPixels", 2, 8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, NOISE)
    glWindowPos2i(22, 2)
    glCopyPixels(19, 2, 2, 8, GL_DEPTH_STENCIL)
    packed = np.zeros(8, np.uint32)
    raw.call("glReadPixels", 18, 3, 8, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, packed)
    glPixelTransferi(GL_INDEX_SHIFT, 1)
    depths, stencils = np.zeros(240, np.float32), np.zeros(240, np.uint16)
    raw.call("glReadPixels", 0, 0, 24, 10, GL_DEPTH_COMPONENT, GL_FLOAT, depths)
    raw.call("glReadPixels", 0, 0, 24, 10, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT, stencils)
    return [*depths, *stencils, *packed / 2**32, *packed & 255]


def test_depth_and_stencil_rectangles(mesa):
    mesa.assert_same(depth_and_stencil)
    assert np.allclose(*mesa.results(depth_and_stencil), atol=1e-5)


def lit_and_fogged():
    for capability in GL_LIGHTING, GL_LIGHT0, GL_FOG:
        glEnable(capability)
    glMaterialfv(GL_FRONT, GL_SPECULAR, (0.5, 0, 0.2, 1))
    glLightfv(GL_LIGHT0, GL_POSITION, (9, 30, 20, 1))
    glFogf(GL_FOG_DENSITY, 0.01)
    glNormal3f(0, 0.6, 0.8)
    glRasterPos3f(10, 10, 0.5)
    return [*glGetFloatv(GL_CURRENT_RASTER_COLOR), float(glGetFloatv(GL_CURRENT_RASTER_DISTANCE))]


def test_raster_position_is_lit(mesa):
    ours, theirs = mesa.results(lit_and_fogged)
    assert np.allclose(ours[:4], theirs[:4], atol=1e-3)
    assert ours[4] == pytest.approx(np.hypot(10, 10), abs=0.01)


def test_many_and_large_bitmaps(context):
    """More than the atlas holds, and one too large for it."""
    for number in range(90):
        glWindowPos2i(number % 60, 0)
        glBitmap(128, 128, 0, 0, 0, 0, b"\x80" + bytes(2046) + bytes([number]))
    glWindowPos2i(0, 1)
    glBitmap(160, 1, 0, 0, 0, 0, b"\xaa" * 20)
    red = context.read_pixels()[::-1, :, 0] // 255
    assert red[0].tolist() == [1] * 60 + [0] * 4 and red[1].tolist() == [1, 0] * 32


def test_accumulation():
    def scene():
        glClearAccum(0.1, 0, 0, 0)
        glClear(GL_ACCUM_BUFFER_BIT)
        for color, weight in ((1, 0, 0), 0.25), ((0, 1, 0.5), 0.5):
            glColor3f(*color)
            glRectf(0, 0, 64, 64)
            glAccum(GL_ACCUM, weight)
        glAccum(GL_ADD, -0.05)
        glEnable(GL_SCISSOR_TEST)
        glScissor(0, 0, 32, 64)
        glAccum(GL_MULT, 0.5)
        glDisable(GL_SCISSOR_TEST)
        glAccum(GL_RETURN, 2)

    _, picture = oracle.on_layer(scene)
    assert picture[5, [5, 50], :3] / 255 == pytest.approx(np.array([[0.3, 0.45, 0.2], [0.6, 0.9, 0.4]]), abs=0.006)


def test_front_and_back_buffers(context):
    for buffer, color in (GL_FRONT_AND_BACK, (0, 0, 1)), (GL_FRONT, (1, 0, 0)), (GL_NONE, (1, 1, 1)):
        glDrawBuffer(buffer)
        glColor3f(*color)
        glRectf(0, 0, 64 if buffer != GL_FRONT else 1, 64)
    for buffer, expected in (GL_FRONT, b"\xff\0\0\0\0\xff"), (GL_BACK, b"\0\0\xff\0\0\xff"):
        glReadBuffer(buffer)
        assert glReadPixels(0, 0, 2, 1, GL_RGB, GL_UNSIGNED_BYTE) == expected
    with raises(GL_INVALID_OPERATION, "GL_AUX0"):
        glDrawBuffer(GL_AUX0)


def test_logic_operation(context):
    glEnable(GL_COLOR_LOGIC_OP)
    glLogicOp(GL_XOR)
    for color in (0b1100, 255, 0), (0b1010, 255, 7):
        glColor3ub(*color)
        glRectf(0, 0, 9, 9)
    assert color_at(context, 3, 3) == (0b0110, 0, 7)


def test_occlusion_query_counts_samples(context):
    block(GL_QUADS, (0, 0), (9, 0), (9, 9), (0, 9))
    glBeginQuery(GL_SAMPLES_PASSED, 3)
    glRectf(0, 0, 5, 4)
    glEndQuery(GL_SAMPLES_PASSED)
    glRectf(0, 0, 9, 9)
    assert raw.ask("glGetQueryObjectuiv", 3, GL_QUERY_RESULT) == [20]


def bitmap_list(width, height):
    name = glGenLists(1)
    glNewList(name, GL_COMPILE)
    raw.call("glBitmap", width, height, 0, 0, 10, 0, np.full(1024, 255, np.uint8))
    glEndList()
    return name


def test_a_list_of_small_bitmaps_runs_no_python(context):
    letter = bitmap_list(8, 8)
    glWindowPos2i(0, 0)
    glCallList(letter)
    before = context.stats.python_calls
    for _ in range(3):
        glCallList(letter)
    assert context.stats.python_calls == before
    assert lit(context).sum() == 4 * 64


def test_a_large_bitmap_in_a_list_is_drawn_when_the_list_is_called(context):
    banner = bitmap_list(200, 2)
    assert not lit(context).any()
    glWindowPos2i(4, 8)
    glCallList(banner)
    assert lit(context).sum() == lit(context)[8:10, 4:].sum() == 2 * 60
    assert glGetFloatv(GL_CURRENT_RASTER_POSITION)[0] == 14


def test_a_bad_bitmap_in_a_list_fails_when_the_list_is_called(context):
    bad = bitmap_list(-1, 8)
    context._machine.error_checking = True  # which raw calls turn off
    with raises(GL_INVALID_VALUE):
        glCallList(bad)
