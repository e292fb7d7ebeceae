"""The names of sampler objects. The core binds them, and keeps their parameters."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_not_negative
from legacyarrays.geometry.memory import Memory


@query("glGenSamplers")
def gen_samplers(gl: Machine, count: int) -> range:
    return gl.shared.samplers.generate(count)


@command("glDeleteSamplers", listed=False)
def delete_samplers(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in names.values(count, "samplers"):
        gl.core.delete_sampler(name)
