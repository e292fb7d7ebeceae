#include "draw/shaders.h"

#include <string.h>

#include "draw/primitives.h"
#include "state/errors.h"
#include "state/textures.h"
#include "submit/driver_objects.h"
#include "submit/driver_textures.h"
#include "submit/shadow.h"

static int unit_of(const la_executable *executable, const la_uniform *sampler, int element) {
    return (int)(((const uint32_t *)la_uniform_values(executable, sampler))[element] % LA_MAX_TEXTURE_IMAGE_UNITS);
}

/* Runs its statement for each uniform of an executable that is a sampler. The executable may be null. */
#define EACH_SAMPLER(sampler, executable)                                                                              \
    for (int number = 0; (executable) && number < (executable)->sampler_count; number++)                               \
        for (const la_uniform *sampler = &(executable)->uniforms[(executable)->samplers[number]].facts; sampler;       \
             (sampler) = NULL)

/* Records the target that each unit is sampled as. Returns false if a unit would have two. */
static bool claim_units(const la_executable *executable, uint16_t targets[LA_MAX_TEXTURE_IMAGE_UNITS]) {
    EACH_SAMPLER (sampler, executable) {
        for (int element = 0; element < sampler->length; element++) {
            uint16_t *target = &targets[unit_of(executable, sampler, element)];
            if (*target && *target != sampler->target) return false;
            *target = (uint16_t)sampler->target;
        }
    }
    return true;
}

bool la_samplers_conflict(const la_executable *executable) {
    return !claim_units(executable, (uint16_t[LA_MAX_TEXTURE_IMAGE_UNITS]){0});
}

bool la_stages_conflict(const la_context *ctx) {
    uint16_t targets[LA_MAX_TEXTURE_IMAGE_UNITS] = {0};
    LA_EACH_BIT (unit, ctx->shaders.has_fragment_stage ? 0 : ctx->pipeline.textured)
        targets[unit] = (uint16_t)ctx->pipeline.targets[unit];
    for (int supplier = 0; supplier < LA_SUPPLIERS; supplier++)
        if (!claim_units(ctx->stages.executables[supplier], targets)) return true;
    return false;
}

static uint64_t format_code(const la_texture *texture) {
    switch (texture->facts.target == GL_TEXTURE_BUFFER ? texture->buffer_base_format
                                                       : texture->facts.parameters.depth_mode) {
    case GL_LUMINANCE: return 1;
    case GL_INTENSITY: return 2;
    case GL_ALPHA: return 3;
    case GL_LUMINANCE_ALPHA: return 4;
    default: return 0;
    }
}

uint64_t la_sampler_formats(const la_context *ctx) {
    uint64_t formats = 0;
    for (int supplier = LA_PROGRAM_OBJECT, count = 0; supplier >= 0; supplier--) {
        const la_executable *executable = ctx->stages.executables[supplier];
        EACH_SAMPLER (sampler, executable)
            if (sampler->is_formatted && count < LA_MAX_FORMATTED_SAMPLERS)
                formats |= format_code(ctx->bound[unit_of(executable, sampler, 0)][la_target_number(sampler->target)])
                           << 4 * count++;
    }
    return formats;
}

static void bind_sampled(la_context *ctx, int unit, int target) {
    la_texture *texture = ctx->bound[unit][la_target_number(target)];
    la_sampling room, sampling = *la_sampling_at(ctx, unit, texture, &room);
    float bias = unit < LA_MAX_TEXTURE_UNITS ? ctx->state.texture_lod_bias[unit] : 0;
    ctx->units_touched = LA_MAX(ctx->units_touched, unit + 1);
    if (sampling.complete) la_ready_texture(ctx, unit, texture, &sampling, bias);
    else la_queue_sampler(ctx, la_driver_unit(unit), 0);
    la_queue_texture(ctx, la_driver_unit(unit), target, sampling.complete ? texture->facts.driver_name : 0);
}

void la_bind_sampled_textures(la_context *ctx) {
    for (int supplier = 0; supplier < LA_SUPPLIERS; supplier++) {
        const la_executable *executable = ctx->stages.executables[supplier];
        EACH_SAMPLER (sampler, executable)
            for (int element = 0; element < sampler->length; element++)
                bind_sampled(ctx, unit_of(executable, sampler, element), sampler->target);
    }
}

/* The driver's functions are numbered in the order of their names in legacyarrays/spec/core_calls.py. */
static int setter_of(const la_uniform *uniform) {
    if (uniform->columns > 1) return LA_glUniformMatrix2fv + 3 * (uniform->columns - 2) + uniform->rows - 2;
    return LA_glUniform1fv + 3 * (uniform->rows - 1) + (uniform->letter == 'f' ? 0 : uniform->letter == 'I' ? 2 : 1);
}

static void send_uniform(la_context *ctx, const la_variant *variant, const la_uniform *uniform, int32_t location,
                         const void *values, int count) {
    la_queue_program(ctx, variant->facts.driver_name);
    la_value data = la_queue_data(ctx, values, la_uniform_width(uniform) * (size_t)count);
    for (int element = 0; uniform->target && data.i >= 0 && element < count; element++) {
        int32_t *unit = (int32_t *)(ctx->queue.data.data + data.i) + element;
        *unit = la_driver_unit(*unit);
    }
    bool is_matrix = uniform->columns > 1;
    la_value args[4] = {LA_INT(location), LA_INT(count), LA_INT(GL_FALSE)};
    args[2 + is_matrix] = data;
    la_enqueue(ctx, setter_of(uniform), args, 3 + is_matrix);
}

static void send_uniforms(la_context *ctx, la_variant *variant, const la_executable *executable) {
    int64_t *sent_until = &variant->parts[LA_PROGRAM_OBJECT].sent_until;
    for (int at = 0; *sent_until != executable->clock && at < executable->uniform_count; at++) {
        const la_uniform *uniform = &executable->uniforms[at].facts;
        int32_t location = variant->parts[LA_PROGRAM_OBJECT].locations[at];
        if (executable->uniforms[at].changed_at > *sent_until && location >= 0)
            send_uniform(ctx, variant, uniform, location, la_uniform_values(executable, uniform), uniform->length);
    }
    *sent_until = executable->clock;
}

static void send_program_matrices(la_context *ctx, const la_variant *variant, const la_uniform *uniform,
                                  int32_t location) {
    float matrices[LA_MAX_PROGRAM_MATRICES][16];
    int count = LA_MIN(uniform->length, LA_MAX_PROGRAM_MATRICES);
    for (int at = 0; at < 16 * count; at++)
        matrices[at / 16][at % 16] = (float)ctx->common.matrices[LA_PROGRAM_MATRIX + at / 16][at % 16];
    send_uniform(ctx, variant, uniform, location, matrices, count);
}

/* Sends an assembly program's parameters straight from the context. They are not stored in the executable, since other
 * contexts may use it with their own environment parameters. */
static void send_parameters(la_context *ctx, la_variant *variant, int number) {
    const la_stages *stages = &ctx->stages;
    const la_executable *executable = stages->executables[number];
    int64_t *sent_until = &variant->parts[number].sent_until;
    for (int at = 0; at < executable->uniform_count; at++) {
        const la_uniform_state *each = &executable->uniforms[at];
        int32_t location = variant->parts[number].locations[at];
        if (location < 0) continue;
        if (each->source == LA_FROM_MATRICES) send_program_matrices(ctx, variant, &each->facts, location);
        else if (each->source == LA_FROM_PROGRAM && !*sent_until)
            send_uniform(ctx, variant, &each->facts, location, la_uniform_values(executable, &each->facts),
                         each->facts.length);
        else if (each->source != LA_FROM_PROGRAM && *sent_until <= stages->changed_at[number])
            send_uniform(ctx, variant, &each->facts, location,
                         each->source == LA_FROM_LOCALS ? (const void *)stages->bound[number]->parameters
                                                        : (const void *)stages->environments[number],
                         LA_MIN(each->facts.length, LA_MAX_PROGRAM_PARAMETERS));
    }
    *sent_until = stages->changed_at[number] + 1;
}

/* OpenGL lets a GPU end the process when a shader reads a block that has no buffer. */
static struct la_block_range zeros(la_context *ctx) {
    static char nothing[64 << 10]; /* the largest block that most drivers allow */
    if (!ctx->zero_buffer) {
        ctx->zero_buffer = la_create(ctx, LA_glGenBuffers);
        la_fill_buffer(ctx, ctx->zero_buffer, nothing, sizeof nothing, GL_STATIC_DRAW);
    }
    return (struct la_block_range){ctx->zero_buffer, 0, sizeof nothing};
}

/* Clamps a bound range to its buffer's size. The program's range may overrun, but the driver's must not. */
static struct la_block_range within_buffer(la_context *ctx, const la_buffer_range *range) {
    int64_t size = range->buffer ? range->buffer->facts.size - range->offset : 0;
    if (size <= 0) return zeros(ctx);
    return (struct la_block_range){la_name_buffer(ctx, range->buffer), (uint32_t)range->offset,
                                   (uint32_t)(range->size ? LA_MIN(range->size, size) : size)};
}

void la_feed_shaders(la_context *ctx, la_variant *variant) {
    const la_executable *program = ctx->stages.executables[LA_PROGRAM_OBJECT];
    for (int number = 0; number < LA_PROGRAM_OBJECT; number++)
        if (ctx->stages.executables[number]) send_parameters(ctx, variant, number);
    if (program) send_uniforms(ctx, variant, program);
    for (int index = 0; program && index < program->facts.block_count; index++)
        la_queue_program_block(ctx, index,
                               within_buffer(ctx, &ctx->ranges[LA_UNIFORM_RANGES + program->block_bindings[index]]));
}

/* The geometry shader input type that accepts this drawing mode, or -1 if none does. */
static int geometry_input_for(int mode) {
    if (la_is_between(mode, GL_QUADS, GL_POLYGON)) return -1;
    return la_core_mode(mode >= GL_LINES_ADJACENCY ? mode | LA_WITH_NEIGHBOURS : mode, false);
}

bool la_can_draw_slowly(la_context *ctx, int mode) {
    static const char *const primitives[] = {[1] = "points", [2] = "lines", [3] = "triangles"};
    const la_executable_facts *shaders = &ctx->shaders;
    if (ctx->stages.lacks_text)
        return la_fail(ctx, GL_INVALID_OPERATION, "an assembly program is enabled that has no valid text");
    if (mode == LA_NO_BLOCK) return true;
    if (shaders->has_geometry_stage && geometry_input_for(mode) != shaders->geometry_input)
        return la_fail(ctx, GL_INVALID_OPERATION, "the geometry shader takes %s%s, which mode %d does not give",
                       primitives[la_corners(shaders->geometry_input)],
                       shaders->geometry_input >= GL_LINES_ADJACENCY ? " with adjacency" : "", mode);
    int corners = la_corners(shaders->has_geometry_stage ? shaders->geometry_output : mode);
    if (ctx->capture.is_active && corners != la_corners(ctx->capture.mode))
        return la_fail(ctx, GL_INVALID_OPERATION, "transform feedback is capturing %s, and the draw gives %s",
                       primitives[la_corners(ctx->capture.mode)], primitives[corners]);
    return true;
}
