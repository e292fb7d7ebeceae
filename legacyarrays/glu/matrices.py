"""Viewing matrices, picking, and the way between object and window coordinates."""

from math import hypot, nan, radians, tan
from typing import Any

import numpy as np

from legacyarrays import gl
from legacyarrays.geometry.datatypes import Vector
from legacyarrays.geometry.matrices import Matrix, product, transform
from legacyarrays.glu.arguments import answer, array, reals


def gluOrtho2D(left: float, right: float, bottom: float, top: float) -> None:
    left, right, bottom, top = reals("gluOrtho2D", left=left, right=right, bottom=bottom, top=top)
    gl.glOrtho(left, right, bottom, top, -1.0, 1.0)


def gluPerspective(fovy: float, aspect: float, zNear: float, zFar: float) -> None:
    """Arguments that make no view volume leave the matrix alone."""
    fovy, aspect, near, far = reals("gluPerspective", fovy=fovy, aspect=aspect, zNear=zNear, zFar=zFar)
    slope, depth = tan(radians(fovy / 2)) if fovy - fovy == 0 else nan, far - near
    if slope and aspect and depth:
        x, y, z, offset = 1 / slope / aspect, 1 / slope, -(far + near) / depth, -2 * near * far / depth
        gl.glMultMatrixd((x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, -1, 0, 0, offset, 0))


def _unit(x: float, y: float, z: float) -> Vector:
    length = hypot(x, y, z) or 1.0
    return x / length, y / length, z / length


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def gluLookAt(
    eyeX: float, eyeY: float, eyeZ: float, centerX: float, centerY: float, centerZ: float,
    upX: float, upY: float, upZ: float,
) -> None:  # fmt: skip
    x, y, z, to_x, to_y, to_z, *up = reals(
        "gluLookAt", eyeX=eyeX, eyeY=eyeY, eyeZ=eyeZ, centerX=centerX, centerY=centerY, centerZ=centerZ,
        upX=upX, upY=upY, upZ=upZ,
    )  # fmt: skip
    b = _unit(x - to_x, y - to_y, z - to_z)  # back, right and up, as the eye has them
    r = _unit(*_cross(tuple(up), b))
    u = _cross(b, r)
    gl.glMultMatrixf((r[0], u[0], b[0], 0, r[1], u[1], b[1], 0, r[2], u[2], b[2], 0, 0, 0, 0, 1))
    gl.glTranslated(-x, -y, -z)


def _values(call: str, name: str, given: Any, letter: str, count: int) -> Vector:
    if type(given) is not np.ndarray or given.size != count or given.dtype.char != letter:
        given = array(call, name, given, letter, count)
    return tuple(given.ravel().tolist())


def _viewport(call: str, given: Any) -> Vector:
    return _values(call, "the viewport", gl.glGetIntegerv(gl.GL_VIEWPORT) if given is None else given, "i", 4)


def gluPickMatrix(x: float, y: float, delX: float, delY: float, viewport: Any = None) -> None:
    x, y, across, up = reals("gluPickMatrix", x=x, y=y, delX=delX, delY=delY)
    left, bottom, width, height = _viewport("gluPickMatrix", viewport)
    if across > 0 and up > 0:
        gl.glTranslatef((width - 2 * (x - left)) / across, (height - 2 * (y - bottom)) / up, 0.0)
        gl.glScalef(width / across, height / up, 1.0)


def _matrices(call: str, model: Any, projection: Any) -> tuple[Matrix, Matrix]:
    return (
        _values(call, "model", gl.glGetDoublev(gl.GL_MODELVIEW_MATRIX) if model is None else model, "d", 16),
        _values(call, "proj", gl.glGetDoublev(gl.GL_PROJECTION_MATRIX) if projection is None else projection, "d", 16),
    )


def _results(call: str, values: Vector, places: tuple[Any, ...]) -> Any:
    """With places for the results, as in C, the call returns GL_TRUE instead."""
    if not places:
        return values
    for place, value in zip(places, values, strict=True):
        answer(call, place, "d", value)
    return gl.GL_TRUE


def _divided(call: str, x: float, y: float, z: float, w: float) -> Vector:
    if not w:
        raise ValueError(f"{call}: Projection failed! The point has a w of 0")
    return x / w, y / w, z / w


def gluProject(
    objX: float, objY: float, objZ: float, model: Any = None, proj: Any = None, view: Any = None, *places: Any
) -> Any:
    point = (*reals("gluProject", objX=objX, objY=objY, objZ=objZ), 1.0)
    modelview, projection = _matrices("gluProject", model, proj)
    x, y, z = _divided("gluProject", *transform(projection, transform(modelview, point)))
    left, bottom, width, height = _viewport("gluProject", view)
    return _results("gluProject", (left + (x + 1) / 2 * width, bottom + (y + 1) / 2 * height, (z + 1) / 2), places)


def _unprojected(call: str, window: list[float], model: Any, projection: Any, view: Any) -> Vector:
    (x, y, z, w), (left, bottom, width, height) = window, _viewport(call, view)
    modelview, projection = _matrices(call, model, projection)
    clip = (2 * (x - left) / (width or nan) - 1, 2 * (y - bottom) / (height or nan) - 1, 2 * z - 1, w)
    try:
        return tuple(np.linalg.solve(np.array(product(projection, modelview)).reshape(4, 4).T, clip).tolist())
    except np.linalg.LinAlgError:
        raise ValueError(f"{call}: Projection failed! The matrices have no inverse") from None


def gluUnProject(
    winX: float, winY: float, winZ: float, model: Any = None, proj: Any = None, view: Any = None, *places: Any
) -> Any:
    window = [*reals("gluUnProject", winX=winX, winY=winY, winZ=winZ), 1.0]
    point = _unprojected("gluUnProject", window, model, proj, view)
    return _results("gluUnProject", _divided("gluUnProject", *point), places)


def gluUnProject4(
    winX: float, winY: float, winZ: float, clipW: float, model: Any = None, proj: Any = None, view: Any = None,
    near: float = 0.0, far: float = 1.0, *places: Any,
) -> Any:  # fmt: skip
    x, y, z, w, near, far = reals("gluUnProject4", winX=winX, winY=winY, winZ=winZ, clipW=clipW, near=near, far=far)
    if near == far:
        raise ValueError("gluUnProject4: Projection failed! near and far are equal")
    point = _unprojected("gluUnProject4", [x, y, (z - near) / (far - near), w], model, proj, view)
    return _results("gluUnProject4", point, places)
