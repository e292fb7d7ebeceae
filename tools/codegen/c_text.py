"""Small pieces of C."""

from collections.abc import Iterable

from legacyarrays.spec.registry import Parameter

TYPES = {
    "b": "int8_t", "B": "uint8_t", "h": "int16_t", "H": "uint16_t", "i": "int32_t", "I": "uint32_t", "q": "int64_t",
    "Q": "uint64_t", "f": "float", "d": "double", "P": "void *",
}  # fmt: skip


def type_of(parameter: Parameter) -> str:
    if parameter.c_type == "void":
        return "void"
    if parameter.pointer or not parameter.letter:
        return "void *" if parameter.output else "const void *"
    return "intptr_t" if "ptr" in parameter.c_type or parameter.c_type == "GLsync" else TYPES[parameter.letter]


def is_real(parameter: Parameter) -> bool:
    return not parameter.pointer and parameter.letter in ("f", "d")


def enum(name: str, members: Iterable[str]) -> str:
    return f"enum {name} {{\n" + "".join(f"    {member},\n" for member in members) + "};\n"


def array(declaration: str, rows: Iterable[str]) -> str:
    return f"{declaration} = {{\n" + "".join(f"    {row},\n" for row in rows) + "};\n"


def braces(values: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, values)) + "}"


def dimensions(lengths: Iterable[int]) -> str:
    return "".join(f"[{length}]" for length in lengths)
