"""The state of points, lines and polygons."""

import numpy as np

from legacyarrays.commands.lighting import FACES, floats
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.pixels.pixel_state import BITMAP, pack, unpack
from legacyarrays.commands.table import command, parameter
from legacyarrays.errors import check_enum, check_not_negative, invalid_value
from legacyarrays.geometry.datatypes import Vector, clamp
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL

_STIPPLE = (GL.POLYGON_STIPPLE, GL.POLYGON_STIPPLE)


def _positive(name: str, value: float) -> float:
    if not value > 0:
        raise invalid_value(f"{name} is {value}, and must be positive")
    return value


@command("glPointSize")
def point_size(gl: Machine, size: float) -> None:
    gl.state.set(GL.POINT_SIZE, _positive("size", size))


@command("glPointParameter{f,i}{,v}", read=parameter({GL.POINT_DISTANCE_ATTENUATION: 3}))
def point_parameter(gl: Machine, name: int, values: Vector) -> None:
    if name == GL.POINT_DISTANCE_ATTENUATION:
        gl.state.set(name, floats(values))
    elif name == GL.POINT_SPRITE_COORD_ORIGIN:
        gl.state.set(name, check_enum("origin", values[0], (GL.LOWER_LEFT, GL.UPPER_LEFT)))
    else:
        check_enum("point parameter", name, (GL.POINT_SIZE_MIN, GL.POINT_SIZE_MAX, GL.POINT_FADE_THRESHOLD_SIZE))
        check_not_negative(param=values[0])
        gl.state.set(name, float(values[0]))


@command("glLineWidth")
def line_width(gl: Machine, width: float) -> None:
    gl.state.set(GL.LINE_WIDTH, _positive("width", width))


@command("glLineStipple")
def line_stipple(gl: Machine, factor: int, pattern: int) -> None:
    gl.state.set(GL.LINE_STIPPLE_REPEAT, int(clamp(factor, 1, 256)))
    gl.state.set(GL.LINE_STIPPLE_PATTERN, pattern)


@command("glCullFace")
def cull_face(gl: Machine, face: int) -> None:
    gl.state.set(GL.CULL_FACE_MODE, check_enum("face", face, FACES))


@command("glFrontFace")
def front_face(gl: Machine, winding: int) -> None:
    gl.state.set(GL.FRONT_FACE, check_enum("winding", winding, (GL.CW, GL.CCW)))


@command("glPolygonMode")
def polygon_mode(gl: Machine, face: int, mode: int) -> None:
    check_enum("face", face, FACES)
    check_enum("polygon mode", mode, (GL.POINT, GL.LINE, GL.FILL))
    front, back = gl.values[GL.POLYGON_MODE]
    gl.state.set(GL.POLYGON_MODE, (front if face == GL.BACK else mode, back if face == GL.FRONT else mode))


@command("glPolygonOffset")
def polygon_offset(gl: Machine, factor: float, units: float) -> None:
    gl.state.set(GL.POLYGON_OFFSET_FACTOR, factor)
    gl.state.set(GL.POLYGON_OFFSET_UNITS, units)


def _read_stipple(gl: Machine, mask: Memory) -> tuple[bytes]:
    return (np.packbits(unpack(gl, BITMAP, (32, 32, 1), mask).pixels, bitorder="little").tobytes(),)


@command("glPolygonStipple", read=_read_stipple)
def polygon_stipple(gl: Machine, pattern: bytes) -> None:
    gl.state.set(_STIPPLE, pattern)


@command("glGetPolygonStipple", listed=False)
def get_polygon_stipple(gl: Machine, mask: Memory) -> None:
    bits = np.unpackbits(np.frombuffer(gl.values[_STIPPLE], np.uint8), bitorder="little")
    pack(gl, BITMAP, (32, 32, 1), mask, bits.reshape(1, 32, 32, 1))


@command("glSampleCoverage")
def sample_coverage(gl: Machine, value: float, invert: int) -> None:
    gl.state.set(GL.SAMPLE_COVERAGE_VALUE, clamp(value))
    gl.state.set(GL.SAMPLE_COVERAGE_INVERT, bool(invert))
