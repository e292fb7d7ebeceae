"""NURBS curves and surfaces. The calls from Begin to End are collected, and then tessellated or found in the cache."""

import ctypes
from collections.abc import Callable
from math import prod
from typing import Any

import numpy as np

from legacyarrays import gl
from legacyarrays.api.arguments import numbers
from legacyarrays.api.entry import current, named, run
from legacyarrays.api.error import GLUError
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import Command
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.glu import library, nurbs_cost
from legacyarrays.glu.arguments import answer, array, callback, instance, integers, reals
from legacyarrays.glu.meshes import MESHES
from legacyarrays.glu.nurbs_geometry import CALLBACK_OF, MAPS, Call, Description, LibrarySampler
from legacyarrays.glu.nurbs_order import TRIMS, VERTEX_MAPS, Gatherer
from legacyarrays.glu.nurbs_sampling import OwnSampler
from legacyarrays.glu.tokens import GLU
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL

_WITH_DATA = GLU.NURBS_BEGIN_DATA - GLU.NURBS_BEGIN
_VECTORS = {GLU.NURBS_VERTEX: 3, GLU.NURBS_NORMAL: 3, GLU.NURBS_COLOR: 4}
_LARGEST_ORDER = 24
_LARGEST_VALUE = 1e15  # the library squares them in single precision


def _draw(machine: Machine, plain: Mesh, with_normals: Mesh, keep: bool) -> None:
    machine.draw(with_normals if machine.values[GL.AUTO_NORMAL] else plain, keep)


_DRAW = Command("a NURBS shape", _draw)


class GLUnurbs:
    """The sampler only ever makes vertices, so GLU_NURBS_MODE and GLU_AUTO_LOAD_MATRIX are acted on here."""

    def __init__(self) -> None:
        self.errors: list[int] = []
        self.sampler = LibrarySampler(self.errors) if library.tessellates_nurbs() else OwnSampler(self.errors)
        self.properties: dict[int, float] = {GLU.NURBS_MODE: float(GLU.NURBS_RENDERER), GLU.AUTO_LOAD_MATRIX: 1.0}
        self.callbacks: dict[int, Any] = {}
        self.data: Any = None
        self.view: tuple[bytes, ...] = ()
        self._gatherer = Gatherer(self.errors)

    def report(self) -> None:
        errors, self.errors[:] = self.errors[:], []
        for code in errors if self.callbacks.get(GLU.NURBS_ERROR) else ():
            self.callbacks[GLU.NURBS_ERROR](code)

    def add(self, *call: Any) -> None:
        for shape in list(self._gatherer.take(call)):
            self.report()
            self._finish(call[0], shape)
        self.report()

    def _finish(self, name: str, calls: tuple[Call, ...]) -> None:
        sizes = dict(MAPS[each[-1]] for each in calls if each[-1] in MAPS and each[-1] not in TRIMS)
        sizes = {slot: size for slot, size in sizes.items() if slot in CALLBACK_OF}
        vertex_map = next(each for each in calls if each[-1] in VERTEX_MAPS)
        properties, renders = self.properties, self.properties[GLU.NURBS_MODE] == GLU.NURBS_RENDERER
        needs_view = properties.get(GLU.SAMPLING_METHOD) not in nurbs_cost.IN_OBJECT_SPACE or properties.get(
            GLU.CULLING
        )
        loads = needs_view and properties[GLU.AUTO_LOAD_MATRIX]
        machine = current(name) if renders or loads else None
        if machine is not None and loads:
            queries = gl.glGetFloatv(GL.MODELVIEW_MATRIX), gl.glGetFloatv(GL.PROJECTION_MATRIX)
            self.view = (*(each.tobytes() for each in queries), gl.glGetIntegerv(GL.VIEWPORT).tobytes())
        if not nurbs_cost.samples(properties, self.view, vertex_map) <= limits.NURBS_POINTS:
            self.errors.append(GLU.OUT_OF_MEMORY)
            return
        if needs_view and self.view:
            calls = (("gluLoadSamplingMatrices", "ppp", *self.view), *calls)
        is_surface = any(call[0] == "gluNurbsSurface" for call in calls)
        if not renders:
            callbacks = {kind: self._adapted(kind) for kind in range(GLU.NURBS_BEGIN, GLU.NURBS_END + 1)}
            self.sampler.call_back(Description(calls, tuple(sizes.items()), is_surface), callbacks)
        elif machine is not None:
            # A display list holds both forms, since GL_AUTO_NORMAL counts when it is called.
            choices = (False, True) if machine.common.compiling else (machine.values[GL.AUTO_NORMAL],)
            forms = [sizes | {slots.NORMAL: 3} if is_surface and automatic else sizes for automatic in choices]
            self._render(name, machine, [Description(calls, tuple(each.items()), is_surface) for each in forms])

    def _mesh(self, description: Description) -> tuple[Mesh | None, bool]:
        """With whether it was known already. Most shapes change with the view, and are not worth keeping on the GPU."""
        key = isinstance(self.sampler, OwnSampler), description, tuple(self.properties.items())
        if (mesh := MESHES.get(key)) is not None:
            return mesh, True
        self.errors.clear()
        mesh = self.sampler.mesh(description)
        return mesh if mesh is None or self.errors else MESHES.put(key, mesh), False

    def _render(self, name: str, machine: Machine, forms: list[Description]) -> None:
        (plain, is_known), (with_normals, _) = self._mesh(forms[0]), self._mesh(forms[-1])
        if plain is None:
            return
        if forms[0].is_surface:
            gl.glPushAttrib(GL.POLYGON_BIT)
            outlined = self.properties.get(GLU.DISPLAY_MODE) == GLU.OUTLINE_POLYGON
            gl.glPolygonMode(GL.FRONT_AND_BACK, GL.LINE if outlined else GL.FILL)
        run(machine, name, _DRAW, (plain, with_normals, is_known or bool(machine.common.compiling)))
        if forms[0].is_surface:
            gl.glPopAttrib()

    def _adapted(self, kind: int) -> Callable[..., None] | None:
        with_data = self.callbacks.get(kind + _WITH_DATA)
        function, extra = with_data or self.callbacks.get(kind), (self.data,) if with_data else ()
        if function is None:
            return None
        if kind in _VECTORS:
            return lambda at: function(np.array((ctypes.c_float * _VECTORS[kind]).from_address(at)), *extra)
        if kind == GLU.NURBS_TEXTURE_COORD:
            return lambda at: function(ctypes.cast(at, ctypes.POINTER(ctypes.c_float)), *extra)
        return lambda *given: function(*given, *extra)


GLUnurbsObj = GLUnurbs


def _own(call: str, nurb: Any) -> GLUnurbs:
    return instance(call, nurb, GLUnurbs, "gluNewNurbsRenderer")


def gluNewNurbsRenderer() -> GLUnurbs:
    return GLUnurbs()


def gluDeleteNurbsRenderer(nurb: GLUnurbs) -> None:
    _own("gluDeleteNurbsRenderer", nurb).sampler.delete()


def gluNurbsCallback(nurb: GLUnurbs, which: int, CallBackFunc: Any) -> None:
    (which,) = integers("gluNurbsCallback", which=which)
    if which != GLU.NURBS_ERROR and which not in range(GLU.NURBS_BEGIN, GLU.NURBS_END_DATA + 1):
        raise ValueError(f"gluNurbsCallback: {which!r} is not one of the callbacks of NURBS")
    _own("gluNurbsCallback", nurb).callbacks[which] = callback("gluNurbsCallback", CallBackFunc)


def gluNurbsCallbackData(nurb: GLUnurbs, userData: Any) -> None:
    _own("gluNurbsCallbackData", nurb).data = userData


gluNurbsCallbackDataEXT = gluNurbsCallbackData


def gluNurbsProperty(nurb: GLUnurbs, property: int, value: float) -> None:
    call = "gluNurbsProperty"
    own, (which,), (value,) = _own(call, nurb), integers(call, property=property), reals(call, value=value)
    if which == GLU.NURBS_MODE:
        own.errors += [GLU.INVALID_ENUM] * (value not in (GLU.NURBS_RENDERER, GLU.NURBS_TESSELLATOR))
    elif which != GLU.AUTO_LOAD_MATRIX:
        own.sampler.set_property(which, value)
    if not own.errors:
        own.properties[which] = value
    own.report()


def gluGetNurbsProperty(nurb: GLUnurbs, property: int, data: Any = None) -> float:
    call = "gluGetNurbsProperty"
    own, (which,) = _own(call, nurb), integers(call, property=property)
    if which in (GLU.NURBS_MODE, GLU.AUTO_LOAD_MATRIX):
        value = own.properties[which]
    else:
        value = own.sampler.get_property(which)
        own.report()
    return answer(call, data, "f", ctypes.c_float(value).value)


def gluLoadSamplingMatrices(nurb: GLUnurbs, model: Any, perspective: Any, view: Any) -> None:
    call = "gluLoadSamplingMatrices"
    parts = ("model", model, "f", 16), ("perspective", perspective, "f", 16), ("view", view, "i", 4)
    _own(call, nurb).view = tuple(array(call, *part).tobytes() for part in parts)


def _bracket(name: str) -> Callable[[GLUnurbs], None]:
    return named(lambda nurb: _own(name, nurb).add(name), name)


gluBeginCurve, gluEndCurve, gluBeginSurface, gluEndSurface, gluBeginTrim, gluEndTrim = (
    _bracket(f"glu{side}{shape}") for shape in ("Curve", "Surface", "Trim") for side in ("Begin", "End")
)


def _floats(call: str, name: str, given: Any, count: int) -> Array:
    values = array(call, name, given, "f", count)
    if not (np.abs(values) <= _LARGEST_VALUE).all():
        raise GLUError(f"{call}: {name} must be finite, and within {_LARGEST_VALUE} of 0")
    return values


def _knots(call: str, given: Any, count: int, order: int) -> bytes:
    if not 1 <= order <= _LARGEST_ORDER or count < 2 * order:
        raise GLUError(
            f"{call}: the order, which is the knots less the control points, is {order}. It must lie between 1 and"
            f" {_LARGEST_ORDER}, and be at most half of the {count} knots"
        )
    knots = _floats(call, "the knots", given, count)
    if (np.diff(knots) < 0).any():
        raise GLUError(f"{call}: the knots must not decrease, but are {knots.tolist()}")
    return knots.tobytes()


def _points(call: str, given: Any, kind: int, *axes: tuple[int, int]) -> bytes:
    """Each axis is a count and a stride. The library reads that far, and no further."""
    _, size = MAPS.get(kind, (slots.POSITION, 0))
    counts, strides = zip(*axes, strict=True)
    if min(counts) < 1 or min(strides) < 0 or prod(counts) > limits.NURBS_POINTS:
        raise GLUError(f"{call}: there must be 1 to {limits.NURBS_POINTS} points, and no negative stride")
    points = _floats(call, "the points", given, sum((count - 1) * stride for count, stride in axes) + size)
    return points.tobytes()


def _shape(call: str, control: Any, dimensions: int) -> tuple[int, ...]:
    shape = numbers(call, "the control points", control, "f").shape
    if len(shape) != dimensions:
        raise GLUError(f"{call}: the control points need {dimensions} dimensions, but have the shape {shape}")
    return shape


def _size(call: str, values: Any) -> int:
    return numbers(call, "an array", values, "f").size


def _check_count(call: str, given: tuple[Any, ...], short: int, whole: int) -> None:
    if len(given) + 1 not in (short, whole):
        raise TypeError(f"{call} takes {short} arguments, or {whole} as in C, but got {len(given) + 1}")


def gluNurbsCurve(nurb: GLUnurbs, *given: Any) -> None:
    """Takes (knots, control, type), or the arguments of C."""
    call = "gluNurbsCurve"
    _check_count(call, given, 4, 7)
    if len(given) == 3:
        (length, stride), count = _shape(call, given[1], 2), _size(call, given[0])
        given = count, given[0], stride, given[1], count - length, given[2]
    own, (count, knots, stride, control, order, kind) = _own(call, nurb), given
    count, stride, order, kind = integers(call, knotCount=count, stride=stride, order=order, type=kind)
    knots = _knots(call, knots, count, order)
    control = _points(call, control, kind, (count - order, stride))
    own.add(call, "ipipiI", count, knots, stride, control, order, kind)


def gluNurbsSurface(nurb: GLUnurbs, *given: Any) -> None:
    """Takes (sKnots, tKnots, control, type), or the arguments of C."""
    call = "gluNurbsSurface"
    _check_count(call, given, 5, 11)
    if len(given) == 4:
        (rows, columns, size), s, t = _shape(call, given[2], 3), _size(call, given[0]), _size(call, given[1])
        given = s, given[0], t, given[1], columns * size, size, given[2], s - rows, t - columns, given[3]
    own, (s, s_knots, t, t_knots, s_stride, t_stride, control, s_order, t_order, kind) = _own(call, nurb), given
    s, t, s_stride, t_stride, s_order, t_order, kind = integers(
        call, sKnotCount=s, tKnotCount=t, sStride=s_stride, tStride=t_stride, sOrder=s_order, tOrder=t_order, type=kind
    )
    s_knots, t_knots = _knots(call, s_knots, s, s_order), _knots(call, t_knots, t, t_order)
    control = _points(call, control, kind, (s - s_order, s_stride), (t - t_order, t_stride))
    own.add(call, "ipipiipiiI", s, s_knots, t, t_knots, s_stride, t_stride, control, s_order, t_order, kind)


def gluPwlCurve(nurb: GLUnurbs, *given: Any) -> None:
    """Takes (data, type), or the arguments of C."""
    call = "gluPwlCurve"
    _check_count(call, given, 3, 5)
    given = *given[:-1], *integers(call, type=given[-1])
    if given[-1] not in TRIMS:
        raise ValueError(f"{call}: the type must be GLU_MAP1_TRIM_2 or GLU_MAP1_TRIM_3, not {given[-1]!r}")
    if len(given) == 2:
        size = MAPS[given[1]][1]
        given = _size(call, given[0]) // size, given[0], size, given[1]
    own, (count, data, stride, kind) = _own(call, nurb), given
    count, stride, kind = integers(call, count=count, stride=stride, type=kind)
    own.add(call, "ipiI", count, _points(call, data, kind, (count, stride)), stride, kind)
