/* The calls that draw from vertex arrays. Each is validated whole before anything is drawn. */
#include "draw/array_draws.h"

#include "commands/commands.h"
#include "draw/sources.h"
#include "lists/compiler.h"
#include "state/arrays.h"

static bool check_count(la_context *ctx, int64_t count) {
    if (count <= LA_MAX_VERTICES_PER_DRAW) return la_check_not_negative(ctx, "count", count);
    return la_fail(ctx, GL_OUT_OF_MEMORY, "count is %lld, and the limit is %d", (long long)count,
                   LA_MAX_VERTICES_PER_DRAW);
}

static bool check_mode(la_context *ctx, int64_t mode) {
    return la_check_enum_range(ctx, "drawing mode", mode, GL_POINTS, GL_POLYGON);
}

static bool check_index_type(la_context *ctx, int64_t type) {
    return LA_CHECK_ENUM(ctx, "index type", type, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT, GL_UNSIGNED_BYTE);
}

/* A vertex shader may take its positions from any attribute, as it may on every driver. */
static bool makes_vertices(const la_context *ctx) {
    return ctx->arrays->enabled & (LA_BIT(LA_SLOT_POSITION) | LA_BIT(LA_SLOT_GENERIC)) ||
           (ctx->executable && ctx->executable->facts.has_vertex_stage);
}

/* A draw from several ranges goes through them twice, and only checks them the first time. */
enum pass { CHECK, DRAW };

static bool take_range(la_context *ctx, const la_range *range, enum pass pass) {
    if (!la_checked_plan(ctx, range->start, range->stop)) return false;
    if (pass == CHECK || range->start == range->stop) return true;
    if (!la_is_compiling(ctx)) {
        la_draw_range(ctx, range);
        return !ctx->interrupted;
    }
    la_geometry geometry;
    la_block block;
    if (la_gather(ctx, range, &geometry, &block)) la_compile_geometry(ctx, &geometry);
    la_bytes_reset(&ctx->gathered);
    return true;
}

static bool take_arrays(la_context *ctx, int64_t mode, int64_t first, int64_t count, enum pass pass) {
    return take_range(ctx, &(la_range){(int)mode, (uint32_t)count, first, first + (makes_vertices(ctx) ? count : 0)},
                      pass);
}

static bool measure(la_context *ctx, la_range *range, const la_memory *indices) {
    size_t unit = la_letter_size(range->letter);
    if ((uint64_t)range->count * unit > la_extent(indices))
        return la_fail_bounds(ctx, "count is %lu, but the index array has %lu indices (it %s)",
                              (unsigned long)range->count, (unsigned long)(la_extent(indices) / unit),
                              la_describe_size(indices).text);
    if (!la_check_memory(ctx, indices, range->count * unit, "the index array")) return false;
    range->indices = indices->data;
    if (range->count && makes_vertices(ctx)) la_measure_indices(ctx, range);
    return true;
}

/* With a buffer, the address of the indices is an offset into it. */
static bool take_elements(la_context *ctx, int64_t mode, int64_t count, int64_t type, la_memory indices,
                          la_buffer *buffer, enum pass pass) {
    la_range range = {(int)mode, (uint32_t)count, .letter = la_letter_of(type),
                      .buffer = la_has_length(&indices) ? NULL : buffer};
    if (range.buffer) {
        if (buffer->facts.mapped)
            return la_fail(ctx, GL_INVALID_OPERATION, "the indices lie in a buffer that is mapped");
        range.storage = la_storage_of(ctx, buffer);
        indices = la_memory_in(range.storage, (uintptr_t)indices.data);
    } else if (!ctx->common.settings.client_arrays) {
        return la_fail(ctx, GL_INVALID_OPERATION, "the indices are in no buffer, and client arrays are off");
    }
    bool is_taken = measure(ctx, &range, &indices) && (range.start == range.stop || take_range(ctx, &range, pass));
    la_drop(range.storage);
    return is_taken;
}

LA_HANDLER(draw_arrays) {
    if (check_count(ctx, args[2].i) && check_mode(ctx, args[0].i) && la_check_not_negative(ctx, "first", args[1].i))
        take_arrays(ctx, args[0].i, args[1].i, args[2].i, DRAW);
    return 0;
}

LA_HANDLER(draw_elements) {
    if (check_count(ctx, args[1].i) && check_mode(ctx, args[0].i) && check_index_type(ctx, args[2].i))
        take_elements(ctx, args[0].i, args[1].i, args[2].i, *args[3].memory, ctx->arrays->element_buffer, DRAW);
    return 0;
}

/* The range is otherwise only a hint, and the indices themselves decide what is read. */
static bool check_hint(la_context *ctx, const la_value *args) {
    if (!check_count(ctx, args[3].i) || !check_mode(ctx, args[0].i)) return false;
    return args[2].i >= args[1].i || la_fail(ctx, GL_INVALID_VALUE, "end is %lld, which is less than start, %lld",
                                             (long long)args[2].i, (long long)args[1].i);
}

LA_HANDLER(draw_range_elements) {
    return check_hint(ctx, args)
               ? la_do_draw_elements(ctx, entry, (const la_value[]){args[0], args[3], args[4], args[5]})
               : 0;
}

LA_HANDLER(draw_element_array) {
    const la_pointer *pointer = &ctx->arrays->pointers[LA_SLOT_ELEMENT];
    if (!check_count(ctx, args[1].i) || !check_mode(ctx, args[0].i)) return 0;
    if (!(ctx->arrays->enabled >> LA_SLOT_ELEMENT & 1))
        return la_fail(ctx, GL_INVALID_OPERATION, "GL_ELEMENT_ARRAY_ATI is not enabled");
    take_elements(ctx, args[0].i, args[1].i, pointer->type, pointer->memory, pointer->buffer, DRAW);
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

LA_HANDLER(multi_draw_arrays) {
    int64_t draws = args[3].i;
    if (!la_check_not_negative(ctx, "drawcount", draws) ||
        !la_check_memory(ctx, args[1].memory, 4 * (uint64_t)draws, "first") ||
        !la_check_memory(ctx, args[2].memory, 4 * (uint64_t)draws, "count") || !check_mode(ctx, args[0].i))
        return 0;
    for (int pass = CHECK; pass <= DRAW; pass++) {
        for (int64_t at = 0; at < draws; at++) {
            int32_t first = integer_at(args[1].memory, at), count = integer_at(args[2].memory, at);
            if (!check_count(ctx, count) || !la_check_not_negative(ctx, "first", first) ||
                !take_arrays(ctx, args[0].i, first, count, pass))
                return 0;
        }
    }
    return 0;
}

static la_memory part_at(const la_memory *parts, int64_t place) {
    if (parts->kind == LA_PARTS) return ((const la_memory *)parts->data)[place];
    la_memory part = {.kind = parts->kind == LA_TRUSTED ? LA_TRUSTED : LA_UNSURE};
    memcpy((void *)&part.data, parts->data + place * (int64_t)sizeof part.data, sizeof part.data);
    return part;
}

LA_HANDLER(multi_draw_elements) {
    int64_t draws = args[4].i;
    if (!la_check_not_negative(ctx, "drawcount", draws) ||
        !la_check_memory(ctx, args[1].memory, 4 * (uint64_t)draws, "count") || !check_mode(ctx, args[0].i) ||
        !check_index_type(ctx, args[2].i) ||
        !la_check_memory(ctx, args[3].memory, sizeof(void *) * (uint64_t)draws, "the array of pointers"))
        return 0;
    for (int pass = CHECK; pass <= DRAW; pass++) {
        for (int64_t at = 0; at < draws; at++) {
            int32_t count = integer_at(args[1].memory, at);
            if (!check_count(ctx, count) ||
                !take_elements(ctx, args[0].i, count, args[2].i, part_at(args[3].memory, at),
                               ctx->arrays->element_buffer, pass))
                return 0;
        }
    }
    return 0;
}

/* A list gets a copy of the elements, as a mesh. */
LA_HANDLER(compile_draw) {
    la_cut(ctx);
    const la_step *last = ctx->compiler.list->last;
    ctx->compiler.defers_errors = true;
    entry->run(ctx, entry, args);
    ctx->compiler.defers_errors = false;
    /* Even a draw of nothing is an error when its list is called between Begin and End. */
    return ctx->compiler.list && ctx->compiler.list->last == last ? la_call(ctx, LA_CALL_nothing, NULL) : 0;
}
