#include "draw/shaders.h"

#include "state/textures.h"
#include "submit/driver_objects.h"
#include "submit/shadow.h"

/* Gives the target that each unit is sampled as, or 0. False if one has two. */
static bool find_sampled(const la_executable *executable, int targets[LA_MAX_TEXTURE_IMAGE_UNITS]) {
    for (int at = 0; at < executable->uniform_count; at++) {
        const la_uniform *uniform = &executable->uniforms[at].facts;
        const uint32_t *units = (const uint32_t *)la_uniform_values(executable, uniform);
        for (int element = 0; uniform->target && element < uniform->length; element++) {
            int *target = &targets[units[element] % LA_MAX_TEXTURE_IMAGE_UNITS];
            if (*target && *target != uniform->target) return false;
            *target = uniform->target;
        }
    }
    return true;
}

bool la_samplers_conflict(const la_executable *executable) {
    return !find_sampled(executable, (int[LA_MAX_TEXTURE_IMAGE_UNITS]){0});
}

void la_bind_sampled_textures(la_context *ctx, const la_executable *executable) {
    int targets[LA_MAX_TEXTURE_IMAGE_UNITS] = {0};
    find_sampled(executable, targets);
    for (int unit = 0; unit < LA_MAX_TEXTURE_IMAGE_UNITS; unit++) {
        int number = targets[unit] ? la_target_number(targets[unit]) : -1;
        if (number < 0) continue;
        la_texture *texture = ctx->bound[unit][number];
        if (texture->facts.sampling.complete) {
            la_settle_texture(ctx, texture);
            la_bias_texture(ctx, texture,
                            unit < LA_COUNT(ctx->state.texture_lod_bias) ? ctx->state.texture_lod_bias[unit] : 0);
        }
        la_queue_texture(ctx, unit, targets[unit], texture->facts.sampling.complete ? texture->facts.driver_name : 0);
    }
}

/* The driver's functions are numbered in the order of their names in legacyarrays/spec/core_calls.py. */
static int setter_of(const la_uniform *uniform) {
    if (uniform->columns > 1) return LA_glUniformMatrix2fv + 3 * (uniform->columns - 2) + uniform->rows - 2;
    return LA_glUniform1fv + 3 * (uniform->rows - 1) + (uniform->letter == 'f' ? 0 : uniform->letter == 'I' ? 2 : 1);
}

void la_send_uniforms(la_context *ctx, const la_executable *executable, la_variant *variant) {
    for (int at = 0; variant->sent_until != executable->clock && at < executable->uniform_count; at++) {
        const la_uniform *uniform = &executable->uniforms[at].facts;
        if (executable->uniforms[at].changed_at <= variant->sent_until || variant->locations[at] < 0) continue;
        la_queue_program(ctx, variant->facts.driver_name);
        size_t size = la_uniform_width(uniform) * (size_t)uniform->length;
        la_value data = la_queue_data(ctx, la_uniform_values(executable, uniform), size);
        bool is_matrix = uniform->columns > 1;
        la_value args[4] = {LA_INT(variant->locations[at]), LA_INT(uniform->length), LA_INT(GL_FALSE)};
        args[2 + is_matrix] = data;
        la_enqueue(ctx, setter_of(uniform), args, 3 + is_matrix);
    }
    variant->sent_until = executable->clock;
}
