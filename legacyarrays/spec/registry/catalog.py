"""The names that each version and extension in Khronos' registry brings, implemented or not."""

import os
from functools import cache


@cache
def _lines() -> dict[str, str]:
    with open(os.path.join(os.path.dirname(__file__), "catalog.txt"), encoding="ascii") as file:
        return dict(line.partition(" ")[::2] for line in file.read().splitlines()[1:])


def features() -> list[str]:
    """Such as GL_VERSION_1_5 and GL_ARB_multitexture."""
    return list(_lines())


def contents(feature: str) -> tuple[dict[str, int], list[str]]:
    """The tokens and the functions."""
    words = [word.partition("=") for word in _lines()[feature].split()]
    tokens = {f"GL_{name}": int(value, 16) for name, _, value in words if value}
    return tokens, [name for name, _, value in words if not value]


def module_path(feature: str) -> str:
    """Below OpenGL.GL, .GLX or .EGL, such as VERSION.GL_1_5 and ARB.multitexture."""
    api, vendor, name = feature.split("_", 2)
    name = f"{api}_{name}" if name[0].isdigit() else f"{name}_" if name == "async" else name
    return f"{vendor.lstrip('3')}.{name}"


def init_name(feature: str) -> str:
    """Such as glInitMultitextureARB."""
    vendor, name = module_path(feature).split(".")
    return f"glInit{name.title().replace('_', '')}{vendor}"
