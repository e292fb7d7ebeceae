"""Reads a context's state into the fields of a capture's steps. State that cannot act on the target reads as off."""

from collections.abc import Callable
from typing import Any

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.context.capture import captured
from legacyarrays.geometry.datatypes import Array
from legacyarrays.spec import limits, table
from legacyarrays.spec.registry import GL
from legacyarrays.state.values import Values

Fields = dict[str, Any]

_LIGHT = (GL.POSITION, GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.SPOT_DIRECTION, GL.SPOT_EXPONENT, GL.SPOT_CUTOFF)
_ATTENUATION = (GL.CONSTANT_ATTENUATION, GL.LINEAR_ATTENUATION, GL.QUADRATIC_ATTENUATION)
_FOG = (GL.FOG_MODE, GL.FOG_COLOR, GL.FOG_DENSITY, GL.FOG_START, GL.FOG_END, GL.FOG_INDEX)
_POINTS = (GL.POINT_DISTANCE_ATTENUATION, GL.POINT_SIZE_MIN, GL.POINT_SIZE_MAX, GL.POINT_FADE_THRESHOLD_SIZE)
_OFFSETS = {GL.FILL: GL.POLYGON_OFFSET_FILL, GL.LINE: GL.POLYGON_OFFSET_LINE, GL.POINT: GL.POLYGON_OFFSET_POINT}
_COVERAGES = (GL.SAMPLE_ALPHA_TO_COVERAGE, GL.SAMPLE_ALPHA_TO_ONE, GL.SAMPLE_COVERAGE, GL.SAMPLE_MASK)

# Features that a capture cannot record, each with a test for its use. _MISSING_IN_DRAWS does not apply to clears.
_Lacks = dict[str, Callable[[Machine], object]]
_MISSING: _Lacks = {
    "rasterizer discard": lambda gl: gl.values[GL.RASTERIZER_DISCARD],
    "further draw buffers": lambda gl: isinstance(gl.values[GL.DRAW_BUFFER], tuple),
    "sRGB": lambda gl: gl.values[GL.FRAMEBUFFER_SRGB],
    "colours outside 0 to 1": lambda gl: gl.common.target.signed_or_float or gl.common.target.integer_attachments,
}
_MISSING_IN_DRAWS: _Lacks = {
    "shaders": lambda gl: (
        gl.core.program_in_use() or any(_each(gl.values, GL.VERTEX_PROGRAM_ARB, GL.FRAGMENT_PROGRAM_ARB))
    ),
    "sample coverage": lambda gl: _is_multisampled(gl) and any(_each(gl.values, *_COVERAGES)),
    "colours outside 0 to 1": lambda gl: not all(_each(gl.values, GL.CLAMP_VERTEX_COLOR, GL.CLAMP_FRAGMENT_COLOR)),
}


def _bytes_that_count() -> Array:
    """A mask of the core state's bytes to fingerprint.

    It omits materials and the raster position, which change between draws and are read elsewhere.
    """
    counts = np.ones(table.BYTES, bool)
    for offset, field in table.ROWS.values():
        if field.name == "materials" or field.name.startswith("current_raster"):
            counts[offset : offset + field.width * np.dtype(field.held_as).itemsize] = False
    return counts


_COUNTS = _bytes_that_count()


def fingerprint(gl: Machine) -> object:
    """A cheap value that changes whenever `draw_fields` or the enabled texture targets do."""
    state = np.frombuffer(gl.core.state, np.uint8, table.BYTES)[_COUNTS].tobytes()
    return state, bytes(gl.common.target), target_of(gl), gl.core.program_in_use()


def _each(values: Values, *keys: table.Key) -> tuple[Any, ...]:
    return tuple(values[key] for key in keys)


def _in_use(gl: Machine, lacks: _Lacks) -> frozenset[str]:
    return frozenset(name for name, is_used in lacks.items() if is_used(gl))


def _is_multisampled(gl: Machine) -> bool:
    return bool(gl.values[GL.MULTISAMPLE] and gl.renderer.target.visual.samples)


def target_of(gl: Machine) -> captured.Target:
    target, visual = gl.renderer.target, gl.renderer.target.visual
    return captured.Target(target.number, target.last_size, visual.samples, visual.alpha_bits > 0, visual.color_index)


def step_fields(gl: Machine) -> Fields:
    """The fields of every step, including clears."""
    values = gl.values
    has_colors = values[GL.DRAW_BUFFER] != GL.NONE
    # Colour-index mode has a mask of its own.
    color_mask = (True,) * 4 if gl.renderer.target.visual.color_index else values[GL.COLOR_WRITEMASK]
    return {
        "target": target_of(gl),
        "scissor": values[GL.SCISSOR_BOX] if values[GL.SCISSOR_TEST] else None,
        "color_mask": color_mask if has_colors else (False,) * 4,
        "index_mask": values[GL.INDEX_WRITEMASK] % 2**limits.INDEX_BITS if has_colors else 0,
        "missing": _in_use(gl, _MISSING),
    }


def _light(values: Values, light: int) -> captured.Light:
    *properties, constant, linear, quadratic = (values[light, name] for name in (*_LIGHT, *_ATTENUATION))
    return captured.Light._make((light - GL.LIGHT0, *properties, (constant, linear, quadratic)))


def _vertex_fields(values: Values) -> Fields:
    is_lit = values[GL.LIGHTING]
    model = captured.LightModel(
        values[GL.LIGHT_MODEL_AMBIENT],
        values[GL.LIGHT_MODEL_LOCAL_VIEWER],
        values[GL.LIGHT_MODEL_TWO_SIDE],
        values[GL.LIGHT_MODEL_COLOR_CONTROL] == GL.SEPARATE_SPECULAR_COLOR,
    )
    return {
        "lights": tuple(_light(values, light) for light in table.LIGHTS if is_lit and values[light]),
        "light_model": model if is_lit else None,
        "normal_scaling": next((name for name in (GL.NORMALIZE, GL.RESCALE_NORMAL) if values[name]), None),
        "shade_model": values[GL.SHADE_MODEL],
        "provoking_corner": 0 if values[GL.PROVOKING_VERTEX] == GL.FIRST_VERTEX_CONVENTION else -1,
        "clip_planes": tuple(values[plane, GL.EYE_PLANE] for plane in table.CLIP_PLANES if values[plane]),
        "viewport": values[GL.VIEWPORT],
        "depth_range": values[GL.DEPTH_RANGE],
        "depth_clamp": values[GL.DEPTH_CLAMP],
    }


def _raster_fields(values: Values) -> Fields:
    cull = values[GL.CULL_FACE_MODE] if values[GL.CULL_FACE] else None
    offset_modes = tuple(mode for mode, switch in _OFFSETS.items() if values[switch])
    offset = captured.PolygonOffset(values[GL.POLYGON_OFFSET_FACTOR], values[GL.POLYGON_OFFSET_UNITS], offset_modes)
    line_stipple = captured.LineStipple(values[GL.LINE_STIPPLE_REPEAT], values[GL.LINE_STIPPLE_PATTERN])
    return {
        "cull": cull,
        "two_sided": cull in (None, GL.FRONT),
        "clockwise": values[GL.FRONT_FACE] == GL.CW,
        "polygon_mode": values[GL.POLYGON_MODE],
        "polygon_offset": offset if offset_modes else None,
        "polygon_stipple": values[GL.POLYGON_STIPPLE, GL.POLYGON_STIPPLE] if values[GL.POLYGON_STIPPLE] else None,
        "polygon_smooth": values[GL.POLYGON_SMOOTH],
        "line_width": values[GL.LINE_WIDTH],
        "line_stipple": line_stipple if values[GL.LINE_STIPPLE] else None,
        "line_smooth": values[GL.LINE_SMOOTH],
        "point_size": values[GL.POINT_SIZE],
        "point_parameters": captured.PointParameters(*_each(values, *_POINTS)),
        "point_smooth": values[GL.POINT_SMOOTH],
        "point_sprite": values[GL.POINT_SPRITE_COORD_ORIGIN] if values[GL.POINT_SPRITE] else None,
    }


def _fragment_fields(gl: Machine) -> Fields:
    values, visual = gl.values, gl.renderer.target.visual
    has_logic = values[GL.INDEX_LOGIC_OP if visual.color_index else GL.COLOR_LOGIC_OP]
    equations = _each(values, GL.BLEND_EQUATION_RGB, GL.BLEND_EQUATION_ALPHA)
    blend = captured.Blend(_each(values, *table.BLEND_FACTORS), equations, values[GL.BLEND_COLOR])
    alpha = captured.AlphaTest(values[GL.ALPHA_TEST_FUNC], values[GL.ALPHA_TEST_REF])
    depth = captured.DepthTest(values[GL.DEPTH_FUNC], values[GL.DEPTH_WRITEMASK])
    stencil = (captured.StencilTest(*_each(values, *side)) for side in (table.STENCIL_FRONT, table.STENCIL_BACK))
    return {
        "fog": captured.Fog(*_each(values, *_FOG)) if values[GL.FOG] else None,
        "alpha_test": alpha if values[GL.ALPHA_TEST] and not visual.color_index else None,
        "stencil_test": tuple(stencil) if values[GL.STENCIL_TEST] and visual.stencil_bits else None,
        "depth_test": depth if values[GL.DEPTH_TEST] and visual.depth_bits else None,
        "blended": values[GL.BLEND],
        "blend": blend if values[GL.BLEND] and not has_logic and not visual.color_index else None,
        "logic_op": values[GL.LOGIC_OP_MODE] if has_logic else None,
        "multisample": _is_multisampled(gl),
    }


def draw_fields(gl: Machine) -> Fields:
    """All of a mesh's fields except its arrays, materials and textures."""
    fields = step_fields(gl) | _vertex_fields(gl.values) | _raster_fields(gl.values) | _fragment_fields(gl)
    fields["missing"] |= _in_use(gl, _MISSING_IN_DRAWS)
    return fields
