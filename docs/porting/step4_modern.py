"""Nothing legacy is left, and legacyarrays is not imported."""

import sys

import modern
import numpy as np
import scene


def turn(degrees, first, second):
    """The rotation that takes one axis towards another."""
    matrix, angle = np.eye(4), np.radians(degrees)
    matrix[np.ix_([first, second], [first, second])] = [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
    return matrix


_, right, _, top, near, far = scene.FRUSTUM
projection = np.diag([near / right, near / top, (near + far) / (near - far), 0])
projection[2, 3], projection[3, 2] = 2 * near * far / (near - far), -1
modelview = turn(25, 1, 2) @ turn(30, 2, 0)
modelview[2, 3] = -6
matrices = {"modelview": modelview.T.ravel(), "projection": projection.T.ravel()}

gpu = modern.start()
modern.draw_floor(gpu, **matrices)
modern.draw_ring(gpu, **matrices)
modern.save(gpu, sys.argv[1])
