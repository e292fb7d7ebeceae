"""Qt's values as plain numbers."""

from typing import Any

import numpy as np


def integer(value: Any) -> int:
    """Qt 6's enumerations are not integers."""
    return int(getattr(value, "value", value))


def numbers(value: Any) -> list[float]:
    """Those of a number, a sequence, or one of Qt's vectors, colours, sizes and matrices."""
    if hasattr(value, "getRgbF"):
        return list(value.getRgbF())
    if hasattr(value, "copyDataTo"):
        return list(value.data())
    for names in ("x", "y", "z", "w"), ("width", "height"):
        if callable(getattr(value, names[0], None)):
            return [getattr(value, name)() for name in names if hasattr(value, name)]
    flat: list[float] = np.ravel(value).tolist()
    return flat
