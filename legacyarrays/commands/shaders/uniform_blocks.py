"""The uniform blocks of a program, and the queries about uniforms that came with them."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.results import integers, text, write
from legacyarrays.commands.shaders.shader_objects import find, linked, variable_name
from legacyarrays.commands.shaders.shader_queries import entry_at
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, check_range
from legacyarrays.geometry.memory import Memory
from legacyarrays.gpu.programs.blocks import LISTED_VALUES, Block, Listed
from legacyarrays.spec.registry import GL
from legacyarrays.state.shaders import ProgramObject


def _blocks(gl: Machine, name: int) -> list[Block]:
    executable = find(gl, name, ProgramObject).executable
    return executable.blocks if executable else []


def _uniforms(gl: Machine, name: int) -> list[Listed]:
    executable = find(gl, name, ProgramObject).executable
    return executable.listed if executable else []


def _indices(names: list[str]) -> dict[str, int]:
    """The name of an array also stands for its first element."""
    return {form: index for index, name in enumerate(names) for form in (name, name.removesuffix("[0]"))}


@command("glGetUniformBlockIndex", listed=False)
def get_uniform_block_index(gl: Machine, name: int, block: Memory) -> int:
    return _indices([each.name for each in _blocks(gl, name)]).get(variable_name(block), GL.INVALID_INDEX)


@command("glUniformBlockBinding")
def uniform_block_binding(gl: Machine, name: int, index: int, binding: int) -> None:
    block = entry_at(_blocks(gl, name), index)
    check_range("the binding", binding, 0, gl.common.settings.uniform_bindings - 1)
    block.values[GL.UNIFORM_BLOCK_BINDING] = binding
    gl.core.bind_block(linked(gl, name), index, binding)


@query("glGetActiveUniformBlockiv")
def get_active_uniform_block(gl: Machine, name: int, index: int, wanted: int) -> int | list[int]:
    blocks = _blocks(gl, name)
    block = entry_at(blocks, index)
    # The blocks of an array share their members, which name the first.
    array = block.name.partition("[")[0]
    kin = {at for at, each in enumerate(blocks) if each.name.partition("[")[0] == array}
    members = [at for at, each in enumerate(_uniforms(gl, name)) if each.block in kin]
    values: dict[int, int | list[int]] = {
        **block.values,
        GL.UNIFORM_BLOCK_NAME_LENGTH: len(block.name) + 1,
        GL.UNIFORM_BLOCK_ACTIVE_UNIFORMS: len(members),
        GL.UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES: members,
    }
    return values[check_enum("block parameter", wanted, values)]


@command("glGetActiveUniformBlockName", listed=False)
def get_active_uniform_block_name(gl: Machine, name: int, index: int, room: int, length: Memory, place: Memory) -> None:
    write(*text(entry_at(_blocks(gl, name), index).name.encode(), room, length, place))


@command("glGetActiveUniformName", listed=False)
def get_active_uniform_name(gl: Machine, name: int, index: int, room: int, length: Memory, place: Memory) -> None:
    write(*text(entry_at(_uniforms(gl, name), index).name.encode(), room, length, place))


@command("glGetUniformIndices", listed=False)
def get_uniform_indices(gl: Machine, name: int, count: int, names: Memory, indices: Memory) -> None:
    known = _indices([each.name for each in _uniforms(gl, name)])
    check_not_negative(uniformCount=count)
    found = [known.get(variable_name(each), GL.INVALID_INDEX) for each in names.pointers(count)]
    write((indices, integers(*found)))


@query("glGetActiveUniformsiv")
def get_active_uniforms(gl: Machine, name: int, count: int, indices: Memory, wanted: int) -> list[int]:
    uniforms = _uniforms(gl, name)
    check_not_negative(uniformCount=count)
    chosen = [entry_at(uniforms, index) for index in indices.values(count, "the indices")]
    if wanted == GL.UNIFORM_NAME_LENGTH:
        return [len(each.name) + 1 for each in chosen]
    column = LISTED_VALUES.index(check_enum("uniform parameter", wanted, LISTED_VALUES))
    return [each[1:][column] for each in chosen]
