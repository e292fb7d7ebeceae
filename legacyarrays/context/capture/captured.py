"""The plain data that a capture gives. An `int` that names a choice is OpenGL's token, and None means switched off."""

from dataclasses import dataclass
from typing import NamedTuple

from legacyarrays.geometry.datatypes import Array, Vector

Box = tuple[int, int, int, int]  # left, bottom, width and height, in pixels


class Target(NamedTuple):
    """What is drawn into."""

    framebuffer: int  # the program's name for it; 0 is the window
    size: tuple[int, int]
    samples: int
    has_alpha: bool
    color_index: bool


class Material(NamedTuple):
    ambient: Vector
    diffuse: Vector
    specular: Vector
    emission: Vector
    shininess: float
    from_colors: tuple[str, ...]  # the properties that the vertices' colours replace, under GL_COLOR_MATERIAL


class Light(NamedTuple):
    number: int  # 0 for GL_LIGHT0
    position: Vector  # in eye space; w is 0 for a directional light
    ambient: Vector
    diffuse: Vector
    specular: Vector
    spot_direction: Vector  # in eye space
    spot_exponent: float
    spot_cutoff: float  # in degrees; 180 unless it is a spotlight
    attenuation: Vector  # constant, linear and quadratic


class LightModel(NamedTuple):
    ambient: Vector
    local_viewer: bool
    two_sided: bool
    separate_specular: bool


class Fog(NamedTuple):
    mode: int
    color: Vector
    density: float
    start: float
    end: float
    color_index: float


class Blend(NamedTuple):
    factors: tuple[int, ...]  # source and destination for the colour, and then for alpha
    equations: tuple[int, ...]  # for the colour, and for alpha
    color: Vector


class AlphaTest(NamedTuple):
    func: int
    reference: float


class DepthTest(NamedTuple):
    func: int
    writes: bool


class StencilTest(NamedTuple):
    func: int
    reference: int
    mask: int
    fail: int
    depth_fail: int
    depth_pass: int
    write_mask: int


class PolygonOffset(NamedTuple):
    factor: float
    units: float
    modes: tuple[int, ...]  # which of GL_FILL, GL_LINE and GL_POINT it applies to


class LineStipple(NamedTuple):
    factor: int
    pattern: int


class PointParameters(NamedTuple):
    attenuation: Vector  # constant, linear and quadratic
    smallest: float
    largest: float
    fade_threshold: float


class Combiner(NamedTuple):
    function: int
    sources: tuple[int, ...]
    operands: tuple[int, ...]
    scale: float


class Generation(NamedTuple):
    mode: int
    plane: Vector | None  # for the two linear modes


@dataclass(frozen=True, eq=False)
class Texture:
    """Meshes that were drawn with the same texture share one of these."""

    pixels: Array  # (height, width, 4) bytes, the row at t = 0 first; a stack of those for a 3D texture or a cube
    min_filter: int
    mag_filter: int
    wrap_s: int
    wrap_t: int
    environment: int  # GL_MODULATE, GL_DECAL and so on
    wrap_r: int
    target: int
    format: int  # GL_RGB, GL_ALPHA and so on, which decides what the environment does
    mipmaps: tuple[Array, ...]  # the levels after `pixels`, if `min_filter` uses them
    border_color: Vector
    lod_range: Vector
    lod_bias: float
    anisotropy: float


class Unit(NamedTuple):
    """An enabled texture unit with a complete texture."""

    number: int
    texture: Texture
    color: Vector  # GL_TEXTURE_ENV_COLOR
    combine: tuple[Combiner, ...] | None  # for the colour and for alpha, where the environment is GL_COMBINE
    lod_bias: float
    sprite: bool  # a point sprite replaces its coordinates
    # Texgen for s, t, r and q. The mesh's coordinates already have this and the matrix applied.
    generation: tuple[Generation | None, ...]
    matrix: Vector


@dataclass(frozen=True, eq=False, kw_only=True)
class Step:
    kind: str  # "clear", "mesh", "bitmap" or "image"
    target: Target
    scissor: Box | None
    color_mask: tuple[bool, ...]
    index_mask: int
    missing: frozenset[str]  # features that affected its pixels but were not captured


@dataclass(frozen=True, eq=False, kw_only=True)
class Clear(Step):
    """A value is None if its buffer stays as it was."""

    color: Vector | None
    color_index: int | None
    depth: float | None
    stencil: int | None
    stencil_mask: int


@dataclass(frozen=True, eq=False)
class Mesh(Step):
    mode: int  # GL_POINTS, GL_LINES or GL_TRIANGLES, which equal moderngl's modes
    positions: Array  # float32 (vertices, 3), in object space
    normals: Array  # float32 (vertices, 3)
    colors: Array  # float32 (vertices, 4), before lighting
    texcoords: Array  # float32 (vertices, 2), after generation and the texture matrix
    indices: Array  # uint32, a row for each primitive; front faces run counterclockwise
    modelview: Array  # float32 (4, 4), as glGetFloatv gives it and a mat4 takes it
    projection: Array
    material: Material | None  # of front faces; None with lighting off
    texture: Texture | None
    blended: bool
    two_sided: bool  # back faces are drawn

    # More about each vertex
    homogeneous: Array  # float32 (vertices, 4): the positions before the division by w
    unit_coords: Array  # float32 (vertices, units, 4)
    secondary_colors: Array | None  # float32 (vertices, 3)
    fog_coords: Array | None  # float32 (vertices,)
    color_indices: Array | None  # float32 (vertices, 2), of the front and the back, after lighting
    vertex_materials: Array | None  # float32 (vertices, 2, 5, 4), where they change within a primitive

    # More about each primitive
    edges: Array | None  # bool (triangles, 3): whether a polygon mode draws the edge that leaves each corner
    starts: Array  # bool: whether it begins one of the program's own lines, strips or polygons

    # The vertex stage
    lights: tuple[Light, ...]
    light_model: LightModel | None
    back_material: Material | None  # under two-sided lighting
    normal_scaling: int | None  # GL_NORMALIZE or GL_RESCALE_NORMAL
    shade_model: int
    provoking_corner: int  # the column of `indices` that gives a flat primitive its colour: 0 or -1
    clip_planes: tuple[Vector, ...]  # in eye space
    viewport: Box
    depth_range: Vector
    depth_clamp: bool

    # Rasterization
    cull: int | None
    clockwise: bool  # the program used GL_CW, so two corners of each triangle were swapped
    polygon_mode: tuple[int, ...]  # of the front and the back
    polygon_offset: PolygonOffset | None
    polygon_stipple: tuple[int, ...] | None  # 32 rows from the bottom, with the leftmost pixel in the lowest bit
    polygon_smooth: bool
    line_width: float
    line_stipple: LineStipple | None
    line_smooth: bool
    point_size: float
    point_parameters: PointParameters
    point_smooth: bool
    point_sprite: int | None  # the sprite coordinate origin
    multisample: bool  # GL_MULTISAMPLE is on, and the target has samples

    # Fragments
    image: Array | None  # the pixels of a bitmap or an image, which `texcoords` span
    units: tuple[Unit, ...]
    fog: Fog | None
    alpha_test: AlphaTest | None
    stencil_test: tuple[StencilTest, ...] | None  # of the front and the back
    depth_test: DepthTest | None
    blend: Blend | None
    logic_op: int | None
