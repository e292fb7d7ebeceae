"""What --out makes of a program's frames: the last one, a file for each, or an animation."""

import os
import threading
from pathlib import Path
from typing import TYPE_CHECKING

from legacyarrays import pictures
from legacyarrays.pictures import names
from legacyarrays.playback.progress import Progress

if TYPE_CHECKING:
    from legacyarrays.geometry.datatypes import Array
    from legacyarrays.pictures.animation import Animation


class Recording:
    """Making one checks that the file can be written, so that a bad name is known before the program runs.

    It belongs to the process that adds its first frame. One that is dropped unfinished leaves any older file as it is.
    """

    def __init__(self, name: str, frames: int | None = None, folder: str = "") -> None:
        # Absolute, since the program may change its folder.
        self.name, self._path = name, Path(folder, name).absolute()
        pictures.check_writable(name if self._path == Path(name).absolute() else self._path)
        self._kind, self._progress = names.animation_kind(name), Progress(name, frames)
        self._animation: Animation | None = None
        self._last: Array | None = None
        self._count, self._is_finished, self._lock = 0, False, threading.RLock()
        self._process: int | None = None

    def add(self, picture: "Array", time: float) -> None:
        self._process = self._process or os.getpid()
        if self._process != os.getpid():
            return
        with self._lock:
            if self._is_finished:
                return
            try:
                self._keep(picture, time)
            except (OSError, ValueError):
                # A signal's handler may have finished the recording, in the middle of this frame.
                if not self._is_finished:
                    self._progress.close()
                    raise
            if not self._is_finished:
                self._progress.advance()

    def _keep(self, picture: "Array", time: float) -> None:
        self._count += 1
        if self._kind:
            self._animation = self._animation or self._kind(names.file_for(self._path, 1))
            self._animation.add(picture, time)
        elif names.is_numbered(self._path):
            pictures.save(picture, names.file_for(self._path, self._count))
        else:
            self._last = picture

    def finish(self) -> None:
        """Any thread may call it, and so may a signal's handler. Finishing twice does nothing."""
        if self._process != os.getpid():
            return
        with self._lock:
            if self._is_finished:
                return
            self._is_finished = True
            self._progress.close()
            if self._animation:
                self._animation.finish()
            elif self._last is not None:
                pictures.save(self._last, names.file_for(self._path, 1))
