"""Sends QImages through the layer."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from legacyarrays import gl
from legacyarrays.api.conventions.images import tightly
from legacyarrays.spec import table


@contextmanager
def rgba(image: Any, premultiplied: bool = False) -> Iterator[tuple[int, int, bytes]]:
    """Gives an image's size and bytes. Inside the `with`, the unpacking state suits those bytes."""
    formats = image.Format
    image = image.convertToFormat(formats.Format_RGBA8888_Premultiplied if premultiplied else formats.Format_RGBA8888)
    bits, size = image.constBits(), 4 * image.width() * image.height()
    with tightly(table.UNPACK):
        yield image.width(), image.height(), bits.asstring(size) if hasattr(bits, "asstring") else bytes(bits or b"")


def upload(image: Any, target: int, internal_format: int = gl.GL_RGBA8, premultiplied: bool = False) -> None:
    """Into the bound texture, with the image's top row at t = 0."""
    with rgba(image, premultiplied) as (width, height, data):
        gl.glTexImage2D(target, 0, internal_format, width, height, 0, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, data)
