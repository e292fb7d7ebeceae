#include "submit/driver_objects.h"

#include <string.h>

#include "state/textures.h"
#include "submit/shadow.h"
#include "submit/sharing.h"

/* A part costs no less than copying this many bytes. Once parts have cost a share of the whole, the whole is sent. */
#define COST_OF_PART ((size_t)16 << 10)
#define SHARE_IN_PARTS 4

/* Several threads may get here at once. Each fills a buffer of its own, and the first to finish gives the name. */
static LA_NOINLINE void make_on_driver(la_context *ctx, la_buffer *buffer) {
    la_acquire(&ctx->group->lock);
    buffer->is_wanted = true;
    la_object *storage = la_hold(buffer->storage);
    la_unlock(&ctx->group->lock);
    uint32_t name = la_create(ctx, LA_glGenBuffers);
    la_fill_buffer(ctx, name, storage->shown, storage->shown_size, buffer->facts.usage);
    ctx->common.stats.bytes_cached += (int64_t)storage->shown_size;
    la_drop(storage);
    la_acquire(&ctx->group->lock);
    bool is_first = !buffer->driver_name;
    if (is_first) buffer->driver_name = name;
    la_unlock(&ctx->group->lock);
    if (!is_first) la_queue_deletion(ctx, LA_glDeleteBuffers, name);
    /* A vertex array object may still draw from a deleted buffer. */
    else if (buffer->facts.deleted) la_retire_when_unused(ctx, &buffer->base);
}

uint32_t la_name_buffer(la_context *ctx, la_buffer *buffer) {
    la_hold_until_flush(ctx, &buffer->base);
    if (!buffer->driver_name) make_on_driver(ctx, buffer);
    return buffer->driver_name;
}

/* Call after a change. If another thread has begun to fill the buffer, the change must be sent after that. */
static bool is_on_driver(la_context *ctx, la_buffer *buffer) {
    if (buffer->driver_name) return true;
    la_acquire(&ctx->group->lock);
    bool is_wanted = buffer->is_wanted;
    la_unlock(&ctx->group->lock);
    return is_wanted && la_name_buffer(ctx, buffer);
}

static void queue_storage(la_context *ctx, la_buffer *buffer, la_value data, size_t size) {
    la_value target = LA_INT(GL_COPY_WRITE_BUFFER);
    LA_ENQUEUE(ctx, glBindBuffer, target, LA_INT(buffer->driver_name));
    LA_ENQUEUE(ctx, glBufferData, target, LA_INT(size), data, LA_INT(buffer->facts.usage));
}

static void send_bytes(la_context *ctx, la_buffer *buffer, const la_object *storage, size_t offset, size_t size) {
    const char *bytes = (const char *)storage->shown + offset;
    bool is_whole = size == storage->shown_size;
    ctx->common.stats.bytes_cached += (int64_t)size;
    if (size >= LA_LARGE || !la_bytes_room(&ctx->queue.data, size + LA_QUEUE_RESERVE)) {
        /* Once the draws that read the old bytes have gone, the new ones need no copy in the queue. */
        la_flush(ctx);
        if (la_is_idle(ctx) && buffer->driver_name) {
            is_whole ? la_fill_buffer(ctx, buffer->driver_name, bytes, size, buffer->facts.usage)
                     : la_write_buffer(ctx, buffer->driver_name, offset, bytes, size);
            return;
        }
    }
    la_hold_until_flush(ctx, &buffer->base);
    is_whole ? queue_storage(ctx, buffer, la_queue_data(ctx, bytes, size), size)
             : la_queue_write(ctx, buffer->driver_name, offset, bytes, size);
}

void la_send_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage, size_t offset, size_t size) {
    buffer->version = la_next_serial();
    buffer->is_unsent &= size != storage->shown_size;
    /* Another thread may be sending an unsent buffer just now, without these bytes. */
    if (is_on_driver(ctx, buffer) && (!buffer->is_unsent || la_is_shared(ctx)))
        send_bytes(ctx, buffer, storage, offset, size);
}

static bool is_sent_whole(const la_object *storage, size_t cost) {
    return cost >= storage->shown_size / SHARE_IN_PARTS;
}

void la_outdate_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage) {
    /* Another context could not tell whether this one's queue still holds what it has sent. */
    if (la_is_shared(ctx) || !buffer->driver_name) {
        la_send_buffer(ctx, buffer, storage, 0, storage->shown_size);
        return;
    }
    buffer->version = la_next_serial();
    buffer->is_unsent = true;
    buffer->part_cost = 0;
}

void la_orphan_buffer(la_context *ctx, la_buffer *buffer, const la_object *storage) {
    la_outdate_buffer(ctx, buffer, storage);
    if (buffer->is_unsent && !is_sent_whole(storage, COST_OF_PART))
        queue_storage(ctx, buffer, (la_value){.i = -1}, storage->shown_size);
}

void la_send_part(la_context *ctx, la_buffer *buffer, const la_object *storage, size_t offset, size_t size) {
    buffer->part_cost += LA_MAX(size, COST_OF_PART);
    bool is_shared = la_is_shared(ctx), is_whole = is_shared || is_sent_whole(storage, buffer->part_cost);
    send_bytes(ctx, buffer, storage, is_whole ? 0 : offset, is_whole ? storage->shown_size : size);
    /* The group has grown since the buffer changed. The others may count on the bytes only once the driver has them. */
    if (is_shared) la_flush(ctx);
    if (is_whole) buffer->is_unsent = false;
}

uint32_t la_name_texture(la_context *ctx, la_texture *texture) {
    la_hold_until_flush(ctx, &texture->base);
    if (!texture->facts.driver_name) texture->facts.driver_name = la_create(ctx, LA_glGenTextures);
    return texture->facts.driver_name;
}

static la_texture_parameters core_parameters(const la_texture *texture) {
    la_texture_parameters core = texture->facts.parameters;
    const la_sampling *sampling = &texture->facts.sampling;
    if (!sampling->anisotropic) core.max_anisotropy = 1;
    for (int axis = 0; axis < 3; axis++)
        if (core.wraps[axis] == GL_CLAMP)
            core.wraps[axis] = sampling->clamped[axis] ? GL_CLAMP_TO_BORDER : GL_CLAMP_TO_EDGE;
    core.compare_mode = sampling->compares ? GL_COMPARE_REF_TO_TEXTURE : GL_NONE;
    return core;
}

/* A swizzle makes each legacy format read as it should. Luminance, intensity and depth lie in red. */
static void send_swizzle(la_context *ctx, la_texture *texture) {
    const la_sampling *sampling = &texture->facts.sampling;
    const la_level *base = la_base_level(texture);
    if (!sampling->complete || !base) return;
    int format = sampling->compares ? GL_INTENSITY : sampling->base_format;
    bool is_depth = base->base_format == GL_DEPTH_COMPONENT, is_colored = format == GL_RGB || format == GL_RGBA;
    if (texture->sent_swizzle == 2 * format + is_depth) return;
    texture->sent_swizzle = 2 * format + is_depth;
    int swizzle[4];
    for (int channel = 0; channel < 3; channel++)
        swizzle[channel] = is_colored ? GL_RED + channel : format == GL_ALPHA ? GL_ZERO : GL_RED;
    swizzle[3] = format == GL_RGB || format == GL_LUMINANCE ? GL_ONE
                 : is_depth || format == GL_INTENSITY       ? GL_RED
                                                            : GL_ALPHA;
    la_edit_texture(ctx, LA_SCRATCH_UNIT, texture->facts.target, texture->facts.driver_name);
    for (int channel = 0; channel < 4; channel++)
        LA_ENQUEUE(ctx, glTexParameteri, LA_INT(texture->facts.target), LA_INT(GL_TEXTURE_SWIZZLE_R + channel),
                   LA_INT(swizzle[channel]));
}

void la_forget_sent(la_texture *texture) {
    texture->has_sent = texture->is_settled = false;
    texture->sent_swizzle = 0;
}

void la_settle_texture(la_context *ctx, la_texture *texture) {
#define PARAMETER(name, member, floats)                                                                                \
    { name, offsetof(la_texture_parameters, member), floats }
    static const struct {
        int name;
        size_t offset, floats; /* no floats means one integer */
    } passed_on[] = {
        PARAMETER(GL_TEXTURE_MIN_FILTER, min_filter, 0),     PARAMETER(GL_TEXTURE_MAG_FILTER, mag_filter, 0),
        PARAMETER(GL_TEXTURE_WRAP_S, wraps[0], 0),           PARAMETER(GL_TEXTURE_WRAP_T, wraps[1], 0),
        PARAMETER(GL_TEXTURE_WRAP_R, wraps[2], 0),           PARAMETER(GL_TEXTURE_BASE_LEVEL, base_level, 0),
        PARAMETER(GL_TEXTURE_MAX_LEVEL, max_level, 0),       PARAMETER(GL_TEXTURE_COMPARE_MODE, compare_mode, 0),
        PARAMETER(GL_TEXTURE_COMPARE_FUNC, compare_func, 0), PARAMETER(GL_TEXTURE_BORDER_COLOR, border_color, 4),
        PARAMETER(GL_TEXTURE_MIN_LOD, min_lod, 1),           PARAMETER(GL_TEXTURE_MAX_LOD, max_lod, 1),
        PARAMETER(GL_TEXTURE_LOD_BIAS, lod_bias, 1),         PARAMETER(GL_TEXTURE_MAX_ANISOTROPY, max_anisotropy, 1),
    };
    uint32_t name = la_name_texture(ctx, texture);
    bool is_change = !texture->is_settled;
    if (la_waits_elsewhere(ctx, texture)) la_forget_sent(texture);
    else if (!is_change) return;
    la_note_sending(ctx, texture, is_change);
    la_value target = LA_INT(texture->facts.target);
    if (is_change) {
        la_delete_texture(ctx, texture->facts.rim_name);
        texture->facts.rim_name = 0;
    }
    if (!texture->has_sent) {
        /* A driver without the extension must not hear of anisotropy. */
        memset(&texture->sent, LA_UNKNOWN, sizeof texture->sent);
        if (ctx->common.settings.largest_anisotropy == 0) texture->sent.max_anisotropy = 1;
    }
    la_texture_parameters core = core_parameters(texture);
    for (int at = 0; at < LA_COUNT(passed_on); at++) {
        const char *value = (const char *)&core + passed_on[at].offset;
        size_t size = 4 * LA_MAX(passed_on[at].floats, 1);
        if (!memcmp(value, (const char *)&texture->sent + passed_on[at].offset, size)) continue;
        la_edit_texture(ctx, LA_SCRATCH_UNIT, texture->facts.target, name);
        if (passed_on[at].floats)
            LA_ENQUEUE(ctx, glTexParameterfv, target, LA_INT(passed_on[at].name), la_queue_data(ctx, value, size));
        else LA_ENQUEUE(ctx, glTexParameteri, target, LA_INT(passed_on[at].name), LA_INT(*(const int32_t *)value));
    }
    send_swizzle(ctx, texture);
    texture->sent = core;
    texture->has_sent = texture->is_settled = true;
}

void la_bias_texture(la_context *ctx, la_texture *texture, float unit_bias) {
    float bias = texture->facts.parameters.lod_bias + unit_bias;
    if (bias == texture->sent.lod_bias || texture->facts.target == GL_TEXTURE_RECTANGLE) return;
    la_note_sending(ctx, texture, true);
    texture->sent.lod_bias = bias;
    la_edit_texture(ctx, LA_SCRATCH_UNIT, texture->facts.target, texture->facts.driver_name);
    LA_ENQUEUE(ctx, glTexParameterfv, LA_INT(texture->facts.target), LA_INT(GL_TEXTURE_LOD_BIAS),
               la_queue_data(ctx, &bias, sizeof bias));
}

void la_release_texture(la_context *ctx, la_texture *texture) {
    la_delete_texture(ctx, texture->facts.rim_name);
    la_delete_texture(ctx, texture->facts.driver_name);
    texture->facts.rim_name = texture->facts.driver_name = 0;
    la_forget_sent(texture);
}
