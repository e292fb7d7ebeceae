"""The instructions, texture targets and options, and the GLSL that each becomes."""

from typing import NamedTuple

LARGEST_FLOAT = 3.4028234e38


class Opcode(NamedTuple):
    operands: str  # a letter for each: v is a vector, s a scalar, x an extended swizzle, and t a texture
    glsl: str  # a vec4 from the operands; of a texture instruction, the coordinates


# Old hardware made 0 of 0 times infinity, and programs rely on it when they normalize a vector of length 0. Here the
# product would be NaN, so RCP, RSQ and the logarithms stop at the largest float.
_OF_BOTH = {
    "ABS": Opcode("v", "abs({0})"),
    "ADD": Opcode("vv", "{0} + {1}"),
    "DP3": Opcode("vv", "vec4(dot({0}.xyz, {1}.xyz))"),
    "DP4": Opcode("vv", "vec4(dot({0}, {1}))"),
    "DPH": Opcode("vv", "vec4(dot({0}.xyz, {1}.xyz) + {1}.w)"),
    "DST": Opcode("vv", "vec4(1, {0}.y * {1}.y, {0}.z, {1}.w)"),
    "EX2": Opcode("s", "vec4(exp2({0}))"),
    "FLR": Opcode("v", "floor({0})"),
    "FRC": Opcode("v", "fract({0})"),
    "LG2": Opcode("s", "vec4(finiteLog({0}))"),
    "LIT": Opcode("v", "lightFactors({0})"),
    "MAD": Opcode("vvv", "{0} * {1} + {2}"),
    "MAX": Opcode("vv", "max({0}, {1})"),
    "MIN": Opcode("vv", "min({0}, {1})"),
    "MOV": Opcode("v", "{0}"),
    "MUL": Opcode("vv", "{0} * {1}"),
    "POW": Opcode("ss", "vec4(raised({0}, {1}))"),
    "RCP": Opcode("s", "vec4(clamp(1.0 / {0}, -largest, largest))"),
    "RSQ": Opcode("s", "vec4(finiteRoot({0}))"),
    "SGE": Opcode("vv", "vec4(greaterThanEqual({0}, {1}))"),
    "SLT": Opcode("vv", "vec4(lessThan({0}, {1}))"),
    "SUB": Opcode("vv", "{0} - {1}"),
    "SWZ": Opcode("x", "vec4({0}, {1}, {2}, {3})"),
    "XPD": Opcode("vv", "vec4(cross({0}.xyz, {1}.xyz), 1)"),
}
VERTEX_OPCODES = _OF_BOTH | {
    "ARL": Opcode("s", "int(floor({0}))"),
    "EXP": Opcode("s", "vec4(exp2(floor({0})), fract({0}), exp2({0}), 1)"),
    "LOG": Opcode("s", "logParts({0})"),
}
FRAGMENT_OPCODES = _OF_BOTH | {
    "CMP": Opcode("vvv", "mix({2}, {1}, lessThan({0}, vec4(0)))"),
    "COS": Opcode("s", "vec4(cos({0}))"),
    "KIL": Opcode("v", "any(lessThan({0}, vec4(0)))"),
    "LRP": Opcode("vvv", "mix({2}, {1}, {0})"),
    "SCS": Opcode("s", "vec4(cos({0}), sin({0}), 0, 1)"),
    "SIN": Opcode("s", "vec4(sin({0}))"),
    "TEX": Opcode("vt", "{0}"),
    "TXB": Opcode("vt", "{0}"),
    "TXP": Opcode("vt", "({0} / {0}.w)"),
}
OPCODES = VERTEX_OPCODES | FRAGMENT_OPCODES

# What the expressions above name. Each may use those before it.
DEFINITIONS = {
    "largest": f"const float largest = {LARGEST_FLOAT};",
    # GLSL leaves log2, inversesqrt and pow undefined at 0. LIT needs 0 to the power of 0 to be 1.
    "finiteLog": "float finiteLog(float x) { return x == 0.0 ? -largest : max(log2(abs(x)), -largest); }",
    "finiteRoot": "float finiteRoot(float x) { return x == 0.0 ? largest : min(inversesqrt(abs(x)), largest); }",
    "raised": """float raised(float base, float exponent) {
    return exponent == 0.0 ? 1.0 : base == 0.0 ? 0.0 : pow(abs(base), exponent);
}""",
    "lightFactors": """vec4 lightFactors(vec4 v) {
    return vec4(1, max(v.x, 0.0), v.x > 0.0 ? raised(max(v.y, 0.0), clamp(v.w, -128.0, 128.0)) : 0.0, 1);
}""",
    # The exponent and the mantissa come from the bits, since log2 may fall just short of a whole number.
    "logParts": """vec4 logParts(float x) {
    int bits = floatBitsToInt(abs(x));
    return vec4((bits >> 23) - 127, intBitsToFloat(bits & 0x7FFFFF | 0x3F800000), finiteLog(x), 1);
}""",
}


class TextureTarget(NamedTuple):
    sampler: str
    function: str
    coordinates: str
    takes_bias: bool = True


# The old shadow functions give a colour by GL_DEPTH_TEXTURE_MODE, as a program's lookup must.
TEXTURE_TARGETS = {
    "1D": TextureTarget("sampler1D", "texture", "x"),
    "2D": TextureTarget("sampler2D", "texture", "xy"),
    "3D": TextureTarget("sampler3D", "texture", "xyz"),
    "CUBE": TextureTarget("samplerCube", "texture", "xyz"),
    "RECT": TextureTarget("sampler2DRect", "texture", "xy", takes_bias=False),
    "ARRAY1D": TextureTarget("sampler1DArray", "texture", "xy"),
    "ARRAY2D": TextureTarget("sampler2DArray", "texture", "xyz"),
    "SHADOW1D": TextureTarget("sampler1DShadow", "shadow1D", "xyz"),
    "SHADOW2D": TextureTarget("sampler2DShadow", "shadow2D", "xyz"),
    "SHADOWRECT": TextureTarget("sampler2DRectShadow", "shadow2DRect", "xyz", takes_bias=False),
    "SHADOWARRAY1D": TextureTarget("sampler1DArrayShadow", "shadow1DArray", "xyz"),
    "SHADOWARRAY2D": TextureTarget("sampler2DArrayShadow", "shadow2DArray", "xyzw", takes_bias=False),
}

POSITION_INVARIANT, SHADOW = "ARB_position_invariant", "ARB_fragment_program_shadow"
UPPER_LEFT, WHOLE_CENTERS = "ARB_fragment_coord_origin_upper_left", "ARB_fragment_coord_pixel_center_integer"
DRAW_BUFFERS = frozenset({"ARB_draw_buffers", "ATI_draw_buffers"})
# How much of a colour shows through each kind of fog.
FOGS = {
    "ARB_fog_linear": "(gl_Fog.end - gl_FogFragCoord) * gl_Fog.scale",
    "ARB_fog_exp": "exp(-gl_Fog.density * gl_FogFragCoord)",
    "ARB_fog_exp2": "exp(-gl_Fog.density * gl_FogFragCoord * gl_Fog.density * gl_FogFragCoord)",
}
_PRECISION_HINTS = frozenset({"ARB_precision_hint_fastest", "ARB_precision_hint_nicest"})
EXCLUSIVE_OPTIONS = (frozenset(FOGS), _PRECISION_HINTS)
VERTEX_OPTIONS = frozenset({POSITION_INVARIANT})
FRAGMENT_OPTIONS = DRAW_BUFFERS.union(*EXCLUSIVE_OPTIONS, {SHADOW, UPPER_LEFT, WHOLE_CENTERS, "MESA_texture_array"})
