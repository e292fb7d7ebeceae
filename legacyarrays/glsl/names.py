"""What the names of old GLSL become. shaders/builtins.glsl declares those that start with PREFIX."""

from legacyarrays.spec.registry import GL

PREFIX = "la_"
OWN_PREFIX = "la_own_"  # for a shader's own names that GLSL 3.30 or the layer has taken
CAPTURED_PREFIX = "la_captured_"  # for the copies of built-in outputs that transform feedback reads
STAND_IN = "$"  # no source has this character, so it marks names that must not be renamed again
RECEIVED = "la_in"  # has the members of gl_in that core OpenGL lacks


def replacement(built_in: str) -> str:
    return PREFIX + built_in.removeprefix("gl_")


def is_own(driver_name: str) -> bool:
    """Whether a shader's author gave that name, and not the layer."""
    return driver_name.startswith(OWN_PREFIX) or not driver_name.startswith(PREFIX)


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _matrices(*kinds: str) -> frozenset[str]:
    forms = ("", "Inverse", "Transpose", "InverseTranspose")
    return frozenset(f"gl_{kind}Matrix{form}" for kind in kinds for form in forms)


_PRODUCTS = _words("gl_FrontLightModelProduct gl_BackLightModelProduct gl_FrontLightProduct gl_BackLightProduct")
_PLANES = frozenset(f"gl_{kind}Plane{axis}" for kind in ("Eye", "Object") for axis in "STRQ")
MATERIAL_STATE = _PRODUCTS | _words("gl_FrontMaterial gl_BackMaterial")
# The built-in uniforms that come from each block of shaders/state.glsl.
BLOCKS = {
    "PLACEMENTS": _matrices("ModelView", "Projection", "ModelViewProjection") | {"gl_NormalMatrix", "gl_NormalScale"},
    "LIGHTS": _PRODUCTS | _words("gl_LightSource gl_LightModel"),
    "MATERIALS": MATERIAL_STATE,
    "UNITS": _matrices("Texture") | _PLANES | {"gl_TextureEnvColor"},
    "SCENE": _words("gl_ClipPlane gl_Point gl_Fog"),
}
STATE = _words(
    """gl_PointParameters gl_MaterialParameters gl_LightSourceParameters gl_LightModelParameters gl_LightModelProducts
    gl_LightProducts gl_FogParameters gl_MaxLights gl_MaxClipPlanes gl_MaxTextureUnits gl_MaxTextureCoords"""
).union(*BLOCKS.values())
VERTEX_OUTPUTS = _words(
    "gl_FrontColor gl_BackColor gl_FrontSecondaryColor gl_BackSecondaryColor gl_TexCoord gl_FogFragCoord gl_ClipVertex"
)
FRAGMENT_VARYINGS = _words("gl_Color gl_SecondaryColor gl_TexCoord gl_FogFragCoord")
ATTRIBUTES = _words("gl_Vertex gl_Normal gl_Color gl_SecondaryColor gl_FogCoord") | {
    f"gl_MultiTexCoord{unit}" for unit in range(8)
}
BUILT_INS = {
    GL.VERTEX_SHADER: STATE | VERTEX_OUTPUTS | ATTRIBUTES | {"gl_VertexID"},
    GL.GEOMETRY_SHADER: STATE | VERTEX_OUTPUTS,
    GL.FRAGMENT_SHADER: STATE | FRAGMENT_VARYINGS | {"gl_FragColor", "gl_FragData"},
}
FACING = "gl_FrontFacing"  # replaced too, since the driver cannot know it for the outline of a polygon
# The driver counts the triangles of a quad or a polygon, so these are replaced too.
PRIMITIVE_NUMBERS = {GL.GEOMETRY_SHADER: "gl_PrimitiveIDIn", GL.FRAGMENT_SHADER: "gl_PrimitiveID"}

_NEW_SAMPLERS = [
    f"{kind}sampler{shape}"
    for kind in ("", "i", "u")
    for shape in [
        "1DArray",
        "2DArray",
        "Buffer",
        "2DMS",
        "2DMSArray",
        *["1D", "2D", "3D", "Cube", "2DRect"] * len(kind),
    ]
]
_IMAGES = [
    f"{kind}image{shape}"
    for kind in ("", "i", "u")
    for shape in _words("1D 2D 3D Cube 2DRect Buffer 1DArray 2DArray CubeArray 2DMS 2DMSArray")
    | _words("1DShadow 2DShadow 1DArrayShadow 2DArrayShadow")
]
# Keywords and reserved words that came after GLSL 1.20, and after 1.10.
NEW_KEYWORDS = frozenset(_NEW_SAMPLERS + _IMAGES) | _words(
    """flat smooth noperspective layout uint uvec2 uvec3 uvec4 case common partition active superp filter row_major
    samplerCubeShadow sampler1DArrayShadow sampler2DArrayShadow patch sample subroutine precise buffer shared"""
)
KEYWORDS_OF_120 = _words("centroid invariant") | {f"mat{n}x{m}" for n in "234" for m in "234"}
_MULTISAMPLE = frozenset(name for name in _NEW_SAMPLERS if "MS" in name)
# These are plain names in those versions, yet shaders often use them as keywords. The next token tells which is meant.
EARLY_KEYWORDS = {
    110: _words("lowp mediump highp precision"),
    130: _MULTISAMPLE | {"layout"},
    140: _MULTISAMPLE,
    300: _words("row_major"),
}
# A shader's own use of one of these would hide the function from the translation.
NEW_FUNCTIONS = _words(
    """inverse transpose determinant outerProduct round roundEven trunc modf isnan isinf sinh cosh tanh asinh acosh
    atanh textureSize texelFetch texelFetchOffset"""
) | {f"texture{a}{b}{c}" for a in ("", "Proj") for b in ("", "Lod", "Grad") for c in ("", "Offset")}
