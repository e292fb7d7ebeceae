/* The framebuffer commands that a frame uses between render passes. Python creates framebuffer objects, attaches images
 * and checks completeness, so calls on new or changed framebuffers, and erroneous calls, are passed to it. */
#include "commands/framebuffers.h"

#include "commands/commands.h"
#include "draw/prepare.h"
#include "state/names.h"

/* Returns null if there is no such framebuffer. The name table is not shared, so its reference keeps the record
 * alive. */
static la_framebuffer_facts *record_of(la_context *ctx, int64_t name) {
    if (!name) return &ctx->common.window;
    la_object *storage = la_find_name(ctx, LA_NAMES_FRAMEBUFFERS, name);
    la_framebuffer_facts *facts = storage ? storage->shown : NULL;
    la_drop(storage);
    return facts;
}

static void draw_into(la_context *ctx, uint32_t name) {
    la_common *common = &ctx->common;
    la_framebuffer_facts *old = record_of(ctx, common->drawn_framebuffer), *chosen = record_of(ctx, name);
    if (!old || !chosen || old == chosen) return;
    old->target = common->target;
    old->is_described = !(common->dirty & LA_DIRTY_TARGET);
    memcpy(old->draw_buffer, ctx->state.draw_buffer, sizeof old->draw_buffer);

    common->drawn_framebuffer = name;
    common->target = chosen->target;
    memcpy(ctx->state.draw_buffer, chosen->draw_buffer, sizeof chosen->draw_buffer);
    if (chosen->is_described && !chosen->target.follows_textures) la_target_is_known(ctx);
    else common->dirty |= LA_DIRTY_TARGET;
}

static void read_from(la_context *ctx, uint32_t name) {
    la_framebuffer_facts *old = record_of(ctx, ctx->common.read_framebuffer), *chosen = record_of(ctx, name);
    if (!old || !chosen) return;
    old->read_buffer = ctx->state.read_buffer;
    ctx->common.read_framebuffer = name;
    ctx->state.read_buffer = chosen->read_buffer;
}

void la_bind_framebuffers(la_context *ctx, uint32_t drawn, uint32_t read) {
    draw_into(ctx, drawn);
    read_from(ctx, read);
}

static bool is_role(int64_t role) {
    return LA_IS_ONE_OF(role, GL_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER, GL_READ_FRAMEBUFFER);
}

LA_HANDLER(bind_framebuffer) {
    const la_framebuffer_facts *chosen = record_of(ctx, args[1].i);
    if (!is_role(args[0].i) || !chosen || !chosen->is_current) return la_run_cold(ctx, entry, args);
    if (args[0].i != GL_READ_FRAMEBUFFER) draw_into(ctx, (uint32_t)args[1].i);
    if (args[0].i != GL_DRAW_FRAMEBUFFER) read_from(ctx, (uint32_t)args[1].i);
    return 0;
}

LA_HANDLER(check_framebuffer_status) {
    bool is_read = args[0].i == GL_READ_FRAMEBUFFER;
    const la_framebuffer_facts *bound =
        record_of(ctx, is_read ? ctx->common.read_framebuffer : ctx->common.drawn_framebuffer);
    bool is_known = is_role(args[0].i) && bound && bound->is_current && bound->status;
    return is_known ? bound->status : la_run_cold(ctx, entry, args);
}

/* The mask bit for GL_COLOR_ATTACHMENTi, or 0 for any other token. */
static uint32_t bit_of(int64_t buffer) {
    bool is_attachment = la_is_between(buffer, GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT0 + LA_MAX_DRAW_BUFFERS - 1);
    return is_attachment ? 1u << (buffer - GL_COLOR_ATTACHMENT0) : 0;
}

/* `choice` is a count followed by the buffers. Returns false if the call must be passed to Python for validation. */
static bool choose_draw_buffers(la_context *ctx, const int32_t choice[1 + LA_MAX_DRAW_BUFFERS]) {
    la_target *target = &ctx->common.target;
    uint32_t named = 0;
    if (!memcmp(ctx->state.draw_buffer, choice, sizeof ctx->state.draw_buffer)) return true;
    if (!ctx->common.drawn_framebuffer) return false;
    for (int at = 1; at <= choice[0]; at++) {
        if (choice[at] != GL_NONE && !(bit_of(choice[at]) & ~named)) return false;
        named |= bit_of(choice[at]);
    }
    memcpy(ctx->state.draw_buffer, choice, sizeof ctx->state.draw_buffer);
    if (ctx->common.dirty & LA_DIRTY_TARGET) return true;
    target->attachment_count = choice[0];
    for (int output = 0; output < choice[0]; output++)
        target->attachments[output] = target->attached & bit_of(choice[1 + output]) ? (uint32_t)choice[1 + output] : 0;
    target->integer = (target->integer_attachments & bit_of(choice[1])) != 0;
    la_target_is_known(ctx);
    return true;
}

LA_HANDLER(draw_buffer) {
    const int32_t choice[1 + LA_MAX_DRAW_BUFFERS] = {1, (int32_t)args[0].i};
    return choose_draw_buffers(ctx, choice) ? 0 : la_run_cold(ctx, entry, args);
}

LA_HANDLER(draw_buffers) {
    const la_memory *buffers = args[1].memory;
    /* Python validates the window's buffers, since glDrawBuffers refuses some names that glDrawBuffer takes. */
    if (!ctx->common.drawn_framebuffer || !la_is_between(args[0].i, 0, LA_MAX_DRAW_BUFFERS))
        return la_run_cold(ctx, entry, args);
    int32_t choice[1 + LA_MAX_DRAW_BUFFERS] = {LA_MAX((int32_t)args[0].i, 1)};
    size_t size = (size_t)args[0].i * sizeof *choice;
    if (size && !la_check_memory(ctx, buffers, size, "bufs")) return 0;
    if (size) memcpy(choice + 1, buffers->data, size);
    return choose_draw_buffers(ctx, choice) ? 0 : la_run_cold(ctx, entry, args);
}

LA_HANDLER(read_buffer) {
    bool is_valid = args[0].i == ctx->state.read_buffer || args[0].i == GL_NONE ||
                    (ctx->common.read_framebuffer && bit_of(args[0].i));
    if (!is_valid) return la_run_cold(ctx, entry, args);
    ctx->state.read_buffer = (int32_t)args[0].i;
    return 0;
}
