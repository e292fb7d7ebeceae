"""OpenGL.wrapper and .lazywrapper, with which a program gives a C function a more Pythonic form."""

from collections.abc import Callable
from functools import update_wrapper
from typing import Any, Self

import numpy as np

from legacyarrays.api import arrays
from legacyarrays.api.entry import Function
from legacyarrays.api.flags import FLAGS
from legacyarrays.spec.registry import prototype
from legacyarrays.spec.registry.prototypes import PROTOTYPES

__all__ = ["NULL", "Wrapper", "lazy", "none_or_pass", "returnCArgument", "returnPyArgument", "wrapper"]

NULL = object()  # as a converter, it removes the argument
_ARRAY_TYPES = {np.dtype(each.baseType): each for each in arrays.GL_CONSTANT_TO_ARRAY_TYPE.values()}


def none_or_pass(incoming: Any, function: Any, arguments: Any) -> Any:
    return incoming


vars(none_or_pass)["optional"] = True


def returnCArgument(name: str) -> Function:
    return lambda result, wrapped, pyArgs, cArgs: cArgs[wrapped.cArgIndex(name)]


def returnPyArgument(name: str) -> Function:
    return lambda result, wrapped, pyArgs, cArgs: pyArgs[wrapped.pyArgIndex(name)]


def _index(name: str, names: list[str]) -> int:
    if name not in names:
        raise KeyError(f"there is no argument {name!r} among {names}")
    return names.index(name)


class Wrapper:
    """A call passes through Python converters, C converters and resolvers, then the function, and then the returns."""

    def __init__(self, wrappedOperation: Any) -> None:
        self.wrappedOperation, self.__doc__ = wrappedOperation, wrappedOperation.__doc__
        name = wrappedOperation.__name__
        known = prototype(name).parameters if name in PROTOTYPES else ()
        self.argNames = list(getattr(wrappedOperation, "argNames", None) or [each.name for each in known])
        self.argtypes = getattr(wrappedOperation, "argtypes", None) or [
            _ARRAY_TYPES.get(np.dtype(each.letter or "O"), arrays.ArrayDatatype) if each.pointer else each.ctype
            for each in known
        ]
        self._python: dict[str, Any] = dict.fromkeys(self.argNames)
        self._c: dict[str, Any] = {}
        self._resolvers: dict[str, Any] = {}
        self._store: Any = NULL
        self._returns: list[Function] = []

    def __getattr__(self, name: str) -> Any:
        if name == "wrappedOperation":
            raise AttributeError(name)
        return getattr(self.wrappedOperation, name)

    def __bool__(self) -> bool:
        return bool(self.wrappedOperation)

    def pyArgIndex(self, argName: str) -> int:
        return _index(argName, list(self._python))

    def cArgIndex(self, argName: str) -> int:
        return _index(argName, self.argNames)

    def typeOfArg(self, outArg: str) -> Any:
        return self.argtypes[self.cArgIndex(outArg)]

    def _array_type(self, name: str, otherwise: Any) -> Any:
        return kind if hasattr(kind := self.typeOfArg(name), "asArray") else otherwise

    def setPyConverter(self, argName: str, function: Any = NULL) -> Self:
        """It is called with the argument, this wrapper and all the arguments."""
        self.pyArgIndex(argName)
        self._python[argName] = function
        if function is NULL:
            del self._python[argName]
        return self

    def setCConverter(self, argName: str, function: Any) -> Self:
        """It is called with the converted arguments, the C argument's place and this wrapper; or it is the value."""
        self.cArgIndex(argName)
        self._c[argName] = function
        return self

    def setCResolver(self, argName: str, function: Any = NULL) -> Self:
        self.cArgIndex(argName)
        self._resolvers[argName] = None if function is NULL else function
        return self

    def setStoreValues(self, function: Any = NULL) -> Self:
        self._store = function
        return self

    def setReturnValues(self, function: Any = NULL) -> Self:
        """Several of them give a list."""
        self._returns = [] if function is NULL else [*self._returns, function]
        return self

    def setInputArraySize(self, argName: str, size: int | None = None) -> Self:
        kind = self._array_type(argName, arrays.ArrayDatatype)

        def convert(value: Any, *_: Any) -> Any:
            array = kind.asArray(value)
            if size is not None and FLAGS.ARRAY_SIZE_CHECKING and (held := kind.arraySize(array)) != size:
                raise ValueError(f"{self.__name__}: {argName} needs {size} values, but holds {held}")
            return array

        return self.setPyConverter(argName, convert)

    def setOutput(
        self,
        outArg: str,
        size: Any = (1,),
        pnameArg: str | None = None,
        arrayType: Any = None,
        oldStyleReturn: bool | None = None,
        orPassIn: bool = False,
    ) -> Self:
        """With `pnameArg`, `size` is a function or a dictionary that gives the shape for that argument's value."""
        kind = arrayType or self._array_type(outArg, vars(arrays)["GLubyteArray"])
        unpacks = FLAGS.SIZE_1_ARRAY_UNPACK if oldStyleReturn is None else oldStyleReturn

        def shape(pyArgs: Any) -> Any:
            if pnameArg is None:
                return size
            asked = pyArgs[self.pyArgIndex(pnameArg)]
            return size(asked) if callable(size) else size[asked]

        def output(pyArgs: Any, *_: Any) -> Any:
            given = pyArgs[self.pyArgIndex(outArg)] if orPassIn else None
            return kind.zeros(shape(pyArgs)) if given is None or given is NULL else kind.asArray(given)

        def result(_: Any, wrapped: Any, pyArgs: Any, cArgs: Any) -> Any:
            array = cArgs[self.cArgIndex(outArg)]
            return array[0] if unpacks and hasattr(array, "__len__") and shape(pyArgs) == (1,) else array

        self.setPyConverter(outArg, none_or_pass if orPassIn else NULL)
        return self.setCConverter(outArg, output).setReturnValues(result)

    def __call__(self, *given: Any) -> Any:
        converters = list(self._python.values())
        left_out = converters[len(given) :]
        if len(given) > len(converters) or not all(getattr(each, "optional", False) for each in left_out):
            raise ValueError(f"{self.__name__} takes the arguments {', '.join(self._python)}, but got {len(given)}")
        pairs = zip(converters, [*given, *[NULL] * len(left_out)], strict=True)
        pyArgs = tuple(convert(value, self, given) if convert else value for convert, value in pairs)
        cArgs = tuple(self._c_argument(name, place, pyArgs) for place, name in enumerate(self.argNames))
        resolvers = map(self._resolvers.get, self.argNames)
        result = self.wrappedOperation(*[f(value) if f else value for f, value in zip(resolvers, cArgs, strict=True)])
        if self._store is not NULL:
            self._store(result, self, pyArgs, cArgs)
        results = [each(result, self, pyArgs, cArgs) for each in self._returns] or [result]
        return results[0] if len(results) == 1 else results

    def _c_argument(self, name: str, place: int, pyArgs: tuple[Any, ...]) -> Any:
        converter = self._c.get(name)
        if converter is None:
            return pyArgs[self.pyArgIndex(name)]
        return converter(pyArgs, place, self) if callable(converter) else converter


def wrapper(wrappedOperation: Any) -> Wrapper:
    return wrappedOperation if isinstance(wrappedOperation, Wrapper) else Wrapper(wrappedOperation)


class _Lazy:
    def __init__(self, function: Function, base: Function) -> None:
        update_wrapper(self, function)
        self.wrapperFunction = function
        self.baseFunction = self.wrappedOperation = base

    def __bool__(self) -> bool:
        return bool(self.baseFunction)

    def __call__(self, *given: Any, **keywords: Any) -> Any:
        return self.wrapperFunction(self.baseFunction, *given, **keywords)


def lazy(baseFunction: Function) -> Callable[[Function], Function]:
    """Decorates a function that takes the base function as its first argument."""
    return lambda function: _Lazy(function, baseFunction)
