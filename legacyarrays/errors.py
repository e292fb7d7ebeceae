"""The errors that the layer raises."""

from collections.abc import Container

from legacyarrays.spec.registry import GL, token_name

_LONGEST_OUTPUT = 8000


class Error(Exception):
    """The base of the layer's own errors."""


class SetupError(Error, RuntimeError):
    """The machine lacks something. The message names the package or flag that mends it."""


class ContextError(Error, RuntimeError):
    """A call came with no usable context: none is current, it is closed, or it belongs to another thread or process."""


class AppError(Error, RuntimeError):
    """A launched program has crashed, ended or hung. `status` is its exit status, or None if it hung."""

    def __init__(self, reason: str, status: int | None = None, output: str = "") -> None:
        super().__init__(reason, status, output)
        self.reason, self.status, self.output = reason, status, output

    def __str__(self) -> str:
        if not self.output.strip():
            return f"{self.reason}. It printed nothing."
        shown = self.output[-_LONGEST_OUTPUT:]
        return f"{self.reason}. Its output{'' if shown == self.output else ' ends with'}:\n{shown.rstrip()}"


class GLError(Error):
    """A call broke a rule of OpenGL. `err` is the code that glGetError gives."""

    def __init__(self, err: int, reason: str = "", call: str = "", **details: object) -> None:
        """Libraries raise it with PyOpenGL's other attributes as `details`."""
        super().__init__(err, reason, call)
        vars(self).update(details)
        self.err = err
        self.reason = reason
        self.call = call

    def __str__(self) -> str:
        return f"{self.call + ': ' if self.call else ''}{self.reason} ({token_name(self.err)})"


class BoundsError(GLError):
    """A call would read or write outside the memory that it was given."""

    def __init__(self, reason: str) -> None:
        super().__init__(GL.INVALID_OPERATION, reason)
        self.args = (reason,)


def invalid_enum(what: str, value: float) -> GLError:
    shown = token_name(int(value)) if float(value).is_integer() else value
    return GLError(GL.INVALID_ENUM, f"{shown} is not a valid {what}")


def invalid_value(reason: str) -> GLError:
    return GLError(GL.INVALID_VALUE, reason)


def invalid_operation(reason: str) -> GLError:
    return GLError(GL.INVALID_OPERATION, reason)


def check_enum(what: str, value: float, allowed: Container[int]) -> int:
    """Return the token, which may have come as a float, if it is one of those allowed."""
    if not float(value).is_integer() or int(value) not in allowed:
        raise invalid_enum(what, value)
    return int(value)


def check_not_negative(**values: float) -> None:
    for name, value in values.items():
        if not value >= 0:
            raise invalid_value(f"{name} is {value}, and must not be negative")


def check_range(name: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        raise invalid_value(f"{name} is {value}, and must lie between {low} and {high}")
