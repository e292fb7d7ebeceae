"""A program's own uniform blocks, as the driver lays them out. The layer's blocks are left out."""

import ctypes
from dataclasses import dataclass
from typing import NamedTuple

from legacyarrays.glsl import names
from legacyarrays.glsl.translator import original_names
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.programs.linking import NAME_BYTES
from legacyarrays.spec.registry import GL

_BLOCK_VALUES = (
    GL.UNIFORM_BLOCK_BINDING, GL.UNIFORM_BLOCK_DATA_SIZE, GL.UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER,
    GL.UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER, GL.UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER,
)  # fmt: skip
# What glGetActiveUniformsiv calls the fields of a Listed that follow its name.
LISTED_VALUES = (
    GL.UNIFORM_SIZE, GL.UNIFORM_TYPE, GL.UNIFORM_BLOCK_INDEX, GL.UNIFORM_OFFSET, GL.UNIFORM_ARRAY_STRIDE,
    GL.UNIFORM_MATRIX_STRIDE, GL.UNIFORM_IS_ROW_MAJOR,
)  # fmt: skip


class Listed(NamedTuple):
    """An entry in the list of active uniforms."""

    name: str
    length: int
    type: int
    block: int = -1
    offset: int = -1
    array_stride: int = -1
    matrix_stride: int = -1
    is_row_major: int = 0


@dataclass(eq=False)
class Block:
    name: str
    driver_name: str
    values: dict[int, int]  # of glGetActiveUniformBlockiv


def _members(driver: Driver, program: int, numbers: dict[int, int]) -> list[Listed]:
    """`numbers` has the program's index for each of the driver's blocks that the program has declared."""
    count = driver.ask(driver.glGetProgramiv, program, GL.ACTIVE_UNIFORMS)
    indices, columns = (ctypes.c_uint * count)(*range(count)), [(ctypes.c_int * count)() for _ in LISTED_VALUES]
    for wanted, column in zip(LISTED_VALUES, columns, strict=True):
        driver.glGetActiveUniformsiv(program, count, indices, wanted, column)
    members, name = [], ctypes.create_string_buffer(NAME_BYTES)
    for index, (length, kind, block, *layout) in enumerate(zip(*columns, strict=True)):
        if block in numbers:
            driver.glGetActiveUniformName(program, index, len(name), None, name)
            members.append(Listed(original_names(name.value.decode()), length, kind, numbers[block], *layout))
    return members


def find_blocks(driver: Driver, program: int) -> tuple[list[Block], list[Listed]]:
    """The blocks, and the members of them all."""
    blocks: list[Block] = []
    numbers, text = {}, ctypes.create_string_buffer(NAME_BYTES)
    for index in range(driver.ask(driver.glGetProgramiv, program, GL.ACTIVE_UNIFORM_BLOCKS)):
        driver.glGetActiveUniformBlockName(program, index, len(text), None, text)
        if names.is_own(name := text.value.decode()):
            numbers[index] = len(blocks)
            values = {
                each: driver.ask(driver.glGetActiveUniformBlockiv, program, index, each) for each in _BLOCK_VALUES
            }
            blocks.append(Block(original_names(name), name, values))
    return blocks, _members(driver, program, numbers) if blocks else []
