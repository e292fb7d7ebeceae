"""Making, compiling, linking, using and deleting shaders and programs."""

from typing import TypeVar

from legacyarrays.commands.machine import Machine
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
from legacyarrays.glsl.tokens import ShaderError
from legacyarrays.glsl.translator import SOURCE_BYTES, translate
from legacyarrays.gpu.programs import linking
from legacyarrays.gpu.programs.executable import Executable
from legacyarrays.gpu.targets.framebuffer_objects import COLOR_ATTACHMENTS
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL
from legacyarrays.state.shaders import ProgramObject, Shader

Kind = TypeVar("Kind", Shader, ProgramObject)
_STAGES = (GL.VERTEX_SHADER, GL.FRAGMENT_SHADER, GL.GEOMETRY_SHADER)
_PAGE = 4096


def either(gl: Machine, name: int) -> Shader | ProgramObject:
    found = gl.shared.programs.objects.get(name)
    if found is None:
        raise invalid_value(f"{name} is not the name of a shader or a program")
    return found


def find(gl: Machine, name: int, kind: type[Kind]) -> Kind:
    found = either(gl, name)
    if not isinstance(found, kind):
        raise invalid_operation(f"{name} is a {'program, not a shader' if kind is Shader else 'shader, not a program'}")
    return found


def linked(gl: Machine, name: int) -> Executable:
    executable: Executable | None = find(gl, name, ProgramObject).executable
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
        piece = memory.view(len(text), _PAGE - (memory.address + len(text)) % _PAGE, what).tobytes()
        text += piece.partition(b"\0")[0]
        if b"\0" in piece:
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
    gl.shared.programs.objects[name] = ProgramObject(name)
    return name


@command("glIsShader", listed=False)
def is_shader(gl: Machine, name: int) -> bool:
    return isinstance(gl.shared.programs.objects.get(name), Shader)


@command("glIsProgram", listed=False)
def is_program(gl: Machine, name: int) -> bool:
    return isinstance(gl.shared.programs.objects.get(name), ProgramObject)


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
        translation = translate(shader.source.decode("latin-1"), shader.stage)
        linking.check(gl.renderer.driver, translation)
    except (ShaderError, linking.BuildError) as error:
        shader.log = str(error).rstrip("\n") + "\n"
    else:
        shader.compiled = translation


def _let_go(gl: Machine, held: Shader | ProgramObject, holders: int = 1) -> None:
    """An object that has been deleted lasts as long as something holds it."""
    held.holders -= holders
    if held.deleted and not held.holders:
        gl.shared.programs.release(held.name)
        if isinstance(held, ProgramObject):
            for shader in held.shaders:
                _let_go(gl, shader)
            if held.executable:
                held.executable.release(gl.renderer.queue)


@command("glDeleteObjectARB", listed=False)
def delete_object(gl: Machine, name: int) -> None:
    if name:
        found = either(gl, name)
        found.deleted = True
        _let_go(gl, found, holders=0)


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
    return name


@command("glBindAttribLocation", listed=False)
def bind_attrib_location(gl: Machine, name: int, index: int, variable: Memory) -> None:
    program = find(gl, name, ProgramObject)
    check_range("index", index, 0, limits.GENERIC_ATTRIBUTES - 1)
    program.attribute_bindings[_bindable(variable)] = index


@command("glBindFragDataLocation", listed=False)
def bind_frag_data_location(gl: Machine, name: int, number: int, variable: Memory) -> None:
    program = find(gl, name, ProgramObject)
    check_range("the colour number", number, 0, len(COLOR_ATTACHMENTS) - 1)
    program.output_bindings[_bindable(variable)] = number


def _install(gl: Machine, program: ProgramObject | None) -> None:
    pipeline, before = gl.renderer.pipeline, gl.program
    if before and pipeline.shaders and pipeline.shaders.executable is not before.executable:
        pipeline.shaders.executable.release(gl.renderer.queue)
    gl.program, pipeline.shaders = program, gl.stages.use(program.executable if program else None)
    if program:
        program.holders += 1
    if before:
        _let_go(gl, before)


@command("glLinkProgram", listed=False)
def link_program(gl: Machine, name: int) -> None:
    """If the program in use fails to link, it goes on drawing as it did."""
    program = find(gl, name, ProgramObject)
    if program.executable and program is not gl.program:
        program.executable.release(gl.renderer.queue)
    program.executable, program.validated = None, False
    program.log = "".join(
        f"error: shader {each.name} is not compiled\n" for each in program.shaders if not each.compiled
    )
    if program.log:
        return
    shaders = [each.compiled for each in program.shaders if each.compiled]
    try:
        program.executable = Executable(
            gl.renderer.driver, shaders, program.attribute_bindings, program.output_bindings
        )
    except linking.BuildError as error:
        program.log = str(error)
        return
    if program is gl.program:
        _install(gl, program)


@command("glUseProgram")
def use_program(gl: Machine, name: int) -> None:
    executable, shaders = linked(gl, name) if name else None, gl.renderer.pipeline.shaders
    program = find(gl, name, ProgramObject) if name else None
    if program is not gl.program or executable is not (shaders and shaders.executable):
        _install(gl, program)


@command("glValidateProgram", listed=False)
def validate_program(gl: Machine, name: int) -> None:
    program = find(gl, name, ProgramObject)
    if program.executable:
        conflict = program.executable.conflict()
        program.validated, program.log = not conflict, conflict and f"error: {conflict}\n"
