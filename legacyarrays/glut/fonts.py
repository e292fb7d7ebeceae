"""GLUT's fonts, read on first use from the file that tools/extract_glut_data.py writes."""

from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from legacyarrays.api.drawings import Glyph, Step
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.mesh import Mesh, four_wide
from legacyarrays.glut.arguments import warn
from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL


def stored(name: str) -> Array:
    with np.load(Path(__file__).with_name("data") / "freeglut.npz") as arrays:
        found: Array = arrays[name]
    return found


class Font:
    advances: list[Any]

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return f"GLUT_{self.name}"

    def width(self, code: int) -> Any:
        return self.advances[code] if 0 < code < len(self.advances) else 0

    def length(self, string: bytes) -> Any:
        """The width of the longest line."""
        return max(sum(map(self.width, line)) for line in string.split(b"\n"))


class BitmapFont(Font):
    @cached_property
    def advances(self) -> list[int]:  # type: ignore[override]
        return list(stored(f"{self.name}.widths").tobytes())

    @cached_property
    def _bits(self) -> Array:
        return np.unpackbits(stored(f"{self.name}.rows"), axis=2)

    @property
    def height(self) -> int:
        return int(self._bits.shape[1])

    @cached_property
    def letters(self) -> dict[int, Step]:
        """The drawing step of each character, with its bitmap cropped to the set pixels."""
        x, y = stored(f"{self.name}.origin").astype(int).tolist()
        letters: dict[int, Step] = {}
        for code, width in enumerate(self.advances[1:], 1):
            rows, columns = np.nonzero(self._bits[code, :, :width])
            letters[code] = "draw_glyph", (None, 0, 0, width, 0)
            if len(rows):
                ink = self._bits[code, rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
                letters[code] = "draw_glyph", (Glyph(ink), x - int(columns.min()), y - int(rows.min()), width, 0)
        return letters

    def line(self, string: bytes) -> Array:
        """Renders a line of text as a boolean array, top row first."""
        return np.hstack([self._bits[0, :, :0], *(self._bits[code, ::-1, : self.width(code)] for code in string)]) > 0


class StrokeFont(Font):
    @cached_property
    def advances(self) -> list[float]:  # type: ignore[override]
        return [float(each) for each in stored(f"{self.name}.advances")]

    @cached_property
    def height(self) -> float:
        return float(stored(f"{self.name}.height"))

    def _meshes(self, modes: tuple[int, ...]) -> dict[int, Mesh]:
        points, (owners, counts) = four_wide(stored(f"{self.name}.points")), stored(f"{self.name}.strips").T
        meshes = {}
        for code in np.unique(owners).tolist():
            lengths = counts[owners == code].tolist()
            blocks = [(mode, sum(lengths[:at]), length) for at, length in enumerate(lengths) for mode in modes]
            meshes[code] = Mesh({slots.POSITION: points[np.repeat(owners == code, counts)]}, np.array(blocks))
        return meshes

    @cached_property
    def meshes(self) -> dict[int, Mesh]:
        return self._meshes((GL.LINE_STRIP,))

    @cached_property
    def dotted_meshes(self) -> dict[int, Mesh]:
        return self._meshes((GL.LINE_STRIP, GL.POINTS))


MENU_FONT = BitmapFont("BITMAP_HELVETICA_18")
# In the order of the numbers that stand for them on Windows, which some programs pass.
FONTS: list[Font] = [
    StrokeFont("STROKE_ROMAN"), StrokeFont("STROKE_MONO_ROMAN"), BitmapFont("BITMAP_9_BY_15"),
    BitmapFont("BITMAP_8_BY_13"), BitmapFont("BITMAP_TIMES_ROMAN_10"), BitmapFont("BITMAP_TIMES_ROMAN_24"),
    BitmapFont("BITMAP_HELVETICA_10"), BitmapFont("BITMAP_HELVETICA_12"), MENU_FONT,
]  # fmt: skip
Kind = TypeVar("Kind", bound=Font)


def find(call: str, font: Any, kind: type[Kind]) -> Kind | None:
    """Returns the font, or warns and returns None, since freeglut only warns of a wrong font."""
    number = getattr(font, "value", font)
    number = 0 if number is None else number
    found = FONTS[number] if isinstance(number, int) and 0 <= number < len(FONTS) else font
    if isinstance(found, kind):
        return found
    wanted = "bitmap" if issubclass(kind, BitmapFont) else "stroke"
    warn(f"{call}: {font!r} is not a {wanted} font")
    return None
