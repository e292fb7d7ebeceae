"""Chooses a capture's lights for glTF, and describes them as KHR_lights_punctual does."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from legacyarrays.context.capture.captured import Light, Mesh
from legacyarrays.context.capture.gltf_cameras import flip_for
from legacyarrays.geometry.datatypes import Array

_FULL_BRIGHTNESS = 0.9  # a spotlight's inner cone ends where its exponent has dimmed it to this


def linear(colors: Any) -> Array:
    """Converts sRGB to linear. Legacy colours go to the screen unconverted, while glTF's are linear."""
    colors = np.nan_to_num(np.array(colors, np.float32)).clip(0, 1)
    rgb = colors[..., :3]
    colors[..., :3] = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return np.asarray(colors.clip(0, 1))


def eye_positions(mesh: Mesh) -> Array:
    eye = mesh.homogeneous @ mesh.modelview
    return np.asarray(eye[:, :3] / eye[:, 3:])


def _commonest(meshes: Sequence[Mesh]) -> list[Light]:
    """For each GL light, the settings that lit the most primitives, since a glTF light shines on the whole scene."""
    uses: Counter[Light] = Counter()
    for mesh in meshes:
        uses.update(dict.fromkeys(mesh.lights, len(mesh.indices)))
    return sorted({light.number: light for light in sorted(uses, key=uses.__getitem__)}.values())


def _pointing(direction: Array) -> list[float]:
    """The quaternion that turns -z, along which a glTF light shines, to the direction."""
    x, y, z = direction / np.linalg.norm(direction)
    turn = np.array([0, 1, 0, 0] if z > 1 - 1e-9 else [y, -x, 0, 1 - z])
    return list(map(float, turn / np.linalg.norm(turn)))


def _falloff_made_good(light: Light, place: Array, lit: list[Mesh]) -> float:
    """The intensity factor that makes glTF's inverse-square falloff match GL's attenuation at the median lit vertex."""
    distances = np.linalg.norm(np.concatenate([eye_positions(mesh) for mesh in lit]) - place, axis=1)
    distances = distances[np.isfinite(distances)]
    away = np.median(distances) if len(distances) else np.float64(1)
    return float(away**2 / np.dot(light.attenuation, (1, away, away**2)))


def _cone(light: Light) -> dict[str, float]:
    outer = max(math.radians(light.spot_cutoff), 1e-4)
    inner = math.acos(_FULL_BRIGHTNESS ** (1 / light.spot_exponent)) if light.spot_exponent else outer
    return {"innerConeAngle": min(inner, 0.99 * outer), "outerConeAngle": outer}


def lights_of(meshes: Sequence[Mesh]) -> Iterator[tuple[dict[str, Any], dict[str, list[float]]]]:
    """Yields each light and its node's transform.

    Lights with no diffuse colour or with non-finite values are skipped.
    """
    for light in _commonest(meshes):
        lit = [mesh for mesh in meshes if light in mesh.lights]
        flip, position = flip_for(lit[0].projection), np.array(light.position)
        peak = max(*light.diffuse[:3], 1)
        color = linear(np.array(light.diffuse[:3]) / peak)
        # glTF's diffuse term divides by pi, so scale the intensity up.
        described: dict[str, Any] = {"name": f"GL_LIGHT{light.number}", "intensity": math.pi * peak}
        if not position[3]:
            described["type"], node = "directional", {"rotation": _pointing(-position[:3] * flip)}
        else:
            place = position[:3] / position[3]
            described["intensity"] *= _falloff_made_good(light, place, lit)
            described["type"], node = "point", {"translation": (place * flip).tolist()}
            if light.spot_cutoff != 180:
                described.update(type="spot", spot=_cone(light))
                node["rotation"] = _pointing(flip * light.spot_direction)
        if color.any() and np.isfinite(np.hstack([described["intensity"], *node.values()])).all():
            yield described | {"color": color.tolist()}, node
