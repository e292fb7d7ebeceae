"""Functions of C libraries, with PyOpenGL's conventions for their arguments."""

import ctypes
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.api.entry import Function
from legacyarrays.api.error import NullFunctionError
from legacyarrays.api.text import as_8_bit
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry.window_catalog import Declaration
from legacyarrays.toolkits.opengl.opaque import address_in

Types = Mapping[str, Any]
_C_TYPES = {
    "void": None, "char": ctypes.c_char, "int": ctypes.c_int, "unsigned int": ctypes.c_uint, "float": ctypes.c_float,
    "unsigned long": ctypes.c_ulong, "int32_t": ctypes.c_int32, "int64_t": ctypes.c_int64,
}  # fmt: skip
_NUMBER_LETTERS = tuple("bBhHiIlLqQfd")
_ATTRIBUTE_LIST = re.compile(r"attrib_?[lL]ist")
_CAPACITY = re.compile(r"(config|rate)_size|max_(?!size)\w+")  # says how many values each output array has room for
_COUNT = re.compile(r"num_\w+")


class LateFunction:
    """A function that is looked for when it is first used, since a context may be needed. It is false until found."""

    def __init__(
        self,
        name: str,
        find: Callable[[], Function | None],
        restype: Any,
        argtypes: Sequence[Any],
        argNames: Sequence[str],
        **described: Any,
    ) -> None:
        self.__name__, self.restype, self.argtypes, self.argNames = name, restype, argtypes, list(argNames)
        self._find = find
        self._found: Function | None = None
        vars(self).update({"extension": None, "deprecated": False} | described)

    def __bool__(self) -> bool:
        self._found = self._found or self._find()
        return bool(self._found)

    def __call__(self, *given: Any, **keywords: Any) -> Any:
        name = self.__name__
        if not self or not self._found:
            raise NullFunctionError(f"{name} is not available here; check bool({name}) before calling")
        rest = self.argNames[len(given) :]
        if keywords and sorted(keywords) != sorted(rest):
            raise TypeError(f"{name} takes the arguments {', '.join(self.argNames)}")
        return self._found(*given, *(keywords[each] for each in rest if keywords))

    def __repr__(self) -> str:
        return f"<function {self.__name__}>"


def _named_type(c_type: str, types: Types) -> Any:
    """The type with its stars left off. A name that no table has is another library's handle or structure."""
    name = c_type.removeprefix("const ").removeprefix("struct ").rstrip("*")
    return _C_TYPES[name] if name in _C_TYPES else types.get(name, None if "*" in c_type else ctypes.c_void_p)


def _ctype(c_type: str, types: Types) -> Any:
    kind = _named_type(c_type, types)
    for _ in range(c_type.count("*")):
        kind = ctypes.c_char_p if kind is ctypes.c_char else ctypes.POINTER(kind)
    return kind


def _is_number(kind: Any) -> bool:
    return getattr(kind, "_type_", None) in _NUMBER_LETTERS


def _number(kind: Any, value: Any) -> Any:
    """X calls a zero None, so programs pass Python's None, as in glXMakeCurrent(display, None, None)."""
    return kind(0 if value is None else value.value if isinstance(value, ctypes._SimpleCData) else value)


def _attribute_list(call: str, name: str, value: Any, dtype: np.dtype[Any], end: int) -> Memory:
    """Copy a list into the integer type that the call reads, and add the end mark that programs may forget."""
    if isinstance(value, ctypes.Array) and _is_number(value._type_):
        value = list(value)
    given = arguments.memory(call, name, value, dtype)
    if given.bytes is None:
        return given
    return Memory(np.append(given.values(given.size // dtype.itemsize), [end, end]).astype(dtype), dtype)


def _array(call: str, name: str, c_type: str, target: Any, value: Any, room: int) -> Memory:
    """Convert an argument that points at values of the type `target`, or at bytes."""
    if target in (ctypes.c_char, ctypes.c_ubyte) and isinstance(value, str | bytes):
        value = as_8_bit(value) + b"\0"
    dtype = np.dtype(target if _is_number(target) else np.uintp) if target not in (None, ctypes.c_char) else None
    if target is not None and isinstance(value, target):
        value = ctypes.byref(value)
    if dtype is not None and _ATTRIBUTE_LIST.fullmatch(name):
        return _attribute_list(call, name, value, dtype, 0x3038 if call.startswith("egl") else 0)
    memory = arguments.memory(call, name, value, dtype)
    if dtype is not None and "const" not in c_type:
        if memory.address and memory.bytes is None and isinstance(value, int):
            raise TypeError
        needed = 1 if _COUNT.fullmatch(name) else room
        if memory.bytes is not None and memory.size < needed * dtype.itemsize:
            raise ValueError(f"{call}: {name} needs room for {needed}, but holds {memory.size // dtype.itemsize}")
    return memory


def _converting(declared: Declaration, types: Types, function: Function) -> Function:
    """`function` takes numbers as ctypes values, and everything else as an address."""
    call, parameters = declared.name, declared.parameters

    def converted(name: str, value: Any, room: int) -> Any:
        c_type = parameters[name]
        kind = _ctype(c_type.removesuffix("*"), types)
        try:
            if "*" not in c_type and _is_number(kind):
                return _number(kind, value)
            is_handle = isinstance(value, ctypes._Pointer) and not issubclass(kind or int, ctypes._Pointer)
            if "*" not in c_type or is_handle or issubclass(kind or int, ctypes.Structure):
                return address_in(value)
            return _array(call, name, c_type, kind, value, room)
        except (TypeError, ctypes.ArgumentError):
            raise arguments.wrong_kind(call, name, f"of the type {c_type}", value) from None

    def run(*given: Any) -> Any:
        if len(given) != len(parameters):
            raise TypeError(f"{call} takes {len(parameters)} arguments ({', '.join(parameters)}), but got {len(given)}")
        named = dict(zip(parameters, given, strict=True))
        room = next((converted(name, value, 1).value for name, value in named.items() if _CAPACITY.fullmatch(name)), 1)
        values = [converted(name, value, room) for name, value in named.items()]
        return function(*[each.address if isinstance(each, Memory) else each for each in values])

    return run


def declared_function(
    declared: Declaration, types: Types, address: Callable[[], int | None], check: Function | None = None
) -> LateFunction:
    """`check` is given the result, the function and its arguments after each call, as ctypes' errcheck is."""
    result, argtypes = _ctype(declared.result, types), [_ctype(each, types) for each in declared.parameters.values()]

    def find() -> Function | None:
        if not (found := address()):
            return None
        function = ctypes.CFUNCTYPE(result, *[each if _is_number(each) else ctypes.c_void_p for each in argtypes])(
            found
        )
        run = _converting(declared, types, function)
        return (lambda *given: check(run(*given), made, given)) if check else run

    made = LateFunction(declared.name, find, result, argtypes, list(declared.parameters))
    return made
