"""glUniform. A call changes the layer's copy of the value; the next draw that needs it queues it."""

import struct
from collections.abc import Callable
from typing import Any

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.shaders.shader_objects import linked
from legacyarrays.commands.table import COMMANDS, Command, command
from legacyarrays.errors import check_not_negative, check_range, invalid_operation
from legacyarrays.geometry.datatypes import Array, nearest_int
from legacyarrays.gpu.programs.executable import Executable
from legacyarrays.gpu.programs.uniforms import SHAPES, Shape, Uniform
from legacyarrays.spec import dirty, limits
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import token_name


def _at(executable: Executable | None, location: int) -> tuple[Uniform, int]:
    if executable is None or not 0 <= location < len(executable.locations):
        raise invalid_operation(f"the program has no uniform at location {location}")
    return executable.locations[location]


def _converted(uniform: Uniform, given: Shape, data: bytes) -> bytes:
    """For a uniform whose type is not the call's own."""
    shape = uniform.shape
    if shape[1:3] != given[1:3] or shape.letter not in ("b", given.letter):
        raise invalid_operation(f"{uniform.name} is a {token_name(uniform.type)}, which this call cannot set")
    values = np.frombuffer(data, given.letter)
    if shape.letter == "b":
        return values.astype(bool).astype(np.int32).tobytes()
    for unit in values.tolist():
        check_range(f"the texture unit for {uniform.name}", unit, 0, limits.TEXTURE_IMAGE_UNITS - 1)
    return data


def _set(gl: Machine, location: int, given: Shape, data: bytes) -> None:
    shaders = gl.renderer.pipeline.shaders
    if gl.program is None:
        raise invalid_operation("no program is in use")
    if location == -1:
        return
    uniform, element = _at(shaders.executable if shaders else None, location)
    if len(data) > uniform.width and not uniform.is_array and uniform.shape[1:3] == given[1:3]:
        raise invalid_operation(f"{uniform.name} is no array, so count must be 1")
    start = element * uniform.width
    data = data[: len(uniform.data) - start]
    if uniform.shape != given:
        data = _converted(uniform, given, data)
    if shaders and not uniform.data.startswith(data, start):
        uniform.data[start : start + len(data)] = data
        shaders.executable.changed(uniform)
        gl.state.dirty |= dirty.TEXTURES if uniform.shape.target else dirty.UNIFORMS


def _scalar_call(shape: Shape) -> Callable[..., None]:
    pack = struct.Struct(shape.letter * shape.rows).pack
    return lambda gl, location, *values: _set(gl, location, shape, pack(*values))


def _reader(shape: Shape) -> Callable[..., tuple[Any, ...]]:
    def read(gl: Machine, location: int, count: int, *rest: Any) -> tuple[int, Shape, bytes]:
        *transposed, memory = rest
        check_not_negative(count=count)
        shaders = gl.renderer.pipeline.shaders
        if not gl.compiler and (location == -1 or not shaders):
            count = 0
        elif not gl.compiler and shaders:
            # Values past the end of an array are ignored, so they need not be there.
            uniform, element = _at(shaders.executable, location)
            count = min(count, uniform.length - element) if uniform.is_array else count
        values = memory.view(0, 4 * count * shape.values, "value")
        if any(transposed):
            values = values.view(np.float32).reshape(count, shape.rows, shape.columns).transpose(0, 2, 1)
        return location, shape, values.tobytes()

    return read


for _shape in SHAPES.values():
    if _shape.letter in "fi" and not _shape.target:
        command(_shape.setter, read=_reader(_shape))(_set)
        if _shape.columns == 1:
            command(_shape.setter.removesuffix("v"))(_scalar_call(_shape))


def _getter(call: str) -> None:
    def get_uniform(gl: Machine, name: int, location: int) -> Array:
        uniform, element = _at(linked(gl, name), location)
        values = np.frombuffer(uniform.data, uniform.shape.held_as, uniform.shape.values, element * uniform.width)
        if call.endswith("fv"):
            return values.astype(np.float32)
        return np.array([nearest_int(each) for each in values.tolist()], np.int32)

    COMMANDS[call] = Command(call, get_uniform, listed=False, answers=True)


for _call in expand("glGetUniform{f,i}v"):
    _getter(_call)
