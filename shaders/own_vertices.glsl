// What the compatibility profile does with the vertices of a program's own vertex or geometry shader.
// IS_LAST says that no geometry shader of the program's follows. legacyarrays/gpu/programs/varyings.py writes
// MORE_OUTPUTS and COPY_MORE_OUTPUTS, for the next stage or for transform feedback.
#if IS_LAST && CLIP_PLANE_COUNT && !WRITES_CLIP_VERTEX && !CLIPS_POSITION
#define la_READS_PLACEMENTS
#endif
#if IS_LAST && (CLIP_PLANE_COUNT || HAS_POINTS || WIDENED)
#define la_READS_SCENE
#endif
#include "common.glsl"
#include "exchange.glsl"

void la_main();

MORE_OUTPUTS

// What a shader leaves unwritten is undefined, but programs rely on the values that drivers give.
void presetOutputs() {
    la_FrontColor = la_BackColor = la_FrontSecondaryColor = la_BackSecondaryColor = vec4(0, 0, 0, 1);
    for (int i = 0; i < 8; i++) la_TexCoord[i] = vec4(0, 0, 0, 1);
    la_FogFragCoord = 0.0;
    la_ClipVertex = vec4(0);
}

#if IS_LAST
#include "vertex_outputs.glsl"
#if EXPANDED
in float la_edgeFlag;
#endif

void finishVertex() {
#if BUILT_IN_VARYINGS
    for (int side = 0; side < SIDES; side++) {
        result.color[side] = VERTEX_COLOR(side == 0 ? la_FrontColor : la_BackColor);
#if SECONDARY
        result.secondary[side] = VERTEX_COLOR(side == 0 ? la_FrontSecondaryColor : la_BackSecondaryColor);
#endif
    }
#define PASS_TEXCOORD(n, index, type, slot) result.texcoord[n] = la_TexCoord[index];
    EACH_UNIT(PASS_TEXCOORD)
#if FOG_MODE
    result.fogCoord = la_FogFragCoord;
#endif
#endif

#if CLIP_PLANE_COUNT
    const int planes[CLIP_PLANE_COUNT] = int[](CLIP_PLANES);
#if WRITES_CLIP_VERTEX
    vec4 eye = la_ClipVertex;
#elif CLIPS_POSITION
    vec4 eye = gl_Position;  // GLSL 1.30 says so, and the other versions leave it undefined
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
    result.id = gl_VertexID;
    result.edgeFlag = la_edgeFlag;
    result.pointSize = size;
#elif CORNERS == 1
#if SHAPED
    result.shape = vec3(POINT, size, 0);
    result.place = vec2(0);
#endif
    gl_PointSize = EXACT_POINTS != 0 ? size + float(POINT_SMOOTH) : wholeSize(size);
    placePoint(EXACT_POINTS == 0);
#else
#if SHAPED
    result.shape = vec3(FILLED);
    result.place = vec2(0);
#endif
#if HAS_POINTS
    gl_PointSize = size;  // for the driver's own polygon mode
#endif
    fitViewport(gl_Position);
#endif
}
#endif
