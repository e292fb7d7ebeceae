"""Puts every texture environment in the form of GL_COMBINE, so that the shader has one mechanism."""

from typing import NamedTuple

from legacyarrays.spec.registry import GL
from legacyarrays.state.store import State
from legacyarrays.state.textures import Sampling

_ARGUMENTS = {GL.REPLACE: 1, GL.INTERPOLATE: 3, GL.COMBINE4_NV: 4, -GL.COMBINE4_NV: 4}


class Combiner(NamedTuple):
    """See shaders/common.glsl."""

    function: int
    sources: tuple[int, ...]
    operands: tuple[int, ...]
    scale: float


def _combiner(function: int, *sources: int, operands: tuple[int, ...] = (), scale: float = 1.0) -> Combiner:
    return Combiner(function, (*sources, 0, 0, 0)[:4], (*operands, *[GL.SRC_COLOR] * 4)[:4], scale)


_UNCHANGED = _combiner(GL.REPLACE, GL.PREVIOUS)


def _classic(mode: int, base_format: int, texel: int) -> tuple[Combiner, Combiner]:
    """Tables 3.22 and 3.23 of the OpenGL 1.5 specification."""
    rgb = alpha = _combiner(GL.MODULATE, GL.PREVIOUS, texel)
    if mode == GL.REPLACE:
        rgb = alpha = _combiner(GL.REPLACE, texel)
    elif mode == GL.DECAL:
        by_alpha = (GL.SRC_COLOR, GL.SRC_COLOR, GL.SRC_ALPHA)
        defined = base_format in (GL.RGB, GL.RGBA)
        return _combiner(
            GL.INTERPOLATE, texel, GL.PREVIOUS, texel, operands=by_alpha
        ) if defined else _UNCHANGED, _UNCHANGED
    elif mode != GL.MODULATE:
        blended = _combiner(GL.INTERPOLATE, GL.CONSTANT, GL.PREVIOUS, texel)
        rgb = blended if mode == GL.BLEND else _combiner(GL.ADD, GL.PREVIOUS, texel)
        alpha = rgb if base_format == GL.INTENSITY else alpha
    return _UNCHANGED if base_format == GL.ALPHA else rgb, _UNCHANGED if base_format in (
        GL.LUMINANCE,
        GL.RGB,
    ) else alpha


def _given(state: State, unit: int, texels: dict[int, int], function_name: int) -> Combiner | None:
    """None if it names a unit that has no texture."""
    values, is_rgb = state.values, function_name == GL.COMBINE_RGB
    function = values[unit, function_name]
    if values[unit, GL.TEXTURE_ENV_MODE] == GL.COMBINE4_NV and function in (GL.ADD, GL.ADD_SIGNED):
        function = GL.COMBINE4_NV if function == GL.ADD else -GL.COMBINE4_NV
    arguments = range(_ARGUMENTS.get(function, 2))
    sources = [values[unit, (GL.SRC0_RGB if is_rgb else GL.SRC0_ALPHA) + each] for each in arguments]
    operands = [values[unit, (GL.OPERAND0_RGB if is_rgb else GL.OPERAND0_ALPHA) + each] for each in arguments]
    if any(GL.TEXTURE0 <= source <= GL.TEXTURE31 and source not in texels for source in sources):
        return None
    scale = values[unit, GL.RGB_SCALE if is_rgb else GL.ALPHA_SCALE]
    return _combiner(function, *(texels.get(each, each) for each in sources), operands=tuple(operands), scale=scale)


def combiners(state: State, unit: int, samplings: dict[int, Sampling]) -> tuple[Combiner, Combiner]:
    """For colour and for alpha. `samplings` has each unit whose texture is enabled and complete."""
    texels = {GL.TEXTURE0 + number: -1 - place for place, number in enumerate(samplings)}
    texels[GL.TEXTURE] = texels[GL.TEXTURE0 + unit]
    mode = state.values[unit, GL.TEXTURE_ENV_MODE]
    if mode not in (GL.COMBINE, GL.COMBINE4_NV):
        return _classic(mode, samplings[unit].base_format, texels[GL.TEXTURE])
    rgb, alpha = _given(state, unit, texels, GL.COMBINE_RGB), _given(state, unit, texels, GL.COMBINE_ALPHA)
    if rgb and rgb.function == GL.DOT3_RGBA:
        rgb = alpha = rgb._replace(function=GL.DOT3_RGB)
    return (rgb, alpha) if rgb and alpha else (_UNCHANGED, _UNCHANGED)
