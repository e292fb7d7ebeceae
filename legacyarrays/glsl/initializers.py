"""Copies a uniform's initializer to each shader of a program that declares the uniform without one.

GLSL needs it in only one. But NVIDIA's linker loses it if the stage of that shader does not use the uniform.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from legacyarrays.glsl import interface, names
from legacyarrays.glsl.tokens import Token, declarations
from legacyarrays.glsl.translator import Translation

_LONGEST = 4096  # tokens of an initializer, once the constants in it are written out
_BUILT_IN = list[str]()


class _Initializer(NamedTuple):
    words: list[str]  # with the constants written out
    meanings: dict[str, list[str] | None]  # of the names among those: a struct's text, or _BUILT_IN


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


def _global_names(tokens: list[Token]) -> dict[str, list[str] | None]:
    """Each name that a shader declares outside its functions. That of a struct comes with the struct's text."""
    found: dict[str, list[str] | None] = {}
    for statement in declarations(tokens):
        words, ends, at = [token.text for token in statement], interface.partners(statement), 0
        while (at := ends.get(at, at) + 1) < len(words) - 1:
            is_declared = words[at - 1].isidentifier() or words[at - 1] in (",", "]", "}")
            if words[at - 1] == "struct":
                found[words[at]] = words[at : ends.get(at + 1, at)]
            elif is_declared and not (words[at + 1].isidentifier() or interface.PLAIN_TYPE.fullmatch(words[at])):
                found.setdefault(words[at], None)
    return found


def _initializers(shader: Translation) -> Iterator[tuple[str, _Initializer]]:
    uniforms = [each for each in _declarators(shader.tokens, "uniform") if each.value]
    if not uniforms:
        return
    constants: dict[str, list[str]] = {}
    for name, kind, value, _ in _declarators(shader.tokens, "const"):
        if not value:
            continue  # a parameter of a prototype
        # The constructor keeps the conversion in `const float half = 1;`.
        converts = kind and interface.PLAIN_TYPE.fullmatch(kind.text)
        constants[name] = [*([kind.text] if kind and converts else []), "(", *_written_out(value, constants), ")"]
    own = _global_names(shader.tokens)
    for name, _, value, _ in uniforms:
        words = _written_out(value, constants)
        used = {word for before, word in pairwise(["", *words]) if word.isidentifier() and before != "."}
        if all(names.is_own(word) and own.get(word, True) for word in used):
            yield name, _Initializer(words, {word: own.get(word, _BUILT_IN) for word in used})


def with_shared_initializers(shaders: Sequence[Translation]) -> list[Translation]:
    found = dict(each for shader in shaders for each in _initializers(shader))

    def completed(shader: Translation) -> Translation:
        """An initializer is copied only to a place where each name in it means the same."""
        meanings: dict[str, list[str] | None] = {}
        added: dict[Token, list[str]] = {}
        for statement in declarations(shader.tokens):
            meanings |= {name: each for name, each in _global_names(statement).items() if name not in meanings}
            for name, _, value, end in _declarators(statement, "uniform"):
                given = None if value else found.get(name)
                if given and all(meanings.get(word, _BUILT_IN) == each for word, each in given.meanings.items()):
                    added[end] = ["=", *given.words]
        tokens = [each for token in shader.tokens for each in (*map(token.made, added.get(token, ())), token)]
        return replace(shader, tokens=tokens)

    return list(map(completed, shaders) if found else shaders)
