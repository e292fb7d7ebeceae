#include "submit/shadow.h"

#include <string.h>

#include "state/errors.h"
#include "state/textures.h"
#include "submit/batch.h"
#include "submit/sharing.h"

void la_queue_setting(la_context *ctx, int function, int part, const la_value *values, int count) {
    la_value *known = ctx->shadow.settings[function][part & 7];
    int same = 0;
    while (same < count && known[same].i == values[same].i) same++;
    if (same == count) return;
    memcpy(known, values, (size_t)count * sizeof *values);
    la_enqueue(ctx, function, values, count);
    ctx->common.queued_framebuffer |= function == LA_glBindFramebuffer;
}

static int capability_number(int capability) {
    static const int capabilities[] = {
        GL_BLEND,
        GL_COLOR_LOGIC_OP,
        GL_DEPTH_TEST,
        GL_CULL_FACE,
        GL_POLYGON_OFFSET_FILL,
        GL_POLYGON_SMOOTH,
        GL_SCISSOR_TEST,
        GL_STENCIL_TEST,
        GL_MULTISAMPLE,
        GL_SAMPLE_ALPHA_TO_COVERAGE,
        GL_SAMPLE_ALPHA_TO_ONE,
        GL_SAMPLE_COVERAGE,
        GL_SAMPLE_MASK,
        GL_DEPTH_CLAMP,
        GL_TEXTURE_CUBE_MAP_SEAMLESS,
    };
    _Static_assert(LA_COUNT(capabilities) == LA_DRIVER_CAPABILITIES, "each has a place in the shadow");
    for (int number = 0; number < LA_COUNT(capabilities); number++)
        if (capabilities[number] == capability) return number;
    return -1;
}

static void enable(la_context *ctx, int capability, bool on) {
    la_enqueue(ctx, on ? LA_glEnable : LA_glDisable, &(la_value){.i = capability}, 1);
}

void la_queue_enable(la_context *ctx, int capability, bool on) {
    int number = capability_number(capability);
    if (number >= 0 && ctx->shadow.enabled[number] == on) return;
    if (number >= 0) ctx->shadow.enabled[number] = (int8_t)on;
    enable(ctx, capability, on);
}

void la_queue_blending(la_context *ctx, unsigned buffers) {
    ctx->shadow.enabled[capability_number(GL_BLEND)] = (int8_t)LA_UNKNOWN;
    for (int at = 0; at < LA_MAX_DRAW_BUFFERS; at++)
        la_enqueue(ctx, buffers >> at & 1 ? LA_glEnablei : LA_glDisablei,
                   (const la_value[]){LA_INT(GL_BLEND), LA_INT(at)}, 2);
}

void la_queue_conditions(la_context *ctx, la_conditions wanted) {
    la_conditions known = ctx->shadow.conditions;
    ctx->shadow.conditions = wanted;
    if (known.discards != wanted.discards) enable(ctx, GL_RASTERIZER_DISCARD, wanted.discards);
    if (known.encodes_srgb != wanted.encodes_srgb) enable(ctx, GL_FRAMEBUFFER_SRGB, wanted.encodes_srgb);
    if (known.query == wanted.query && known.mode == wanted.mode) return;
    if (known.query) la_enqueue(ctx, LA_glEndConditionalRender, NULL, 0);
    if (wanted.query) LA_ENQUEUE(ctx, glBeginConditionalRender, LA_INT(wanted.query), LA_INT(wanted.mode));
}

void la_suspend_conditions(la_context *ctx) {
    const la_conditions *known = &ctx->shadow.conditions;
    if (!known->query && !known->discards && !known->encodes_srgb) return;
    la_queue_conditions(ctx, (la_conditions){0});
    ctx->common.dirty |= LA_DIRTY_CONDITIONS;
}

void la_queue_clip_distances(la_context *ctx, int mask) {
    int known = ctx->shadow.clip_distances, all = (1 << LA_CLIP_DISTANCES) - 1;
    ctx->shadow.clip_distances = mask;
    LA_EACH_BIT (plane, (unsigned)(known < 0 ? all : known ^ mask))
        enable(ctx, GL_CLIP_DISTANCE0 + (int)plane, mask >> plane & 1);
}

static void select_unit(la_context *ctx, int unit) {
    if (ctx->shadow.active_unit == unit) return;
    ctx->shadow.active_unit = unit;
    LA_ENQUEUE(ctx, glActiveTexture, LA_INT(GL_TEXTURE0 + unit));
}

void la_queue_sampler(la_context *ctx, int unit, uint32_t name) {
    if (ctx->shadow.samplers[unit] == name) return;
    ctx->shadow.samplers[unit] = name;
    ctx->common.queued_textures[unit] |= 1u << LA_TARGETS;
    LA_ENQUEUE(ctx, glBindSampler, LA_INT(unit), LA_INT(name));
}

void la_queue_texture(la_context *ctx, int unit, int target, uint32_t name) {
    int number = la_target_number(target);
    if (number < 0 || ctx->shadow.textures[unit][number] == name) return;
    /* Closing the batch may bind a texture, and so change the active unit. */
    la_close_batch(ctx);
    ctx->shadow.textures[unit][number] = name;
    ctx->common.queued_textures[unit] |= 1u << number;
    select_unit(ctx, unit);
    LA_ENQUEUE(ctx, glBindTexture, LA_INT(target), LA_INT(name));
}

void la_edit_texture(la_context *ctx, int unit, int target, uint32_t name) {
    la_close_batch(ctx);
    la_queue_texture(ctx, unit, target, name);
    select_unit(ctx, unit);
}

void la_delete_texture(la_context *ctx, uint32_t name) {
    la_queue_deletion(ctx, LA_glDeleteTextures, name);
    int units = LA_MAX(ctx->units_touched, LA_MAX_FIRST_OWN_UNIT) + LA_MAX_OWN_UNITS;
    for (int unit = 0; name && unit < units; unit++)
        for (int number = 0; number < LA_TARGETS; number++)
            if (ctx->shadow.textures[unit][number] == name) ctx->shadow.textures[unit][number] = 0;
}

void la_queue_program(la_context *ctx, uint32_t name) {
    la_close_batch(ctx);
    if (ctx->shadow.draw.program == name) return;
    ctx->shadow.draw.program = name;
    LA_ENQUEUE(ctx, glUseProgram, LA_INT(name));
}

void la_queue_block(la_context *ctx, enum la_block_binding binding, enum la_stream stream, size_t offset, size_t size) {
    int64_t range = (int64_t)((uint64_t)offset << 16 | size);
    if (ctx->shadow.draw.block_ranges[binding] == range) return;
    ctx->shadow.draw.block_ranges[binding] = range;
    LA_ENQUEUE(ctx, glBindBufferRange, LA_INT(GL_UNIFORM_BUFFER), LA_INT(binding),
               LA_INT(ctx->queue.stream_names[stream]), LA_INT(offset), LA_INT(size));
}

void la_queue_program_block(la_context *ctx, int index, struct la_block_range range) {
    struct la_block_range *known = &ctx->shadow.draw.program_blocks[index];
    if (!memcmp(known, &range, sizeof range)) return;
    *known = range;
    ctx->common.queued_blocks = LA_MAX(ctx->common.queued_blocks, index + 1);
    const la_value args[] = {LA_INT(GL_UNIFORM_BUFFER), LA_INT(LA_BINDINGS + index), LA_INT(range.buffer),
                             LA_INT(range.offset), LA_INT(range.size)};
    la_enqueue(ctx, LA_glBindBufferRange, args, 5);
}

static void bind_buffer(la_context *ctx, int target, uint32_t *known, uint32_t buffer) {
    if (*known == buffer) return;
    *known = buffer;
    LA_ENQUEUE(ctx, glBindBuffer, LA_INT(target), LA_INT(buffer));
}

void la_queue_index_buffer(la_context *ctx, uint32_t buffer) {
    bind_buffer(ctx, GL_ELEMENT_ARRAY_BUFFER, &ctx->shadow.draw.index_buffer, buffer);
}

void la_queue_indirect_buffer(la_context *ctx, uint32_t buffer) {
    bind_buffer(ctx, GL_DRAW_INDIRECT_BUFFER, &ctx->shadow.draw.indirect_buffer, buffer);
}

static void set_divisor(la_context *ctx, int location, uint32_t divisor) {
    if (ctx->divisors[location] == divisor) return;
    ctx->divisors[location] = divisor;
    LA_ENQUEUE(ctx, glVertexAttribDivisor, LA_INT(location), LA_INT(divisor));
}

/* The type for an integer shader input. Recorded attributes are GL_FLOAT, but hold the integers' bit patterns. */
static int integer_type(const la_binding *binding, int letter) {
    bool is_integer = la_is_between(binding->type, GL_BYTE, GL_UNSIGNED_INT);
    return is_integer ? binding->type : letter == 'i' ? GL_INT : GL_UNSIGNED_INT;
}

static void point_at(la_context *ctx, int location, const la_layout *layout, int slot, int letter) {
    struct la_draw_shadow *known = &ctx->shadow.draw;
    const la_binding *binding = layout->bindings;
    while (binding->slot != slot) binding++;
    /* Drawing from an array leaves the attribute's current value undefined. */
    memset(known->constants[location], LA_UNKNOWN, sizeof *known->constants);
    if (!memcmp(&known->bindings[location], binding, sizeof *binding)) return;
    known->bindings[location] = *binding;
    bind_buffer(ctx, GL_ARRAY_BUFFER, &known->array_buffer, binding->buffer);
    la_value stride = LA_INT(binding->stride), offset = LA_INT(binding->offset);
    /* Reading half floats as 4-byte integers would overrun the array. The values are undefined anyway, so for those and
     * the packed types, use glVertexAttribPointer. */
    if (letter && (binding->type <= GL_FLOAT || binding->type == GL_DOUBLE))
        LA_ENQUEUE(ctx, glVertexAttribIPointer, LA_INT(location), LA_INT(binding->size),
                   LA_INT(integer_type(binding, letter)), stride, offset);
    else
        LA_ENQUEUE(ctx, glVertexAttribPointer, LA_INT(location), LA_INT(binding->is_bgra ? GL_BGRA : binding->size),
                   LA_INT(binding->type), LA_INT(binding->normalized), stride, offset);
}

static void set_constant(la_context *ctx, int location, const float *value, int letter) {
    float *known = ctx->shadow.draw.constants[location];
    if (!memcmp(known, value, 4 * sizeof *value)) return;
    memcpy(known, value, 4 * sizeof *value);
    if (letter)
        la_enqueue(ctx, letter == 'i' ? LA_glVertexAttribI4iv : LA_glVertexAttribI4uiv,
                   (const la_value[]){LA_INT(location), la_queue_data(ctx, value, 4 * sizeof *value)}, 2);
    else
        LA_ENQUEUE(ctx, glVertexAttrib4f, LA_INT(location), LA_DOUBLE(value[0]), LA_DOUBLE(value[1]),
                   LA_DOUBLE(value[2]), LA_DOUBLE(value[3]));
}

/* Integer and float inputs are set by different calls, so a change of type invalidates the shadow. */
static void set_letter(struct la_draw_shadow *known, int location, uint8_t letter) {
    if (known->letters[location] == letter) return;
    known->letters[location] = letter;
    memset(&known->bindings[location], LA_UNKNOWN, sizeof *known->bindings);
    memset(known->constants[location], LA_UNKNOWN, sizeof *known->constants);
}

void la_queue_inputs(la_context *ctx, const la_variant_facts *variant, const la_layout *layout,
                     const float (*values)[4]) {
    if (ctx->shadow.draw.vertex_array != ctx->vertex_array) {
        ctx->shadow.draw.vertex_array = ctx->vertex_array;
        /* Mesa notices that another context has replaced a buffer's storage only if the binding really changes. */
        if (la_was_shared(ctx)) LA_ENQUEUE(ctx, glBindVertexArray, LA_INT(0));
        LA_ENQUEUE(ctx, glBindVertexArray, LA_INT(ctx->vertex_array));
    }
    uint32_t enabled = 0;
    for (int input = 0; input < variant->input_count; input++) {
        int location = variant->locations[input], slot = variant->slots[input];
        const la_layout *per_instance = &ctx->batch.per_instance;
        bool is_instanced = per_instance->slots >> slot & 1;
        set_letter(&ctx->shadow.draw, location, variant->letters[input]);
        if (is_instanced || layout->slots >> slot & 1) {
            point_at(ctx, location, is_instanced ? per_instance : layout, slot, variant->letters[input]);
            set_divisor(ctx, location, is_instanced ? ctx->batch.divisors[slot] : 0);
            enabled |= 1u << location;
        } else {
            set_constant(ctx, location, values[slot], variant->letters[input]);
        }
    }
    LA_EACH_BIT (location, enabled ^ ctx->enabled_locations) {
        int function = enabled >> location & 1 ? LA_glEnableVertexAttribArray : LA_glDisableVertexAttribArray;
        la_enqueue(ctx, function, &(la_value){.i = (int64_t)location}, 1);
    }
    ctx->enabled_locations = enabled;
}

void la_forget_draw_state(la_context *ctx) { memset(&ctx->shadow.draw, LA_UNKNOWN, sizeof ctx->shadow.draw); }

/* Resets state that the layer relies on and never sets, but that moderngl or a host library may have changed. */
static void restore_basics(la_context *ctx) {
    static const int disabled[] = {
        GL_PRIMITIVE_RESTART, GL_DITHER, GL_RASTERIZER_DISCARD, GL_FRAMEBUFFER_SRGB, GL_LINE_SMOOTH,
    };
    for (int at = 0; at < LA_COUNT(disabled); at++) enable(ctx, disabled[at], false);
    la_queue_clip_distances(ctx, 0);
    enable(ctx, GL_PROGRAM_POINT_SIZE, true);
    LA_ENQUEUE(ctx, glLineWidth, LA_DOUBLE(1));
    LA_SETTING(ctx, glPolygonMode, 0, LA_INT(GL_FRONT_AND_BACK), LA_INT(GL_FILL));
    for (int at = 0; at <= GL_PACK_ALIGNMENT - GL_PACK_SWAP_BYTES; at++) {
        bool is_alignment = GL_PACK_SWAP_BYTES + at == GL_PACK_ALIGNMENT;
        LA_ENQUEUE(ctx, glPixelStorei, LA_INT(GL_PACK_SWAP_BYTES + at), LA_INT(is_alignment));
        LA_ENQUEUE(ctx, glPixelStorei, LA_INT(GL_UNPACK_SWAP_BYTES + at), LA_INT(is_alignment));
    }
    for (int name = GL_PACK_SKIP_IMAGES; name <= GL_UNPACK_IMAGE_HEIGHT; name++)
        LA_ENQUEUE(ctx, glPixelStorei, LA_INT(name), LA_INT(0));
    LA_ENQUEUE(ctx, glBindBuffer, LA_INT(GL_PIXEL_PACK_BUFFER), LA_INT(0));
    LA_ENQUEUE(ctx, glBindBuffer, LA_INT(GL_PIXEL_UNPACK_BUFFER), LA_INT(0));
}

void la_forget_driver_state(la_context *ctx) {
    la_close_batch(ctx);
    la_suspend_conditions(ctx);
    memset(&ctx->shadow, LA_UNKNOWN, sizeof ctx->shadow);
    ctx->shadow.conditions = (la_conditions){0};
    memset(ctx->pipeline.block_offsets, 0xFF, sizeof ctx->pipeline.block_offsets);
    ctx->common.dirty = LA_DIRTY_ALL;
    restore_basics(ctx);
}
