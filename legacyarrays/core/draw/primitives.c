#include "draw/primitives.h"

enum { F = LA_FLAGGED, S = LA_SHOWN, H = LA_HIDDEN };

/* Index patterns repeat every two primitives: `pair` lists the first two, and `advance` is added for each later pair.
 * `first_provoking` is the corner that provokes under the first-vertex convention. */
static const struct pattern {
    uint32_t pair[2][3], advance[3];
    uint8_t edges[2][3], first_provoking[2];
} patterns[] = {
    [GL_POINTS] = {{{0}, {1}}, {2}, {{0}}},
    [GL_LINES] = {{{0, 1}, {2, 3}}, {4, 4}, {{0}}},
    [GL_LINE_LOOP] = {{{0, 1}, {1, 2}}, {2, 2}, {{0}}},
    [GL_LINE_STRIP] = {{{0, 1}, {1, 2}}, {2, 2}, {{0}}},
    [GL_TRIANGLES] = {{{0, 1, 2}, {3, 4, 5}}, {6, 6, 6}, {{F, F, F}, {F, F, F}}},
    [GL_TRIANGLE_STRIP] = {{{0, 1, 2}, {2, 1, 3}}, {2, 2, 2}, {{S, S, S}, {S, S, S}}, {0, 1}},
    [GL_TRIANGLE_FAN] = {{{0, 1, 2}, {0, 2, 3}}, {0, 2, 2}, {{S, S, S}, {S, S, S}}, {1, 1}},
    [GL_QUADS] = {{{0, 1, 3}, {1, 2, 3}}, {4, 4, 4}, {{F, H, F}, {F, F, H}}, {2, 2}},
    [GL_QUAD_STRIP] = {{{2, 0, 3}, {0, 1, 3}}, {2, 2, 2}, {{S, H, S}, {S, S, H}}, {2, 2}},
    [GL_POLYGON] = {{{1, 2, 0}, {2, 3, 0}}, {2, 2, 0}, {{F, H, H}, {F, H, H}}, {2, 2}},
    [GL_LINES_ADJACENCY] = {{{1, 2}, {5, 6}}, {8, 8}},
    [GL_LINE_STRIP_ADJACENCY] = {{{1, 2}, {2, 3}}, {2, 2}},
    [GL_TRIANGLES_ADJACENCY] = {{{0, 2, 4}, {6, 8, 10}}, {12, 12, 12}, {{S, S, S}, {S, S, S}}},
    [GL_TRIANGLE_STRIP_ADJACENCY] = {{{0, 2, 4}, {4, 2, 6}}, {4, 4, 4}, {{S, S, S}, {S, S, S}}, {0, 1}},
    [LA_SMOOTH_QUADS] = {{{0, 1, 2}, {0, 2, 3}}, {4, 4, 4}, {{F, F, H}, {H, F, F}}},
};

uint32_t la_primitive_count(int topology, uint32_t vertices) {
    if (vertices < (uint32_t)la_corners(topology)) return 0;
    switch (topology & LA_MODE_BITS) {
    case GL_POINTS:
    case GL_LINE_LOOP: return vertices;
    case GL_LINES: return vertices / 2;
    case GL_LINE_STRIP: return vertices - 1;
    case GL_TRIANGLES: return vertices / 3;
    case GL_QUADS:
    case LA_SMOOTH_QUADS: return vertices / 4 * 2;
    case GL_QUAD_STRIP: return (vertices - 2) / 2 * 2;
    case GL_LINES_ADJACENCY: return vertices / 4;
    case GL_LINE_STRIP_ADJACENCY: return LA_MAX(vertices, 3) - 3;
    case GL_TRIANGLES_ADJACENCY: return vertices / 6;
    case GL_TRIANGLE_STRIP_ADJACENCY: return (LA_MAX(vertices, 4) - 4) / 2;
    default: return vertices - 2;
    }
}

la_primitive la_primitive_at(int topology, uint32_t number, uint32_t count) {
    int mode = topology & LA_MODE_BITS;
    const struct pattern *pattern = &patterns[mode];
    la_primitive made;
    for (int at = 0; at < 3; at++) {
        made.corners[at] = pattern->pair[number % 2][at] + number / 2 * pattern->advance[at];
        made.edges[at] = pattern->edges[number % 2][at];
    }
    if (mode == GL_LINE_LOOP && number == count - 1) made.corners[1] = 0;
    if (mode == GL_POLYGON && number == count - 1) made.edges[1] = LA_FLAGGED;
    if (mode == GL_POLYGON && number == 0) made.edges[2] = LA_FLAGGED;
    bool is_continuous =
        mode == GL_LINE_STRIP || mode == GL_LINE_LOOP || mode == GL_POLYGON || mode == GL_LINE_STRIP_ADJACENCY;
    bool is_half_a_quad = mode == GL_QUADS || mode == GL_QUAD_STRIP || mode == LA_SMOOTH_QUADS;
    made.restarts = is_continuous ? number == 0 : !is_half_a_quad || number % 2 == 0;
    if (!(topology & LA_FIRST_PROVOKES)) return made;
    la_primitive turned = made;
    for (int at = 0; at < 3; at++) {
        turned.corners[at] = made.corners[(at + pattern->first_provoking[number % 2]) % 3];
        turned.edges[at] = made.edges[(at + pattern->first_provoking[number % 2]) % 3];
    }
    return turned;
}

/* Each corner is followed by the adjacent vertex of the edge that starts there. */
static void write_strip_triangle(uint32_t indices[6], uint32_t number, bool is_last, uint32_t first) {
    uint32_t start = first + 2 * number, odd = number % 2;
    uint32_t beside = start + 3, after = start + (is_last ? 5 : 6);
    indices[0] = start + 2 * odd, indices[1] = number ? start - 2 : start + 1;
    indices[2] = start + 2 * !odd, indices[3] = odd ? beside : after;
    indices[4] = start + 4, indices[5] = odd ? after : beside;
}

static uint32_t *assemble_with_neighbours(uint32_t *indices, int topology, uint32_t count, uint32_t first) {
    uint32_t size = (uint32_t)la_indices_in_primitive(topology, false), mode = topology & LA_MODE_BITS;
    for (uint32_t number = 0; number < count; number++, indices += size) {
        if (mode == GL_TRIANGLE_STRIP_ADJACENCY) write_strip_triangle(indices, number, number == count - 1, first);
        else
            for (uint32_t at = 0; at < size; at++)
                indices[at] = first + number * (mode == GL_LINE_STRIP_ADJACENCY ? 1 : size) + at;
    }
    return indices;
}

static uint32_t *assemble_one_by_one(uint32_t *indices, int topology, uint32_t count, bool is_outlined,
                                     uint32_t first) {
    for (uint32_t number = 0; number < count; number++) {
        la_primitive each = la_primitive_at(topology, number, count);
        for (uint32_t at = 0; at < (uint32_t)la_corners(topology); at++) {
            *indices++ = first + each.corners[at];
            if (is_outlined) *indices++ = first + each.corners[(at + each.edges[at]) % 3];
        }
    }
    return indices;
}

static inline uint32_t *repeat_pattern(uint32_t *indices, const struct pattern *pattern, int corners, uint32_t count,
                                       uint32_t first) {
    uint32_t pair[2][3], advance[3];
    for (int at = 0; at < corners; at++) {
        pair[0][at] = pattern->pair[0][at] + first;
        pair[1][at] = pattern->pair[1][at] + first;
        advance[at] = pattern->advance[at];
    }
    for (; count >= 2; count -= 2, indices += 2 * corners) {
        for (int at = 0; at < corners; at++) {
            indices[at] = pair[0][at];
            indices[corners + at] = pair[1][at];
            pair[0][at] += advance[at];
            pair[1][at] += advance[at];
        }
    }
    for (int at = 0; count && at < corners; at++) *indices++ = pair[0][at];
    return indices;
}

uint32_t *la_assemble(uint32_t *indices, int topology, uint32_t vertices, bool is_outlined, uint32_t first) {
    uint32_t count = la_primitive_count(topology, vertices);
    if (topology & LA_WITH_NEIGHBOURS) return assemble_with_neighbours(indices, topology, count, first);
    if (is_outlined || topology & LA_FIRST_PROVOKES)
        return assemble_one_by_one(indices, topology, count, is_outlined, first);
    if (la_corners(topology) == 3) return repeat_pattern(indices, &patterns[topology], 3, count, first);
    if (topology == GL_POINTS) return repeat_pattern(indices, &patterns[topology], 1, count, first);
    indices = repeat_pattern(indices, &patterns[topology], 2, count, first);
    if (topology == GL_LINE_LOOP && count) indices[-1] = first;
    return indices;
}
