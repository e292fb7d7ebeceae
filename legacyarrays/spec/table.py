"""One row for each value of state: its type, how it starts, which attribute groups save it, and what a change dirties.

The core's struct of state is generated from the fields here. A key is the token that queries a value or, where there
is one value for each light, face or texture unit, a tuple of that and the token.
"""

import struct
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from legacyarrays.spec import dirty as D
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL
from legacyarrays.spec.slots import DEFAULT

Key = int | tuple[int, ...]

# Types are letters of the struct module, and these two, which are both held as "i".
BOOLEAN = "?"
CHOICE = "n"  # one token or a tuple of them, after their number


class Field(NamedTuple):
    """A member of the struct. `keys` is one key, or lists of them nested as the member's dimensions are."""

    name: str
    keys: Any
    initial: Any  # a value, or a function of the key
    letter: str
    width: int
    groups: int
    dirty: int

    @property
    def held_as(self) -> str:
        return "i" if self.letter in (BOOLEAN, CHOICE) else self.letter


class Row(NamedTuple):
    offset: int
    field: Field

    def initial(self, key: Key) -> Any:
        return self.field.initial(key) if callable(self.field.initial) else self.field.initial


FIELDS: list[Field] = []

ZERO = (0.0, 0.0, 0.0, 0.0)
BLACK = DEFAULT
WHITE = (1.0, 1.0, 1.0, 1.0)

LIGHTS = range(GL.LIGHT0, GL.LIGHT0 + limits.LIGHTS)
CLIP_PLANES = range(GL.CLIP_PLANE0, GL.CLIP_PLANE0 + limits.CLIP_PLANES)
UNITS = range(limits.TEXTURE_UNITS)
FACES = (GL.FRONT, GL.BACK)
COORDS = (GL.S, GL.T, GL.R, GL.Q)
TEXGEN_ENABLES = (GL.TEXTURE_GEN_S, GL.TEXTURE_GEN_T, GL.TEXTURE_GEN_R, GL.TEXTURE_GEN_Q)
# In order of precedence, each with the token that queries its binding.
TEXTURE_TARGETS = {
    GL.TEXTURE_CUBE_MAP: GL.TEXTURE_BINDING_CUBE_MAP,
    GL.TEXTURE_3D: GL.TEXTURE_BINDING_3D,
    GL.TEXTURE_RECTANGLE: GL.TEXTURE_BINDING_RECTANGLE,
    GL.TEXTURE_2D: GL.TEXTURE_BINDING_2D,
    GL.TEXTURE_1D: GL.TEXTURE_BINDING_1D,
}
# With those that only shaders can sample.
ALL_TEXTURE_TARGETS = TEXTURE_TARGETS | {
    GL.TEXTURE_1D_ARRAY: GL.TEXTURE_BINDING_1D_ARRAY,
    GL.TEXTURE_2D_ARRAY: GL.TEXTURE_BINDING_2D_ARRAY,
    GL.TEXTURE_BUFFER: GL.TEXTURE_BINDING_BUFFER,
    GL.TEXTURE_2D_MULTISAMPLE: GL.TEXTURE_BINDING_2D_MULTISAMPLE,
    GL.TEXTURE_2D_MULTISAMPLE_ARRAY: GL.TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY,
}
# The queries that run between glBeginQuery and glEndQuery, in the order of common.active_queries.
QUERY_TARGETS = (
    GL.SAMPLES_PASSED, GL.ANY_SAMPLES_PASSED, GL.PRIMITIVES_GENERATED, GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
    GL.TIME_ELAPSED,
)  # fmt: skip
MATERIAL_PROPERTIES = {
    GL.EMISSION: BLACK,
    GL.AMBIENT: (0.2, 0.2, 0.2, 1.0),
    GL.DIFFUSE: (0.8, 0.8, 0.8, 1.0),
    GL.SPECULAR: BLACK,
    GL.SHININESS: (0.0, 0.0, 0.0, 1.0),
    GL.COLOR_INDEXES: (0.0, 1.0, 1.0, 1.0),
}
# The fields of PixelStore, in its order.
UNPACK = (*range(GL.UNPACK_SWAP_BYTES, GL.UNPACK_ALIGNMENT + 1), GL.UNPACK_SKIP_IMAGES, GL.UNPACK_IMAGE_HEIGHT)
PACK = (*range(GL.PACK_SWAP_BYTES, GL.PACK_ALIGNMENT + 1), GL.PACK_SKIP_IMAGES, GL.PACK_IMAGE_HEIGHT)
COLOR_SCALES = (GL.RED_SCALE, GL.GREEN_SCALE, GL.BLUE_SCALE, GL.ALPHA_SCALE)
COLOR_BIASES = (GL.RED_BIAS, GL.GREEN_BIAS, GL.BLUE_BIAS, GL.ALPHA_BIAS)
# Function, reference, value mask, three operations and write mask.
STENCIL_FRONT = (
    GL.STENCIL_FUNC, GL.STENCIL_REF, GL.STENCIL_VALUE_MASK, GL.STENCIL_FAIL, GL.STENCIL_PASS_DEPTH_FAIL,
    GL.STENCIL_PASS_DEPTH_PASS, GL.STENCIL_WRITEMASK,
)  # fmt: skip
STENCIL_BACK = (
    GL.STENCIL_BACK_FUNC, GL.STENCIL_BACK_REF, GL.STENCIL_BACK_VALUE_MASK, GL.STENCIL_BACK_FAIL,
    GL.STENCIL_BACK_PASS_DEPTH_FAIL, GL.STENCIL_BACK_PASS_DEPTH_PASS, GL.STENCIL_BACK_WRITEMASK,
)  # fmt: skip
BLEND_FACTORS = (GL.BLEND_SRC_RGB, GL.BLEND_DST_RGB, GL.BLEND_SRC_ALPHA, GL.BLEND_DST_ALPHA)
HINTS = (
    GL.PERSPECTIVE_CORRECTION_HINT, GL.POINT_SMOOTH_HINT, GL.LINE_SMOOTH_HINT, GL.POLYGON_SMOOTH_HINT, GL.FOG_HINT,
    GL.GENERATE_MIPMAP_HINT, GL.TEXTURE_COMPRESSION_HINT, GL.FRAGMENT_SHADER_DERIVATIVE_HINT,
)  # fmt: skip

# Queried as integers, these are scaled to the whole range instead of rounded.
NORMALIZED = {
    GL.CURRENT_COLOR, GL.CURRENT_SECONDARY_COLOR, GL.CURRENT_NORMAL, GL.CURRENT_RASTER_COLOR, GL.FOG_COLOR,
    GL.CURRENT_RASTER_SECONDARY_COLOR, GL.LIGHT_MODEL_AMBIENT, GL.COLOR_CLEAR_VALUE, GL.ACCUM_CLEAR_VALUE,
    GL.DEPTH_CLEAR_VALUE, GL.DEPTH_RANGE, GL.ALPHA_TEST_REF, GL.BLEND_COLOR, GL.TEXTURE_ENV_COLOR,
    GL.TEXTURE_BORDER_COLOR, GL.TEXTURE_PRIORITY, GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.EMISSION,
    GL.AMBIENT_AND_DIFFUSE,
}  # fmt: skip

# Tokens whose key is (active texture unit, token).
PER_UNIT = {*TEXTURE_TARGETS, *TEXGEN_ENABLES, GL.CURRENT_RASTER_TEXTURE_COORDS}
CAPABILITIES: set[int] = set()  # what glEnable accepts


def each_key(keys: Any) -> Iterator[Key]:
    if isinstance(keys, list):
        for part in keys:
            yield from each_key(part)
    else:
        yield keys


def _field(name: str, groups: int, dirty: int, keys: Any, initial: Any, letter: str = "") -> None:
    """Unless a letter says otherwise, the type is that of the initial value."""
    sample = initial(next(each_key(keys))) if callable(initial) else initial
    values = sample if isinstance(sample, tuple) else (sample,)
    letter = letter or {bool: BOOLEAN, int: "i", float: "f"}[type(values[0])]
    width = 1 + limits.DRAW_BUFFERS if letter == CHOICE else len(values)
    FIELDS.append(Field(name, keys, initial, letter, width, groups, dirty))


def _values(groups: int, dirty: int, letter: str = "", **initial: Any) -> None:
    """Each is named after its token."""
    for name, value in initial.items():
        _field(name.lower(), groups, dirty, getattr(GL, name), value, letter)


def _light_color(key: Any) -> tuple[float, ...]:
    return WHITE if key[0] == GL.LIGHT0 else BLACK


def _owned(prefix: str, owners: Sequence[int], groups: int, dirty: int, **initial: Any) -> None:
    for name, value in initial.items():
        _field(prefix + name.lower(), groups, dirty, [(owner, getattr(GL, name)) for owner in owners], value)


def _switches(name: str, groups: int, dirty: int, keys: Any, initial: bool = False) -> None:
    CAPABILITIES.update(key[-1] if isinstance(key, tuple) else key for key in each_key(keys))
    _field(name, groups | GL.ENABLE_BIT, dirty, keys, initial)


def _enables(groups: int, dirty: int, names: str, initial: bool = False) -> None:
    for name in names.split():
        _switches(name.lower(), groups, dirty, getattr(GL, name), initial)


def _unsaved_enables(dirty: int, names: str) -> None:
    """Not even GL_ENABLE_BIT saves these."""
    CAPABILITIES.update(getattr(GL, name) for name in names.split())
    _values(0, dirty, "", **dict.fromkeys(names.split(), False))


def _by_unit(tokens: Sequence[int]) -> list[list[Key]]:
    return [[(unit, token) for token in tokens] for unit in UNITS]


def _by_coord(token: int) -> list[list[Key]]:
    return [[(unit, coord, token) for coord in COORDS] for unit in UNITS]


def _combiner_arguments(name: str, rgb: int, alpha: int, initial: list[int]) -> None:
    tokens = [*range(rgb, rgb + 4), *range(alpha, alpha + 4)]
    keys = [[unit[:4], unit[4:]] for unit in _by_unit(tokens)]
    _field(name, GL.TEXTURE_BIT, D.TEXTURING_KEY, keys, lambda key: initial[tokens.index(key[1])])


# fmt: off
_values(GL.CURRENT_BIT, 0, "d", CURRENT_RASTER_POSITION=DEFAULT)
_values(GL.CURRENT_BIT, 0, CURRENT_RASTER_POSITION_VALID=True, CURRENT_RASTER_DISTANCE=0.0, CURRENT_RASTER_COLOR=WHITE,
        CURRENT_RASTER_SECONDARY_COLOR=BLACK, CURRENT_RASTER_INDEX=1.0)
_owned("", UNITS, GL.CURRENT_BIT, 0, CURRENT_RASTER_TEXTURE_COORDS=DEFAULT)

_values(GL.TRANSFORM_BIT, 0, MATRIX_MODE=GL.MODELVIEW)
_enables(GL.TRANSFORM_BIT, D.LIGHTING_KEY, "NORMALIZE RESCALE_NORMAL")
_enables(GL.TRANSFORM_BIT, D.RARE_SWITCHES | D.RASTER_KEY, "DEPTH_CLAMP")
_switches("clipping", GL.TRANSFORM_BIT, D.RASTER_KEY, [*CLIP_PLANES])
_field("clip_planes", GL.TRANSFORM_BIT, D.SCENE, [(plane, GL.EYE_PLANE) for plane in CLIP_PLANES], ZERO, "d")
_values(GL.VIEWPORT_BIT, D.VIEWPORT | D.SCENE | D.RASTER_KEY, VIEWPORT=(0, 0, 0, 0))
_values(GL.VIEWPORT_BIT, D.VIEWPORT | D.SCENE, "d", DEPTH_RANGE=(0.0, 1.0))

_enables(GL.FOG_BIT, D.RASTER_KEY, "FOG COLOR_SUM")
_values(GL.FOG_BIT, D.RASTER_KEY, FOG_MODE=GL.EXP, FOG_COORD_SRC=GL.FRAGMENT_DEPTH)
_values(GL.FOG_BIT, D.SCENE, FOG_COLOR=ZERO, FOG_INDEX=0.0, FOG_DENSITY=1.0, FOG_START=0.0, FOG_END=1.0)

_enables(GL.LIGHTING_BIT, D.LIGHTING_KEY, "LIGHTING COLOR_MATERIAL")
_switches("lights", GL.LIGHTING_BIT, D.LIGHTING_KEY, [*LIGHTS])
_values(GL.LIGHTING_BIT, D.RASTER_KEY, SHADE_MODEL=GL.SMOOTH)
_values(GL.LIGHTING_BIT, D.RARE_SWITCHES | D.RASTER_KEY, PROVOKING_VERTEX=GL.LAST_VERTEX_CONVENTION)
_values(GL.LIGHTING_BIT | GL.ENABLE_BIT, D.RASTER_KEY, CLAMP_VERTEX_COLOR=GL.TRUE)
_values(GL.LIGHTING_BIT, D.LIGHTS, LIGHT_MODEL_AMBIENT=(0.2, 0.2, 0.2, 1.0))
_values(GL.LIGHTING_BIT, D.LIGHTING_KEY, COLOR_MATERIAL_FACE=GL.FRONT_AND_BACK,
        COLOR_MATERIAL_PARAMETER=GL.AMBIENT_AND_DIFFUSE, LIGHT_MODEL_LOCAL_VIEWER=False, LIGHT_MODEL_TWO_SIDE=False,
        LIGHT_MODEL_COLOR_CONTROL=GL.SINGLE_COLOR)
# Every property has four values, as it has in the shaders and as a vertex attribute.
_field("materials", GL.LIGHTING_BIT, D.MATERIAL, [(face, name) for face in FACES for name in MATERIAL_PROPERTIES],
       lambda key: MATERIAL_PROPERTIES[key[1]])
_owned("light_", LIGHTS, GL.LIGHTING_BIT, D.LIGHTS, AMBIENT=BLACK, DIFFUSE=_light_color,
       SPOT_DIRECTION=(0.0, 0.0, -1.0), SPOT_EXPONENT=0.0)
_owned("light_", LIGHTS, GL.LIGHTING_BIT, D.LIGHTS | D.LIGHTING_KEY, SPECULAR=_light_color, SPOT_CUTOFF=180.0,
       POSITION=(0.0, 0.0, 1.0, 0.0), CONSTANT_ATTENUATION=1.0, LINEAR_ATTENUATION=0.0, QUADRATIC_ATTENUATION=0.0)

_enables(GL.POINT_BIT, D.RASTER_KEY, "POINT_SMOOTH POINT_SPRITE")
_values(GL.POINT_BIT, D.SCENE, POINT_SIZE=1.0, POINT_SIZE_MIN=0.0, POINT_SIZE_MAX=1.0, POINT_FADE_THRESHOLD_SIZE=1.0)
_values(GL.POINT_BIT, D.SCENE | D.RASTER_KEY, POINT_DISTANCE_ATTENUATION=(1.0, 0.0, 0.0),
        POINT_SPRITE_COORD_ORIGIN=GL.UPPER_LEFT)
_owned("", UNITS, GL.POINT_BIT, D.TEXTURING_KEY, COORD_REPLACE=False)
_enables(GL.LINE_BIT, D.RASTER_KEY, "LINE_SMOOTH LINE_STIPPLE")
_values(GL.LINE_BIT, D.SCENE | D.RASTER_KEY, LINE_WIDTH=1.0, LINE_STIPPLE_PATTERN=0xFFFF, LINE_STIPPLE_REPEAT=1)
_enables(GL.POLYGON_BIT, D.POLYGON | D.RASTER_KEY,
         "CULL_FACE POLYGON_SMOOTH POLYGON_STIPPLE POLYGON_OFFSET_POINT POLYGON_OFFSET_LINE POLYGON_OFFSET_FILL")
_values(GL.POLYGON_BIT, D.POLYGON | D.RASTER_KEY, CULL_FACE_MODE=GL.BACK, FRONT_FACE=GL.CCW,
        POLYGON_MODE=(GL.FILL, GL.FILL))
_values(GL.POLYGON_BIT, D.POLYGON | D.SCENE, POLYGON_OFFSET_FACTOR=0.0, POLYGON_OFFSET_UNITS=0.0)
# The leftmost pixel of a row is its lowest bit.
_SOLID = (2**32 - 1,) * 32
_field("stipple_rows", GL.POLYGON_STIPPLE_BIT, D.SCENE, (GL.POLYGON_STIPPLE, GL.POLYGON_STIPPLE), _SOLID, "I")
_enables(GL.MULTISAMPLE_BIT, D.MULTISAMPLE | D.RASTER_KEY, "MULTISAMPLE", initial=True)
_enables(GL.MULTISAMPLE_BIT, D.MULTISAMPLE, "SAMPLE_ALPHA_TO_COVERAGE SAMPLE_ALPHA_TO_ONE SAMPLE_COVERAGE")
_values(GL.MULTISAMPLE_BIT, D.MULTISAMPLE, SAMPLE_COVERAGE_VALUE=1.0, SAMPLE_COVERAGE_INVERT=False)
_unsaved_enables(D.MULTISAMPLE, "SAMPLE_MASK")
_field("sample_mask_value", 0, D.MULTISAMPLE, (GL.SAMPLE_MASK, GL.SAMPLE_MASK_VALUE), 2**32 - 1, "I")

_values(GL.TEXTURE_BIT, 0, ACTIVE_TEXTURE=GL.TEXTURE0)
_switches("texturing", GL.TEXTURE_BIT, D.TEXTURING_KEY, _by_unit([*TEXTURE_TARGETS]))
_switches("generating", GL.TEXTURE_BIT, D.TEXTURING_KEY, _by_unit(TEXGEN_ENABLES))
_owned("", UNITS, GL.TEXTURE_BIT, D.UNITS, TEXTURE_ENV_COLOR=ZERO)
_owned("", UNITS, GL.TEXTURE_BIT, D.UNITS | D.TEXTURING_KEY, TEXTURE_LOD_BIAS=0.0)
_owned("", UNITS, GL.TEXTURE_BIT, D.TEXTURING_KEY, TEXTURE_ENV_MODE=GL.MODULATE)
# These have the colour's values first, and then the alpha's.
_field("combine", GL.TEXTURE_BIT, D.TEXTURING_KEY, _by_unit([GL.COMBINE_RGB, GL.COMBINE_ALPHA]), GL.MODULATE)
_field("combine_scale", GL.TEXTURE_BIT, D.TEXTURING_KEY, _by_unit([GL.RGB_SCALE, GL.ALPHA_SCALE]), 1.0)
_combiner_arguments("sources", GL.SRC0_RGB, GL.SRC0_ALPHA, [GL.TEXTURE, GL.PREVIOUS, GL.CONSTANT, GL.ZERO] * 2)
_combiner_arguments("operands", GL.OPERAND0_RGB, GL.OPERAND0_ALPHA, [
    GL.SRC_COLOR, GL.SRC_COLOR, GL.SRC_ALPHA, GL.ONE_MINUS_SRC_COLOR, *[GL.SRC_ALPHA] * 3, GL.ONE_MINUS_SRC_ALPHA])
_field("texture_gen_mode", GL.TEXTURE_BIT, D.TEXTURING_KEY, _by_coord(GL.TEXTURE_GEN_MODE), GL.EYE_LINEAR)
for _name, _token in ("object_planes", GL.OBJECT_PLANE), ("eye_planes", GL.EYE_PLANE):
    _field(_name, GL.TEXTURE_BIT, D.UNITS, _by_coord(_token),
           lambda key: (float(key[1] == GL.S), float(key[1] == GL.T), 0.0, 0.0))

_enables(GL.SCISSOR_BIT, D.SCISSOR, "SCISSOR_TEST")
_values(GL.SCISSOR_BIT, D.SCISSOR, SCISSOR_BOX=(0, 0, 0, 0))
_enables(GL.STENCIL_BUFFER_BIT, D.STENCIL, "STENCIL_TEST")
_values(GL.STENCIL_BUFFER_BIT, 0, STENCIL_CLEAR_VALUE=0)
for _place, (_name, _initial, _letter) in enumerate([
    ("func", GL.ALWAYS, "i"), ("ref", 0, "i"), ("value_mask", 0xFF, "I"), ("fail", GL.KEEP, "i"),
    ("depth_fail", GL.KEEP, "i"), ("depth_pass", GL.KEEP, "i"), ("writemask", 0xFF, "I"),
]):
    _field(f"stencil_{_name}", GL.STENCIL_BUFFER_BIT, D.STENCIL, [STENCIL_FRONT[_place], STENCIL_BACK[_place]],
           _initial, _letter)
_enables(GL.DEPTH_BUFFER_BIT, D.DEPTH, "DEPTH_TEST")
_values(GL.DEPTH_BUFFER_BIT, D.DEPTH, DEPTH_FUNC=GL.LESS, DEPTH_WRITEMASK=True)
_values(GL.DEPTH_BUFFER_BIT, 0, "d", DEPTH_CLEAR_VALUE=1.0)

_enables(GL.COLOR_BUFFER_BIT, D.RASTER_KEY, "ALPHA_TEST")
_enables(GL.COLOR_BUFFER_BIT, D.BLEND, "BLEND INDEX_LOGIC_OP COLOR_LOGIC_OP")
_enables(GL.COLOR_BUFFER_BIT, D.BLEND, "DITHER", initial=True)
_values(GL.COLOR_BUFFER_BIT, D.RASTER_KEY, ALPHA_TEST_FUNC=GL.ALWAYS)
_values(GL.COLOR_BUFFER_BIT, D.SCENE, ALPHA_TEST_REF=0.0)
_field("blend_factors", GL.COLOR_BUFFER_BIT, D.BLEND, [*BLEND_FACTORS],
       lambda key: GL.ONE if key in BLEND_FACTORS[::2] else GL.ZERO)
_values(GL.COLOR_BUFFER_BIT, D.BLEND, BLEND_EQUATION_RGB=GL.FUNC_ADD, BLEND_EQUATION_ALPHA=GL.FUNC_ADD,
        BLEND_COLOR=ZERO, LOGIC_OP_MODE=GL.COPY)
_values(GL.COLOR_BUFFER_BIT, D.MASKS, COLOR_WRITEMASK=(True,) * 4)
# The two values above are those of the first draw buffer. These have a bit for each that differs in another buffer.
_field("other_blends", GL.COLOR_BUFFER_BIT | GL.ENABLE_BIT, D.BLEND, (GL.DRAW_BUFFER, GL.BLEND), 0, "I")
_field("other_masks", GL.COLOR_BUFFER_BIT, D.MASKS, (GL.DRAW_BUFFER, GL.COLOR_WRITEMASK), 0, "I")
_enables(GL.COLOR_BUFFER_BIT, D.CONDITIONS, "FRAMEBUFFER_SRGB")
_values(GL.COLOR_BUFFER_BIT | GL.ENABLE_BIT, D.RASTER_KEY | D.SCENE | D.UNITS, CLAMP_FRAGMENT_COLOR=GL.FIXED_ONLY)
_values(GL.COLOR_BUFFER_BIT | GL.ENABLE_BIT, 0, CLAMP_READ_COLOR=GL.FIXED_ONLY)
_values(GL.COLOR_BUFFER_BIT, D.MASKS, "I", INDEX_WRITEMASK=2**32 - 1)
_values(GL.COLOR_BUFFER_BIT, D.TARGET, CHOICE, DRAW_BUFFER=GL.BACK)
_values(GL.COLOR_BUFFER_BIT, 0, COLOR_CLEAR_VALUE=ZERO, INDEX_CLEAR_VALUE=0.0)
# With GL_INT or GL_UNSIGNED_INT, the floats of the clear colour hold the bits of integers.
_field("color_clear_type", GL.COLOR_BUFFER_BIT, 0, (GL.COLOR, GL.COLOR_CLEAR_VALUE), GL.FLOAT)
_values(GL.ACCUM_BUFFER_BIT, 0, ACCUM_CLEAR_VALUE=ZERO)

_values(GL.PIXEL_MODE_BIT, 0, READ_BUFFER=GL.BACK, MAP_COLOR=False, MAP_STENCIL=False, INDEX_SHIFT=0, INDEX_OFFSET=0,
        DEPTH_SCALE=1.0, DEPTH_BIAS=0.0, ZOOM_X=1.0, ZOOM_Y=1.0)
_field("color_scales", GL.PIXEL_MODE_BIT, 0, [*COLOR_SCALES], 1.0)
_field("color_biases", GL.PIXEL_MODE_BIT, 0, [*COLOR_BIASES], 0.0)
# No attribute group saves these two. The client's attribute stack does.
_field("pixel_store_flags", 0, 0, [*UNPACK[:2], *PACK[:2]], False)
_field("pixel_store_sizes", 0, 0, [*UNPACK[2:], *PACK[2:]],
       lambda key: 4 * (key in (GL.UNPACK_ALIGNMENT, GL.PACK_ALIGNMENT)))

_enables(GL.EVAL_BIT, 0, "AUTO_NORMAL")
_switches("maps", GL.EVAL_BIT, 0,
          [*range(GL.MAP1_COLOR_4, GL.MAP1_VERTEX_4 + 1), *range(GL.MAP2_COLOR_4, GL.MAP2_VERTEX_4 + 1)])
_values(GL.EVAL_BIT, 0, "d", MAP1_GRID_DOMAIN=(0.0, 1.0), MAP2_GRID_DOMAIN=(0.0, 1.0, 0.0, 1.0))
_values(GL.EVAL_BIT, 0, MAP1_GRID_SEGMENTS=1, MAP2_GRID_SEGMENTS=(1, 1))
_enables(0, D.RASTER_KEY, "VERTEX_PROGRAM_POINT_SIZE VERTEX_PROGRAM_TWO_SIDE")
_enables(0, D.STAGES, "VERTEX_PROGRAM_ARB FRAGMENT_PROGRAM_ARB")
_unsaved_enables(D.CONDITIONS, "RASTERIZER_DISCARD")
_unsaved_enables(D.RARE_SWITCHES, "TEXTURE_CUBE_MAP_SEAMLESS")
_unsaved_enables(0, "PRIMITIVE_RESTART DEBUG_OUTPUT DEBUG_OUTPUT_SYNCHRONOUS")
_values(0, 0, "I", PRIMITIVE_RESTART_INDEX=0)
_field("hints", GL.HINT_BIT, 0, [*HINTS], GL.DONT_CARE)
_values(GL.LIST_BIT, 0, "I", LIST_BASE=0)
# fmt: on

# Doubles come first, so that nothing is padded. Fields that are saved together lie together, and are copied at once.
FIELDS.sort(key=lambda field: (field.letter != "d", field.groups, field.dirty))


def _lay_out() -> tuple[dict[Key, Row], int]:
    rows, offset = {}, 0
    for field in FIELDS:
        size = field.width * struct.calcsize(field.held_as)
        for key in each_key(field.keys):
            rows[key], offset = Row(offset, field), offset + size
    return rows, offset


ROWS, BYTES = _lay_out()
