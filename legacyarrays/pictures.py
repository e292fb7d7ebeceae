"""Writes pictures to files."""

import os
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from legacyarrays.geometry.datatypes import Array

Name = str | os.PathLike[str]

# For each format: the unit of its frame times in milliseconds, the shortest time that browsers honour, and options.
ANIMATED: dict[str, tuple[int, int, dict[str, Any]]] = {
    ".gif": (10, 20, {}),
    ".webp": (1, 11, {"lossless": True, "quality": 20, "method": 1}),
}


def _check_place(path: Name) -> None:
    final = Path(path).resolve()
    if not final.parent.is_dir():
        raise FileNotFoundError(f"cannot write {path}: there is no folder {final.parent}")
    if final.is_dir():
        raise IsADirectoryError(f"cannot write {path}: it is a folder")
    if not os.access(final.parent, os.W_OK):
        raise PermissionError(f"cannot write {path}: the folder {final.parent} is read-only")


def check_writable(path: Name) -> None:
    from PIL import Image

    Image.preinit()
    suffix = Path(path).suffix.lower()
    if (Image.EXTENSION.get(suffix) or Image.registered_extensions().get(suffix)) not in Image.SAVE:
        raise ValueError(f"cannot write {path}: its suffix names no picture format, as .png would")
    _check_place(path)


@contextmanager
def replacing(path: Name) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only once it is whole."""
    _check_place(path)
    final = Path(path).resolve()
    draft = final.with_name(f".{os.urandom(4).hex()}{Path(path).suffix}")
    try:
        yield draft
        draft.replace(final)
    except OSError as error:
        raise type(error)(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        draft.unlink(missing_ok=True)


def save(pixels: "Array", path: Name) -> None:
    from PIL import Image

    check_writable(path)
    with replacing(path) as draft:
        Image.fromarray(pixels[..., :3]).save(draft)


class Reel:
    """The frames of an animation, compressed while they wait."""

    def __init__(self) -> None:
        self._frames: list[tuple[tuple[int, int], bytes]] = []

    def add(self, pixels: "Array") -> None:
        height, width = pixels.shape[:2]
        self._frames.append(((width, height), zlib.compress(pixels[..., :3].tobytes(), 1)))

    def save(self, path: Name, seconds: Sequence[float]) -> None:
        """`seconds` says how long each frame is shown. Frames smaller than the largest get a black margin."""
        from PIL import Image

        unit, shortest, options = ANIMATED[Path(path).suffix.lower()]
        # The moments are rounded rather than the gaps, so that the errors do not add up.
        moments = [round(moment * 1000 / unit) * unit for moment in accumulate(seconds, initial=0.0)]
        durations = [max(later - earlier, shortest) for earlier, later in pairwise(moments)]
        width, height = (max(size[side] for size, _ in self._frames) for side in (0, 1))
        whole = (0, 0, width, height)
        images = (Image.frombytes("RGB", size, zlib.decompress(data)).crop(whole) for size, data in self._frames)
        with replacing(path) as draft:
            duration = durations if len(durations) > 1 else durations[0]
            next(images).save(draft, save_all=True, append_images=images, duration=duration, loop=0, **options)
