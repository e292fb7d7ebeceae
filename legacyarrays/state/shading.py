"""The vertex stage on the CPU, for the raster position, selection and feedback. shaders/fixed.vert is its twin."""

from collections.abc import Sequence
from functools import cached_property
from math import cos, radians

import numpy as np

from legacyarrays.geometry import matrices
from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.spec import slots, table
from legacyarrays.spec.registry import GL
from legacyarrays.state.store import State

MATERIAL_SLOTS = {
    (face, name): slots.MATERIAL + side * len(table.MATERIAL_PROPERTIES) + place
    for side, face in enumerate(table.FACES)
    for place, name in enumerate(table.MATERIAL_PROPERTIES)
}


def _unit(vectors: Array) -> Array:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors / np.where(lengths > 0, lengths, 1))


def _dot(left: Array, right: Array) -> Array:
    return np.asarray((left * right).sum(axis=-1, keepdims=True))


class Shading:
    def __init__(self, state: State, columns: dict[int, Array], current: Sequence[Vector]) -> None:
        self.state, self.values, self.columns, self.current = state, state.values, columns, current
        self.modelview = matrices.as_array(state.modelview.top)
        self.eye: Array = columns[slots.POSITION] @ self.modelview
        self.clip: Array = self.eye @ matrices.as_array(state.projection.top)

    def attribute(self, slot: int) -> Array:
        column = self.columns.get(slot)
        return np.broadcast_to(self.current[slot], self.eye.shape) if column is None else column

    def plane_distances(self) -> Array:
        planes = [self.values[plane, GL.EYE_PLANE] for plane in table.CLIP_PLANES if self.values[plane]]
        return np.asarray(self.eye @ np.reshape(planes, (-1, 4)).T)

    @cached_property
    def normal(self) -> Array:
        matrix = matrices.normal_array(self.modelview)
        normal: Array = self.attribute(slots.NORMAL)[:, :3] @ matrix
        if self.values[GL.NORMALIZE]:
            return _unit(normal)
        return normal / np.linalg.norm(matrix[2]) if self.values[GL.RESCALE_NORMAL] else normal

    def _material(self, face: int, name: int) -> Array:
        if (face, name) in self.state.tracked_materials():
            return self.attribute(slots.COLOR)
        column = self.columns.get(MATERIAL_SLOTS[face, name])
        return np.array([self.values[face, name]]) if column is None else column

    def _strengths(self, light: int, face: int) -> tuple[Array, Array, Array]:
        """How much of the light's ambient, diffuse and specular colour reaches the eye."""
        values, normal = self.values, self.normal if face == GL.FRONT else -self.normal
        position, point = np.array(values[light, GL.POSITION]), self.eye[:, :3] / self.eye[:, 3:]
        reach = np.ones((len(point), 1))
        to_light = position[:3] / position[3] - point if position[3] else position[:3]
        if position[3]:
            distance = np.linalg.norm(to_light, axis=1, keepdims=True)
            reach /= sum(values[light, GL.CONSTANT_ATTENUATION + power] * distance**power for power in range(3))
        to_light = _unit(to_light)
        if values[light, GL.SPOT_CUTOFF] != 180:
            cosine = np.maximum(_dot(-to_light, _unit(np.array(values[light, GL.SPOT_DIRECTION]))), 0)
            reach *= (cosine >= cos(radians(values[light, GL.SPOT_CUTOFF]))) * cosine ** values[light, GL.SPOT_EXPONENT]
        to_viewer = -_unit(point) if values[GL.LIGHT_MODEL_LOCAL_VIEWER] else np.array([0.0, 0.0, 1.0])
        facing = np.maximum(_dot(normal, to_light), 0)
        mirrored = np.maximum(_dot(normal, _unit(to_light + to_viewer)), 0)
        return reach, reach * facing, reach * (facing > 0) * mirrored ** self._material(face, GL.SHININESS)[:, :1]

    def _lights(self) -> list[int]:
        return [light for light in table.LIGHTS if self.values[light]]

    def colors(self, face: int = GL.FRONT) -> tuple[Array, Array]:
        """The primary and secondary colours."""
        if not self.values[GL.LIGHTING]:
            return self.attribute(slots.COLOR).clip(0, 1), self.attribute(slots.SECONDARY_COLOR).clip(0, 1)
        primary, secondary = np.zeros_like(self.eye), np.zeros_like(self.eye)
        primary += self._material(face, GL.EMISSION)
        primary += self._material(face, GL.AMBIENT) * self.values[GL.LIGHT_MODEL_AMBIENT]
        separate = self.values[GL.LIGHT_MODEL_COLOR_CONTROL] == GL.SEPARATE_SPECULAR_COLOR
        for light in self._lights():
            for name, strength in zip((GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR), self._strengths(light, face), strict=True):
                total = secondary if separate and name == GL.SPECULAR else primary
                total += strength * self._material(face, name) * self.values[light, name]
        primary[:, 3], secondary[:, 3] = self._material(face, GL.DIFFUSE)[:, 3], 1
        return primary.clip(0, 1), secondary.clip(0, 1)

    def index(self, face: int = GL.FRONT) -> Array:
        if not self.values[GL.LIGHTING]:
            return self.attribute(slots.INDEX)[:, :1]
        diffuse, specular = np.zeros((2, len(self.eye), 1))
        for light in self._lights():
            _, diffuse_strength, specular_strength = self._strengths(light, face)
            diffuse += diffuse_strength * np.dot(self.values[light, GL.DIFFUSE], (0.30, 0.59, 0.11, 0))
            specular += specular_strength * np.dot(self.values[light, GL.SPECULAR], (0.30, 0.59, 0.11, 0))
        low, middle, high = np.split(self._material(face, GL.COLOR_INDEXES)[:, :3], 3, axis=1)
        specular = np.minimum(specular, 1)
        return np.asarray(np.minimum(low + diffuse * (1 - specular) * (middle - low) + specular * (high - low), high))

    def _generated(self, unit: int, axis: int) -> Array:
        mode = self.values[unit, table.COORDS[axis], GL.TEXTURE_GEN_MODE]
        if mode in (GL.OBJECT_LINEAR, GL.EYE_LINEAR):
            source = self.columns[slots.POSITION] if mode == GL.OBJECT_LINEAR else self.eye
            plane = GL.OBJECT_PLANE if mode == GL.OBJECT_LINEAR else GL.EYE_PLANE
            return np.asarray(source @ self.values[unit, table.COORDS[axis], plane])
        if mode == GL.NORMAL_MAP:
            return self.normal[:, axis]
        sight = _unit(self.eye[:, :3])
        reflected: Array = sight - 2 * self.normal * _dot(self.normal, sight)
        if mode == GL.REFLECTION_MAP:
            return reflected[:, axis]
        return np.asarray(_unit(reflected + np.array([0, 0, 1]))[:, axis] / 2 + 0.5)

    def texcoords(self, unit: int) -> Array:
        coordinates = np.array(self.attribute(slots.TEXCOORD + unit))
        for axis, enable in enumerate(table.TEXGEN_ENABLES):
            if self.values[unit, enable]:
                coordinates[:, axis] = self._generated(unit, axis)
        return np.asarray(coordinates @ matrices.as_array(self.state.texture_matrices[unit].top))


def to_window(state: State, clip: Array) -> Array:
    """Window coordinates, with the clip w kept as the fourth."""
    x, y, width, height = state.values[GL.VIEWPORT]
    near, far = state.values[GL.DEPTH_RANGE]
    window = clip.copy()
    with np.errstate(all="ignore"):
        window[..., :3] = (clip[..., :3] / clip[..., 3:] + 1) / 2 * (width, height, far - near) + (x, y, near)
    return window
