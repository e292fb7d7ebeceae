"""Spheres, cylinders and disks, as cached meshes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from legacyarrays.api.drawings import Drawing, Step, changed, drawing_function
from legacyarrays.api.entry import current
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.glu import shapes
from legacyarrays.glu.arguments import callback, instance, integers, reals
from legacyarrays.glu.meshes import MESHES
from legacyarrays.glu.tokens import GLU
from legacyarrays.spec import limits, slots

_MOST_SLICES = 239  # as in SGI's GLU
_LASTING = (slots.NORMAL, slots.TEXCOORD)


class GLUquadric:
    def __init__(self) -> None:
        self.style = shapes.Style()
        self.on_error: Callable[[int], Any] | None = None

    def fail(self, code: int) -> None:
        """As in GLU, an error goes to the quadric's callback and is not raised."""
        if self.on_error is not None:
            self.on_error(code)


GLUQuadric = GLUquadricObj = GLUquadric


def _own(call: str, quad: Any) -> GLUquadric:
    return instance(call, quad, GLUquadric, "gluNewQuadric")


def gluNewQuadric() -> GLUquadric:
    return GLUquadric()


def gluDeleteQuadric(quad: GLUquadric | None) -> None:
    if quad is not None:
        _own("gluDeleteQuadric", quad).on_error = None


def gluQuadricCallback(quadric: GLUquadric, which: int = GLU.ERROR, function: Any = None) -> None:
    if integers("gluQuadricCallback", which=which) != [GLU.ERROR]:
        raise ValueError(f"gluQuadricCallback: a quadric has only the callback GLU_ERROR, not {which!r}")
    _own("gluQuadricCallback", quadric).on_error = callback("gluQuadricCallback", function)


def _choose(call: str, quad: Any, field: str, token: int, choices: dict[int, Any]) -> None:
    own, (token,) = _own(call, quad), integers(call, **{field: token})
    if token not in choices:
        own.fail(GLU.INVALID_ENUM)
    elif getattr(own.style, field) != choices[token]:
        own.style = own.style._replace(**{field: choices[token]})
        changed(own)


def gluQuadricDrawStyle(quad: GLUquadric, draw: int) -> None:
    _choose("gluQuadricDrawStyle", quad, "draw", draw, {each: each for each in range(GLU.POINT, GLU.SILHOUETTE + 1)})


def gluQuadricNormals(quad: GLUquadric, normal: int) -> None:
    _choose("gluQuadricNormals", quad, "normals", normal, {each: each for each in (GLU.SMOOTH, GLU.FLAT, GLU.NONE)})


def gluQuadricOrientation(quad: GLUquadric, orientation: int) -> None:
    _choose("gluQuadricOrientation", quad, "outside", orientation, {GLU.OUTSIDE: True, GLU.INSIDE: False})


def gluQuadricTexture(quad: GLUquadric, texture: int) -> None:
    (texture,) = integers("gluQuadricTexture", texture=texture)
    _choose("gluQuadricTexture", quad, "textured", bool(texture), {0: False, 1: True})


def _drawing(quad: GLUquadric, shape: Callable[..., Mesh], slices: int, stacks: int, *values: Any) -> Drawing | None:
    key = shape, quad.style, values
    mesh = MESHES.get(key)
    if mesh is None:
        if slices * stacks > limits.EVALUATED_POINTS:
            quad.fail(GLU.OUT_OF_MEMORY)
            return None
        with np.errstate(all="ignore"):
            mesh = MESHES.put(key, shape(quad.style, *values))
    steps: list[Step] = [("draw_mesh", (mesh, True))]
    # The last vertex's values become the current ones.
    lasting = {slot: mesh.columns[slot][-1].astype(np.float32) for slot in _LASTING if slot in mesh.columns}
    steps += [("set_attribute", (slot, *value.view(np.uint32).tolist())) for slot, value in lasting.items()]
    return Drawing(steps, (quad, mesh), repeats=MESHES.get(key) is mesh)


@drawing_function
def gluSphere(quad: GLUquadric, radius: float, slices: int, stacks: int) -> Drawing | None:
    call = "gluSphere"
    own, (radius,) = _own(call, quad), reals(call, radius=radius)
    slices, stacks = integers(call, slices=slices, stacks=stacks)
    if slices < 2 or stacks < 1 or radius < 0:
        own.fail(GLU.INVALID_VALUE)
        return None
    slices, stacks, is_flat = min(slices, _MOST_SLICES), min(stacks, _MOST_SLICES), own.style.normals == GLU.FLAT
    # The first vertex of a flat sphere takes the current normal.
    gl = current(call) if is_flat else None
    inherited = gl.state.current()[slots.NORMAL][:3] if gl and not gl.common.compiling else (0.0, 0.0, 1.0)
    drawing = _drawing(own, shapes.sphere, slices, stacks, radius, slices, stacks, inherited)
    return drawing._replace(repeats=False) if drawing and is_flat else drawing


@drawing_function
def gluCylinder(quad: GLUquadric, base: float, top: float, height: float, slices: int, stacks: int) -> Drawing | None:
    call = "gluCylinder"
    own, (base, top, height) = _own(call, quad), reals(call, base=base, top=top, height=height)
    slices, stacks = integers(call, slices=slices, stacks=stacks)
    if slices < 2 or stacks < 1 or min(base, top, height) < 0 or (base == top and not height):
        own.fail(GLU.INVALID_VALUE)
        return None
    slices = min(slices, _MOST_SLICES)
    return _drawing(own, shapes.cylinder, slices, stacks, base, top, height, slices, stacks)


def _disk(call: str, quad: GLUquadric, slices: int, loops: int, **lengths: float) -> Drawing | None:
    own, (inner, outer, start, sweep) = _own(call, quad), reals(call, **lengths)
    slices, loops = integers(call, slices=slices, loops=loops)
    if slices < 2 or loops < 1 or outer <= 0 or not 0 <= inner <= outer:
        own.fail(GLU.INVALID_VALUE)
        return None
    slices = min(slices, _MOST_SLICES)
    return _drawing(own, shapes.disk, slices, loops, inner, outer, slices, loops, start, sweep)


@drawing_function
def gluDisk(quad: GLUquadric, inner: float, outer: float, slices: int, loops: int) -> Drawing | None:
    return _disk("gluDisk", quad, slices, loops, inner=inner, outer=outer, start=0.0, sweep=360.0)


@drawing_function
def gluPartialDisk(
    quad: GLUquadric, inner: float, outer: float, slices: int, loops: int, start: float, sweep: float
) -> Drawing | None:
    return _disk("gluPartialDisk", quad, slices, loops, inner=inner, outer=outer, start=start, sweep=sweep)
