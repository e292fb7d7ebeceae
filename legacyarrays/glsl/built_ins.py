"""Finds how a shader uses the built-in variables, and takes out its redeclarations of them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Self

from legacyarrays.glsl import interface, names, state_uniforms
from legacyarrays.glsl.tokens import Token, declarations

_ARRAYS = ("gl_TexCoord", "gl_ClipDistance")
_LONGEST = 8  # of those
_REDECLARED = names.VERTEX_OUTPUTS | names.FRAGMENT_VARYINGS | {"gl_ClipDistance", "gl_PerVertex", "gl_PerFragment"}
_MAY_BE_INVARIANT = _REDECLARED | {"gl_FragColor", "gl_FragData"}


@dataclass
class Usage:
    mentioned: set[str] = field(default_factory=set)  # the gl_ names, but for the members of gl_in
    elements: set[tuple[str, int]] = field(
        default_factory=set
    )  # each array among those, with each index that it may use
    received: set[tuple[str, int]] = field(default_factory=set)  # the members of gl_in that core lacks, with lengths
    interpolation: set[tuple[str, str]] = field(default_factory=set)  # the qualifiers that redeclarations give
    clip_lengths: set[int] = field(default_factory=set)  # that redeclarations of gl_ClipDistance give
    uniforms: set[state_uniforms.Entry] = field(default_factory=set)

    @classmethod
    def of_all(cls, usages: Iterable[Self]) -> Self:
        whole = cls()
        for usage in usages:
            for part in fields(cls):
                getattr(whole, part.name).update(getattr(usage, part.name))
        return whole

    def elements_of(self, array: str) -> list[int]:
        return sorted(index for name, index in self.elements if name == array)

    @property
    def clip_distances(self) -> int:
        """The length of gl_ClipDistance, or 0 if the shader does not use it."""
        return (
            max([*self.elements_of("gl_ClipDistance"), *(length - 1 for length in self.clip_lengths)], default=-1) + 1
        )

    def inputs(self) -> list[tuple[str, int]]:
        """`received`, with the greatest length of each."""
        return list(dict(sorted(self.received)).items())


def _is_redeclaration(statement: list[Token]) -> bool:
    if statement[0].text == "invariant":
        return any(token.text in _MAY_BE_INVARIANT for token in statement)
    return any(token.text in _REDECLARED for token in statement) and bool(interface.storage_of(statement))


def _clip_distances(statement: list[Token]) -> Iterator[Token]:
    """What a redeclaration says of gl_ClipDistance, as a statement of its own. Its length matters to the compiler."""
    words = [token.text for token in statement]
    if "gl_ClipDistance" in words and (storage := interface.storage_of(statement)):
        start = words.index("gl_ClipDistance")
        yield from (statement[start].made(word) for word in (storage, "float"))
        yield from statement[start : words.index(";", start) + 1]


def _others(statement: list[Token]) -> list[Token]:
    """Turns `out float gl_ClipDistance[2], own;` into `out float own;`."""
    end = interface.partners(statement).get(3, 2)
    return [*statement[:2], *statement[end + 2 :]] if statement[end + 2 :] else []


def with_global_clip_distances(tokens: list[Token]) -> list[Token]:
    """A copy that writes the plain array of shaders/exchange.glsl in the place of gl_ClipDistance."""
    kept = (token for each in declarations(tokens) for token in (_others(each) if _is_redeclaration(each) else each))
    return [each.made(names.replacement(each.text)) if each.text == "gl_ClipDistance" else each for each in kept]


def take_built_ins(tokens: list[Token], is_geometry: bool, constants: Mapping[str, int]) -> tuple[list[Token], Usage]:
    """The tokens without the redeclarations, and with names.RECEIVED for gl_in where that lacks the member."""
    usage, lengths = Usage(), {}
    redeclarations = [each for each in declarations(tokens) if _is_redeclaration(each)]
    replaced: dict[Token, list[Token]] = {token: [] for each in redeclarations for token in each}
    for statement in redeclarations:
        is_received = is_geometry and interface.storage_of(statement) == "in"
        for variable in interface.declared_by(statement, constants):
            if variable.name in _ARRAYS and (variable.length or 0) > _LONGEST:
                raise statement[0].error(f"{variable.name} may have at most {_LONGEST} elements")
            lengths[variable.name, is_received] = variable.length
            if variable.interpolation and not is_received:
                usage.interpolation.add((variable.name, variable.interpolation))

    used = [token for token in tokens if token not in replaced]
    ends, members = interface.partners(used), {}
    words = [*(token.text for token in used), "", "", ""]
    for at, name in enumerate(words):
        if name == "ftransform":
            usage.mentioned |= {"gl_Vertex", "gl_ModelViewProjectionMatrix"}
            usage.uniforms.update(state_uniforms.entries("gl_ModelViewProjectionMatrix", None, ""))
        if not name.startswith("gl_"):
            continue
        end = ends[at + 1] if words[at + 1] == "[" else at
        index = interface.value_of(used[at + 2 : end], constants) if end - at < _LONGEST else None
        member = words[end + 2] if words[end + 1] == "." else ""
        reach = lengths.get((name, at in members)) or _LONGEST
        if name in _ARRAYS and (index or 0) >= reach:
            raise used[at].error(f"{name} has {reach} elements, and no element {index}")
        touched = [] if name not in _ARRAYS else range(reach) if index is None else [index]
        if name == "gl_in" and member:
            members[end + 2] = used[at]
        elif at not in members:
            usage.mentioned.add(name)
            usage.elements.update((name, each) for each in touched)
            usage.uniforms.update(state_uniforms.entries(name, index, member))
        elif name in names.VERTEX_OUTPUTS or name == "gl_ClipDistance":
            usage.received.add((name, lengths.get((name, True)) or max(touched, default=-1) + 1))
            replaced[members[at]] = [members[at].made(names.STAND_IN + names.RECEIVED)]
            replaced[used[at]] = [used[at].made(names.STAND_IN + names.replacement(name))]

    for statement in redeclarations:
        if "gl_ClipDistance" in usage.mentioned and not (is_geometry and interface.storage_of(statement) == "in"):
            replaced[statement[0]] = list(_clip_distances(statement))
            usage.clip_lengths.add(lengths.get(("gl_ClipDistance", False)) or 0)
    return [each for token in tokens for each in replaced.get(token, (token,))], usage
