"""The per-fragment tests and operations, and the write masks."""

from legacyarrays.commands.lighting import FACES
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import check_enum, check_not_negative
from legacyarrays.geometry.datatypes import clamp, clamp_all
from legacyarrays.spec.registry import GL
from legacyarrays.state import table

COMPARISONS = range(GL.NEVER, GL.ALWAYS + 1)
_STENCIL_OPERATIONS = (GL.KEEP, GL.ZERO, GL.REPLACE, GL.INCR, GL.DECR, GL.INVERT, GL.INCR_WRAP, GL.DECR_WRAP)
_EQUATIONS = (GL.FUNC_ADD, GL.FUNC_SUBTRACT, GL.FUNC_REVERSE_SUBTRACT, GL.MIN, GL.MAX)
_DESTINATION_FACTORS = {GL.ZERO, GL.ONE, *range(GL.SRC_COLOR, GL.SRC_ALPHA_SATURATE)}
_DESTINATION_FACTORS.update(range(GL.CONSTANT_COLOR, GL.ONE_MINUS_CONSTANT_ALPHA + 1))
_SOURCE_FACTORS = _DESTINATION_FACTORS | {GL.SRC_ALPHA_SATURATE}


@command("glScissor")
def scissor(gl: Machine, x: int, y: int, width: int, height: int) -> None:
    check_not_negative(width=width, height=height)
    gl.state.set(GL.SCISSOR_BOX, (x, y, width, height))


@command("glAlphaFunc")
def alpha_func(gl: Machine, function: int, reference: float) -> None:
    gl.state.set(GL.ALPHA_TEST_FUNC, check_enum("comparison", function, COMPARISONS))
    gl.state.set(GL.ALPHA_TEST_REF, clamp(reference))


def _set_stencil(gl: Machine, face: int, first: int, *settings: int) -> None:
    check_enum("face", face, FACES)
    for side, names in zip(table.FACES, (table.STENCIL_FRONT, table.STENCIL_BACK), strict=True):
        if face in (side, GL.FRONT_AND_BACK):
            for name, setting in zip(names[first:], settings, strict=False):
                gl.state.set(name, setting)


@command("glStencilFuncSeparate")
def stencil_func_separate(gl: Machine, face: int, function: int, reference: int, mask: int) -> None:
    _set_stencil(gl, face, 0, check_enum("comparison", function, COMPARISONS), reference, mask)


@command("glStencilOpSeparate")
def stencil_op_separate(gl: Machine, face: int, *operations: int) -> None:
    _set_stencil(gl, face, 3, *[check_enum("stencil operation", each, _STENCIL_OPERATIONS) for each in operations])


@command("glStencilMaskSeparate")
def stencil_mask_separate(gl: Machine, face: int, mask: int) -> None:
    _set_stencil(gl, face, 6, mask)


@command("glStencilFunc")
def stencil_func(gl: Machine, function: int, reference: int, mask: int) -> None:
    stencil_func_separate(gl, GL.FRONT_AND_BACK, function, reference, mask)


@command("glStencilOp")
def stencil_op(gl: Machine, *operations: int) -> None:
    stencil_op_separate(gl, GL.FRONT_AND_BACK, *operations)


@command("glStencilMask")
def stencil_mask(gl: Machine, mask: int) -> None:
    stencil_mask_separate(gl, GL.FRONT_AND_BACK, mask)


@command("glDepthFunc")
def depth_func(gl: Machine, function: int) -> None:
    gl.state.set(GL.DEPTH_FUNC, check_enum("comparison", function, COMPARISONS))


@command("glBlendFuncSeparate")
def blend_func_separate(gl: Machine, *factors: int) -> None:
    for source, destination in factors[:2], factors[2:]:
        check_enum("source factor", source, _SOURCE_FACTORS)
        check_enum("destination factor", destination, _DESTINATION_FACTORS)
    for name, factor in zip(table.BLEND_FACTORS, factors, strict=True):
        gl.state.set(name, factor)


@command("glBlendFunc")
def blend_func(gl: Machine, source: int, destination: int) -> None:
    blend_func_separate(gl, source, destination, source, destination)


@command("glBlendEquationSeparate")
def blend_equation_separate(gl: Machine, rgb: int, alpha: int) -> None:
    check_enum("blend equation", alpha, _EQUATIONS)
    gl.state.set(GL.BLEND_EQUATION_RGB, check_enum("blend equation", rgb, _EQUATIONS))
    gl.state.set(GL.BLEND_EQUATION_ALPHA, alpha)


@command("glBlendEquation")
def blend_equation(gl: Machine, equation: int) -> None:
    blend_equation_separate(gl, equation, equation)


@command("glBlendColor")
def blend_color(gl: Machine, *color: float) -> None:
    gl.state.set(GL.BLEND_COLOR, clamp_all(color))


@command("glLogicOp")
def logic_op(gl: Machine, operation: int) -> None:
    gl.state.set(GL.LOGIC_OP_MODE, check_enum("logic operation", operation, range(GL.CLEAR, GL.SET + 1)))


@command("glColorMask")
def color_mask(gl: Machine, *channels: int) -> None:
    gl.state.set(GL.COLOR_WRITEMASK, tuple(map(bool, channels)))


@command("glIndexMask")
def index_mask(gl: Machine, mask: int) -> None:
    gl.state.set(GL.INDEX_WRITEMASK, mask)


@command("glDepthMask")
def depth_mask(gl: Machine, writes: int) -> None:
    gl.state.set(GL.DEPTH_WRITEMASK, bool(writes))
