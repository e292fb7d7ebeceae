"""Rewrites one shader for a core context, line for line. The driver's compiler does the parsing."""

import re
from dataclasses import dataclass

from legacyarrays.glsl import interface, names
from legacyarrays.glsl.tokens import ShaderError, Token, declarations, directives, erase, joined, tokenize
from legacyarrays.spec.registry import GL

SOURCE_BYTES = 2**20
_VERSIONS = (100, 110, 120, 130, 140, 150, 300, 330, *range(400, 470, 10))
_BUILT_INS = {GL.VERTEX_SHADER: names.VERTEX_BUILT_INS, GL.FRAGMENT_SHADER: names.FRAGMENT_BUILT_INS}
_REDECLARING = {"varying", "in", "out", "invariant", "centroid", "flat", "smooth", "noperspective"}
_UNITS = range(8)


@dataclass(frozen=True, eq=False)
class Translation:
    stage: int
    header: str  # what must come first
    tokens: list[Token]
    mentioned: frozenset[str]  # the gl_ names in it
    coordinates: frozenset[int]  # the elements of gl_TexCoord that it may touch
    varyings: tuple[interface.Varying, ...] | None  # its own, if they are plain enough to be passed on

    @property
    def uses_built_ins(self) -> bool:
        return not self.mentioned.isdisjoint(_BUILT_INS.get(self.stage, names.STATE))

    def source(self, built_ins: str, varying_prefix: str = "") -> str:
        """`built_ins` declares the names that replace the built-in ones."""
        tokens = self.tokens
        if varying_prefix:
            tokens = interface.with_prefix(tokens, {each.name for each in self.varyings or ()}, varying_prefix)
        return f"{self.header}{built_ins if self.uses_built_ins else ''}\n#line 1\n{joined(tokens)}"


def original_names(text: str) -> str:
    """A log or a variable's name, as the shader's author would have it."""

    def original(found: re.Match[str]) -> str:
        name = found[0].removeprefix(names.PREFIX)
        if found[0].startswith(names.OWN_PREFIX) or name == "main":
            return name.removeprefix("own_")
        return f"gl_{name}" if f"gl_{name}" in names.VERTEX_BUILT_INS | names.FRAGMENT_BUILT_INS else found[0]

    return re.sub(rf"\b{names.PREFIX}\w+", original, text)


def _take_version(tokens: list[Token]) -> int:
    version = 110
    for directive in directives(tokens):
        words = [token.text for token in directive]
        if words[1:2] == ["version"]:
            if directive[0] is not tokens[0]:
                raise ShaderError(directive[0].line, "#version must come before everything else")
            if words[2:3] not in [[str(each)] for each in _VERSIONS] or words[3:] not in (
                [], ["core"], ["compatibility"], ["es"],
            ):  # fmt: skip
                raise ShaderError(directive[0].line, f"GLSL {' '.join(words[2:])[:40]!r} is not a known version")
            version = int(words[2])
            erase(directive)
    return version


def _take_extensions(tokens: list[Token]) -> str:
    """They move to the top, since no declaration may come before one."""
    lines, conditions = [], 0
    for directive in directives(tokens):
        words = [token.text for token in directive[1:]] or [""]
        conditions += words[0].startswith("if") - (words[0] == "endif")
        if words[0] == "extension":
            if len(words) != 4 or words[2] != ":":
                raise ShaderError(directive[0].line, "#extension takes a name, a colon and a behaviour")
            behaviour = "enable" if conditions and words[3] == "require" else words[3]
            if words[1] not in names.CORE_EXTENSIONS:
                lines.append(f"#line {directive[0].line}\n#extension {words[1]} : {behaviour}\n")
            erase(directive)
    return "".join(lines)


def _renumber_lines(tokens: list[Token]) -> None:
    """Before GLSL 3.30, #line gives the number of its own line, not of the next."""
    for directive in directives(tokens):
        if len(directive) > 2 and directive[1].text == "line" and re.fullmatch(r"\d{1,9}", directive[2].text):
            directive[2].text = str(int(directive[2].text) + 1)


def _erase_redeclarations(tokens: list[Token]) -> None:
    for statement in declarations(tokens):
        if statement[0].text in _REDECLARING and any(token.text in names.VARYINGS for token in statement):
            erase(statement)


def _has_sampler_array(tokens: list[Token]) -> bool:
    pairs = zip(tokens, tokens[2:], strict=False)
    return any(kind.text.startswith("sampler") and bracket.text == "[" for kind, bracket in pairs)


def _coordinates(tokens: list[Token]) -> frozenset[int]:
    used: set[int] = set()
    for at, token in enumerate(tokens):
        if token.text == "gl_TexCoord":
            index = re.fullmatch(r"\[([0-7])\]", "".join(each.text for each in tokens[at + 1 : at + 4]))
            used.update([int(index[1])] if index else _UNITS)
    return frozenset(used)


def _own_functions(tokens: list[Token]) -> set[str]:
    """The names that the shader defines as functions or macros."""
    macros = {each[2].text for each in directives(tokens) if len(each) > 2 and each[1].text == "define"}
    return macros | {
        name.text
        for kind, name, bracket in zip(tokens, tokens[1:], tokens[2:], strict=False)
        if bracket.text == "(" and kind.kind == "name" and kind.text not in ("return", "else") and not name.directive
    }


def _replacements(stage: int, version: int) -> dict[str, str]:
    table = {name: names.PREFIX + name.removeprefix("gl_") for name in _BUILT_INS.get(stage, names.STATE)}
    table["__VERSION__"] = f"{names.PREFIX}VERSION"
    if stage in _BUILT_INS:
        table |= {"main": f"{names.PREFIX}main", "varying": "out" if stage == GL.VERTEX_SHADER else "in"}
    if stage == GL.VERTEX_SHADER:
        table["attribute"] = "in"
    taken = names.NEW_KEYWORDS if version < 130 else frozenset()
    return table | {
        name: names.OWN_PREFIX + name for name in (taken | names.KEYWORDS_OF_120 if version == 110 else taken)
    }


def _rename(tokens: list[Token], stage: int, version: int) -> None:
    replacements, own = _replacements(stage, version), _own_functions(tokens)
    is_old = version < 330 or any(token.text in names.TEXTURE_FUNCTIONS for token in tokens)
    closers: list[str] = []  # what each open bracket's partner becomes
    closer = ")"
    for token, following in zip(tokens, [*(each.text for each in tokens[1:]), ""], strict=False):
        text, is_call = token.text, following == "("
        if text == "(":
            closers.append(closer)
            closer = ")"
        elif text == ")" and closers:
            token.text = closers.pop()
        elif text in replacements:
            token.text = replacements[text]
        elif (
            text.startswith(names.PREFIX)
            or (is_old and text in names.NEW_FUNCTIONS and (text in own or not is_call))
            or (version == 110 and text in names.PRECISION_WORDS and not following.isidentifier())
        ):
            token.text = names.OWN_PREFIX + text
        elif text in own:
            continue
        elif text == "ftransform" and stage == GL.VERTEX_SHADER:
            token.text = names.PREFIX + text
        elif text in names.TEXTURE_FUNCTIONS and (is_call or token.directive):
            token.text = names.TEXTURE_FUNCTIONS[text]
            if text.startswith("shadow") and is_call:
                # The old functions give a colour, and the new ones a number.
                token.text, closer = f"vec4(vec3({token.text}", ")), 1.0)"


def translate(source: str, stage: int) -> Translation:
    """`source` has one character for each byte. Raises ShaderError."""
    if len(source) > SOURCE_BYTES:
        raise ShaderError(1, f"the source has {len(source)} bytes, and the limit is {SOURCE_BYTES}")
    tokens = tokenize(source)
    version = _take_version(tokens)
    header = f"#version {max(version, 330)} core\n{_take_extensions(tokens)}"
    if any(token.text == "__VERSION__" for token in tokens):
        header += f"#define {names.PREFIX}VERSION {version}\n"
    if version < 130 and _has_sampler_array(tokens):
        # Old shaders may choose a sampler with a loop's counter, which GLSL 3.30 alone forbids.
        header += "#extension GL_ARB_gpu_shader5 : enable\n"
    if stage == GL.VERTEX_SHADER:
        # Passes with and without shaders must give the same depths, and all parts of a stage must agree on this.
        header += "invariant gl_Position;\n"
    if version < 300 and version != 100:
        _renumber_lines(tokens)
    _erase_redeclarations(tokens)
    mentioned = {token.text for token in tokens if token.text.startswith("gl_")}
    if any(token.text == "ftransform" for token in tokens):
        mentioned |= {"gl_Vertex", "gl_ModelViewProjectionMatrix"}
    if {"gl_FragColor", "gl_FragData"} <= mentioned and not any(
        each[-1].text == "endif" for each in directives(tokens)
    ):
        line = next(token.line for token in tokens if token.text == "gl_FragData")
        raise ShaderError(line, "a shader may write gl_FragColor or gl_FragData, but not both")
    coordinates = _coordinates(tokens)
    _rename(tokens, stage, version)
    varyings = interface.varyings(tokens, "out" if stage == GL.VERTEX_SHADER else "in")
    return Translation(stage, header, tokens, frozenset(mentioned), coordinates, varyings)
