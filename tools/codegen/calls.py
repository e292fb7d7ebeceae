"""Generates the table entry of each command and upcall, and the code that calls the driver."""

from codegen.c_text import array, braces, enum, is_real, type_of
from legacyarrays.spec import core_calls
from legacyarrays.spec.core_calls import COMMANDS, DRIVER_FUNCTIONS, NUMBERS, Row
from legacyarrays.spec.registry import Parameter, prototype
from legacyarrays.spec.services import IN_BLOCK_STEPS, SERVICES, STEPS, UPCALLS

# Attribute calls of these types have a handler for each form, since programs make millions of them.
_COMMON_ATTRIBUTES = ("f", "d", "B")
_OWN_TYPES = {
    "void": "LA_NOTHING, 0, 0",
    "int": "LA_INTEGER, 'q', 0",
    "real": "LA_REAL, 'd', 0",
    "memory": "LA_INPUT, 0, 0",
}


def _parameter(each: Parameter) -> str:
    if each.pointer:
        role = "LA_OUTPUT" if each.output else "LA_INPUT"
    elif each.c_type in ("void", "GLboolean"):
        role = "LA_NOTHING" if each.c_type == "void" else "LA_BOOLEAN"
    else:
        role = "LA_REAL" if is_real(each) else "LA_INTEGER"
    return braces([role, f"'{each.letter}'" if each.letter else 0, min(each.length, 255), f'"{each.name}"'])


def _own_parameter(text: str) -> str:
    kind, _, name = text.strip().partition(" ")
    return braces([_OWN_TYPES.get(kind) or f"LA_OBJECT, 0, LA_{kind.upper()}", f'"{name}"'])


def _own_parameters(text: str) -> list[str]:
    return [_own_parameter(each) for each in text.split(",") if each]


def _row(name: str) -> Row | None:
    if name in STEPS:
        return Row(name, core_calls.LISTED | core_calls.IN_BLOCK * (name in IN_BLOCK_STEPS))
    if name in SERVICES:
        return Row(name, core_calls.IN_BLOCK, compiler=name)
    row = COMMANDS.get(name)
    if row and row.handler == "attribute" and (last := prototype(name).parameters[-1]).letter in _COMMON_ATTRIBUTES:
        size = last.length or len(prototype(name).parameters)
        if last.letter != "B" or row.flags & core_calls.NORMALIZES:
            handler = f"attribute_{size}{last.letter}{'v' * last.pointer}"
            return row._replace(handler=handler, compiler=handler)
    return row


def declarations() -> str:
    return "\n".join(
        [
            enum("la_number", [f"LA_CALL_{name}" for name in (*NUMBERS, "COUNT")]),
            enum("la_upcall", [f"LA_ASK_{name.upper()}" for name in (*UPCALLS, "count")]),
            enum("la_driver_function", [f"LA_{name}" for name in (*DRIVER_FUNCTIONS, "DRIVER_FUNCTIONS")]),
            f"#define LA_SETTINGS {len(core_calls.SETTINGS)}\n",
            f"#define LA_FIRST_SERVICE {NUMBERS[next(iter(SERVICES))]}\n",
        ]
    )


def entries() -> str:
    lists: dict[str, str] = {}

    def listed(parameters: list[str]) -> str:
        return lists.setdefault(braces(parameters), f"parameters{len(lists)}") if parameters else "NULL"

    rows, functions = [], set()
    for name in NUMBERS:
        if own := SERVICES.get(name) or STEPS.get(name):
            kind, _, text = own.rstrip(")").partition("(")
            shown, result, parameters, type_at = "", _own_parameter(kind), _own_parameters(text), -1
        else:
            given = prototype(name).parameters
            shown, result, parameters = name, _parameter(prototype(name).result), [*map(_parameter, given)]
            type_at = next((at for at, each in enumerate(given) if each.name == "type"), -1)
        row = _row(name) or Row("", 0)
        named = (("do", row.handler), ("do", row.compiler), ("measure", row.measure))
        handlers = [f"la_{prefix}_{each}" if each else "NULL" for prefix, each in named]
        functions.update(handlers)
        numbers = [len(parameters), type_at, row.flags, row.constant]
        rows.append(braces([f'"{shown}"', *handlers, listed(parameters), result, *numbers]))
    upcalls = [
        braces([f'"{name}"', listed(parameters := _own_parameters(text)), len(parameters)])
        for name, text in UPCALLS.items()
    ]
    return "".join(
        [
            '#include "base/calls.h"\n',
            *(
                f"LA_{'HANDLER' if '_do_' in each else 'MEASURE'}_TYPE {each};\n"
                for each in sorted(functions - {"NULL"})
            ),
            *(f"static const la_parameter {name}[] = {text};\n" for text, name in lists.items()),
            array("const la_entry la_entries[]", rows),
            array("const la_question la_questions[]", upcalls),
        ]
    )


def _driver_argument(place: int, each: Parameter) -> str:
    if not each.pointer:
        return f"({type_of(each)})values[{place}].{'d' if is_real(each) else 'i'}"
    if each.c_type == "const void*" and each.name in ("indices", "indirect", "pointer"):
        return f"(const void *)(intptr_t)values[{place}].i"
    return f"(values[{place}].i < 0 ? NULL : data + values[{place}].i)"


def driver_calls() -> str:
    cases = []
    for name in DRIVER_FUNCTIONS:
        parameters = prototype(name).parameters
        types = ", ".join(map(type_of, parameters)) or "void"
        arguments = ", ".join(map(_driver_argument, range(16), parameters))
        cases.append(
            f"    case LA_{name}:\n        ((void(LA_DRIVER_CALL *)({types}))function)({arguments});\n        break;\n"
        )
    letters = (
        "".join("d" if is_real(each) else "i" for each in prototype(name).parameters) for name in DRIVER_FUNCTIONS
    )
    return f"""#include "submit/driver.h"
{array("const char *const la_driver_letters[]", (f'"{each}"' for each in letters))}
void la_call_driver(la_function function, int number, const la_value *values, char *data) {{
    switch (number) {{
{"".join(cases)}    default:
        break;
    }}
}}
"""
