"""Turns whatever is drawn into plain meshes."""

import itertools
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.context.captured import Material, Mesh, Texture
from legacyarrays.context.observing import observed
from legacyarrays.geometry import matrices
from legacyarrays.geometry import mesh as geometry
from legacyarrays.geometry.datatypes import Array
from legacyarrays.spec import slots
from legacyarrays.spec.registry import GL
from legacyarrays.state import textures
from legacyarrays.state.shading import MATERIAL_SLOTS, Shading

_MODES = {1: GL.POINTS, 2: GL.LINES, 3: GL.TRIANGLES}
_PROPERTIES = {GL.AMBIENT: "ambient", GL.DIFFUSE: "diffuse", GL.SPECULAR: "specular", GL.EMISSION: "emission"}
_MATERIAL_KEYS = [(GL.FRONT, name) for name in (*_PROPERTIES, GL.SHININESS)]
_VERTEX_FIELDS = ("positions", "normals", "colors", "texcoords")
# For each of red, green, blue and alpha: the stored channel that gives it, or 4 for full intensity.
_CHANNELS = {
    GL.ALPHA: [4, 4, 4, 3], GL.LUMINANCE: [0, 0, 0, 4], GL.LUMINANCE_ALPHA: [0, 0, 0, 3], GL.INTENSITY: [0, 0, 0, 0],
    GL.RGB: [0, 1, 2, 4], GL.RGBA: [0, 1, 2, 3],
}  # fmt: skip


class Meshes(list[Mesh]):
    def save(self, path: str | os.PathLike[str]) -> None:
        """Write binary glTF. It needs the extra `legacyarrays[gltf]`."""
        from legacyarrays.context import gltf

        gltf.save(self, path)


def _setting(mesh: Mesh) -> tuple[Any, ...]:
    placement = mesh.modelview.tobytes(), mesh.projection.tobytes()
    return mesh.mode, placement, mesh.material, mesh.texture, mesh.blended, mesh.two_sided


def _joined(parts: list[Mesh]) -> Mesh:
    firsts = itertools.accumulate((len(part.positions) for part in parts), initial=0)
    fields: dict[str, Any] = {name: np.concatenate([getattr(part, name) for part in parts]) for name in _VERTEX_FIELDS}
    indices = np.concatenate([part.indices + np.uint32(first) for part, first in zip(parts, firsts, strict=False)])
    return replace(parts[0], indices=indices, **fields)


class Capture:
    """While it is `running`, it keeps a copy of everything that one context draws."""

    def __init__(self, gl: Machine, leaves_out: Callable[[], bool] = lambda: False) -> None:
        """`leaves_out` is asked during each draw."""
        self._gl, self._leaves_out = gl, leaves_out
        self._parts: list[Mesh] = []
        self._textures: dict[textures.Texture, dict[tuple[int, ...], Texture]] = {}

    @contextmanager
    def running(self) -> Iterator[None]:
        gl, outer = self._gl, self._gl.sink

        def sink(mesh: geometry.Mesh) -> None:
            if len(mesh.blocks):
                if not self._leaves_out():
                    with np.errstate(all="ignore"):
                        self._add(mesh)
                if outer:
                    outer(mesh)
                else:
                    gl.core.render_mesh(mesh.handle(gl.core))

        def forget(texture: textures.Texture, *_: Any, **__: Any) -> None:
            self._textures.pop(texture, None)

        with ExitStack() as stack:
            for upload in "define", "update", "update_compressed", "copy":
                stack.enter_context(observed(gl.renderer.textures, upload, forget))
            stack.callback(setattr, gl, "sink", outer)
            gl.sink = sink
            yield

    def take(self) -> list[Mesh]:
        """What has been drawn since the last time. Neighbours that differ only in their vertices are one mesh."""
        parts, self._parts = self._parts, []
        return [_joined(list(group)) for _, group in itertools.groupby(parts, _setting)]

    def _add(self, mesh: geometry.Mesh) -> None:
        state, values = self._gl.state, self._gl.values
        flat = values[GL.SHADE_MODEL] == GL.FLAT
        shading = Shading(self._gl.core, state, mesh)
        positions, colors = mesh.columns[slots.POSITION], self._colors(shading)
        texture, texcoords = self._texturing(shading)
        for assembly in mesh.assemblies(self._gl.core):
            corners = mesh.vertices_at(assembly.corners())
            if corners.shape[1] == 3 and values[GL.FRONT_FACE] == GL.CW:
                corners = corners[:, [1, 0, 2]]
            for material, chosen in self._by_material(mesh, corners):
                if flat:
                    # Each primitive gets vertices of its own, all shaded as its last.
                    used, indices = chosen.ravel(), np.arange(chosen.size)
                    shaded = np.repeat(chosen[:, -1], chosen.shape[1])
                else:
                    used, indices = np.unique(chosen, return_inverse=True)
                    shaded = used
                part = Mesh(
                    _MODES[chosen.shape[1]],
                    _floats(positions[used, :3] / positions[used, 3:]),
                    _floats(shading.attribute(slots.NORMAL)[shaded, :3]),
                    _floats(colors[shaded]),
                    _floats(texcoords[used]),
                    indices.astype(np.uint32).reshape(chosen.shape),
                    _floats(shading.modelview),
                    _floats(matrices.as_array(state.projection.top)),
                    material,
                    texture,
                    bool(values[GL.BLEND]),
                    not values[GL.CULL_FACE] or values[GL.CULL_FACE_MODE] == GL.FRONT,
                )
                self._parts.append(part)

    def _colors(self, shading: Shading) -> Array:
        surface = self._gl.surface
        if not self._gl.renderer.target.visual.color_index:
            return shading.attribute(slots.COLOR)
        numbers = np.rint(shading.attribute(slots.INDEX)[:, 0]).astype(np.int64) % len(surface.palette)
        return np.asarray(surface.palette[numbers] / 255)

    def _by_material(self, mesh: geometry.Mesh, corners: Array) -> Iterator[tuple[Material | None, Array]]:
        """Where the material changes between vertices, a primitive takes that of its last."""
        values = self._gl.values
        if not values[GL.LIGHTING]:
            yield None, corners
            return
        tracked = tuple(_PROPERTIES[name] for face, name in self._gl.state.tracked_materials() if face == GL.FRONT)
        rows = np.empty((len(corners) if mesh.has_materials else 1, len(_MATERIAL_KEYS), 4))
        for place, key in enumerate(_MATERIAL_KEYS):
            column = mesh.columns.get(MATERIAL_SLOTS[key])
            rows[:, place] = values[key] if column is None else column[corners[:, -1]]
        changes = np.flatnonzero((rows[1:] != rows[:-1]).any(axis=(1, 2))) + 1
        for first, chosen in zip((0, *changes), np.split(corners, changes), strict=True):
            ambient, diffuse, specular, emission, shininess = map(tuple, rows[first].tolist())
            yield Material(ambient, diffuse, specular, emission, shininess[0], tracked), chosen

    def _texturing(self, shading: Shading) -> tuple[Texture | None, Array]:
        """The texture of the first unit that has a flat one with colours, and that unit's coordinates."""
        values = self._gl.values
        for unit, target in self._gl.state.enabled_targets().items():
            texture = self._gl.state.bound_texture(target, unit)
            is_flat = target in (GL.TEXTURE_1D, GL.TEXTURE_2D, GL.TEXTURE_RECTANGLE)
            if is_flat and texture.sampling and texture.base and texture.base.format.base in _CHANNELS:
                texcoords = shading.texcoords(unit)
                scale = texture.base.size[:2] if target == GL.TEXTURE_RECTANGLE else 1
                copy = self._copy_of(texture, values[unit, GL.TEXTURE_ENV_MODE])
                return copy, texcoords[:, :2] / texcoords[:, 3:] / scale
        texcoords = shading.texcoords(0)
        return None, texcoords[:, :2] / texcoords[:, 3:]

    def _copy_of(self, texture: textures.Texture, environment: int) -> Texture:
        parameters = texture.parameters
        settings = (parameters.min_filter, parameters.mag_filter, *parameters.wraps[:2], int(environment))
        copies, base = self._textures.setdefault(texture, {}), texture.base
        assert base is not None
        if settings not in copies:
            texels = np.empty((*base.size[::-1], 4), np.uint8)
            self._gl.renderer.textures.read(texture, texture.target, parameters.base_level, texels)
            self._gl.flush()
            channels = np.pad(texels[0], [(0, 0), (0, 0), (0, 1)], constant_values=255)
            copies[settings] = Texture(np.ascontiguousarray(channels[..., _CHANNELS[base.format.base]]), *settings)
        return copies[settings]


def _floats(values: Array) -> Array:
    return np.ascontiguousarray(values, np.float32)
