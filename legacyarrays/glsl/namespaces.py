"""In GLSL 1.10 a variable and a function may share a name. Later versions let the variable hide the function."""

import re
from collections.abc import Iterator
from itertools import pairwise

from legacyarrays.glsl.tokens import Token, declarations, scan

_KEYWORD = re.compile(r"return|else|do|void|bool|float|u?int|[biu]?vec[234]|mat[234](x[234])?")
# The result and the parameters of each form of the built-in functions. A # stands for each size.
FORMS = {
    "vec# vec#": """radians degrees sin cos tan asin acos atan exp log exp2 log2 sqrt inversesqrt abs sign floor ceil
        fract normalize dFdx dFdy fwidth""",
    "vec# vec# vec#": "atan pow mod min max step reflect",
    "vec# vec# float": "mod min max",
    "vec# float vec#": "step",
    "vec# vec# vec# vec#": "clamp mix smoothstep faceforward",
    "vec# vec# float float": "clamp",
    "vec# vec# vec# float": "mix refract",
    "vec# float float vec#": "smoothstep",
    "float vec#": "length",
    "float vec# vec#": "distance dot",
    "vec3 vec3 vec3": "cross",
}


def _stand_ins(name: str, new_name: str) -> str:
    """Functions that call the built-in one before any variable hides it."""
    forms = (form for form, names in FORMS.items() if name in names.split())
    sized = {form.replace("vec#", kind): None for form in forms for kind in ("float", "vec2", "vec3", "vec4")}
    functions = []
    for result, *kinds in map(str.split, sized):
        parameters = ", ".join(f"{kind} {letter}" for kind, letter in zip(kinds, "abc", strict=False))
        arguments = ", ".join("abc"[: len(kinds)])
        functions.append(f"{result} {new_name}({parameters}) {{ return {name}({arguments}); }}")
    return " ".join(functions)


def _uses(declaration: list[Token]) -> Iterator[tuple[Token, str]]:
    """Each name but those of members, as a "struct", a "function", a "global" variable or a "local" one."""
    previous, brackets, in_struct = "", 0, False
    is_function = declaration[-1].text == "}"
    for token, following in pairwise(declaration):
        in_struct = token.text == "struct" or (in_struct and token.text != "}")
        brackets += (token.text == "(") - (token.text == ")")
        if previous == "struct":
            yield token, "struct"
        elif token.kind == "name" and previous != "." and not in_struct:
            yield token, "function" if following.text == "(" else "local" if is_function or brackets else "global"
        previous = token.text


def separate(tokens: list[Token]) -> list[Token]:
    """Renames a local variable that has a function's name. A global's name is public, so there the function yields."""
    uses: dict[str, dict[str, list[Token]]] = {"struct": {}, "function": {}, "global": {}, "local": {}}
    own_functions = set()
    for declaration in declarations(tokens):
        for token, use in _uses(declaration):
            uses[use].setdefault(token.text, []).append(token)
        if declaration[-1].text == "}":
            own_functions.add(next((name.text for name, after in pairwise(declaration) if after.text == "("), ""))
    taken = {token.text for token in tokens}
    stand_ins: list[Token] = []
    for name, calls in uses["function"].items():
        is_global = name in uses["global"]
        if not (is_global or name in uses["local"]) or name in uses["struct"] or _KEYWORD.fullmatch(name):
            continue
        new_name = name + ("_function" if is_global else "_variable")
        if new_name in taken or name.startswith("gl_"):
            continue
        if is_global and name not in own_functions:
            if not (text := _stand_ins(name, new_name)):
                continue
            stand_ins += scan(text, calls[0].line, calls[0].string)
        for token in calls if is_global else uses["local"][name]:
            token.text = new_name
    return stand_ins + tokens
