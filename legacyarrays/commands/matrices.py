"""The matrix stacks, the viewport and the clip planes."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import GLError, check_enum, check_not_negative, invalid_value
from legacyarrays.geometry import matrices
from legacyarrays.geometry.datatypes import Vector, clamp_all
from legacyarrays.geometry.moves import MOST_BYTES, MOVE, ROTATE, SCALE, TRANSLATE
from legacyarrays.spec.registry import GL
from legacyarrays.state import table


@command("glMatrixMode")
def matrix_mode(gl: Machine, mode: int) -> None:
    gl.values[GL.MATRIX_MODE] = check_enum("matrix mode", mode, (GL.MODELVIEW, GL.PROJECTION, GL.TEXTURE))
    gl.state.follow_selectors()


@command("glPushMatrix")
def push_matrix(gl: Machine) -> None:
    stack = gl.state.stack
    if len(stack.below) >= stack.room:
        raise GLError(GL.STACK_OVERFLOW, f"the {stack.name} stack holds {stack.room + 1} matrices, and is full")
    stack.below.append(stack.top)


@command("glPopMatrix")
def pop_matrix(gl: Machine) -> None:
    state = gl.state
    stack = state.stack
    if not stack.below:
        raise GLError(GL.STACK_UNDERFLOW, f"the {stack.name} stack has only one matrix")
    stack.base, stack.moves = stack.below.pop(), b""
    state.dirty |= stack.dirty


@command("glLoadMatrix{f,d}")
def load_matrix(gl: Machine, *matrix: float) -> None:
    stack = gl.state.stack
    if stack.moves or stack.base != matrix:
        stack.top = matrix
        gl.state.dirty |= stack.dirty


@command("glLoadIdentity")
def load_identity(gl: Machine) -> None:
    load_matrix(gl, *matrices.IDENTITY)


@command("glMultMatrix{f,d}")
def mult_matrix(gl: Machine, *matrix: float) -> None:
    load_matrix(gl, *matrices.product(gl.state.stack.top, matrix))


@command("glLoadTransposeMatrix{f,d}")
def load_transpose_matrix(gl: Machine, *matrix: float) -> None:
    load_matrix(gl, *matrices.transposed(matrix))


@command("glMultTransposeMatrix{f,d}")
def mult_transpose_matrix(gl: Machine, *matrix: float) -> None:
    mult_matrix(gl, *matrices.transposed(matrix))


def _move(gl: Machine, move: bytes) -> None:
    stack = gl.state.stack
    if len(stack.moves) >= MOST_BYTES:
        stack.top = stack.top
    stack.moves += move
    gl.state.dirty |= stack.dirty


@command("glTranslate{f,d}")
def translate(gl: Machine, x: float, y: float, z: float) -> None:
    _move(gl, MOVE.pack(TRANSLATE, x, y, z, 0.0))


@command("glScale{f,d}")
def scale(gl: Machine, x: float, y: float, z: float) -> None:
    _move(gl, MOVE.pack(SCALE, x, y, z, 0.0))


@command("glRotate{f,d}")
def rotate(gl: Machine, degrees: float, x: float, y: float, z: float) -> None:
    _move(gl, MOVE.pack(ROTATE, x, y, z, degrees))


def _check_volume(bounds: Vector) -> None:
    if any(bounds[axis] == bounds[axis + 1] for axis in (0, 2, 4)):
        raise invalid_value(f"left, right, bottom, top, near and far are {bounds}, which encloses nothing")


@command("glFrustum")
def frustum(gl: Machine, *bounds: float) -> None:
    _check_volume(bounds)
    if min(bounds[4:]) <= 0:
        raise invalid_value(f"near and far are {bounds[4:]}, and must be positive")
    mult_matrix(gl, *matrices.frustum(*bounds))


@command("glOrtho")
def ortho(gl: Machine, *bounds: float) -> None:
    _check_volume(bounds)
    mult_matrix(gl, *matrices.ortho(*bounds))


@command("glViewport")
def viewport(gl: Machine, x: int, y: int, width: int, height: int) -> None:
    check_not_negative(width=width, height=height)
    widest, highest = gl.renderer.driver.limit(GL.MAX_VIEWPORT_DIMS, 2)
    gl.state.set(GL.VIEWPORT, (x, y, min(width, widest), min(height, highest)))


@command("glDepthRange")
def depth_range(gl: Machine, near: float, far: float) -> None:
    gl.state.set(GL.DEPTH_RANGE, clamp_all((near, far)))


@command("glClipPlane")
def clip_plane(gl: Machine, plane: int, *equation: float) -> None:
    check_enum("clip plane", plane, table.CLIP_PLANES)
    gl.state.set((plane, GL.EYE_PLANE), matrices.plane_in_eye_space(gl.state.modelview.top, equation))


@query("glGetClipPlane")
def get_clip_plane(gl: Machine, plane: int) -> object:
    return gl.values[check_enum("clip plane", plane, table.CLIP_PLANES), GL.EYE_PLANE]
