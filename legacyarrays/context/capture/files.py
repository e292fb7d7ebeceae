"""Saves a capture in the format that a file's suffix names."""

import dataclasses
import os
import pickle
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from legacyarrays.context.capture import captured
from legacyarrays.pictures.files import check_place, replacing

_GLTF, _PICKLE = ".glb", ".pickle"
_PICKLE_VERSION = 1
_PROTOCOL = 4


class _PlainPickler(pickle.Pickler):
    """Writes the capture's own classes as namespaces, so that the file opens where legacyarrays is not installed."""

    def reducer_override(self, value: Any) -> Any:
        if type(value).__module__ != captured.__name__:
            return NotImplemented
        return SimpleNamespace, (), vars(value) if dataclasses.is_dataclass(value) else value._asdict()


def is_gltf(path: str | os.PathLike[str]) -> bool:
    return Path(path).suffix.lower() == _GLTF


def _gltf() -> Any:
    """Imports the glTF writer, which raises SetupError if the `gltf` extra is not installed."""
    return import_module("legacyarrays.context.capture.gltf")


def check_path(path: str | os.PathLike[str]) -> None:
    if is_gltf(path):
        _gltf()
    elif Path(path).suffix.lower() != _PICKLE:
        raise ValueError(f"cannot write {path}: the name of a binary glTF file ends in .glb, and a pickle's in .pickle")
    check_place(path)


def save(capture: Any, path: str | os.PathLike[str]) -> None:
    """`capture` is a Meshes."""
    check_path(path)
    if is_gltf(path):
        _gltf().save(capture, path)
        return
    if not capture.steps:
        raise ValueError(f"cannot write {path}: nothing was drawn")
    plain = {name: getattr(capture, name) for name in ("steps", "target", "palette", "missing")}
    with replacing(path) as draft, draft.open("wb") as file:
        _PlainPickler(file, _PROTOCOL).dump(SimpleNamespace(version=_PICKLE_VERSION, meshes=list(capture), **plain))
