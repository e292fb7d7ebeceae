"""Reads an input file, in which each line names an action. See docs/driving.md."""

import codecs
import difflib
import inspect
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from legacyarrays.input.actions import Actions, Step, whole

_BYTE_ORDER_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
# Frames to run after the last action: enough for a tap's press and release.
_CLOSING_FRAMES = 2


class _File(Actions):
    def step(self, frames: int = 1) -> None:
        self._add_frames(whole("the number of frames", frames, 1))


_COMMANDS = [name for name in dir(_File) if not name.startswith("_")]


def _value(word: str, parameter: inspect.Parameter) -> Any:
    if parameter.annotation is str:
        return word.lower() if parameter.name == "button" else word
    try:
        return int(word) if word.lstrip("+-").isdecimal() else float(word)
    except ValueError:
        raise ValueError(f"{parameter.name} must be a number, not {word!r}") from None


def _call(name: str, action: Callable[..., None], words: list[str]) -> None:
    parameters = list(inspect.signature(action).parameters.values())
    optional = [each for each in parameters if each.default is not each.empty]
    if not len(parameters) - len(optional) <= len(words) <= len(parameters):
        form = " ".join(f"[{each.name.upper()}]" if each in optional else each.name.upper() for each in parameters)
        raise ValueError(f"the form of this line is `{name} {form}`")
    action(*map(_value, words, parameters))


def _follow(actions: _File, line: str) -> None:
    name, rest = re.split(r"\s|$", line.strip(), maxsplit=1)
    name = name.lower()
    if name not in _COMMANDS:
        close = difflib.get_close_matches(name, _COMMANDS, 1)
        hint = f"Did you mean {close[0]!r}?" if close else f"There are {', '.join(_COMMANDS)}"
        raise ValueError(f"there is no action named {name[:40]!r}. {hint}")
    # In `key #` the # is a key and not a comment, and `type` takes the whole rest of the line.
    comment = r"(?<=\S)\s+#" if name.startswith("key") else "#"
    _call(name, getattr(actions, name), [rest] if name == "type" else re.split(comment, rest)[0].split())


def read(path: str) -> list[Step]:
    """Returns the file's steps. Raises OSError, or a ValueError that names the bad line."""
    try:
        data = Path(path).read_bytes()
        text = data.decode("utf-16" if data.startswith(_BYTE_ORDER_MARKS) else "utf-8-sig")
    except OSError as error:
        raise type(error)(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise ValueError(f"cannot read {path}: it is not text in UTF-8") from None
    actions = _File()
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            try:
                _follow(actions, line)
            except (TypeError, ValueError) as error:
                raise ValueError(f"{path}, line {number}: {error}") from None
    if not actions._steps:
        raise ValueError(f"{path} holds no action")
    if actions._steps[-1][0] != "frames":
        actions.step(_CLOSING_FRAMES)
    return actions._take_steps()
