"""The core-profile driver: its bare functions, and ways to ask it things."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Self

from legacyarrays.errors import SetupError
from legacyarrays.spec import switches
from legacyarrays.spec.core_calls import DRIVER_FUNCTIONS, REQUIRED_FUNCTIONS
from legacyarrays.spec.registry import GL, prototype

AddressOf = Callable[[str], int | None]


@dataclass
class Stats:
    """Running totals. The byte counts are of vertices and indices."""

    draw_calls: int = 0
    bytes_cached: int = 0  # sent once, and kept on the GPU
    bytes_streamed: int = 0  # sent for one draw
    cache_hits: int = 0
    cache_misses: int = 0
    cache_evictions: int = 0
    programs_compiled: int = 0
    flushes: int = 0
    python_calls: int = 0  # the commands that Python has run, and the times that the core has turned to it

    @classmethod
    def of(cls, counters: object) -> Self:
        """A copy of the core's counters."""
        return cls(*[getattr(counters, field.name) for field in fields(cls)])


class _Loader:
    """What moderngl asks of a loader. The host owns the context, so there is nothing to release."""

    def __init__(self, address_of: AddressOf) -> None:
        self._address_of = address_of

    def load_opengl_function(self, name: str) -> int:
        return self._address_of(name) or 0

    def release(self) -> None:
        pass


class Functions:
    """`functions.glName` is the function at the address that `address_of` gives."""

    def __init__(self, address_of: AddressOf) -> None:
        self.address_of = address_of

    def __getattr__(self, name: str) -> Any:
        address = self.address_of(name) if name.startswith("gl") else None
        if not address:
            raise AttributeError(name)
        function = prototype(name).function_type(address)
        setattr(self, name, function)
        return function


class Driver(Functions):
    """The driver's own functions. The context must be current."""

    def __init__(self, address_of: AddressOf) -> None:
        super().__init__(address_of)
        version = self.string(GL.VERSION)
        if not version:
            raise SetupError("no OpenGL context is current in this thread")
        if (self.integer(GL.MAJOR_VERSION), self.integer(GL.MINOR_VERSION)) < (3, 3) or version.startswith("OpenGL ES"):
            raise SetupError(f"legacyarrays needs desktop OpenGL 3.3, and this context is {version}")
        self._limits: dict[int, tuple[int, ...]] = {}

    def loader(self) -> Any:
        """For a moderngl context."""
        return _Loader(self.address_of)

    def addresses_for_core(self) -> list[int]:
        found = {name: self.address_of(name) or 0 for name in DRIVER_FUNCTIONS}
        if missing := [name for name in REQUIRED_FUNCTIONS if not found[name]]:
            raise SetupError(f"the driver lacks functions of OpenGL 3.3: {', '.join(missing)}")
        return list(found.values())

    def integers(self, name: int, count: int) -> tuple[int, ...]:
        values = (ctypes.c_int * count)()
        self.glGetIntegerv(name, values)
        return tuple(values)

    def limit(self, name: int, count: int = 1) -> tuple[int, ...]:
        """A value that never changes, asked for once."""
        if name not in self._limits:
            self._limits[name] = self.integers(name, count)
        return self._limits[name]

    def integer(self, name: int) -> int:
        return self.integers(name, 1)[0]

    def floats(self, name: int, count: int) -> tuple[float, ...]:
        values = (ctypes.c_float * count)()
        self.glGetFloatv(name, values)
        return tuple(values)

    def ask(self, function: Callable[..., None], *arguments: int) -> int:
        """Call a function whose last argument receives one integer."""
        value = ctypes.c_int()
        function(*arguments, ctypes.byref(value))
        return value.value

    def string(self, name: int) -> str:
        address = self.glGetString(name)
        return ctypes.string_at(address).decode(errors="replace") if address else ""

    @cached_property
    def extensions(self) -> frozenset[str]:
        addresses = (self.glGetStringi(GL.EXTENSIONS, index) for index in range(self.integer(GL.NUM_EXTENSIONS)))
        return frozenset(ctypes.string_at(address).decode() for address in addresses)

    @cached_property
    def switches_on(self) -> frozenset[str]:
        """Those that the user has left on, and that suit the driver."""
        try:
            off = switches.disabled()
        except ValueError as error:
            raise SetupError(str(error)) from None
        if not self.string(GL.RENDERER).startswith("llvmpipe"):
            off |= {"pacing"}
        return frozenset(name for name, each in switches.SWITCHES.items() if self.extensions >= {*each.needs}) - off

    def return_to_program(self, name: int) -> None:
        """Use that program again. If it was deleted while in use, it no longer exists, and none is used."""
        self.glUseProgram(name if name and self.glIsProgram(name) else 0)

    def create(self, kind: str) -> int:
        """`kind` is the plural in the function's name, such as Textures."""
        return self.ask(getattr(self, f"glGen{kind}"), 1)

    def delete(self, kind: str, name: int) -> None:
        getattr(self, f"glDelete{kind}")(1, ctypes.byref(ctypes.c_uint(name)))
