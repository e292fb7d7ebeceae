"""glEnable, glDisable and hints."""

from legacyarrays.commands import array_pointers
from legacyarrays.commands.lighting import settle_color_material
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import check_enum, invalid_enum
from legacyarrays.spec.registry import GL
from legacyarrays.state import table
from legacyarrays.state.arrays import KINDS


def _switch(gl: Machine, capability: int, on: bool) -> None:
    if capability in table.CAPABILITIES:
        if capability == GL.COLOR_MATERIAL:
            settle_color_material(gl)
        gl.state.set(gl.state.key_of(capability), on)
    elif capability in KINDS:
        array_pointers.enable_slot(gl, array_pointers.slot_of(gl, capability), on)
    else:
        raise invalid_enum("capability", capability)


@command("glEnable")
def enable(gl: Machine, capability: int) -> None:
    _switch(gl, capability, True)


@command("glDisable")
def disable(gl: Machine, capability: int) -> None:
    _switch(gl, capability, False)


@command("glIsEnabled", listed=False)
def is_enabled(gl: Machine, capability: int) -> bool:
    if capability == GL.CLIENT_ARRAYS_ANGLE:
        return gl.client_arrays
    if capability in KINDS:
        return array_pointers.slot_of(gl, capability) in gl.state.arrays.enabled
    return bool(gl.values[gl.state.key_of(check_enum("capability", capability, table.CAPABILITIES))])


@command("glHint")
def hint(gl: Machine, target: int, mode: int) -> None:
    check_enum("hint", mode, (GL.FASTEST, GL.NICEST, GL.DONT_CARE))
    gl.state.set(check_enum("hint target", target, table.HINTS), mode)
