"""Sync objects and timestamps.

Programs get the driver's own handles, which are validated before the driver sees them.
"""

import ctypes

from legacyarrays.commands import results
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.queries import GETTERS
from legacyarrays.commands.table import command
from legacyarrays.errors import GLError, check_enum, check_not_negative, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL

_FIXED = {GL.OBJECT_TYPE: GL.SYNC_FENCE, GL.SYNC_CONDITION: GL.SYNC_GPU_COMMANDS_COMPLETE, GL.SYNC_FLAGS: 0}


def _long_integer(gl: Machine, name: int) -> int:
    value = ctypes.c_int64()
    gl.renderer.driver.glGetInteger64v(name, ctypes.byref(value))
    return value.value


def _timestamp(gl: Machine) -> int:
    gl.flush()
    return _long_integer(gl, GL.TIMESTAMP)


GETTERS[GL.TIMESTAMP] = _timestamp
GETTERS[GL.MAX_SERVER_WAIT_TIMEOUT] = lambda gl: _long_integer(gl, GL.MAX_SERVER_WAIT_TIMEOUT)


def check_sync(gl: Machine, sync: int) -> int:
    if sync not in gl.shared.syncs:
        raise invalid_value(f"{sync:#x} is not a sync object")
    return sync


def _check_flags(flags: int, allowed: int = 0) -> None:
    if flags & ~allowed:
        raise invalid_value(f"flags has the unknown bits {flags & ~allowed:#x}")


@command("glFenceSync", listed=False)
def fence(gl: Machine, condition: int, flags: int) -> int:
    check_enum("condition", condition, (GL.SYNC_GPU_COMMANDS_COMPLETE,))
    _check_flags(flags)
    gl.flush()
    sync = int(gl.renderer.driver.glFenceSync(condition, flags))
    if not sync:
        raise GLError(GL.OUT_OF_MEMORY, "the driver could not make a fence")
    gl.shared.syncs[sync] = b""
    return sync


@command("glIsSync", listed=False)
def is_sync(gl: Machine, sync: int) -> bool:
    return sync in gl.shared.syncs


@command("glDeleteSync", listed=False)
def delete_sync(gl: Machine, sync: int) -> None:
    if sync and gl.shared.syncs.pop(check_sync(gl, sync), None) is not None:
        gl.renderer.driver.glDeleteSync(sync)


@command("glClientWaitSync", listed=False)
def client_wait(gl: Machine, sync: int, flags: int, timeout: int) -> int:
    check_sync(gl, sync)
    _check_flags(flags, GL.SYNC_FLUSH_COMMANDS_BIT)
    if flags:
        gl.flush()
    return int(gl.renderer.driver.glClientWaitSync(sync, flags, timeout))


@command("glWaitSync")
def server_wait(gl: Machine, sync: int, flags: int, timeout: int) -> None:
    check_sync(gl, sync)
    _check_flags(flags)
    if timeout != GL.TIMEOUT_IGNORED:
        raise invalid_value(f"timeout is {timeout}, and must be GL_TIMEOUT_IGNORED")
    gl.flush()
    gl.renderer.driver.glWaitSync(sync, flags, timeout)


@command("glGetSynciv", listed=False)
def get_sync(gl: Machine, sync: int, name: int, room: int, length: Memory, place: Memory) -> None:
    check_sync(gl, sync)
    check_enum("sync parameter", name, (*_FIXED, GL.SYNC_STATUS))
    check_not_negative(count=room)
    driver = gl.renderer.driver
    values = [_FIXED[name] if name in _FIXED else driver.ask(driver.glGetSynciv, sync, name, 1, 0)][:room]
    results.write((length, results.integers(len(values))), (place, results.integers(*values)))
