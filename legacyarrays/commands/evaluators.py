"""glGetMap. The core stores and evaluates the maps."""

import ctypes

import numpy as np

from legacyarrays.binding.records import record
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import query
from legacyarrays.errors import check_enum
from legacyarrays.spec.registry import GL


@query("glGetMap{d,f,i}v")
def get_map(gl: Machine, target: int, name: int) -> object:
    storage, dimensions = gl.core.evaluator_map(target), 1 if target <= GL.MAP1_VERTEX_4 else 2
    found = record("evaluator_map").from_buffer(storage)
    points = np.frombuffer(storage, np.float64, offset=ctypes.sizeof(found)).reshape(-1, 4)
    values = {
        GL.COEFF: points[:, : found.size].reshape(-1).tolist(),
        GL.ORDER: found.orders[:dimensions],
        GL.DOMAIN: found.domain[: 2 * dimensions],
    }
    return values[check_enum("map query", name, values)]
