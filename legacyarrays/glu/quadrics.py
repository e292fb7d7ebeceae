"""Spheres, cylinders and disks, as cached meshes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from legacyarrays import gl
from legacyarrays.api.entry import current, run
from legacyarrays.commands.array_draws import draw_mesh
from legacyarrays.commands.table import Command
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.glu import shapes
from legacyarrays.glu.arguments import callback, instance, integers, reals
from legacyarrays.glu.meshes import MESHES
from legacyarrays.glu.tokens import GLU
from legacyarrays.spec import limits, slots
from legacyarrays.state.recorder import OUTSIDE

_MOST_SLICES = 239  # as in SGI's GLU
_DRAW = Command("a quadric", draw_mesh, in_block=True, recorded=True)


class GLUquadric:
    def __init__(self) -> None:
        self.style = shapes.Style()
        self.on_error: Callable[[int], Any] | None = None

    def fail(self, code: int) -> None:
        """GLU tells only the callback."""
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
    if token in choices:
        own.style = own.style._replace(**{field: choices[token]})
    else:
        own.fail(GLU.INVALID_ENUM)


def gluQuadricDrawStyle(quad: GLUquadric, draw: int) -> None:
    _choose("gluQuadricDrawStyle", quad, "draw", draw, {each: each for each in range(GLU.POINT, GLU.SILHOUETTE + 1)})


def gluQuadricNormals(quad: GLUquadric, normal: int) -> None:
    _choose("gluQuadricNormals", quad, "normals", normal, {each: each for each in (GLU.SMOOTH, GLU.FLAT, GLU.NONE)})


def gluQuadricOrientation(quad: GLUquadric, orientation: int) -> None:
    _choose("gluQuadricOrientation", quad, "outside", orientation, {GLU.OUTSIDE: True, GLU.INSIDE: False})


def gluQuadricTexture(quad: GLUquadric, texture: int) -> None:
    (texture,) = integers("gluQuadricTexture", texture=texture)
    _choose("gluQuadricTexture", quad, "textured", bool(texture), {0: False, 1: True})


def _draw(call: str, quad: GLUquadric, shape: Callable[..., Mesh], slices: int, stacks: int, *values: Any) -> None:
    machine, key = current(call), (shape, quad.style, values)
    if machine is None:
        return
    mesh = MESHES.get(key)
    if mesh is None:
        if slices * stacks > limits.EVALUATED_POINTS:
            quad.fail(GLU.OUT_OF_MEMORY)
            return
        with np.errstate(all="ignore"):
            mesh = MESHES.put(key, shape(quad.style, *values))
    run(machine, call, _DRAW, (mesh, True))
    # The last vertex's values become the current ones.
    if quad.style.normals != GLU.NONE:
        gl.glNormal3fv(mesh.columns[slots.NORMAL][-1, :3])
    if quad.style.textured:
        gl.glTexCoord2fv(mesh.columns[slots.TEXCOORD][-1, :2])


def gluSphere(quad: GLUquadric, radius: float, slices: int, stacks: int) -> None:
    call = "gluSphere"
    own, (radius,) = _own(call, quad), reals(call, radius=radius)
    slices, stacks = integers(call, slices=slices, stacks=stacks)
    if slices < 2 or stacks < 1 or radius < 0:
        own.fail(GLU.INVALID_VALUE)
        return
    slices, stacks, inherited = min(slices, _MOST_SLICES), min(stacks, _MOST_SLICES), (0.0, 0.0, 1.0)
    machine = current(call) if own.style.normals == GLU.FLAT else None
    if machine and machine.compiler is None and machine.recorder.mode == OUTSIDE:
        inherited = tuple(machine.recorder.current()[slots.NORMAL][:3])  # type: ignore[assignment]
    _draw(call, own, shapes.sphere, slices, stacks, radius, slices, stacks, inherited)


def gluCylinder(quad: GLUquadric, base: float, top: float, height: float, slices: int, stacks: int) -> None:
    call = "gluCylinder"
    own, (base, top, height) = _own(call, quad), reals(call, base=base, top=top, height=height)
    slices, stacks = integers(call, slices=slices, stacks=stacks)
    if slices < 2 or stacks < 1 or min(base, top, height) < 0 or (base == top and not height):
        own.fail(GLU.INVALID_VALUE)
        return
    slices = min(slices, _MOST_SLICES)
    _draw(call, own, shapes.cylinder, slices, stacks, base, top, height, slices, stacks)


def _disk(call: str, quad: GLUquadric, slices: int, loops: int, **lengths: float) -> None:
    own, (inner, outer, start, sweep) = _own(call, quad), reals(call, **lengths)
    slices, loops = integers(call, slices=slices, loops=loops)
    if slices < 2 or loops < 1 or outer <= 0 or not 0 <= inner <= outer:
        own.fail(GLU.INVALID_VALUE)
        return
    slices = min(slices, _MOST_SLICES)
    _draw(call, own, shapes.disk, slices, loops, inner, outer, slices, loops, start, sweep)


def gluDisk(quad: GLUquadric, inner: float, outer: float, slices: int, loops: int) -> None:
    _disk("gluDisk", quad, slices, loops, inner=inner, outer=outer, start=0.0, sweep=360.0)


def gluPartialDisk(
    quad: GLUquadric, inner: float, outer: float, slices: int, loops: int, start: float, sweep: float
) -> None:
    _disk("gluPartialDisk", quad, slices, loops, inner=inner, outer=outer, start=start, sweep=sweep)
