"""Shader and program objects."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from legacyarrays.binding import Handle
from legacyarrays.glsl.translator import Translation
from legacyarrays.spec.registry import GL


class Capture(NamedTuple):
    """What glTransformFeedbackVaryings asks for."""

    names: tuple[str, ...]
    mode: int


NO_CAPTURE = Capture((), GL.INTERLEAVED_ATTRIBS)


@dataclass(eq=False)
class Shader:
    name: int
    stage: int
    source: bytes | None = None
    compiled: Translation | None = None  # from the last compilation, if that succeeded
    log: str = ""
    deleted: bool = False  # it is destroyed once no program has it attached
    holders: int = 0


@dataclass(eq=False)
class ProgramObject:
    """The Python side (`peer`) of the core's program object."""

    name: int
    shaders: list[Shader] = field(default_factory=list)
    attribute_bindings: dict[str, int] = field(default_factory=dict)
    output_bindings: dict[str, int] = field(default_factory=dict)
    second_colors: frozenset[str] = frozenset()  # the outputs that are bound to index 1
    capture: Capture = NO_CAPTURE
    linked: Handle | None = None  # the core's executable, from the last link if that succeeded
    log: str = ""
    validated: bool = False
    deleted: bool = False  # it is destroyed once no context uses it

    @property
    def executable(self) -> Any:
        """The renderer's side of `linked`."""
        return None if self.linked is None else self.linked.peer
