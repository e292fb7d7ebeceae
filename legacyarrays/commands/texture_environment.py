"""Texture environments and coordinate generation."""

from typing import Any

from legacyarrays.commands.lighting import floats
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, parameter, query
from legacyarrays.errors import check_enum, invalid_value
from legacyarrays.geometry.datatypes import Vector, clamp_all
from legacyarrays.geometry.matrices import plane_in_eye_space
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state import table

_FUNCTIONS = (GL.REPLACE, GL.MODULATE, GL.ADD, GL.ADD_SIGNED, GL.INTERPOLATE, GL.SUBTRACT)
_UNITS = range(GL.TEXTURE0, GL.TEXTURE0 + limits.TEXTURE_UNITS)
_SOURCES = (GL.TEXTURE, GL.CONSTANT, GL.PRIMARY_COLOR, GL.PREVIOUS, GL.ZERO, *_UNITS)
_CHOICES: dict[int, Any] = {
    GL.TEXTURE_ENV_MODE: (GL.REPLACE, GL.MODULATE, GL.DECAL, GL.BLEND, GL.ADD, GL.COMBINE, GL.COMBINE4_NV),
    GL.COMBINE_RGB: (*_FUNCTIONS, GL.DOT3_RGB, GL.DOT3_RGBA),
    GL.COMBINE_ALPHA: _FUNCTIONS,
    **{first + argument: _SOURCES for first in (GL.SRC0_RGB, GL.SRC0_ALPHA) for argument in range(4)},
    **{GL.OPERAND0_RGB + argument: range(GL.SRC_COLOR, GL.ONE_MINUS_SRC_ALPHA + 1) for argument in range(4)},
    **{GL.OPERAND0_ALPHA + argument: (GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA) for argument in range(4)},
}
_PARAMETERS = {
    GL.TEXTURE_ENV: (*_CHOICES, GL.TEXTURE_ENV_COLOR, GL.RGB_SCALE, GL.ALPHA_SCALE),
    GL.TEXTURE_FILTER_CONTROL: (GL.TEXTURE_LOD_BIAS,),
    GL.POINT_SPRITE: (GL.COORD_REPLACE,),
}
_LINEAR_MODES = (GL.OBJECT_LINEAR, GL.EYE_LINEAR)
_DIRECTION_MODES = (*_LINEAR_MODES, GL.REFLECTION_MAP, GL.NORMAL_MAP)
_GENERATION_MODES = {
    GL.S: (*_DIRECTION_MODES, GL.SPHERE_MAP),
    GL.T: (*_DIRECTION_MODES, GL.SPHERE_MAP),
    GL.R: _DIRECTION_MODES,
    GL.Q: _LINEAR_MODES,
}


def _environment_key(gl: Machine, target: int, name: int) -> table.Key:
    names = _PARAMETERS[check_enum("texture environment target", target, _PARAMETERS)]
    return gl.state.unit_key(check_enum("texture environment parameter", name, names))


@command("glTexEnv{f,i}{,v}", read=parameter({GL.TEXTURE_ENV_COLOR: 4}))
def tex_env(gl: Machine, target: int, name: int, values: Vector) -> None:
    key, value = _environment_key(gl, target, name), values[0]
    if name in _CHOICES:
        gl.state.set(key, check_enum(f"value of {token_name(name)}", value, _CHOICES[name]))
    elif name == GL.TEXTURE_ENV_COLOR:
        gl.state.set(key, clamp_all(values))
    else:
        allowed = (0, 1) if name == GL.COORD_REPLACE else (1, 2, 4)
        if name != GL.TEXTURE_LOD_BIAS and value not in allowed:
            raise invalid_value(f"{token_name(name)} is {value}, and must be one of {allowed}")
        gl.state.set(key, value != 0 if name == GL.COORD_REPLACE else float(value))


@query("glGetTexEnv{f,i}v")
def get_tex_env(gl: Machine, target: int, name: int) -> object:
    return gl.values[_environment_key(gl, target, name)]


def _generation_key(gl: Machine, coord: int, name: int) -> table.Key:
    check_enum("texture coordinate", coord, table.COORDS)
    return gl.state.unit_key(coord, check_enum("parameter", name, (GL.TEXTURE_GEN_MODE, GL.OBJECT_PLANE, GL.EYE_PLANE)))


@command("glTexGen{d,f,i}{,v}", read=parameter({GL.OBJECT_PLANE: 4, GL.EYE_PLANE: 4}))
def tex_gen(gl: Machine, coord: int, name: int, values: Vector) -> None:
    key = _generation_key(gl, coord, name)
    if name == GL.TEXTURE_GEN_MODE:
        gl.state.set(key, check_enum(f"generation mode for {token_name(coord)}", values[0], _GENERATION_MODES[coord]))
    else:
        gl.state.set(
            key, floats(plane_in_eye_space(gl.state.modelview.top, values) if name == GL.EYE_PLANE else values)
        )


@query("glGetTexGen{d,f,i}v")
def get_tex_gen(gl: Machine, coord: int, name: int) -> object:
    return gl.values[_generation_key(gl, coord, name)]
