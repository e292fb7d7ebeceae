"""Parses a program's options and instructions. The grammar does not nest, so nothing here calls itself."""

import re

from legacyarrays.assembly import instructions, limits
from legacyarrays.assembly.bindings import POSITION, constant
from legacyarrays.assembly.errors import AssemblyError
from legacyarrays.assembly.program import Instruction, Kind, Operand, Program, Register, Relative
from legacyarrays.assembly.scanner import Scanner, Token
from legacyarrays.assembly.variables import Variables
from legacyarrays.spec.registry import GL

_HEADERS = {GL.VERTEX_PROGRAM_ARB: "!!ARBvp1.0", GL.FRAGMENT_PROGRAM_ARB: "!!ARBfp1.0"}
_SATURATING = "_SAT"
_VERTEX_NAMES = frozenset(instructions.VERTEX_OPCODES)
_FRAGMENT_NAMES = frozenset(instructions.FRAGMENT_OPCODES).union(
    name + _SATURATING for name in instructions.FRAGMENT_OPCODES if name != "KIL"
)
_READABLE = (Kind.TEMPORARY, Kind.ATTRIBUTE, Kind.STATE, Kind.CONSTANT, Kind.ARRAY)
_AS_XYZW = str.maketrans("rgba", "xyzw")
_ZERO_AND_ONE = constant([0.0, 1.0, 0.0, 0.0])


class _Parser:
    def __init__(self, scanner: Scanner, program: Program, texture_units: int) -> None:
        self._scanner, self._program, self._texture_units = scanner, program, texture_units
        self._names = _VERTEX_NAMES if program.is_vertex else _FRAGMENT_NAMES
        self._alphabets = ["xyzw"] if program.is_vertex else ["xyzw", "rgba"]
        self._variables = Variables(scanner, program, self._names)

    def parse(self) -> None:
        scanner = self._scanner
        while scanner.accept("OPTION"):
            self._option(scanner.take())
            scanner.expect(";")
        while (token := scanner.take()).text != "END":
            if token.text in self._names:
                self._program.instructions.append(self._instruction(token))
            elif token.text in self._variables.statements:
                self._variables.statements[token.text]()
            elif token.text == "OPTION":
                raise token.error("options must come before all other statements")
            else:
                raise token.unexpected(f"a {self._program.stage} program's instruction, a declaration or END")
            scanner.expect(";")
        # Many programs count the zero that ends a C string, and drivers let them.
        if scanner.next.text not in ("", "\0"):
            raise scanner.next.unexpected("nothing after END")

    def _option(self, token: Token) -> None:
        program = self._program
        if token.text not in (instructions.VERTEX_OPTIONS if program.is_vertex else instructions.FRAGMENT_OPTIONS):
            raise token.error(f"{token} is not an option that a {program.stage} program can have here")
        program.options.add(token.text)
        for group in instructions.EXCLUSIVE_OPTIONS:
            if len(chosen := group & program.options) > 1:
                raise token.error(f"{' and '.join(sorted(chosen))} exclude each other")

    def _instruction(self, token: Token) -> Instruction:
        name = token.text.removesuffix(_SATURATING)
        if name == "KIL":
            return Instruction(name, (self._operand(is_scalar=False),))
        destination, mask = (self._address(), "") if name == "ARL" else self._destination()
        operands: list[Operand] = []
        unit = 0
        for letter in instructions.OPCODES[name].operands:
            self._scanner.expect(",")
            if letter == "t":
                unit = self._texture()
            elif letter == "x":
                operands += self._extended_swizzle()
            else:
                operands.append(self._operand(is_scalar=letter == "s"))
        return Instruction(name, tuple(operands), destination, mask, name != token.text, unit)

    def _components(self, wanted: str, pattern: str) -> str:
        """Read the letters after a point. They come back as xyzw, which `pattern` must match."""
        token = self._scanner.take()
        letters = token.text.translate(_AS_XYZW)
        if not any(set(token.text) <= set(each) for each in self._alphabets) or not re.fullmatch(pattern, letters):
            raise token.unexpected(f"{wanted} of {' or '.join(self._alphabets)}")
        return letters

    def _address(self) -> Register:
        register = self._variables.read("an address register", Kind.ADDRESS)
        self._scanner.expect(".")
        self._scanner.expect("x")
        return register

    def _destination(self) -> tuple[Register, str]:
        start = self._scanner.next
        register = self._variables.read("a temporary or a result to write", Kind.TEMPORARY, Kind.RESULT)
        if register == POSITION and instructions.POSITION_INVARIANT in self._program.options:
            raise start.error(f"a program with {instructions.POSITION_INVARIANT} cannot write result.position")
        mask = self._components("a mask in the order", "(?=.)x?y?z?w?") if self._scanner.accept(".") else ""
        return register, "" if mask == "xyzw" else mask

    def _source(self) -> Register | Relative:
        scanner = self._scanner
        register = self._variables.read("something that can be read", *_READABLE)
        if register.kind is not Kind.ARRAY:
            if scanner.next.text == "[":
                raise scanner.next.error(f"this is {register.kind.value}, and only an array takes an index")
            return register
        scanner.expect("[")
        elements = self._program.arrays[register]
        source: Register | Relative
        if scanner.next.kind == "word" and self._program.is_vertex:
            source = Relative(register, self._address(), self._offset())
        else:
            source = elements[scanner.integer("the array's index", 0, len(elements) - 1)]
        scanner.expect("]")
        return source

    def _offset(self) -> int:
        """The specification stops at 63, but drivers take more, and programs use it."""
        if self._scanner.next.text not in ("+", "-"):
            return 0
        sign = -1 if self._scanner.is_negative() else 1
        return sign * self._scanner.integer("the offset", 0, limits.RESOURCES[self._program.target]["parameters"])

    def _operand(self, is_scalar: bool) -> Operand:
        negated, source = self._scanner.is_negative(), self._source()
        if not self._scanner.accept("."):
            if is_scalar:
                raise self._scanner.next.unexpected("one component of the operand, such as .x")
            return Operand(source, "", negated)
        if is_scalar:
            return Operand(source, self._components("one letter", "."), negated)
        letters = self._components("one or four letters", ".|....")
        return Operand(source, letters * 4 if len(letters) == 1 else letters, negated)

    def _extended_swizzle(self) -> list[Operand]:
        """SWZ's source, as a scalar for each component of the result."""
        source, alphabets, operands = self._source(), self._alphabets, []
        for _ in range(4):
            self._scanner.expect(",")
            negated, token = self._scanner.is_negative(), self._scanner.take()
            if token.text in ("0", "1"):
                operands.append(Operand(_ZERO_AND_ONE, "xy"[int(token.text)], negated))
                continue
            # The first letter settles which alphabet the others come from.
            if not (matching := [each for each in alphabets if token.text in tuple(each)]):
                raise token.unexpected(f"0, 1 or one letter of {' or '.join(alphabets)}")
            alphabets = matching
            operands.append(Operand(source, token.text.translate(_AS_XYZW), negated))
        return operands

    def _texture(self) -> int:
        scanner, unit = self._scanner, 0
        scanner.expect("texture")
        if scanner.accept("["):
            unit = scanner.integer("the texture unit", 0, self._texture_units - 1)
            scanner.expect("]")
        scanner.expect(",")
        target = scanner.take()
        if target.text not in instructions.TEXTURE_TARGETS:
            raise target.unexpected("a texture target, such as 2D")
        if target.text.startswith("SHADOW") and instructions.SHADOW not in self._program.options:
            raise target.error(f"{target.text} needs the option {instructions.SHADOW}")
        if (earlier := self._program.textures.setdefault(unit, target.text)) != target.text:
            raise target.error(f"texture[{unit}] is sampled both as {earlier} and as {target.text}")
        return unit


def parse(text: str, target: int, texture_units: int) -> Program:
    header, program = _HEADERS[target], Program(target)
    if not text.startswith(header):
        raise AssemblyError(0, f"a {program.stage} program must start with {header}")
    _Parser(Scanner(text, len(header)), program, texture_units).parse()
    return program
