"""GIF and WebP, in which each frame is a patch over the one before.

Pillow compresses each patch. Its own writers of animations keep every frame in memory, so the file is made here.
"""

from abc import abstractmethod
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.geometry.datatypes import Array
from legacyarrays.pictures.animation import Animation, Size, size_of, with_margin
from legacyarrays.pictures.files import Draft, Name

Box = tuple[int, int, int, int]  # left, top, right and bottom


class _Progress(NamedTuple):
    """The latest patch waits here, since the next one decides how long it is shown."""

    shown: Array  # the picture with that patch on it
    patch: bytes
    tick: int
    end: int  # of what has been written
    first: Array  # the first frame, which is written again if the animation grows
    first_ticks: int | None = None
    first_end: int = 0


class PatchedAnimation(Animation):
    MOST_BYTES: int | None = None

    def __init__(self, path: Name) -> None:
        super().__init__(path)
        self._progress: _Progress | None = None

    @abstractmethod
    def _header(self, size: Size, length: int) -> bytes:
        """The header must always have the same length, since it is written last. `length` is that of the whole file."""

    @abstractmethod
    def _reduce(self, pixels: Array) -> tuple[Array, Any]:
        """The pixels as the format can show them, and what `_patch` needs of them."""

    @abstractmethod
    def _patch(self, reduced: Any, box: Box, unchanged: Array | None) -> bytes:
        """That part of the frame. `unchanged` marks the pixels in it that are showing already."""

    @abstractmethod
    def _timed(self, patch: bytes, ticks: int) -> bytes: ...

    def _trailer(self) -> bytes:
        return b""

    def _whole(self, pixels: Array) -> tuple[Array, bytes]:
        shown, reduced = self._reduce(pixels)
        return shown, self._patch(reduced, (0, 0, *size_of(pixels)), None)

    def _put(self, draft: Draft, place: int, patch: bytes, ticks: int) -> int:
        """A patch is repeated if it lasts longer than the format can say."""
        count = -(-ticks // self.LONGEST)
        for part in range(count):
            place = draft.write(place, self._timed(patch, (ticks + part) // count))
        return place

    def _write(self, pixels: Array, tick: int) -> None:
        before = self._progress
        if before is None:
            self._progress = _Progress(*self._whole(pixels), tick, len(self._header((1, 1), 8)), pixels)
            return
        shown, reduced = self._reduce(with_margin(pixels, size_of(before.shown)))
        differs = shown != with_margin(before.shown, size_of(shown))
        changed = differs[..., 0] | differs[..., 1] | differs[..., 2]
        rows, columns = np.flatnonzero(changed.any(axis=1)), np.flatnonzero(changed.any(axis=0))
        if not rows.size:
            self._progress = before._replace(shown=shown)
            return
        # A patch of WebP's starts at even coordinates.
        left, top, right, bottom = int(columns[0]) & ~1, int(rows[0]) & ~1, int(columns[-1]) + 1, int(rows[-1]) + 1
        patch = self._patch(reduced, (left, top, right, bottom), ~changed[top:bottom, left:right])
        end = self._put(self._draft, before.end, before.patch, tick - before.tick)
        if self.MOST_BYTES and end + len(patch) > self.MOST_BYTES:
            self._publish(tick)
            raise ValueError(
                f"{self._path} is as large as its format allows, and ends early. An .mp4 has no such limit"
            )
        if before.first_ticks is None:
            before = before._replace(first_ticks=tick - before.tick, first_end=end)
        self._progress = before._replace(shown=shown, patch=patch, tick=tick, end=end)

    def _publish(self, last_tick: int) -> None:
        progress, self._progress = self._progress, None
        if progress is None:
            return
        draft, size, ticks = self._draft, size_of(progress.shown), last_tick - progress.tick
        end = self._put(draft, progress.end, progress.patch, ticks)
        if size != size_of(progress.first):
            # Viewers show what the first frame leaves uncovered as transparent, and not as black.
            draft, (_, first) = Draft(self._path), self._whole(with_margin(progress.first, size))
            rest = self._draft.pieces(progress.first_end, end) if progress.first_ticks else ()
            end = self._put(draft, len(self._header(size, end)), first, progress.first_ticks or ticks)
            for piece in rest:
                end = draft.write(end, piece)
        end = draft.write(end, self._trailer())
        draft.write(0, self._header(size, end))
        draft.publish(end)
