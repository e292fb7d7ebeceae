"""Writes a parsed program as GLSL with the compatibility profile's built-in names."""

from collections.abc import Iterator, Sequence

from legacyarrays.assembly import instructions
from legacyarrays.assembly.bindings import DEPTH
from legacyarrays.assembly.program import Instruction, Kind, Operand, Program, Register, Relative

_INVARIANT_POSITION = ["gl_Position = ftransform();", "gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;"]


def generic_attributes(program: Program) -> dict[str, int]:
    """The name and the number of each. Number 0 is the position, and needs no name of its own."""
    return {each.glsl: each.number for each in program.all_of(Kind.ATTRIBUTE) if each.glsl.startswith("attribute")}


def _continues(last: Register, element: Register) -> bool:
    if element.kind is Kind.CONSTANT:
        return last.kind is Kind.CONSTANT
    is_parameter = element.uniform.endswith(("Env", "Local"))
    return is_parameter and (element.uniform, element.number) == (last.uniform, last.number + 1)


def _runs(elements: Sequence[Register]) -> Iterator[tuple[int, Sequence[Register]]]:
    """Split an array into the parts that one array of GLSL can serve. Gives where each starts, and its elements."""
    starts = [at for at, element in enumerate(elements) if not at or not _continues(elements[at - 1], element)]
    for start, end in zip(starts, [*starts[1:], len(elements)], strict=True):
        yield start, elements[start:end]


class _Writer:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._variables: dict[Register, str] = {}  # of main, for each register that an instruction touches
        self._uniform_lengths: dict[str, int] = {}

    def _need(self, register: Register) -> None:
        if name := register.uniform:
            self._uniform_lengths[name] = max(self._uniform_lengths.get(name, 0), register.number + 1)

    def _variable(self, register: Register) -> str:
        self._need(register)
        return self._variables.setdefault(register, f"r{len(self._variables)}")

    def _operand(self, operand: Operand) -> str:
        source = operand.source
        if isinstance(source, Relative):
            value = f"{source.array.glsl}({self._variable(source.address)} + {source.offset})"
        else:
            value = self._variable(source)
        return "-" * operand.negated + value + (operand.swizzle and f".{operand.swizzle}")

    def _statement(self, instruction: Instruction) -> str:
        opcode, operands = instructions.OPCODES[instruction.name], list(map(self._operand, instruction.operands))
        value = opcode.glsl.format(*operands)
        if instruction.destination is None:
            return f"killed = killed || {value};"
        if "t" in opcode.operands:
            target = instructions.TEXTURE_TARGETS[self._program.textures[instruction.unit]]
            bias = f", {value}.w" if instruction.name == "TXB" and target.takes_bias else ""
            value = f"{target.function}(fragmentUnit{instruction.unit}, {value}.{target.coordinates}{bias})"
        if instruction.saturates:
            value = f"clamp({value}, 0.0, 1.0)"
        variable, mask = self._variable(instruction.destination), instruction.mask
        return f"{variable}.{mask} = ({value}).{mask};" if mask else f"{variable} = {value};"

    def _array_function(self, array: Register) -> Iterator[str]:
        """It reads the uniforms where they lie, and gives zeros for an index outside the array.

        It has no branches, since a compiler copies it to every call and takes far longer over those.
        """
        choices = []
        for start, run in _runs(self._program.arrays[array]):
            self._need(run[-1])
            last = len(run) - 1
            place = f"clamp(at - {start}, 0, {last})"
            if not last:
                value = run[0].glsl
            elif run[0].uniform:
                value = f"{run[0].uniform}[{run[0].number} + {place}]"
            else:
                table = f"{array.glsl}from{start}"
                yield f"const vec4 {table}[{len(run)}] = vec4[]({', '.join(each.glsl for each in run)});"
                value = f"{table}[{place}]"
            choices.append(f"    value = mix(value, {value}, bvec4(uint(at - {start}) <= {last}u));")
        yield from (f"vec4 {array.glsl}(int at) {{", "    vec4 value = vec4(0);", *choices, "    return value;", "}")

    def _first_values(self) -> Iterator[str]:
        """What OpenGL leaves undefined gets the value that drivers give."""
        for register, variable in self._variables.items():
            if register.kind is Kind.ADDRESS:
                yield f"int {variable} = 0;"
            elif register.kind is Kind.TEMPORARY:
                yield f"vec4 {variable} = vec4(0);"
            elif register.kind is Kind.RESULT:
                yield f"vec4 {variable} = {'gl_FragCoord' if register == DEPTH else 'vec4(0, 0, 0, 1)'};"
            else:
                yield f"vec4 {variable} = {register.glsl};"

    def _results(self) -> Iterator[str]:
        options = self._program.options
        fog = next((instructions.FOGS[each] for each in options if each in instructions.FOGS), None)
        for register, variable in self._variables.items():
            if register.kind is not Kind.RESULT:
                continue
            if fog and register != DEPTH:
                color = f"{variable}.rgb"
                yield f"{color} = mix(gl_Fog.color.rgb, clamp({color}, 0.0, 1.0), clamp({fog}, 0.0, 1.0));"
            yield register.glsl.replace("$", variable) + ";"
        if instructions.POSITION_INVARIANT in options:
            yield from _INVARIANT_POSITION

    def _interface(self) -> Iterator[str]:
        program = self._program
        yield "#version 330 compatibility"
        if any(target.startswith("SHADOWARRAY") for target in program.textures.values()):
            yield "#extension GL_EXT_texture_array : enable"
        if instructions.UPPER_LEFT in program.options:
            yield "layout(origin_upper_left) in vec4 gl_FragCoord;"
        for name in generic_attributes(program):
            yield f"in vec4 {name};"
        for name, length in self._uniform_lengths.items():
            yield f"uniform {'mat4' if name.endswith('Matrices') else 'vec4'} {name}[{length}];"
        for unit, target in program.textures.items():
            yield f"uniform {instructions.TEXTURE_TARGETS[target].sampler} fragmentUnit{unit};"

    def write(self) -> str:
        program = self._program
        statements = list(map(self._statement, program.instructions))
        if any(each.destination is None for each in program.instructions):
            # The fragment goes only at the end, since its neighbours' later lookups need it for their derivatives.
            statements = ["bool killed = false;", *statements, "if (killed) discard;"]
        arrays = [line for array in program.addressed_arrays() for line in self._array_function(array)]
        main = [f"    {line}" for line in (*self._first_values(), *statements, *self._results())]
        code = "\n".join([*arrays, "void main() {", *main, "}\n"])
        for name, definition in reversed(instructions.DEFINITIONS.items()):
            if name in code:
                code = f"{definition}\n{code}"
        return "\n".join([*self._interface(), code])


def write(program: Program) -> str:
    return _Writer(program).write()
