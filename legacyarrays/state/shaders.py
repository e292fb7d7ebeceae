"""Shader and program objects."""

from dataclasses import dataclass, field
from typing import Any

from legacyarrays.glsl.translator import Translation


@dataclass(eq=False)
class Shader:
    name: int
    stage: int
    source: bytes | None = None
    compiled: Translation | None = None  # by the last compilation, if that succeeded
    log: str = ""
    deleted: bool = False  # it goes when no program holds it
    holders: int = 0


@dataclass(eq=False)
class ProgramObject:
    name: int
    shaders: list[Shader] = field(default_factory=list)
    attribute_bindings: dict[str, int] = field(default_factory=dict)
    output_bindings: dict[str, int] = field(default_factory=dict)
    executable: Any = None  # the renderer's, from the last link if that succeeded
    log: str = ""
    validated: bool = False
    deleted: bool = False  # it goes when no context uses it
    holders: int = 0
