// The fixed-function fragment stage, for primitives and for pixel rectangles.
#if (FOG_MODE && !defined(WRAPS_SHADER)) || ALPHA_FUNC != ENUM_ALWAYS || POLYGON_STIPPLE || LINE_STIPPLE
#define la_READS_SCENE
#endif
#if (LOD_BIASED || CONSTANT_COLORS) && !defined(WRAPS_SHADER)
#define la_READS_UNITS
#endif
#include "common.glsl"

#if BUILT_IN_VARYINGS
in la_Varyings {
#include "varyings.glsl"
} given;
#endif

#ifndef WRAPS_SHADER
layout(location = 0) out vec4 outputs[OUTPUTS];
#endif

#if PIXEL_SOURCE
uniform sampler2D la_pixels;
uniform int la_stencilBit;
#endif

#if SHAPED
#define SHAPE given.shape.x
#else
#define SHAPE (CORNERS == 1 ? POINT : FILLED)
#endif

bool isPoint() {
    return SHAPE == POINT;
}

// From (0, 0) at the point's lower left to (1, 1).
vec2 placeInPoint() {
#if CORNERS == 1
    return vec2(gl_PointCoord.x, 1.0 - gl_PointCoord.y);
#elif SHAPED
    return given.place;
#else
    return vec2(0);
#endif
}

vec4 spriteCoord() {
    vec2 place = placeInPoint();
    return vec4(place.x, SPRITE_ORIGIN == ENUM_LOWER_LEFT ? place.y : 1.0 - place.y, 0, 1);
}

#define COORDINATES(n) (units[n].sprite != 0 && isPoint() ? spriteCoord() : given.texcoord[n])

#if UNIT_COUNT && !defined(WRAPS_SHADER)
#include "texturing.glsl"
#endif

bool stippledAway() {
#if POLYGON_STIPPLE
    ivec2 at = ivec2(gl_FragCoord.xy) & 31;
    if (SHAPE == FILLED) return (la_polygonStipple[at.y / 4][at.y % 4] >> uint(at.x) & 1u) == 0u;
#endif
#if LINE_STIPPLE
    uint bit = uint(max(given.place.x, 0.0) / la_lineStippleRepeat) & 15u;
    if (SHAPE == LINE) return (la_lineStipplePattern >> bit & 1u) == 0u;
#endif
    return false;
}

// How much of the pixel a smooth point or line covers; negative outside it.
float coverage() {
#if POINT_SMOOTH
    if (SHAPE == POINT) {
        float size = given.shape.y, inside = 0.5 * (size + 1.0) - length(placeInPoint() - 0.5) * (size + 1.0);
        return inside > 0.0 ? min(inside, 1.0) * min(size, 1.0) : -1.0;
    }
#endif
#if LINE_SMOOTH
    if (SHAPE == LINE) {
        float across = 0.5 * given.shape.y + 0.5 - abs(given.place.y);
        float along = min(given.place.x, given.shape.z - given.place.x) + 0.5;
        return clamp(across, 0.0, 1.0) * clamp(along, 0.0, min(given.shape.z, 1.0));
    }
#endif
    return 1.0;
}

// 1 where the air is clear.
float visibility() {
#if FOG_MODE && !defined(WRAPS_SHADER)
    float away = given.fogCoord, depth = la_fog.density * away;
    if (FOG_MODE == ENUM_LINEAR) return clamp((la_fog.end - away) * la_fog.scale, 0.0, 1.0);
    return clamp(exp(FOG_MODE == ENUM_EXP ? -depth : -depth * depth), 0.0, 1.0);
#else
    return 1.0;
#endif
}

// A clamped alpha is rounded to 8 bits first, as a framebuffer would hold it.
bool passesAlphaTest(float alpha) {
#if ALPHA_FUNC != ENUM_ALWAYS
#if UNCLAMPED_FRAGMENTS
    float value = alpha, reference = la_alphaReference;
#else
    float value = round(alpha * 255.0), reference = round(la_alphaReference * 255.0);
#endif
    int outcome = value < reference ? 1 : value == reference ? 2 : 4;
    return ((ALPHA_FUNC - ENUM_NEVER) & outcome) != 0;
#else
    return true;
#endif
}

// wrapper.frag includes this file for the functions above.
#ifndef WRAPS_SHADER
void main() {
    bool back = SHOWN_SIDES == 2 && !gl_FrontFacing;
    vec4 color = back ? given.color[SHOWN_SIDES - 1] : given.color[0];

#if PIXEL_SOURCE
    vec4 pixel = texelFetch(la_pixels, clamp(ivec2(given.source), ivec2(0), textureSize(la_pixels, 0) - 1), 0);
#endif
#if PIXEL_SOURCE == ENUM_COLOR
    color = pixel;
#elif PIXEL_SOURCE == ENUM_DEPTH
    gl_FragDepth = pixel.r;
#elif PIXEL_SOURCE == ENUM_STENCIL
    // The pass for bit 0 lets every pixel through, to clear it.
    if ((int(round(pixel.r * 255.0)) & la_stencilBit) != la_stencilBit) discard;
#endif
#if UNCLAMPED_COLORS && !COLOR_INDEX
    color = FRAGMENT_COLOR(color);
#endif

#if UNIT_COUNT
    color = textured(color);
#endif
    // A lookup needs the neighbouring fragments for its derivatives, so none is discarded before it.
#if PIXEL_SOURCE == ENUM_BITMAP
    if (pixel.r == 0.0) discard;
#endif
#if SECONDARY
    color.rgb = FRAGMENT_COLOR(color.rgb + (back ? given.secondary[SHOWN_SIDES - 1] : given.secondary[0]).rgb);
#endif
#if POLYGON_STIPPLE || LINE_STIPPLE
    if (stippledAway()) discard;
#endif
#if POINT_SMOOTH || LINE_SMOOTH
    float covered = coverage();
    if (covered < 0.0) discard;
#else
    float covered = 1.0;
#endif

#if COLOR_INDEX
#if FOG_MODE
    color.r += (1.0 - visibility()) * la_fogIndex;
#endif
    int index = int(floor(color.r + 0.5));
    if (SHAPE == POINT && POINT_SMOOTH != 0 || SHAPE == LINE && LINE_SMOOTH != 0)
        index = index & ~15 | int(round(covered * 15.0));
    // Each channel holds one bit of the index, so that colour masks and logic operations act on single bits.
    for (int i = 0; i < OUTPUTS; i++) outputs[i] = vec4(ivec4(index) >> ivec4(0, 1, 2, 3) + 4 * (i % 2) & 1);
#else
#if FOG_MODE
    color.rgb = mix(la_fog.color.rgb, color.rgb, visibility());
#endif
    color.a *= covered;
    if (!passesAlphaTest(color.a)) discard;
#if CLAMPS_OUTPUTS
    color = clamp(color, 0.0, 1.0);  // wrapper.frag says why
#endif
    for (int i = 0; i < OUTPUTS; i++) outputs[i] = color;
#endif
}
#endif
