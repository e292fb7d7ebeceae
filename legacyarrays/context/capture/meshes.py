"""Makes a capture's meshes: of one draw's geometry, and of a bitmap or an image."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.context.capture.captured import Material, Mesh, Unit
from legacyarrays.context.capture.state import Fields
from legacyarrays.geometry import matrices
from legacyarrays.geometry import mesh as geometry
from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.geometry.primitives import Assembly
from legacyarrays.spec import slots, table
from legacyarrays.spec.registry import GL
from legacyarrays.state.shading import MATERIAL_SLOTS, Shading

_MODES = {1: GL.POINTS, 2: GL.LINES, 3: GL.TRIANGLES}
_PROPERTIES = {GL.AMBIENT: "ambient", GL.DIFFUSE: "diffuse", GL.SPECULAR: "specular", GL.EMISSION: "emission"}
_MATERIAL_NAMES = (*_PROPERTIES, GL.SHININESS)
# By provoking corner: the corner order and edge order that reverse a triangle's winding and keep that corner in place.
_TURNED_OVER = {-1: ([1, 0, 2], [0, 2, 1]), 0: ([0, 2, 1], [2, 1, 0])}
_SQUARE = np.array([(0, 0), (1, 0), (0, 1), (1, 1)])
# Nothing before the fragment stage acts on a bitmap or an image.
_PLAIN_RECTANGLE: Fields = {
    "mode": GL.TRIANGLES, "material": None, "back_material": None, "vertex_materials": None, "lights": (),
    "light_model": None, "shade_model": GL.SMOOTH, "clip_planes": (), "depth_range": (0.0, 1.0), "cull": None,
    "two_sided": True, "clockwise": False, "polygon_mode": (GL.FILL, GL.FILL), "polygon_offset": None,
    "polygon_stipple": None, "polygon_smooth": False,
}  # fmt: skip


def _floats(values: Any) -> Array:
    return np.ascontiguousarray(values, np.float32)


def palette_colors(gl: Machine, indices: Any) -> Array:
    palette = gl.surface.palette
    return np.asarray(palette[np.rint(indices).astype(np.int64) % len(palette)] / 255)


def _unit_coords(units: tuple[Unit, ...], columns: list[Array], count: int) -> Array:
    """Stacks the units' texture coordinates. A rectangle texture's are normalized to run from 0 to 1."""
    coords = np.empty((count, len(units), 4), np.float32)
    for place, (unit, column) in enumerate(zip(units, columns, strict=True)):
        coords[:, place] = column
        if unit.texture.target == GL.TEXTURE_RECTANGLE:
            coords[:, place, :2] /= unit.texture.pixels.shape[1::-1]
    return coords


class _Draw:
    """One draw's geometry, and the state that it is drawn with."""

    def __init__(self, gl: Machine, mesh: geometry.Mesh, fields: Fields) -> None:
        self._gl, self._mesh, self._fields = gl, mesh, fields
        self._shading = shading = Shading(gl.core, gl.state, mesh)
        self._matrices: Fields = {
            "modelview": _floats(shading.modelview),
            "projection": _floats(matrices.as_array(gl.state.projection.top)),
        }
        self._placed, self._shaded = self._placed_columns(), self._shaded_columns()

    def _placed_columns(self) -> dict[str, Array | None]:
        """The vertex attributes that each corner keeps under flat shading."""
        shading, values, units = self._shading, self._gl.values, self._fields["units"]
        positions = self._mesh.columns[slots.POSITION]
        coords = _unit_coords(units, [shading.texcoords(unit.number) for unit in units], len(positions))
        place = next((place for place, unit in enumerate(units) if unit.texture is self._fields["texture"]), None)
        first = shading.texcoords(0) if place is None else coords[:, place]
        has_fog_coords = values[GL.FOG] and values[GL.FOG_COORD_SRC] == GL.FOG_COORD
        return {
            "positions": positions[:, :3] / positions[:, 3:],
            "homogeneous": positions,
            "texcoords": first[:, :2] / first[:, 3:],
            "unit_coords": coords,
            "fog_coords": shading.attribute(slots.FOG_COORD)[:, 0] if has_fog_coords else None,
        }

    def _shaded_columns(self) -> dict[str, Array | None]:
        """The vertex attributes that flat shading takes from the provoking vertex."""
        shading, values = self._shading, self._gl.values
        colors, secondary, indices = shading.attribute(slots.COLOR), None, None
        if self._fields["target"].color_index:
            colors = palette_colors(self._gl, shading.attribute(slots.INDEX)[:, 0])
            back = GL.BACK if values[GL.LIGHT_MODEL_TWO_SIDE] else GL.FRONT
            indices = np.hstack([shading.colors(face, indexed=True) for face in (GL.FRONT, back)])
        elif values[GL.COLOR_SUM] and not values[GL.LIGHTING]:
            secondary = shading.attribute(slots.SECONDARY_COLOR)[:, :3]
        normals = shading.attribute(slots.NORMAL)[:, :3]
        return {"normals": normals, "colors": colors, "secondary_colors": secondary, "color_indices": indices}

    def meshes(self, assembly: Assembly) -> Iterator[Mesh]:
        fields, provoking = self._fields, self._fields["provoking_corner"]
        corners, edges, starts = self._mesh.vertices_at(assembly.corners()), None, assembly.starts()
        if corners.shape[1] == 3:
            edges = assembly.edges(self._shading.attribute(slots.EDGE_FLAG)[corners, 0])
            if fields["clockwise"]:
                corners, edges = corners[:, _TURNED_OVER[provoking][0]], edges[:, _TURNED_OVER[provoking][1]]
        for materials, rows in self._by_material(corners[:, provoking]):
            chosen = corners[rows]
            if fields["shade_model"] == GL.FLAT:
                # Each primitive gets vertices of its own, all shaded as its provoking one.
                used, indices = chosen.ravel(), np.arange(chosen.size)
                shaded = np.repeat(chosen[:, provoking], chosen.shape[1])
            else:
                used, indices = np.unique(chosen, return_inverse=True)
                shaded = used
            columns: Fields = {
                name: None if column is None else _floats(column[vertices])
                for group, vertices in ((self._placed, used), (self._shaded, shaded))
                for name, column in group.items()
            }
            yield Mesh(
                kind="mesh",
                mode=_MODES[chosen.shape[1]],
                indices=indices.astype(np.uint32).reshape(chosen.shape),
                edges=None if edges is None else edges[rows],
                starts=starts[rows],
                vertex_materials=self._vertex_materials(shaded),
                image=None,
                **materials,
                **columns,
                **self._matrices,
                **fields,
            )

    def _materials_at(self, vertices: Array) -> Array:
        """Shaped (vertices, 2, 5, 4). The back has the front's values unless lighting is two-sided."""
        values = self._gl.values
        rows = np.empty((len(vertices), 2, len(_MATERIAL_NAMES), 4), np.float32)
        for side, face in enumerate(table.FACES if values[GL.LIGHT_MODEL_TWO_SIDE] else [GL.FRONT] * 2):
            for place, name in enumerate(_MATERIAL_NAMES):
                column = self._mesh.columns.get(MATERIAL_SLOTS[face, name])
                rows[:, side, place] = values[face, name] if column is None else column[vertices]
        return rows

    def _vertex_materials(self, vertices: Array) -> Array | None:
        if not (self._mesh.has_materials and self._gl.values[GL.LIGHTING]):
            return None
        rows = self._materials_at(vertices)
        return rows if (rows != rows[0]).any() else None

    def _material(self, face: int, properties: Array) -> Material:
        ambient, diffuse, specular, emission, shininess = map(tuple, properties.tolist())
        tracked = tuple(_PROPERTIES[name] for side, name in self._gl.state.tracked_materials() if side == face)
        return Material(ambient, diffuse, specular, emission, shininess[0], tracked)

    def _by_material(self, provoking: Array) -> Iterator[tuple[Fields, slice]]:
        """The runs of primitives whose provoking vertices have the same materials."""
        model = self._fields["light_model"]
        if model is None:
            yield {"material": None, "back_material": None}, slice(None)
            return
        rows = self._materials_at(provoking if self._mesh.has_materials else provoking[:1])
        changes = np.flatnonzero((rows[1:] != rows[:-1]).any(axis=(1, 2, 3))) + 1
        for first, stop in zip((0, *changes), (*changes, None), strict=True):
            back = self._material(GL.BACK, rows[first, 1]) if model.two_sided else None
            yield {"material": self._material(GL.FRONT, rows[first, 0]), "back_material": back}, slice(first, stop)


def of_geometry(gl: Machine, mesh: geometry.Mesh, fields: Fields) -> list[Mesh]:
    with np.errstate(all="ignore"):
        draw = _Draw(gl, mesh, fields)
        return [each for assembly in mesh.assemblies(gl.core) for each in draw.meshes(assembly)]


def of_rectangle(gl: Machine, kind: str, image: Array, origin: Vector, zoom: Vector, fields: Fields) -> Mesh:
    """Two triangles in window coordinates, with the raster position's values at every corner."""
    values, units, target = gl.values, fields["units"], fields["target"]

    def repeated(value: Any) -> Array:
        return _floats([value] * len(_SQUARE))

    with np.errstate(all="ignore"):
        corners = origin + _SQUARE * zoom * image.shape[1::-1]
        homogeneous = _floats(np.hstack([corners, repeated((values[GL.CURRENT_RASTER_POSITION][2], 1))]))
        projection = np.diag([*2 / np.array(target.size), 2, 1])
    projection[3, :3] = -1
    coords = [repeated(values[unit.number, GL.CURRENT_RASTER_TEXTURE_COORDS]) for unit in units]
    index = values[GL.CURRENT_RASTER_INDEX]
    fields = {**fields, **_PLAIN_RECTANGLE, "viewport": (0, 0, *target.size)}
    has_secondary = values[GL.COLOR_SUM] and not target.color_index
    return Mesh(
        kind=kind,
        image=image,
        positions=_floats(homogeneous[:, :3]),
        homogeneous=homogeneous,
        normals=repeated((0, 0, 1)),
        colors=repeated(palette_colors(gl, index) if target.color_index else values[GL.CURRENT_RASTER_COLOR]),
        secondary_colors=repeated(values[GL.CURRENT_RASTER_SECONDARY_COLOR][:3]) if has_secondary else None,
        color_indices=repeated((index, index)) if target.color_index else None,
        fog_coords=repeated(values[GL.CURRENT_RASTER_DISTANCE]) if fields["fog"] else None,
        texcoords=_floats(_SQUARE),
        unit_coords=_unit_coords(units, coords, len(_SQUARE)),
        indices=np.array([(0, 1, 2), (2, 1, 3)], np.uint32),
        edges=np.array([(True, False, True), (False, True, True)]),
        starts=np.array([True, False]),
        modelview=_floats(np.eye(4)),
        projection=_floats(projection),
        **fields,
    )
