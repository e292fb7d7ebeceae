"""What can be asked of shaders and programs."""

from collections.abc import Sequence

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.shaders.shader_objects import either, find, linked, variable_name
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.gpu.programs.executable import Executable
from legacyarrays.spec.registry import GL
from legacyarrays.state.shaders import ProgramObject, Shader

Variable = tuple[str, int, int]  # its name, its number of elements and its type


def _uniforms(program: ProgramObject) -> list[Variable]:
    uniforms = program.executable.uniforms if program.executable else ()
    return [(each.name + "[0]" * each.is_array, each.length, each.type) for each in uniforms]


def _attributes(program: ProgramObject) -> list[Variable]:
    attributes = program.executable.attributes.values() if program.executable else ()
    return [(each.name, each.length, each.type) for each in attributes]


def _room(text: bytes) -> int:
    return len(text) + bool(text)


def _values(found: Shader | ProgramObject) -> dict[int, int]:
    values = {GL.DELETE_STATUS: int(found.deleted), GL.INFO_LOG_LENGTH: _room(found.log.encode())}
    if isinstance(found, Shader):
        return values | {
            GL.SHADER_TYPE: found.stage,
            GL.COMPILE_STATUS: found.compiled is not None,
            GL.SHADER_SOURCE_LENGTH: 0 if found.source is None else len(found.source) + 1,
        }
    uniforms, attributes = _uniforms(found), _attributes(found)
    return values | {
        GL.LINK_STATUS: found.executable is not None,
        GL.VALIDATE_STATUS: found.validated,
        GL.ATTACHED_SHADERS: len(found.shaders),
        GL.ACTIVE_UNIFORMS: len(uniforms),
        GL.ACTIVE_UNIFORM_MAX_LENGTH: max((len(name) + 1 for name, _, _ in uniforms), default=0),
        GL.ACTIVE_ATTRIBUTES: len(attributes),
        GL.ACTIVE_ATTRIBUTE_MAX_LENGTH: max((len(name) + 1 for name, _, _ in attributes), default=0),
    }


@query("glGetShaderiv")
def get_shader(gl: Machine, name: int, wanted: int) -> int:
    values = _values(find(gl, name, Shader))
    return values[check_enum("shader parameter", wanted, values)]


@query("glGetProgramiv")
def get_program(gl: Machine, name: int, wanted: int) -> int:
    values = _values(find(gl, name, ProgramObject))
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


def _write(*results: tuple[Memory, bytes]) -> None:
    """All of them or, if one does not fit, none."""
    places = [(memory.writable(len(data)), data) for memory, data in results if data and not memory.is_null]
    for place, data in places:
        place[:] = np.frombuffer(data, np.uint8)


def _integers(*values: int) -> bytes:
    return np.array(values, np.uint32).tobytes()


def _text(text: bytes, room: int, length: Memory, place: Memory) -> tuple[tuple[Memory, bytes], ...]:
    check_not_negative(bufSize=room)
    text = text[: max(room - 1, 0)]
    return (length, _integers(len(text))), (place, (text + b"\0")[:room])


@command("glGetShaderInfoLog", listed=False)
def get_shader_log(gl: Machine, name: int, room: int, length: Memory, log: Memory) -> None:
    _write(*_text(find(gl, name, Shader).log.encode(), room, length, log))


@command("glGetProgramInfoLog", listed=False)
def get_program_log(gl: Machine, name: int, room: int, length: Memory, log: Memory) -> None:
    _write(*_text(find(gl, name, ProgramObject).log.encode(), room, length, log))


@command("glGetInfoLogARB", listed=False)
def get_object_log(gl: Machine, name: int, room: int, length: Memory, log: Memory) -> None:
    _write(*_text(either(gl, name).log.encode(), room, length, log))


@command("glGetShaderSource", listed=False)
def get_shader_source(gl: Machine, name: int, room: int, length: Memory, source: Memory) -> None:
    _write(*_text(find(gl, name, Shader).source or b"", room, length, source))


@command("glGetAttachedShaders glGetAttachedObjectsARB", listed=False)
def get_attached_shaders(gl: Machine, name: int, room: int, count: Memory, shaders: Memory) -> None:
    check_not_negative(maxCount=room)
    names = [each.name for each in find(gl, name, ProgramObject).shaders[:room]]
    _write((count, _integers(len(names))), (shaders, _integers(*names)))


def _describe(variables: Sequence[Variable], index: int, room: int, places: Sequence[Memory]) -> None:
    if index >= len(variables):
        raise invalid_value(f"index is {index}, and {len(variables)} are active")
    (name, elements, data_type), (length, size, kind, text) = variables[index], places
    _write((size, _integers(elements)), (kind, _integers(data_type)), *_text(name.encode(), room, length, text))


@command("glGetActiveUniform", listed=False)
def get_active_uniform(gl: Machine, name: int, index: int, room: int, *places: Memory) -> None:
    _describe(_uniforms(find(gl, name, ProgramObject)), index, room, places)


@command("glGetActiveAttrib", listed=False)
def get_active_attrib(gl: Machine, name: int, index: int, room: int, *places: Memory) -> None:
    _describe(_attributes(find(gl, name, ProgramObject)), index, room, places)


def _linked(gl: Machine, name: int) -> Executable:
    executable: Executable = linked(gl, name).peer
    return executable


@command("glGetUniformLocation", listed=False)
def get_uniform_location(gl: Machine, name: int, variable: Memory) -> int:
    return _linked(gl, name).location_of.get(variable_name(variable), -1)


@command("glGetAttribLocation", listed=False)
def get_attrib_location(gl: Machine, name: int, variable: Memory) -> int:
    attributes, wanted = _linked(gl, name).attributes.values(), variable_name(variable)
    return next((each.number for each in attributes if each.name == wanted), -1)


@command("glGetFragDataLocation", listed=False)
def get_frag_data_location(gl: Machine, name: int, variable: Memory) -> int:
    return _linked(gl, name).outputs.get(variable_name(variable), -1)
