"""glGetUniform. The core keeps the values, and glUniform is its own."""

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


for _call, _getter in ("glGetUniformfv", get_floats), ("glGetUniformiv", get_integers):
    enter_command(Command(_call, _getter, listed=False, answers=True))
