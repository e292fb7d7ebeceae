/* Evaluators. The polynomials are worked out on the CPU, and give ordinary vertices. */
#include "base/matrix.h"
#include "commands/commands.h"
#include "draw/recorder.h"

/* The map targets in token order. If two enabled maps have the same slot, the later one takes precedence. */
static const struct {
    int slot, size;
    double initial[4];
} targets[LA_MAP_TARGETS] = {
    {LA_SLOT_COLOR, 4, {1, 1, 1, 1}},    {LA_SLOT_INDEX, 1, {1}},    {LA_SLOT_NORMAL, 3, {0, 0, 1}},
    {LA_SLOT_TEXCOORD, 1, {0}},          {LA_SLOT_TEXCOORD, 2, {0}}, {LA_SLOT_TEXCOORD, 3, {0}},
    {LA_SLOT_TEXCOORD, 4, {0, 0, 0, 1}}, {LA_SLOT_POSITION, 3, {0}}, {LA_SLOT_POSITION, 4, {0, 0, 0, 1}},
};

/* The target's index in la_context.maps, or -1 if it is invalid. */
static int map_number(int64_t target) {
    if (la_is_between(target, GL_MAP1_COLOR_4, GL_MAP1_VERTEX_4)) return (int)(target - GL_MAP1_COLOR_4);
    if (!la_is_between(target, GL_MAP2_COLOR_4, GL_MAP2_VERTEX_4)) return -1;
    return (int)(target - GL_MAP2_COLOR_4) + LA_MAP_TARGETS;
}

/* Allocates a map followed by its control points: four doubles each, with v varying fastest. Returns null if out of
 * memory. */
static la_object *new_map(la_evaluator_map map) {
    la_object *storage = la_new_storage(NULL, sizeof map + (size_t)(map.orders[0] * map.orders[1]) * sizeof(double[4]));
    if (storage) memcpy(storage->shown, &map, sizeof map);
    return storage;
}

static double *points_of(const la_object *storage) { return (double *)((la_evaluator_map *)storage->shown + 1); }

/* Returns the map, creating it with its initial value on first use. Returns null after an error. */
static la_object *map_at(la_context *ctx, int number) {
    if (ctx->maps[number]) return ctx->maps[number];
    la_object *storage = new_map((la_evaluator_map){{0, 1, 0, 1}, {1, 1}, targets[number % LA_MAP_TARGETS].size});
    if (storage) memcpy(points_of(storage), targets[number % LA_MAP_TARGETS].initial, sizeof(double[4]));
    else la_out_of_memory(ctx);
    return ctx->maps[number] = storage;
}

la_object *la_evaluator_map_of(la_context *ctx, int64_t target) {
    if (map_number(target) >= 0) return map_at(ctx, map_number(target));
    la_invalid_enum(ctx, "evaluator map", (double)target);
    return NULL;
}

/* Each axis has four arguments: two bounds, a stride and an order. An invalid call reads no points. */
LA_MEASURE(map) {
    int number = map_number(args[0].i);
    if (number < 0 || number / LA_MAP_TARGETS + 1 != entry->constant) return 0;
    int64_t size = targets[number % LA_MAP_TARGETS].size, values = size;
    for (const la_value *axis = args + 1; axis < args + entry->count - 1; axis += 4) {
        if (axis[0].d == axis[1].d || axis[2].i < size || !la_is_between(axis[3].i, 1, LA_MAX_EVAL_ORDER)) return 0;
        values += axis[2].i * (axis[3].i - 1);
    }
    return (uint64_t)values * la_letter_size(entry->parameters[entry->count - 1].letter);
}

/* For this handler and those below, entry->constant is the number of dimensions. */
LA_HANDLER(map) {
    int number = map_number(args[0].i);
    if (number < 0 || number / LA_MAP_TARGETS + 1 != entry->constant)
        return la_invalid_enum(ctx, "map for this call", (double)args[0].i);
    la_evaluator_map map = {{0, 1, 0, 1}, {1, 1}, targets[number % LA_MAP_TARGETS].size};
    int64_t strides[2] = {0};
    for (size_t at = 0; at < (size_t)LA_MIN(entry->constant, 2); at++) {
        const la_value *axis = args + 1 + 4 * at;
        if (axis[0].d == axis[1].d)
            return la_fail(ctx, GL_INVALID_VALUE,
                           "the domain runs from " LA_FLOAT " to " LA_FLOAT ", which is no distance", axis[0].d,
                           axis[1].d);
        if (!la_check_range(ctx, "order", axis[3].i, 1, LA_MAX_EVAL_ORDER) ||
            !la_check_range(ctx, "stride", axis[2].i, map.size, INT32_MAX))
            return 0;
        map.domain[2 * at] = axis[0].d, map.domain[2 * at + 1] = axis[1].d;
        strides[at] = axis[2].i;
        map.orders[at] = (int32_t)axis[3].i;
    }
    const la_memory *given = args[entry->count - 1].memory;
    char letter = entry->parameters[entry->count - 1].letter;
    if (!la_check_memory(ctx, given, entry->measure(entry, args), "points")) return 0;
    if (ctx->unit) return la_fail(ctx, GL_INVALID_OPERATION, "the active texture unit must be GL_TEXTURE0");
    la_object *storage = new_map(map);
    if (!storage) return la_out_of_memory(ctx);
    double *point = points_of(storage);
    for (int u = 0; u < map.orders[0]; u++)
        for (int v = 0; v < map.orders[1]; v++, point += 4)
            for (int at = 0; at < map.size; at++)
                point[at] = la_load_number(letter, given->data + (size_t)(u * strides[0] + v * strides[1] + at) *
                                                                     la_letter_size(letter));
    la_drop(ctx->maps[number]);
    ctx->maps[number] = storage;
    return 0;
}

typedef struct {
    int32_t *segments;
    double *domain;
} grid;

static grid grid_of(la_state *state, int dimensions) {
    return dimensions == 1 ? (grid){&state->map1_grid_segments, state->map1_grid_domain}
                           : (grid){state->map2_grid_segments, state->map2_grid_domain};
}

LA_HANDLER(map_grid) {
    grid chosen = grid_of(&ctx->state, entry->constant);
    int64_t fewest = LA_MIN(args[0].i, args[entry->count - 3].i);
    if (fewest < 1)
        return la_fail(ctx, GL_INVALID_VALUE, "a grid needs at least one segment, not %lld", (long long)fewest);
    for (size_t at = 0; at < (size_t)entry->constant; at++) {
        chosen.segments[at] = (int32_t)args[3 * at].i;
        chosen.domain[2 * at] = args[3 * at + 1].d;
        chosen.domain[2 * at + 1] = args[3 * at + 2].d;
    }
    return 0;
}

/* The Bernstein polynomials of one axis at some parameter, and their slopes. */
typedef struct {
    double weights[LA_MAX_EVAL_ORDER], slopes[LA_MAX_EVAL_ORDER];
} basis;

static void find_basis(basis *found, int order, const double domain[2], double parameter) {
    double share = (parameter - domain[0]) / (domain[1] - domain[0]);
    found->weights[0] = 1;
    found->slopes[0] = 0;
    for (int degree = 1; degree < order; degree++) {
        double before = 0;
        for (int at = 0; at <= degree; at++) {
            double lower = at < degree ? found->weights[at] : 0;
            found->weights[at] = share * before + (1 - share) * lower;
            found->slopes[at] = degree * (before - lower);
            before = lower;
        }
    }
}

static void blend(const la_object *storage, const double *along_u, const double *along_v, double result[4]) {
    const la_evaluator_map *map = storage->shown;
    const double *point = points_of(storage);
    double sum[4] = {0};
    for (int u = 0; u < map->orders[0]; u++)
        for (int v = 0; v < map->orders[1]; v++, point += 4)
            for (int at = 0; at < 4; at++) sum[at] += along_u[u] * along_v[v] * point[at];
    memcpy(result, sum, sizeof sum);
}

/* `normal` may be null. */
static void evaluate(const la_object *storage, const double parameters[2], float value[4], float normal[4]) {
    const la_evaluator_map *map = storage->shown;
    basis u, v;
    double point[4], slopes[2][4], across[3];
    find_basis(&u, map->orders[0], map->domain, parameters[0]);
    find_basis(&v, map->orders[1], map->domain + 2, parameters[1]);
    blend(storage, u.weights, v.weights, point);
    for (int at = 0; at < 4; at++) value[at] = at < map->size ? (float)point[at] : (float)(at == 3);
    if (!normal) return;
    blend(storage, u.slopes, v.weights, slopes[0]);
    blend(storage, u.weights, v.slopes, slopes[1]);
    for (int axis = 0; map->size == 4 && axis < 2; axis++)
        for (int at = 0; at < 3; at++) slopes[axis][at] = slopes[axis][at] * point[3] - point[at] * slopes[axis][3];
    for (int at = 0; at < 3; at++)
        across[at] =
            slopes[0][(at + 1) % 3] * slopes[1][(at + 2) % 3] - slopes[0][(at + 2) % 3] * slopes[1][(at + 1) % 3];
    la_to_unit_length(across);
    la_store_four(normal, (float)across[0], (float)across[1], (float)across[2], 1);
}

static bool has_vertex_map(const la_context *ctx, int dimensions) {
    return ctx->state.maps[dimensions * LA_MAP_TARGETS - 1] || ctx->state.maps[dimensions * LA_MAP_TARGETS - 2];
}

static void make_vertex(la_context *ctx, int dimensions, const double parameters[2]) {
    float values[LA_SLOT_GENERIC][4], before[LA_SLOT_GENERIC][4];
    uint64_t slots = 0;
    if (!has_vertex_map(ctx, dimensions) || ctx->immediate.mode == LA_NO_BLOCK) return;
    for (int at = LA_MAP_TARGETS - 1; at >= 0; at--) {
        int number = (dimensions - 1) * LA_MAP_TARGETS + at, slot = targets[at].slot;
        if (!ctx->state.maps[number] || slots >> slot & 1) continue;
        const la_object *map = map_at(ctx, number);
        if (!map) return;
        bool gives_normal = slot == LA_SLOT_POSITION && dimensions == 2 && ctx->state.auto_normal;
        evaluate(map, parameters, values[slot], gives_normal ? values[LA_SLOT_NORMAL] : NULL);
        slots |= LA_BIT(slot) | (gives_normal ? LA_BIT(LA_SLOT_NORMAL) : 0);
    }
    LA_EACH_BIT (slot, slots & ~LA_BIT(LA_SLOT_POSITION)) {
        memcpy(before[slot], ctx->immediate.values[slot], sizeof *before);
        la_set_current(ctx, (int)slot, values[slot]);
    }
    if (slots & LA_BIT(LA_SLOT_POSITION)) la_set_current(ctx, LA_SLOT_POSITION, values[LA_SLOT_POSITION]);
    /* An evaluated attribute does not become the current one. */
    LA_EACH_BIT (slot, slots & ~LA_BIT(LA_SLOT_POSITION)) la_set_current(ctx, (int)slot, before[slot]);
}

LA_HANDLER(eval_coord) {
    double parameters[2] = {0};
    if (la_read_numbers(ctx, entry, args, 0, parameters)) make_vertex(ctx, entry->constant, parameters);
    return 0;
}

static void make_grid_vertex(la_context *ctx, int dimensions, int64_t i, int64_t j) {
    grid chosen = grid_of(&ctx->state, dimensions);
    double parameters[2] = {0};
    for (size_t at = 0; at < (size_t)LA_MIN(dimensions, 2); at++) {
        double share = (double)(at ? j : i) / chosen.segments[at];
        parameters[at] = chosen.domain[2 * at] * (1 - share) + chosen.domain[2 * at + 1] * share;
    }
    make_vertex(ctx, dimensions, parameters);
}

LA_HANDLER(eval_point) { return make_grid_vertex(ctx, entry->constant, args[0].i, args[entry->count - 1].i), 0; }

/* Draws the grid points within `bounds` as one glBegin/glEnd block, with j varying fastest. */
static void draw_block(la_context *ctx, int dimensions, int mode, const int64_t bounds[4]) {
    if (ctx->interrupted) return;
    la_call(ctx, LA_CALL_glBegin, &(la_value){.i = mode});
    for (int64_t i = bounds[0]; i <= bounds[1]; i++)
        for (int64_t j = bounds[2]; j <= bounds[3]; j++) make_grid_vertex(ctx, dimensions, i, j);
    la_call(ctx, LA_CALL_glEnd, NULL);
}

LA_HANDLER(eval_mesh) {
    const la_state *state = &ctx->state;
    int dimensions = entry->constant;
    int64_t mode = args[0].i, left = args[1].i, right = args[2].i;
    int64_t bottom = dimensions == 2 ? args[3].i : 0, top = dimensions == 2 ? args[4].i : 0;
    if (!la_check_enum_range(ctx, "mesh mode", mode, GL_POINT, GL_POINT + dimensions)) return 0;
    double count = (double)LA_MAX(right - left + 1, 0) * (double)LA_MAX(top - bottom + 1, 0);
    if (count > LA_MAX_EVALUATED_POINTS)
        return la_fail(ctx, GL_OUT_OF_MEMORY, "the mesh has %.0f points, and the limit is %d", count,
                       LA_MAX_EVALUATED_POINTS);
    if (count == 0 || !has_vertex_map(ctx, dimensions)) return 0;
    /* When filled and smooth-shaded, a quad strip differs from a triangle strip only in its diagonals. Use the triangle
     * strip then, which has the diagonals that drivers give glEvalMesh. */
    bool is_plain =
        state->shade_model == GL_SMOOTH && state->polygon_mode[0] == GL_FILL && state->polygon_mode[1] == GL_FILL;
    int row_mode = mode == GL_POINT  ? GL_POINTS
                   : mode == GL_LINE ? GL_LINE_STRIP
                   : is_plain        ? GL_TRIANGLE_STRIP
                                     : GL_QUAD_STRIP;
    for (int64_t j = bottom, height = mode == GL_FILL; j + height <= top; j++)
        draw_block(ctx, dimensions, row_mode, (const int64_t[]){left, right, j, j + height});
    for (int64_t i = left; mode == GL_LINE && dimensions == 2 && i <= right; i++)
        draw_block(ctx, dimensions, GL_LINE_STRIP, (const int64_t[]){i, i, bottom, top});
    return 0;
}
