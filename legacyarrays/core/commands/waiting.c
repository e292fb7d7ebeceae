/* glFlush and glFinish. */
#include "commands/commands.h"
#include "submit/queue.h"

static bool draws_to_front(const la_state *state) {
    /* draw_buffer[0] is the count, and the buffers follow. */
    for (int at = 1; at <= state->draw_buffer[0]; at++)
        if (LA_IS_ONE_OF(state->draw_buffer[at], GL_FRONT, GL_FRONT_LEFT, GL_LEFT, GL_FRONT_AND_BACK)) return true;
    return false;
}

/* entry->constant is 1 for glFinish. */
LA_HANDLER(flush) {
    const la_settings *settings = &ctx->common.settings;
    la_flush(ctx);
    if (ctx->interrupted) return 0;
    la_wait_for(ctx, entry->constant ? LA_glFinish : LA_glFlush);
    if (settings->watches_flushes || (settings->shows_front && draws_to_front(&ctx->state)))
        la_ask(ctx, LA_ASK_FLUSHED, NULL);
    return 0;
}
