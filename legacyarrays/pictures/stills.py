"""Writes single pictures."""

import io
from pathlib import Path
from typing import TYPE_CHECKING, Any

from legacyarrays.pictures.files import Draft, Name, check_place, naming_errors

if TYPE_CHECKING:
    from PIL.Image import Image

    from legacyarrays.geometry.datatypes import Array


def check_still(path: Name) -> None:
    from PIL import Image

    Image.preinit()
    suffix = Path(path).suffix.lower()
    if (Image.EXTENSION.get(suffix) or Image.registered_extensions().get(suffix)) not in Image.SAVE:
        raise ValueError(f"cannot write {path}: its suffix names no picture format, as .png would")
    check_place(path)


def as_image(pixels: "Array") -> "Image":
    from PIL import Image

    return Image.fromarray(pixels[..., :3])


def encoded(image: "Image", suffix: str, **options: Any) -> bytes:
    file = io.BytesIO()
    file.name = f"picture{suffix}"  # from which Pillow takes the format, and the flavour of some
    image.save(file, **options)
    return file.getvalue()


def save(pixels: "Array", path: Name) -> None:
    check_still(path)
    with naming_errors(path):
        data, draft = encoded(as_image(pixels), Path(path).suffix), Draft(path)
        draft.publish(draft.write(0, data))


def png_bytes(pixels: "Array") -> bytes:
    """For a notebook to show."""
    return encoded(as_image(pixels), ".png")
