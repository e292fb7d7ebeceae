/* Services (calls from Python into the core) for framebuffers. */
#include "commands/framebuffers.h"

#include "services/services.h"
#include "state/names.h"
#include "submit/shadow.h"

#define BLIT_ARGUMENTS 10

LA_HANDLER(make_framebuffer) {
    la_object *storage = la_new_storage(NULL, sizeof(la_framebuffer_facts));
    if (!storage || la_enter_name(ctx, LA_NAMES_FRAMEBUFFERS, args[0].i, storage)) return la_giving_new(ctx, storage);
    la_drop(storage);
    return 0;
}

LA_HANDLER(bind_framebuffers) { return la_bind_framebuffers(ctx, (uint32_t)args[0].i, (uint32_t)args[1].i), 0; }

LA_HANDLER(queue_blit) {
    int32_t given[BLIT_ARGUMENTS];
    la_value call[BLIT_ARGUMENTS];
    if (!la_check_memory(ctx, args[0].memory, sizeof given, "arguments")) return 0;
    memcpy(given, args[0].memory->data, sizeof given);
    for (int at = 0; at < BLIT_ARGUMENTS; at++) call[at].i = given[at];
    /* Rasterizer discard does not act on a blit. */
    la_queue_conditions(ctx, (la_conditions){.query = ctx->condition.driver_name,
                                             .mode = ctx->condition.mode,
                                             .encodes_srgb = ctx->state.framebuffer_srgb});
    ctx->common.dirty |= LA_DIRTY_CONDITIONS;
    la_enqueue(ctx, LA_glBlitFramebuffer, call, BLIT_ARGUMENTS);
    return 0;
}
