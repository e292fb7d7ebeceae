/* The calls that draw from vertex arrays. Each is validated whole before anything is drawn. */
#include "draw/array_draws.h"

#include <stdio.h>

#include "commands/commands.h"
#include "commands/draw_parts.h"
#include "draw/instances.h"
#include "draw/shaders.h"
#include "draw/sources.h"
#include "lists/compiler.h"
#include "state/arrays.h"
#include "submit/driver_objects.h"

static bool check_count(la_context *ctx, int64_t count) {
    if (count <= LA_MAX_VERTICES_PER_DRAW) return la_check_not_negative(ctx, "count", count);
    return la_fail(ctx, GL_OUT_OF_MEMORY, "count is %lld, and the limit is %d", (long long)count,
                   LA_MAX_VERTICES_PER_DRAW);
}

static bool check_mode(la_context *ctx, int64_t mode) {
    return la_check_mode(ctx, mode) && (la_is_compiling(ctx) || la_can_draw(ctx, (int)mode));
}

static bool check_index_type(la_context *ctx, int64_t type) {
    return LA_CHECK_ENUM(ctx, "index type", type, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT, GL_UNSIGNED_BYTE);
}

/* Whether a draw produces vertices. With a vertex shader it needs no position array, as on other drivers. */
static bool makes_vertices(const la_context *ctx) {
    return ctx->arrays->enabled & (LA_BIT(LA_SLOT_POSITION) | LA_BIT(LA_SLOT_GENERIC)) || ctx->shaders.has_vertex_stage;
}

/* The parameters of one array draw, apart from its element range or indices. */
typedef struct {
    int64_t mode;
    int32_t instances, base;
    la_parts *parts; /* null for a single draw */
} request;

/* Display lists, selection, feedback and captures take vertices recorded on the CPU, where there is no instancing. They
 * use the first instance's attribute values. */
static LA_NOINLINE bool start_instances(la_context *ctx, int32_t count) {
    return la_is_compiling(ctx) || la_is_diverted(ctx) ? la_take_first_instance(ctx) : la_start_instances(ctx, count);
}

static bool take_once(la_context *ctx, la_range *range, la_parts *parts) {
    if (!la_checked_plan(ctx, range)) return false;
    if (range->start == range->stop) return true;
    if (parts) return la_take_part(ctx, parts, range);
    la_is_compiling(ctx) ? la_gather_whole(ctx, range, la_compile_geometry) : la_draw_range(ctx, range);
    return true;
}

static LA_NOINLINE bool take_instances(la_context *ctx, la_range *range, int32_t count) {
    if ((int64_t)range->count * count > LA_MAX_VERTICES_OF_ALL_INSTANCES)
        return la_fail(ctx, GL_OUT_OF_MEMORY, "%ld instances have %lld vertices, and the limit is %d", (long)count,
                       (long long)range->count * count, LA_MAX_VERTICES_OF_ALL_INSTANCES);
    if (!count || range->start == range->stop || !start_instances(ctx, count)) return false;
    for (int32_t left = la_is_diverted(ctx) ? count : 1; left && !ctx->interrupted && take_once(ctx, range, NULL);
         left--)
        if (left % 1024 == 0) la_upward.check_signals(ctx);
    la_end_instances(ctx);
    return true;
}

static bool take_range(la_context *ctx, la_range *range, const request *asked) {
    bool is_instanced = !asked->parts && (asked->instances != 1 || la_has_instanced_arrays(ctx));
    return is_instanced ? take_instances(ctx, range, asked->instances) : take_once(ctx, range, asked->parts);
}

static bool take_arrays(la_context *ctx, const request *asked, int64_t first, int64_t count) {
    la_range range = {(int)asked->mode, (uint32_t)count, first, first + (makes_vertices(ctx) ? count : 0)};
    return take_range(ctx, &range, asked);
}

static LA_NOINLINE bool drop_missing_indices(la_context *ctx, la_range *range, const la_memory *indices) {
    uint32_t wanted = range->count;
    range->count = (uint32_t)(la_extent(indices) / la_letter_size(range->letter));
    if (la_has_length(indices) && la_is_forgiven(ctx, LA_PAST_INDICES)) return true;
    char reason[160];
    snprintf(reason, sizeof reason, "count is %lu, but the index array has %lu indices (it %s)", (unsigned long)wanted,
             (unsigned long)range->count, la_describe_size(indices).text);
    return la_has_length(indices) ? la_ask_forgiveness(ctx, LA_PAST_INDICES, reason)
                                  : la_fail_bounds(ctx, "%s", reason);
}

static bool measure(la_context *ctx, la_range *range, const la_memory *indices) {
    size_t unit = la_letter_size(range->letter);
    if ((uint64_t)range->count * unit > la_extent(indices) && !drop_missing_indices(ctx, range, indices)) return false;
    if (!la_check_memory(ctx, indices, range->count * unit, "the index array")) return false;
    range->indices = indices->data;
    if (range->count && makes_vertices(ctx)) la_measure_indices(ctx, range);
    return true;
}

/* If `buffer` is given, the address in `indices` is an offset into it. */
static bool take_elements(la_context *ctx, const request *asked, int64_t count, int64_t type, la_memory indices,
                          la_buffer *buffer) {
    la_range range = {(int)asked->mode,
                      (uint32_t)count,
                      .letter = la_letter_of(type),
                      .buffer = la_has_length(&indices) ? NULL : buffer,
                      .base = asked->base,
                      .restarts = ctx->state.primitive_restart,
                      .restart_index = ctx->state.primitive_restart_index};
    if (range.buffer) {
        if (buffer->facts.mapped)
            return la_fail(ctx, GL_INVALID_OPERATION, "the indices lie in a buffer that is mapped");
        if (buffer->is_behind) la_fetch_buffer(ctx, buffer);
        range.storage = la_storage_of(ctx, buffer);
        indices = la_memory_in(range.storage, (uintptr_t)indices.data);
    } else if (!ctx->common.settings.client_arrays) {
        return la_fail(ctx, GL_INVALID_OPERATION, "the indices are in no buffer, and client arrays are off");
    }
    bool is_taken = measure(ctx, &range, &indices) && (range.start == range.stop || take_range(ctx, &range, asked));
    la_drop(range.storage);
    return is_taken;
}

static int draw_arrays(la_context *ctx, const la_value *args, int64_t instances) {
    if (check_count(ctx, args[2].i) && check_mode(ctx, args[0].i) && la_check_not_negative(ctx, "first", args[1].i))
        take_arrays(ctx, &(request){args[0].i, (int32_t)instances}, args[1].i, args[2].i);
    return 0;
}

LA_HANDLER(draw_arrays) { return draw_arrays(ctx, args, 1); }

LA_HANDLER(draw_arrays_instanced) {
    return la_check_not_negative(ctx, "instancecount", args[3].i) ? draw_arrays(ctx, args, args[3].i) : 0;
}

/* The optional basevertex argument at args[place], or 0 if the command has none. */
static int32_t base_at(const la_entry *entry, const la_value *args, int place) {
    return entry->count > place ? (int32_t)args[place].i : 0;
}

/* `given` points at three arguments: count, type and indices. */
static int draw_elements(la_context *ctx, const request *asked, const la_value *given) {
    if (check_count(ctx, given[0].i) && check_mode(ctx, asked->mode) && check_index_type(ctx, given[1].i))
        take_elements(ctx, asked, given[0].i, given[1].i, *given[2].memory, ctx->arrays->element_buffer);
    return 0;
}

LA_HANDLER(draw_elements) { return draw_elements(ctx, &(request){args[0].i, 1, base_at(entry, args, 4)}, args + 1); }

LA_HANDLER(draw_elements_instanced) {
    if (!la_check_not_negative(ctx, "instancecount", args[4].i)) return 0;
    return draw_elements(ctx, &(request){args[0].i, (int32_t)args[4].i, base_at(entry, args, 5)}, args + 1);
}

LA_HANDLER(refuse_instances) {
    return la_fail(ctx, GL_INVALID_OPERATION, "a display list cannot hold an instanced draw");
}

/* Validates start and end. Beyond that they are only a hint: the indices decide which elements are read. */
static bool check_hint(la_context *ctx, const la_value *args) {
    if (!check_count(ctx, args[3].i) || !check_mode(ctx, args[0].i)) return false;
    return args[2].i >= args[1].i || la_fail(ctx, GL_INVALID_VALUE, "end is %lld, which is less than start, %lld",
                                             (long long)args[2].i, (long long)args[1].i);
}

LA_HANDLER(draw_range_elements) {
    return check_hint(ctx, args) ? draw_elements(ctx, &(request){args[0].i, 1, base_at(entry, args, 6)}, args + 3) : 0;
}

LA_HANDLER(draw_element_array) {
    const la_pointer *pointer = &ctx->arrays->pointers[LA_SLOT_ELEMENT];
    if (!check_count(ctx, args[1].i) || !check_mode(ctx, args[0].i)) return 0;
    if (!(ctx->arrays->enabled >> LA_SLOT_ELEMENT & 1))
        return la_fail(ctx, GL_INVALID_OPERATION, "GL_ELEMENT_ARRAY_ATI is not enabled");
    take_elements(ctx, &(request){args[0].i, 1}, args[1].i, pointer->type, pointer->memory, pointer->buffer);
    return 0;
}

LA_HANDLER(draw_range_element_array) {
    return check_hint(ctx, args) ? la_do_draw_element_array(ctx, entry, (const la_value[]){args[0], args[3]}) : 0;
}

static int32_t integer_at(const la_memory *memory, int64_t place) {
    int32_t value;
    memcpy(&value, memory->data + place * (int64_t)sizeof value, sizeof value);
    return value;
}

/* Makes two passes over a multi-draw: the first validates every part, so that an error draws nothing. */
static int take_twice(la_context *ctx, const la_value *args,
                      bool (*take_all)(la_context *, const la_value *, la_parts *)) {
    la_parts parts;
    la_start_parts(ctx, &parts, (int)args[0].i);
    if (!take_all(ctx, args, &parts)) return 0;
    parts.only_checks = false;
    bool is_instanced = la_has_instanced_arrays(ctx);
    if (is_instanced && !start_instances(ctx, 1)) return 0;
    if (take_all(ctx, args, &parts)) la_send_parts(ctx, &parts);
    if (is_instanced) la_end_instances(ctx);
    return 0;
}

static bool take_all_arrays(la_context *ctx, const la_value *args, la_parts *parts) {
    for (int64_t at = 0; at < args[3].i; at++) {
        int32_t first = integer_at(args[1].memory, at), count = integer_at(args[2].memory, at);
        if (!check_count(ctx, count) || !la_check_not_negative(ctx, "first", first) ||
            !take_arrays(ctx, &(request){args[0].i, 1, 0, parts}, first, count))
            return false;
    }
    return true;
}

LA_HANDLER(multi_draw_arrays) {
    int64_t draws = args[3].i;
    if (!la_check_not_negative(ctx, "drawcount", draws) ||
        !la_check_memory(ctx, args[1].memory, 4 * (uint64_t)draws, "first") ||
        !la_check_memory(ctx, args[2].memory, 4 * (uint64_t)draws, "count") || !check_mode(ctx, args[0].i))
        return 0;
    return take_twice(ctx, args, take_all_arrays);
}

static la_memory part_at(const la_memory *parts, int64_t place) {
    if (parts->kind == LA_PARTS) return ((const la_memory *)parts->data)[place];
    la_memory part = {.kind = parts->kind == LA_TRUSTED ? LA_TRUSTED : LA_UNSURE};
    memcpy((void *)&part.data, parts->data + place * (int64_t)sizeof part.data, sizeof part.data);
    return part;
}

static bool take_all_elements(la_context *ctx, const la_value *args, la_parts *parts) {
    la_known_pages pages = {0};
    for (int64_t at = 0; at < args[4].i; at++) {
        int32_t count = integer_at(args[1].memory, at);
        if (!check_count(ctx, count)) return false;
        la_memory indices = part_at(args[3].memory, at);
        la_buffer *buffer = ctx->arrays->element_buffer;
        if (!buffer) la_trust_if_mapped(&indices, (uint64_t)count * la_letter_size(la_letter_of(args[2].i)), &pages);
        request asked = {args[0].i, 1, args[5].memory ? integer_at(args[5].memory, at) : 0, parts};
        if (!take_elements(ctx, &asked, count, args[2].i, indices, buffer)) return false;
    }
    return true;
}

LA_HANDLER(multi_draw_elements) {
    int64_t draws = args[4].i;
    if (!la_check_not_negative(ctx, "drawcount", draws) ||
        !la_check_memory(ctx, args[1].memory, 4 * (uint64_t)draws, "count") || !check_mode(ctx, args[0].i) ||
        !check_index_type(ctx, args[2].i) ||
        !la_check_memory(ctx, args[3].memory, sizeof(void *) * (uint64_t)draws, "the array of pointers"))
        return 0;
    const la_memory *bases = entry->count > 5 ? args[5].memory : NULL;
    if (bases && !la_check_memory(ctx, bases, 4 * (uint64_t)draws, "basevertex")) return 0;
    return take_twice(ctx, (const la_value[]){args[0], args[1], args[2], args[3], args[4], {.memory = bases}},
                      take_all_elements);
}

/* Compiles an array draw into a display list, by copying its elements into a mesh. */
LA_HANDLER(compile_draw) {
    la_cut(ctx);
    const la_step *last = ctx->compiler.list->last;
    ctx->compiler.defers_errors = true;
    entry->run(ctx, entry, args);
    ctx->compiler.defers_errors = false;
    /* An empty draw must still raise an error if the list is called inside glBegin/glEnd, so add a no-op step. */
    return ctx->compiler.list && ctx->compiler.list->last == last ? la_call(ctx, LA_CALL_nothing, NULL) : 0;
}
