"""glGetString, and the values of glGet that the core does not hold."""

import struct
from collections.abc import Callable
from typing import Any

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command
from legacyarrays.errors import check_enum, invalid_enum, invalid_value
from legacyarrays.gpu.targets.framebuffer_objects import COLOR_ATTACHMENTS
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL, versions
from legacyarrays.state import transfer

Getter = Callable[[Machine], Any]
CONSTANTS: dict[int, Any] = {
    GL.MAX_LIGHTS: limits.LIGHTS,
    GL.MAX_CLIP_PLANES: limits.CLIP_PLANES,
    GL.MAX_TEXTURE_UNITS: limits.TEXTURE_UNITS,
    GL.MAX_MODELVIEW_STACK_DEPTH: limits.MODELVIEW_STACK,
    GL.MAX_PROJECTION_STACK_DEPTH: limits.PROJECTION_STACK,
    GL.MAX_TEXTURE_STACK_DEPTH: limits.TEXTURE_STACK,
    GL.MAX_ATTRIB_STACK_DEPTH: limits.ATTRIB_STACK,
    GL.MAX_CLIENT_ATTRIB_STACK_DEPTH: limits.ATTRIB_STACK,
    GL.MAX_NAME_STACK_DEPTH: limits.NAME_STACK,
    GL.MAX_LIST_NESTING: limits.LIST_NESTING,
    GL.MAX_EVAL_ORDER: limits.EVAL_ORDER,
    GL.MAX_PIXEL_MAP_TABLE: limits.PIXEL_MAP_TABLE,
    GL.LINE_WIDTH_RANGE: (1.0, limits.LINE_WIDTH),
    GL.ALIASED_LINE_WIDTH_RANGE: (1.0, limits.LINE_WIDTH),
    GL.LINE_WIDTH_GRANULARITY: 0.1,
    GL.POINT_SIZE_GRANULARITY: 0.1,
    GL.AUX_BUFFERS: 0,
    GL.STEREO: False,
    GL.MAX_VERTEX_ATTRIBS: limits.GENERIC_ATTRIBUTES,
    GL.MAX_TEXTURE_COORDS: limits.TEXTURE_UNITS,
    GL.CONTEXT_PROFILE_MASK: GL.CONTEXT_COMPATIBILITY_PROFILE_BIT,
    GL.QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION: False,
    GL.MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS: limits.CAPTURE_BUFFERS,
}
_DRIVER_LIMITS = (
    GL.MAX_TEXTURE_SIZE, GL.MAX_3D_TEXTURE_SIZE, GL.MAX_CUBE_MAP_TEXTURE_SIZE, GL.MAX_RECTANGLE_TEXTURE_SIZE,
    GL.MAX_ELEMENTS_VERTICES, GL.MAX_ELEMENTS_INDICES, GL.SUBPIXEL_BITS, GL.MAX_TEXTURE_LOD_BIAS,
    GL.MAX_RENDERBUFFER_SIZE, GL.MAX_SAMPLES, GL.MAX_VERTEX_UNIFORM_COMPONENTS, GL.MAX_FRAGMENT_UNIFORM_COMPONENTS,
    GL.MAX_GEOMETRY_UNIFORM_COMPONENTS, GL.MAX_VERTEX_OUTPUT_COMPONENTS, GL.MAX_GEOMETRY_INPUT_COMPONENTS,
    GL.MAX_GEOMETRY_OUTPUT_COMPONENTS, GL.MAX_FRAGMENT_INPUT_COMPONENTS, GL.MAX_GEOMETRY_OUTPUT_VERTICES,
    GL.MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS, GL.MIN_PROGRAM_TEXEL_OFFSET, GL.MAX_PROGRAM_TEXEL_OFFSET,
    GL.MAX_UNIFORM_BLOCK_SIZE, GL.UNIFORM_BUFFER_OFFSET_ALIGNMENT, GL.MAX_DUAL_SOURCE_DRAW_BUFFERS,
    GL.MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS, GL.MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS,
)  # fmt: skip
_IMAGE_UNITS = (GL.MAX_TEXTURE_IMAGE_UNITS, GL.MAX_VERTEX_TEXTURE_IMAGE_UNITS, GL.MAX_GEOMETRY_TEXTURE_IMAGE_UNITS)
# A stage's combined limit is its default-block components plus those that its uniform blocks can hold.
_COMBINED_COMPONENTS = {
    GL.MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS: (GL.MAX_VERTEX_UNIFORM_COMPONENTS, GL.MAX_VERTEX_UNIFORM_BLOCKS),
    GL.MAX_COMBINED_GEOMETRY_UNIFORM_COMPONENTS: (GL.MAX_GEOMETRY_UNIFORM_COMPONENTS, GL.MAX_GEOMETRY_UNIFORM_BLOCKS),
    GL.MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS: (GL.MAX_FRAGMENT_UNIFORM_COMPONENTS, GL.MAX_FRAGMENT_UNIFORM_BLOCKS),
}
_STAGE_BLOCKS = [blocks for _, blocks in _COMBINED_COMPONENTS.values()]
# The layer's own blocks and units are subtracted from the driver's limits, but not below OpenGL 3.3's minimums.
_FEWEST_BLOCKS, _FEWEST_UNITS = 12, 16


def _compressed_formats(gl: Machine) -> list[int]:
    """The general-purpose compressed formats. DXT1 with one bit of alpha does not count as one."""
    general = [GL.COMPRESSED_RGB_S3TC_DXT1_EXT, GL.COMPRESSED_RGBA_S3TC_DXT3_EXT, GL.COMPRESSED_RGBA_S3TC_DXT5_EXT]
    return general if "GL_EXT_texture_compression_s3tc" in gl.extensions else []


def _largest_anisotropy(gl: Machine) -> int:
    if "GL_EXT_texture_filter_anisotropic" not in gl.extensions:
        raise invalid_enum("query on this driver", GL.MAX_TEXTURE_MAX_ANISOTROPY)
    return gl.renderer.driver.limit(GL.MAX_TEXTURE_MAX_ANISOTROPY)[0]


def _driver_limit(name: int) -> Getter:
    return lambda gl: gl.renderer.driver.limit(name)


def _image_units(name: int) -> Getter:
    def units(gl: Machine) -> int:
        spare = gl.renderer.driver.limit(name)[0] - limits.OWN_UNITS
        return max(_FEWEST_UNITS, min(spare, int(gl.common.settings.texture_units)))

    return units


def _uniform_blocks(name: int, fewest: int, stages: int = 1) -> Getter:
    def blocks(gl: Machine) -> int:
        spare = gl.renderer.driver.limit(name)[0] - stages * limits.OWN_BLOCKS
        return max(fewest, min(spare, limits.UNIFORM_BLOCKS))

    return blocks


def _combined_components(loose: int, blocks: int) -> Getter:
    def components(gl: Machine) -> int:
        limit = gl.renderer.driver.limit
        return limit(loose)[0] + int(GETTERS[blocks](gl)) * limit(GL.MAX_UNIFORM_BLOCK_SIZE)[0] // 4

    return components


def _color_bits(channel: int, accum: bool) -> Getter:
    def bits(gl: Machine) -> int:
        visual = gl.renderer.target.visual
        return (
            0
            if visual.color_index
            else visual.accum_bits
            if accum
            else (*visual.color_bits, visual.alpha_bits)[channel]
        )

    return bits


def _draw_buffer(output: int) -> Getter:
    def buffer(gl: Machine) -> int:
        chosen = gl.renderer.target.each_of(gl.values[GL.DRAW_BUFFER])
        return chosen[output] if output < len(chosen) else GL.NONE

    return buffer


def _map_size(name: int) -> Getter:
    return lambda gl: len(transfer.pixel_map(gl.state, name))


GETTERS: dict[int, Getter] = {
    GL.DRAW_BUFFER: _draw_buffer(0),
    GL.RGBA_MODE: lambda gl: not gl.renderer.target.visual.color_index,
    GL.INDEX_MODE: lambda gl: gl.renderer.target.visual.color_index,
    GL.INDEX_BITS: lambda gl: limits.INDEX_BITS * gl.renderer.target.visual.color_index,
    GL.DOUBLEBUFFER: lambda gl: gl.renderer.target.visual.double_buffered,
    GL.DEPTH_BITS: lambda gl: gl.renderer.target.visual.depth_bits,
    GL.STENCIL_BITS: lambda gl: gl.renderer.target.visual.stencil_bits,
    GL.SAMPLES: lambda gl: gl.renderer.target.visual.samples,
    GL.SAMPLE_BUFFERS: lambda gl: gl.renderer.target.visual.samples > 0,
    **{GL.RED_BITS + channel: _color_bits(channel, accum=False) for channel in range(4)},
    **{GL.ACCUM_RED_BITS + channel: _color_bits(channel, accum=True) for channel in range(4)},
    **{GL.PIXEL_MAP_I_TO_I_SIZE + place: _map_size(GL.PIXEL_MAP_I_TO_I + place) for place in range(10)},
    **{name: _driver_limit(name) for name in _DRIVER_LIMITS},
    GL.MAX_VIEWPORT_DIMS: lambda gl: gl.renderer.driver.limit(GL.MAX_VIEWPORT_DIMS, 2),
    GL.POINT_SIZE_RANGE: lambda gl: gl.renderer.driver.floats(GL.POINT_SIZE_RANGE, 2),
    GL.ALIASED_POINT_SIZE_RANGE: lambda gl: gl.renderer.driver.floats(GL.POINT_SIZE_RANGE, 2),
    GL.MAX_TEXTURE_MAX_ANISOTROPY: _largest_anisotropy,
    GL.NUM_COMPRESSED_TEXTURE_FORMATS: lambda gl: len(_compressed_formats(gl)),
    GL.COMPRESSED_TEXTURE_FORMATS: _compressed_formats,
    GL.MAX_COLOR_ATTACHMENTS: lambda gl: len(COLOR_ATTACHMENTS),
    GL.DRAW_FRAMEBUFFER_BINDING: lambda gl: gl.renderer.target.number,
    GL.READ_FRAMEBUFFER_BINDING: lambda gl: gl.surface.source.number,
    GL.RENDERBUFFER_BINDING: lambda gl: gl.renderbuffer.name if gl.renderbuffer else 0,
    GL.MAX_DRAW_BUFFERS: lambda gl: len(COLOR_ATTACHMENTS),
    **{GL.DRAW_BUFFER0 + output: _draw_buffer(output) for output in range(len(COLOR_ATTACHMENTS))},
    GL.MAJOR_VERSION: lambda gl: gl.profile.version[0],
    GL.MINOR_VERSION: lambda gl: gl.profile.version[1],
    GL.NUM_EXTENSIONS: lambda gl: len(gl.profile.extensions),
    GL.CONTEXT_FLAGS: lambda gl: gl.profile.flags,
    GL.MAX_VARYING_COMPONENTS: lambda gl: gl.renderer.driver.limit(GL.MAX_VERTEX_OUTPUT_COMPONENTS)[0] - 4,
    **{name: _image_units(name) for name in _IMAGE_UNITS},
    GL.MAX_COMBINED_TEXTURE_IMAGE_UNITS: lambda gl: gl.common.settings.texture_units,
    **{name: _uniform_blocks(name, _FEWEST_BLOCKS) for name in _STAGE_BLOCKS},
    GL.MAX_COMBINED_UNIFORM_BLOCKS: _uniform_blocks(GL.MAX_COMBINED_UNIFORM_BLOCKS, 3 * _FEWEST_BLOCKS, stages=3),
    **{name: _combined_components(*parts) for name, parts in _COMBINED_COMPONENTS.items()},
    GL.MAX_UNIFORM_BUFFER_BINDINGS: lambda gl: gl.common.settings.uniform_bindings,
}


def _get(gl: Machine, name: int) -> Any:
    if name in GETTERS:
        return GETTERS[name](gl)
    return CONSTANTS[check_enum("query", name, CONSTANTS)]


def answer(gl: Machine, name: int, memory: memoryview) -> None:
    """Answers a query from the core.

    Writes doubles: the count, whether the values are integers, and then the values.
    """
    value = _get(gl, name)
    values = value if isinstance(value, tuple | list) else (value,)
    are_whole = not any(isinstance(each, float) for each in values)
    struct.pack_into(f"{2 + len(values)}d", memory, 0, len(values), are_whole, *values)


STRINGS: dict[int, Callable[[Machine], str]] = {
    GL.VENDOR: lambda gl: "legacyarrays",
    GL.RENDERER: lambda gl: f"legacyarrays on {gl.renderer.driver.string(GL.RENDERER)}",
    GL.VERSION: lambda gl: "{}.{} legacyarrays".format(*gl.profile.version),
    GL.SHADING_LANGUAGE_VERSION: lambda gl: versions.SHADING_LANGUAGES[gl.profile.version],
    GL.EXTENSIONS: lambda gl: " ".join(gl.profile.extensions),
}


@command("glGetString", listed=False)
def get_string(gl: Machine, name: int) -> bytes:
    return STRINGS[check_enum("string", name, STRINGS)](gl).encode()


@command("glGetStringi", listed=False)
def get_indexed_string(gl: Machine, name: int, index: int) -> bytes:
    check_enum("indexed string", name, (GL.EXTENSIONS,))
    if index >= len(gl.profile.extensions):
        raise invalid_value(f"there are {len(gl.profile.extensions)} extensions, so none has the index {index}")
    return gl.profile.extensions[index].encode()
