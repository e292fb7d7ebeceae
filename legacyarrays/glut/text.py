"""Bitmap and stroke text. It needs a current context, but no glutInit."""

from typing import Any

from legacyarrays.api.entry import current, run
from legacyarrays.commands.current import local
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.matrices import translate
from legacyarrays.commands.pixels.pixel_rectangles import bitmap
from legacyarrays.commands.table import Command
from legacyarrays.errors import GLError
from legacyarrays.glut.arguments import codes, whole
from legacyarrays.glut.fonts import BitmapFont, StrokeFont, find
from legacyarrays.glut.session import session
from legacyarrays.glut.tokens import GLUT
from legacyarrays.gpu.letters import Letter
from legacyarrays.spec.registry import GL
from legacyarrays.state.recorder import OUTSIDE

_BITMAP = Command("glBitmap", bitmap)
_TRANSLATE = Command("glTranslatef", translate)


def _code(character: Any) -> int:
    character = getattr(character, "value", character)
    return ord(character) if isinstance(character, str | bytes) else whole(character)


def _letter(gl: Machine, letter: Letter) -> None:
    if gl.render_mode != GL.RENDER or not (gl.letters.join(letter) or gl.letters.start(letter)):
        bitmap(gl, letter.glyph, -letter.left, -letter.bottom, letter.advance, 0.0)


_LETTER = Command("glutBitmapCharacter", _letter)


def glutBitmapCharacter(font: Any, character: Any) -> None:
    try:
        gl = local.machine
        letters, letter = gl.letters, font.letters[character]
        is_plain = gl.compiler is gl.sink is None and gl.recorder.mode == OUTSIDE
        if is_plain and (letters.join(letter) or letters.start(letter)):
            return
    except (AttributeError, GLError, KeyError, TypeError):
        gl = current("glutBitmapCharacter")
    found, code = find("glutBitmapCharacter", font, BitmapFont), _code(character)
    if gl and found and code in found.letters:
        run(gl, "glutBitmapCharacter", _LETTER, (found.letters[code],))


def glutBitmapString(font: Any, string: Any) -> None:
    gl, found = current("glutBitmapString"), find("glutBitmapString", font, BitmapFont)
    if gl is None or found is None:
        return
    *lines, last = codes(string).split(b"\n")
    for line in lines:
        glutBitmapString(found, line)
        run(gl, "glutBitmapString", _BITMAP, (None, 0.0, 0.0, -found.length(line), -found.height))
    for code in last:
        glutBitmapCharacter(found, code)


def _dotted() -> bool:
    return bool(session.settings[GLUT.STROKE_FONT_DRAW_JOIN_DOTS])


def _stroke(gl: Machine, font: StrokeFont, code: int) -> None:
    stroke, dotted = font.strokes[code], _dotted()
    if dotted or gl.sink or not (gl.strokes.join(stroke) or gl.strokes.start(stroke)):
        if code in font.meshes:
            gl.draw((font.dotted_meshes if dotted else font.meshes)[code], keep=True)
        translate(gl, stroke.advance, 0.0, 0.0)


_STROKE = Command("glutStrokeCharacter", _stroke)


def glutStrokeCharacter(font: Any, character: Any) -> None:
    try:
        gl = local.machine
        stroke = font.strokes[character]
        if (
            gl.compiler is gl.sink is None
            and gl.recorder.mode == OUTSIDE
            and (gl.strokes.join(stroke) or (not _dotted() and gl.strokes.start(stroke)))
        ):
            return
    except (AttributeError, GLError, KeyError, TypeError):
        gl = current("glutStrokeCharacter")
    found, code = find("glutStrokeCharacter", font, StrokeFont), _code(character)
    if gl and found and code in found.strokes:
        run(gl, "glutStrokeCharacter", _STROKE, (found, code))


def glutStrokeString(font: Any, string: Any) -> None:
    gl, found = current("glutStrokeString"), find("glutStrokeString", font, StrokeFont)
    if gl is None or found is None:
        return
    *lines, last = codes(string).split(b"\n")
    for line in lines:
        glutStrokeString(found, line)
        run(gl, "glutStrokeString", _TRANSLATE, (-found.length(line), -found.height, 0.0))
    for code in last:
        glutStrokeCharacter(found, code)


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
