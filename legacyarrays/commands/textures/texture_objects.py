"""Texture names and priorities."""

from typing import Any

from legacyarrays.commands.framebuffers import framebuffer_objects
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_not_negative, invalid_value
from legacyarrays.geometry.datatypes import Vector, clamp
from legacyarrays.geometry.memory import Memory


@query("glGenTextures{,EXT}")
def gen_textures(gl: Machine, count: int) -> range:
    return gl.shared.textures.generate(count)


@command("glDeleteTextures{,EXT}", listed=False)
def delete_textures(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in names.values(count, "textures"):
        if texture := gl.shared.textures.release(name):
            framebuffer_objects.detach(gl, texture)
            gl.renderer.textures.release(texture)


def _read_priorities(gl: Machine, count: int, names: Memory, priorities: Memory) -> tuple[Any, ...]:
    check_not_negative(n=count)
    return names.values(count, "textures"), priorities.values(count, "priorities")


@command("glPrioritizeTextures", read=_read_priorities)
def prioritize_textures(gl: Machine, names: tuple[int, ...], priorities: Vector) -> None:
    for name, priority in zip(names, priorities, strict=True):
        if texture := gl.shared.textures.objects.get(name):
            texture.parameters.priority = clamp(priority)


@command("glAreTexturesResident{,EXT}", listed=False)
def are_textures_resident(gl: Machine, count: int, names: Memory, residences: Memory) -> bool:
    """Every texture is resident, and the specification then leaves `residences` unchanged."""
    check_not_negative(n=count)
    for name in names.values(count, "textures"):
        if name not in gl.shared.textures:
            raise invalid_value(f"{name} is not the name of a texture")
    return True
