"""Fits shaders/primitives.geom to the driver. It may allow a geometry shader as few as 1,024 output components in all.

Mesa does not refuse a shader that writes more, so the layer has to count them.
"""

from collections.abc import Mapping
from typing import Any

from legacyarrays.gpu.driver import Driver
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL

TRIANGLE_EDGES = 3
_WIDE_EDGE_VERTICES = 4
# Components that the layer adds to a vertex. shaders/corner.glsl and shaders/varyings.glsl declare them.
_POSITION, _COLOR, _CORNER, _SHAPE, _VIEW_SIDES = 4, 4, 3, 5, 4
_FACING_AND_NUMBER = 2


def edge_vertices(constants: Mapping[str, Any]) -> int:
    return 2 if constants["THIN_LINES"] else _WIDE_EDGE_VERTICES


def most_edges(driver: Driver, constants: Mapping[str, Any], own_components: int) -> int:
    """Each clip plane can add an edge to a triangle, but they seldom all do, so those edges are the ones to give up."""
    components = (
        _POSITION
        + _COLOR * (1 + constants["SECONDARY"])
        + bool(constants["FOG_MODE"])
        + 4 * constants["UNIT_COUNT"]
        + _SHAPE * constants["SHAPED"]
        + constants["CLIP_PLANE_COUNT"]
        + _VIEW_SIDES * constants["WIDENED"]
        + own_components
        + _FACING_AND_NUMBER
    )
    fitting = driver.limit(GL.MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS)[0] // (components * edge_vertices(constants))
    return int(min(constants["MOST_EDGES"], max(fitting, TRIANGLE_EDGES)))


def most_corners(driver: Driver, own_components: int, units: int, has_secondary: bool) -> int:
    """3 if a program's varyings leave room to draw outlines and lines in every state, 2 if only lines, and else 0."""
    shared = _POSITION + own_components + 4 * units + 1 + limits.CLIP_PLANES
    colors = _COLOR * (1 + has_secondary)
    received, emitted = shared + 2 * colors + _CORNER, shared + colors + _SHAPE + _FACING_AND_NUMBER
    if received > min(
        driver.limit(each)[0] for each in (GL.MAX_VERTEX_OUTPUT_COMPONENTS, GL.MAX_GEOMETRY_INPUT_COMPONENTS)
    ):
        return 0
    (total,) = driver.limit(GL.MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS)
    return 3 if emitted * _WIDE_EDGE_VERTICES * TRIANGLE_EDGES <= total else 2
