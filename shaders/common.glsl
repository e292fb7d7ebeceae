// What the fixed-function stages share. legacyarrays/gpu/programs/constants.py defines the names in capitals, and
// each ENUM_ name stands for the OpenGL token.
#include "state.glsl"

// With a program's own shaders, legacyarrays/gpu/programs/variants.py has defined these already.
#ifndef COLOR_SHADING
#define COLOR_SHADING SHADING
#define SECONDARY_SHADING SHADING
#define FLAT_COLOR FLAT
#define FLAT_SECONDARY FLAT
#define BUILT_IN_VARYINGS 1
#define READS_FACING 0
#define READS_PRIMITIVE_ID 0
#endif

// primitives.geom chooses between the front and the back colours, and passes on only those.
#if EXPANDED
#define SHOWN_SIDES 1
#else
#define SHOWN_SIDES SIDES
#endif

#if UNCLAMPED_COLORS
#define VERTEX_COLOR(color) (color)
#else
#define VERTEX_COLOR(color) clamp(color, 0.0, 1.0)
#endif
#if UNCLAMPED_FRAGMENTS
#define FRAGMENT_COLOR(color) (color)
#else
#define FRAGMENT_COLOR(color) clamp(color, 0.0, 1.0)
#endif

const float FILLED = 0.0, LINE = 1.0, POINT = 2.0;

// These have no bool members, since a constant array of such structs crashes Zink 22.3.
struct Combiner {
    int function;
    int biased;     // 0.5 is subtracted from the result, as for GL_ADD_SIGNED
    ivec4 sources;  // a token, or 1 + n for the texel of the nth unit in use
    ivec4 operands;
    float scale;
};

struct Unit {
    int index;
    ivec4 generation;  // 0 where a coordinate is not generated
    ivec3 clamped;
    ivec3 rimWraps;
    int sprite;
    int lodBiased, clampsSlopes;
    Combiner rgb, alpha;
};

#if UNIT_COUNT
const Unit units[UNIT_COUNT] = Unit[](UNITS);
#endif

#ifdef la_READS_SCENE
vec2 toWindow(vec4 position) {
    return (position.xy / position.w + 1.0) * 0.5 * la_viewport.zw + la_viewport.xy;
}

vec4 movedTo(vec4 position, vec2 window) {
    return vec4(((window - la_viewport.xy) / la_viewport.zw * 2.0 - 1.0) * position.w, position.zw);
}
#endif

// Rounds as a rasterizer does, so that arithmetic noise does not decide a tie.
vec2 onSubpixelGrid(vec2 window) {
    return floor(window * 256.0 + 0.5) / 256.0;
}

// A legacy point has a whole size, and covers whole pixels. As on Mesa, halves round down here, and up for lines.
float wholeSize(float size) {
    return max(ceil(size - 0.5), 1.0);
}

vec2 pointCentre(vec2 window, float size) {
    float odd = mod(size, 2.0);
    return floor(onSubpixelGrid(window) + 0.5 - 0.5 * odd) + 0.5 * odd;
}
