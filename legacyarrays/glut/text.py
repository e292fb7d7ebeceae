"""Bitmap and stroke text. It needs a current context, but no glutInit."""

from collections.abc import Iterable
from typing import Any

from legacyarrays.api.drawings import Drawing, Step, drawing_function
from legacyarrays.glut.arguments import codes, whole
from legacyarrays.glut.fonts import BitmapFont, StrokeFont, find
from legacyarrays.glut.session import session
from legacyarrays.glut.tokens import GLUT


def _code(character: Any) -> int:
    character = getattr(character, "value", character)
    return ord(character) if isinstance(character, str | bytes) else whole(character)


def _letters(font: BitmapFont, line: Iterable[int]) -> list[Step]:
    return [font.letters[code] for code in line if code in font.letters]


@drawing_function
def glutBitmapCharacter(font: Any, character: Any) -> Drawing | None:
    found, code = find("glutBitmapCharacter", font, BitmapFont), _code(character)
    return Drawing(_letters(found, [code]), (found,)) if found else None


@drawing_function
def glutBitmapString(font: Any, string: Any) -> Drawing | None:
    found = find("glutBitmapString", font, BitmapFont)
    if found is None:
        return None
    *lines, last = codes(string).split(b"\n")
    steps: list[Step] = []
    for line in lines:
        steps += *_letters(found, line), ("draw_glyph", (None, 0, 0, -found.length(line), -found.height))
    return Drawing(steps + _letters(found, last), (found,))


def _strokes(font: StrokeFont, line: Iterable[int]) -> list[Step]:
    meshes = font.dotted_meshes if session.settings[GLUT.STROKE_FONT_DRAW_JOIN_DOTS] else font.meshes
    return [("draw_stroke", (meshes.get(code), font.width(code))) for code in line if font.width(code)]


@drawing_function
def glutStrokeCharacter(font: Any, character: Any) -> Drawing | None:
    found, code = find("glutStrokeCharacter", font, StrokeFont), _code(character)
    return Drawing(_strokes(found, [code]), (found, session)) if found else None


@drawing_function
def glutStrokeString(font: Any, string: Any) -> Drawing | None:
    found = find("glutStrokeString", font, StrokeFont)
    if found is None:
        return None
    *lines, last = codes(string).split(b"\n")
    steps: list[Step] = []
    for line in lines:
        steps += *_strokes(found, line), ("glTranslatef", (-found.length(line), -found.height, 0.0))
    return Drawing(steps + _strokes(found, last), (found, session))


def glutBitmapWidth(font: Any, character: Any) -> int:
    found = find("glutBitmapWidth", font, BitmapFont)
    return int(found.width(_code(character))) if found else 0


def glutBitmapLength(font: Any, string: Any) -> int:
    found = find("glutBitmapLength", font, BitmapFont)
    return int(found.length(codes(string))) if found else 0


def glutBitmapHeight(font: Any) -> int:
    found = find("glutBitmapHeight", font, BitmapFont)
    return found.height if found else 0


def glutStrokeWidthf(font: Any, character: Any) -> float:
    found = find("glutStrokeWidth", font, StrokeFont)
    return float(found.width(_code(character))) if found else 0.0


def glutStrokeWidth(font: Any, character: Any) -> int:
    return int(glutStrokeWidthf(font, character) + 0.5)


def glutStrokeLengthf(font: Any, string: Any) -> float:
    found = find("glutStrokeLength", font, StrokeFont)
    return float(found.length(codes(string))) if found else 0.0


def glutStrokeLength(font: Any, string: Any) -> int:
    return int(glutStrokeLengthf(font, string) + 0.5)


def glutStrokeHeight(font: Any) -> float:
    found = find("glutStrokeHeight", font, StrokeFont)
    return found.height if found else 0.0
