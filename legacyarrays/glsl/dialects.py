"""Rewrites the constructs that old GLSL allows and GLSL 3.30 refuses. The translator then changes the names."""

from legacyarrays.glsl.preprocessor import Preprocessed
from legacyarrays.glsl.tokens import Token

_PAIRS = {("unsigned", "int"): "uint", ("varying", "out"): "out", ("varying", "in"): "in"}


def _merge_pairs(tokens: list[Token]) -> list[Token]:
    merged: list[Token] = []
    for token in tokens:
        if merged and (word := _PAIRS.get((merged[-1].text, token.text))):
            merged[-1] = merged[-1].made(word)
        else:
            merged.append(token)
    return merged


def modernize(shader: Preprocessed, stage: int) -> list[Token]:
    """Raises ShaderError."""
    tokens = shader.tokens
    if "GL_EXT_gpu_shader4" in shader.extensions:
        tokens = _merge_pairs(tokens)
    return tokens
