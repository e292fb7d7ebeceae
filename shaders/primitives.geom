// Draws what core OpenGL cannot: wide, smooth and stippled lines, and polygons as their edges or corners.
// A vertex that it makes is a vector of weights, one for each corner of the primitive that came in.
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

in Varyings {
#include "varyings.glsl"
} given[];
in Corner {
    flat int id;
    float edgeFlag, pointSize;
#if CLIP_PLANE_COUNT
    float clipDistance[CLIP_PLANE_COUNT];
#endif
} corner[];
out Varyings {
#include "varyings.glsl"
} result;

#include "widening.glsl"
#if STIPPLE_PHASES
// For each primitive, the stipple counter at the start of each of its edges.
uniform samplerBuffer la_rows;
#endif

// Those of a program's own vertex shader.
#ifdef OWN_VARYINGS
OWN_VARYINGS
#endif

#define LAST ((CORNERS - 1) * STEP)
#define BLEND(array, member) (weights.x * array[0].member + weights.y * array[STEP].member + weights.z * array[LAST].member)
const mat3 CORNER_WEIGHTS = mat3(1);

bool back = false;
float depthOffset = 0.0;

vec4 positionAt(vec3 weights) {
    return BLEND(gl_in, gl_Position);
}

void emit(vec3 weights, vec4 position, vec3 shape, vec2 place) {
    gl_Position = position;
    if (depthOffset != 0.0) gl_Position.z = clamp(position.z + depthOffset * position.w, -position.w, position.w);
    // Lines and points have been clipped already.
    fitViewport(shape.x == FILLED ? position : vec4(0, 0, 0, 1));
#if CLIP_PLANE_COUNT
    for (int i = 0; i < CLIP_PLANE_COUNT; i++)
        gl_ClipDistance[i] = shape.x == FILLED ? BLEND(corner, clipDistance[i]) : 1.0;
#endif
#if FOG_MODE
    result.fogCoord = BLEND(given, fogCoord);
#endif
#if UNIT_COUNT
    for (int i = 0; i < UNIT_COUNT; i++) result.texcoord[i] = BLEND(given, texcoord[i]);
#endif
#if SHAPED
    result.shape = shape;
    result.place = place;
#endif
#ifdef PASS_OWN_VARYINGS
    PASS_OWN_VARYINGS
#endif
    if (FLAT != 0) weights = CORNER_WEIGHTS[2];
    for (int side = 0; side < SIDES; side++) {
        result.color[side] = back ? BLEND(given, color[SIDES - 1]) : BLEND(given, color[0]);
#if SECONDARY
        result.secondary[side] = back ? BLEND(given, secondary[SIDES - 1]) : BLEND(given, secondary[0]);
#endif
    }
    EmitVertex();
}

// The distance inside each plane that clips: the user's, then the six of the view volume.
float inside(int plane, vec3 weights) {
#if CLIP_PLANE_COUNT
    if (plane < CLIP_PLANE_COUNT) return BLEND(corner, clipDistance[plane % CLIP_PLANE_COUNT]);
#endif
    vec4 position = positionAt(weights);
    int side = max(plane - CLIP_PLANE_COUNT, 0);
    return position.w + (side < 3 ? position[side % 3] : -position[side % 3]);
}

// The pixel boundary, along the major axis, at which a line's fragments start or stop: the diamond-exit rule.
float boundary(vec2 end, vec2 major, float direction) {
    end = onSubpixelGrid(end);
    vec2 fromCentre = fract(end) - 0.5;
    bool leftDiamond = direction * dot(fromCentre, major) > 0.0 && abs(fromCentre.x) + abs(fromCentre.y) >= 0.5;
    return floor(dot(end, major)) + 0.5 + direction * (leftDiamond ? 0.5 : -0.5);
}

// Cuts a line down to the part that lies inside every plane but `onPlane`, and returns whether there is any.
bool clip(inout vec3 from, inout vec3 to, int onPlane) {
    vec2 part = vec2(0, 1);
    for (int plane = 0; plane < CLIP_PLANE_COUNT + 6; plane++) {
        float first = inside(plane, from), second = inside(plane, to);
        if (plane == onPlane) continue;
        if (first < 0.0) part.x = max(part.x, second < 0.0 ? 2.0 : first / (first - second));
        else if (second < 0.0) part.y = min(part.y, first / (first - second));
    }
    vec3 start = mix(from, to, part.x);
    to = mix(from, to, part.y);
    from = start;
    return part.x <= part.y;
}

void drawLine(vec3 from, vec3 to, float phase) {
    vec3 ends[2] = vec3[](from, to);
    vec4 head = positionAt(ends[0]), tail = positionAt(ends[1]);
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
    emit(ends[0], head, shape, vec2(phase - counted * span, 0));
    emit(ends[1], tail, shape, vec2(phase + (1.0 - counted) * span, 0));
#else
    for (int i = 0; i < 4; i++) {
        float aside = (i % 2 == 0 ? -reach : reach), t = along[i / 2];
        // Perspective-correct, and a little beyond the ends, but never as far as the eye. A smooth line
        // keeps its ends' own values there, or the joints of a strip would fight in the depth test.
        vec2 share = vec2(1.0 - t, t) / vec2(head.w, tail.w);
        share = LINE_SMOOTH == 0 && share.x + share.y > 0.0 ? share / (share.x + share.y) : vec2(1 - i / 2, i / 2);
        vec4 position = movedTo(share.x * head + share.y * tail, start + t * course + aside * across);
        position.z = clamp(position.z, -position.w, position.w);
        emit(share.x * ends[0] + share.y * ends[1], position, vec3(shape.xy, phase + span), vec2(phase + (t - counted) * span, aside));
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
        vec2 place = vec2(i % 2, i / 2);
        emit(weights, movedTo(position, centre + (place - 0.5) * (size + float(POINT_SMOOTH))), vec3(POINT, size, 0), place);
    }
    EndPrimitive();
}

// As a line, or as the point that it starts at.
void drawEdge(int mode, vec3 from, vec3 to, float phase, int onPlane) {
    if (!clip(from, to, onPlane)) return;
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

// Where a user's plane cuts the polygon, the cut is an edge too.
void drawCut(int mode, int plane) {
    vec3 cuts[2];
    int found = 0;
    for (int edge = 0; edge < 3; edge++) {
        vec3 from = CORNER_WEIGHTS[edge], to = CORNER_WEIGHTS[(edge + 1) % 3];
        float first = inside(plane, from), second = inside(plane, to);
        if ((first < 0.0) == (second < 0.0)) continue;
        if (second < 0.0) cuts[0] = mix(from, to, first / (first - second));
        else cuts[1] = mix(from, to, first / (first - second));
        found++;
    }
    if (found == 2) drawEdge(mode, cuts[0], cuts[1], 0.0, plane);
}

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
    vec4 phases = stipplePhases();
    for (int i = 0; i < 3; i++) {
        int edge = mode == ENUM_LINE ? (i + 2) % 3 : i;
        if (edgeShows(edge)) drawEdge(mode, CORNER_WEIGHTS[edge], CORNER_WEIGHTS[(edge + 1) % 3], phases[edge], -1);
    }
    for (int plane = 0; plane < CLIP_PLANE_COUNT; plane++) drawCut(mode, plane);
}

#endif
