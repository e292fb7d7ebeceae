"""The header that all of the core includes: constants, the shared structs, and the numbers of the calls."""

from types import ModuleType

from codegen import calls, state
from codegen.c_text import TYPES, dimensions, enum
from legacyarrays.spec import core_calls, dirty, limits, records, slots
from legacyarrays.spec.registry import token_values


def _constants(prefix: str, module: ModuleType) -> str:
    found = {name: value for name, value in vars(module).items() if name.isupper() and isinstance(value, int | float)}
    return "".join(f"#define {prefix}{name} {value}\n" for name, value in found.items() if name[0] != "_")


def _record(name: str) -> str:
    members = (
        f"    {TYPES.get(each.type, f'la_{each.type}')} {each.name}{dimensions(each.lengths)};\n"
        for each in records.RECORDS[name]
    )
    return f"typedef struct {{\n{''.join(members)}}} la_{name};\n"


def source() -> str:
    return "\n".join(
        [
            "#pragma once\n#include <stdint.h>\n",
            "".join(f"#define {name} {value:#x}\n" for name, value in token_values().items() if 0 <= value < 2**32),
            _constants("LA_MAX_", limits),
            _constants("LA_DIRTY_", dirty),
            _constants("LA_SLOT_", slots),
            _constants("LA_", core_calls),
            enum("la_kind", [f"LA_{name.upper()}" for name in records.OBJECT_KINDS]),
            enum("la_name_table", [f"LA_NAMES_{name.upper()}" for name in (*records.NAME_TABLES, "count")]),
            *map(_record, records.RECORDS),
            state.declarations(),
            calls.declarations(),
        ]
    )
