#include "state/context.h"

la_callbacks la_upward;
la_handler la_tables[LA_MODES][LA_CALL_COUNT];

bool la_ask(la_context *ctx, enum la_upcall question, const la_value *args) {
    const la_entry *calling = ctx->gate.calling;
    ctx->common.stats.python_calls++;
    bool has_succeeded = la_upward.ask(ctx, question, args);
    ctx->gate.calling = calling;
    return has_succeeded;
}

int64_t la_run_cold(la_context *ctx, const la_entry *entry, const la_value *args) {
    ctx->common.stats.python_calls++;
    return la_upward.run_cold(ctx, entry, args);
}

void la_choose_table(la_context *ctx) {
    enum la_mode mode = ctx->immediate.mode == LA_NO_BLOCK ? LA_OUTSIDE
                        : ctx->named.size                  ? LA_NAMING_ELEMENTS
                                                           : LA_INSIDE;
    ctx->common.in_block = mode != LA_OUTSIDE;
    ctx->recorder = &ctx->immediate;
    ctx->common.compiling = la_is_compiling(ctx);
    if (ctx->common.compiling) {
        mode = LA_COMPILING;
        ctx->recorder = &ctx->compiler.recorder;
    }
    ctx->untraced = la_tables[mode];
    ctx->gate.table = ctx->is_tracing || ctx->state.debug_output ? la_tables[LA_TRACING] : ctx->untraced;
}
