"""Generates the functions that the preloaded library exports in place of libGL's."""

from codegen.c_text import array, braces, is_real, type_of
from legacyarrays.spec.registry import Parameter, catalog, extensions, prototype
from legacyarrays.spec.registry.prototypes import PROTOTYPES
from legacyarrays.spec.window_systems import FINDERS, HOOKED, OSMESA


def _offered() -> set[str]:
    """The commands of the GL versions and extensions that the layer advertises to C programs."""
    features = {each for each in catalog.features() if "GL_VERSION_1" < each < "GL_VERSION_4"} | {*extensions.ALL}
    names = {name for feature in features.intersection(catalog.features()) for name in catalog.contents(feature)[1]}
    # ATI_vertex_array_object has these only together with EXT_vertex_shader.
    return {name for name in names if "VariantArrayObject" not in name} | {*extensions.OTHER_ALIASES}


def _value(name: str, each: Parameter) -> str:
    if each.pointer:
        return f"{{.memory = &LA_ADDRESS({name})}}"
    return f"{{.d = {name}}}" if is_real(each) else f"{{.i = (int64_t){'(intptr_t)' * (not each.letter)}{name}}}"


def _command(name: str) -> str:
    result, parameters = type_of(prototype(name).result), prototype(name).parameters
    names = [f"a{place}" for place in range(len(parameters))]
    declared = ", ".join(f"{type_of(each)} {given}" for each, given in zip(parameters, names, strict=True)) or "void"
    values = f"(la_value[]){braces(map(_value, names, parameters))}" if parameters else "NULL"
    # The driver path is a separate function, so that the common path need not save any registers.
    return f"""static LA_NOINLINE __attribute__((cold)) {result} pass_{name}({declared}) {{
    return ((__typeof__(&pass_{name}))driver_command(LA_CALL_{name}, "{name}"))({", ".join(names)});
}}
EXPORT {result} {name}({declared}) {{
    la_gate *gate = routed;
    if (!gate) return pass_{name}({", ".join(names)});
    return ({result}){"(intptr_t)" * ("*" in result)}la_dispatch(gate, LA_CALL_{name}, {values});
}}
"""


def source() -> str:
    """Unsupported commands are exported too, so that they cannot change the driver's state unnoticed."""
    offered = _offered()
    rows = [braces([f'"{name}"', f"(la_function){name}", int(name in offered)]) for name in sorted(PROTOTYPES)]
    return f"""#include "bridge.h"
{"".join(map(_command, PROTOTYPES))}
{array("const struct export commands[]", rows)}
const int command_count = {len(rows)};
"""


def _hook(name: str) -> str:
    """Window-system arguments are all machine words, and reading more of them than were passed is harmless."""
    names = [f"a{place}" for place in range(6)]
    return f"""EXPORT uintptr_t {name}({", ".join(f"uintptr_t {each}" for each in names)}) {{
    return {"osmesa_hook" if name in OSMESA else "hook"}("{name}", (uintptr_t[]){braces(names)});
}}
"""


def hooks() -> str:
    rows = [braces([f'"{name}"', f"(la_function){name}", 1]) for name in sorted([*HOOKED, *FINDERS])]
    return f"""#include "bridge.h"
{"".join(map(_hook, HOOKED))}{"".join(f"EXPORT la_function {name}(const char *);" for name in FINDERS)}
{array("const struct export hooks[]", rows)}
const int hook_count = {len(rows)};
"""
