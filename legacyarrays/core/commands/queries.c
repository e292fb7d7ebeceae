/* glGet and glGetError. Queries of limits and of the framebuffer are passed to Python, which holds that data. */
#include "base/matrix.h"
#include "commands/commands.h"
#include "draw/driver_state.h"
#include "state/arrays.h"
#include "state/textures.h"

#define MOST_VALUES 16

/* The conversions of section 6.1.2 of the OpenGL 1.5 specification. */
int la_answer(la_context *ctx, const la_entry *entry, const la_value *args, const double *values, int count,
              bool are_whole) {
    const la_memory *result = args[entry->count - 1].memory;
    char letter = entry->parameters[entry->count - 1].letter;
    size_t size = la_letter_size(letter);
    if (!la_check_memory(ctx, result, (size_t)count * size, "the result's memory")) return 0;
    for (int at = 0; at < count; at++) {
        char *place = result->data + (size_t)at * size;
        if (letter == 'd') memcpy(place, &values[at], size);
        else if (letter == 'f') memcpy(place, &(float){(float)values[at]}, size);
        else if (size == 1) *place = (char)(values[at] != 0);
        else if (are_whole) la_store_integer(letter, place, (int64_t)la_clamp(values[at], -0x1p62, 0x1p62));
        else
            la_store_integer(letter, place,
                             la_nearest(values[at] * (la_is_normalized(args[entry->count - 2].i) ? INT32_MAX : 1)));
    }
    return count;
}

/* These colours are stored unclamped, and are clamped on query if fragment colour clamping is on. */
static bool is_fragment_color(int64_t token) {
    return token == GL_COLOR_CLEAR_VALUE || token == GL_FOG_COLOR || token == GL_BLEND_COLOR ||
           token == GL_ALPHA_TEST_REF || token == GL_TEXTURE_ENV_COLOR || token == GL_TEXTURE_BORDER_COLOR;
}

int la_answer_held(la_context *ctx, const la_entry *entry, const la_value *args, char letter, const void *values,
                   int count) {
    double numbers[MOST_VALUES];
    if (letter == '?') letter = 'i';
    for (int at = 0; at < count; at++)
        numbers[at] = la_load_number(letter, (const char *)values + (size_t)at * la_letter_size(letter));
    if (letter == 'f' && is_fragment_color(args[entry->count - 2].i) && la_clamps(ctx, ctx->state.clamp_fragment_color))
        for (int at = 0; at < count; at++) numbers[at] = la_clamp(numbers[at], 0, 1);
    return la_answer(ctx, entry, args, numbers, count, !la_is_real(letter));
}

static int64_t name_of(const la_buffer *buffer) { return buffer ? buffer->facts.name : 0; }

/* Answers integer queries that are not in the state table. None is negative, so -1 means an unknown token. */
static int64_t whole_value(la_context *ctx, int64_t token) {
    switch (token) {
    case GL_EDGE_FLAG: return ctx->immediate.values[LA_SLOT_EDGE_FLAG][0] != 0;
    case GL_MODELVIEW_STACK_DEPTH: return ctx->stack_depths[LA_MODELVIEW] + 1;
    case GL_PROJECTION_STACK_DEPTH: return ctx->stack_depths[LA_PROJECTION] + 1;
    case GL_TEXTURE_STACK_DEPTH: return ctx->stack_depths[la_texture_stack(ctx)] + 1;
    case GL_CURRENT_MATRIX_STACK_DEPTH_ARB: return ctx->stack_depths[ctx->stack] + 1;
    case GL_ATTRIB_STACK_DEPTH: return ctx->attribute_depth;
    case GL_CLIENT_ATTRIB_STACK_DEPTH: return ctx->client_depth;
    case GL_CLIENT_ACTIVE_TEXTURE: return GL_TEXTURE0 + ctx->client_unit;
    case GL_ARRAY_BUFFER_BINDING: return name_of(ctx->buffers[LA_ARRAY_BUFFER]);
    case GL_ELEMENT_ARRAY_BUFFER_BINDING: return name_of(ctx->arrays->element_buffer);
    case GL_ARRAY_ELEMENT_LOCK_FIRST_EXT: return ctx->arrays->lock_first;
    case GL_ARRAY_ELEMENT_LOCK_COUNT_EXT: return ctx->arrays->lock_count;
    case GL_CLIENT_ARRAYS_ANGLE: return ctx->common.settings.client_arrays != 0;
    case GL_BLEND_SRC:
    case GL_BLEND_DST: return ctx->state.blend_factors[token == GL_BLEND_DST];
    case GL_STENCIL_REF:
    case GL_STENCIL_BACK_REF:
        return (int64_t)la_clamp(ctx->state.stencil_ref[token == GL_STENCIL_BACK_REF], 0,
                                 (double)(LA_BIT(ctx->common.target.stencil_bits) - 1));
    case GL_LIST_INDEX: return ctx->common.list_name;
    case GL_LIST_MODE: return ctx->compiler.mode;
    case GL_RENDER_MODE: return ctx->common.render_mode;
    case GL_NAME_STACK_DEPTH: return ctx->selection.depth;
    case GL_SELECTION_BUFFER_SIZE: return ctx->common.selection.size;
    case GL_FEEDBACK_BUFFER_SIZE: return ctx->common.feedback.size;
    case GL_FEEDBACK_BUFFER_TYPE: return ctx->common.feedback.type;
    case GL_CURRENT_PROGRAM: return ctx->program ? ctx->program->facts.name : 0;
    case GL_VERTEX_ARRAY_BINDING: return ctx->arrays->name;
    case GL_PIXEL_PACK_BUFFER_BINDING: return name_of(ctx->buffers[LA_PACK_BUFFER]);
    case GL_PIXEL_UNPACK_BUFFER_BINDING: return name_of(ctx->buffers[LA_UNPACK_BUFFER]);
    case GL_COPY_READ_BUFFER_BINDING: return name_of(ctx->buffers[LA_COPY_READ_BUFFER]);
    case GL_COPY_WRITE_BUFFER_BINDING: return name_of(ctx->buffers[LA_COPY_WRITE_BUFFER]);
    case GL_TEXTURE_BUFFER_BINDING: return name_of(ctx->buffers[LA_TEXTURE_BUFFER]);
    case GL_UNIFORM_BUFFER_BINDING: return name_of(ctx->buffers[LA_UNIFORM_BUFFER]);
    case GL_TRANSFORM_FEEDBACK_BUFFER_BINDING: return name_of(ctx->buffers[LA_CAPTURE_BUFFER]);
    case GL_TEXTURE_BUFFER_DATA_STORE_BINDING:
        return name_of(ctx->bound[ctx->unit][la_target_number(GL_TEXTURE_BUFFER)]->buffer);
    case GL_SAMPLER_BINDING: return ctx->samplers[ctx->unit] ? ctx->samplers[ctx->unit]->name : 0;
    case GL_PRIMITIVE_RESTART_NV: return ctx->state.primitive_restart;
    case GL_PRIMITIVE_RESTART_INDEX_NV: return ctx->state.primitive_restart_index;
    default:
        for (int number = 0; number < LA_TARGETS; number++)
            if (la_texture_bindings[number] == token) return ctx->bound[ctx->unit][number]->facts.name;
        return -1;
    }
}

static int64_t array_value(const la_context *ctx, int64_t token) {
    for (const la_array_kind *kind = la_array_kinds; token && kind < la_array_kinds + la_array_kind_count; kind++) {
        const la_pointer *pointer = &ctx->arrays->pointers[la_slot_of(ctx, kind)];
        const int64_t values[] = {
            [LA_SIZE] = pointer->is_bgra ? GL_BGRA : pointer->size,
            [LA_TYPE] = pointer->type,
            [LA_STRIDE] = pointer->stride,
            [LA_STATIC_COUNT] = pointer->static_count,
            [LA_BUFFER_NAME] = pointer->is_object ? 0 : name_of(pointer->buffer),
        };
        if (kind->token == token) return (int64_t)(ctx->arrays->enabled >> la_slot_of(ctx, kind) & 1);
        for (int query = 0; query < LA_COUNT(values); query++)
            if (kind->queries[query] == token) return values[query];
    }
    return -1;
}

static int answer_from_python(la_context *ctx, const la_entry *entry, const la_value *args) {
    double answer[2 + MOST_VALUES] = {0};
    la_memory memory = {(char *)answer, sizeof answer, LA_BYTES, NULL};
    if (!la_ask(ctx, LA_ASK_QUERY, (const la_value[]){args[0], {.memory = &memory}})) return 0;
    return la_answer(ctx, entry, args, answer + 2, (int)la_clamp(answer[0], 0, MOST_VALUES), answer[1] != 0);
}

LA_HANDLER(get) {
    static const struct {
        int token, slot, count;
    } currents[] = {
        {GL_CURRENT_COLOR, LA_SLOT_COLOR, 4},         {GL_CURRENT_SECONDARY_COLOR, LA_SLOT_SECONDARY_COLOR, 4},
        {GL_CURRENT_NORMAL, LA_SLOT_NORMAL, 3},       {GL_CURRENT_INDEX, LA_SLOT_INDEX, 1},
        {GL_CURRENT_FOG_COORD, LA_SLOT_FOG_COORD, 1}, {GL_CURRENT_TEXTURE_COORDS, LA_SLOT_TEXCOORD, 4},
    };
    int64_t token = args[0].i, whole = whole_value(ctx, token);
    const la_row *row = whole < 0 && token < LA_ENVIRONMENT_ROW ? la_row_of(token) : NULL;
    if (row) {
        const void *value = la_value_of(ctx, row);
        return value ? la_answer_held(ctx, entry, args, row->letter, value, row->width) : 0;
    }
    bool is_transposed = la_is_between(token, GL_TRANSPOSE_MODELVIEW_MATRIX, GL_TRANSPOSE_TEXTURE_MATRIX) ||
                         token == GL_TRANSPOSE_CURRENT_MATRIX_ARB;
    if (is_transposed || la_is_between(token, GL_MODELVIEW_MATRIX, GL_TEXTURE_MATRIX) ||
        token == GL_CURRENT_MATRIX_ARB) {
        int64_t stack = token - (is_transposed ? GL_TRANSPOSE_MODELVIEW_MATRIX : GL_MODELVIEW_MATRIX);
        double matrix[16];
        if (stack >= LA_TEXTURE_MATRIX) stack = stack == LA_TEXTURE_MATRIX ? la_texture_stack(ctx) : ctx->stack;
        memcpy(matrix, ctx->common.matrices[stack], sizeof matrix);
        if (is_transposed) la_transpose(matrix);
        return la_answer(ctx, entry, args, matrix, 16, false);
    }
    for (int at = 0; at < LA_COUNT(currents); at++) {
        int slot = currents[at].slot + (token == GL_CURRENT_TEXTURE_COORDS ? ctx->unit % LA_MAX_TEXTURE_UNITS : 0);
        if (currents[at].token == token)
            return la_answer_held(ctx, entry, args, 'f', ctx->immediate.values[slot], currents[at].count);
    }
    if (whole < 0) whole = array_value(ctx, token);
    return whole < 0 ? answer_from_python(ctx, entry, args)
                     : la_answer(ctx, entry, args, &(double){(double)whole}, 1, true);
}

static int answer_range(la_context *ctx, const la_entry *entry, const la_value *args, int target, int64_t part) {
    const la_buffer_range *range = la_range_binding(ctx, target, args[1].i);
    if (!range) return 0;
    const int64_t parts[] = {name_of(range->buffer), range->offset, range->size};
    return la_answer_held(ctx, entry, args, 'q', &parts[part], 1);
}

LA_HANDLER(get_indexed) {
    const la_state *state = &ctx->state;
    double values[4];
    switch (args[0].i) {
    case GL_UNIFORM_BUFFER_BINDING:
    case GL_UNIFORM_BUFFER_START:
    case GL_UNIFORM_BUFFER_SIZE:
        return answer_range(ctx, entry, args, GL_UNIFORM_BUFFER, args[0].i - GL_UNIFORM_BUFFER_BINDING);
    case GL_TRANSFORM_FEEDBACK_BUFFER_BINDING: return answer_range(ctx, entry, args, GL_TRANSFORM_FEEDBACK_BUFFER, 0);
    case GL_TRANSFORM_FEEDBACK_BUFFER_START: return answer_range(ctx, entry, args, GL_TRANSFORM_FEEDBACK_BUFFER, 1);
    case GL_TRANSFORM_FEEDBACK_BUFFER_SIZE: return answer_range(ctx, entry, args, GL_TRANSFORM_FEEDBACK_BUFFER, 2);
    case GL_SAMPLE_MASK_VALUE:
        return la_check_range(ctx, "index", args[1].i, 0, 0)
                   ? la_answer_held(ctx, entry, args, 'I', &state->sample_mask_value, 1)
                   : 0;
    case GL_BLEND:
        if (!la_check_draw_buffer(ctx, args[1].i)) return 0;
        return la_answer(ctx, entry, args, &(double){la_blending_buffers(state) >> args[1].i & 1}, 1, true);
    case GL_COLOR_WRITEMASK:
        if (!la_check_draw_buffer(ctx, args[1].i)) return 0;
        for (int channel = 0; channel < 4; channel++)
            values[channel] = la_writes_channel(state, (int)args[1].i, channel);
        return la_answer(ctx, entry, args, values, 4, true);
    default: return la_invalid_enum(ctx, "indexed query", (double)args[0].i);
    }
}

LA_HANDLER(get_error) {
    int error = ctx->common.error;
    ctx->common.error = ctx->common.error_is_new = 0;
    return error;
}
