"""GLSL's preprocessor. It runs before any name is changed, so the driver sees no macro and no skipped text."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

from legacyarrays.glsl.conditions import evaluate
from legacyarrays.glsl.macros import Macros
from legacyarrays.glsl.tokens import BLANKS, SOFT_BREAK, ShaderError, Token, quoted, scan

SOURCE_BYTES = 2**20
LAST_LINE = 2**30  # the greatest number in a #line

_DESKTOP_VERSIONS = (110, 120, 130, 140, 150, 330, *range(400, 470, 10))
# What may follow #version, and the profile that it means.
_PROFILES = {"100": "es", "300 es": "es"} | {
    f"{version} {profile}".strip(): (profile or "core") if version >= 150 else ""
    for version in _DESKTOP_VERSIONS
    for profile in ("", "core", "compatibility")
}
_PROFILE_MACROS = {"core": "GL_core_profile", "compatibility": "GL_compatibility_profile", "es": "GL_ES"}
_BEHAVIOURS = ("require", "enable", "warn", "disable")
_PRAGMA = re.compile(r"STDGL invariant \( all \)|(optimize|debug) \( (on|off) \)")

_BYTE_ORDER_MARK = re.compile("^(\xef\xbb\xbf|\ufeff)")
_LINE_END = re.compile(r"\r\n?|\n\r")
_SPLIT_WORD = re.compile(rf"{SOFT_BREAK}[^ \t\n]*")
_COMMENT = re.compile(r"//[^\n]*|/\*.*?(\*/|\Z)", re.DOTALL)
_DIRECTIVE = re.compile(rf"[{BLANKS}]*#[{BLANKS}]*(\w*)", re.ASCII)


@dataclass(frozen=True, eq=False)
class Preprocessed:
    version: int
    profile: str  # core, compatibility or es; empty for desktop GLSL before 1.50
    extensions: dict[str, str]  # the behaviour of each that is enabled
    pragmas: tuple[str, ...]  # those that a driver should see, without "#pragma"
    warnings: tuple[str, ...]  # lines for the log
    tokens: list[Token]


@dataclass(slots=True)
class _Conditional:
    start: Token
    is_live: bool
    is_settled: bool  # no later branch can be live
    has_else: bool = False


def _lines(source: str) -> list[str]:
    """Continued lines become one, and comments become blanks."""

    def whole_word(found: re.Match[str]) -> str:
        return found[0].replace(SOFT_BREAK, "") + SOFT_BREAK * found[0].count(SOFT_BREAK)

    def blank(found: re.Match[str]) -> str:
        if found[1] == "":
            line = 1 + text.count("\n", 0, found.start()) + text.count(SOFT_BREAK, 0, found.start())
            raise ShaderError(line, "the comment that starts here never ends")
        return " " + SOFT_BREAK * (found[0].count("\n") + found[0].count(SOFT_BREAK))

    # Programs often count the terminating zero in a source's length.
    text = _LINE_END.sub("\n", _BYTE_ORDER_MARK.sub("", source.partition("\0")[0]))
    text = _SPLIT_WORD.sub(whole_word, text.replace("\\\n", SOFT_BREAK))
    return _COMMENT.sub(blank, text).split("\n")


def _macro_name(directive: Token, rest: list[Token]) -> Token:
    if not rest or rest[0].kind != "name":
        raise directive.error(f"#{directive.text} takes the name of a macro")
    return rest[0]


class _Preprocessor:
    def __init__(self, offered: Collection[str], unlisted: Collection[str]) -> None:
        self.offered, self.unlisted = offered, unlisted
        self.version, self.profile = 0, ""
        self.extensions: dict[str, str] = {}
        self.pragmas: dict[str, None] = {}
        self.warnings: list[str] = []
        self.macros = Macros()
        self.conditionals: list[_Conditional] = []
        self.tokens: list[Token] = []
        # Lines are gathered, and expanded only when a macro changes, since one call may span lines and conditionals.
        self.unexpanded: list[Token] = []
        self.next_line, self.string = 1, 0

    def run(self, source: str) -> Preprocessed:
        for text in _lines(source):
            line = self.next_line
            self.next_line += 1 + text.count(SOFT_BREAK)
            directive = _DIRECTIVE.match(text)
            if not self.version and text.strip(BLANKS) and not (directive and directive[1] == "version"):
                self._start(110, "")
            if self._is_skipping() and not (directive and directive[1] in _CONDITIONALS):
                continue
            tokens = scan(text, line, self.string)
            if not directive:
                self.unexpanded += tokens
            elif directive[1] in _DIRECTIVES:
                _DIRECTIVES[directive[1]](self, tokens[1], tokens[2:])
            elif text.strip(BLANKS) != "#":
                raise tokens[0].error(f"{quoted(text.strip(BLANKS))} is not a known directive")
        if self.conditionals:
            raise self.conditionals[-1].start.error(f"this #{self.conditionals[-1].start.text} has no #endif")
        self._flush()
        return Preprocessed(
            self.version or 110,
            self.profile,
            self.extensions,
            tuple(self.pragmas),
            tuple(self.warnings),
            self.tokens,
        )

    def _start(self, version: int, profile: str) -> None:
        self.version, self.profile = version, profile
        self.macros.predefine(["__VERSION__"], version)
        self.macros.predefine(self.offered, 1)
        if profile:
            self.macros.predefine([_PROFILE_MACROS[profile]], 1)
        if version >= 130 or profile == "es":
            self.macros.predefine(["GL_FRAGMENT_PRECISION_HIGH"], 1)

    def _is_skipping(self) -> bool:
        return bool(self.conditionals) and not self.conditionals[-1].is_live

    def _flush(self) -> None:
        expanded, self.unexpanded = self.macros.expand(self.unexpanded), []
        for token in expanded:
            if token.kind == "stray":
                raise token.error(f"the byte 0x{ord(token.text[0]):02X} may stand only in a comment or in skipped text")
        self.tokens += expanded

    def _holds(self, directive: Token, rest: list[Token]) -> bool:
        if directive.text in ("ifdef", "ifndef"):
            return (_macro_name(directive, rest).text in self.macros) == (directive.text == "ifdef")
        return evaluate(directive, self.macros.expand(rest, in_condition=True), 1, self.profile != "es") != [0]

    def _innermost(self, directive: Token) -> _Conditional:
        if not self.conditionals:
            raise directive.error(f"#{directive.text} has no #if")
        return self.conditionals[-1]

    def on_if(self, directive: Token, rest: list[Token]) -> None:
        is_skipped = self._is_skipping()
        is_live = not is_skipped and self._holds(directive, rest)
        self.conditionals.append(_Conditional(directive, is_live, is_live or is_skipped))

    def on_branch(self, directive: Token, rest: list[Token]) -> None:
        conditional = self._innermost(directive)
        if conditional.has_else:
            raise directive.error(f"#{directive.text} comes after #else")
        conditional.has_else = directive.text == "else"
        conditional.is_live = not conditional.is_settled and (conditional.has_else or self._holds(directive, rest))
        conditional.is_settled |= conditional.is_live

    def on_endif(self, directive: Token, rest: list[Token]) -> None:
        self._innermost(directive)
        self.conditionals.pop()

    def on_define(self, directive: Token, rest: list[Token]) -> None:
        self._flush()
        self.macros.define(_macro_name(directive, rest), rest[1:])

    def on_undef(self, directive: Token, rest: list[Token]) -> None:
        self._flush()
        self.macros.undefine(_macro_name(directive, rest))

    def on_error(self, directive: Token, rest: list[Token]) -> None:
        message = "".join(token.before + token.text for token in rest)
        raise directive.error("#error" + re.sub(r"[^ -~]", "?", message.expandtabs(1)))

    def on_version(self, directive: Token, rest: list[Token]) -> None:
        if self.version:
            raise directive.error("#version must come before everything else")
        words = " ".join(token.text for token in rest)
        if words not in _PROFILES:
            raise directive.error(f"GLSL {quoted(words)} is not a known version")
        self._start(int(rest[0].text), _PROFILES[words])

    def on_extension(self, directive: Token, rest: list[Token]) -> None:
        if len(rest) != 3 or rest[0].kind != "name" or rest[1].text != ":" or rest[2].text not in _BEHAVIOURS:
            raise directive.error("#extension takes a name, a colon, and require, enable, warn or disable")
        name, behaviour = rest[0].text, rest[2].text
        if name == "all" and behaviour in ("require", "enable"):
            raise directive.error(f"#extension cannot {behaviour} all extensions")
        if name in self.unlisted:
            self._flush()
            self.macros.predefine([name], 1)
        elif name != "all" and name not in self.offered:
            if behaviour == "require":
                raise directive.error(f"the extension {quoted(name)} is not supported")
            self.warnings.append(f"{self.string}:{directive.line}(1): warning: {quoted(name)} is not supported")
            return
        for each in self.offered if name == "all" else [name]:
            if behaviour != "disable":
                self.extensions[each] = behaviour
            elif not self.tokens and not self.unexpanded:
                # After the first code an extension stays enabled, since the whole shader gets one header.
                self.extensions.pop(each, None)

    def on_pragma(self, directive: Token, rest: list[Token]) -> None:
        words = " ".join(token.text for token in rest)
        # GLSL 1.10 has no invariance, so there the pragma is unknown, and is ignored.
        if _PRAGMA.fullmatch(words) and not (self.version == 110 and "invariant" in words):
            self.pragmas[words.replace(" ( ", "(").replace(" )", ")")] = None

    def on_line(self, directive: Token, rest: list[Token]) -> None:
        # Tools that resolve includes leave a file's name in quotes here.
        end = next((at for at, token in enumerate(rest) if token.text == '"'), len(rest))
        numbers = evaluate(directive, self.macros.expand(rest[:end]), 2, names_are_zero=False)
        if not all(0 <= number <= LAST_LINE for number in numbers):
            raise directive.error(f"#line takes numbers from 0 to {LAST_LINE}")
        # Before GLSL 3.30, the number is that of the directive's own line.
        self.next_line = numbers[0] + (self.version < 330 and self.profile != "es")
        self.string = numbers[1] if numbers[1:] else self.string


_Handler = Callable[[_Preprocessor, Token, list[Token]], None]
_CONDITIONALS: dict[str, _Handler] = {
    "if": _Preprocessor.on_if,
    "ifdef": _Preprocessor.on_if,
    "ifndef": _Preprocessor.on_if,
    "elif": _Preprocessor.on_branch,
    "else": _Preprocessor.on_branch,
    "endif": _Preprocessor.on_endif,
}
_DIRECTIVES: dict[str, _Handler] = _CONDITIONALS | {
    "define": _Preprocessor.on_define,
    "undef": _Preprocessor.on_undef,
    "error": _Preprocessor.on_error,
    "version": _Preprocessor.on_version,
    "extension": _Preprocessor.on_extension,
    "pragma": _Preprocessor.on_pragma,
    "line": _Preprocessor.on_line,
}


def preprocess(source: str, extensions: Collection[str], unlisted: Collection[str] = ()) -> Preprocessed:
    """`source` has one character for each byte. Raises ShaderError.

    `extensions` have a macro, and may be enabled. So may those in `unlisted`, but they get their macro only once an
    #extension names them, so that no shader chooses what the context does not report.
    """
    if len(source) > SOURCE_BYTES:
        raise ShaderError(1, f"the source has {len(source)} bytes, and the limit is {SOURCE_BYTES}")
    return _Preprocessor(extensions, unlisted).run(source)
