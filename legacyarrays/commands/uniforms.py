"""glGetUniform. The core stores the values and implements glUniform."""

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.shaders.shader_objects import linked
from legacyarrays.commands.table import Command, enter_command
from legacyarrays.errors import invalid_operation
from legacyarrays.geometry.datatypes import Array, nearest_int


def _values(gl: Machine, name: int, location: int) -> Array:
    executable = linked(gl, name)
    if not 0 <= location < len(executable.peer.locations):
        raise invalid_operation(f"the program has no uniform at location {location}")
    uniform, element = executable.peer.locations[location]
    shape, offset = uniform.shape, uniform.offset + element * uniform.width
    values: Array = np.frombuffer(memoryview(executable), shape.held_as, shape.values, offset)
    return values


def get_floats(gl: Machine, name: int, location: int) -> Array:
    return _values(gl, name, location).astype(np.float32)


def get_integers(gl: Machine, name: int, location: int) -> Array:
    return np.array([nearest_int(each) for each in _values(gl, name, location).tolist()], np.int32)


def get_unsigned(gl: Machine, name: int, location: int) -> Array:
    values: Array = np.nan_to_num(np.rint(_values(gl, name, location).astype(float))).clip(0, 2**32 - 1)
    return values.astype(np.uint32)


for _suffix, _getter in ("fv", get_floats), ("iv", get_integers), ("uiv", get_unsigned):
    enter_command(Command(f"glGetUniform{_suffix}", _getter, listed=False, answers=True))
