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
from legacyarrays.context.captured import Mesh, Texture
from legacyarrays.errors import SetupError
from legacyarrays.geometry import matrices
from legacyarrays.geometry.datatypes import Array
from legacyarrays.spec.registry import GL

try:
    import pygltflib  # type: ignore[import-untyped, unused-ignore]
except ImportError:
    raise SetupError("saving glTF needs the extra legacyarrays[gltf]: pip install pygltflib") from None

_UNLIT = "KHR_materials_unlit"


def _linear(colors: Any) -> Array:
    """Legacy colours went to the screen as they were, and glTF's are linear."""
    colors = np.nan_to_num(np.array(colors, np.float32)).clip(0, 1)
    rgb = colors[..., :3]
    colors[..., :3] = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return np.asarray(colors.clip(0, 1))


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

    def _material(self, mesh: Mesh, base: Sequence[float], lit: bool) -> int:
        key = (tuple(base), lit, mesh.material, mesh.texture, mesh.blended, mesh.two_sided)
        if key not in self._materials:
            surface = pygltflib.PbrMetallicRoughness(baseColorFactor=_linear(base).tolist(), metallicFactor=0.0)
            surface.baseColorTexture = mesh.texture and self._texture(mesh.texture)
            alpha = "BLEND" if mesh.blended else "OPAQUE"
            material = pygltflib.Material(pbrMetallicRoughness=surface, alphaMode=alpha, doubleSided=mesh.two_sided)
            if lit and mesh.material:
                material.emissiveFactor = _linear(mesh.material.emission)[:3].tolist()
                if any(mesh.material.specular[:3]):
                    # The roughness whose highlight is as wide as that of the Blinn-Phong exponent.
                    surface.roughnessFactor = (2 / (mesh.material.shininess + 2)) ** 0.25
            else:
                material.extensions, self.gltf.extensionsUsed = {_UNLIT: {}}, [_UNLIT]
            self._materials[key] = _added(self.gltf.materials, material)
        return self._materials[key]

    def _node(self, **contents: int) -> None:
        self.gltf.scenes[0].nodes.append(_added(self.gltf.nodes, pygltflib.Node(**contents)))

    def add_mesh(self, mesh: Mesh) -> None:
        """In eye space, since a node's matrix may not shear or project as a modelview matrix may."""
        eye = np.pad(mesh.positions, [(0, 0), (0, 1)], constant_values=1) @ mesh.modelview
        positions = eye[:, :3] / eye[:, 3:]
        finite = np.isfinite(positions).all(axis=1)
        used, indices = np.unique(mesh.indices[finite[mesh.indices].all(axis=1)], return_inverse=True)
        if not len(used):
            return
        positions, colors = positions[used], mesh.colors[used]
        bounds = {"min": positions.min(axis=0).tolist(), "max": positions.max(axis=0).tolist()}
        attributes = pygltflib.Attributes(POSITION=self._attribute(positions, **bounds))
        replaced = mesh.texture is not None and mesh.texture.environment in (GL.REPLACE, GL.DECAL)
        material = None if replaced else mesh.material
        base: Sequence[float] = (1.0, 1.0, 1.0, 1.0)
        if material and "diffuse" not in material.from_colors:
            base = material.diffuse
        elif not replaced and (colors == colors[0]).all():
            base = tuple(colors[0].tolist())
        elif not replaced:
            attributes.COLOR_0 = self._attribute(_linear(colors))
        if material:
            normals = mesh.normals[used] @ matrices.normal_array(mesh.modelview)
            normals /= np.linalg.norm(normals, axis=1, keepdims=True)
            attributes.NORMAL = self._attribute(np.where(np.isfinite(normals).all(axis=1)[:, None], normals, (0, 0, 1)))
        if mesh.texture:
            attributes.TEXCOORD_0 = self._attribute(np.nan_to_num(mesh.texcoords[used]) * (1, -1) + (0, 1))
        look = self._material(mesh, base, lit=material is not None)
        primitive = pygltflib.Primitive(
            attributes=attributes, indices=self._indices(indices), mode=mesh.mode, material=look
        )
        self._node(mesh=_added(self.gltf.meshes, pygltflib.Mesh(primitives=[primitive])))

    def add_camera(self, meshes: Sequence[Mesh]) -> None:
        """The first perspective projection, at the origin."""
        for mesh in meshes:
            (across, *_), (_, upward, *_), (*_, scale, divisor), (*_, offset, _) = mesh.projection.tolist()
            if divisor == -1 and across > 0 and upward > 0 and scale <= -1 and offset < 0:
                lens = pygltflib.Perspective(aspectRatio=upward / across, yfov=2 * math.atan(1 / upward))
                lens.znear, lens.zfar = offset / (scale - 1), offset / (scale + 1) if scale < -1 else None
                self._node(camera=_added(self.gltf.cameras, pygltflib.Camera(type="perspective", perspective=lens)))
                return

    def write(self, path: Path) -> None:
        self.gltf.buffers.append(pygltflib.Buffer(byteLength=len(self._blob)))
        self.gltf.set_binary_blob(bytes(self._blob))
        path.write_bytes(b"".join(self.gltf.save_to_bytes()))


def save(meshes: Sequence[Mesh], path: str | os.PathLike[str]) -> None:
    document = _Document()
    with np.errstate(all="ignore"):
        for mesh in meshes:
            document.add_mesh(mesh)
    if not document.gltf.meshes:
        raise ValueError(f"cannot write {path}: no points, lines or polygons were drawn")
    document.add_camera(meshes)
    with pictures.replacing(path) as draft:
        document.write(draft)
