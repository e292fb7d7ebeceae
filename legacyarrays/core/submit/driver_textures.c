#include "submit/driver_textures.h"

#include <stdlib.h>
#include <string.h>

#include "state/errors.h"
#include "state/textures.h"
#include "submit/driver_objects.h"
#include "submit/shadow.h"
#include "submit/sharing.h"

#define MOST_SAMPLERS 1024 /* well above what one draw can use */

uint32_t la_name_texture(la_context *ctx, la_texture *texture) {
    la_hold_until_flush(ctx, &texture->base);
    if (!texture->facts.driver_name) texture->facts.driver_name = la_create(ctx, LA_glGenTextures);
    return texture->facts.driver_name;
}

static la_texture_parameters core_parameters(la_texture_parameters core, const la_sampling *sampling) {
    if (!sampling->anisotropic) core.max_anisotropy = 1;
    for (int axis = 0; axis < 3; axis++)
        if (core.wraps[axis] == GL_CLAMP)
            core.wraps[axis] = sampling->clamped[axis] ? GL_CLAMP_TO_BORDER : GL_CLAMP_TO_EDGE;
    core.compare_mode = sampling->compares ? GL_COMPARE_REF_TO_TEXTURE : GL_NONE;
    return core;
}

/* Fills `sent` with invalid values, so that every parameter compares as changed. */
static void forget_parameters(const la_context *ctx, la_texture_parameters *sent) {
    memset(sent, LA_UNKNOWN, sizeof *sent);
    /* Never send anisotropy to a driver that lacks the extension. */
    if (ctx->common.settings.largest_anisotropy == 0) sent->max_anisotropy = 1;
}

/* These mean nothing to a rectangle texture, which has one level, and NVIDIA's driver seems to refuse some there. */
static bool chooses_level(int name) {
    return LA_IS_ONE_OF(name, GL_TEXTURE_BASE_LEVEL, GL_TEXTURE_MAX_LEVEL, GL_TEXTURE_MIN_LOD, GL_TEXTURE_MAX_LOD,
                        GL_TEXTURE_LOD_BIAS);
}

/* Queues the parameters that differ from `sent`, for the texture or, if that is null, for the driver's sampler. */
static void send_parameters(la_context *ctx, const la_texture *texture, uint32_t sampler,
                            const la_texture_parameters *core, const la_texture_parameters *sent) {
#define PARAMETER(name, member, floats)                                                                                \
    { name, offsetof(la_texture_parameters, member), floats }
    static const struct {
        int name;
        size_t offset, floats; /* `floats` is 0 for a single integer */
    } passed_on[] = {
        PARAMETER(GL_TEXTURE_BASE_LEVEL, base_level, 0),     PARAMETER(GL_TEXTURE_MAX_LEVEL, max_level, 0),
        PARAMETER(GL_TEXTURE_MIN_FILTER, min_filter, 0),     PARAMETER(GL_TEXTURE_MAG_FILTER, mag_filter, 0),
        PARAMETER(GL_TEXTURE_WRAP_S, wraps[0], 0),           PARAMETER(GL_TEXTURE_WRAP_T, wraps[1], 0),
        PARAMETER(GL_TEXTURE_WRAP_R, wraps[2], 0),           PARAMETER(GL_TEXTURE_COMPARE_MODE, compare_mode, 0),
        PARAMETER(GL_TEXTURE_COMPARE_FUNC, compare_func, 0), PARAMETER(GL_TEXTURE_BORDER_COLOR, border_color, 4),
        PARAMETER(GL_TEXTURE_MIN_LOD, min_lod, 1),           PARAMETER(GL_TEXTURE_MAX_LOD, max_lod, 1),
        PARAMETER(GL_TEXTURE_LOD_BIAS, lod_bias, 1),         PARAMETER(GL_TEXTURE_MAX_ANISOTROPY, max_anisotropy, 1),
    };
    /* The four glTexParameter and glSamplerParameter functions are numbered in this order. */
    enum { INTEGER, FLOATS, SIGNED, UNSIGNED };
    /* For a sampler, skip the base and max level. */
    for (int at = texture ? 0 : 2; at < LA_COUNT(passed_on); at++) {
        if (texture && texture->facts.target == GL_TEXTURE_RECTANGLE && chooses_level(passed_on[at].name)) continue;
        const char *value = (const char *)core + passed_on[at].offset;
        size_t size = 4 * LA_MAX(passed_on[at].floats, 1);
        bool is_border = passed_on[at].name == GL_TEXTURE_BORDER_COLOR;
        if (!memcmp(value, (const char *)sent + passed_on[at].offset, size) &&
            !(is_border && core->border_type != sent->border_type))
            continue;
        int form = !passed_on[at].floats                         ? INTEGER
                   : !is_border || core->border_type == GL_FLOAT ? FLOATS
                   : core->border_type == GL_INT                 ? SIGNED
                                                                 : UNSIGNED;
        if (texture) la_edit_texture(ctx, LA_SCRATCH_UNIT, texture->facts.target, texture->facts.driver_name);
        const la_value args[] = {
            LA_INT(texture ? (uint32_t)texture->facts.target : sampler), LA_INT(passed_on[at].name),
            form == INTEGER ? (la_value)LA_INT(*(const int32_t *)value) : la_queue_data(ctx, value, size)};
        la_enqueue(ctx, (texture ? LA_glTexParameteri : LA_glSamplerParameteri) + form, args, LA_COUNT(args));
    }
}

/* The stored channel or constant that gives `channel` in a legacy format. Luminance, intensity and depth are in red. */
static int stored_channel(int format, bool is_depth, int channel) {
    if (channel == GL_ZERO || channel == GL_ONE) return channel;
    if (channel == GL_ALPHA)
        return format == GL_RGB || format == GL_LUMINANCE || format == GL_RG || format == GL_RED ? GL_ONE
               : is_depth || format == GL_INTENSITY                                              ? GL_RED
                                                                                                 : GL_ALPHA;
    if (format == GL_RGB || format == GL_RGBA) return channel;
    if (format == GL_RG || format == GL_RED)
        return channel == GL_RED || (channel == GL_GREEN && format == GL_RG) ? channel : GL_ZERO;
    return format == GL_ALPHA ? GL_ZERO : GL_RED;
}

/* The driver's swizzle is the legacy format's swizzle composed with the program's. */
static void send_swizzle(la_context *ctx, la_texture *texture, bool compares) {
    const la_texture_parameters *given = &texture->facts.parameters;
    const la_level *base = la_base_level(texture);
    if (!base) return;
    bool is_depth = la_is_depth(base->base_format);
    int format = is_depth ? given->depth_mode : base->base_format;
    /* A shader gets only the first channel of a comparison, and moves it to alpha by itself. */
    if (compares && format == GL_ALPHA) format = GL_INTENSITY;
    for (int at = 0; at < 4; at++) {
        int channel = stored_channel(format, is_depth, given->swizzle[at]);
        if (texture->has_sent_swizzle && texture->sent_swizzle[at] == channel) continue;
        texture->sent_swizzle[at] = channel;
        la_edit_texture(ctx, LA_SCRATCH_UNIT, texture->facts.target, texture->facts.driver_name);
        LA_ENQUEUE(ctx, glTexParameteri, LA_INT(texture->facts.target), LA_INT(GL_TEXTURE_SWIZZLE_R + at),
                   LA_INT(channel));
    }
    texture->has_sent_swizzle = true;
}

void la_forget_sent(la_texture *texture) {
    texture->has_sent = texture->is_settled = texture->has_sent_swizzle = false;
    texture->attached_name = 0;
}

void la_settle_texture(la_context *ctx, la_texture *texture) {
    la_name_texture(ctx, texture);
    bool is_change = !texture->is_settled;
    if (la_waits_elsewhere(ctx, texture)) la_forget_sent(texture);
    else if (!is_change) return;
    la_note_sending(ctx, texture, is_change);
    if (is_change) {
        la_delete_texture(ctx, texture->facts.rim_name);
        texture->facts.rim_name = 0;
    }
    if (!texture->has_sent) forget_parameters(ctx, &texture->sent);
    la_texture_parameters core = core_parameters(texture->facts.parameters, &texture->facts.sampling);
    core.max_level = la_last_level(texture);
    if (la_is_filtered(texture->facts.target)) send_parameters(ctx, texture, 0, &core, &texture->sent);
    if (texture->facts.target != GL_TEXTURE_BUFFER) send_swizzle(ctx, texture, texture->facts.sampling.compares);
    texture->sent = core;
    texture->has_sent = texture->is_settled = true;
}

static void send_bias(la_context *ctx, la_texture *texture, float unit_bias) {
    float bias = texture->facts.parameters.lod_bias + unit_bias;
    if (bias == texture->sent.lod_bias || texture->facts.target == GL_TEXTURE_RECTANGLE) return;
    la_note_sending(ctx, texture, true);
    texture->sent.lod_bias = bias;
    la_edit_texture(ctx, LA_SCRATCH_UNIT, texture->facts.target, texture->facts.driver_name);
    LA_ENQUEUE(ctx, glTexParameterfv, LA_INT(texture->facts.target), LA_INT(GL_TEXTURE_LOD_BIAS),
               la_queue_data(ctx, &bias, sizeof bias));
}

static void attach_buffer(la_context *ctx, la_texture *texture) {
    uint32_t name = la_name_buffer(ctx, texture->buffer);
    if (name == texture->attached_name) return;
    la_note_sending(ctx, texture, true);
    texture->attached_name = name;
    la_edit_texture(ctx, LA_SCRATCH_UNIT, GL_TEXTURE_BUFFER, texture->facts.driver_name);
    LA_ENQUEUE(ctx, glTexBuffer, LA_INT(GL_TEXTURE_BUFFER), LA_INT(texture->buffer_format), LA_INT(name));
}

typedef struct {
    uint32_t name;
    la_texture_parameters parameters;
} driver_sampler;

void la_release_samplers(la_context *ctx) {
    la_map *all = &ctx->driver_samplers;
    for (size_t at = 0; at < all->capacity; at++)
        if (all->cells[at].value)
            la_queue_deletion(ctx, LA_glDeleteSamplers, ((const driver_sampler *)all->cells[at].value)->name);
    la_map_free(all, free);
    memset(ctx->shadow.samplers, LA_UNKNOWN, sizeof ctx->shadow.samplers);
    ctx->common.dirty |= LA_DIRTY_TEXTURES;
}

/* Returns a driver sampler with those parameters. These are immutable and private to the context, so the program's
 * shared sampler objects need no synchronization on the driver. */
static uint32_t sampler_with(la_context *ctx, const la_texture_parameters *core) {
    uint64_t key = la_hash(0, core, sizeof *core);
    driver_sampler *found = la_map_get(&ctx->driver_samplers, key);
    if (found && !memcmp((const char *)&found->parameters, (const char *)core, sizeof *core)) return found->name;
    if (found || ctx->driver_samplers.count >= MOST_SAMPLERS) la_release_samplers(ctx);
    found = malloc(sizeof *found);
    if (!found || !la_map_put(&ctx->driver_samplers, key, found)) return free(found), (uint32_t)la_tear_queue(ctx);
    *found = (driver_sampler){la_create(ctx, LA_glGenSamplers), *core};
    la_texture_parameters sent;
    forget_parameters(ctx, &sent);
    send_parameters(ctx, NULL, found->name, core, &sent);
    return found->name;
}

void la_ready_texture(la_context *ctx, int unit, la_texture *texture, const la_sampling *sampling, float unit_bias) {
    const la_sampler *sampler = ctx->samplers[unit];
    uint32_t driver_name = 0;
    la_settle_texture(ctx, texture);
    if (texture->facts.parameters.depth_mode == GL_ALPHA) send_swizzle(ctx, texture, sampling->compares);
    if (texture->buffer) attach_buffer(ctx, texture);
    if (!la_is_filtered(texture->facts.target)) return;
    if (sampler) {
        la_texture_parameters core = core_parameters(sampler->parameters, sampling);
        core.lod_bias += unit_bias;
        driver_name = sampler_with(ctx, &core);
    } else {
        send_bias(ctx, texture, unit_bias);
    }
    la_queue_sampler(ctx, la_driver_unit(unit), driver_name);
}

void la_release_texture(la_context *ctx, la_texture *texture) {
    la_delete_texture(ctx, texture->facts.rim_name);
    la_delete_texture(ctx, texture->facts.driver_name);
    texture->facts.rim_name = texture->facts.driver_name = 0;
    la_forget_sent(texture);
}
