"""Everything that `from OpenGL.GL import *` gives of OpenGL itself: tokens, functions and stand-ins for the rest."""

from typing import Any, NoReturn

from legacyarrays.commands import COMMANDS
from legacyarrays.errors import Error
from legacyarrays.pyopengl import hot
from legacyarrays.pyopengl.entry import entry
from legacyarrays.registry import token_values
from legacyarrays.registry.prototypes import PROTOTYPES


class NullFunctionError(Error):
    """A function that the layer does not have was called."""


class Constant(int):
    """A token, which shows as its name."""

    name: str

    def __new__(cls, name: str, value: int) -> "Constant":
        token = super().__new__(cls, value)
        token.name = name
        return token

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[Any, ...]:
        return Constant, (self.name, int(self))


class Missing:
    """False, so that programs can ask whether a function is there."""

    def __init__(self, name: str) -> None:
        self.__name__ = name

    def __bool__(self) -> bool:
        return False

    def __call__(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise NullFunctionError(
            f"legacyarrays does not have {self.__name__}; check bool({self.__name__}) before calling"
        )


def gl_names() -> dict[str, Any]:
    names: dict[str, Any] = {name: Constant(name, value) for name, value in token_values().items()}
    names |= hot.functions()
    for name in PROTOTYPES.keys() - names.keys():
        names[name] = entry(name) if name in COMMANDS else Missing(name)
    return names
