"""The core's errors as exceptions."""

import re

from legacyarrays.errors import BoundsError, GLError
from legacyarrays.spec.registry import token_name

_MARKER = re.compile(r"\{(token|float) ([^}]+)\}")


def _shown(marker: re.Match[str]) -> str:
    value = float.fromhex(marker[2])
    return token_name(int(value)) if marker[1] == "token" and value.is_integer() else str(value)


def make_error(code: int, text: bytes, call: str, is_bounds: int) -> GLError:
    reason = _MARKER.sub(_shown, text.decode(errors="replace"))
    error = BoundsError(reason) if is_bounds else GLError(code, reason)
    error.call = call
    return error
