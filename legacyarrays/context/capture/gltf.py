"""Writes captured meshes as binary glTF, through pygltflib."""

import io
import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from legacyarrays import pictures
from legacyarrays.context.capture.captured import Material, Mesh, Texture
from legacyarrays.context.capture.gltf_cameras import Camera, camera_for, flip_for
from legacyarrays.context.capture.gltf_lights import eye_positions, lights_of, linear
from legacyarrays.errors import SetupError
from legacyarrays.geometry import matrices
from legacyarrays.geometry.datatypes import Array
from legacyarrays.spec.registry import GL

try:
    import pygltflib  # type: ignore[import-untyped, unused-ignore]
except ImportError:
    raise SetupError("saving glTF needs the extra legacyarrays[gltf]: pip install pygltflib") from None

_UNLIT, _LIGHTS = "KHR_materials_unlit", "KHR_lights_punctual"
_NO_BLENDING = (GL.ONE, GL.ZERO)
_IDENTITY = tuple(np.eye(4).ravel())


def _alpha_mode(mesh: Mesh) -> tuple[str, float | None]:
    """Returns glTF's alpha mode and cutoff. glTF can only blend by alpha, or discard fragments below a cutoff."""
    if mesh.blend and mesh.blend.factors[:2] != _NO_BLENDING:
        return "BLEND", None
    func, reference = mesh.alpha_test or (GL.ALWAYS, 0)
    # The alpha test compares 8-bit values, so put the cutoff halfway between two of them.
    level = round(float(np.nan_to_num(reference).clip(0, 1)) * 255)
    if func == GL.GREATER or (func == GL.NOTEQUAL and level == 0):
        return "MASK", (level + 0.5) / 255
    if func == GL.GEQUAL or (func == GL.EQUAL and level == 255):
        return "MASK", max(level - 0.5, 0) / 255
    return "OPAQUE", None


def _is_culled_whole(mesh: Mesh) -> bool:
    return mesh.mode == GL.TRIANGLES and mesh.cull == GL.FRONT_AND_BACK


def _added(items: list[Any], item: Any) -> int:
    items.append(item)
    return len(items) - 1


class _Document:
    def __init__(self) -> None:
        asset = pygltflib.Asset(generator="legacyarrays")
        self.gltf = pygltflib.GLTF2(asset=asset, scene=0, scenes=[pygltflib.Scene()])
        self._blob = bytearray()
        self._textures: dict[Texture, int] = {}
        self._materials: dict[tuple[Any, ...], int] = {}

    def _view(self, data: bytes, target: int | None = None) -> int:
        view = pygltflib.BufferView(buffer=0, byteOffset=len(self._blob), byteLength=len(data), target=target)
        self._blob += data + bytes(-len(data) % 4)
        return _added(self.gltf.bufferViews, view)

    def _attribute(self, rows: Array, **bounds: list[float]) -> int:
        view = self._view(rows.astype("<f4").tobytes(), GL.ARRAY_BUFFER)
        fields = {"componentType": GL.FLOAT, "count": len(rows), "type": f"VEC{rows.shape[1]}"}
        return _added(self.gltf.accessors, pygltflib.Accessor(bufferView=view, **fields, **bounds))

    def _indices(self, indices: Array) -> int:
        view = self._view(indices.astype("<u4").tobytes(), GL.ELEMENT_ARRAY_BUFFER)
        fields = {"componentType": GL.UNSIGNED_INT, "count": indices.size, "type": "SCALAR"}
        return _added(self.gltf.accessors, pygltflib.Accessor(bufferView=view, **fields))

    def _texture(self, texture: Texture) -> Any:
        if texture not in self._textures:
            png = io.BytesIO()
            Image.fromarray(texture.pixels[::-1]).save(png, "PNG")
            image = pygltflib.Image(bufferView=self._view(png.getvalue()), mimeType="image/png")
            wrap_s, wrap_t = (
                wrap if wrap in (GL.REPEAT, GL.MIRRORED_REPEAT) else GL.CLAMP_TO_EDGE
                for wrap in (texture.wrap_s, texture.wrap_t)
            )
            filters = {"minFilter": texture.min_filter, "magFilter": texture.mag_filter}
            sampler = _added(self.gltf.samplers, pygltflib.Sampler(wrapS=wrap_s, wrapT=wrap_t, **filters))
            made = pygltflib.Texture(source=_added(self.gltf.images, image), sampler=sampler)
            self._textures[texture] = _added(self.gltf.textures, made)
        return pygltflib.TextureInfo(index=self._textures[texture])

    def _material(self, mesh: Mesh, base: Sequence[float], lit: Material | None) -> int:
        mode, cutoff = _alpha_mode(mesh)
        key = (tuple(base), lit, mesh.texture, mode, cutoff, mesh.cull is None)
        if key not in self._materials:
            surface = pygltflib.PbrMetallicRoughness(baseColorFactor=linear(base).tolist(), metallicFactor=0.0)
            surface.baseColorTexture = mesh.texture and self._texture(mesh.texture)
            material = pygltflib.Material(
                pbrMetallicRoughness=surface, alphaMode=mode, alphaCutoff=cutoff, doubleSided=mesh.cull is None
            )
            if lit:
                material.emissiveFactor = linear(lit.emission)[:3].tolist()
                if any(lit.specular[:3]):
                    # The roughness whose highlight is as wide as that of the Blinn-Phong exponent.
                    surface.roughnessFactor = (2 / (lit.shininess + 2)) ** 0.25
            else:
                material.extensions = {self._using(_UNLIT): {}}
            self._materials[key] = _added(self.gltf.materials, material)
        return self._materials[key]

    def _using(self, extension: str) -> str:
        if extension not in self.gltf.extensionsUsed:
            self.gltf.extensionsUsed.append(extension)
        return extension

    def _node(self, **contents: Any) -> None:
        self.gltf.scenes[0].nodes.append(_added(self.gltf.nodes, pygltflib.Node(**contents)))

    def add_mesh(self, mesh: Mesh) -> None:
        """Adds the mesh in eye space, since a glTF node's matrix cannot shear or project as a modelview matrix can."""
        flip = flip_for(mesh.projection)
        positions = (eye_positions(mesh) * flip).astype(np.float32)
        # glTF can cull only back faces, so reverse the winding where front faces are culled.
        shows_backs = mesh.mode == GL.TRIANGLES and mesh.cull == GL.FRONT
        corners = mesh.indices[:, ::-1] if shows_backs else mesh.indices
        finite: Array = np.asarray(np.isfinite(positions).all(axis=1))
        used, indices = np.unique(corners[finite[corners].all(axis=1)], return_inverse=True)
        if not len(used):
            return
        positions, colors = positions[used], mesh.colors[used]
        bounds = {"min": positions.min(axis=0).tolist(), "max": positions.max(axis=0).tolist()}
        attributes = pygltflib.Attributes(POSITION=self._attribute(positions, **bounds))
        replaced = mesh.texture is not None and mesh.texture.environment in (GL.REPLACE, GL.DECAL)
        lit_back = mesh.back_material if shows_backs else None
        material = None if replaced else lit_back or mesh.material
        base: Sequence[float] = (1.0, 1.0, 1.0, 1.0)
        if material and "diffuse" not in material.from_colors:
            base = material.diffuse
        elif not replaced and (colors == colors[0]).all():
            base = tuple(colors[0].tolist())
        elif not replaced:
            attributes.COLOR_0 = self._attribute(linear(colors))
        if material:
            normals = mesh.normals[used] @ matrices.normal_array(mesh.modelview) * (-flip if lit_back else flip)
            normals /= np.linalg.norm(normals, axis=1, keepdims=True)
            attributes.NORMAL = self._attribute(np.where(np.isfinite(normals).all(axis=1)[:, None], normals, (0, 0, 1)))
        if mesh.texture:
            attributes.TEXCOORD_0 = self._attribute(np.nan_to_num(mesh.texcoords[used]) * (1, -1) + (0, 1))
        look = self._material(mesh, base, material)
        primitive = pygltflib.Primitive(
            attributes=attributes, indices=self._indices(indices), mode=mesh.mode, material=look
        )
        self._node(mesh=_added(self.gltf.meshes, pygltflib.Mesh(primitives=[primitive])))

    def add_cameras(self, meshes: Sequence[Mesh]) -> None:
        """Adds a camera for each projection: the perspective ones in order, then the others, most primitives first."""
        shown: dict[bytes, list[Mesh]] = {}
        for mesh in meshes:
            shown.setdefault(mesh.projection.tobytes(), []).append(mesh)
        ranks: dict[Camera, float] = {}
        for group in shown.values():
            if found := camera_for(group[0].projection, any(mesh.depth_test for mesh in group)):
                ranks[found] = math.inf if found.kind == "perspective" else sum(len(mesh.indices) for mesh in group)
        for kind, lens, matrix in sorted(ranks, key=ranks.__getitem__, reverse=True):
            made = (pygltflib.Perspective if kind == "perspective" else pygltflib.Orthographic)(**dict(lens))
            camera = _added(self.gltf.cameras, pygltflib.Camera(type=kind, **{kind: made}))
            self._node(camera=camera, matrix=None if matrix == _IDENTITY else list(matrix))

    def add_lights(self, meshes: Sequence[Mesh]) -> None:
        for light, placement in lights_of(meshes):
            lights = self.gltf.extensions.setdefault(self._using(_LIGHTS), {"lights": []})["lights"]
            self._node(extensions={_LIGHTS: {"light": _added(lights, light)}}, **placement)

    def write(self, path: Path) -> None:
        self.gltf.buffers.append(pygltflib.Buffer(byteLength=len(self._blob)))
        self.gltf.set_binary_blob(bytes(self._blob))
        path.write_bytes(b"".join(self.gltf.save_to_bytes()))


def save(meshes: Sequence[Mesh], path: str | os.PathLike[str]) -> None:
    document = _Document()
    meshes = [mesh for mesh in meshes if not _is_culled_whole(mesh)]
    with np.errstate(all="ignore"):
        for mesh in meshes:
            document.add_mesh(mesh)
        document.add_cameras(meshes)
        document.add_lights(meshes)
    if not document.gltf.meshes:
        raise ValueError(f"cannot write {path}: no points, lines or polygons were drawn")
    with pictures.replacing(path) as draft:
        document.write(draft)
