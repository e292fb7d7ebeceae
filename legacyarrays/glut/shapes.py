"""glutSolid* and glutWire*. They need a current context, but no glutInit."""

import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from legacyarrays.api.drawings import Drawing, changed, drawing_function
from legacyarrays.api.entry import Function
from legacyarrays.api.spares import without_spares
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.glut import solids
from legacyarrays.glut.arguments import real, whole

Builder = Callable[..., Mesh | None]
_BUDGET = 2**20  # vertices
_SMALLEST_COST = 256
_COUNTS = ("slices", "stacks", "sides", "rings", "levels")
_SHAPES: dict[str, tuple[Builder, str]] = {
    "Sphere": (solids.sphere, "radius slices stacks"),
    "Cone": (solids.cone, "base height slices stacks"),
    "Cylinder": (solids.cylinder, "radius height slices stacks"),
    "Torus": (solids.torus, "innerRadius outerRadius sides rings"),
    "Cube": (solids.polyhedron("cube"), "size"),
    "Tetrahedron": (solids.polyhedron("tetrahedron"), ""),
    "Octahedron": (solids.polyhedron("octahedron"), ""),
    "Dodecahedron": (solids.polyhedron("dodecahedron"), ""),
    "Icosahedron": (solids.polyhedron("icosahedron"), ""),
    "RhombicDodecahedron": (solids.polyhedron("rhombic dodecahedron"), ""),
    "SierpinskiSponge": (solids.sponge, "levels offset scale"),
    "Teapot": (solids.crockery("teapot"), "size"),
    "Teacup": (solids.crockery("teacup"), "size"),
    "Teaspoon": (solids.crockery("teaspoon"), "size"),
}


class Shelf:
    """A cache of built shapes. The oldest are evicted when it holds too many vertices."""

    def __init__(self) -> None:
        self.meshes: dict[tuple[Any, ...], Mesh] = {}
        self._cost, self._lock = 0, threading.Lock()

    def add(self, key: tuple[Any, ...], mesh: Mesh) -> None:
        with self._lock:
            if self.meshes.setdefault(key, mesh) is mesh:
                self._cost += max(len(mesh), _SMALLEST_COST)
            while self._cost > _BUDGET and len(self.meshes) > 1:
                oldest = self.meshes.pop(next(iter(self.meshes)))
                self._cost -= max(len(oldest), _SMALLEST_COST)
                changed(oldest)


_shelf = Shelf()


def _drawing(*key: Any) -> Drawing | None:
    """A shape is cached on the GPU only when it is drawn a second time, since some change size in every frame."""
    known = mesh = _shelf.meshes.get(key)
    if mesh is None:
        with np.errstate(all="ignore"):
            mesh = key[0](*key[1:])
        if mesh is None:
            return None
        _shelf.add(key, mesh)
    return Drawing([("draw_mesh", (mesh, known is not None))], (mesh,), repeats=known is not None)


def _shape(name: str, build: Builder, wire: bool, parameters: list[str]) -> Function:
    spread = [part for each in parameters for part in (["x", "y", "z"] if each == "offset" else [each])]
    converters = [whole if each in _COUNTS else real for each in spread]

    def plan(*given: Any) -> Drawing | None:
        if build is solids.sponge and len(given) == len(parameters):
            given = (given[0], *given[1], given[2])
        values = without_spares(given, len(converters))
        if len(values) != len(converters):
            raise TypeError(f"{name} takes ({', '.join(parameters)}), but got {len(given)} values")
        values = [convert(value) for convert, value in zip(converters, values, strict=True)]
        return _drawing(build, wire, *values)

    return drawing_function(plan, name)


FUNCTIONS = {
    f"glut{style}{shape}": _shape(f"glut{style}{shape}", build, style == "Wire", parameters.split())
    for shape, (build, parameters) in _SHAPES.items()
    for style in ("Solid", "Wire")
}
