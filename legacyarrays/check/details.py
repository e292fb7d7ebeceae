"""The facts about the machine that a bug report needs."""

import os
import platform
from importlib.metadata import version

from legacyarrays.gpu.driver import Driver
from legacyarrays.spec import switches
from legacyarrays.spec.registry import GL

Details = dict[str, list[str]]  # the items of each labelled line

_STRINGS = {"Renderer": GL.RENDERER, "Vendor": GL.VENDOR, "OpenGL": GL.VERSION, "GLSL": GL.SHADING_LANGUAGE_VERSION}
_LIMITS = """
    MAX_TEXTURE_SIZE MAX_3D_TEXTURE_SIZE MAX_RENDERBUFFER_SIZE MAX_TEXTURE_BUFFER_SIZE MAX_TEXTURE_IMAGE_UNITS
    MAX_COMBINED_TEXTURE_IMAGE_UNITS MAX_VERTEX_ATTRIBS MAX_VERTEX_OUTPUT_COMPONENTS MAX_GEOMETRY_INPUT_COMPONENTS
    MAX_GEOMETRY_OUTPUT_VERTICES MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS MAX_CLIP_DISTANCES MAX_UNIFORM_BLOCK_SIZE
    MAX_UNIFORM_BUFFER_BINDINGS UNIFORM_BUFFER_OFFSET_ALIGNMENT MAX_SAMPLES SUBPIXEL_BITS
"""
# The layer's own, and those that choose or change a driver.
_VARIABLES = ("LEGACYARRAYS_", "MESA_GL", "MESA_EXTENSION", "MESA_LOADER", "GALLIUM_", "LIBGL_", "DRI_PRIME", "__NV_")


def _setting(name: str, value: str) -> str:
    return f"{name}={'(a path)' if '/' in value or os.sep in value else value}"


def of_system() -> Details:
    libraries = [f"{name} {version(name)}" for name in ("numpy", "moderngl", "glfw")]
    return {
        "Version": [f"legacyarrays {version('legacyarrays')}", f"Python {platform.python_version()}", *libraries],
        "System": [platform.platform()],
        "Variables": [_setting(*each) for each in sorted(os.environ.items()) if each[0].startswith(_VARIABLES)],
    }


def of_driver(driver: Driver) -> Details:
    limits = [f"{name.removeprefix('MAX_').lower()}={driver.limit(getattr(GL, name))[0]}" for name in _LIMITS.split()]
    optional = [name for each in switches.SWITCHES.values() for name in each.needs]
    return {label: [driver.string(name)] for label, name in _STRINGS.items()} | {
        "Limits": [
            *limits,
            "viewport={}x{}".format(*driver.limit(GL.MAX_VIEWPORT_DIMS, 2)),
            f"point_size={driver.floats(GL.POINT_SIZE_RANGE, 2)[1]:g}",
        ],
        "Has": [each for each in optional if each in driver.extensions],
        "Lacks": [each for each in optional if each not in driver.extensions],
    }
