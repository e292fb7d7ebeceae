"""Making, compiling, linking and deleting shaders and programs. glUseProgram is the core's."""

import ctypes
import sys
from typing import TypeVar

from legacyarrays.binding import Handle
from legacyarrays.binding.records import record
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.queries import GETTERS
from legacyarrays.commands.table import command
from legacyarrays.errors import (
    BoundsError,
    GLError,
    check_enum,
    check_not_negative,
    check_range,
    invalid_operation,
    invalid_value,
)
from legacyarrays.geometry.memory import Memory
from legacyarrays.glsl.preprocessor import SOURCE_BYTES
from legacyarrays.glsl.tokens import ShaderError
from legacyarrays.glsl.translator import translate
from legacyarrays.gpu.programs import linking
from legacyarrays.gpu.programs.executable import Executable
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL
from legacyarrays.state.shaders import ProgramObject, Shader

Kind = TypeVar("Kind", Shader, ProgramObject)
_STAGES = (GL.VERTEX_SHADER, GL.FRAGMENT_SHADER, GL.GEOMETRY_SHADER)
_PAGE = 4096
# It reads nothing behind a string's end, which matters to a program that is built with AddressSanitizer.
_strnlen = ctypes.CDLL("msvcrt" if sys.platform == "win32" else None).strnlen
_strnlen.argtypes, _strnlen.restype = (ctypes.c_void_p, ctypes.c_size_t), ctypes.c_size_t


def either(gl: Machine, name: int) -> Shader | ProgramObject:
    found = gl.shared.programs.objects.get(name)
    if found is None:
        raise invalid_value(f"{name} is not the name of a shader or a program")
    own: Shader | ProgramObject = found.peer if isinstance(found, Handle) else found
    return own


def find(gl: Machine, name: int, kind: type[Kind]) -> Kind:
    found = either(gl, name)
    if not isinstance(found, kind):
        raise invalid_operation(f"{name} is a {'program, not a shader' if kind is Shader else 'shader, not a program'}")
    return found


def linked(gl: Machine, name: int) -> Handle:
    """The core's executable, whose peer is an Executable."""
    executable = find(gl, name, ProgramObject).linked
    if executable is None:
        raise invalid_operation(f"program {name} has not been linked with success")
    return executable


def c_string(memory: Memory, what: str) -> bytes:
    """The bytes before the first zero. Memory of a known length needs none at its end."""
    if memory.bytes is not None:
        return memory.bytes.tobytes().partition(b"\0")[0]
    text = b""
    while len(text) <= SOURCE_BYTES:
        # The next page may not exist, so the reading stops at each page's end.
        piece = memory.view(len(text), _PAGE - (memory.address + len(text)) % _PAGE, what)
        length = _strnlen(piece.ctypes.data, len(piece))
        text += piece[:length].tobytes()
        if length < len(piece):
            return text
    raise BoundsError(f"{what} does not end within {SOURCE_BYTES} bytes")


def variable_name(memory: Memory) -> str:
    return c_string(memory, "the name").decode("latin-1")


@command("glCreateShader", listed=False)
def create_shader(gl: Machine, stage: int) -> int:
    check_enum("shader type", stage, _STAGES)
    (name,) = gl.shared.programs.generate(1)
    gl.shared.programs.objects[name] = Shader(name, stage)
    return name


@command("glCreateProgram", listed=False)
def create_program(gl: Machine) -> int:
    (name,) = gl.shared.programs.generate(1)
    program = gl.core.make_program(name)
    program.peer = ProgramObject(name)
    gl.shared.programs.objects[name] = program
    return name


@command("glIsShader", listed=False)
def is_shader(gl: Machine, name: int) -> bool:
    return isinstance(gl.shared.programs.objects.get(name), Shader)


@command("glIsProgram", listed=False)
def is_program(gl: Machine, name: int) -> bool:
    return isinstance(gl.shared.programs.objects.get(name), Handle)


@command("glShaderSource", listed=False)
def shader_source(gl: Machine, name: int, count: int, strings: Memory, lengths: Memory) -> None:
    shader, source = find(gl, name, Shader), bytearray()
    check_not_negative(count=count)
    parts = strings.pointers(count)
    for part, length in zip(parts, [-1] * count if lengths.is_null else lengths.values(count, "length"), strict=True):
        text = c_string(part, "the source") if length < 0 else part.view(0, length, "the source").data
        if len(source) + len(text) > SOURCE_BYTES:
            raise GLError(GL.OUT_OF_MEMORY, f"a shader's source may have at most {SOURCE_BYTES} bytes")
        source += text
    shader.source = bytes(source).partition(b"\0")[0]


@command("glCompileShader", listed=False)
def compile_shader(gl: Machine, name: int) -> None:
    shader = find(gl, name, Shader)
    shader.compiled, shader.log = None, ""
    if shader.source is None:
        return
    try:
        offered = gl.renderer.driver.extensions if gl.common.settings.uses.glsl_extensions else ()
        translation = translate(shader.source.decode("latin-1"), shader.stage, offered)
        linking.check(gl.renderer.driver, translation)
    except (ShaderError, linking.BuildError) as error:
        shader.log = str(error).rstrip("\n") + "\n"
    else:
        shader.compiled, shader.log = translation, translation.warnings


def _let_go(gl: Machine, shader: Shader, holders: int = 1) -> None:
    """A shader that has been deleted lasts as long as a program holds it."""
    shader.holders -= holders
    if shader.deleted and not shader.holders:
        gl.shared.programs.release(shader.name)


def _unlink(gl: Machine, program: ProgramObject) -> None:
    if program.linked is not None:
        gl.core.forget_variants(program.linked)
    program.linked, program.validated = None, False


def left_program(gl: Machine, name: int) -> None:
    """Destroy a deleted program, which no context uses any more."""
    handle = gl.shared.programs.objects.get(name)
    # Two threads may both find that they were the last to hold it.
    if isinstance(handle, Handle) and handle.peer.deleted and gl.shared.programs.release(name) is not None:
        _unlink(gl, handle.peer)
        for shader in handle.peer.shaders:
            _let_go(gl, shader)


@command("glDeleteObjectARB", listed=False)
def delete_object(gl: Machine, name: int) -> None:
    if not name:
        return
    found = either(gl, name)
    found.deleted = True
    if isinstance(found, Shader):
        _let_go(gl, found, holders=0)
        return
    facts = record("program_facts").from_buffer(gl.shared.programs.objects[name])
    facts.deleted = True
    if not facts.users:
        left_program(gl, name)


@command("glDeleteShader", listed=False)
def delete_shader(gl: Machine, name: int) -> None:
    delete_object(gl, name and find(gl, name, Shader).name)


@command("glDeleteProgram", listed=False)
def delete_program(gl: Machine, name: int) -> None:
    delete_object(gl, name and find(gl, name, ProgramObject).name)


@command("glAttachShader", listed=False)
def attach_shader(gl: Machine, name: int, shader_name: int) -> None:
    program, shader = find(gl, name, ProgramObject), find(gl, shader_name, Shader)
    if shader in program.shaders:
        raise invalid_operation(f"shader {shader_name} is attached to program {name} already")
    program.shaders.append(shader)
    shader.holders += 1


@command("glDetachShader", listed=False)
def detach_shader(gl: Machine, name: int, shader_name: int) -> None:
    program, shader = find(gl, name, ProgramObject), find(gl, shader_name, Shader)
    if shader not in program.shaders:
        raise invalid_operation(f"shader {shader_name} is not attached to program {name}")
    program.shaders.remove(shader)
    _let_go(gl, shader)


def _bindable(memory: Memory) -> str:
    name = variable_name(memory)
    if name.startswith("gl_"):
        raise invalid_operation(f"{name} is a built-in name, and cannot be bound")
    return name.removesuffix("[0]")


@command("glBindAttribLocation", listed=False)
def bind_attrib_location(gl: Machine, name: int, index: int, variable: Memory) -> None:
    program = find(gl, name, ProgramObject)
    check_range("index", index, 0, limits.GENERIC_ATTRIBUTES - 1)
    program.attribute_bindings[_bindable(variable)] = index


@command("glBindFragDataLocationIndexed", listed=False)
def bind_frag_data_location_indexed(gl: Machine, name: int, number: int, index: int, variable: Memory) -> None:
    program = find(gl, name, ProgramObject)
    check_range("index", index, 0, 1)
    (buffers,) = gl.renderer.driver.limit(GL.MAX_DUAL_SOURCE_DRAW_BUFFERS) if index else (limits.DRAW_BUFFERS,)
    check_range("the colour number", number, 0, buffers - 1)
    output = _bindable(variable)
    program.output_bindings[output] = number
    program.second_colors = program.second_colors | {output} if index else program.second_colors - {output}


@command("glBindFragDataLocation", listed=False)
def bind_frag_data_location(gl: Machine, name: int, number: int, variable: Memory) -> None:
    bind_frag_data_location_indexed(gl, name, number, 0, variable)


def handle_of(gl: Machine, executable: Executable) -> Handle:
    """Makes the core's executable, whose peer is that one."""
    uniforms = b"".join(each.as_record() for each in executable.uniforms)
    handle: Handle = gl.core.make_executable(executable.facts(), uniforms, executable.initial_values)
    handle.peer = executable
    for name, location in executable.location_of.items():
        gl.core.enter_location(handle, GL.UNIFORM, name.encode(), location)
    for attribute in executable.attributes.values():
        for name, number in attribute.numbers().items() if attribute.number >= 0 else ():
            gl.core.enter_location(handle, GL.PROGRAM_INPUT, name.encode(), number)
    for index, block in enumerate(executable.blocks):
        gl.core.bind_block(handle, index, block.values[GL.UNIFORM_BLOCK_BINDING])
    return handle


def _check_block_counts(gl: Machine, executable: Executable) -> None:
    """The driver's own limits are higher, but the layer may need the rest."""
    counts = {
        stage: sum(
            each.values[getattr(GL, f"UNIFORM_BLOCK_REFERENCED_BY_{stage}_SHADER")] for each in executable.blocks
        )
        for stage in ("VERTEX", "GEOMETRY", "FRAGMENT")
    }
    for stage, count in (counts | {"COMBINED": sum(counts.values())}).items():
        limit = f"MAX_{stage}_UNIFORM_BLOCKS"
        if count and count > GETTERS[getattr(GL, limit)](gl):
            raise linking.BuildError(f"error: {count} uniform blocks are more than GL_{limit}\n")


def _make_executable(gl: Machine, program: ProgramObject) -> Handle:
    """Raises BuildError."""
    missing = "".join(f"error: shader {each.name} is not compiled\n" for each in program.shaders if not each.compiled)
    if missing:
        raise linking.BuildError(missing)
    shaders = [each.compiled for each in program.shaders if each.compiled]
    vertex = [each for each in shaders if each.stage == GL.VERTEX_SHADER]
    if vertex and all(each.version < 140 and "gl_Position" not in each.usage.mentioned for each in vertex):
        raise linking.BuildError("error: before GLSL 1.40, a vertex shader's main must write gl_Position\n")
    bindings = program.attribute_bindings, program.output_bindings, program.second_colors, program.capture
    executable = Executable(gl.renderer.driver, shaders, *bindings)
    _check_block_counts(gl, executable)
    return handle_of(gl, executable)


@command("glLinkProgram", listed=False)
def link_program(gl: Machine, name: int) -> None:
    """If the program in use fails to link, it goes on drawing as it did."""
    program = find(gl, name, ProgramObject)
    if gl.core.is_capturing(gl.shared.programs.objects[name]):
        raise invalid_operation(f"program {name} cannot be linked while transform feedback is active with it")
    try:
        executable, program.log = _make_executable(gl, program), ""
    except linking.BuildError as error:
        executable, program.log = None, str(error)
    _unlink(gl, program)
    program.linked = executable
    gl.core.link_program(gl.shared.programs.objects[name], executable)


@command("glValidateProgram", listed=False)
def validate_program(gl: Machine, name: int) -> None:
    program = find(gl, name, ProgramObject)
    if program.linked is not None:
        program.validated = not gl.core.samplers_conflict(program.linked)
        program.log = "" if program.validated else "error: samplers of different types read the same texture unit\n"
