"""OpenGL._opaque: the types of handles, such as EGLContext."""

import ctypes
import operator
from typing import Any

__all__ = ["opaque_pointer_cls"]


def address_in(value: Any) -> int:
    """What a handle holds, whether it comes as a pointer, as a number or as None."""
    if isinstance(value, ctypes._SimpleCData) and not isinstance(value, ctypes.c_char_p):
        value = value.value
    if isinstance(value, ctypes.Structure):
        return ctypes.addressof(value)
    if isinstance(value, str | bytes | float):
        raise TypeError
    return ctypes.cast(operator.index(value) if hasattr(value, "__index__") else value, ctypes.c_void_p).value or 0


class _Opaque(ctypes.Structure):
    pass


class _Handle(ctypes.POINTER(_Opaque)):  # type: ignore[misc]
    _type_ = _Opaque

    @classmethod
    def from_param(cls, value: Any) -> Any:
        return ctypes.cast(address_in(value), cls)

    @property
    def address(self) -> int:
        return address_in(self)

    @property
    def as_voidp(self) -> ctypes.c_void_p:
        return ctypes.c_void_p(self.address)

    def __eq__(self, other: object) -> bool:
        """Programs test `display == EGL_NO_DISPLAY`, which is never true in PyOpenGL."""
        return isinstance(other, _Handle) and self.address == other.address

    def __hash__(self) -> int:
        return self.address


def opaque_pointer_cls(name: str) -> Any:
    return type(f"{name}_pointer", (_Handle,), {"_type_": type(name, (_Opaque,), {})})
