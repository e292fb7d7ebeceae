"""Shader keys: the state that decides a program's code, with everything that cannot matter left at zero."""

from collections.abc import Hashable
from operator import itemgetter
from typing import Any, NamedTuple

from legacyarrays.gpu.combiners import Combiner, combiners
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.spec import dirty, slots
from legacyarrays.spec.registry import GL
from legacyarrays.state import table
from legacyarrays.state.store import State
from legacyarrays.state.textures import Sampling

# A kind of draw is its primitives' number of corners, with these flags; or one of the tokens in RECTANGLES.
CORNERS = 3
VERTEX_MATERIALS = 4
STIPPLE_PHASES = 8
RECTANGLES = (GL.BITMAP, GL.COLOR, GL.DEPTH, GL.STENCIL)

_SAMPLERS = {
    GL.TEXTURE_1D: "sampler1D",
    GL.TEXTURE_2D: "sampler2D",
    GL.TEXTURE_3D: "sampler3D",
    GL.TEXTURE_CUBE_MAP: "samplerCube",
    GL.TEXTURE_RECTANGLE: "sampler2DRect",
}
_OFFSET_ENABLES = {GL.POINT: GL.POLYGON_OFFSET_POINT, GL.LINE: GL.POLYGON_OFFSET_LINE, GL.FILL: GL.POLYGON_OFFSET_FILL}


class Light(NamedTuple):
    number: int
    positional: bool
    spot: bool


class LightingKey(NamedTuple):
    normal_scaling: int = 0
    lighting: bool = False
    lights: tuple[Light, ...] = ()
    tracked: tuple[int, int] = (0, 0)
    local_viewer: bool = False
    two_sided: bool = False
    separate_specular: bool = False


class Unit(NamedTuple):
    number: int
    generation: tuple[int, ...]
    clamped: tuple[bool, ...]
    rim_wraps: tuple[int, ...]
    sprite: bool
    rgb: Combiner
    alpha: Combiner


TexturingKey = tuple[tuple[str, Unit], ...]


class RasterKey(NamedTuple):
    """Each field is a constant of the shaders, in capitals."""

    outputs: int
    color_index: bool
    corners: int = 0
    pixel_source: int = 0
    flat: bool = False
    fog_mode: int = 0
    fog_from_coord: bool = False
    color_sum: bool = False
    alpha_func: int = GL.ALWAYS
    clip_planes: tuple[int, ...] = ()
    multisampled: bool = False
    vertex_materials: bool = False
    point_attenuation: bool = False
    point_smooth: bool = False
    sprite_origin: int = 0
    line_smooth: bool = False
    line_stipple: bool = False
    stipple_phases: bool = False
    polygon_stipple: bool = False
    expanded: bool = False  # by shaders/primitives.geom, which the fields below are for
    thin_lines: bool = False
    clockwise: bool = False
    front_mode: int = 0  # 0 if culled
    back_mode: int = 0
    front_offset: bool = False
    back_offset: bool = False
    depth_bits: int = 0
    clamps_outputs: bool = False  # of a program's own fragment shader


class ProgramKey(NamedTuple):
    lighting: LightingKey
    texturing: TexturingKey
    raster: RasterKey


def lighting_key(state: State) -> LightingKey:
    values = state.values
    scaling = GL.NORMALIZE if values[GL.NORMALIZE] else GL.RESCALE_NORMAL if values[GL.RESCALE_NORMAL] else 0
    if not values[GL.LIGHTING]:
        return LightingKey(scaling)
    lights = tuple(
        Light(light - GL.LIGHT0, values[light, GL.POSITION][3] != 0, values[light, GL.SPOT_CUTOFF] != 180)
        for light in table.LIGHTS
        if values[light]
    )
    tracked, face = values[GL.COLOR_MATERIAL] * values[GL.COLOR_MATERIAL_PARAMETER], values[GL.COLOR_MATERIAL_FACE]
    two_sided = values[GL.LIGHT_MODEL_TWO_SIDE]
    return LightingKey(
        scaling,
        True,
        lights,
        (tracked * (face != GL.BACK), tracked * (face != GL.FRONT and two_sided)),
        values[GL.LIGHT_MODEL_LOCAL_VIEWER],
        two_sided,
        values[GL.LIGHT_MODEL_COLOR_CONTROL] == GL.SEPARATE_SPECULAR_COLOR,
    )


def texturing_key(state: State, samplings: dict[int, Sampling]) -> TexturingKey:
    values = state.values
    units = []
    for number, sampling in samplings.items():
        generation = tuple(
            values[number, coord, GL.TEXTURE_GEN_MODE] if values[number, enable] else 0
            for coord, enable in zip(table.COORDS, table.TEXGEN_ENABLES, strict=True)
        )
        rgb, alpha = combiners(state, number, samplings)
        unit = Unit(
            number, generation, sampling.clamped, sampling.rim_wraps, values[number, GL.COORD_REPLACE], rgb, alpha
        )
        units.append((_SAMPLERS[sampling.target] + "Shadow" * sampling.compares, unit))
    return tuple(units)


def drawn_polygon_modes(state: State) -> tuple[int, int]:
    """For front and back faces; 0 where they are culled."""
    front, back = state.values[GL.POLYGON_MODE]
    culled = state.values[GL.CULL_FACE] and state.values[GL.CULL_FACE_MODE]
    return front * (culled in (False, GL.BACK)), back * (culled in (False, GL.FRONT))


_THIN_WHEN_MULTISAMPLED, _THIN = 1.01, 1.5  # lines below these widths are the driver's own
_raster_values = itemgetter(
    *[key for key, row in table.ROWS.items() if row.dirty & dirty.RASTER_KEY and key != GL.LINE_WIDTH]
)
_raster_keys: dict[Hashable, RasterKey] = {}
_REMEMBERED = 1024


def raster_key(state: State, kind: int, visual: Visual, outputs: int) -> RasterKey:
    """Programs switch among a few states, so the answers are kept."""
    width = state.values[GL.LINE_WIDTH]
    given = _raster_values(state.values), width < _THIN_WHEN_MULTISAMPLED, width < _THIN, kind, visual, outputs
    key = _raster_keys.get(given)
    if key is None:
        if len(_raster_keys) >= _REMEMBERED:
            _raster_keys.clear()
        key = _raster_keys[given] = _new_raster_key(state, kind, visual, outputs)
    return key


def _new_raster_key(state: State, kind: int, visual: Visual, outputs: int) -> RasterKey:
    values = state.values
    key: dict[str, Any] = {"outputs": outputs, "color_index": visual.color_index}
    if kind == GL.STENCIL:
        return RasterKey(**key, pixel_source=kind)
    if values[GL.FOG]:
        key.update(fog_mode=values[GL.FOG_MODE], fog_from_coord=values[GL.FOG_COORD_SRC] == GL.FOG_COORD)
    if not visual.color_index:
        key.update(color_sum=values[GL.COLOR_SUM])
        key.update(alpha_func=values[GL.ALPHA_TEST_FUNC] if values[GL.ALPHA_TEST] else GL.ALWAYS)
    if kind in RECTANGLES:
        return RasterKey(**key, pixel_source=kind)

    corners = kind & CORNERS
    key.update(
        corners=corners,
        flat=values[GL.SHADE_MODEL] == GL.FLAT,
        clip_planes=tuple(plane - GL.CLIP_PLANE0 for plane in table.CLIP_PLANES if values[plane]),
        vertex_materials=bool(kind & VERTEX_MATERIALS),
    )
    modes = drawn_polygon_modes(state) if corners == 3 else (GL.POINT if corners == 1 else GL.LINE, 0)
    multisampled = visual.samples > 0 and values[GL.MULTISAMPLE]
    if GL.FILL in modes:
        key.update(polygon_stipple=values[GL.POLYGON_STIPPLE])
    if GL.POINT in modes:
        key.update(
            multisampled=multisampled,
            point_attenuation=values[GL.POINT_DISTANCE_ATTENUATION] != (1, 0, 0),
            point_smooth=values[GL.POINT_SMOOTH] and not values[GL.POINT_SPRITE] and not multisampled,
            sprite_origin=values[GL.POINT_SPRITE] * values[GL.POINT_SPRITE_COORD_ORIGIN],
        )
    if GL.LINE in modes:
        smooth = values[GL.LINE_SMOOTH] and not multisampled
        stipple = values[GL.LINE_STIPPLE] and values[GL.LINE_STIPPLE_PATTERN] != 0xFFFF
        narrow = values[GL.LINE_WIDTH] < (_THIN_WHEN_MULTISAMPLED if multisampled else _THIN)
        thin = not smooth and narrow and set(modes) <= {GL.LINE, 0}
        key.update(multisampled=multisampled, line_smooth=smooth, line_stipple=stipple, thin_lines=thin)
        key.update(expanded=stipple or not thin, stipple_phases=stipple and bool(kind & STIPPLE_PHASES))
    if corners == 3 and not set(modes) <= {GL.FILL, 0}:
        key.update(expanded=True, clockwise=values[GL.FRONT_FACE] == GL.CW, depth_bits=visual.depth_bits)
        for face, mode in zip(("front", "back"), modes, strict=True):
            key.update({f"{face}_mode": mode, f"{face}_offset": bool(mode) and values[_OFFSET_ENABLES[mode]]})
    return RasterKey(**key)


def program_key(lighting: LightingKey, texturing: TexturingKey, raster: RasterKey) -> ProgramKey:
    if raster.pixel_source:
        lighting = LightingKey()
    if raster.color_index or raster.pixel_source == GL.STENCIL:
        texturing = ()
    return ProgramKey(lighting, texturing, raster)


def _literal(value: Any) -> str:
    """A value as a GLSL constant expression."""
    if isinstance(value, tuple):
        named = hasattr(value, "_fields")
        constructor = type(value).__name__ if named else f"{'b' if isinstance(value[0], bool) else 'i'}vec{len(value)}"
        return f"{constructor}({', '.join(map(_literal, value))})"
    return str(value).lower()


def constants(key: ProgramKey) -> dict[str, object]:
    """The key as the macros that stand in front of the shaders."""
    lighting, texturing, raster = key
    planes = len(raster.clip_planes)
    samplers = (f"DO({n}, {u.number}, {name}, {slots.TEXCOORD + u.number})" for n, (name, u) in enumerate(texturing))
    units = [unit if raster.sprite_origin else unit._replace(sprite=False) for _, unit in texturing]
    shaped = raster.point_smooth or (raster.expanded and (raster.line_smooth or raster.line_stipple))
    return {name.upper(): value for name, value in (lighting._asdict() | raster._asdict()).items()} | {
        "LIGHTS": ", ".join(map(_literal, lighting.lights)),
        "LIGHT_COUNT": len(lighting.lights),
        "TRACKED": _literal(lighting.tracked),
        "SIDES": 2 if lighting.two_sided and raster.corners == 3 else 1,
        "SECONDARY": lighting.separate_specular if lighting.lighting else raster.color_sum,
        "SHADING": "flat" if raster.flat else "smooth",
        "UNITS": ", ".join(map(_literal, units)),
        "UNIT_COUNT": len(units),
        "EACH_UNIT(DO)": " ".join(samplers),
        "CLIP_PLANES": ", ".join(map(str, raster.clip_planes)),
        "CLIP_PLANE_COUNT": planes,
        "SHAPED": shaped or (raster.expanded and bool(raster.polygon_stipple or raster.sprite_origin)),
        "EXACT_POINTS": raster.point_smooth or raster.multisampled or bool(raster.sprite_origin),
        "EXACT_LINES": raster.line_smooth or raster.multisampled,
        "MAX_VERTICES": (2 if raster.thin_lines else 4) * (3 + planes if raster.corners == 3 else 1),
        "DEPTH_STEP": 2.0 ** -min(raster.depth_bits, 23),
    }
