"""The varyings that transform feedback captures."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.shaders.shader_objects import find, variable_name
from legacyarrays.commands.shaders.shader_queries import describe
from legacyarrays.commands.table import command
from legacyarrays.errors import check_enum, check_not_negative, check_range
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL
from legacyarrays.state.shaders import Capture, ProgramObject

_SEPARATE_BUFFERS = 4


@command("glTransformFeedbackVaryings", listed=False)
def transform_feedback_varyings(gl: Machine, name: int, count: int, varyings: Memory, mode: int) -> None:
    check_enum("buffer mode", mode, (GL.INTERLEAVED_ATTRIBS, GL.SEPARATE_ATTRIBS))
    check_not_negative(count=count)
    if mode == GL.SEPARATE_ATTRIBS:
        check_range("count", count, 0, _SEPARATE_BUFFERS)
    find(gl, name, ProgramObject).capture = Capture(tuple(map(variable_name, varyings.pointers(count))), mode)


@command("glGetTransformFeedbackVarying", listed=False)
def get_transform_feedback_varying(gl: Machine, name: int, index: int, room: int, *places: Memory) -> None:
    executable = find(gl, name, ProgramObject).executable
    describe(executable.captured if executable else (), index, room, places)
