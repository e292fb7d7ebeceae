"""Counts what a program uses, as the specifications count it, and checks the rules that concern it whole."""

from collections import Counter
from collections.abc import Sequence

from legacyarrays.assembly import limits
from legacyarrays.assembly.errors import AssemblyError
from legacyarrays.assembly.program import Instruction, Kind, Program, Register

_TEXTURE_INSTRUCTIONS = ("TEX", "TXB", "TXP", "KIL")


def _indirections(instructions: Sequence[Instruction]) -> int:
    """How many rounds of lookups and then arithmetic the first programmable hardware would need."""
    count = 1
    written: set[object] = set()  # the temporaries that this round has written
    computed: set[object] = set()  # those that its arithmetic has read or written
    for each in instructions:
        sources = {operand.source for operand in each.operands}
        results = {each.destination} if each.destination and each.destination.kind is Kind.TEMPORARY else set()
        if each.name not in _TEXTURE_INSTRUCTIONS:
            computed |= sources | results
        elif sources & written or results & computed:
            count, written, computed = count + 1, set(), set()
        written |= results
    return count


def _parameters(program: Program, addressed: Sequence[Register]) -> int:
    """Equal constants count once, unless they lie in an array that is read through an address register."""
    placed = [each for each in addressed if each.kind is Kind.CONSTANT]
    return len(program.all_of(Kind.STATE)) + len(placed) + len(set(program.all_of(Kind.CONSTANT)) - set(placed))


def measure(program: Program, end: int) -> dict[str, int]:
    """With the keys of limits.RESOURCES. An error has the position `end`."""
    addressed = [each for array in program.addressed_arrays() for each in program.arrays[array]]
    if any(times > 1 and each.kind is Kind.STATE for each, times in Counter(addressed).items()):
        raise AssemblyError(end, "a parameter is bound twice in the arrays that are read through an address register")
    usage = {
        "instructions": len(program.instructions),
        "temporaries": len(program.all_of(Kind.TEMPORARY)),
        "parameters": _parameters(program, addressed),
        "attribs": len(program.all_of(Kind.ATTRIBUTE)),
        "address_registers": len(program.all_of(Kind.ADDRESS)),
    }
    if not program.is_vertex:
        usage["tex_instructions"] = sum(each.name in _TEXTURE_INSTRUCTIONS for each in program.instructions)
        usage["alu_instructions"] = usage["instructions"] - usage["tex_instructions"]
        usage["tex_indirections"] = _indirections(program.instructions)
    for name, most in limits.RESOURCES[program.target].items():
        if usage[name] > most:
            raise AssemblyError(end, f"the program has {usage[name]} {name.replace('_', ' ')}, and the limit is {most}")
    return usage
