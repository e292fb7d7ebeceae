// Draws what core OpenGL cannot: wide, smooth and stippled lines, and polygons as their edges or corners.
// Each new vertex is a blend of the incoming corners, and is described by a vec3 with the weight of each.
// Loops pick a corner by such weights too, since llvmpipe is slow with an array index that varies.
#define la_READS_SCENE
#if STIPPLE_PHASES
#define la_READS_PLACEMENTS
#endif
#include "common.glsl"

#if CORNERS == 2
layout(lines) in;
#define STEP 1
#else
// Each edge's adjacent vertex tells whether the edge is real: see legacyarrays/core/draw/primitives.h.
layout(triangles_adjacency) in;
#define STEP 2
#endif
#if THIN_LINES
layout(line_strip, max_vertices = MAX_VERTICES) out;
#else
layout(triangle_strip, max_vertices = MAX_VERTICES) out;
#endif

in la_Corner {
#include "corner.glsl"
} corner[];
out la_Varyings {
#include "varyings.glsl"
} result;

#include "widening.glsl"
#if STIPPLE_PHASES
// For each primitive, the stipple counter at the start of each of its edges.
uniform samplerBuffer la_rows;
#endif

// The varyings of a program's own vertex shader, which legacyarrays/gpu/programs/varyings.py declares.
#ifdef OWN_VARYINGS
OWN_VARYINGS
#endif

#if READS_FACING
flat out int la_isFront;
#endif

#define LAST ((CORNERS - 1) * STEP)
#define BLEND(array, part) (weights.x * array[0].part + weights.y * array[STEP].part + weights.z * array[LAST].part)
const mat3 CORNER_WEIGHTS = mat3(1);
#if FIRST_PROVOKES
#define PROVOKING 0
#else
#define PROVOKING LAST
#endif
#define SHADED(is_flat, part) (is_flat != 0 ? corner[PROVOKING].part : BLEND(corner, part))

// A depth that this shader computes must not take a vertex out of view.
#if DEPTH_CLAMPED
#define DEPTH_IN_VIEW(z, w) (z)
#else
#define DEPTH_IN_VIEW(z, w) clamp(z, -w, w)
#endif

bool back = false;
float depthOffset = 0.0;

vec4 positionAt(vec3 weights) {
    return BLEND(gl_in, gl_Position);
}

void emit(vec3 weights, vec4 position, vec3 shape, vec2 place) {
    gl_Position = position;
    // Lines and points have been clipped already. A filled polygon has not, so a corner that is out of view stays so.
    float z = position.z + depthOffset * position.w;
    bool isOutside = shape.x == FILLED && abs(position.z) > position.w;
    if (depthOffset != 0.0) gl_Position.z = isOutside ? z : DEPTH_IN_VIEW(z, position.w);
    fitViewport(shape.x == FILLED ? position : vec4(0, 0, 0, 1));
#if CLIP_PLANE_COUNT
    for (int i = 0; i < CLIP_PLANE_COUNT; i++)
        gl_ClipDistance[i] = shape.x == FILLED ? BLEND(corner, clipDistance[i]) : 1.0;
#endif
#if FOG_MODE
    result.fogCoord = BLEND(corner, fogCoord);
#endif
#if UNIT_COUNT
    for (int i = 0; i < UNIT_COUNT; i++) result.texcoord[i] = BLEND(corner, texcoord[i]);
#endif
#if SHAPED
    result.shape = shape;
    result.place = place;
#endif
#ifdef PASS_OWN_VARYINGS
    PASS_OWN_VARYINGS
#endif
#if READS_FACING
    la_isFront = int(!back);
#endif
#if READS_PRIMITIVE_ID
    gl_PrimitiveID = gl_PrimitiveIDIn;
#endif
    result.color[0] = back ? SHADED(FLAT_COLOR, color[SIDES - 1]) : SHADED(FLAT_COLOR, color[0]);
#if SECONDARY
    result.secondary[0] = back ? SHADED(FLAT_SECONDARY, secondary[SIDES - 1]) : SHADED(FLAT_SECONDARY, secondary[0]);
#endif
    EmitVertex();
}

// The pixel boundary, along the major axis, at which a line's fragments start or stop: the diamond-exit rule.
float boundary(vec2 end, vec2 major, float direction) {
    end = onSubpixelGrid(end);
    vec2 fromCentre = fract(end) - 0.5;
    bool leftDiamond = direction * dot(fromCentre, major) > 0.0 && abs(fromCentre.x) + abs(fromCentre.y) >= 0.5;
    return floor(dot(end, major)) + 0.5 + direction * (leftDiamond ? 0.5 : -0.5);
}

// Narrows a part of a line to what lies inside three planes, given the distances of the line's ends from them.
vec2 within(vec2 part, vec3 first, vec3 second) {
    bvec3 endsOutside = lessThan(second, vec3(0));
    vec3 crossing = first / (first - second);
    vec3 enters = mix(vec3(0), mix(crossing, vec3(2), endsOutside), lessThan(first, vec3(0)));
    vec3 leaves = mix(vec3(1), crossing, endsOutside);
    return vec2(max(max(part.x, enters.x), max(enters.y, enters.z)),
                min(min(part.y, leaves.x), min(leaves.y, leaves.z)));
}

#if CLIP_PLANE_COUNT
// Each corner's distance inside one of the user's planes.
vec3 distancesInside(int plane) {
    return vec3(corner[0].clipDistance[plane], corner[STEP].clipDistance[plane], corner[LAST].clipDistance[plane]);
}
#endif

// Cuts a line down to the part in view and inside the user's planes, and returns whether anything is left.
// A line that runs along a plane names it in `onPlane`, so that rounding cannot clip it away.
bool clip(inout vec3 from, inout vec3 to, int onPlane) {
    vec4 head = positionAt(from), tail = positionAt(to);
#if DEPTH_CLAMPED
    head.z = tail.z = 0.0;
#endif
    vec2 part = within(vec2(0, 1), head.w + head.xyz, tail.w + tail.xyz);
    part = within(part, head.w - head.xyz, tail.w - tail.xyz);
#if CLIP_PLANE_COUNT
    for (int plane = 0; plane < CLIP_PLANE_COUNT; plane++) {
        vec3 distances = plane == onPlane ? vec3(1) : distancesInside(plane);
        part = within(part, vec3(dot(from, distances)), vec3(dot(to, distances)));
    }
#endif
    vec3 start = mix(from, to, part.x);
    to = mix(from, to, part.y);
    from = start;
    return part.x <= part.y;
}

void drawLine(vec3 from, vec3 to, float phase) {
    vec4 head = positionAt(from), tail = positionAt(to);
    vec2 start = toWindow(head), stop = toWindow(tail), course = stop - start;
    if (course == vec2(0)) return;

    vec2 major = abs(course.x) >= abs(course.y) ? vec2(1, 0) : vec2(0, 1);
    float run = dot(course, major), direction = sign(run);
#if EXACT_LINES
    // A rectangle; a smooth line's has half a pixel more all round, where its coverage falls off.
    float margin = 0.5 * float(LINE_SMOOTH), span = length(course), width = max(la_lineWidth, 1.0);
    vec2 along = vec2(-margin, span + margin) / span, across = vec2(-course.y, course.x) / span;
    float reach = 0.5 * width + margin, counted = 0.0;
#else
    float span = abs(run), width = max(floor(la_lineWidth + 0.5), 1.0), reach = 0.5 * width;
    vec2 along = (vec2(boundary(start, major, direction), boundary(stop, major, direction)) - dot(start, major)) / run;
    vec2 across = major.yx;
    float counted = along.x;
#endif
    vec3 shape = vec3(LINE, width, span);

#if THIN_LINES
    emit(from, head, shape, vec2(phase - counted * span, 0));
    emit(to, tail, shape, vec2(phase + (1.0 - counted) * span, 0));
#else
    for (int i = 0; i < 4; i++) {
        float aside = (i & 1) == 0 ? -reach : reach, t = i < 2 ? along.x : along.y;
        // The corners lie a little beyond the line's ends, so their values are extrapolated, unless that reaches the
        // eye. A smooth line keeps the values of its ends, or the joints of a strip would fight in the depth test.
        vec2 share = vec2(1.0 - t, t) / vec2(head.w, tail.w);
        share = LINE_SMOOTH == 0 && share.x + share.y > 0.0 ? share / (share.x + share.y) : vec2(i < 2, i >= 2);
        vec4 position = movedTo(share.x * head + share.y * tail, start + t * course + aside * across);
        position.z = DEPTH_IN_VIEW(position.z, position.w);
        vec2 place = vec2(phase + (t - counted) * span, aside);
        emit(share.x * from + share.y * to, position, vec3(shape.xy, phase + span), place);
    }
#endif
    EndPrimitive();
}

vec4 stipplePhases() {
#if STIPPLE_PHASES
    return texelFetch(la_rows, int(la_placement.normals[1].w) + gl_PrimitiveIDIn);
#else
    return vec4(0);
#endif
}

#if CORNERS == 2

void main() {
    vec3 from = CORNER_WEIGHTS[0], to = CORNER_WEIGHTS[1];
    if (clip(from, to, -1)) drawLine(from, to, stipplePhases().x);
}

#else

void drawPoint(vec3 weights) {
    vec4 position = positionAt(weights);
    float size = BLEND(corner, pointSize);
    vec2 centre = toWindow(position);
#if !EXACT_POINTS
    size = wholeSize(size);
    centre = pointCentre(centre, size);
#endif
    for (int i = 0; i < 4; i++) {
        vec2 place = vec2(i & 1, i >> 1), window = centre + (place - 0.5) * (size + float(POINT_SMOOTH));
        emit(weights, movedTo(position, window), vec3(POINT, size, 0), place);
    }
    EndPrimitive();
}

int edgesDrawn = 0;

// Draws the edge as a line or, in GL_POINT mode, draws the corner that it starts at.
void drawEdge(int mode, vec3 from, vec3 to, float phase, int onPlane) {
    if (!clip(from, to, onPlane)) return;
#if MOST_EDGES < 3 + CLIP_PLANE_COUNT
    if (edgesDrawn++ >= MOST_EDGES) return;
#endif
#if FRONT_MODE == ENUM_POINT || BACK_MODE == ENUM_POINT
    if (mode == ENUM_POINT) drawPoint(from);
#endif
#if FRONT_MODE == ENUM_LINE || BACK_MODE == ENUM_LINE
    if (mode == ENUM_LINE) drawLine(from, to, phase);
#endif
}

bool edgeShows(int edge) {
    int mark = corner[2 * edge + 1].id;
    return mark == corner[2 * edge].id ? corner[2 * edge].edgeFlag != 0.0 : mark == corner[(2 * edge + 2) % 6].id;
}

#if CLIP_PLANE_COUNT
// Where a user's plane cuts the polygon, the cut is an edge too.
void drawCut(int mode, int plane) {
    vec3 distances = distancesInside(plane), from = CORNER_WEIGHTS[0], leaves = vec3(0), returns = vec3(0);
    for (int edge = 0; edge < 3; edge++, from = from.zxy) {
        float first = dot(from, distances), second = dot(from.zxy, distances);
        if ((first < 0.0) == (second < 0.0)) continue;
        vec3 crossing = mix(from, from.zxy, first / (first - second));
        if (second < 0.0) leaves = crossing;
        else returns = crossing;
    }
    if (leaves != vec3(0)) drawEdge(mode, leaves, returns, 0.0, plane);
}
#endif

void main() {
    vec4 a = gl_in[0].gl_Position, b = gl_in[2].gl_Position, c = gl_in[4].gl_Position;
    // In homogeneous form, the winding and the depth slope hold also for corners behind the eye.
    float winding = determinant(mat3(a.xyw, b.xyw, c.xyw));
    back = CLOCKWISE != 0 ? winding >= 0.0 : winding <= 0.0;
    int mode = back ? BACK_MODE : FRONT_MODE;
    if (mode == 0) return;

    if ((back ? BACK_OFFSET : FRONT_OFFSET) != 0) {
        float range = la_depthRange.y - la_depthRange.x;
        vec2 slope = vec2(determinant(mat3(a.zyw, b.zyw, c.zyw)), determinant(mat3(a.xzw, b.xzw, c.xzw)));
        slope = winding == 0.0 ? vec2(0) : abs(slope / winding * range / la_viewport.zw);
        float offset = max(slope.x, slope.y) * la_polygonOffset.x + la_polygonOffset.y * DEPTH_STEP;
        depthOffset = range == 0.0 ? 0.0 : 2.0 * offset / range;
    }

#if FRONT_MODE == ENUM_FILL || BACK_MODE == ENUM_FILL
    if (mode == ENUM_FILL) {
        for (int i = 0; i < 3; i++) emit(CORNER_WEIGHTS[i], gl_in[2 * i].gl_Position, vec3(FILLED), vec2(0));
        EndPrimitive();
        return;
    }
#endif
    vec3 phases = stipplePhases().xyz, shows = vec3(edgeShows(0), edgeShows(1), edgeShows(2));
    vec3 from = mode == ENUM_LINE ? CORNER_WEIGHTS[2] : CORNER_WEIGHTS[0];
    for (int edge = 0; edge < 3; edge++, from = from.zxy)
        if (dot(from, shows) != 0.0) drawEdge(mode, from, from.zxy, dot(from, phases), -1);
#if CLIP_PLANE_COUNT
    for (int plane = 0; plane < CLIP_PLANE_COUNT; plane++) drawCut(mode, plane);
#endif
}

#endif
