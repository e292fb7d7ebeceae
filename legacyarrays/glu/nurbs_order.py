"""Gathers NURBS calls into whole shapes. Like the system's GLU it reports a misplaced call and goes on, but that
library crashes on some, so it only ever sees calls in the right order."""

from collections.abc import Iterator

from legacyarrays.glu.nurbs_geometry import Call
from legacyarrays.glu.tokens import GLU
from legacyarrays.spec.registry import GL

TRIMS = (GLU.MAP1_TRIM_2, GLU.MAP1_TRIM_3)
VERTEX_MAPS = (GL.MAP1_VERTEX_3, GL.MAP1_VERTEX_4, GL.MAP2_VERTEX_3, GL.MAP2_VERTEX_4)
Shape = tuple[Call, ...]

# For each kind of bracket: the error if it begins where it is open already, and if it ends where it is not.
_ERRORS = {
    "Curve": (GLU.NURBS_ERROR6, GLU.NURBS_ERROR7),
    "Surface": (GLU.NURBS_ERROR27, GLU.NURBS_ERROR13),
    "Trim": (GLU.NURBS_ERROR16, GLU.NURBS_ERROR17),
}


class Gatherer:
    def __init__(self, errors: list[int]) -> None:
        self._errors = errors
        self._calls: list[Call] = []
        self._open: list[str] = []  # the brackets, from the outermost

    def take(self, call: Call) -> Iterator[Shape]:
        """Gives the shape that the call completes, if any. A map's type is its last argument."""
        kind = next(each for each in _ERRORS if call[0].endswith(each))
        if len(call) > 1:
            yield from self._map(call, kind)
        elif kind == "Curve" and "Trim" in self._open:
            return  # a trimming curve needs no brackets of its own
        elif call[0].startswith("gluBegin"):
            yield from self._begin(call, kind)
        elif kind not in self._open:
            self._errors.append(_ERRORS[kind][1])
        else:
            self._errors += [GLU.NURBS_ERROR12] * (kind != self._open[-1])
            yield from self._close(self._open.index(kind))

    def _begin(self, call: Call, kind: str) -> Iterator[Shape]:
        depth = int(kind == "Trim")
        if depth and "Surface" not in self._open:
            self._errors.append(GLU.NURBS_ERROR15)
            return
        if len(self._open) > depth:
            self._errors.append(_ERRORS[self._open[depth]][0])
            yield from self._close(depth)
        self._open.append(kind)
        self._calls.append(call)

    def _close(self, depth: int) -> Iterator[Shape]:
        while len(self._open) > depth:
            self._calls.append((f"gluEnd{self._open.pop()}",))
        if not depth:
            shape, self._calls = tuple(self._calls), []
            if any(each[-1] in VERTEX_MAPS for each in shape):
                yield shape
            elif not self._errors and len(shape) > 2:
                self._errors.append(GLU.NURBS_ERROR8)

    def _map(self, call: Call, kind: str) -> Iterator[Shape]:
        in_trim, has_vertices = "Trim" in self._open, any(each[-1] in VERTEX_MAPS for each in self._calls)
        if in_trim != (call[-1] in TRIMS):
            self._errors.append(GLU.NURBS_ERROR14 if in_trim else GLU.NURBS_ERROR19)
        elif in_trim or self._open == [kind]:
            self._calls += [call] * (not has_vertices or call[-1] not in VERTEX_MAPS)
        elif call[-1] in VERTEX_MAPS:
            yield (call,)
