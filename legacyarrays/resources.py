"""Finds shaders/ and demos/, which a wheel holds inside the package and a checkout beside it."""

import os  # pathlib would add a fiftieth to the time to the first frame

_PACKAGE = os.path.dirname(os.path.realpath(__file__))


def folder(name: str) -> str:
    inside = os.path.join(_PACKAGE, name)
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(_PACKAGE), name)
