/* glGet and glGetError. Python answers for the limits and the framebuffer, which only it knows. */
#include "base/matrix.h"
#include "commands/commands.h"
#include "draw/prepare.h"
#include "state/arrays.h"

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

int la_answer_held(la_context *ctx, const la_entry *entry, const la_value *args, char letter, const void *values,
                   int count) {
    double numbers[MOST_VALUES];
    if (letter == '?') letter = 'i';
    for (int at = 0; at < count; at++)
        numbers[at] = la_load_number(letter, (const char *)values + (size_t)at * la_letter_size(letter));
    return la_answer(ctx, entry, args, numbers, count, !la_is_real(letter));
}

static int64_t name_of(const la_buffer *buffer) { return buffer ? buffer->facts.name : 0; }

/* The whole numbers that are no rows of the state table. All of them are at least 0, and any other token gives -1. */
static int64_t whole_value(la_context *ctx, int64_t token) {
    bool is_later = ctx->common.settings.programmable;
    switch (token) {
    case GL_EDGE_FLAG: return ctx->immediate.values[LA_SLOT_EDGE_FLAG][0] != 0;
    case GL_MODELVIEW_STACK_DEPTH: return ctx->stack_depths[LA_MODELVIEW] + 1;
    case GL_PROJECTION_STACK_DEPTH: return ctx->stack_depths[LA_PROJECTION] + 1;
    case GL_TEXTURE_STACK_DEPTH: return ctx->stack_depths[LA_TEXTURE_MATRIX + ctx->unit] + 1;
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
    case GL_CURRENT_PROGRAM: return !is_later ? -1 : ctx->program ? (int64_t)ctx->program->facts.name : 0;
    case GL_VERTEX_ARRAY_BINDING: return is_later ? (int64_t)ctx->arrays->name : -1;
    case GL_PIXEL_PACK_BUFFER_BINDING:
    case GL_PIXEL_UNPACK_BUFFER_BINDING:
        return is_later
                   ? name_of(ctx->buffers[token == GL_PIXEL_PACK_BUFFER_BINDING ? LA_PACK_BUFFER : LA_UNPACK_BUFFER])
                   : -1;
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
            [LA_SIZE] = pointer->size,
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
    bool is_transposed = la_is_between(token, GL_TRANSPOSE_MODELVIEW_MATRIX, GL_TRANSPOSE_TEXTURE_MATRIX);
    if (is_transposed || la_is_between(token, GL_MODELVIEW_MATRIX, GL_TEXTURE_MATRIX)) {
        int64_t stack = token - (is_transposed ? GL_TRANSPOSE_MODELVIEW_MATRIX : GL_MODELVIEW_MATRIX);
        double matrix[16];
        memcpy(matrix, ctx->common.matrices[stack + (stack == LA_TEXTURE_MATRIX ? ctx->unit : 0)], sizeof matrix);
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

LA_HANDLER(get_error) {
    int error = ctx->common.error;
    ctx->common.error = ctx->common.error_is_new = 0;
    return error;
}
