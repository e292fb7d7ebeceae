"""The text of the files in shaders/."""

import re
from collections.abc import Mapping
from functools import cache

from legacyarrays import resources
from legacyarrays.spec.registry import GL

Source = tuple[int, str]  # a stage, and the text of one shader
_STAGES = {"vert": GL.VERTEX_SHADER, "geom": GL.GEOMETRY_SHADER, "frag": GL.FRAGMENT_SHADER}


@cache
def text_of(file: str) -> str:
    """With its #include lines filled in."""
    with open(f"{resources.folder('shaders')}/{file}", encoding="utf-8") as opened:
        text = opened.read()
    return re.sub(r'^#include "(.+)"$', lambda found: text_of(found[1]), text, flags=re.MULTILINE)


@cache
def _tokens_in(file: str) -> dict[str, int]:
    return {f"ENUM_{token}": getattr(GL, token) for token in sorted(set(re.findall(r"ENUM_(\w+)", text_of(file))))}


def with_constants(file: str, constants: Mapping[str, object]) -> Source:
    values = {**_tokens_in(file), **constants}
    macros = (f"#define {name} {int(value) if isinstance(value, bool) else value}" for name, value in values.items())
    return _STAGES[file.rpartition(".")[2]], "\n".join(["#version 330 core", *macros, text_of(file)])
