#include "draw/primitives.h"

enum { F = LA_FLAGGED, S = LA_SHOWN, H = LA_HIDDEN };

/* Primitives come in pairs: `pair` lists the first two, and each later pair lies `advance` further on. */
static const struct pattern {
    uint32_t pair[2][3], advance[3];
    uint8_t edges[2][3];
} patterns[] = {
    [GL_POINTS] = {{{0}, {1}}, {2}, {{0}}},
    [GL_LINES] = {{{0, 1}, {2, 3}}, {4, 4}, {{0}}},
    [GL_LINE_LOOP] = {{{0, 1}, {1, 2}}, {2, 2}, {{0}}},
    [GL_LINE_STRIP] = {{{0, 1}, {1, 2}}, {2, 2}, {{0}}},
    [GL_TRIANGLES] = {{{0, 1, 2}, {3, 4, 5}}, {6, 6, 6}, {{F, F, F}, {F, F, F}}},
    [GL_TRIANGLE_STRIP] = {{{0, 1, 2}, {2, 1, 3}}, {2, 2, 2}, {{S, S, S}, {S, S, S}}},
    [GL_TRIANGLE_FAN] = {{{0, 1, 2}, {0, 2, 3}}, {0, 2, 2}, {{S, S, S}, {S, S, S}}},
    [GL_QUADS] = {{{0, 1, 3}, {1, 2, 3}}, {4, 4, 4}, {{F, H, F}, {F, F, H}}},
    [GL_QUAD_STRIP] = {{{2, 0, 3}, {0, 1, 3}}, {2, 2, 2}, {{S, H, S}, {S, S, H}}},
    [GL_POLYGON] = {{{1, 2, 0}, {2, 3, 0}}, {2, 2, 0}, {{F, H, H}, {F, H, H}}},
    [LA_SMOOTH_QUADS] = {{{0, 1, 2}, {0, 2, 3}}, {4, 4, 4}, {{F, F, H}, {H, F, F}}},
};

uint32_t la_primitive_count(int topology, uint32_t vertices) {
    if (vertices < (uint32_t)la_corners(topology)) return 0;
    switch (topology) {
    case GL_POINTS:
    case GL_LINE_LOOP: return vertices;
    case GL_LINES: return vertices / 2;
    case GL_LINE_STRIP: return vertices - 1;
    case GL_TRIANGLES: return vertices / 3;
    case GL_QUADS:
    case LA_SMOOTH_QUADS: return vertices / 4 * 2;
    case GL_QUAD_STRIP: return (vertices - 2) / 2 * 2;
    default: return vertices - 2;
    }
}

la_primitive la_primitive_at(int topology, uint32_t number, uint32_t count) {
    const struct pattern *pattern = &patterns[topology];
    la_primitive made;
    for (int at = 0; at < 3; at++) {
        made.corners[at] = pattern->pair[number % 2][at] + number / 2 * pattern->advance[at];
        made.edges[at] = pattern->edges[number % 2][at];
    }
    if (topology == GL_LINE_LOOP && number == count - 1) made.corners[1] = 0;
    if (topology == GL_POLYGON && number == count - 1) made.edges[1] = LA_FLAGGED;
    if (topology == GL_POLYGON && number == 0) made.edges[2] = LA_FLAGGED;
    bool is_continuous = topology == GL_LINE_STRIP || topology == GL_LINE_LOOP || topology == GL_POLYGON;
    bool is_half_a_quad = topology == GL_QUADS || topology == GL_QUAD_STRIP || topology == LA_SMOOTH_QUADS;
    made.restarts = is_continuous ? number == 0 : !is_half_a_quad || number % 2 == 0;
    return made;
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
    if (is_outlined) {
        for (uint32_t number = 0; number < count; number++) {
            la_primitive each = la_primitive_at(topology, number, count);
            for (uint32_t at = 0; at < 3; at++) {
                *indices++ = first + each.corners[at];
                *indices++ = first + each.corners[(at + each.edges[at]) % 3];
            }
        }
        return indices;
    }
    if (la_corners(topology) == 3) return repeat_pattern(indices, &patterns[topology], 3, count, first);
    if (topology == GL_POINTS) return repeat_pattern(indices, &patterns[topology], 1, count, first);
    indices = repeat_pattern(indices, &patterns[topology], 2, count, first);
    if (topology == GL_LINE_LOOP && count) indices[-1] = first;
    return indices;
}
