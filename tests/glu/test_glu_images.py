import numpy as np
import pytest

from legacyarrays.gl import *
from legacyarrays.glu import *
from support.scenes import raises


def noise(*shape, dtype="B"):
    values = np.random.default_rng(1).random(shape)
    return values.astype("f") if dtype == "f" else (values * np.iinfo(dtype).max).astype(dtype)


def levels(size, pixel_format, pixel_type, pixels):
    target = (GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D)[len(size) - 1]
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
    status = globals()[f"gluBuild{len(size)}DMipmaps"](target, GL_RGBA8, *size, pixel_format, pixel_type, pixels)
    count = sum(glGetTexLevelParameteriv(target, level, GL_TEXTURE_WIDTH) > 0 for level in range(9))
    return status, [glGetTexImage(target, level, GL_RGBA, GL_FLOAT) for level in range(count)]


@pytest.mark.parametrize(
    ("size", "pixel_format", "pixel_type", "pixels"),
    [
        ((16, 4), GL_RGB, GL_UNSIGNED_BYTE, noise(4, 16, 3)),
        ((20, 37), GL_RGBA, GL_UNSIGNED_BYTE, noise(37, 20, 4)),
        ((13, 7), GL_RGB, GL_UNSIGNED_BYTE, noise(7, 13, 3)),
        ((24, 10), GL_LUMINANCE, GL_FLOAT, noise(10, 24, dtype="f")),
        ((8, 8), GL_BGRA, GL_UNSIGNED_SHORT, noise(8, 8, 4, dtype="H")),
        ((8, 4), GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, noise(4, 8, dtype="I")),
        ((16,), GL_RGB, GL_UNSIGNED_BYTE, noise(16, 3)),
        ((13,), GL_RGB, GL_UNSIGNED_BYTE, noise(13, 3)),
        ((4, 4, 4), GL_RGB, GL_UNSIGNED_BYTE, noise(4, 4, 4, 3)),
    ],
    ids=lambda value: str(value)[:24] if not isinstance(value, np.ndarray) else "",
)
def test_mipmaps(mesa, size, pixel_format, pixel_type, pixels):
    (status, ours), (wanted, theirs) = mesa.results(levels, size, int(pixel_format), int(pixel_type), pixels)
    assert status == wanted == 0
    assert [level.shape for level in ours] == [level.shape for level in theirs] != []
    for level, reference in zip(ours, theirs, strict=True):
        assert np.abs(level - reference).max() < 2.01 / 255


def some_levels():
    status = gluBuild2DMipmapLevels(GL_TEXTURE_2D, GL_RGB, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE, 1, 2, 4, noise(16, 16, 4))
    widths = [int(glGetTexLevelParameteriv(GL_TEXTURE_2D, level, GL_TEXTURE_WIDTH)) for level in range(6)]
    pixels = noise(4, 4, 4)
    faults = [
        gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 0, 4, GL_RGB, GL_UNSIGNED_BYTE, pixels),
        gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 4, 4, GL_LINES, GL_UNSIGNED_BYTE, pixels),
        gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 4, 4, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, pixels),
        gluBuild2DMipmapLevels(GL_TEXTURE_2D, 3, 4, 4, GL_RGB, GL_UNSIGNED_BYTE, 0, 0, 3, pixels),
    ]
    return status, widths, faults, int(glGetIntegerv(GL_UNPACK_ALIGNMENT))


def test_ranges_of_levels_and_error_codes(mesa):
    ours, theirs = mesa.results(some_levels)
    assert ours == theirs


def scaled(width, height):
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1)
    result = np.zeros((height, width, 4), np.uint8)
    assert (
        gluScaleImage(GL_RGBA, 10, 6, GL_UNSIGNED_BYTE, noise(6, 10, 4), width, height, GL_UNSIGNED_BYTE, result) == 0
    )
    return result.astype(int)


@pytest.mark.parametrize("size", [(5, 3), (7, 4), (23, 16), (4, 9), (10, 6)])
def test_scale_image(mesa, size):
    ours, theirs = mesa.results(scaled, *size)
    assert theirs.any()
    assert np.abs(ours - theirs).max() <= 1


def test_short_images_are_refused(context):
    with raises(GL_INVALID_OPERATION, "gluBuild2DMipmaps.*holds 10 bytes"):
        gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 64, 64, GL_RGB, GL_UNSIGNED_BYTE, bytes(10))
    with raises(GL_INVALID_OPERATION, "dataOut holds 3 bytes"):
        gluScaleImage(GL_RGB, 1, 1, GL_UNSIGNED_BYTE, bytes(4), 9, 9, GL_UNSIGNED_BYTE, bytearray(3))
