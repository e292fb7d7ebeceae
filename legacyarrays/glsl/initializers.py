"""Copies a uniform's initializer to each shader of a program that declares the uniform without one.

GLSL needs it in only one. But NVIDIA's linker loses it if the stage of that shader does not use the uniform.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from legacyarrays.glsl import interface, names
from legacyarrays.glsl.tokens import Token, declarations
from legacyarrays.glsl.translator import Translation

_LONGEST = 4096  # tokens of an initializer, once the constants in it are written out


class _Declarator(NamedTuple):
    name: str
    type: Token | None  # None for an array
    value: list[Token]
    end: Token  # the comma or semicolon after it


def _declarators(tokens: list[Token], storage: str) -> Iterator[_Declarator]:
    """Of the global declarations with that qualifier."""
    for statement in declarations(tokens):
        words = [token.text for token in statement]
        if storage not in words or words[-1] != ";" or "{" in words:
            continue
        ends, at = interface.partners(statement), words.index(storage)
        kind, head, value_start, is_array = None, list[Token](), 0, False
        while (at := ends.get(at, at) + 1) < len(words):
            if words[at] in (",", ";") and head:
                kind = kind or head[max(len(head) - 2, 0)]
                value = statement[value_start:at] if value_start else []
                yield _Declarator(head[-1].text, None if is_array else kind, value, statement[at])
                head, value_start = [], 0
            elif words[at] == "=" and not value_start:
                value_start = at + 1
            elif not value_start:
                is_array |= words[at] == "["
                head += [statement[at]] * (statement[at].kind == "name")


def _written_out(value: list[Token], constants: dict[str, list[str]]) -> list[str]:
    words: list[str] = []
    for token in value:
        words += [token.text] if words[-1:] == ["."] else constants.get(token.text, [token.text])
        if len(words) > _LONGEST:
            return [token.text for token in value]
    return words


def _initializers(shader: Translation) -> Iterator[tuple[str, list[str], set[str]]]:
    """Each uniform's name, its initializer with the constants written out, and the global names that this needs."""
    uniforms = [each for each in _declarators(shader.tokens, "uniform") if each.value]
    constants: dict[str, list[str]] = {}
    own = {words[1].text for words in declarations(shader.tokens) if words[0].text == "struct"} if uniforms else set()
    for name, kind, value, _ in _declarators(shader.tokens, "const") if uniforms else ():
        if not value:
            continue  # a parameter of a prototype
        own.add(name)
        # The constructor keeps the conversion in `const float half = 1;`.
        converts = kind and interface.PLAIN_TYPE.fullmatch(kind.text)
        constants[name] = [*([kind.text] if kind and converts else []), "(", *_written_out(value, constants), ")"]
    for name, _, value, _ in uniforms:
        words = _written_out(value, constants)
        yield name, words, {word for word in words if word in own or not names.is_own(word)}


def with_shared_initializers(shaders: Sequence[Translation]) -> list[Translation]:
    found = {name: (words, needs) for shader in shaders for name, words, needs in _initializers(shader)}

    def completed(shader: Translation) -> Translation:
        structs = {words[1].text for words in declarations(shader.tokens) if words[0].text == "struct"}
        added = {
            end: ["=", *found[name][0]]
            for name, _, value, end in _declarators(shader.tokens, "uniform")
            if not value and name in found and found[name][1] <= structs
        }
        tokens = [each for token in shader.tokens for each in (*map(token.made, added.get(token, ())), token)]
        return replace(shader, tokens=tokens)

    return list(map(completed, shaders) if found else shaders)
