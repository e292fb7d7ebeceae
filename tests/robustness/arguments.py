"""Random arguments for a command, from its prototype: mostly plausible, sometimes extreme, sometimes of no use."""

import ctypes
import inspect
import re
from functools import cache, partial
from pathlib import Path

import numpy as np

from legacyarrays.commands import COMMANDS
from legacyarrays.geometry.datatypes import DTYPES
from legacyarrays.spec import core_calls, table
from legacyarrays.spec.registry import GL, token_values
from robustness.sources import TEXTS

NAN, INF = float("nan"), float("inf")
ALL_TOKENS = sorted({value for value in token_values().values() if value < 2**16})
# Sizes that are allowed but take gigabytes are left to the tests of the limits.
EXTREME_INTEGERS = (-1, -1, -2, -64, -(2**31), 2**31 - 1, 2**31 - 1, 2**30 + 1, 2**32 - 1, 255, 257, 70001, 2**63 - 1)
EXTREME_REALS = (NAN, NAN, INF, -INF, 3e38, -3e38, 1e308, -1e308, 1e-45, 5e-324, -0.0, 2.0**31, -1e10, 1e20, 1e-20)
JUNK = (
    None, "", "text", "\udc80€", b"", b"abc", [], (), [[]], [1, [2]], [None], ["a"], {}, {1: 2}, {1}, object(), 1j,
    [1j], 1.5, NAN, INF, -1, 2**70, [2**70], 10**400, [10**400], True, len, int, range(3), np.zeros((0, 3)),
    np.array(["a"]),
    np.array(1.0), np.zeros(4, complex), np.array([None]), np.zeros(4, "f,i"), np.zeros(16, ">f4"), np.zeros(4, "e"),
    np.float64(NAN), np.float64(1e300), np.uint64(2**64 - 1), memoryview(b"abcd"), ctypes.c_float(1),
    (ctypes.c_int * 0)(), ctypes.c_void_p(), ctypes.POINTER(ctypes.c_float)(),
)  # fmt: skip
# Any other count of instances, or wait, may be allowed and take minutes.
_BOUNDED = {
    "instancecount": (0, 1, 2, 3, 5, 70, -1, 2**30 + 1, 2**31 - 1),
    "timeout": (0, 1, 10**6),
}
_BOUNDED["primcount"] = _BOUNDED["instancecount"]
_OBJECT_NAMES = re.compile(r"texture|buffer|list|id|array|sampler|program|shader|.*[oO]bj|(frame|render)buffer")
_MOSTLY = {"level": 0, "border": 0, "stride": 0, "first": 0, "samples": 0, "xoffset": 0, "yoffset": 0, "zoffset": 0}
_UNMAPPED = 2**47  # as an address, also under AddressSanitizer
_MASKS = (0x100, 0x200, 0x400, 0x4000, 0x4100, 0x4700, 0xFFFFF, 0xFFFFFFFF, 1, 2, 0x40000, 0x2000)


@cache
def _core_sources():
    """The file of each handler in the core. They are the checkout's, since a built package has no C in it."""
    files = sorted((Path(__file__).parents[2] / "legacyarrays/core").rglob("*.c"))
    return {handler: file for file in files for handler in re.findall(r"^LA_HANDLER\((\w+)\)", file.read_text(), re.M)}


def source_of(name):
    """The file that implements a command."""
    if row := core_calls.COMMANDS.get(name):
        return _core_sources()[row.handler]
    run = COMMANDS[name].run
    return Path(inspect.getsourcefile(run.func if isinstance(run, partial) else run))


@cache
def _tokens_in(file):
    names = sorted(set(re.findall(r"\bGL[._](\w+)", file.read_text())))
    return [getattr(GL, name) for name in names if hasattr(GL, name)]


@cache
def near_tokens(name):
    """Those that the command's own source mentions. The core's commands look most of theirs up in the state table."""
    own = _tokens_in(source_of(name))
    return [own, _tokens_in(Path(table.__file__))] if name in core_calls.COMMANDS else [own]


def token(rng, name):
    near = rng.choice(near_tokens(name))
    return rng.choice(near if near and rng.random() < 0.5 else ALL_TOKENS)


def real(rng, wildness):
    if rng.random() < wildness:
        return rng.choice(EXTREME_REALS)
    return rng.choice((0.0, 1.0, rng.random(), rng.uniform(-1, 1), rng.uniform(-4, 70)))


def scalar(rng, name, parameter, wildness):
    if parameter.name in _BOUNDED:
        return rng.choice(_BOUNDED[parameter.name])
    if parameter.name == "callback":
        return rng.choice((None, lambda *message: None))
    if parameter.c_type == "GLenum" or parameter.name == "internalformat":
        return token(rng, name)
    if parameter.name == "param" and rng.random() < 0.4:
        return token(rng, name)
    if parameter.letter in "fd":
        return real(rng, wildness)
    if rng.random() < wildness:
        return rng.choice(EXTREME_INTEGERS)
    if parameter.c_type == "GLbitfield":
        return rng.choice(_MASKS)
    if _OBJECT_NAMES.fullmatch(parameter.name):
        return rng.randrange(5)
    if parameter.name in _MOSTLY and rng.random() < 0.7:
        return _MOSTLY[parameter.name]
    return rng.choice((0, 1, 1, 2, 2, 3, 3, 4, 4, 4, 5, 6, 8, 8, 16, 64))


def _numbers(rng, dtype, length, wildness):
    few = range(min(length, 23))
    if dtype.kind == "f":
        values = np.array([real(rng, wildness) for _ in few])
    else:
        values = np.array([rng.choice(EXTREME_INTEGERS) if rng.random() < wildness else rng.randrange(6) for _ in few])
    with np.errstate(all="ignore"):
        return np.tile(values.astype(dtype), length // 23 + 1)[:length]


def pointer(rng, parameter, value_type, wildness):
    """Never a raw address, whose length cannot be known. A bare integer is only ever an offset."""
    if "char" in parameter.c_type and not parameter.output:
        return [rng.choice(TEXTS)] * rng.randrange(3) if parameter.letter == "P" else rng.choice(TEXTS)
    if parameter.letter == "P" and not parameter.output:
        return [pointer(rng, parameter._replace(letter=""), value_type, wildness) for _ in range(rng.randrange(6))]
    if rng.random() < (0.03 if parameter.letter else 0.15):
        return None if parameter.letter else rng.choice((None, None, 4, 3, _UNMAPPED, ctypes.c_void_p(8)))
    dtype = np.dtype(parameter.letter or DTYPES.get(value_type, "B"))
    length = parameter.length or (4 if parameter.name == "params" else rng.choice((16, 256, 4096)))
    array = _numbers(rng, dtype, rng.randrange(length) if rng.random() < wildness else length, wildness)
    form = rng.randrange(16)
    if form < 2 and length <= 256:
        return array.tolist()
    if form == 2:
        return array.tobytes()
    if form == 3:
        return np.repeat(array, 2)[::2]
    if form == 4:
        return (ctypes.c_char * array.nbytes).from_buffer(array)
    if form == 5:
        return np.frombuffer(bytearray(b"\0" + array.tobytes()), dtype, offset=1) if length else array
    return array
