"""Polygon tessellation. The library sees each Python object as its place in a list."""

import ctypes
from collections.abc import Callable
from math import isfinite
from typing import Any

import numpy as np

from legacyarrays.api.arguments import numbers
from legacyarrays.glu.arguments import answer, array, callback, instance, integers, reals
from legacyarrays.glu.library import Handle
from legacyarrays.glu.tokens import GLU

_WITH_DATA = GLU.TESS_BEGIN_DATA - GLU.TESS_BEGIN
_SIGNATURES = {
    GLU.TESS_BEGIN: "I", GLU.TESS_VERTEX: "p", GLU.TESS_END: "", GLU.TESS_ERROR: "I", GLU.TESS_EDGE_FLAG: "B",
    GLU.TESS_COMBINE: "pppp",
}  # fmt: skip


class GLUtesselator:
    def __init__(self) -> None:
        self.handle = Handle("gluNewTess", "gluDeleteTess")
        self.objects: list[Any] = [None, None]  # the null pointer, the polygon's data, and then the vertices'


GLUtesselatorObj = GLUtriangulatorObj = GLUtesselator


def _own(call: str, tess: Any) -> GLUtesselator:
    return instance(call, tess, GLUtesselator, "gluNewTess")


def gluNewTess() -> GLUtesselator:
    return GLUtesselator()


def gluDeleteTess(tess: GLUtesselator) -> None:
    _own("gluDeleteTess", tess).handle.delete("gluDeleteTess")


def _adapted(objects: list[Any], kind: int, function: Callable[..., Any]) -> Callable[..., Any]:
    def vertex(place: int | None, *polygon: int) -> None:
        function(objects[place or 0], *objects[1 : 1 + len(polygon)])

    def combine(coordinates: int, corners: int, weights: int, result: int, *polygon: int) -> None:
        made = function(
            np.array((ctypes.c_double * 3).from_address(coordinates)),
            [objects[place] for place in (ctypes.c_size_t * 4).from_address(corners)],
            np.array((ctypes.c_float * 4).from_address(weights)),
            *objects[1 : 1 + len(polygon)],
        )
        ctypes.c_size_t.from_address(result).value = len(objects)
        objects.append(made)

    def plain(*given: Any) -> None:
        count = len(_SIGNATURES[kind])
        function(*given[:count], *objects[1 : 1 + len(given) - count])

    return vertex if kind == GLU.TESS_VERTEX else combine if kind == GLU.TESS_COMBINE else plain


def gluTessCallback(tess: GLUtesselator, which: int, function: Callable[..., Any] | None) -> None:
    own, (which,) = _own("gluTessCallback", tess), integers("gluTessCallback", which=which)
    with_data = which not in _SIGNATURES
    kind = which - _WITH_DATA * with_data
    if kind not in _SIGNATURES:
        raise ValueError(f"gluTessCallback: {which!r} is not one of the tessellator's callbacks")
    adapted = None if callback("gluTessCallback", function) is None else _adapted(own.objects, kind, function)  # type: ignore[arg-type]
    own.handle.set_callback("gluTessCallback", which, _SIGNATURES[kind] + "p" * with_data, adapted)


def gluTessProperty(tess: GLUtesselator, which: int, data: float) -> None:
    call = "gluTessProperty"
    _own(call, tess).handle.call(call, "Id", *integers(call, which=which), *reals(call, data=data))


def gluGetTessProperty(tess: GLUtesselator, which: int, data: Any = None) -> float:
    call, value = "gluGetTessProperty", ctypes.c_double()
    _own(call, tess).handle.call(call, "Ip", *integers(call, which=which), ctypes.byref(value))
    return answer(call, data, "d", value.value)


def _check_finite(call: str, values: list[float]) -> list[float]:
    if not all(map(isfinite, values)):
        raise ValueError(f"{call}: the coordinates must be finite, not {values}")
    return values


def gluTessNormal(tess: GLUtesselator, valueX: float, valueY: float, valueZ: float) -> None:
    call = "gluTessNormal"
    _own(call, tess).handle.call(call, "ddd", *_check_finite(call, reals(call, x=valueX, y=valueY, z=valueZ)))


def gluTessBeginPolygon(tess: GLUtesselator, data: Any = None) -> None:
    own = _own("gluTessBeginPolygon", tess)
    own.handle.call("gluTessBeginPolygon", "p", 1)
    own.objects[1:] = [data]


def gluTessBeginContour(tess: GLUtesselator) -> None:
    _own("gluTessBeginContour", tess).handle.call("gluTessBeginContour")


def gluTessVertex(tess: GLUtesselator, location: Any, data: Any = None) -> None:
    call = "gluTessVertex"
    own = _own(call, tess)
    if isinstance(location, list | tuple | np.ndarray) and (size := numbers(call, "location", location, "d").size) != 3:
        raise ValueError(f"{call}: location must hold 3 numbers, not {size}")
    coordinates = _check_finite(call, array(call, "location", location, "d", 3).tolist())
    own.handle.call(call, "pp", (ctypes.c_double * 3)(*coordinates), len(own.objects))
    own.objects.append(data)


def gluTessEndContour(tess: GLUtesselator) -> None:
    _own("gluTessEndContour", tess).handle.call("gluTessEndContour")


def gluTessEndPolygon(tess: GLUtesselator) -> None:
    own = _own("gluTessEndPolygon", tess)
    own.handle.call("gluTessEndPolygon")
    own.objects[1:] = [None]


def gluBeginPolygon(tess: GLUtesselator) -> None:
    gluTessBeginPolygon(tess)
    gluTessBeginContour(tess)


def gluNextContour(tess: GLUtesselator, type: int) -> None:
    gluTessEndContour(tess)
    gluTessBeginContour(tess)


def gluEndPolygon(tess: GLUtesselator) -> None:
    gluTessEndContour(tess)
    gluTessEndPolygon(tess)
