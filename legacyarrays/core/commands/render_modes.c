/* The commands of selection and feedback. */
#include "commands/commands.h"
#include "draw/feedback.h"

static la_output *output_of(la_context *ctx, int64_t mode) {
    return mode == GL_SELECT ? &ctx->common.selection : mode == GL_FEEDBACK ? &ctx->common.feedback : NULL;
}

/* glSelectBuffer and glFeedbackBuffer. entry->constant is GL_SELECT or GL_FEEDBACK. */
LA_HANDLER(output_buffer) {
    const la_memory *memory = args[entry->count - 1].memory;
    bool is_feedback = entry->constant == GL_FEEDBACK;
    if (ctx->common.render_mode == entry->constant)
        return la_fail(ctx, GL_INVALID_OPERATION, "the buffer cannot change in %s mode",
                       is_feedback ? "feedback" : "selection");
    if (!la_check_not_negative(ctx, "size", args[0].i) ||
        !la_check_memory(ctx, memory, 4 * (uint64_t)args[0].i, "the buffer") ||
        (is_feedback && !la_check_enum_range(ctx, "feedback type", args[1].i, GL_2D, GL_4D_COLOR_TEXTURE)))
        return 0;
    *(is_feedback ? &ctx->common.feedback : &ctx->common.selection) = (la_output){
        .data = memory->data, .size = args[0].i, .type = is_feedback ? (int32_t)args[1].i : 0, .is_given = true};
    LA_REPLACE(ctx->output_owners[is_feedback], memory->owner);
    return 0;
}

LA_HANDLER(render_mode) {
    if (!LA_CHECK_ENUM(ctx, "render mode", args[0].i, GL_RENDER, GL_SELECT, GL_FEEDBACK)) return 0;
    la_output *old = output_of(ctx, ctx->common.render_mode), *next = output_of(ctx, args[0].i);
    if (next && !next->is_given)
        return la_fail(ctx, GL_INVALID_OPERATION, "%s must come first",
                       args[0].i == GL_SELECT ? "glSelectBuffer" : "glFeedbackBuffer");
    ctx->common.render_mode = (int32_t)args[0].i;
    if (!old) return 0;
    la_write_hit(ctx);
    int64_t result = old->used > old->size ? -1 : old->type ? old->used : ctx->selection.records;
    ctx->selection = (la_selection){0};
    old->used = 0;
    return result;
}

LA_HANDLER(pass_through) {
    if (ctx->common.render_mode != GL_FEEDBACK) return 0;
    la_feed_number(ctx, GL_PASS_THROUGH_TOKEN);
    la_feed_number(ctx, args[0].d);
    return 0;
}

/* Outside selection mode, the name stack's commands do nothing. */
static bool is_selecting(const la_context *ctx) { return ctx->common.render_mode == GL_SELECT; }

LA_HANDLER(init_names) {
    la_write_hit(ctx);
    ctx->selection.depth = 0;
    return 0;
}

LA_HANDLER(push_name) {
    if (!is_selecting(ctx)) return 0;
    if (ctx->selection.depth == LA_MAX_NAME_STACK)
        return la_fail(ctx, GL_STACK_OVERFLOW, "the name stack holds %d names, and is full", LA_MAX_NAME_STACK);
    la_write_hit(ctx);
    ctx->selection.names[ctx->selection.depth++] = (uint32_t)args[0].i;
    return 0;
}

static bool pop_name(la_context *ctx, int error) {
    if (!is_selecting(ctx)) return false;
    if (!ctx->selection.depth) return la_fail(ctx, error, "the name stack is empty");
    la_write_hit(ctx);
    ctx->selection.depth--;
    return true;
}

LA_HANDLER(pop_name) { return pop_name(ctx, GL_STACK_UNDERFLOW), 0; }
LA_HANDLER(load_name) { return pop_name(ctx, GL_INVALID_OPERATION) ? la_do_push_name(ctx, entry, args) : 0; }
