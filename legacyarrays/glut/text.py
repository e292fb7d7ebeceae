"""Bitmap and stroke text. It needs a current context, but no glutInit."""

from typing import Any

from legacyarrays.commands import COMMANDS
from legacyarrays.commands.array_draws import draw_mesh
from legacyarrays.commands.current import local
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.pixel_rectangles import bitmap
from legacyarrays.commands.table import Command
from legacyarrays.glut.arguments import codes
from legacyarrays.glut.fonts import BitmapFont, StrokeFont, find
from legacyarrays.glut.session import session
from legacyarrays.glut.tokens import GLUT
from legacyarrays.pyopengl.entry import machine, run
from legacyarrays.state.recorder import OUTSIDE

# With no reading stage, since the glyphs are unpacked already.
_BITMAP = Command("glBitmap", bitmap)
_DRAW = Command("glutStrokeCharacter", draw_mesh, recorded=True, in_block=True)
_TRANSLATE = COMMANDS["glTranslatef"]


def _code(character: Any) -> int:
    character = getattr(character, "value", character)
    return ord(character) if isinstance(character, str | bytes) else int(character)


def glutBitmapCharacter(font: Any, character: Any) -> None:
    try:
        gl, glyph = local.machine, font.bitmaps[character]
    except (AttributeError, KeyError, TypeError):
        gl, found = machine("glutBitmapCharacter"), find("glutBitmapCharacter", font, BitmapFont)
        glyph = found.bitmaps.get(_code(character)) if found else None
        if glyph is None:
            return
    if gl.compiler is None and gl.recorder.mode == OUTSIDE:
        bitmap(gl, *glyph)
    else:
        run(gl, "glutBitmapCharacter", _BITMAP, glyph)


def glutBitmapString(font: Any, string: Any) -> None:
    gl, found = machine("glutBitmapString"), find("glutBitmapString", font, BitmapFont)
    if found is None:
        return
    *lines, last = codes(string).split(b"\n")
    for line in lines:
        glutBitmapString(found, line)
        run(gl, "glutBitmapString", _BITMAP, (None, 0.0, 0.0, -found.length(line), -found.height))
    for code in last:
        glutBitmapCharacter(found, code)


def _stroke(gl: Machine, font: StrokeFont, code: int) -> None:
    mesh = (font.dotted_meshes if session.settings[GLUT.STROKE_FONT_DRAW_JOIN_DOTS] else font.meshes).get(code)
    if mesh is not None:
        run(gl, "glutStrokeCharacter", _DRAW, (mesh, True))
    if advance := font.width(code):
        run(gl, "glutStrokeCharacter", _TRANSLATE, (advance, 0.0, 0.0))


def glutStrokeCharacter(font: Any, character: Any) -> None:
    gl, found = machine("glutStrokeCharacter"), find("glutStrokeCharacter", font, StrokeFont)
    if found:
        _stroke(gl, found, _code(character))


def glutStrokeString(font: Any, string: Any) -> None:
    gl, found = machine("glutStrokeString"), find("glutStrokeString", font, StrokeFont)
    if found is None:
        return
    *lines, last = codes(string).split(b"\n")
    for line in lines:
        glutStrokeString(found, line)
        run(gl, "glutStrokeString", _TRANSLATE, (-found.length(line), -found.height, 0.0))
    for code in last:
        _stroke(gl, found, code)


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
