"""What the C and Python halves of the bridge agree on: the queue's sizes, and how each command travels."""

import inspect
from collections.abc import Mapping, Sequence

from legacyarrays.commands import COMMANDS
from legacyarrays.spec.registry import Parameter, prototype

MOST_CALLS, MOST_ARGUMENT_BYTES, MOST_RECORDS = 4096, 65536, 32768
# Added to a command's number when the values behind its pointers travel in their place.
SPREAD = 1 << 16
MOST_VALUES = 4  # of a parameter such as glLightfv's

# Their arguments are all numbers, but they read the program's arrays, or it waits for them.
_AT_ONCE = (
    "glArrayElement",
    "glDrawArrays",
    "glDrawElementArray",
    "glDrawRange",
    "glLockArrays",
    "glFlush",
    "glFinish",
)


def letter(parameter: Parameter) -> str:
    """As `struct` names the type. Addresses take 64 bits everywhere."""
    return "Q" if parameter.pointer or not parameter.letter else parameter.letter


def spread_letters(parameters: Sequence[Parameter]) -> str:
    return "".join(each.letter * (each.length or MOST_VALUES) if each.pointer else each.letter for each in parameters)


def can_spread(name: str) -> bool:
    """Whether all that the command does to read its arguments is to copy a fixed number of values."""
    command = COMMANDS.get(name)
    return command is not None and getattr(command.read, "__name__", "") == "spread" and not _returns(name)


def value_counts(name: str) -> Mapping[int, int] | None:
    """For commands like glMaterialfv, how many floats each parameter has, where that is not one."""
    command, parameters = COMMANDS.get(name), prototype(name).parameters
    if command is None or not inspect.isfunction(command.read) or parameters[-1].c_type != "const GLfloat*":
        return None
    counts: Mapping[int, int] | None = inspect.getclosurevars(command.read).nonlocals.get("counts")
    return counts if counts and max(counts.values()) <= MOST_VALUES else None


def can_wait(name: str) -> bool:
    """Whether the program cannot tell if the call runs later."""
    parameters = prototype(name).parameters
    keeps_address = "Pointer" in name and not name.startswith("glGet")
    has_pointers = any(each.pointer for each in parameters) and not keeps_address
    return not (has_pointers or _returns(name) or name.startswith(_AT_ONCE))


def _returns(name: str) -> bool:
    return prototype(name).result.c_type != "void"
