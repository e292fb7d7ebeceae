"""What a name for --out asks for: the last frame, a file for each, or an animation."""

import re
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from legacyarrays.pictures.files import Name, check_place
from legacyarrays.pictures.stills import check_still

if TYPE_CHECKING:
    from legacyarrays.pictures.animation import Animation

_ANIMATIONS = {".gif": "Gif", ".mp4": "Mp4", ".webp": "WebP"}  # each class is in the module of its suffix's name
# Matches %%, or a frame number such as %d or %03d. "my%20demo" is plain text, since a width has one digit or starts
# with 0. So is "100%done", where the sign stands between a digit and a word.
_FIELD = re.compile(r"%%|(?<=\d)%d(?=[A-Za-z])|%(0\d*|\d?)d")
_LONGER_THAN_ANY_NAME = 1000


def is_numbered(path: Name) -> bool:
    """Only the file's own name counts, and not its folder's."""
    return any(field[1] is not None for field in _FIELD.finditer(Path(path).name))


def file_for(path: Name, frame: int) -> Path:
    """`%%` is one percent sign, but only in a name that has something like a %d."""

    def fill(field: re.Match[str]) -> str:
        if field[1] is None:
            return field[0].replace("%%", "%")
        return str(frame).zfill(min(int(field[1] or 0), _LONGER_THAN_ANY_NAME))

    path = Path(path)
    return path.with_name(_FIELD.sub(fill, path.name)) if re.search(r"%\d*d", path.name) else path


def animation_kind(path: Name) -> "type[Animation] | None":
    """Raises SetupError if its library is missing."""
    suffix = Path(path).suffix.lower()
    if suffix not in _ANIMATIONS or is_numbered(path):
        return None
    kind: type[Animation] = getattr(import_module(f"legacyarrays.pictures{suffix}"), _ANIMATIONS[suffix])
    return kind


def check_writable(path: Name) -> None:
    """Raises OSError, ValueError or SetupError if a run could not be recorded under that name."""
    first = file_for(path, 1)
    shown = path if first == Path(path) else first
    if first.suffix.lower() != ".mp4":
        check_still(shown)
    elif animation_kind(path):
        check_place(shown)
    else:
        raise ValueError(f"cannot write {path}: an MP4 holds all the frames, so its name takes no %d")
