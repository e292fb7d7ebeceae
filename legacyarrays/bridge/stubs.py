"""Writes the bridge's exported functions, in C, from the table of commands."""

from collections.abc import Iterable, Mapping, Sequence

from legacyarrays.bridge import layout
from legacyarrays.commands import COMMANDS, lighting
from legacyarrays.commands.vertex import ATTRIBUTE_CALLS, AttributeCall
from legacyarrays.spec import limits, slots
from legacyarrays.spec.registry import GL, Parameter, catalog, extensions, prototype
from legacyarrays.spec.registry.prototypes import ALIASES, PROTOTYPES
from legacyarrays.state.shading import MATERIAL_SLOTS
from legacyarrays.state.store import material_keys

FINDERS = ("glXGetProcAddress", "glXGetProcAddressARB", "eglGetProcAddress")
SIZES = {name: getattr(layout, name) for name in ("MOST_CALLS", "MOST_ARGUMENT_BYTES", "MOST_RECORDS")}
_TYPES = {
    "b": "int8_t", "B": "uint8_t", "h": "int16_t", "H": "uint16_t", "i": "int32_t", "I": "uint32_t",
    "q": "int64_t", "Q": "uint64_t", "f": "float", "d": "double",
}  # fmt: skip


def offered_commands() -> set[str]:
    """Those of the version and the extensions that C programs are told of."""
    features = {f"GL_VERSION_1_{minor}" for minor in range(6)} | {*extensions.full_names(extensions.FIXED_FUNCTION)}
    known = features.intersection(catalog.features())
    return {name for feature in known for name in catalog.contents(feature)[1]} & COMMANDS.keys()


def _type(parameter: Parameter) -> str:
    if parameter.c_type == "void":
        return "void"
    if parameter.pointer or not parameter.letter:
        return f"const {_TYPES.get(parameter.letter, 'void')} *"
    return "intptr_t" if "ptr" in parameter.c_type or parameter.c_type == "GLsync" else _TYPES[parameter.letter]


def _send(function: str, number: int, letters: str, values: Sequence[str]) -> str:
    """An expression that packs the values and queues the call."""
    if not values:
        return f'{function}(q, {number}, "", 0)'
    fields = " ".join(f"{_TYPES[letter]} v{place};" for place, letter in enumerate(letters))
    return f"({{ struct PACKED {{ {fields} }} a = {{{', '.join(values)}}}; {function}(q, {number}, &a, sizeof a); }})"


def _attribute(call: AttributeCall) -> str:
    first = int(call.per_unit)
    values = [f"a{first}[{place}]" if call.vector else f"a{first + place}" for place in range(call.size)]
    if (call.scale, call.bias) != (1, 0):
        values = [f"{value} * {float(call.scale)!r} + {float(call.bias)!r}" for value in values]
    conditions, slot = ["q->batching", *[f"a{first}"] * call.vector], str(call.slot)
    if call.per_unit:
        conditions.append(f"a0 - {GL.TEXTURE0} < {limits.TEXTURE_UNITS}")
        slot += f" + a0 - {GL.TEXTURE0}"
    values += map(str, slots.DEFAULT[call.size :])
    return f"if ({' && '.join(conditions)}) return record(q, {slot}, {', '.join(values)});"


def _parameter(number: int, parameters: Sequence[Parameter], counts: Mapping[int, int]) -> str:
    *values, vector = (f"a{place}" for place in range(len(parameters)))
    count = "".join(f"{values[-1]} == {name} ? {count} : " for name, count in counts.items()) + "1"
    values += [f"count > {index} ? {vector}[{index}] : 0" for index in range(layout.MOST_VALUES)]
    send = _send("call_later", number + layout.SPREAD, layout.spread_letters(parameters), values)
    return f"if (q->batching && {vector}) {{ int count = {count}; return {send}; }}"


def _material() -> str:
    """Of a colour. Other properties have ranges to check."""
    cases = "".join(
        f"a0 == {face} && a1 == {name} ? {sum(1 << MATERIAL_SLOTS[key] for key in material_keys(face, name))}ull : "
        for face in lighting.FACES
        for name in lighting.COLORS
    )
    return f"if (q->batching && a2 && record_material(q, {cases}0, a2)) return;"


def _shortcut(name: str, number: int, parameters: Sequence[Parameter]) -> str:
    """A statement that takes the usual calls. Those that it leaves go to Python as they are."""
    base = name if name in ATTRIBUTE_CALLS else ALIASES.get(name, name)
    if base in ATTRIBUTE_CALLS:
        return _attribute(ATTRIBUTE_CALLS[base])
    if base == "glArrayElement":
        return f"if (0 <= a0 && a0 < q->element_limit) return record_element(q, {slots.ELEMENT}, a0);"
    if name in ("glBegin", "glEnd"):
        return f"q->in_block = {name == 'glBegin':d};"
    if counts := layout.value_counts(name):
        return _material() * (name == "glMaterialfv") + _parameter(number, parameters, counts)
    if not layout.can_spread(name):
        return ""
    conditions = ["q->batching", *(f"a{place}" for place, each in enumerate(parameters) if each.pointer)]
    values = [
        value
        for place, each in enumerate(parameters)
        for value in ([f"a{place}[{index}]" for index in range(each.length)] if each.pointer else [f"a{place}"])
    ]
    send = _send("call_later", number + layout.SPREAD, layout.spread_letters(parameters), values)
    return f"if ({' && '.join(conditions)}) return {send};"


def _command(name: str, number: int) -> str:
    result, parameters = _type(prototype(name).result), prototype(name).parameters
    names = [f"a{place}" for place in range(len(parameters))]
    declared = ", ".join(f"{_type(each)} {given}" for each, given in zip(parameters, names, strict=True)) or "void"
    values = [
        f"(uintptr_t){given}" if "*" in _type(each) else given for each, given in zip(parameters, names, strict=True)
    ]
    letters = "".join(map(layout.letter, parameters))
    send = _send("call_later" if layout.can_wait(name) else "call_now", number, letters, values)
    cast = f"({result})(uintptr_t)" if "*" in result else f"({result})"
    return f"""EXPORT {result} {name}({declared}) {{
    struct queue *q = active;
    if (!q) return ((__typeof__(&{name}))driver({number}))({", ".join(names)});
    {_shortcut(name, number, parameters)}
    return {cast}{send};
}}
"""


def _hook(name: str, number: int) -> str:
    """A window system's arguments are all words, and reading more of them than were passed is harmless."""
    names = [f"a{place}" for place in range(6)]
    return f"""EXPORT uintptr_t {name}({", ".join(f"uintptr_t {each}" for each in names)}) {{
    return hook({number}, (uintptr_t[]){{{", ".join(names)}}});
}}
"""


def source(commands: Iterable[str] = PROTOTYPES, hooks: Sequence[str] = ()) -> str:
    """A command that the layer lacks gets a stub too, so that it cannot change the driver's state behind its back."""
    finders = FINDERS if hooks else ()
    names, offered = sorted({*commands, *hooks, *finders}), offered_commands()
    functions = [
        f"EXPORT function {name}(const char *);\n"
        if name in finders
        else (_hook if name in hooks else _command)(name, number)
        for number, name in enumerate(names)
    ]
    entries = "".join(f'    {{"{name}", (function){name}, {name in offered:d}}},\n' for name in names)
    return f"""#include "bridge.h"

{"".join(functions)}
const struct entry entries[] = {{
{entries}}};
const int entry_count = {len(names)};
function driver_functions[{len(names)}];
"""
