"""OpenGL.GLE, the tubing and extrusion library: the system's libgle, drawing on the current context."""

import ctypes
import itertools
import os
import threading
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from legacyarrays import advice
from legacyarrays.api.entry import machine, named, raise_error
from legacyarrays.bridge import stand_ins
from legacyarrays.bridge.library import Library
from legacyarrays.errors import SetupError
from legacyarrays.geometry.datatypes import Array

_TOKENS = {
    "TUBE_JN_RAW": 0x1, "TUBE_JN_ANGLE": 0x2, "TUBE_JN_CUT": 0x3, "TUBE_JN_ROUND": 0x4, "TUBE_JN_MASK": 0xF,
    "TUBE_JN_CAP": 0x10, "TUBE_NORM_FACET": 0x100, "TUBE_NORM_EDGE": 0x200, "TUBE_NORM_PATH_EDGE": 0x400,
    "TUBE_NORM_MASK": 0xF00, "TUBE_CONTOUR_CLOSED": 0x1000, "GLE_TEXTURE_ENABLE": 0x10000,
    "GLE_TEXTURE_STYLE_MASK": 0xFF,
}  # fmt: skip
_TOKENS |= {
    f"GLE_TEXTURE_{source}{space}_{shape}": number
    for number, (space, shape, source) in enumerate(
        itertools.product(("", "_MODEL"), ("FLAT", "CYL", "SPH"), ("VERTEX", "NORMAL")), 1
    )
}

_CONTOUR = "ncp contour cont_normal up"
_PATH = "npoints point_array color_array"
_SWEEP = "startRadius drdTheta startZ dzdTheta startXform dXformdTheta startTheta sweepTheta"
_SIGNATURES = {
    "gleExtrusion": f"{_CONTOUR} {_PATH}",
    "gleSuperExtrusion": f"{_CONTOUR} {_PATH} xform_array",
    "gleTwistExtrusion": f"{_CONTOUR} {_PATH} twist_array",
    "glePolyCone": f"{_PATH} radius_array",
    "glePolyCylinder": f"{_PATH} radius",
    "gleLathe": f"{_CONTOUR} {_SWEEP}",
    "gleSpiral": f"{_CONTOUR} {_SWEEP}",
    "gleScrew": f"{_CONTOUR} startz endz twist",
    "gleHelicoid": f"rToroid {_SWEEP}",
    "gleToroid": f"rToroid {_SWEEP}",
    "gleSetJoinStyle": "style",
    "gleSetNumSides": "slices",
    "gleTextureMode": "mode",
    "gleGetJoinStyle": "",
    "gleGetNumSides": "",
}
_MATRIX_SIGNATURES = {
    "rot_axis": "omega axis",
    "rot_about_axis": "angle axis",
    "rot_omega": "axis",
    "rot_prince": "omega letter",
    "urot_axis": "m omega axis",
    "urot_about_axis": "m angle axis",
    "urot_omega": "m axis",
    "urot_prince": "m omega letter",
    "uview_direction": "m v21 upward",
    "uviewpoint": "m v1 v2 upward",
}


class _Shape(NamedTuple):
    width: int
    rows: str = ""  # the argument that counts its rows, if it has more than one
    optional: bool = False
    dtype: type = np.float64


_ARRAYS = {
    "contour": _Shape(2, "ncp"),
    "cont_normal": _Shape(2, "ncp", optional=True),
    "point_array": _Shape(3, "npoints"),
    "color_array": _Shape(3, "npoints", optional=True, dtype=np.float32),
    "xform_array": _Shape(6, "npoints", optional=True),
    "twist_array": _Shape(1, "npoints"),
    "radius_array": _Shape(1, "npoints", optional=True),
    "up": _Shape(3, optional=True),
    "m": _Shape(16),
    **dict.fromkeys(("startXform", "dXformdTheta"), _Shape(6, optional=True)),
    **dict.fromkeys(("axis", "v1", "v2", "v21", "upward"), _Shape(3)),
}
# The first and last points of a path only set its end faces, and libgle reads past a shorter one.
_FEWEST = {"ncp": 2, "npoints": 4}
_INTEGERS = ("style", "slices", "mode")

_lock = threading.Lock()  # libgle keeps its state in one global


@cache
def _library() -> Library:
    stand_ins.check_system()
    try:
        # GLU is loaded first. As a dependency of libgle it would be bound to the layer, for all its other users too.
        ctypes.CDLL("libGLU.so.1")
        return Library(str(stand_ins.gle_bridge()), os.RTLD_DEEPBIND)
    except OSError as error:
        raise SetupError(f"OpenGL.GLE needs the system's libgle ({error}). {advice.on('GLE')}") from None


def _array(call: str, name: str, value: Any, counts: dict[str, int]) -> Array | None:
    """A count that is not in `counts` yet is taken from this array's length, and later arrays must reach it."""
    shape = _ARRAYS[name]
    if value is None and shape.optional:
        return None
    try:
        array: Array = np.ascontiguousarray(() if value is None else value, shape.dtype)
    except (TypeError, ValueError):
        raise TypeError(f"{call}: {name} must be an array or a regular sequence of numbers") from None
    rows = counts.setdefault(shape.rows, array.size // shape.width) if shape.rows else 1
    if shape.rows and 0 < array.size == (rows - 1) * shape.width:
        # Programs leave out the row of a path's last point, which is not drawn.
        return np.append(array, array.flat[-shape.width :])
    if array.size < rows * shape.width:
        raise ValueError(f"{call}: {name} holds {array.size} values, but the call needs {rows * shape.width}")
    return array


def _scalar(name: str, value: Any) -> Any:
    if name == "letter":
        return ctypes.c_char(value.encode() if isinstance(value, str) else value)
    return ctypes.c_int(value) if name in _INTEGERS else ctypes.c_double(value)


def _draw(call: str, function: Callable[..., int], arguments: list[Any]) -> None:
    gl, library = machine(call), _library()
    faults: list[BaseException] = []
    core, before = gl.core, gl.core.on_fault
    core.on_fault = faults.append
    library.route(core.address)
    try:
        function(*arguments)
    finally:
        library.route(None)
        core.on_fault = before
    if faults:
        raise faults[0]
    raise_error(gl)


def _function(call: str, signature: str) -> Callable[..., int | None]:
    """As in PyOpenGL, the counts are left out, and come from the arrays."""
    names = signature.split()
    taken = [name for name in names if name not in _FEWEST]
    draws = bool(set(names) - set(_INTEGERS)) and "m" not in names

    def function(*given: Any) -> int | None:
        if len(given) != len(taken):
            raise TypeError(f"{call} takes {len(taken)} arguments ({', '.join(taken)}), but got {len(given)}")
        counts: dict[str, int] = {}
        values = {
            name: _array(call, name, value, counts) if name in _ARRAYS else _scalar(name, value)
            for name, value in zip(taken, given, strict=True)
        }
        if any(count < _FEWEST[name] for name, count in counts.items()):
            return None
        arguments = [(values | counts)[name] for name in names]
        arguments = [each.ctypes if isinstance(each, np.ndarray) else each for each in arguments]
        with _lock:
            in_c = getattr(_library().loaded, call)
            if draws:
                _draw(call, in_c, arguments)
                return None
            result: int = in_c(*arguments)
        return None if names else result

    return named(function, call)


_PUBLIC: dict[str, Any] = _TOKENS | {
    name: _function(name, signature) for name, signature in (_SIGNATURES | _MATRIX_SIGNATURES).items()
}
_PUBLIC["gleDouble"] = ctypes.c_double
globals().update(_PUBLIC)
__all__ = [*_PUBLIC]
