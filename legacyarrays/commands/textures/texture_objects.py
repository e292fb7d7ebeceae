"""Texture names, bindings and parameters."""

from typing import Any

import numpy as np

from legacyarrays.commands.fragments import COMPARISONS
from legacyarrays.commands.framebuffers import framebuffer_objects
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, parameter, query
from legacyarrays.errors import check_enum, check_not_negative, check_range, invalid_operation, invalid_value
from legacyarrays.geometry.datatypes import Vector, clamp, clamp_all, nearest_int
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec import dirty, limits
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state import table
from legacyarrays.state.textures import INITIAL_PARAMETERS, PLAIN_FILTERS, WRAPS, Texture

_CLAMPS = (GL.CLAMP, GL.CLAMP_TO_EDGE, GL.CLAMP_TO_BORDER)
_CHOICES: dict[int, Any] = {
    GL.TEXTURE_MIN_FILTER: (*PLAIN_FILTERS, *range(GL.NEAREST_MIPMAP_NEAREST, GL.LINEAR_MIPMAP_LINEAR + 1)),
    GL.TEXTURE_MAG_FILTER: PLAIN_FILTERS,
    **dict.fromkeys(WRAPS, (*_CLAMPS, GL.REPEAT, GL.MIRRORED_REPEAT)),
    GL.DEPTH_TEXTURE_MODE: (GL.LUMINANCE, GL.INTENSITY, GL.ALPHA),
    GL.TEXTURE_COMPARE_MODE: (GL.NONE, GL.COMPARE_R_TO_TEXTURE),
    GL.TEXTURE_COMPARE_FUNC: COMPARISONS,
}
_RECTANGLE_CHOICES = _CHOICES | {GL.TEXTURE_MIN_FILTER: PLAIN_FILTERS, **dict.fromkeys(WRAPS, _CLAMPS)}


def bound(gl: Machine, target: int) -> Texture:
    return gl.state.bound_texture(check_enum("texture target", target, table.TEXTURE_TARGETS))


def changed(gl: Machine, texture: Texture) -> None:
    texture.changed()
    gl.state.dirty |= dirty.TEXTURES
    gl.surface.refresh()


@command("glActiveTexture")
def active_texture(gl: Machine, unit: int) -> None:
    units = range(GL.TEXTURE0, GL.TEXTURE0 + (limits.TEXTURE_IMAGE_UNITS if gl.programmable else limits.TEXTURE_UNITS))
    gl.values[GL.ACTIVE_TEXTURE] = check_enum("texture unit", unit, units)
    gl.state.follow_selectors()


@query("glGenTextures{,EXT}")
def gen_textures(gl: Machine, count: int) -> range:
    return gl.shared.textures.generate(count)


@command("glBindTexture")
def bind_texture(gl: Machine, target: int, name: int) -> None:
    state = gl.state
    binding = table.TEXTURE_TARGETS.get(target) or check_enum("texture target", target, ())
    texture = gl.shared.textures.objects.get(name) if name else state.default_textures[target]
    if texture is None:
        texture = gl.shared.textures.objects[name] = Texture(name, target)
    elif texture.target != target:
        raise invalid_operation(f"texture {name} is a {token_name(texture.target)}, not a {token_name(target)}")
    state.set((state.unit, binding), texture)


@command("glDeleteTextures{,EXT}", listed=False)
def delete_textures(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in names.values(count, "textures"):
        if texture := gl.shared.textures.release(name):
            texture.deleted = True
            for unit in range(limits.TEXTURE_IMAGE_UNITS):
                key = (unit, table.TEXTURE_TARGETS[texture.target])
                if gl.values[key] is texture:
                    gl.state.set(key, gl.state.default_textures[texture.target])
            framebuffer_objects.detach(gl, texture)
            gl.renderer.textures.release(texture)


@command("glIsTexture{,EXT}", listed=False)
def is_texture(gl: Machine, name: int) -> bool:
    return name in gl.shared.textures.objects


def _read_priorities(gl: Machine, count: int, names: Memory, priorities: Memory) -> tuple[Any, ...]:
    check_not_negative(n=count)
    return names.values(count, "textures"), priorities.values(count, "priorities")


@command("glPrioritizeTextures", read=_read_priorities)
def prioritize_textures(gl: Machine, names: tuple[int, ...], priorities: Vector) -> None:
    for name, priority in zip(names, priorities, strict=True):
        if texture := gl.shared.textures.objects.get(name):
            texture.parameters[GL.TEXTURE_PRIORITY] = clamp(priority)


@command("glAreTexturesResident{,EXT}", listed=False)
def are_textures_resident(gl: Machine, count: int, names: Memory, residences: Memory) -> bool:
    """All are, and the specification then leaves `residences` alone."""
    check_not_negative(n=count)
    for name in names.values(count, "textures"):
        if name not in gl.shared.textures:
            raise invalid_value(f"{name} is not the name of a texture")
    return True


def _parameter_names(gl: Machine) -> set[int]:
    anisotropic = "GL_EXT_texture_filter_anisotropic" in gl.extensions
    return INITIAL_PARAMETERS.keys() - (() if anisotropic else (GL.TEXTURE_MAX_ANISOTROPY,))


def _checked(gl: Machine, target: int, name: int, values: Vector) -> object:
    choices, value = _RECTANGLE_CHOICES if target == GL.TEXTURE_RECTANGLE else _CHOICES, values[0]
    if name in choices:
        return check_enum(f"value of {token_name(name)}", value, choices[name])
    check_enum("texture parameter", name, _parameter_names(gl))
    if name in (GL.TEXTURE_BASE_LEVEL, GL.TEXTURE_MAX_LEVEL):
        check_not_negative(level=value)
        if target == GL.TEXTURE_RECTANGLE and name == GL.TEXTURE_BASE_LEVEL and value:
            raise invalid_operation("a rectangle texture has only level 0")
        return nearest_int(value)
    if name == GL.TEXTURE_MAX_ANISOTROPY:
        check_range("the anisotropy", value, 1, np.inf)
        return float(min(value, *gl.renderer.driver.limit(GL.MAX_TEXTURE_MAX_ANISOTROPY)))
    if name in (GL.TEXTURE_BORDER_COLOR, GL.TEXTURE_PRIORITY):
        return clamp_all(values) if name == GL.TEXTURE_BORDER_COLOR else clamp(float(value))
    return value != 0 if name == GL.GENERATE_MIPMAP else float(value)


@command("glTexParameter{f,i}{,v}", read=parameter({GL.TEXTURE_BORDER_COLOR: 4}))
def tex_parameter(gl: Machine, target: int, name: int, values: Vector) -> None:
    texture = bound(gl, target)
    value = _checked(gl, target, name, values)
    if texture.parameters[name] != value:
        texture.parameters[name] = value
        changed(gl, texture)


@query("glGetTexParameter{f,i}v")
def get_tex_parameter(gl: Machine, target: int, name: int) -> object:
    texture = bound(gl, target)
    return (
        name == GL.TEXTURE_RESIDENT or texture.parameters[check_enum("texture parameter", name, _parameter_names(gl))]
    )
