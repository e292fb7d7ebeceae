"""Copies the textures that a captured draw uses, and reads their units' state."""

from typing import Any, NamedTuple

import numpy as np

from legacyarrays.binding.records import record
from legacyarrays.commands.machine import Machine
from legacyarrays.context.capture import captured
from legacyarrays.geometry.datatypes import Array
from legacyarrays.spec import table
from legacyarrays.spec.registry import GL
from legacyarrays.state.textures import Level, Texture
from legacyarrays.state.values import Values

FLAT_TARGETS = (GL.TEXTURE_1D, GL.TEXTURE_2D, GL.TEXTURE_RECTANGLE)
# For each of red, green, blue and alpha: the stored channel that gives it, or 4 for full intensity.
_CHANNELS = {
    GL.ALPHA: [4, 4, 4, 3], GL.LUMINANCE: [0, 0, 0, 4], GL.LUMINANCE_ALPHA: [0, 0, 0, 3], GL.INTENSITY: [0, 0, 0, 0],
    GL.RED: [0, 1, 2, 4], GL.RG: [0, 1, 2, 4], GL.RGB: [0, 1, 2, 4], GL.RGBA: [0, 1, 2, 3],
}  # fmt: skip
_PLANES = {GL.OBJECT_LINEAR: GL.OBJECT_PLANE, GL.EYE_LINEAR: GL.EYE_PLANE}
_COMBINERS = (
    (GL.COMBINE_RGB, GL.SRC0_RGB, GL.OPERAND0_RGB, GL.RGB_SCALE),
    (GL.COMBINE_ALPHA, GL.SRC0_ALPHA, GL.OPERAND0_ALPHA, GL.ALPHA_SCALE),
)
_FIRST_TEXTURE_MATRIX = 2  # its index in common.matrices


class _Copies(NamedTuple):
    levels: dict[int, Array]
    by_settings: dict[tuple[Any, ...], captured.Texture]


def _generation(values: Values, unit: int, coord: int) -> captured.Generation:
    mode = values[unit, coord, GL.TEXTURE_GEN_MODE]
    return captured.Generation(mode, values[unit, coord, _PLANES[mode]] if mode in _PLANES else None)


def _combiners(values: Values, unit: int) -> tuple[captured.Combiner, ...] | None:
    count = {GL.COMBINE: 3, GL.COMBINE4_NV: 4}.get(values[unit, GL.TEXTURE_ENV_MODE])
    if count is None:
        return None

    def arguments(first: int) -> tuple[int, ...]:
        return tuple(values[unit, name] for name in range(first, first + count))

    return tuple(
        captured.Combiner(values[unit, function], arguments(source), arguments(operand), values[unit, scale])
        for function, source, operand, scale in _COMBINERS
    )


def _lost_in_copy(texture: Texture, base: Level) -> set[str]:
    lacks = {
        "texture borders": base.border,
        "texture swizzles": texture.parameters.swizzle[:] != [GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA],
        "sRGB": base.format.is_srgb,
        "colours outside 0 to 1": base.format.is_signed_or_float,
    }
    return {name for name, is_used in lacks.items() if is_used}


class TextureCopies:
    def __init__(self, gl: Machine) -> None:
        self._gl = gl
        self._copies: dict[object, _Copies] = {}

    def forget(self, texture: object, *_: Any, **__: Any) -> None:
        """Drops the copy of a texture whose texels are about to change."""
        self._copies.pop(texture, None)

    def fields(self, targets: dict[int, int], missing: frozenset[str]) -> dict[str, Any]:
        """Returns a mesh's `units`, `texture` and updated `missing`. `targets` maps each unit to its enabled target."""
        gl, units = self._gl, []
        for number, target in targets.items():
            texture, parameters = gl.state.bound_texture(target, number), record("texture_parameters")()
            is_complete = gl.core.sampled_with(number, texture.handle, memoryview(parameters).cast("B"))
            if not is_complete or not (base := texture.base):
                continue
            if base.format.base in _CHANNELS and not base.format.is_integer:
                missing |= _lost_in_copy(texture, base)
                units.append(self._unit(number, self._copy_of(texture, base, parameters, number)))
            else:
                missing |= {"depth and integer textures"}
        first = next((unit.texture for unit in units if unit.texture.target in FLAT_TARGETS), None)
        return {"units": tuple(units), "texture": first, "missing": missing}

    def _unit(self, number: int, texture: captured.Texture) -> captured.Unit:
        values = self._gl.values
        generation = tuple(
            _generation(values, number, coord) if values[number, switch] else None
            for coord, switch in zip(table.COORDS, table.TEXGEN_ENABLES, strict=True)
        )
        return captured.Unit(
            number,
            texture,
            values[number, GL.TEXTURE_ENV_COLOR],
            _combiners(values, number),
            values[number, GL.TEXTURE_LOD_BIAS],
            values[number, GL.COORD_REPLACE] and values[GL.POINT_SPRITE],
            generation,
            tuple(self._gl.common.matrices[_FIRST_TEXTURE_MATRIX + number][:]),
        )

    def _copy_of(self, texture: Texture, base: Level, parameters: Any, unit: int) -> captured.Texture:
        copies = self._copies.setdefault(texture, _Copies({}, {}))
        environment, first = self._gl.values[unit, GL.TEXTURE_ENV_MODE], texture.parameters.base_level
        has_mipmaps = parameters.min_filter not in (GL.NEAREST, GL.LINEAR)
        last = min(first + len(texture.sizes(base.size)) - 1, texture.parameters.max_level) if has_mipmaps else first
        settings = bytes(parameters), environment, first, last
        if settings not in copies.by_settings:
            numbers = [
                number for number in range(first, max(first, last) + 1) if (texture.faces[0], number) in texture.levels
            ]
            copies.levels.update({each: self._read(texture, each) for each in numbers if each not in copies.levels})
            border = np.clip([*parameters.border_color, 1], 0, 1)[_CHANNELS[base.format.base]]
            copies.by_settings[settings] = captured.Texture(
                pixels=copies.levels[first],
                min_filter=parameters.min_filter,
                mag_filter=parameters.mag_filter,
                wrap_s=parameters.wraps[0],
                wrap_t=parameters.wraps[1],
                wrap_r=parameters.wraps[2],
                environment=environment,
                target=texture.target,
                format=GL.RGB if base.format.base in (GL.RED, GL.RG) else base.format.base,
                mipmaps=tuple(copies.levels[number] for number in numbers[1:]),
                border_color=tuple(border.tolist()),
                lod_range=(parameters.min_lod, parameters.max_lod),
                lod_bias=parameters.lod_bias,
                anisotropy=parameters.max_anisotropy,
            )
        return copies.by_settings[settings]

    def _read(self, texture: Texture, number: int) -> Array:
        level = texture.levels[texture.faces[0], number]
        faces = [np.empty((*level.size[::-1], 4), np.uint8) for _ in texture.faces]
        for face, texels in zip(texture.faces, faces, strict=True):
            self._gl.renderer.textures.read(texture, face, number, texels)
        self._gl.flush()
        channels = np.pad(np.concatenate(faces), [(0, 0), (0, 0), (0, 0), (0, 1)], constant_values=255)
        stack = channels[..., _CHANNELS[level.format.base]]
        return np.ascontiguousarray(stack[0] if texture.target in FLAT_TARGETS else stack)
