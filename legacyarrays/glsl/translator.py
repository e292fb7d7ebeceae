"""Rewrites one shader for a core context, line for line. The driver's compiler does the parsing."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

from legacyarrays.glsl import extensions, interface, names
from legacyarrays.glsl.built_ins import Usage, take_built_ins, with_global_clip_distances
from legacyarrays.glsl.dialects import modernize
from legacyarrays.glsl.lookups import Lookup, with_swizzles
from legacyarrays.glsl.preprocessor import Preprocessed, preprocess
from legacyarrays.glsl.sampler_arrays import with_constant_indices
from legacyarrays.glsl.tokens import Token, declarations, joined
from legacyarrays.spec.registry import GL

_SHOWN_NAMES = {names.replacement(name): name for each in names.BUILT_INS.values() for name in each} | {
    names.replacement(name): name for name in (*names.PRIMITIVE_NUMBERS.values(), names.FACING, "main", "EmitVertex")
}
_SAMPLER_INDEXING = "GL_ARB_gpu_shader5"
# The shader's main becomes la_main, which the wrapper calls. The new main goes into the shader's own text, since a
# linker may drop unused declarations from every part but the one with main, and with them initializers of uniforms.
_ENTRY = "void la_wrapper(); void main() { la_wrapper(); }\n"


@dataclass(frozen=True, eq=False)
class Translation:
    stage: int
    version: int
    header: str  # what must come first
    tokens: list[Token]
    has_main: bool
    warnings: str  # for the log
    usage: Usage
    lookups: frozenset[Lookup]
    inputs: tuple[interface.Variable, ...]
    outputs: tuple[interface.Variable, ...]

    def source(self, prelude: str, varying_prefix: str = "", hides_clip_distances: bool = False) -> str:
        """`prelude` declares the names that replace the built-in ones."""
        tokens = with_global_clip_distances(self.tokens) if hides_clip_distances else self.tokens
        if varying_prefix:
            varyings = self.inputs if self.stage == GL.FRAGMENT_SHADER else self.outputs
            tokens = interface.with_prefix(tokens, varyings, varying_prefix)
        return f"{self.header}{prelude}\n#line 1\n{joined(tokens)}{_ENTRY * self.has_main}"


def original_names(text: str) -> str:
    """A log or a variable's name, as the shader's author would have it."""
    text = text.replace(names.CAPTURED_PREFIX, "gl_")
    return re.sub(
        rf"\b{names.PREFIX}\w+", lambda found: _SHOWN_NAMES.get(found[0], found[0].removeprefix(names.OWN_PREFIX)), text
    )


def _has_main(tokens: list[Token]) -> bool:
    functions = (each for each in declarations(tokens) if each[-1].text == "}")
    return any(token.text == names.replacement("main") for each in functions for token in each[:2])


def _has_sampler_array(tokens: list[Token]) -> bool:
    pairs = zip(tokens, tokens[2:], strict=False)
    return any(kind.text.startswith("sampler") and bracket.text == "[" for kind, bracket in pairs)


def _header(shader: Preprocessed, stage: int, driver_extensions: Collection[str]) -> str:
    passed = {name: each for name, each in sorted(shader.extensions.items()) if name not in extensions.OWN_EXTENSIONS}
    if shader.version < 130 and _SAMPLER_INDEXING in driver_extensions and _has_sampler_array(shader.tokens):
        # Old shaders may choose a sampler with a loop's counter, which GLSL 3.30 alone forbids.
        passed[_SAMPLER_INDEXING] = "enable"
    lines = [f"#version {max(shader.version, 330)} core"]
    lines += [f"#extension {name} : {behaviour}" for name, behaviour in passed.items()]
    lines += [f"#pragma {each}" for each in shader.pragmas]
    if stage == GL.VERTEX_SHADER:
        # Passes with and without shaders must give the same depths, and all parts of a stage must agree on this.
        lines.append("invariant gl_Position;")
    return "\n".join(lines) + "\n"


def _own_functions(tokens: list[Token]) -> set[str]:
    """The names that the shader defines as functions or structs."""
    return {
        name.text
        for kind, name, after in zip(tokens, tokens[1:], tokens[2:], strict=False)
        if kind.text == "struct" or (after.text == "(" and kind.kind == "name" and kind.text not in ("return", "else"))
    }


def _replacements(shader: Preprocessed, stage: int, own: set[str]) -> dict[str, str]:
    """For the words that change wherever they stand."""
    replaced = {*names.BUILT_INS[stage], names.PRIMITIVE_NUMBERS.get(stage, "main"), "main"}
    replaced |= {GL.VERTEX_SHADER: {"ftransform"}, GL.GEOMETRY_SHADER: {"EmitVertex"}}.get(stage, set()) - own
    replaced |= {names.FACING} if stage == GL.FRAGMENT_SHADER else set()
    table = {name: names.replacement(name) for name in replaced}
    table["varying"] = "in" if stage == GL.FRAGMENT_SHADER else "out"
    if stage == GL.VERTEX_SHADER:
        table["attribute"] = "in"
    taken = set(names.NEW_KEYWORDS if shader.version < 130 else ())
    taken |= names.KEYWORDS_OF_120 if shader.version == 110 else set()
    taken |= own & names.NEW_FUNCTIONS if shader.version < 330 else set()
    return table | {name: names.OWN_PREFIX + name for name in taken - extensions.keywords(shader)}


def _renamed(tokens: list[Token], shader: Preprocessed, stage: int) -> tuple[list[Token], set[Token]]:
    """Also gives the calls that were old shadow functions."""
    own = _own_functions(tokens)
    replacements = _replacements(shader, stage, own)
    functions = {old: new for old, new in extensions.functions(shader).items() if old not in own}
    may_be_names = names.EARLY_KEYWORDS.get(shader.version, frozenset())
    result, shadow_calls, in_layout = [], set(), False
    for token, following in zip(tokens, [*(each.text for each in tokens[1:]), ""], strict=False):
        text, is_call = token.text, following == "("
        if in_layout:
            # Each variant of a program must lay a block out alike.
            text, in_layout = "shared" if text == "packed" else text, text != ")"
        elif text in replacements:
            text = replacements[text]
        elif text.startswith(names.STAND_IN):
            text = text.removeprefix(names.STAND_IN)
        elif is_call and text in functions:
            text = functions[text]
        elif (
            text.startswith(names.PREFIX)
            or (text in names.NEW_FUNCTIONS and not is_call and text not in own)
            or (text in may_be_names and not following.isidentifier() and (text, following) != ("layout", "("))
        ):
            text = names.OWN_PREFIX + text
        else:
            in_layout = text == "layout" and is_call
        result.append(token if text == token.text else token.made(text))
        if is_call and token.text.startswith("shadow") and token.text in functions:
            shadow_calls.add(result[-1])
    return result, shadow_calls


def _check_outputs(tokens: list[Token], declared: tuple[interface.Variable, ...]) -> None:
    """The driver would miss this, since the built-in outputs are plain globals there."""
    built_in = {names.replacement("gl_FragColor"), names.replacement("gl_FragData")}
    own, kinds = {each.name for each in declared}, set()
    for previous, token in pairwise(token for each in declarations(tokens) if each[-1].text == "}" for token in each):
        if previous.kind == "name" and previous.text != "else":
            own.discard(token.text)  # a local variable hides it
        if token.text in built_in or (token.text in own and previous.text != "."):
            kinds.add(token.text if token.text in built_in else "own")
            if len(kinds) > 1:
                raise token.error("a shader may write only one of gl_FragColor, gl_FragData and outputs of its own")


def translate(source: str, stage: int, driver_extensions: Collection[str] = ()) -> Translation:
    """`source` has one character for each byte. Raises ShaderError."""
    shader = preprocess(source, extensions.OWN_EXTENSIONS, driver_extensions)
    aliases = extensions.variables(shader)
    tokens = [each.made(aliases[each.text]) if each.text in aliases else each for each in modernize(shader, stage)]
    constants = interface.constants_in(tokens)
    if shader.version < 130 and _SAMPLER_INDEXING not in driver_extensions:
        tokens = with_constant_indices(tokens, constants)
    tokens, usage = take_built_ins(tokens, stage == GL.GEOMETRY_SHADER, constants)
    tokens, lookups = with_swizzles(*_renamed(tokens, shader, stage))
    inputs, outputs = (interface.variables(tokens, storage, constants) for storage in ("in", "out"))
    if stage == GL.FRAGMENT_SHADER:
        _check_outputs(tokens, outputs)
    warnings = "".join(f"{line}\n" for line in shader.warnings)
    return Translation(
        stage,
        shader.version,
        _header(shader, stage, driver_extensions),
        tokens,
        _has_main(tokens),
        warnings,
        usage,
        lookups,
        inputs,
        outputs,
    )
