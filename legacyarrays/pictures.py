"""Writes pictures to files."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from legacyarrays.geometry.datatypes import Array


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only once it is whole."""
    final = Path(path).resolve()
    if not final.parent.is_dir():
        raise FileNotFoundError(f"cannot write {path}: there is no folder {final.parent}")
    draft = final.with_name(f".{secrets.token_hex(4)}{final.suffix}")
    try:
        yield draft
        draft.replace(final)
    finally:
        draft.unlink(missing_ok=True)


def save(pixels: Array, path: str | os.PathLike[str]) -> None:
    from PIL import Image

    if Image.registered_extensions().get(Path(path).suffix.lower()) not in Image.SAVE:
        raise ValueError(f"cannot write {path}: its suffix names no picture format, as .png would")
    with replacing(path) as draft:
        Image.fromarray(pixels[..., :3]).save(draft)
