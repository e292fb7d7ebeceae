"""Names without a type suffix, such as glVertex and glTranslate."""

from typing import Any

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.api.conventions.table import ADAPTED, RAW, add
from legacyarrays.api.entry import Function
from legacyarrays.spec.core_calls import NUMBERS

_ALIASES = {
    "glRotate": "glRotated", "glTranslate": "glTranslated", "glScale": "glScaled", "glLight": "glLightfv",
    "glMaterial": "glMaterialfv", "glTexParameter": "glTexParameterfv", "glGetBoolean": "glGetBooleanv",
    "glGetDouble": "glGetDoublev", "glGetFloat": "glGetFloatv", "glGetInteger": "glGetIntegerv",
}  # fmt: skip
_SIZES = {"glVertex": "234", "glColor": "34", "glRasterPos": "234", "glTexCoord": "1234", "glNormal": "3"}


def _by_count(name: str, sizes: str) -> Function:
    """Makes a function that takes separate values or one sequence, and calls the `d` form of that size."""
    forms = {int(size): RAW[f"{name}{size}d"] for size in sizes}

    def call(*values: Any) -> None:
        if len(values) == 1:
            given = values[0]
            values = given if type(given) is tuple else _spread(name, given)
        form = forms.get(len(values))
        if form is None:
            raise arguments.WrongShape(f"{name} takes {' or '.join(sizes)} values, but got {len(values)}")
        form(*values)

    return call


def _spread(name: str, given: Any) -> Any:
    if type(given) is list:
        return given
    if isinstance(given, np.ndarray):
        return np.asarray(given).ravel().tolist()
    try:
        return (given,) if isinstance(given, int | float | np.number) else [given[at] for at in range(len(given))]
    except (TypeError, LookupError):
        raise arguments.wrong_kind(name, "the argument", "a sequence of numbers", given) from None


ADAPTED.update({alias: RAW[name] for alias, name in _ALIASES.items() if alias not in RAW})
for _name, _sizes in _SIZES.items():
    if _name not in RAW:
        _numbers = [NUMBERS[f"{_name}{size}d"] if size in _sizes else -1 for size in "1234"]
        add(_name, _by_count(_name, _sizes), f"{_name}{_sizes[0]}d", form="by_count", by_count=_numbers)
