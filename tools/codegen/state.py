"""Generates la_state, and the tables that map tokens and attribute groups to its fields."""

import itertools
import struct
from typing import Any

from codegen.c_text import TYPES, array, braces, dimensions
from legacyarrays.spec import arrays, slots, table


def _shape(keys: Any) -> list[int]:
    return [len(keys), *_shape(keys[0])] if isinstance(keys, list) else []


def declarations() -> str:
    members, groups = [], []
    for field in table.FIELDS:
        lengths = _shape(field.keys) + [field.width] * (field.width > 1)
        members.append(f"    {TYPES[field.held_as]} {field.name}{dimensions(lengths)};\n")
        groups.append(f"#define LA_DIRTIES_{field.name} {field.dirty}\n")
    groups.append(f"#define LA_TARGETS {len(table.ALL_TEXTURE_TARGETS)}\n")
    groups.append(f"#define LA_FIXED_TARGETS {len(table.TEXTURE_TARGETS)}\n")
    return f"typedef struct {{\n{''.join(members)}}} la_state;\n{''.join(groups)}"


def _initial(field: table.Field, keys: Any) -> str:
    if isinstance(keys, list):
        return braces(_initial(field, part) for part in keys)
    value = table.ROWS[keys].initial(keys)
    values = (1, value) if field.letter == table.CHOICE else value if isinstance(value, tuple) else (value,)
    texts = [f"{each!r}f" if field.letter == "f" else repr(each + 0) for each in values]
    return braces(texts) if field.width > 1 else texts[0]


def _rows() -> list[str]:
    """The la_row entries, in token order, for the values that a token names alone or with the active unit."""
    rows = {}
    for key, (offset, field) in table.ROWS.items():
        per_unit = isinstance(key, tuple) and len(key) == 2 and key[0] == 0
        if field.letter != table.CHOICE and (per_unit or isinstance(key, int)):
            token = key[1] if isinstance(key, tuple) else key
            step = table.ROWS[1, token].offset - offset if per_unit else 0
            # Add LA_ENVIRONMENT_ROW, since texture environment tokens are not glGet's, and one clashes with it.
            place = token | (0x10000 if per_unit and token not in table.PER_UNIT else 0)
            switch = int(token in table.CAPABILITIES)
            rows[place] = braces([place, field.dirty, offset, step, f"'{field.letter}'", field.width, switch])
    return [rows[place] for place in sorted(rows)]


def _spans() -> list[str]:
    spans = []
    for (groups, dirty), rows in itertools.groupby(
        table.ROWS.values(), lambda row: (row.field.groups, row.field.dirty)
    ):
        first, *_, last = [*rows] * 2
        end = last.offset + last.field.width * struct.calcsize(last.field.held_as)
        spans.append(braces([groups, dirty, first.offset, end - first.offset]))
    return spans


def _array_kind(token: int, kind: arrays.ArrayKind) -> str:
    sizes = sum(1 << size for size in kind.sizes)
    types = sum(1 << each - 0x1400 for each in kind.types if each not in arrays.PACKED)
    queries = braces(kind.queries.get(field, 0) for field in arrays.QUERIED_FIELDS)
    wanted = '"' + " or ".join(map(str, kind.sizes)) + '"'
    return braces(
        [token, kind.slot, sizes, types, int(kind.normalized), int(arrays.PACKED[0] in kind.types), wanted, queries]
    )


def tables() -> str:
    rows, spans = _rows(), _spans()
    return "\n".join(
        [
            '#include "state/tables.h"\n',
            f'_Static_assert(sizeof(la_state) - {table.BYTES} < 8, "Python expects no padding");\n',
            array("const la_state la_initial_state", (_initial(field, field.keys) for field in table.FIELDS)),
            array("const la_row la_rows[]", rows),
            f"const int la_row_count = {len(rows)};\n",
            array("const la_span la_spans[]", spans),
            f"const int la_span_count = {len(spans)};\n",
            array("const la_array_kind la_array_kinds[]", (_array_kind(*each) for each in arrays.KINDS.items())),
            f"const int la_array_kind_count = {len(arrays.KINDS)};\n",
            array("const char *const la_array_names[]", (f'"{arrays.array_name(n)}"' for n in range(slots.ARRAYS))),
            array("const int la_texture_targets[]", map(str, table.ALL_TEXTURE_TARGETS)),
            array("const int la_texture_bindings[]", map(str, table.ALL_TEXTURE_TARGETS.values())),
            array("const int la_query_targets[]", map(str, table.QUERY_TARGETS)),
            "bool la_is_normalized(int64_t token) {\n    switch (token) {\n"
            + "".join(f"    case {token}:\n" for token in sorted(table.NORMALIZED))
            + "        return true;\n    default:\n        return false;\n    }\n}\n",
        ]
    )
