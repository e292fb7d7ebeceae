"""moderngl owns the context and draws the ring. The floor and the camera are still legacy code."""

import sys

import modern
import scene

import legacyarrays
from legacyarrays.gl import *

gpu = modern.start()
legacy = legacyarrays.attach(gpu)

with legacy.drawing():
    glMatrixMode(GL_PROJECTION)
    glFrustum(*scene.FRUSTUM)
    glMatrixMode(GL_MODELVIEW)
    glTranslatef(0, 0, -6)
    glRotatef(25, 1, 0, 0)
    glRotatef(30, 0, 1, 0)

    glEnable(GL_DEPTH_TEST)
    glEnable(GL_TEXTURE_2D)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 16, 16, 0, GL_RGB, GL_UNSIGNED_BYTE, scene.TILES)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)
    glInterleavedArrays(GL_T2F_V3F, 0, scene.FLOOR)
    glDrawArrays(GL_QUADS, 0, 4)

modern.draw_ring(
    gpu, modelview=glGetFloatv(GL_MODELVIEW_MATRIX).flat, projection=glGetFloatv(GL_PROJECTION_MATRIX).flat
)
modern.save(gpu, sys.argv[1])
