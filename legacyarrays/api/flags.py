"""PyOpenGL's package flags. A program sets them on `OpenGL` before it imports anything below that."""

import os
from types import SimpleNamespace

_DEFAULTS = {
    "ARRAY_SIZE_CHECKING ERROR_CHECKING SIZE_1_ARRAY_UNPACK STORE_POINTERS UNSIGNED_BYTE_IMAGES_AS_STRING"
    " USE_ACCELERATE": True,
    "ALLOW_NUMPY_SCALARS CONTEXT_CHECKING ERROR_LOGGING ERROR_ON_COPY FORWARD_COMPATIBLE_ONLY FULL_LOGGING"
    " MODULE_ANNOTATIONS TYPE_ANNOTATIONS WARN_ON_FORMAT_UNAVAILABLE": False,
}

FLAGS = SimpleNamespace(**{name: value for names, value in _DEFAULTS.items() for name in names.split()})
# Process-wide state. After install(), calls with no context are ignored, as a driver ignores them.
PROCESS = SimpleNamespace(installed=False, warned=False)


def from_environment() -> dict[str, bool]:
    """The flags, with overrides from environment variables such as PYOPENGL_ERROR_CHECKING."""
    given = {name: os.environ.get(f"PYOPENGL_{name}") for name in vars(FLAGS)}
    return vars(FLAGS) | {name: text.lower() in ("1", "true") for name, text in given.items() if text is not None}
