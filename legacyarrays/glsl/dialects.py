"""Rewrites the constructs that old GLSL allows and GLSL 3.30 refuses. The translator then changes the names."""

from collections import Counter
from itertools import groupby

from legacyarrays.glsl.extensions import GPU_SHADER4
from legacyarrays.glsl.namespaces import separate
from legacyarrays.glsl.preprocessor import Preprocessed
from legacyarrays.glsl.tokens import Token, declarations

_QUALIFIER_ORDER = ("invariant", "flat", "noperspective", "centroid", "varying", "in", "out")
_PAIRS = {("unsigned", "int"): "uint", ("varying", "out"): "out", ("varying", "in"): "in"}
_PRECISIONS = ("lowp", "mediump", "highp")


def _lift_structs(tokens: list[Token]) -> list[Token]:
    """A struct that is defined inside another, or inside a block, moves in front of the statement, and gets a name."""
    done: list[Token] = []
    statement: list[Token] = []
    unfinished: list[list[Token]] = []  # the definitions that enclose this token
    # A uniform's type needs the same name in each stage, so the numbering starts afresh in each outermost struct.
    counts: Counter[str] = Counter()
    for at, token in enumerate(tokens):
        opens_block = token.text == "uniform" and [each.text for each in tokens[at + 2 : at + 3]] == ["{"]
        if token.text == "struct" or opens_block:
            unfinished.append([])
        (unfinished[-1] if unfinished else statement).append(token)
        if not unfinished and token.text in (";", "{", "}"):
            done += statement
            statement = []
        elif unfinished and token.text == "}":
            definition = unfinished.pop()
            if not unfinished:
                statement += definition
                continue
            if definition[1].text == "{":
                outer = "".join(each.text[:64] for each in unfinished[0][1:2] if each.kind == "name") or "struct"
                counts[outer] += 1
                definition.insert(1, token.made(f"{outer}_part{counts[outer]}"))
            done += [*definition, token.made(";")]
            unfinished[-1].append(token.made(definition[1].text))
    return done + statement + [token for definition in unfinished for token in definition]


def _is_prototype(statement: list[Token]) -> bool:
    start = statement[0].text in _PRECISIONS
    if len(statement) < start + 5 or statement[start + 2].text != "(":
        return False
    result, name = statement[start : start + 2]
    is_named = result.kind == name.kind == "name" and result.text not in ("return", "else", "do")
    return is_named and statement[-2].text == ")" and statement[-1].text == ";"


def _lift_prototypes(declaration: list[Token]) -> list[Token]:
    """Moves prototypes that stand inside a function in front of it."""
    lifted: list[Token] = []
    kept: list[Token] = []
    start = 0
    for end, token in enumerate(declaration, 1):
        if token.text in (";", "{", "}"):
            statement, start = declaration[start:end], end
            (lifted if _is_prototype(statement) else kept).extend(statement)
    return lifted + kept + declaration[start:]


def _respell_declarations(tokens: list[Token]) -> list[Token]:
    """EXT_gpu_shader4 takes qualifiers in any order, and has two words where GLSL 3.30 has one."""
    done: list[Token] = []
    for are_qualifiers, run in groupby(tokens, lambda token: token.text in _QUALIFIER_ORDER):
        for token in sorted(run, key=lambda each: _QUALIFIER_ORDER.index(each.text)) if are_qualifiers else run:
            if done and (word := _PAIRS.get((done[-1].text, token.text))):
                done[-1] = done[-1].made(word)
            else:
                done.append(token.made(token.text) if are_qualifiers else token)
    return done


def _drop_rectangle_levels(tokens: list[Token]) -> list[Token]:
    """EXT_gpu_shader4 gives textureSize2DRect a level, though a rectangle has only one."""
    done: list[Token] = []
    callees: list[str] = []  # what stands before each open bracket
    level_depth = 0  # how many brackets are open around the argument that is being dropped
    for token in tokens:
        if token.text == "(":
            callees.append(done[-1].text if done else "")
        elif token.text == ")" and callees:
            level_depth = 0 if level_depth == len(callees) else level_depth
            callees.pop()
        elif token.text == "," and not level_depth and callees[-1:] == ["textureSize2DRect"]:
            level_depth = len(callees)
        if not level_depth:
            done.append(token)
    return done


def modernize(shader: Preprocessed, stage: int) -> list[Token]:
    # Some compilers refuse a lone semicolon, as often stands after a function.
    statements = [each for each in declarations(shader.tokens) if each[0].text != ";"]
    if shader.version == 110:
        statements = [_lift_prototypes(each) for each in statements]
    tokens = [token for statement in statements for token in statement]
    if GPU_SHADER4 in shader.extensions:
        tokens = _drop_rectangle_levels(_respell_declarations(tokens))
    if shader.version == 110:
        tokens = separate(_lift_structs(tokens))
    return tokens
