/* Query objects and conditional rendering. */
#include "commands/commands.h"
#include "state/names.h"
#include "submit/capturing.h"
#include "submit/shadow.h"

#define WRITTEN GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN

uint32_t *la_active_query(la_context *ctx, int64_t target) {
    for (int at = 0; at < LA_COUNT(ctx->common.active_queries); at++)
        if (la_query_targets[at] == target) return &ctx->common.active_queries[at];
    return la_invalid_enum(ctx, "query target", (double)target), NULL;
}

static bool counts_samples(int64_t target) { return target == GL_SAMPLES_PASSED || target == GL_ANY_SAMPLES_PASSED; }

/* Returns null if the query has never begun. The name table is not shared, so its reference keeps the query alive. */
static la_query *query_named(la_context *ctx, int64_t name) {
    la_object *storage = la_find_name(ctx, LA_NAMES_QUERIES, name);
    la_query *query = storage ? storage->shown : NULL;
    la_drop(storage);
    return query;
}

static bool is_active(la_context *ctx, int64_t name, const la_query *query) {
    return query->target != GL_TIMESTAMP && *la_active_query(ctx, query->target) == name;
}

/* Returns the named query, creating it if needed. Returns null, with an error, if it may not be started. */
static la_query *startable(la_context *ctx, int64_t name, int target) {
    la_query *query = query_named(ctx, name);
    if (!name) return la_fail(ctx, GL_INVALID_OPERATION, "a query may not have the name 0"), NULL;
    if (query && query->target != target)
        return la_fail(ctx, GL_INVALID_OPERATION, "query %lld is one of " LA_TOKEN, (long long)name,
                       (double)query->target),
               NULL;
    if (query && name == ctx->condition.name)
        return la_fail(ctx, GL_INVALID_OPERATION, "rendering depends on query %lld", (long long)name), NULL;
    if (query) return query;
    la_object *storage = la_new_storage(&(la_query){.target = target}, sizeof *query);
    if (!storage) return la_out_of_memory(ctx), NULL;
    query = la_enter_name(ctx, LA_NAMES_QUERIES, name, storage) ? storage->shown : NULL;
    la_drop(storage);
    if (query && target != WRITTEN) query->driver_name = la_create(ctx, LA_glGenQueries);
    return query;
}

LA_HANDLER(begin_query) {
    uint32_t *active = la_active_query(ctx, args[0].i);
    if (!active) return 0;
    uint32_t running = counts_samples(args[0].i)
                           ? *la_active_query(ctx, GL_SAMPLES_PASSED) | *la_active_query(ctx, GL_ANY_SAMPLES_PASSED)
                           : *active;
    if (running) return la_fail(ctx, GL_INVALID_OPERATION, "query %lu is still active", (unsigned long)running);
    if (args[0].i == WRITTEN) la_count_captured(ctx);
    la_query *query = startable(ctx, args[1].i, (int)args[0].i);
    if (!query) return 0;
    *active = (uint32_t)args[1].i;
    query->written = ctx->capture.all_primitives;
    if (query->driver_name) LA_ENQUEUE(ctx, glBeginQuery, args[0], LA_INT(query->driver_name));
    return 0;
}

static int end_query(la_context *ctx, int64_t target) {
    uint32_t *active = la_active_query(ctx, target);
    if (!active) return 0;
    if (target == WRITTEN) la_count_captured(ctx);
    la_query *query = query_named(ctx, *active);
    if (!query) return la_fail(ctx, GL_INVALID_OPERATION, "no query is active");
    if (query->driver_name) LA_ENQUEUE(ctx, glEndQuery, LA_INT(target));
    query->written = ctx->capture.all_primitives - query->written;
    query->ended_at = ctx->common.stats.flushes;
    *active = 0;
    la_flush_if_due(ctx);
    return 0;
}

LA_HANDLER(end_query) { return end_query(ctx, args[0].i); }

LA_HANDLER(query_counter) {
    la_query *query =
        LA_CHECK_ENUM(ctx, "counter", args[1].i, GL_TIMESTAMP) ? startable(ctx, args[0].i, GL_TIMESTAMP) : NULL;
    if (!query) return 0;
    LA_ENQUEUE(ctx, glQueryCounter, LA_INT(query->driver_name), args[1]);
    query->ended_at = ctx->common.stats.flushes;
    la_flush_if_due(ctx);
    return 0;
}

LA_HANDLER(get_query_object) {
    const la_query *found = query_named(ctx, args[0].i);
    if (!found || is_active(ctx, args[0].i, found))
        return la_fail(ctx, GL_INVALID_OPERATION, "query %lld has not been run to its end", (long long)args[0].i);
    if (!LA_CHECK_ENUM(ctx, "parameter", args[1].i, GL_QUERY_RESULT, GL_QUERY_RESULT_AVAILABLE)) return 0;
    la_query query = *found;
    uint64_t result = args[1].i == GL_QUERY_RESULT ? (uint64_t)query.written : true;
    if (query.driver_name) {
        /* Flush only if the query's end is still queued. Programs often poll the previous frame's results in
         * mid-frame. */
        if (query.ended_at == ctx->common.stats.flushes) la_flush(ctx);
        if (ctx->interrupted) return 0;
        result = la_read_query(ctx, query.driver_name, (int)args[1].i);
    }
    /* Store the integer directly, since la_answer goes through a double, which would round a timestamp. */
    char letter = entry->parameters[2].letter;
    uint64_t most = letter == 'i' ? INT32_MAX : letter == 'I' ? UINT32_MAX : INT64_MAX;
    if (!la_check_memory(ctx, args[2].memory, la_letter_size(letter), "the result's memory")) return 0;
    la_store_integer(letter, args[2].memory->data, (int64_t)LA_MIN(result, most));
    return 1;
}

static int set_condition(la_context *ctx, uint32_t name, uint32_t driver_name, uint32_t mode) {
    ctx->condition.name = name;
    ctx->condition.driver_name = driver_name;
    ctx->condition.mode = mode;
    /* End the driver's conditional render now, since its query may be restarted or deleted before the next draw. */
    la_suspend_conditions(ctx);
    ctx->common.dirty |= LA_DIRTY_CONDITIONS;
    return 0;
}

LA_HANDLER(begin_conditional_render) {
    const la_query *query = query_named(ctx, args[0].i);
    if (ctx->condition.mode) return la_fail(ctx, GL_INVALID_OPERATION, "conditional rendering is active already");
    if (!query) return la_fail(ctx, GL_INVALID_VALUE, "%lld is not the name of a query", (long long)args[0].i);
    if (!la_check_enum_range(ctx, "mode", args[1].i, GL_QUERY_WAIT, GL_QUERY_BY_REGION_NO_WAIT)) return 0;
    if (!counts_samples(query->target) || is_active(ctx, args[0].i, query))
        return la_fail(ctx, GL_INVALID_OPERATION, "query %lld has no finished count of samples", (long long)args[0].i);
    return set_condition(ctx, (uint32_t)args[0].i, query->driver_name, (uint32_t)args[1].i);
}

LA_HANDLER(end_conditional_render) {
    if (!ctx->condition.mode) return la_fail(ctx, GL_INVALID_OPERATION, "conditional rendering is not active");
    return set_condition(ctx, 0, 0, 0);
}

void la_delete_query(la_context *ctx, int64_t name) {
    const la_query *query = query_named(ctx, name);
    if (query && is_active(ctx, name, query)) end_query(ctx, query->target);
    if (name && name == ctx->condition.name) set_condition(ctx, 0, 0, ctx->condition.mode);
    la_object *storage = la_release_name(ctx, LA_NAMES_QUERIES, name);
    if (storage) la_queue_deletion(ctx, LA_glDeleteQueries, ((const la_query *)storage->shown)->driver_name);
    la_drop(storage);
}
