"""What --out makes of a program's frames: the last one, a file for each, or an animation."""

import os
import re
import sys
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

import click

from legacyarrays import pictures

if TYPE_CHECKING:
    from legacyarrays.geometry.datatypes import Array

_NUMBER = re.compile(r"%(\d*)d")


class Recording:
    """Making one checks that the file can be written, so that a bad name is known before the program runs."""

    def __init__(self, name: str, frames: int | None = None, folder: str = "") -> None:
        # Absolute, since the program may change its folder.
        self.name, self._path = name, Path(folder, name).absolute()
        pictures.check_writable(name if self._path == Path(name).absolute() else self._path)
        self._numbered = bool(_NUMBER.search(self._path.name))
        self._animated = not self._numbered and self._path.suffix.lower() in pictures.ANIMATED
        self._last: Array | None = None
        self._reel = pictures.Reel()
        self._times: list[float] = []
        self._bar = None
        if frames and frames > 1 and os.isatty(2):
            self._bar = click.progressbar(length=frames, label=name, show_pos=True, file=sys.stderr)

    def add(self, picture: "Array", time: float) -> None:
        self._times.append(time)
        if self._numbered:
            name = _NUMBER.sub(lambda match: str(len(self._times)).zfill(int(match[1] or 0)), self._path.name)
            pictures.save(picture, self._path.with_name(name))
        elif self._animated:
            self._reel.add(picture)
        else:
            self._last = picture
        if self._bar:
            self._bar.update(1)

    def finish(self) -> None:
        if self._bar and self._times:
            self._bar.render_finish()
        if self._last is not None:
            pictures.save(self._last, self._path)
        elif self._animated and self._times:
            gaps = [later - earlier for earlier, later in pairwise(self._times)]
            self._reel.save(self._path, [*gaps, gaps[-1] if gaps else 1 / 60])
