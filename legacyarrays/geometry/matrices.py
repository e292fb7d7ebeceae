"""4x4 matrices as tuples of 16 floats in OpenGL's column order. For one matrix, plain arithmetic outruns numpy."""

import numpy as np

from legacyarrays.geometry.datatypes import Array, Vector

Matrix = tuple[float, ...]


# fmt: off
def transform(matrix: Matrix, vector: Vector) -> Vector:
    a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p = matrix  # noqa: E741
    x, y, z, w = vector
    return (a * x + e * y + i * z + m * w, b * x + f * y + j * z + n * w,
            c * x + g * y + k * z + o * w, d * x + h * y + l * z + p * w)
# fmt: on


def product(left: Matrix, right: Matrix) -> Matrix:
    return (
        transform(left, right[:4])
        + transform(left, right[4:8])
        + transform(left, right[8:12])
        + transform(left, right[12:])
    )


def as_array(matrix: Matrix) -> Array:
    """Shaped so that `rows_of_vectors @ array` transforms them."""
    return np.array(matrix).reshape(4, 4)


def normal_array(modelview: Array) -> Array:
    """The inverse transpose of the upper 3x3, or the identity where there is none. Both are shaped as by `as_array`."""
    rows = modelview[:3, :3].astype(float)
    cofactors = np.cross(rows[[1, 2, 0]], rows[[2, 0, 1]])
    determinant = cofactors[0] @ rows[0]
    return np.asarray(cofactors / determinant) if determinant else np.eye(3)
