"""Lights, materials, shading and fog."""

from math import inf

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import Command, command, parameter, query
from legacyarrays.errors import check_enum, check_not_negative, check_range
from legacyarrays.geometry import matrices
from legacyarrays.geometry.datatypes import Vector, clamp_all
from legacyarrays.geometry.records import RECORD
from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state import table
from legacyarrays.state.recorder import OUTSIDE, Recorder
from legacyarrays.state.shading import MATERIAL_SLOTS
from legacyarrays.state.store import material_keys

FACES = (*table.FACES, GL.FRONT_AND_BACK)
COLORS = (GL.EMISSION, GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.AMBIENT_AND_DIFFUSE)
_LIGHT_VECTORS = {GL.AMBIENT: 4, GL.DIFFUSE: 4, GL.SPECULAR: 4, GL.POSITION: 4, GL.SPOT_DIRECTION: 3}
_LIGHT_PARAMETERS = range(GL.AMBIENT, GL.QUADRATIC_ATTENUATION + 1)
_LIGHT_MAXIMA = {GL.SPOT_EXPONENT: 128, GL.SPOT_CUTOFF: 90}
_MATERIAL_COUNTS = dict.fromkeys(COLORS, 4) | {GL.SHININESS: 1, GL.COLOR_INDEXES: 3}
_MATERIAL_KEYS = {(face, name): material_keys(face, name) for face in FACES for name in _MATERIAL_COUNTS}
_FOG_ENUMS = {GL.FOG_MODE: (GL.LINEAR, GL.EXP, GL.EXP2), GL.FOG_COORD_SRC: (GL.FOG_COORD, GL.FRAGMENT_DEPTH)}


def floats(values: Vector) -> Vector:
    return tuple(map(float, values))


@command("glLight{f,i}{,v}", read=parameter(_LIGHT_VECTORS))
def light(gl: Machine, light: int, name: int, values: Vector) -> None:
    key = check_enum("light", light, table.LIGHTS), check_enum("light parameter", name, _LIGHT_PARAMETERS)
    if name == GL.POSITION:
        values = matrices.transform(gl.state.modelview.top, values)
    elif name == GL.SPOT_DIRECTION:
        values = matrices.transform(gl.state.modelview.top, (*values, 0))[:3]
    elif name not in _LIGHT_VECTORS and (name, values[0]) != (GL.SPOT_CUTOFF, 180):
        check_range(token_name(name), values[0], 0, _LIGHT_MAXIMA.get(name, inf))
    gl.state.set(key, floats(values) if name in _LIGHT_VECTORS else float(values[0]))


@query("glGetLight{f,i}v")
def get_light(gl: Machine, light: int, name: int) -> object:
    return gl.values[check_enum("light", light, table.LIGHTS), check_enum("light parameter", name, _LIGHT_PARAMETERS)]


@command("glLightModel{f,i}{,v}", read=parameter({GL.LIGHT_MODEL_AMBIENT: 4}))
def light_model(gl: Machine, name: int, values: Vector) -> None:
    if name == GL.LIGHT_MODEL_AMBIENT:
        gl.state.set(name, floats(values))
    elif name == GL.LIGHT_MODEL_COLOR_CONTROL:
        gl.state.set(name, check_enum("colour control", values[0], (GL.SINGLE_COLOR, GL.SEPARATE_SPECULAR_COLOR)))
    else:
        check_enum("light model parameter", name, (GL.LIGHT_MODEL_LOCAL_VIEWER, GL.LIGHT_MODEL_TWO_SIDE))
        gl.state.set(name, values[0] != 0)


def _checked_material(face: int, name: int, values: Vector) -> list[tuple[int, int]]:
    keys = _MATERIAL_KEYS.get((face, name))
    if keys is None:
        keys = _MATERIAL_KEYS[check_enum("face", face, FACES), check_enum("material property", name, _MATERIAL_COUNTS)]
    if name == GL.SHININESS:
        check_range("the shininess", values[0], 0, 128)
    return keys


def _record_material(recorder: Recorder, keys: list[tuple[int, int]], values: Vector) -> None:
    recorder.special = True
    four = (*values, 0, 0, 0)[:4]
    for key in keys:
        recorder.write(RECORD.pack(MATERIAL_SLOTS[key], *four))


def set_material(gl: Machine, face: int, name: int, values: Vector) -> None:
    keys, recorder = _checked_material(face, name, values), gl.recorder
    # Before a block's first record, a material holds for all of the block, and needs no value for each vertex.
    if recorder.mode != OUTSIDE and recorder.log.tell() > recorder.start:
        _record_material(recorder, keys, values)
        return
    state, value = gl.state, float(values[0]) if name == GL.SHININESS else floats(values)
    tracked = state.tracked_materials()
    for key in keys:
        if key not in tracked:
            state.set(key, value)


_SET_MATERIAL = Command("glMaterial", set_material, in_block=True)


@command("glMaterial{f,i}{,v}", read=parameter(_MATERIAL_COUNTS), in_block=True, recorded=True)
def material(gl: Machine, face: int, name: int, values: Vector) -> None:
    if gl.compiler is None:
        set_material(gl, face, name, values)
    elif gl.recording.mode != OUTSIDE and (face, name) in _MATERIAL_KEYS:
        _record_material(gl.recording, _checked_material(face, name, values), values)
    else:
        gl.compiler.take(_SET_MATERIAL, (face, name, values))


def settle_color_material(gl: Machine) -> None:
    """While a material follows the colour, shaders read the colour. Call this before anything reads or ends that."""
    for key in gl.state.tracked_materials():
        gl.state.set(key, gl.recorder.current()[slots.COLOR])


@query("glGetMaterial{f,i}v")
def get_material(gl: Machine, face: int, name: int) -> object:
    settle_color_material(gl)
    return gl.values[check_enum("face", face, table.FACES), check_enum("property", name, table.MATERIAL_PROPERTIES)]


@command("glColorMaterial")
def color_material(gl: Machine, face: int, name: int) -> None:
    check_enum("face", face, FACES)
    check_enum("material property", name, COLORS)
    settle_color_material(gl)
    gl.state.set(GL.COLOR_MATERIAL_FACE, face)
    gl.state.set(GL.COLOR_MATERIAL_PARAMETER, name)


@command("glShadeModel")
def shade_model(gl: Machine, model: int) -> None:
    gl.state.set(GL.SHADE_MODEL, check_enum("shade model", model, (GL.FLAT, GL.SMOOTH)))


@command("glFog{f,i}{,v}", read=parameter({GL.FOG_COLOR: 4}))
def fog(gl: Machine, name: int, values: Vector) -> None:
    if name == GL.FOG_COLOR:
        gl.state.set(name, clamp_all(floats(values)))
    elif name in _FOG_ENUMS:
        gl.state.set(name, check_enum(f"value of {token_name(name)}", values[0], _FOG_ENUMS[name]))
    else:
        check_enum("fog parameter", name, (GL.FOG_DENSITY, GL.FOG_START, GL.FOG_END, GL.FOG_INDEX))
        if name == GL.FOG_DENSITY:
            check_not_negative(density=values[0])
        gl.state.set(name, float(values[0]))
