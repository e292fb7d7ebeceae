"""Baselines in every form of PNG. The files are made here byte by byte, since Pillow cannot write most forms."""

import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageFile

from legacyarrays.porting.baselines import Baseline

GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6
CHANNELS = {GREY: 1, RGB: 3, PALETTE: 1, GREY_ALPHA: 2, RGBA: 4}
DEPTHS = {GREY: (1, 2, 4, 8, 16), RGB: (8, 16), PALETTE: (1, 2, 4, 8), GREY_ALPHA: (8, 16), RGBA: (8, 16)}
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]

pytestmark = pytest.mark.filterwarnings("error")


def chunk(name, data=b""):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def png(samples, kind=GREY, depth=8, interlaced=False, extra=b"", size=None):
    def packed(row):
        return np.packbits(row.reshape(-1, 1) >> np.arange(depth)[::-1] & 1).tobytes()

    passes = [samples[y::down, x::across] for x, y, across, down in ADAM7] if interlaced else [samples]
    rows = b"".join(b"\0" + packed(row) for each in passes if each.size for row in each)
    header = struct.pack(">IIBBxxB", *(size or samples.shape[1::-1]), depth, kind, interlaced)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + extra + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND")


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


@pytest.fixture
def fault(tmp_path):
    def check(file, picture, update=False):
        (tmp_path / "a.png").write_bytes(file)
        return Baseline(tmp_path / "a.png", tmp_path / "failures").check(picture, 0, 0, update)

    return check


@pytest.mark.parametrize(("kind", "depth"), [(kind, depth) for kind in DEPTHS for depth in DEPTHS[kind]])
@pytest.mark.parametrize(("interlaced", "shape"), [(False, (9, 11)), (True, (9, 11)), (True, (3, 2))])
def test_each_form_gives_its_colours_with_or_without_transparency(fault, kind, depth, interlaced, shape):
    random = np.random.default_rng(depth)
    levels = random.integers(2 ** min(depth, 8), size=(*shape, CHANNELS[kind]))
    samples, palette = (
        levels * (257 if depth == 16 else 1),
        random.integers(256, size=(2 ** min(depth, 8), 3), dtype="B"),
    )
    if kind == PALETTE:
        expected, extras = palette[levels[..., 0]], [chunk(b"PLTE", palette.tobytes())] * 2
        extras[1] += chunk(b"tRNS", b"\0\x80")
    else:
        colors = levels[..., :3] if kind in (RGB, RGBA) else levels[..., [0, 0, 0]]
        expected = (colors * 255 // (2 ** min(depth, 8) - 1)).astype("B")
        extras = [b"", chunk(b"tRNS", samples[0, 0].astype(">u2").tobytes()) if kind in (GREY, RGB) else b""]
    for extra in extras:
        file = png(samples, kind, depth, interlaced, extra)
        assert fault(file, expected) is None
        assert "pixels differ" in fault(file, np.full_like(expected, 255))


def test_an_animated_baseline_gives_its_still_picture(fault):
    first, second = (Image.new("RGB", (4, 4), color) for color in ("red", "blue"))
    for is_apart in False, True:
        file = saved(first, "PNG", save_all=True, append_images=[second, first], default_image=is_apart)
        assert fault(file, np.asarray(first)) is None and fault(file, np.asarray(second))


def test_a_profile_or_text_that_pillow_refuses_does_not_matter(fault):
    huge = chunk(b"zTXt", b"note\0\0" + zlib.compress(bytes(2**21)))
    assert fault(png(np.full((2, 2, 1), 7), extra=huge + chunk(b"gAMA")), np.full((2, 2, 3), 7, "B")) is None


BLACK = png(np.zeros((8, 8, 1), int))
BAD_FILES = {
    "it is empty": b"",
    "git lfs pull": b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 67\n",
    "not a PNG": saved(Image.new("L", (8, 8)), "JPEG"),
    "line ends": BLACK.replace(b"\r\n", b"\n"),
    "it is cut short": BLACK[:-20],
    "checksum": BLACK[:-17] + b"?" + BLACK[-16:],
    "lacks some of its rows": png(np.zeros((4, 8, 1), int), size=(8, 8)),
    "no palette": png(np.zeros((8, 8, 1), int), PALETTE),
    "describes no picture": png(np.zeros((8, 8, 1), int), depth=3),
    "exceeds limit": png(np.zeros((8, 8, 1), int), size=(2**30, 2**30)),
}


@pytest.mark.parametrize("reason", BAD_FILES)
def test_a_bad_file_fails_with_its_cause_and_an_update_mends_it(fault, tmp_path, monkeypatch, reason):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)  # as the code under test may
    black = np.zeros((8, 8, 3), "B")
    said = fault(BAD_FILES[reason], black)
    assert "cannot be read" in said and reason in said
    assert fault(BAD_FILES[reason], black, update=True) is None
    assert fault((tmp_path / "a.png").read_bytes(), black) is None


def test_no_part_of_a_file_passes_for_the_whole(fault):
    assert all("cannot be read" in fault(BLACK[:end], np.zeros((8, 8, 3), "B")) for end in range(len(BLACK)))


def test_anything_with_read_pixels_is_a_picture(fault):
    class Program:
        def read_pixels(self):
            return np.zeros((8, 8, 4), "B")

    assert fault(BLACK, Program()) is None
