// The fixed-function vertex stage. BY_LOCATION in legacyarrays/spec/slots.py says what comes to each location.
// Where several draws are merged into one call, COPY says which of them a vertex belongs to.
#if DRAW_NUMBERS
#extension GL_ARB_shader_draw_parameters : require
#define COPY (gl_InstanceID + gl_DrawIDARB)
#else
#define COPY gl_InstanceID
#endif

#if !PLACED
#define la_READS_PLACEMENTS
#endif
#if LIGHTING
#define la_READS_LIGHTS
#endif
#if LIGHTING && !VERTEX_MATERIALS
#define la_READS_MATERIALS
#endif
#if UNIT_COUNT
#define la_READS_UNITS
#endif
#if CLIP_PLANE_COUNT || HAS_POINTS || WIDENED
#define la_READS_SCENE
#endif
#include "common.glsl"

layout(location = 0) in vec4 position;
layout(location = 1) in float edgeFlag;
layout(location = 2) in vec3 normal;
layout(location = 3) in vec4 vertexColor;  // or the colour index
layout(location = 4) in vec3 secondaryColor;
layout(location = 5) in float fogCoord;
layout(location = 6) in float placementNumber;
layout(location = 7) in float materialRow;
#define DECLARE_TEXCOORD(n, index, type, slot) layout(location = slot) in vec4 texcoord##n;
EACH_UNIT(DECLARE_TEXCOORD)

// Passes over the same geometry must give the same depths, whichever program each uses.
invariant gl_Position;

#include "vertex_outputs.glsl"
#if CLIP_PLANE_COUNT
const int clipPlanes[CLIP_PLANE_COUNT] = int[](CLIP_PLANES);
#endif

#if PLACED
// Merged draws each have their own matrices and colour. These lie in a buffer texture, since llvmpipe is several times
// slower with a uniform array whose index varies.
uniform samplerBuffer la_placementRows;
la_Placement la_placement;

la_Placement ownPlacement() {
    int first = 16 * (int(placementNumber) + COPY);
#define ROW(n) texelFetch(la_placementRows, first + n)
#define MATRIX(n) mat4(ROW(n), ROW(n + 1), ROW(n + 2), ROW(n + 3))
    return la_Placement(MATRIX(0), MATRIX(4), MATRIX(8), mat3x4(ROW(12), ROW(13), ROW(14)), ROW(15));
}
#endif

vec3 unitLength(vec3 vector) {
    return vector * inversesqrt(max(dot(vector, vector), 1e-36));
}

#if LIGHTING
#include "lighting.glsl"
#endif

#if UNIT_COUNT
vec4 textureCoordinates(Unit unit, vec4 given, vec4 eye, vec3 eyeNormal) {
    vec3 reflected = reflect(unitLength(eye.xyz), eyeNormal);
    for (int axis = 0; axis < 4; axis++) {
        int mode = unit.generation[axis];
        if (mode == ENUM_OBJECT_LINEAR) given[axis] = dot(position, la_units[unit.index].objectPlanes[axis]);
        if (mode == ENUM_EYE_LINEAR) given[axis] = dot(eye, la_units[unit.index].eyePlanes[axis]);
        if (mode == ENUM_SPHERE_MAP) given[axis] = vec4(unitLength(reflected + vec3(0, 0, 1)), 0)[axis] * 0.5 + 0.5;
        if (mode == ENUM_REFLECTION_MAP) given[axis] = vec4(reflected, 0)[axis];
        if (mode == ENUM_NORMAL_MAP) given[axis] = vec4(eyeNormal, 0)[axis];
    }
    return la_units[unit.index].matrix * given;
}
#endif

float pointSize(vec4 eye) {
#if POINT_ATTENUATION
    float away = abs(eye.z);  // the approximation that the specification allows, and Mesa makes
    float falloff = la_point.distanceConstantAttenuation
        + (la_point.distanceLinearAttenuation + la_point.distanceQuadraticAttenuation * away) * away;
    return clamp(la_point.size * inversesqrt(max(falloff, 1e-36)), la_point.sizeMin, la_point.sizeMax);
#elif HAS_POINTS
    return clamp(la_point.size, la_point.sizeMin, la_point.sizeMax);
#else
    return 1.0;
#endif
}

void main() {
#if PLACED
    la_placement = ownPlacement();
#endif
    gl_Position = la_placement.modelViewProjection * position;
    vec4 eye = la_placement.modelView * position;
    vec3 eyeNormal = mat3(la_placement.normals) * normal;
    if (NORMAL_SCALING == ENUM_NORMALIZE) eyeNormal = unitLength(eyeNormal);
    if (NORMAL_SCALING == ENUM_RESCALE_NORMAL) eyeNormal *= la_placement.normals[2].w;

#if PLACED
    vec4 color = vertexColor * la_placement.color;
#else
    vec4 color = vertexColor;
#endif
    for (int side = 0; side < SIDES; side++) {
        vec4 primary = COLOR_INDEX != 0 ? vec4(vertexColor.r, 0, 0, 1) : VERTEX_COLOR(color);
        vec4 secondary = vec4(VERTEX_COLOR(secondaryColor), 1);
#if LIGHTING
        // Divide by the given w and not by the eye's. Mesa too ignores a perspective matrix on the modelview stack here.
        vec3 point = eye.xyz / (position.w == 0.0 ? 1.0 : position.w);
        shade(materialOf(side, color), point, side == 0 ? eyeNormal : -eyeNormal, primary, secondary);
#endif
        result.color[side] = primary;
#if SECONDARY
        result.secondary[side] = secondary;
#endif
    }

#define PASS_TEXCOORD(n, index, type, slot) result.texcoord[n] = textureCoordinates(units[n], texcoord##n, eye, eyeNormal);
    EACH_UNIT(PASS_TEXCOORD)
#if FOG_MODE
    result.fogCoord = FOG_FROM_COORD != 0 ? fogCoord : abs(eye.z);
#endif
#if CLIP_PLANE_COUNT
    for (int i = 0; i < CLIP_PLANE_COUNT; i++) CLIP_DISTANCE[i] = dot(eye, la_clipPlanes[clipPlanes[i]]);
#endif

#if EXPANDED
    result.id = gl_VertexID;
    result.edgeFlag = edgeFlag;
    result.pointSize = pointSize(eye);
#elif CORNERS == 1
    gl_PointSize = pointSize(eye);
#if MULTISAMPLED
    // A point below the threshold keeps that size, and fades instead.
    float fade = min(gl_PointSize / max(la_point.fadeThresholdSize, 1e-9), 1.0);
    gl_PointSize = max(gl_PointSize, la_point.fadeThresholdSize);
    result.color[0].a *= fade * fade;
#endif
#if SHAPED
    result.shape = vec3(POINT, gl_PointSize, 0);
    result.place = vec2(0);
    gl_PointSize += float(POINT_SMOOTH);  // room for the coverage to fall off
#endif
#if !EXACT_POINTS
    gl_PointSize = wholeSize(gl_PointSize);
#endif
    placePoint(EXACT_POINTS == 0);
#else
    fitViewport(gl_Position);
#endif
}
