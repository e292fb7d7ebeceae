"""The plain data that a capture gives."""

from dataclasses import dataclass
from typing import NamedTuple

from legacyarrays.geometry.datatypes import Array, Vector


class Material(NamedTuple):
    """That of front faces."""

    ambient: Vector
    diffuse: Vector
    specular: Vector
    emission: Vector
    shininess: float
    from_colors: tuple[str, ...]  # the properties that the vertices' colours replace, under GL_COLOR_MATERIAL


@dataclass(frozen=True, eq=False)
class Texture:
    """Meshes that were drawn with the same texture share one of these."""

    pixels: Array  # (height, width, 4) bytes, the row at t = 0 first
    min_filter: int
    mag_filter: int
    wrap_s: int
    wrap_t: int
    environment: int  # GL_MODULATE, GL_DECAL and so on


@dataclass(frozen=True, eq=False)
class Mesh:
    mode: int  # GL_POINTS, GL_LINES or GL_TRIANGLES, which are moderngl's too
    positions: Array  # float32 (vertices, 3), in object space
    normals: Array  # float32 (vertices, 3)
    colors: Array  # float32 (vertices, 4), before lighting
    texcoords: Array  # float32 (vertices, 2), after generation and the texture matrix
    indices: Array  # uint32, a row for each primitive; front faces run counterclockwise
    modelview: Array  # float32 (4, 4), as glGetFloatv gives it and a mat4 takes it
    projection: Array
    material: Material | None  # None with lighting off
    texture: Texture | None
    blended: bool
    two_sided: bool  # back faces are drawn
