"""Turns a shader key, the program_key of spec.records, into the macros that stand in front of the shaders."""

from collections.abc import Iterable
from typing import Any

from legacyarrays.spec import limits, slots
from legacyarrays.spec.records import RECORDS
from legacyarrays.spec.registry import GL

_SAMPLERS = {
    GL.TEXTURE_1D: "sampler1D",
    GL.TEXTURE_2D: "sampler2D",
    GL.TEXTURE_3D: "sampler3D",
    GL.TEXTURE_CUBE_MAP: "samplerCube",
    GL.TEXTURE_RECTANGLE: "sampler2DRect",
}


def _bits(mask: int) -> list[int]:
    return [bit for bit in range(mask.bit_length()) if mask >> bit & 1]


def _listed(values: Iterable[object]) -> str:
    return ", ".join(map(str, values))


def _vector(values: Any) -> str:
    return f"ivec{len(values)}({_listed(values)})"


def _combiner(combiner: Any) -> str:
    arguments = _vector(combiner.sources), _vector(combiner.operands)
    return f"Combiner({_listed([combiner.function, combiner.biased, *arguments, float(combiner.scale)])})"


def _unit(unit: Any, has_sprites: bool) -> str:
    vectors = map(_vector, (unit.generation, unit.clamped, unit.rim_wraps))
    sprite = unit.sprite if has_sprites else 0
    detail = unit.lod_biased, unit.clamps_slopes
    return f"Unit({_listed([unit.number, *vectors, sprite, *detail, _combiner(unit.rgb), _combiner(unit.alpha)])})"


def _members(part: Any, record_name: str) -> dict[str, object]:
    return {each.name.upper(): getattr(part, each.name) for each in RECORDS[record_name]}


def _lighting(lighting: Any, raster: Any) -> dict[str, object]:
    return _members(lighting, "lighting_key") | {
        "EACH_LIGHT(DO)": " ".join(f"DO({light})" for light in _bits(lighting.lights)),
        "TRACKED": _vector(lighting.tracked),
        "SIDES": 2 if lighting.two_sided and raster.corners == 3 else 1,
        "SECONDARY": lighting.separate_specular if lighting.lighting else raster.color_sum,
    }


def _texturing(units: list[Any], raster: Any) -> dict[str, object]:
    each_unit = (
        f"DO({n}, {unit.number}, {_SAMPLERS[unit.target]}{'Shadow' * unit.compares}, {slots.TEXCOORD + unit.number})"
        for n, unit in enumerate(units)
    )
    return {
        "UNITS": _listed(_unit(unit, bool(raster.sprite_origin)) for unit in units),
        "UNIT_COUNT": len(units),
        "EACH_UNIT(DO)": " ".join(each_unit),
        "LOD_BIASED": any(unit.lod_biased for unit in units),
        "CONSTANT_COLORS": any(GL.CONSTANT in (*unit.rgb.sources, *unit.alpha.sources) for unit in units),
    }


def _rasterization(raster: Any) -> dict[str, object]:
    planes = _bits(raster.clip_planes)
    needs_shape = raster.line_smooth or raster.line_stipple or raster.polygon_stipple or raster.sprite_origin
    return _members(raster, "raster_key") | {
        "SHADING": "flat" if raster.flat else "smooth",
        "CLIP_PLANES": _listed(planes),
        "CLIP_PLANE_COUNT": len(planes),
        "HAS_POINTS": raster.corners == 1 or GL.POINT in (raster.front_mode, raster.back_mode),
        "SHAPED": bool(raster.point_smooth or (raster.expanded and needs_shape)),
        "EXACT_POINTS": bool(raster.point_smooth or raster.multisampled or raster.sprite_origin),
        "EXACT_LINES": bool(raster.line_smooth or raster.multisampled),
        "MOST_EDGES": 3 + len(planes) if raster.corners == 3 else 1,
        "DEPTH_STEP": 2.0 ** -min(raster.depth_bits, 23),
    }


def _spans(key: Any) -> dict[str, object]:
    """How far the uniform blocks reach. core/draw/blocks.c packs as much."""
    last_unit = key.units[key.unit_count - 1].number if key.unit_count else 0
    return {
        "la_LIGHT_SPAN": limits.LIGHTS if key.executable else max(key.lighting.lights.bit_length(), 1),
        "la_UNIT_SPAN": limits.TEXTURE_UNITS if key.executable else last_unit + 1,
        "la_SCENE_SPAN": int(bool(key.executable or key.raster.clip_planes or key.raster.polygon_stipple)),
    }


def _without_effect(key: Any) -> dict[str, object]:
    """Fixed values for what cannot matter, so that variants with the same code have the same text."""
    values: dict[str, object] = {}
    if key.raster.corners == 2 and not key.raster.expanded:
        values |= {"CORNERS": 3, "THIN_LINES": 0, "MULTISAMPLED": 0, "EXACT_POINTS": 0, "EXACT_LINES": 0}
    if not key.raster.expanded:
        values |= {"MOST_EDGES": 0}
    if not key.lighting.lighting and not any(any(unit.generation) for unit in key.units[: key.unit_count]):
        values |= {"NORMAL_SCALING": 0}
    return values


def constants_of(key: Any, window_extent: int = 1, numbers_draws: bool = False) -> dict[str, object]:
    """Each member of the lighting and raster keys is there in capitals."""
    return {
        **_lighting(key.lighting, key.raster),
        **_texturing(key.units[: key.unit_count], key.raster),
        **_rasterization(key.raster),
        **_spans(key),
        **_without_effect(key),
        "SAMPLER_FORMATS": key.sampler_formats,
        "WINDOW_EXTENT": window_extent,
        "DRAW_NUMBERS": bool(key.raster.placed and numbers_draws),
    }
