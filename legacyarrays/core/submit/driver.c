#include "submit/driver.h"

uint32_t la_create(la_context *ctx, int generator) {
    uint32_t name = 0;
    la_call_driver(ctx->driver[generator], generator, (const la_value[]){LA_INT(1), LA_INT(0)}, (char *)&name);
    return name;
}

static void bind_for_writing(la_context *ctx, uint32_t buffer) {
    LA_CALL_NOW(ctx, glBindBuffer, NULL, LA_INT(GL_COPY_WRITE_BUFFER), LA_INT(buffer));
}

/* Outside a flush, nothing else keeps a guest from changing its host's state. */
static uint32_t hosts_binding(la_context *ctx) {
    uint32_t bound = 0;
    if (ctx->common.settings.is_guest)
        LA_CALL_NOW(ctx, glGetIntegerv, &bound, LA_INT(GL_COPY_WRITE_BUFFER_BINDING), LA_INT(0));
    return bound;
}

void la_fill_buffer(la_context *ctx, uint32_t buffer, const void *data, size_t size, int usage) {
    uint32_t bound = hosts_binding(ctx);
    bind_for_writing(ctx, buffer);
    LA_CALL_NOW(ctx, glBufferData, data, LA_INT(GL_COPY_WRITE_BUFFER), LA_INT(size), LA_INT(data ? 0 : -1),
                LA_INT(usage));
    if (ctx->common.settings.is_guest) bind_for_writing(ctx, bound);
}

void la_write_buffer(la_context *ctx, uint32_t buffer, size_t offset, const void *data, size_t size) {
    uint32_t bound = hosts_binding(ctx);
    bind_for_writing(ctx, buffer);
    LA_CALL_NOW(ctx, glBufferSubData, data, LA_INT(GL_COPY_WRITE_BUFFER), LA_INT(offset), LA_INT(size), LA_INT(0));
    if (ctx->common.settings.is_guest) bind_for_writing(ctx, bound);
}
