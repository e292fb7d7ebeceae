"""Calls on GLU, and on GLUT's shapes and text: right ones, in which some arguments are then spoilt."""

import numpy as np

from legacyarrays import glu, glut
from legacyarrays.gl import *
from legacyarrays.glu import *
from legacyarrays.glut import *
from robustness import arguments

PIXELS = (GL_RGBA, GL_UNSIGNED_BYTE, bytes(256))
VIEW = (np.eye(4), np.eye(4), (0, 0, 64, 64))
KNOTS = np.array([0, 0, 0, 1, 1, 1], "f")
POINTS = np.array([[(u, v, u * v / 99) for u in (0, 9, 18)] for v in (0, 9, 18)], "f")


def _quadrics(rng):
    quad = gluNewQuadric()
    return [
        ("gluQuadricDrawStyle", quad, rng.choice((GLU_FILL, GLU_LINE, GLU_POINT, GLU_SILHOUETTE))),
        ("gluQuadricNormals", quad, GLU_FLAT), ("gluQuadricOrientation", quad, GLU_INSIDE),
        ("gluQuadricTexture", quad, 1), ("gluQuadricCallback", quad, GLU_ERROR, None), ("gluSphere", quad, 9.0, 5, 4),
        ("gluCylinder", quad, 9.0, 4.0, 1.0, 5, 2), ("gluPartialDisk", quad, 1.0, 9.0, 5, 2, 10.0, 90.0),
        ("gluDisk", quad, 0.0, 9.0, 5, 2), ("gluDeleteQuadric", quad),
    ]  # fmt: skip


def _tessellator(rng):
    tess = gluNewTess()
    corners = [(rng.random(), rng.random(), 0.0) for _ in range(6)]
    return [
        ("gluTessCallback", tess, GLU_TESS_VERTEX, lambda data: None), ("gluTessNormal", tess, 0.0, 0.0, 1.0),
        ("gluTessCallback", tess, GLU_TESS_COMBINE, lambda place, data, weights: place),
        ("gluTessProperty", tess, GLU_TESS_TOLERANCE, 0.0), ("gluTessBeginPolygon", tess, None),
        ("gluTessBeginContour", tess), *[("gluTessVertex", tess, each, each) for each in corners],
        ("gluTessEndContour", tess), ("gluTessEndPolygon", tess), ("gluGetTessProperty", tess, GLU_TESS_WINDING_RULE),
        ("gluDeleteTess", tess),
    ]  # fmt: skip


def _nurbs(rng):
    nurb, loop = gluNewNurbsRenderer(), np.array([(0, 0), (1, 0), (1, 1), (0, 0)], "f")
    return [
        ("gluNurbsProperty", nurb, GLU_SAMPLING_TOLERANCE, 25.0), ("gluLoadSamplingMatrices", nurb, *VIEW),
        ("gluBeginCurve", nurb), ("gluNurbsCurve", nurb, 6, KNOTS, 3, POINTS[0], 3, GL_MAP1_VERTEX_3),
        ("gluEndCurve", nurb), ("gluBeginSurface", nurb),
        ("gluNurbsSurface", nurb, KNOTS, KNOTS, POINTS, GL_MAP2_VERTEX_3), ("gluBeginTrim", nurb),
        ("gluPwlCurve", nurb, loop, GLU_MAP1_TRIM_2), ("gluEndTrim", nurb), ("gluEndSurface", nurb),
        ("gluGetNurbsProperty", nurb, GLU_CULLING), ("gluDeleteNurbsRenderer", nurb),
    ]  # fmt: skip


def _matrices_and_images(rng):
    return [
        ("gluLookAt", 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0), ("gluPerspective", 45.0, 1.0, 1.0, 9.0),
        ("gluOrtho2D", 0.0, 1.0, 0.0, 1.0), ("gluPickMatrix", 1.0, 1.0, 5.0, 5.0, VIEW[2]),
        ("gluProject", 0.0, 0.0, 0.0, *VIEW), ("gluUnProject", 0.0, 0.0, 0.0, *VIEW),
        ("gluUnProject4", 0.0, 0.0, 0.0, 1.0, *VIEW, 0.0, 1.0), ("gluErrorString", GL_INVALID_ENUM),
        ("gluBuild1DMipmaps", GL_TEXTURE_1D, 4, 7, *PIXELS), ("gluBuild2DMipmaps", GL_TEXTURE_2D, 4, 5, 7, *PIXELS),
        ("gluBuild3DMipmaps", GL_TEXTURE_3D, 4, 4, 3, 2, *PIXELS), ("gluGetString", GLU_VERSION),
        ("gluBuild2DMipmapLevels", GL_TEXTURE_2D, 4, 8, 8, *PIXELS[:2], 0, 0, 2, PIXELS[2]),
        ("gluScaleImage", GL_RGBA, 8, 8, *PIXELS[1:], 3, 5, GL_UNSIGNED_BYTE, np.zeros(64, "B")),
        ("gluCheckExtension", b"a", b"a b"),
    ]  # fmt: skip


def _shapes_and_text(rng):
    shapes = [
        ("Cone", 9.0, 1.0, 5, 2), ("Cube", 9.0), ("Cylinder", 9.0, 1.0, 5, 2), ("Dodecahedron",), ("Teaspoon", 9.0),
        ("SierpinskiSponge", 2, (0, 0, 0), 9.0), ("Sphere", 9.0, 5, 4), ("Torus", 2.0, 9.0, 4, 5),
    ]  # fmt: skip
    calls = [(rng.choice(("glutSolid", "glutWire")) + name, *rest) for name, *rest in shapes]
    for kind, font in ("glutBitmap", GLUT_BITMAP_8_BY_13), ("glutStroke", GLUT_STROKE_ROMAN):
        calls += [(f"{kind}Character", font, 65), (f"{kind}Width", font, 65), (f"{kind}Height", font)]
        calls += [(f"{kind}String", font, b"a\nb"), (f"{kind}Length", font, "ab")]
    return calls


def _spoilt(rng, value):
    if rng.random() < 0.4:
        return rng.choice(arguments.JUNK)
    if isinstance(value, np.ndarray | tuple | bytes) and rng.random() < 0.4:
        return value[: rng.randrange(len(value))]
    if isinstance(value, np.ndarray | tuple):
        changed = np.array(value, float)
        changed.flat[rng.randrange(changed.size)] = rng.choice(arguments.EXTREME_REALS)
        return changed
    return rng.choice(arguments.EXTREME_REALS if isinstance(value, float) else (0, *arguments.EXTREME_INTEGERS))


def calls(rng):
    """Each is a module, a name and the arguments. Now and then one is left out, or comes twice."""
    for name, *given in rng.choice((_quadrics, _tessellator, _nurbs, _matrices_and_images, _shapes_and_text))(rng):
        for _ in range(rng.choice((0, 2, *[1] * 20))):
            yield (
                glut if name.startswith("glut") else glu,
                name,
                [_spoilt(rng, each) if rng.random() < 0.06 else each for each in given],
            )
