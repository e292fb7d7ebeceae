"""Everything that `from OpenGL.GL import *` gives: tokens, functions, types, and the names that leak with them.

Importing a module from conventions/ registers its functions.
"""

import ctypes
from functools import cache
from typing import Any

from legacyarrays.api import arrays, c_types, constant, contextdata, error, extensions, platform
from legacyarrays.api.constant import Constant
from legacyarrays.api.conventions import (  # noqa: F401
    callbacks,
    framebuffers,
    images,
    lengths,
    outputs,
    programs,
    render_modes,
    suffixless,
)
from legacyarrays.api.conventions.table import ADAPTED, RAW
from legacyarrays.api.entry import Function, Missing, named
from legacyarrays.api.error import NullFunctionError
from legacyarrays.spec.registry import catalog, token_values

__all__ = ["ERRORS", "MODULES", "Constant", "Missing", "NullFunctionError", "feature_names", "gl_names"]

ERRORS = {name: getattr(error, name) for name in error.__all__ if name.startswith(("GL", "Error", "Argument"))}
MODULES = {
    module.__name__.rpartition(".")[2]: module
    for module in (arrays, constant, contextdata, error, extensions, platform)
}
# Extensions whose names PyOpenGL's OpenGL.GL includes in full.
_INCLUDED = ("GL_ARB_imaging", "GL_ARB_internalformat_query2", "GL_ARB_viewport_array", "GL_KHR_debug")
# Extensions for which OpenGL.GL has only a glInit function, besides the names that are in a GL version.
_CHECKED = """
arrays_of_arrays base_instance clear_buffer_object compressed_texture_pixel_storage compute_shader conservative_depth
copy_image ES2_compatibility ES3_compatibility explicit_uniform_location fragment_layer_viewport get_program_binary
framebuffer_no_attachments internalformat_query invalidate_subdata map_buffer_alignment multi_draw_indirect
program_interface_query robust_buffer_access_behavior separate_shader_objects shader_atomic_counters shader_image_size
shader_image_load_store shader_precision shader_storage_buffer_object shading_language_420pack shading_language_packing
stencil_texturing texture_buffer_range texture_query_levels texture_storage texture_storage_multisample texture_view
transform_feedback_instanced vertex_attrib_64bit vertex_attrib_binding
"""
_OWN_TOKENS = {
    "GL_OBJECT_COMPILE_STATUS": 0x8B81, "GL_OBJECT_LINK_STATUS": 0x8B82, "GL_OBJECT_ACTIVE_UNIFORMS": 0x8B86,
    "GL_OBJECT_ACTIVE_UNIFORM_MAX_LENGTH": 0x8B87, "GL_INFO_LOG_LENGTH_ARB": 0x8B84, "GL_DEPTH_BUFFER": 0x1801,
    "GL_STENCIL_BUFFER": 0x1802, "GL_MODELVIEW0_EXT": 0x1700, "GL_MODELVIEW0_MATRIX_EXT": 0x0BA6,
    "GL_MODELVIEW0_STACK_DEPTH_EXT": 0x0BA3,
    "GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS": 0x8CD9, "GL_FRAMEBUFFER_INCOMPLETE_FORMATS": 0x8CDA,
}  # fmt: skip


def _init_function(feature: str) -> Function:
    specifier = feature.replace("GL_VERSION_", "GL_VERSION_GL_")
    return named(lambda: extensions.hasExtension(specifier), catalog.init_name(feature))


def feature_names(feature: str, raw: bool = False) -> dict[str, Any]:
    """The tokens and functions of one version or extension. An unsupported function is present, but false."""
    tokens, functions = catalog.contents(feature)
    adapted = {} if raw else ADAPTED
    names: dict[str, Any] = {name: Constant(name, value) for name, value in tokens.items()}
    for name in functions:
        plain = name.removesuffix("KHR")  # OpenGL ES adds this suffix to KHR_debug's functions
        names[name] = adapted.get(plain) or RAW.get(plain) or Missing(name)
    return names | {catalog.init_name(feature): _init_function(feature)}


@cache
def gl_names() -> dict[str, Any]:
    names: dict[str, Any] = {name: Constant(name, value) for name, value in (token_values() | _OWN_TOKENS).items()}
    for feature in _INCLUDED:
        names = feature_names(feature) | names
    checked = [feature for feature in catalog.features() if feature.startswith("GL_VERSION_")]
    checked += [f"GL_ARB_{name}" for name in _CHECKED.split()]
    names |= {catalog.init_name(feature): _init_function(feature) for feature in checked}
    names |= {name: getattr(arrays, name) for name in ("ArrayDatatype", "GLenumArray", "GLintArray")}
    return c_types.NAMES | names | RAW | ADAPTED | ERRORS | MODULES | {"c_char_p": ctypes.c_char_p}
