"""KHR_debug's labels of objects."""

from collections.abc import Callable

from legacyarrays.commands import results
from legacyarrays.commands.debug.messages import given_text
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.shaders.shader_objects import either
from legacyarrays.commands.syncs import check_sync
from legacyarrays.commands.table import command
from legacyarrays.errors import check_enum, check_not_negative, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.debug import LABEL_BYTES
from legacyarrays.state.names import CoreNames
from legacyarrays.state.objects import unwrapped
from legacyarrays.state.shaders import ProgramObject, Shader

# Returns the object that has a given name, or None.
Finder = Callable[[Machine, int], object]
# Each label is kept with its object, so that a later object of the same name does not inherit it.
Labels = dict[tuple[int, int], tuple[object, bytes]]


def _in_core(table: str) -> Finder:
    return lambda gl, name: CoreNames(gl.core, table, unwrapped).objects.get(name)


def _sampler(gl: Machine, name: int) -> object:
    """A sampler exists as soon as its name is generated, but the core creates it on first use, so query it first."""
    if name in gl.shared.samplers:
        gl.core.glGetSamplerParameteriv(name, GL.TEXTURE_WRAP_S, bytearray(4))
    return gl.shared.samplers.objects.get(name)


def _list(gl: Machine, name: int) -> object:
    """An empty list from glGenLists has no object, so its name stands in for one."""
    return gl.shared.lists.objects.get(name, name) if name in gl.shared.lists else None


def _among_programs(kind: type) -> Finder:
    def find(gl: Machine, name: int) -> object:
        found = either(gl, name) if name in gl.shared.programs.objects else None
        return found if isinstance(found, kind) else None

    return find


_FINDERS: dict[int, Finder] = {
    GL.BUFFER: _in_core("buffers"),
    GL.TEXTURE: _in_core("textures"),
    GL.QUERY: _in_core("queries"),
    GL.VERTEX_ARRAY: _in_core("vertex_arrays"),
    GL.SAMPLER: _sampler,
    GL.DISPLAY_LIST: _list,
    GL.SHADER: _among_programs(Shader),
    GL.PROGRAM: _among_programs(ProgramObject),
    GL.FRAMEBUFFER: lambda gl, name: gl.framebuffers.objects.get(name),
    GL.RENDERBUFFER: lambda gl, name: gl.shared.renderbuffers.objects.get(name),
}
_UNSHARED = (GL.QUERY, GL.VERTEX_ARRAY, GL.FRAMEBUFFER)


def _find(gl: Machine, kind: int, name: int) -> tuple[Labels, object]:
    found = _FINDERS[check_enum("kind of object", kind, _FINDERS)](gl, name)
    if found is None:
        raise invalid_value(f"no {token_name(kind)} has the name {name}")
    return gl.labels if kind in _UNSHARED else gl.shared.labels, found


def _forget_deleted(gl: Machine, labels: Labels) -> None:
    """A label keeps its object alive, so each new label checks the two oldest, and drops those of deleted objects."""
    for _ in range(2):
        key = next(iter(labels), None)
        if key and (entry := labels.pop(key, None)) and _FINDERS[key[0]](gl, key[1]) == entry[0]:
            labels[key] = entry


def _read(length: int, label: Memory) -> bytes:
    return b"" if label.is_null else given_text(label, length, "the label", LABEL_BYTES)


def _write(label: bytes, room: int, length: Memory, place: Memory) -> None:
    """Writes the label and its length. If `place` is null, the length is that of the whole label."""
    check_not_negative(bufSize=room)
    results.write(*results.text(label, len(label) + 1 if place.is_null else room, length, place))


@command("glObjectLabel", listed=False)
def set_label(gl: Machine, kind: int, name: int, length: int, label: Memory) -> None:
    labels, found = _find(gl, kind, name)
    labels[kind, name] = found, _read(length, label)
    _forget_deleted(gl, labels)


@command("glGetObjectLabel", listed=False)
def get_label(gl: Machine, kind: int, name: int, room: int, length: Memory, place: Memory) -> None:
    labels, found = _find(gl, kind, name)
    owner, label = labels.get((kind, name), (None, b""))
    _write(label if owner == found else b"", room, length, place)


@command("glObjectPtrLabel", listed=False)
def set_sync_label(gl: Machine, sync: Memory, length: int, label: Memory) -> None:
    gl.shared.syncs[check_sync(gl, sync.address)] = _read(length, label)


@command("glGetObjectPtrLabel", listed=False)
def get_sync_label(gl: Machine, sync: Memory, room: int, length: Memory, place: Memory) -> None:
    _write(gl.shared.syncs[check_sync(gl, sync.address)], room, length, place)
