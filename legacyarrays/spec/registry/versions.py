"""The versions of OpenGL that a context can report."""

import os

Version = tuple[int, int]

VARIABLE = "LEGACYARRAYS_GL_VERSION"
# Each version, with that of its shading language. Before 2.0 the language is an extension's.
SHADING_LANGUAGES: dict[Version, str] = {
    **{(1, minor): "1.10" for minor in range(1, 6)},
    (2, 0): "1.10", (2, 1): "1.20", (3, 0): "1.30", (3, 1): "1.40", (3, 2): "1.50", (3, 3): "3.30",
}  # fmt: skip
NEWEST = max(SHADING_LANGUAGES)
BY_NAME = {f"{major}.{minor}": (major, minor) for major, minor in SHADING_LANGUAGES}


def parse(given: object, origin: str) -> Version:
    """From "2.1", 2.1 or (2, 1). `origin` is what the user knows the setting as."""
    name = ".".join(map(str, given)) if isinstance(given, tuple | list) else str(given).strip()
    if name not in BY_NAME:
        raise ValueError(f"{origin} must be one of {', '.join(BY_NAME)}, not {given!r}")
    return BY_NAME[name]


def from_environment() -> Version:
    return parse(os.environ.get(VARIABLE) or NEWEST, VARIABLE)
