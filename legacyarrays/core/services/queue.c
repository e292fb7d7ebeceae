/* Services (calls from Python into the core) for the queue and the context's modes. */
#include "draw/driver_state.h"
#include "draw/prepare.h"
#include "draw/recorder.h"
#include "draw/rectangles.h"
#include "draw/variants.h"
#include "lists/compiler.h"
#include "services/services.h"
#include "submit/batch.h"
#include "submit/cache.h"
#include "submit/driver_textures.h"
#include "submit/shadow.h"

LA_HANDLER(run_queue) { return la_run_queue(ctx), 0; }
LA_HANDLER(is_idle) { return la_is_idle(ctx); }
LA_HANDLER(close_batch) { return la_close_batch(ctx), ctx->queue.has_python; }
LA_HANDLER(flush_if_full) { return la_flush_if_due(ctx), 0; }

LA_HANDLER(queue_python) {
    if (args[0].object) la_queue_python(ctx, args[0].object, (size_t)args[1].i);
    return 0;
}

LA_HANDLER(queue_setting) {
    if (!la_check_range(ctx, "function", args[0].i, 0, LA_SETTINGS - 1)) return 0;
    const char *letters = la_driver_letters[args[0].i];
    la_value values[5];
    int count = 0;
    for (; count < LA_COUNT(values) && letters[count]; count++) {
        values[count] = args[2 + count];
        if (letters[count] == 'i') values[count].i = (int64_t)la_clamp(args[2 + count].d, INT32_MIN, UINT32_MAX);
    }
    la_queue_setting(ctx, (int)args[0].i, (int)args[1].i, values, count);
    return 0;
}

LA_HANDLER(queue_enable) { return la_queue_enable(ctx, (int)args[0].i, args[1].i), 0; }

LA_HANDLER(queue_texture) {
    if (la_check_range(ctx, "unit", args[0].i, 0, LA_MAX_DRIVER_TEXTURE_UNITS - 1))
        la_edit_texture(ctx, (int)args[0].i, (int)args[1].i, (uint32_t)args[2].i);
    return 0;
}

LA_HANDLER(queue_texture_deletion) { return la_delete_texture(ctx, (uint32_t)args[0].i), 0; }
LA_HANDLER(queue_program) { return la_queue_program(ctx, (uint32_t)args[0].i), 0; }
LA_HANDLER(forget_driver_state) { return la_forget_driver_state(ctx), 0; }

LA_HANDLER(forget_framebuffers) {
    memset(ctx->shadow.settings[LA_glBindFramebuffer], LA_UNKNOWN, sizeof *ctx->shadow.settings);
    ctx->common.dirty |= LA_DIRTY_FRAMEBUFFER;
    return 0;
}

LA_HANDLER(send_state) { return la_send_state(ctx, (uint32_t)args[0].i), 0; }
LA_HANDLER(bypass_fragment_tests) { return la_bypass_fragment_tests(ctx), 0; }

LA_HANDLER(prepare_rectangles) {
    if (!LA_CHECK_ENUM(ctx, "source", args[0].i, GL_BITMAP, GL_COLOR, GL_DEPTH, GL_STENCIL)) return 0;
    return la_prepare(ctx, (int)args[0].i) ? ctx->pipeline.variant->facts.driver_name : 0;
}

LA_HANDLER(draw_rectangle) {
    float bounds[8];
    if (!la_check_memory(ctx, args[0].memory, sizeof bounds, "bounds")) return 0;
    memcpy(bounds, args[0].memory->data, sizeof bounds);
    /* A flush since prepare_rectangles empties the streams that held the uniform blocks, so prepare again if needed. */
    bool is_ready = ctx->pipeline.variant && ctx->pipeline.is_rectangle && !ctx->queue.is_torn;
    if (!is_ready || (ctx->pipeline.block_offsets[LA_SCENE_BLOCK] < 0 && !la_prepare(ctx, ctx->pipeline.kind)))
        return 0;
    /* A call that Python queued since prepare_rectangles, such as the image's upload, suspends the conditions. */
    la_update_conditions(ctx);
    la_draw_rectangle(ctx, bounds);
    return 0;
}

LA_HANDLER(cover_viewport) {
    la_close_batch(ctx);
    la_suspend_conditions(ctx);
    la_queue_inputs(ctx, &(la_variant_facts){0}, &(la_layout){0}, NULL);
    LA_ENQUEUE(ctx, glDrawArrays, LA_INT(GL_TRIANGLES), LA_INT(0), LA_INT(3));
    return 0;
}

LA_HANDLER(release_context) {
    la_atomic_add(&ctx->group->contexts, -1);
    la_use_program(ctx, NULL);
    la_forget_variants(ctx, NULL);
    la_empty_cache(ctx);
    la_release_samplers(ctx);
    la_queue_deletion(ctx, LA_glDeleteQueries, ctx->capture.query);
    for (int number = 0; number < LA_TARGETS; number++) la_release_texture(ctx, ctx->default_textures[number]);
    la_delete_texture(ctx, ctx->atlas.texture);
    for (int stream = 0; stream < LA_STREAMS; stream++) la_delete_texture(ctx, ctx->queue.stream_textures[stream]);
    for (int stream = 0; stream < LA_STREAMS; stream++)
        la_queue_deletion(ctx, LA_glDeleteBuffers, ctx->queue.stream_names[stream]);
    for (int at = 0; at < LA_SPARE_BUFFERS; at++) la_queue_deletion(ctx, LA_glDeleteBuffers, ctx->spare_buffers[at]);
    la_queue_deletion(ctx, LA_glDeleteBuffers, ctx->zero_buffer);
    la_queue_deletion(ctx, LA_glDeleteVertexArrays, ctx->vertex_array);
    return 0;
}

LA_HANDLER(catch_up) {
    if (la_is_compiling(ctx) && ctx->compiler.mode == GL_COMPILE_AND_EXECUTE) la_cut(ctx);
    return 0;
}

LA_HANDLER(drop_unfinished) {
    la_close_block(&ctx->immediate);
    la_take_vertices(&ctx->immediate, la_recorded_vertices(&ctx->immediate));
    la_keep_slots(&ctx->immediate, 0);
    la_drop(la_close_list(ctx));
    return 0;
}

LA_HANDLER(set_tracing) {
    ctx->is_tracing = args[0].i;
    la_choose_table(ctx);
    return 0;
}
