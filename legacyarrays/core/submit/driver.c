#include "submit/driver.h"

uint32_t la_create(la_context *ctx, int generator) {
    uint32_t name = 0;
    la_call_driver(ctx->driver[generator], generator, (const la_value[]){LA_INT(1), LA_INT(0)}, (char *)&name);
    return name;
}

static void bind_for_writing(la_context *ctx, uint32_t buffer) {
    LA_CALL_NOW(ctx, glBindBuffer, NULL, LA_INT(GL_COPY_WRITE_BUFFER), LA_INT(buffer));
}

/* A guest shares the driver's context with other code, whose state is saved only around a flush. So calls that bypass
 * the queue must restore this binding themselves. */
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

typedef struct {
    int function;
    la_value args[4];
    void *data;
} slow_call;

static void make_call(la_context *ctx, void *given) {
    const slow_call *call = given;
    la_call_driver(ctx->driver[call->function], call->function, call->args, call->data);
}

void la_read_buffer(la_context *ctx, uint32_t buffer, void *data, size_t size) {
    uint32_t bound = hosts_binding(ctx);
    bind_for_writing(ctx, buffer);
    slow_call call = {LA_glGetBufferSubData, {LA_INT(GL_COPY_WRITE_BUFFER), LA_INT(0), LA_INT(size), LA_INT(0)}, data};
    la_upward.run_unlocked(ctx, make_call, &call);
    if (ctx->common.settings.is_guest) bind_for_writing(ctx, bound);
}

uint64_t la_read_query(la_context *ctx, uint32_t query, int name) {
    uint64_t result = 0;
    slow_call call = {LA_glGetQueryObjectui64v, {LA_INT(query), LA_INT(name), LA_INT(0)}, &result};
    la_upward.run_unlocked(ctx, make_call, &call);
    return result;
}

void la_wait_for(la_context *ctx, int function) { la_upward.run_unlocked(ctx, make_call, &(slow_call){function}); }
