"""OpenGL.constant."""

from typing import Any


class Constant(int):
    """A GL token: an int whose repr is its name."""

    name: str

    def __new__(cls, name: str, value: int) -> "Constant":
        token = super().__new__(cls, value)
        token.name = name
        return token

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[Any, ...]:
        return Constant, (self.name, int(self))


IntConstant = LongConstant = Constant
