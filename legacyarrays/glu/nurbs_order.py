"""The order in which NURBS calls may come. The system's library crashes on some others, so it never sees them."""

from legacyarrays.glu.tokens import GLU

OUTSIDE, CURVE, SURFACE, TRIM = "outside", "curve", "surface", "trim"

# For each kind of call: where it leads from each place that it may stand in, and the error anywhere else.
_STEPS = {
    "gluBeginCurve": ({OUTSIDE: CURVE, TRIM: TRIM}, GLU.NURBS_ERROR6),
    "gluEndCurve": ({CURVE: OUTSIDE, TRIM: TRIM}, GLU.NURBS_ERROR7),
    "gluBeginSurface": ({OUTSIDE: SURFACE}, GLU.NURBS_ERROR27),
    "gluEndSurface": ({SURFACE: OUTSIDE}, GLU.NURBS_ERROR13),
    "gluBeginTrim": ({SURFACE: TRIM}, GLU.NURBS_ERROR15),
    "gluEndTrim": ({TRIM: SURFACE}, GLU.NURBS_ERROR17),
    "gluNurbsCurve": ({OUTSIDE: OUTSIDE, CURVE: CURVE}, GLU.NURBS_ERROR14),
    "gluNurbsSurface": ({OUTSIDE: OUTSIDE, SURFACE: SURFACE}, GLU.NURBS_ERROR8),
    "trimming": ({TRIM: TRIM}, GLU.NURBS_ERROR19),
}


def step(place: str, kind: str) -> tuple[str, int]:
    """The place after a call, and its error or 0. A misplaced call ends the shape."""
    leads, error = _STEPS[kind]
    return (leads[place], 0) if place in leads else (OUTSIDE, error)
