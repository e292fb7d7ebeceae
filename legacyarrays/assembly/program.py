"""A parsed program. It holds none of the names that its author chose."""

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from legacyarrays.spec.registry import GL


class Kind(Enum):
    """Each value is what an error message calls that kind."""

    TEMPORARY = "a temporary"
    ADDRESS = "an address register"
    ATTRIBUTE = "an attribute"
    STATE = "a parameter"
    CONSTANT = "a constant"
    RESULT = "a result"
    ARRAY = "an array"


class Register(NamedTuple):
    """Two bindings of the same thing are equal."""

    kind: Kind
    glsl: str  # the expression that reads it; of a result, the statement that stores the vector `$`
    uniform: str = ""  # the array of uniforms that it is read from, if any
    number: int = 0  # its index there, or the number of a vertex attribute


class Relative(NamedTuple):
    """An element of an array, chosen by an address register."""

    array: Register
    address: Register
    offset: int


class Operand(NamedTuple):
    source: Register | Relative
    swizzle: str = ""  # one letter for a scalar, else four or none
    negated: bool = False


class Instruction(NamedTuple):
    name: str
    operands: tuple[Operand, ...]
    destination: Register | None = None
    mask: str = ""  # empty if all is written
    saturates: bool = False
    unit: int = 0  # of the texture that it samples


@dataclass
class Program:
    target: int
    options: set[str] = field(default_factory=set)
    instructions: list[Instruction] = field(default_factory=list)
    registers: dict[Register, None] = field(default_factory=dict)  # all that it declares or binds, in order
    arrays: dict[Register, list[Register]] = field(default_factory=dict)
    textures: dict[int, str] = field(default_factory=dict)  # the target of each unit that it samples

    @property
    def is_vertex(self) -> bool:
        return self.target == GL.VERTEX_PROGRAM_ARB

    @property
    def stage(self) -> str:
        return "vertex" if self.is_vertex else "fragment"

    def all_of(self, kind: Kind) -> list[Register]:
        return [each for each in self.registers if each.kind is kind]

    def addressed_arrays(self) -> list[Register]:
        """Those that are read through an address register."""
        sources = (operand.source for each in self.instructions for operand in each.operands)
        return list(dict.fromkeys(source.array for source in sources if isinstance(source, Relative)))
