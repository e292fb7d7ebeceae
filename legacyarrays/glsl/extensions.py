"""The language extensions that the layer offers whatever the driver has, and the words that they bring."""

from legacyarrays.glsl.preprocessor import Preprocessed

GPU_SHADER4 = "GL_EXT_gpu_shader4"
_SHAPES = ("1D", "2D", "3D", "Cube", "2DRect")
_ARRAYS = ("1DArray", "2DArray")
_ARRAY_SAMPLERS = [f"sampler{shape}{shadow}" for shape in _ARRAYS for shadow in ("", "Shadow")]


def _samplers(*shapes: str) -> list[str]:
    return [f"{kind}sampler{shape}" for kind in ("", "i", "u") for shape in shapes]


def _lookups(shapes: tuple[str, ...], *forms: str, suffix: str = "") -> dict[str, str]:
    """GLSL 3.30 leaves the shape out of a lookup's name, and tells shadow lookups by their sampler."""
    return {
        f"{kind}{shape}{projective}{form}{suffix}": f"texture{projective}{form}"
        for kind in ("texture", "shadow")
        for shape in shapes
        for projective in (("",) if shape in ("Cube", *_ARRAYS) else ("", "Proj"))
        for form in forms
        if (kind, shape) != ("shadow", "3D")
    }


# GLSL 3.30 has all that these add. Each has the keywords that it brings to an older version.
_KEYWORDS = {
    "GL_ARB_compatibility": [],
    "GL_ARB_draw_buffers": [],
    "GL_ARB_draw_instanced": [],
    "GL_ARB_explicit_attrib_location": ["layout"],
    "GL_ARB_fragment_coord_conventions": ["layout"],
    "GL_ARB_shader_bit_encoding": [],
    "GL_ARB_shader_texture_lod": [],
    "GL_ARB_texture_multisample": _samplers("2DMS", "2DMSArray"),
    "GL_ARB_texture_rectangle": [],
    "GL_ARB_uniform_buffer_object": ["layout", "row_major"],
    "GL_EXT_draw_instanced": [],
    "GL_EXT_texture_array": _ARRAY_SAMPLERS,
    GPU_SHADER4: [
        *["flat", "noperspective", "centroid", "uint", "uvec2", "uvec3", "uvec4", "samplerCubeShadow"],
        *_ARRAY_SAMPLERS,
        *_samplers(*_SHAPES, *_ARRAYS, "Buffer"),
    ],
}
OWN_EXTENSIONS = frozenset(_KEYWORDS)

_OLD_FUNCTIONS = {old: new for old, new in _lookups(_SHAPES, "", "Lod").items() if not old.startswith("shadowCube")}
_FUNCTIONS = {
    "GL_ARB_shader_texture_lod": _lookups(_SHAPES, "Grad", suffix="ARB"),
    "GL_EXT_texture_array": _lookups(_ARRAYS, "", "Lod"),
    GPU_SHADER4: {
        "truncate": "trunc",
        **_lookups(_SHAPES + _ARRAYS, "", "Lod", "Grad", "Offset", "LodOffset", "GradOffset"),
        **{f"textureSize{shape}": "textureSize" for shape in (*_SHAPES, *_ARRAYS, "Buffer")},
        **{
            f"texelFetch{shape}{offset}": f"texelFetch{offset}"
            for shape in ("1D", "2D", "3D", "2DRect", *_ARRAYS, "Buffer")
            for offset in ("", "Offset")
        },
    },
}


def keywords(shader: Preprocessed) -> frozenset[str]:
    """The keywords of later versions that the shader's extensions give it."""
    return frozenset(word for name in shader.extensions for word in _KEYWORDS.get(name, ()))


def functions(shader: Preprocessed) -> dict[str, str]:
    """What GLSL 3.30 calls the shader's old functions. Those named shadow... gave a vec4, and now give a float."""
    return _OLD_FUNCTIONS | {old: new for name in shader.extensions for old, new in _FUNCTIONS.get(name, {}).items()}


def variables(shader: Preprocessed) -> dict[str, str]:
    """What GLSL 3.30 calls the built-in variables of the shader's extensions."""
    suffixes = [suffix for suffix in ("ARB", "EXT") if f"GL_{suffix}_draw_instanced" in shader.extensions]
    return {f"gl_InstanceID{suffix}": "gl_InstanceID" for suffix in suffixes}
