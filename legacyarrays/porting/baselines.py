"""Compares pictures with the PNG files that a test suite keeps."""

import hashlib
import re
from pathlib import Path
from typing import Any

import numpy as np

from legacyarrays import pictures
from legacyarrays.geometry.datatypes import Array
from legacyarrays.pictures.reading import read_png

_LONGEST_STEM = 100
_EVIDENCE = ("expected", "actual", "difference")


def file_stem(test: str, picture: str | int) -> str:
    """The file stem for a test's picture, given by name or number. Stems are distinct even on case-insensitive file
    systems.

    Users' baselines are stored under these names, so they must never change.
    """
    whole = test if picture == 1 else f"{test}.{picture}"
    is_plain = re.fullmatch(r"[a-z0-9_]+", test) and (isinstance(picture, int) or re.fullmatch(r"[a-z]\w*", picture))
    if is_plain and whole.isascii() and whole.islower() and len(whole) <= _LONGEST_STEM:
        return whole
    digest = hashlib.sha256(ascii((test, picture)).encode()).hexdigest()[:10]
    return f"{re.sub(r'[^A-Za-z0-9_]+', '-', whole).strip('-')[:_LONGEST_STEM]}--{digest}"


def _as_rgb(picture: Any) -> Array:
    """The picture's RGB pixels. Alpha is dropped, since a screen does not show it."""
    pixels = np.asarray(picture.read_pixels() if hasattr(picture, "read_pixels") else picture)
    if pixels.dtype != np.uint8 or pixels.ndim != 3 or pixels.shape[2] not in (3, 4) or not pixels.size:
        raise TypeError(
            "assert_image takes a uint8 array of shape (height, width, 3 or 4), or what gives one from read_pixels(),"
            f" not {pixels.dtype} of shape {pixels.shape}"
        )
    return pixels[..., :3]


def _write(pixels: Array, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    pictures.save(pixels, path)


class Baseline:
    def __init__(self, path: Path, failures: Path) -> None:
        """`failures` is the folder for the pictures that show a difference."""
        self._path = path
        self._evidence = {kind: failures / f"{path.stem}.{kind}.png" for kind in _EVIDENCE}

    def check(self, picture: Any, tolerance: int, max_pixels: int, update: bool) -> str | None:
        """Returns a description of the mismatch, or None.

        With `update`, the baseline is rewritten only if it differs.
        """
        if not (tolerance >= 0 and max_pixels >= 0):
            raise ValueError(f"tolerance is {tolerance} and max_pixels is {max_pixels}, and neither may be negative")
        actual = _as_rgb(picture)
        for path in self._evidence.values():
            path.unlink(missing_ok=True)
        fault, evidence = self._compare(actual, tolerance, max_pixels)
        if fault is None:
            return None
        if update:
            _write(actual, self._path)
            return None
        for kind, pixels in evidence.items():
            _write(pixels, self._evidence[kind])
        shown = [f"  {kind + ':':<12}{self._evidence[kind]}" for kind in evidence]
        return "\n".join([fault, *shown, "If the actual picture is right, run pytest --update-images to keep it."])

    def _compare(self, actual: Array, tolerance: int, max_pixels: int) -> tuple[str | None, dict[str, Array]]:
        try:
            expected = read_png(self._path)
        except FileNotFoundError:
            return f"there is no baseline {self._path}", {"actual": actual}
        except (OSError, ValueError) as error:
            return f"the baseline {self._path} cannot be read: {error}", {"actual": actual}
        evidence = {"expected": expected, "actual": actual}
        if expected.shape != actual.shape:
            sizes = [f"{each.shape[1]}x{each.shape[0]}" for each in (actual, expected)]
            return f"the picture is {sizes[0]}, and the baseline {self._path} is {sizes[1]}", evidence
        errors = np.abs(actual.astype(np.int16) - expected).max(axis=2)
        wrong = errors > tolerance
        if wrong.sum() <= max_pixels:
            return None, {}
        evidence["difference"] = np.where(wrong[..., None], (255, 0, 255), expected // 4).astype(np.uint8)
        fault = f"{wrong.sum()} of {wrong.size} pixels differ from {self._path} by more than {tolerance}"
        return f"{fault} (at most by {errors.max()})", evidence
