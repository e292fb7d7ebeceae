"""4x4 matrices as tuples of 16 floats in OpenGL's column order. For one matrix, plain arithmetic outruns numpy.

The functions that do not branch also work on many matrices at once, given a numpy vector in the place of any float.
"""

from math import cos, hypot, radians, sin

import numpy as np

from legacyarrays.geometry.datatypes import Array, Vector

Matrix = tuple[float, ...]
IDENTITY: Matrix = (1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0)


# fmt: off
def translated(matrix: Matrix, x: float, y: float, z: float) -> Matrix:
    a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p = matrix  # noqa: E741
    return (a, b, c, d, e, f, g, h, i, j, k, l,
            a * x + e * y + i * z + m, b * x + f * y + j * z + n, c * x + g * y + k * z + o, d * x + h * y + l * z + p)


def scaled(matrix: Matrix, x: float, y: float, z: float) -> Matrix:
    a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p = matrix  # noqa: E741
    return (a * x, b * x, c * x, d * x, e * y, f * y, g * y, h * y, i * z, j * z, k * z, l * z, m, n, o, p)


def rotated(matrix: Matrix, degrees: float, x: float, y: float, z: float) -> Matrix:
    length = hypot(x, y, z)
    if not (length > 1e-30 and degrees - degrees == 0):  # no axis, or no finite angle
        return matrix
    angle = radians(degrees)
    return turned(matrix, sin(angle), cos(angle), x / length, y / length, z / length)


def turned(matrix: Matrix, s: float, co: float, x: float, y: float, z: float) -> Matrix:
    """About an axis of length 1, by the angle with that sine and cosine."""
    t = 1 - co
    tx, ty, sx, sy, sz = t * x, t * y, s * x, s * y, s * z
    xy, xz, yz = tx * y, tx * z, ty * z
    r0, r1, r2 = tx * x + co, xy + sz, xz - sy
    r3, r4, r5 = xy - sz, ty * y + co, yz + sx
    r6, r7, r8 = xz + sy, yz - sx, t * z * z + co
    a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p = matrix  # noqa: E741
    return (a * r0 + e * r1 + i * r2, b * r0 + f * r1 + j * r2, c * r0 + g * r1 + k * r2, d * r0 + h * r1 + l * r2,
            a * r3 + e * r4 + i * r5, b * r3 + f * r4 + j * r5, c * r3 + g * r4 + k * r5, d * r3 + h * r4 + l * r5,
            a * r6 + e * r7 + i * r8, b * r6 + f * r7 + j * r8, c * r6 + g * r7 + k * r8, d * r6 + h * r7 + l * r8,
            m, n, o, p)


def transform(matrix: Matrix, vector: Vector) -> Vector:
    a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p = matrix  # noqa: E741
    x, y, z, w = vector
    return (a * x + e * y + i * z + m * w, b * x + f * y + j * z + n * w,
            c * x + g * y + k * z + o * w, d * x + h * y + l * z + p * w)


def frustum(left: float, right: float, bottom: float, top: float, near: float, far: float) -> Matrix:
    width, height, depth = right - left, top - bottom, far - near
    return (2 * near / width, 0.0, 0.0, 0.0,
            0.0, 2 * near / height, 0.0, 0.0,
            (right + left) / width, (top + bottom) / height, -(far + near) / depth, -1.0,
            0.0, 0.0, -2 * far * near / depth, 0.0)


def ortho(left: float, right: float, bottom: float, top: float, near: float, far: float) -> Matrix:
    width, height, depth = right - left, top - bottom, far - near
    return (2 / width, 0.0, 0.0, 0.0,
            0.0, 2 / height, 0.0, 0.0,
            0.0, 0.0, -2 / depth, 0.0,
            -(right + left) / width, -(top + bottom) / height, -(far + near) / depth, 1.0)
# fmt: on


def product(left: Matrix, right: Matrix) -> Matrix:
    if left is IDENTITY:
        return right
    return (
        transform(left, right[:4])
        + transform(left, right[4:8])
        + transform(left, right[8:12])
        + transform(left, right[12:])
    )


def transposed(matrix: Matrix) -> Matrix:
    return matrix[0::4] + matrix[1::4] + matrix[2::4] + matrix[3::4]


def as_array(matrix: Matrix) -> Array:
    """Shaped so that `rows_of_vectors @ array` transforms them."""
    return np.array(matrix).reshape(4, 4)


def plane_in_eye_space(modelview: Matrix, plane: Vector) -> Vector:
    """A singular matrix leaves the plane as it is."""
    try:
        return tuple(np.linalg.solve(as_array(modelview), plane).tolist())
    except np.linalg.LinAlgError:
        return plane


def cofactors(matrix: Matrix) -> tuple[Vector, float]:
    """Those of the upper 3x3, and its determinant."""
    a, b, c, _, d, e, f, _, g, h, i = matrix[:11]
    nine = (
        e * i - f * h, f * g - d * i, d * h - e * g,
        h * c - i * b, i * a - g * c, g * b - h * a,
        b * f - c * e, c * d - a * f, a * e - b * d,
    )  # fmt: skip
    return nine, nine[0] * a + nine[1] * b + nine[2] * c


UNCHANGED_NORMALS = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)


def normal_matrix(modelview: Matrix) -> Vector:
    """The inverse transpose of the upper 3x3; the identity where there is none."""
    nine, determinant = cofactors(modelview)
    return tuple([each / determinant for each in nine]) if determinant else UNCHANGED_NORMALS


def normal_array(modelview: Array) -> Array:
    """The same, from and to the shape of `as_array`."""
    return np.reshape(normal_matrix(tuple(modelview.ravel().tolist())), (3, 3))
