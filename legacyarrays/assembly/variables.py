"""Parses the statements that declare names, and finds what a name or a binding stands for."""

from collections.abc import Collection

from legacyarrays.assembly import limits
from legacyarrays.assembly.bindings import read_binding, read_constant
from legacyarrays.assembly.program import Kind, Program, Register
from legacyarrays.assembly.scanner import Scanner, Token

_PARAMETER_ROOTS = ("state", "program")


class Variables:
    def __init__(self, scanner: Scanner, program: Program, instruction_names: Collection[str]) -> None:
        self._scanner, self._program = scanner, program
        self._named: dict[str, Register] = {}
        self._vertex_attributes: dict[int, Register] = {}  # by their numbers
        self._array_elements = 0
        self.statements = {
            "TEMP": lambda: self._declare_list(Kind.TEMPORARY),
            "ATTRIB": lambda: self._declare_bound(program.stage),
            "OUTPUT": lambda: self._declare_bound("result"),
            "PARAM": self._declare_parameter,
            "ALIAS": self._declare_alias,
        }
        self._roots = {program.stage, "result", *_PARAMETER_ROOTS}
        self._reserved = {*instruction_names, *self.statements, *self._roots, "OPTION", "END"}
        if program.is_vertex:
            self.statements["ADDRESS"] = lambda: self._declare_list(Kind.ADDRESS)
        self._reserved.add("ADDRESS" if program.is_vertex else "texture")

    def _name(self) -> Token:
        token = self._scanner.take()
        if token.kind != "word" or token.text[0].isdigit():
            raise token.unexpected("a name")
        if token.text in self._reserved:
            raise token.error(f"{token} is a reserved word, and cannot be a variable's name")
        return token

    def _new_name(self) -> str:
        token = self._name()
        if token.text in self._named:
            raise token.error(f"{token} has been declared already")
        return token.text

    def _known(self) -> Register:
        token = self._name()
        if token.text not in self._named:
            raise token.error(f"{token} has not been declared")
        return self._named[token.text]

    def _enter(self, registers: list[Register]) -> list[Register]:
        self._program.registers.update(dict.fromkeys(registers))
        return registers

    def _declare(self, name: str, kind: Kind) -> Register:
        register = self._named[name] = Register(kind, f"{kind.name.lower()}{len(self._named)}")
        return self._enter([register])[0]

    def _bind(self, in_array: bool = False) -> list[Register]:
        start = self._scanner.next
        registers = read_binding(self._scanner, self._program, in_array)
        if start.text == "vertex":
            number = registers[0].number
            if self._vertex_attributes.setdefault(number, registers[0]) != registers[0]:
                raise start.error(f"vertex.attrib[{number}] and the attribute that shares its place are both bound")
        return self._enter(registers)

    def _declare_list(self, kind: Kind) -> None:
        self._declare(self._new_name(), kind)
        while self._scanner.accept(","):
            self._declare(self._new_name(), kind)

    def _declare_bound(self, root: str) -> None:
        name = self._new_name()
        self._scanner.expect("=")
        if self._scanner.next.text != root:
            raise self._scanner.next.unexpected(repr(root))
        (self._named[name],) = self._bind()

    def _declare_alias(self) -> None:
        name = self._new_name()
        self._scanner.expect("=")
        self._named[name] = self._known()

    def _parameters(self, in_array: bool) -> list[Register]:
        if self._scanner.next.text in _PARAMETER_ROOTS:
            return self._bind(in_array)
        if self._scanner.next.kind == "word":
            raise self._scanner.next.unexpected("'state', 'program' or a constant")
        return self._enter([read_constant(self._scanner)])

    def _declare_parameter(self) -> None:
        name = self._new_name()
        if self._scanner.accept("["):
            self._program.arrays[self._declare(name, Kind.ARRAY)] = self._elements()
        else:
            self._scanner.expect("=")
            (self._named[name],) = self._parameters(in_array=False)

    def _elements(self) -> list[Register]:
        scanner, start = self._scanner, self._scanner.next
        longest = limits.RESOURCES[self._program.target]["parameters"]
        length = None if start.text == "]" else scanner.integer("the array's length", 1, longest)
        for mark in "]={":
            scanner.expect(mark)
        elements: list[Register] = []
        while not elements or scanner.accept(","):
            item = scanner.next
            elements += self._parameters(in_array=True)
            if self._array_elements + len(elements) > limits.ARRAY_ELEMENTS:
                raise item.error(f"a program's arrays may have {limits.ARRAY_ELEMENTS} elements in all")
        scanner.expect("}")
        if length not in (None, len(elements)):
            raise start.error(f"the array's length is {length}, but {len(elements)} vectors are bound to it")
        self._array_elements += len(elements)
        return elements

    def read(self, wanted: str, *kinds: Kind) -> Register:
        """Read a name, a binding or a constant, which must be of one of those kinds."""
        start = self._scanner.next
        if start.text in self._roots:
            (register,) = self._bind()
        elif start.kind == "number" or start.text == "{":
            (register,) = self._parameters(in_array=False)
        else:
            register = self._known()
        if register.kind not in kinds:
            raise start.error(f"expected {wanted}, and found {register.kind.value}")
        return register
