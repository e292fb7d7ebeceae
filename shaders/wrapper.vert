// Runs a program's own vertex shader, and then does what OpenGL 2.1 does after one.
#if CLIP_PLANE_COUNT && !WRITES_CLIP_VERTEX
#define la_READS_PLACEMENTS
#endif
#if CLIP_PLANE_COUNT || HAS_POINTS || WIDENED
#define la_READS_SCENE
#endif
#include "common.glsl"
#include "exchange.glsl"

invariant gl_Position;

void la_main();

out Varyings {
#include "varyings.glsl"
} result;

#if EXPANDED
in float la_edgeFlag;
out Corner {
    flat int id;
    float edgeFlag, pointSize;
#if CLIP_PLANE_COUNT
    float clipDistance[CLIP_PLANE_COUNT];
#endif
} corner;
#define CLIP_DISTANCE corner.clipDistance
OWN_VARYINGS
#else
#include "widening.glsl"
#define CLIP_DISTANCE gl_ClipDistance
#endif

void main() {
    // What a shader leaves unwritten is undefined, but programs rely on the values that drivers give.
    la_FrontColor = la_BackColor = la_FrontSecondaryColor = la_BackSecondaryColor = vec4(0, 0, 0, 1);
    for (int i = 0; i < 8; i++) la_TexCoord[i] = vec4(0, 0, 0, 1);
    la_FogFragCoord = 0.0;

    la_main();

    for (int side = 0; side < SIDES; side++) {
        result.color[side] = clamp(side == 0 ? la_FrontColor : la_BackColor, 0.0, 1.0);
#if SECONDARY
        result.secondary[side] = clamp(side == 0 ? la_FrontSecondaryColor : la_BackSecondaryColor, 0.0, 1.0);
#endif
    }
#define PASS_TEXCOORD(n, index, type, slot) result.texcoord[n] = la_TexCoord[index];
    EACH_UNIT(PASS_TEXCOORD)
#if FOG_MODE
    result.fogCoord = la_FogFragCoord;
#endif
#if CLIP_PLANE_COUNT
    const int planes[CLIP_PLANE_COUNT] = int[](CLIP_PLANES);
#if WRITES_CLIP_VERTEX
    vec4 eye = la_ClipVertex;
#else
    vec4 eye = inverse(la_placement.projection) * gl_Position;
#endif
    for (int i = 0; i < CLIP_PLANE_COUNT; i++) CLIP_DISTANCE[i] = dot(eye, la_clipPlanes[planes[i]]);
#endif

#if SIZES_POINTS
    float size = gl_PointSize;
#elif HAS_POINTS
    float size = clamp(la_point.size, la_point.sizeMin, la_point.sizeMax);
#else
    float size = 1.0;
#endif
#if EXPANDED
    corner.id = gl_VertexID;
    corner.edgeFlag = la_edgeFlag;
    corner.pointSize = size;
    PASS_OWN_VARYINGS
#elif CORNERS == 1 && BUILT_IN_VARYINGS
#if SHAPED
    result.shape = vec3(POINT, size, 0);
#endif
    gl_PointSize = EXACT_POINTS != 0 ? size + float(POINT_SMOOTH) : wholeSize(size);
    placePoint(EXACT_POINTS == 0);
#else
    fitViewport(gl_Position);
#endif
}
