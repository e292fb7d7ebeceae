"""The compiled bridge, as Python sees it."""

import ctypes
from collections.abc import Callable
from ctypes import c_char_p, c_int, c_size_t, c_void_p
from typing import Any


class Library:
    def __init__(self, path: str, mode: int = ctypes.DEFAULT_MODE) -> None:
        self.loaded = ctypes.CDLL(path, mode)
        # Sends this thread's calls to the core with that address; or, given None, to the driver.
        self.route: Callable[[int | None], None] = self.function("route", None, c_void_p)
        self._driver = self.function("driver", c_void_p, c_char_p)
        self._driver_functions: dict[str, Any] = {}

    def function(self, name: str, result: Any, *parameters: Any) -> Any:
        return ctypes.CFUNCTYPE(result, *parameters)((f"legacyarrays_{name}", self.loaded))

    def python_function(self, name: str, *parameters: Any) -> Any:
        """One that is called with Python's lock held."""
        return ctypes.PYFUNCTYPE(None, *parameters)((f"legacyarrays_{name}", self.loaded))

    def address_of(self, name: str) -> int | None:
        """Of the driver's own function."""
        address: int | None = self._driver(name.encode())
        return address

    def call(self, name: str, *arguments: Any) -> int:
        """Call the driver's own function. Its result is a whole word, of which a narrower type fills only a part."""
        function = self._driver_functions.get(name)
        if function is None:
            address = self.address_of(name)
            if not address:
                return 0
            function = self._driver_functions[name] = ctypes.CFUNCTYPE(c_size_t, *[c_void_p] * 6)(address)
        return int(function(*(*arguments, 0, 0, 0, 0, 0, 0)[:6]))

    def succeeds(self, name: str, *arguments: Any) -> bool:
        return bool(self.call(name, *arguments) & 0xFFFFFFFF)

    def ask(self, name: str, *arguments: Any) -> int:
        """Call a function whose last argument receives one integer."""
        value = c_int()
        self.call(name, *arguments, ctypes.byref(value))
        return value.value
