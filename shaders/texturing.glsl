// Samples the textures and applies their environments. The core expresses GL_MODULATE and its kin as GL_COMBINE.

#define DECLARE_SAMPLER(n, index, type, slot) uniform type la_sampler##index;
EACH_UNIT(DECLARE_SAMPLER)

// GL_CLAMP: the coordinate stops at the edge, where a linear filter takes half of its value from the border.
vec3 projected(Unit unit, vec4 coord, vec3 extent) {
    vec3 at = coord.xyz / coord.w;
    return mix(at, clamp(at, vec3(0), extent * 0.9999999), bvec3(unit.clamped));
}

// Core OpenGL has no borders, so a texture's border is stored as its outermost texels, the "rim". The driver would
// wrap around the whole image, so the shader wraps around the part inside the rim.
vec3 insideRim(ivec3 wraps, vec3 at, vec3 texels) {
    at = mix(at, fract(at), equal(wraps, ivec3(ENUM_REPEAT)));
    at = mix(at, 1.0 - abs(mod(at, 2.0) - 1.0), equal(wraps, ivec3(ENUM_MIRRORED_REPEAT)));
    at = mix(at, clamp(at, 0.0, 0.99999), equal(wraps, ivec3(ENUM_CLAMP)));
    return (at * (texels - 2.0) + 1.0) / texels;
}

#define AT projected(unit, coord, vec3(1))
#define RECTANGLE_AT projected(unit, coord, vec3(textureSize(image), 1))
#if LOD_BIASED
#define BIAS (unit.lodBiased != 0 ? la_units[unit.index].lodBias : 0.0)
#define LOOK_UP(at) (unit.lodBiased != 0 ? texture(image, at, BIAS) : texture(image, at))
#else
#define BIAS 0.0
#define LOOK_UP(at) texture(image, at)
#endif
#define DEPTH clamp(AT.z, 0.0, 1.0)
#define RIMMED(axes) LOOK_UP(insideRim(unit.rimWraps, AT, vec4(textureSize(image, 0), vec3(3)).xyz).axes)
// Clamping flattens the derivatives, so the level of detail comes from the coordinates as they were.
#define SLOPE(along, axes) along(coord.axes / coord.w) * exp2(BIAS)
#define CLAMPED(axes) textureGrad(image, AT.axes, SLOPE(dFdx, axes), SLOPE(dFdy, axes))
// With anisotropy llvmpipe draws specks for given derivatives, so the core then asks for the clamped ones.
#define KEEPS_SLOPES (unit.clamped != ivec3(0) && unit.clampsSlopes == 0)
#define SAMPLE(axes) (unit.rimWraps.x != 0 ? RIMMED(axes) : KEEPS_SLOPES ? CLAMPED(axes) : LOOK_UP(AT.axes))

vec4 fetch(sampler1D image, Unit unit, vec4 coord) { return SAMPLE(x); }
vec4 fetch(sampler2D image, Unit unit, vec4 coord) { return SAMPLE(xy); }
vec4 fetch(sampler3D image, Unit unit, vec4 coord) { return SAMPLE(xyz); }
vec4 fetch(samplerCube image, Unit unit, vec4 coord) { return LOOK_UP(coord.xyz); }
vec4 fetch(sampler2DRect image, Unit unit, vec4 coord) { return texture(image, RECTANGLE_AT.xy); }
vec4 fetch(sampler1DShadow image, Unit unit, vec4 coord) { return vec4(LOOK_UP(vec3(AT.xy, DEPTH))); }
vec4 fetch(sampler2DShadow image, Unit unit, vec4 coord) { return vec4(LOOK_UP(vec3(AT.xy, DEPTH))); }
vec4 fetch(sampler2DRectShadow image, Unit unit, vec4 coord) { return vec4(texture(image, vec3(RECTANGLE_AT.xy, DEPTH))); }

vec4 texels[UNIT_COUNT];

vec4 argument(int source, int operand, vec4 constant, vec4 primary, vec4 previous) {
    vec4 value = vec4(0);
    if (source >= 1 && source <= UNIT_COUNT) value = texels[clamp(source - 1, 0, UNIT_COUNT - 1)];
    if (source == ENUM_CONSTANT) value = constant;
    if (source == ENUM_PRIMARY_COLOR) value = primary;
    if (source == ENUM_PREVIOUS) value = previous;
    if (operand == ENUM_SRC_ALPHA || operand == ENUM_ONE_MINUS_SRC_ALPHA) value = value.aaaa;
    return operand == ENUM_ONE_MINUS_SRC_COLOR || operand == ENUM_ONE_MINUS_SRC_ALPHA ? 1.0 - value : value;
}

vec4 combine(Combiner combiner, vec4 constant, vec4 primary, vec4 previous) {
#define ARGUMENT(i) argument(combiner.sources[i], combiner.operands[i], constant, primary, previous)
    vec4 a = ARGUMENT(0), b = ARGUMENT(1), c = ARGUMENT(2), d = ARGUMENT(3), value = a;
    int function = combiner.function;
    if (function == ENUM_MODULATE) value = a * b;
    if (function == ENUM_ADD) value = a + b;
    if (function == ENUM_SUBTRACT) value = a - b;
    if (function == ENUM_INTERPOLATE) value = mix(b, a, c);
    if (function == ENUM_DOT3_RGB) value = vec4(4.0 * dot(a.rgb - 0.5, b.rgb - 0.5));
    if (function == ENUM_COMBINE4_NV) value = a * b + c * d;
    if (combiner.biased != 0) value -= 0.5;
    return FRAGMENT_COLOR(value * combiner.scale);
}

vec4 environment(Unit unit, vec4 primary, vec4 previous) {
#if CONSTANT_COLORS
    vec4 constant = la_units[unit.index].envColor;
#else
    vec4 constant = vec4(0);
#endif
    return vec4(combine(unit.rgb, constant, primary, previous).rgb, combine(unit.alpha, constant, primary, previous).a);
}

vec4 textured(vec4 primary) {
#define FETCH(n, index, type, slot) texels[n] = fetch(la_sampler##index, units[n], COORDINATES(n));
    EACH_UNIT(FETCH)
    vec4 color = primary;
#define APPLY(n, index, type, slot) color = environment(units[n], primary, color);
    EACH_UNIT(APPLY)
    return color;
}
