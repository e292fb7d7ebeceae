"""What can be asked of shaders and programs."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.results import integers, text, write
from legacyarrays.commands.shaders.shader_objects import either, find, linked, variable_name
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, invalid_operation, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.gpu.programs.executable import GEOMETRY_VALUES
from legacyarrays.spec.registry import GL
from legacyarrays.state.shaders import ProgramObject, Shader

Variable = tuple[str, int, int]  # its name, its number of elements and its type
Entry = TypeVar("Entry")


def _uniforms(program: ProgramObject) -> list[Variable]:
    return [each[:3] for each in program.executable.listed] if program.executable else []


def _attributes(program: ProgramObject) -> list[Variable]:
    if not program.executable:
        return []
    counters = sorted(program.executable.stages.vertex.mentioned & {"gl_VertexID", "gl_InstanceID"})
    attributes = [(each.name, each.length, each.type) for each in program.executable.attributes.values()]
    return attributes + [(name, 1, GL.INT) for name in counters]


def _longest(names: Iterable[str]) -> int:
    return max((len(name) + 1 for name in names), default=0)


def _room(log: bytes) -> int:
    return len(log) + bool(log)


def _values(found: Shader | ProgramObject) -> dict[int, int]:
    values = {GL.DELETE_STATUS: int(found.deleted), GL.INFO_LOG_LENGTH: _room(found.log.encode())}
    if isinstance(found, Shader):
        return values | {
            GL.SHADER_TYPE: found.stage,
            GL.COMPILE_STATUS: found.compiled is not None,
            GL.SHADER_SOURCE_LENGTH: 0 if found.source is None else len(found.source) + 1,
        }
    uniforms, attributes, executable = _uniforms(found), _attributes(found), found.executable
    blocks, captured = (executable.blocks, executable.captured) if executable else ((), ())
    return values | {
        GL.LINK_STATUS: found.executable is not None,
        GL.VALIDATE_STATUS: found.validated,
        GL.ATTACHED_SHADERS: len(found.shaders),
        GL.ACTIVE_UNIFORMS: len(uniforms),
        GL.ACTIVE_UNIFORM_MAX_LENGTH: _longest(name for name, _, _ in uniforms),
        GL.ACTIVE_ATTRIBUTES: len(attributes),
        GL.ACTIVE_ATTRIBUTE_MAX_LENGTH: _longest(name for name, _, _ in attributes),
        GL.ACTIVE_UNIFORM_BLOCKS: len(blocks),
        GL.ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH: _longest(each.name for each in blocks),
        GL.TRANSFORM_FEEDBACK_BUFFER_MODE: found.capture.mode,
        GL.TRANSFORM_FEEDBACK_VARYINGS: len(captured),
        GL.TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH: _longest(name for name, _, _ in captured),
        **(executable.geometry if executable else {}),
    }


@query("glGetShaderiv")
def get_shader(gl: Machine, name: int, wanted: int) -> int:
    values = _values(find(gl, name, Shader))
    return values[check_enum("shader parameter", wanted, values)]


@query("glGetProgramiv")
def get_program(gl: Machine, name: int, wanted: int) -> int:
    values = _values(find(gl, name, ProgramObject))
    if wanted in GEOMETRY_VALUES and wanted not in values:
        raise invalid_operation(f"program {name} has not been linked with a geometry shader")
    return values[check_enum("program parameter", wanted, values)]


@query("glGetObjectParameter{f,i}vARB")
def get_object_parameter(gl: Machine, name: int, wanted: int) -> int:
    found = either(gl, name)
    kind = GL.SHADER_OBJECT_ARB if isinstance(found, Shader) else GL.PROGRAM_OBJECT_ARB
    values = _values(found) | {GL.OBJECT_TYPE_ARB: kind}
    return values[check_enum("object parameter", wanted, values)]


@command("glGetHandleARB", listed=False)
def get_handle(gl: Machine, wanted: int) -> int:
    check_enum("handle", wanted, (GL.PROGRAM_OBJECT_ARB,))
    return int(gl.core.program_in_use())


@command("glGetShaderInfoLog", listed=False)
def get_shader_log(gl: Machine, name: int, room: int, length: Memory, log: Memory) -> None:
    write(*text(find(gl, name, Shader).log.encode(), room, length, log))


@command("glGetProgramInfoLog", listed=False)
def get_program_log(gl: Machine, name: int, room: int, length: Memory, log: Memory) -> None:
    write(*text(find(gl, name, ProgramObject).log.encode(), room, length, log))


@command("glGetInfoLogARB", listed=False)
def get_object_log(gl: Machine, name: int, room: int, length: Memory, log: Memory) -> None:
    write(*text(either(gl, name).log.encode(), room, length, log))


@command("glGetShaderSource", listed=False)
def get_shader_source(gl: Machine, name: int, room: int, length: Memory, source: Memory) -> None:
    write(*text(find(gl, name, Shader).source or b"", room, length, source))


@command("glGetAttachedShaders glGetAttachedObjectsARB", listed=False)
def get_attached_shaders(gl: Machine, name: int, room: int, count: Memory, shaders: Memory) -> None:
    check_not_negative(maxCount=room)
    names = [each.name for each in find(gl, name, ProgramObject).shaders[:room]]
    write((count, integers(len(names))), (shaders, integers(*names)))


def entry_at(active: Sequence[Entry], index: int) -> Entry:
    if index >= len(active):
        raise invalid_value(f"index is {index}, and {len(active)} are active")
    return active[index]


def describe(variables: Sequence[Variable], index: int, room: int, places: Sequence[Memory]) -> None:
    """Answers glGetActiveUniform or one of its kin."""
    (name, elements, data_type), (length, size, kind, place) = entry_at(variables, index), places
    write((size, integers(elements)), (kind, integers(data_type)), *text(name.encode(), room, length, place))


@command("glGetActiveUniform", listed=False)
def get_active_uniform(gl: Machine, name: int, index: int, room: int, *places: Memory) -> None:
    describe(_uniforms(find(gl, name, ProgramObject)), index, room, places)


@command("glGetActiveAttrib", listed=False)
def get_active_attrib(gl: Machine, name: int, index: int, room: int, *places: Memory) -> None:
    describe(_attributes(find(gl, name, ProgramObject)), index, room, places)


def _output(gl: Machine, name: int, variable: Memory) -> tuple[int, int]:
    """Its colour number and its index."""
    outputs, wanted = linked(gl, name).peer.outputs, variable_name(variable)
    return next(((each.numbers()[wanted], each.source) for each in outputs if wanted in each.numbers()), (-1, -1))


@command("glGetFragDataLocation", listed=False)
def get_frag_data_location(gl: Machine, name: int, variable: Memory) -> int:
    return _output(gl, name, variable)[0]


@command("glGetFragDataIndex", listed=False)
def get_frag_data_index(gl: Machine, name: int, variable: Memory) -> int:
    return _output(gl, name, variable)[1]
