/* The commands that may wait for the driver: glFlush, glFinish and occlusion queries. */
#include "commands/commands.h"
#include "state/names.h"
#include "submit/queue.h"

typedef struct {
    int function;
    la_value args[3];
    uint32_t result;
} call;

static void make_call(la_context *ctx, void *given) {
    call *wanted = given;
    la_call_driver(ctx->driver[wanted->function], wanted->function, wanted->args, (char *)&wanted->result);
}

static bool draws_to_front(const la_state *state) {
    /* The buffers follow their count. */
    for (int at = 1; at <= state->draw_buffer[0]; at++)
        if (LA_IS_ONE_OF(state->draw_buffer[at], GL_FRONT, GL_FRONT_LEFT, GL_LEFT, GL_FRONT_AND_BACK)) return true;
    return false;
}

/* Its constant is 1 for glFinish. */
LA_HANDLER(flush) {
    const la_settings *settings = &ctx->common.settings;
    la_flush(ctx);
    if (ctx->interrupted) return 0;
    la_upward.run_unlocked(ctx, make_call, &(call){entry->constant ? LA_glFinish : LA_glFlush});
    if (settings->watches_flushes || (settings->shows_front && draws_to_front(&ctx->state)))
        la_ask(ctx, LA_ASK_FLUSHED, NULL);
    return 0;
}

static bool check_target(la_context *ctx, int64_t target) {
    return LA_CHECK_ENUM(ctx, "query target", target, GL_SAMPLES_PASSED);
}

/* The table of names is this context's alone, and holds it. Null if it has never begun. */
static la_query *query_named(la_context *ctx, int64_t name) {
    la_object *storage = la_find_name(ctx, LA_NAMES_QUERIES, name);
    la_query *query = storage ? storage->shown : NULL;
    la_drop(storage);
    return query;
}

LA_HANDLER(begin_query) {
    if (!check_target(ctx, args[0].i)) return 0;
    if (!args[1].i) return la_fail(ctx, GL_INVALID_OPERATION, "a query may not have the name 0");
    if (ctx->common.active_query)
        return la_fail(ctx, GL_INVALID_OPERATION, "query %lu is still active", (unsigned long)ctx->common.active_query);
    la_query *query = query_named(ctx, args[1].i);
    if (!query) {
        la_object *storage = la_new_storage(NULL, sizeof *query);
        if (!storage) return la_out_of_memory(ctx);
        query = la_enter_name(ctx, LA_NAMES_QUERIES, args[1].i, storage) ? storage->shown : NULL;
        la_drop(storage);
        if (!query) return 0;
        query->driver_name = la_create(ctx, LA_glGenQueries);
    }
    ctx->common.active_query = (uint32_t)args[1].i;
    LA_ENQUEUE(ctx, glBeginQuery, args[0], LA_INT(query->driver_name));
    return 0;
}

LA_HANDLER(end_query) {
    if (!check_target(ctx, args[0].i)) return 0;
    la_query *query = query_named(ctx, ctx->common.active_query);
    if (!query) return la_fail(ctx, GL_INVALID_OPERATION, "no query is active");
    LA_ENQUEUE(ctx, glEndQuery, args[0]);
    query->ended_at = ctx->common.stats.flushes;
    ctx->common.active_query = 0;
    la_flush_if_due(ctx);
    return 0;
}

LA_HANDLER(get_query_object) {
    const la_query *query = query_named(ctx, args[0].i);
    if (!query || args[0].i == ctx->common.active_query)
        return la_fail(ctx, GL_INVALID_OPERATION, "query %lld has not been run to its end", (long long)args[0].i);
    if (!LA_CHECK_ENUM(ctx, "parameter", args[1].i, GL_QUERY_RESULT, GL_QUERY_RESULT_AVAILABLE)) return 0;
    call asking = {LA_glGetQueryObjectuiv, {LA_INT(query->driver_name), args[1], LA_INT(0)}};
    /* Programs ask in the middle of a frame for the last frame's results, which need no flush. */
    if (query->ended_at == ctx->common.stats.flushes) la_flush(ctx);
    if (ctx->interrupted) return 0;
    la_upward.run_unlocked(ctx, make_call, &asking);
    return la_answer(ctx, entry, args, &(double){asking.result}, 1, true);
}
