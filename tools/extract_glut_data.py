#!/usr/bin/env python3
"""Write GLUT's fonts and the tea set, with their notice, from the freeglut library (Debian: libglut3.12)."""

import argparse
import ctypes
import textwrap
from ctypes import POINTER, Structure, c_char_p, c_float, c_int, c_ubyte
from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parent.parent / "legacyarrays" / "glut" / "data"
LIBRARY = "libglut.so.3.12"
COPYRIGHT = Path("/usr/share/doc/libglut3.12/copyright")
BITMAP_FONTS = {
    "8_BY_13": "Fixed8x13", "9_BY_15": "Fixed9x15", "HELVETICA_10": "Helvetica10", "HELVETICA_12": "Helvetica12",
    "HELVETICA_18": "Helvetica18", "TIMES_ROMAN_10": "TimesRoman10", "TIMES_ROMAN_24": "TimesRoman24",
}  # fmt: skip
STROKE_FONTS = {"ROMAN": "Roman", "MONO_ROMAN": "MonoRoman"}
# freeglut does not export these tables, so they are found by searching the library. For each piece: its patch count,
# its first control point, and the position and values of a run of indices unique to its table.
TEA_SET = {
    "teapot": (10, (1.4, 0, 2.4), 48, (40, 41, 42, 40)),
    "teacup": (7, (1.44205, 0, 2.72386), 42, (38, 39, 0, 1, 2, 3)),
    "teaspoon": (16, (-0.37768, 0, -0.06295), 12, (12, 13, 13, 12)),
}
CREDIT = """\
freeglut.npz holds the fonts and the tea set of freeglut 3.4.0, under the licence below.
freeglut's bitmap fonts come from the X Window System's misc-fixed, Adobe Helvetica and Adobe Times,
and its stroke fonts from the X Consortium's Roman. The teapot, cup and spoon are Martin Newell's.

"""


class BitmapFont(Structure):
    _fields_ = (
        ("name", c_char_p), ("count", c_int), ("height", c_int), ("characters", POINTER(POINTER(c_ubyte))),
        ("origin", c_float * 2),
    )  # fmt: skip


class Strip(Structure):
    _fields_ = (("count", c_int), ("points", POINTER(c_float)))


class Character(Structure):
    _fields_ = (("advance", c_float), ("count", c_int), ("strips", POINTER(Strip)))


class StrokeFont(Structure):
    _fields_ = (("name", c_char_p), ("count", c_int), ("height", c_float), ("characters", POINTER(POINTER(Character))))


def bitmap_arrays(font: BitmapFont) -> dict[str, np.ndarray]:
    """A character is its width, and then its rows from the bottom up, each in whole bytes."""
    widths = np.array([font.characters[code][0] for code in range(font.count)], np.uint8)
    spans = ((widths + 7) // 8).tolist()
    rows = np.zeros((font.count, font.height, max(spans)), np.uint8)
    for code, span in enumerate(spans):
        rows[code, :, :span] = np.reshape(font.characters[code][1 : 1 + span * font.height], (font.height, span))
    return {"widths": widths, "rows": rows, "origin": np.array(font.origin)}


def stroke_arrays(font: StrokeFont) -> dict[str, np.ndarray]:
    characters = [each[0] if each else Character() for each in font.characters[: font.count]]
    strips = [(code, each.strips[at]) for code, each in enumerate(characters) for at in range(each.count)]
    points = [value for _, strip in strips for value in strip.points[: 2 * strip.count]]
    return {
        "height": np.array(font.height),
        "advances": np.array([each.advance for each in characters], np.float32),
        "strips": np.array([(code, strip.count) for code, strip in strips], np.int16),
        "points": np.array(points, np.float32).reshape(-1, 2),
    }


def control_points(
    image: bytes, patches: int, first: tuple[float, ...], place: int, run: tuple[int, ...]
) -> np.ndarray:
    indices = np.frombuffer(image, np.int32, 16 * patches, image.index(np.array(run, np.int32).tobytes()) - 4 * place)
    points = np.frombuffer(image, np.float32, 3 * (indices.max() + 1), image.index(np.array(first, "f").tobytes()))
    return points.reshape(-1, 3)[indices].reshape(patches, 4, 4, 3)


def arrays() -> dict[str, np.ndarray]:
    library = ctypes.CDLL(LIBRARY)
    path = next(line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines() if LIBRARY in line)
    fonts = {f"BITMAP_{n}": bitmap_arrays(BitmapFont.in_dll(library, f"fgFont{s}")) for n, s in BITMAP_FONTS.items()}
    fonts |= {f"STROKE_{n}": stroke_arrays(StrokeFont.in_dll(library, f"fgStroke{s}")) for n, s in STROKE_FONTS.items()}
    found = {f"{name}.{part}": values for name, parts in fonts.items() for part, values in parts.items()}
    return found | {name: control_points(Path(path).read_bytes(), *marks) for name, marks in TEA_SET.items()}


def notice() -> str:
    stanza = COPYRIGHT.read_text().partition("Files: *\n")[2].partition("\n\n")[0]
    holder, licence, terms = stanza.split("\n", 2)
    return f"{CREDIT}{holder}\n{licence}\n\n" + textwrap.dedent(terms).replace("\n.\n", "\n\n") + "\n"


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    np.savez_compressed(DATA / "freeglut.npz", **arrays())
    (DATA / "NOTICE").write_text(notice())
