"""Loading, deleting and asking about assembly programs. Binding one and setting its parameters are the core's."""

from importlib import import_module
from typing import NamedTuple

import numpy as np

from legacyarrays.assembly.errors import AssemblyError
from legacyarrays.assembly.limits import RESOURCES, TEXT_BYTES
from legacyarrays.binding import Handle
from legacyarrays.binding.records import record
from legacyarrays.commands import queries
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.shaders.shader_objects import handle_of
from legacyarrays.commands.table import command, query
from legacyarrays.errors import GLError, check_enum, check_not_negative, invalid_operation
from legacyarrays.geometry.memory import Memory
from legacyarrays.glsl.tokens import ShaderError
from legacyarrays.glsl.translator import translate
from legacyarrays.gpu.programs.executable import Executable
from legacyarrays.gpu.programs.linking import BuildError
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL

_STAGES = {GL.VERTEX_PROGRAM_ARB: GL.VERTEX_SHADER, GL.FRAGMENT_PROGRAM_ARB: GL.FRAGMENT_SHADER}
_UNIFORM_COMPONENTS = {
    GL.VERTEX_PROGRAM_ARB: GL.MAX_VERTEX_UNIFORM_COMPONENTS,
    GL.FRAGMENT_PROGRAM_ARB: GL.MAX_FRAGMENT_UNIFORM_COMPONENTS,
}

queries.GETTERS[GL.MAX_PROGRAM_MATRICES_ARB] = lambda gl: limits.PROGRAM_MATRICES
queries.GETTERS[GL.MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB] = lambda gl: limits.TEXTURE_STACK
queries.GETTERS[GL.PROGRAM_ERROR_POSITION_ARB] = lambda gl: gl.assembly_error[0]
queries.STRINGS[GL.PROGRAM_ERROR_STRING_ARB] = lambda gl: gl.assembly_error[1]


class _Loaded(NamedTuple):
    """The peer of the core's assembly program."""

    text: bytes
    usage: dict[str, int]


def _bound(gl: Machine, target: int) -> Handle:
    assembly: Handle = gl.core.bound_assembly(check_enum("program target", target, _STAGES))
    return assembly


def _loaded(assembly: Handle) -> _Loaded:
    return assembly.peer or _Loaded(b"", {})


@query("glGenProgramsARB")
def gen_programs(gl: Machine, count: int) -> range:
    return gl.shared.assemblies.generate(count)


@command("glDeleteProgramsARB", listed=False)
def delete_programs(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in names.values(count, "programs"):
        if (assembly := gl.shared.assemblies.release(name)) is not None:
            gl.core.discard_assembly(assembly)


def _build(gl: Machine, target: int, text: str) -> tuple[Executable, dict[str, int]]:
    """Gives the executable and what the program uses. Raises AssemblyError."""
    # Most programs have no assembly, and should not wait for its translator to load.
    translator = import_module("legacyarrays.assembly.translator")
    glsl, attributes, usage = translator.translate(text, target, queries.GETTERS[GL.MAX_TEXTURE_IMAGE_UNITS](gl))
    try:
        return Executable(gl.renderer.driver, [translate(glsl, _STAGES[target])], attributes, {}), usage
    except (ShaderError, BuildError) as error:
        raise AssemblyError(len(text), f"the driver cannot run this program: {str(error).strip()}") from None


def _read_text(gl: Machine, target: int, text_format: int, length: int, text: Memory) -> tuple[int, bytes]:
    check_enum("program target", target, _STAGES)
    check_enum("program format", text_format, [GL.PROGRAM_FORMAT_ASCII_ARB])
    check_not_negative(len=length)
    if length > TEXT_BYTES:
        raise GLError(GL.OUT_OF_MEMORY, f"the program has {length} bytes, and the limit is {TEXT_BYTES}")
    return target, text.view(0, length, "the program").tobytes()


@command("glProgramStringARB", read=_read_text)
def program_string(gl: Machine, target: int, source: bytes) -> None:
    """If the text is refused, the program stays as it was."""
    assembly, text = _bound(gl, target), source.decode("latin-1")
    try:
        executable, usage = _build(gl, target, text)
    except AssemblyError as error:
        gl.assembly_error = error.position, error.describe(text)
        raise invalid_operation(gl.assembly_error[1]) from None
    gl.core.load_assembly(assembly, handle_of(gl, executable))
    assembly.peer, gl.assembly_error = _Loaded(source, usage), (-1, "")


@command("glGetProgramStringARB", listed=False)
def get_program_string(gl: Machine, target: int, name: int, place: Memory) -> None:
    """No zero ends the text."""
    text = _loaded(_bound(gl, target)).text
    check_enum("program query", name, [GL.PROGRAM_STRING_ARB])
    if text:
        place.write(np.frombuffer(text, np.uint8))


@query("glGetProgramivARB")
def get_program(gl: Machine, target: int, name: int) -> int:
    assembly = _bound(gl, target)
    text, usage = _loaded(assembly)
    answers: dict[int, int] = {
        GL.PROGRAM_LENGTH_ARB: len(text),
        GL.PROGRAM_FORMAT_ARB: GL.PROGRAM_FORMAT_ASCII_ARB,
        GL.PROGRAM_BINDING_ARB: record("assembly_facts").from_buffer(assembly).name,
        GL.PROGRAM_UNDER_NATIVE_LIMITS_ARB: True,
        GL.MAX_PROGRAM_ENV_PARAMETERS_ARB: limits.PROGRAM_PARAMETERS,
        GL.MAX_PROGRAM_LOCAL_PARAMETERS_ARB: limits.PROGRAM_PARAMETERS,
    }
    # The parameters that a program binds become uniforms, of which the driver may have fewer.
    vectors = gl.renderer.driver.limit(_UNIFORM_COMPONENTS[target])[0] // 4
    for resource, most in (RESOURCES[target] | {"parameters": min(vectors, limits.PROGRAM_PARAMETERS)}).items():
        for token in f"PROGRAM_{resource.upper()}_ARB", f"PROGRAM_NATIVE_{resource.upper()}_ARB":
            answers[getattr(GL, token)], answers[getattr(GL, f"MAX_{token}")] = usage.get(resource, 0), most
    return answers[check_enum("query for this program target", name, answers)]
