#include "state/memory.h"

#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "state/errors.h"

la_phrase la_describe_size(const la_memory *memory) {
    la_phrase phrase = {"is a null pointer, with 0 bytes"};
    if (la_has_length(memory)) snprintf(phrase.text, sizeof phrase.text, "holds %zu bytes", memory->size);
    else if (memory->data)
        snprintf(phrase.text, sizeof phrase.text, "is the address %zu, with 0 bytes", (size_t)(uintptr_t)memory->data);
    return phrase;
}

la_phrase la_describe_parameter(const la_context *ctx, double value) {
    const la_entry *entry = ctx->gate.calling;
    la_phrase phrase;
    bool is_whole = entry->count && entry->parameters[entry->count - 1].letter == 'i';
    snprintf(phrase.text, sizeof phrase.text, is_whole ? "%.0f" : LA_FLOAT, value);
    return phrase;
}

LA_NOINLINE bool la_check_memory_slowly(la_context *ctx, const la_memory *memory, uint64_t size, const char *what) {
    if (size > la_extent(memory)) {
        la_fail_bounds(ctx, "%s %s, but the call needs %llu", what, la_describe_size(memory).text,
                       (unsigned long long)size);
        return false;
    }
    if (!size || la_is_mapped(memory->data, (size_t)size)) return true;
    la_fail_bounds(ctx, "%s would be %zu bytes at %#zx, where the process has no such memory", what, (size_t)size,
                   (size_t)(uintptr_t)memory->data);
    return false;
}

int64_t la_text_length(la_context *ctx, const la_memory *memory, const char *what) {
    if (la_has_length(memory)) {
        const char *end = memory->size ? memchr(memory->data, 0, memory->size) : NULL;
        return end ? end - memory->data : (int64_t)memory->size;
    }
    for (size_t length = 0;; length++) {
        bool starts_page = !length || (uintptr_t)(memory->data + length) % LA_SMALLEST_PAGE == 0;
        if (starts_page && !la_check_memory(ctx, memory, length + 1, what)) return -1;
        if (!memory->data[length]) return (int64_t)length;
    }
}

void la_trust_if_mapped(la_memory *memory, uint64_t size, la_known_pages *pages) {
    if (memory->kind != LA_UNSURE || !size || size > LA_MIN(la_extent(memory), LA_SMALLEST_PAGE)) return;
    uintptr_t start = (uintptr_t)memory->data;
    for (uintptr_t number = start / LA_SMALLEST_PAGE; number <= (start + size - 1) / LA_SMALLEST_PAGE; number++) {
        uintptr_t *known = &pages->numbers[number % LA_COUNT(pages->numbers)];
        if (*known != number && !la_is_mapped((const void *)(number * LA_SMALLEST_PAGE), 1)) return;
        *known = number;
    }
    memory->kind = LA_TRUSTED;
}

static bool read_vector(la_context *ctx, const la_memory *memory, char letter, int count, const char *what,
                        double *values) {
    size_t size = la_letter_size(letter);
    if (!la_check_memory(ctx, memory, (size_t)count * size, what)) return false;
    if (letter == 'f')
        for (int at = 0; at < count; at++) values[at] = la_load_float(memory->data + (size_t)at * sizeof(float));
    else
        for (int at = 0; at < count; at++) values[at] = la_load_number(letter, memory->data + (size_t)at * size);
    return true;
}

int la_read_numbers(la_context *ctx, const la_entry *entry, const la_value *args, int first, double *values) {
    int count = 0;
    for (int at = first; at < entry->count; at++) {
        const la_parameter *each = &entry->parameters[at];
        if (each->role != LA_INPUT) values[count++] = each->role == LA_REAL ? args[at].d : (double)args[at].i;
        else if (read_vector(ctx, args[at].memory, each->letter, each->length, each->name, values + count))
            count += each->length;
        else return 0;
    }
    return count;
}

/* All forms of a command (f, i, fv, iv) share one handler. */
#define IS_FORM_OF(entry, command) ((entry)->run == la_entries[LA_CALL_##command].run)

/* How many values the pname takes. A pname that is invalid for this command counts as 1, to avoid reading past the
 * caller's data before it is refused. */
static int value_count(const la_entry *entry, int64_t name) {
    switch (name) {
    case GL_AMBIENT:
    case GL_DIFFUSE:
    case GL_SPECULAR: return IS_FORM_OF(entry, glMaterialfv) || IS_FORM_OF(entry, glLightfv) ? 4 : 1;
    case GL_EMISSION:
    case GL_AMBIENT_AND_DIFFUSE: return IS_FORM_OF(entry, glMaterialfv) ? 4 : 1;
    case GL_COLOR_INDEXES: return IS_FORM_OF(entry, glMaterialfv) ? 3 : 1;
    case GL_POSITION: return IS_FORM_OF(entry, glLightfv) ? 4 : 1;
    case GL_SPOT_DIRECTION: return IS_FORM_OF(entry, glLightfv) ? 3 : 1;
    case GL_LIGHT_MODEL_AMBIENT: return IS_FORM_OF(entry, glLightModelfv) ? 4 : 1;
    case GL_FOG_COLOR: return IS_FORM_OF(entry, glFogfv) ? 4 : 1;
    case GL_TEXTURE_ENV_COLOR: return IS_FORM_OF(entry, glTexEnvfv) ? 4 : 1;
    case GL_TEXTURE_BORDER_COLOR:
        return IS_FORM_OF(entry, glTexParameterfv) || IS_FORM_OF(entry, glSamplerParameterfv) ? 4 : 1;
    case GL_TEXTURE_SWIZZLE_RGBA: return IS_FORM_OF(entry, glTexParameterfv) ? 4 : 1;
    case GL_OBJECT_PLANE:
    case GL_EYE_PLANE: return IS_FORM_OF(entry, glTexGenfv) ? 4 : 1;
    case GL_POINT_DISTANCE_ATTENUATION: return IS_FORM_OF(entry, glPointParameterfv) ? 3 : 1;
    default: return 1;
    }
}

/* Python programs often leave out the last of four values, and PyOpenGL lets them. */
static int given_count(const la_entry *entry, const la_value *args) {
    const la_memory *memory = args[entry->count - 1].memory;
    int count = value_count(entry, args[entry->count - 2].i);
    size_t size = la_letter_size(entry->parameters[entry->count - 1].letter);
    return count == 4 && la_has_length(memory) && memory->size == 3 * size ? 3 : count;
}

LA_MEASURE(parameter) {
    return (size_t)given_count(entry, args) * la_letter_size(entry->parameters[entry->count - 1].letter);
}

bool la_read_parameter(la_context *ctx, const la_entry *entry, const la_value *args, double values[4]) {
    int last = entry->count - 1;
    int64_t name = args[last - 1].i;
    const la_parameter *given = &entry->parameters[last];
    values[1] = values[2] = values[3] = 0;
    if (given->role != LA_INPUT) {
        values[0] = given->role == LA_REAL ? args[last].d : (double)args[last].i;
        return value_count(entry, name) == 1 ||
               la_invalid_enum(ctx, "parameter of a command that takes one value", (double)name);
    }
    int count = given_count(entry, args);
    if (!read_vector(ctx, args[last].memory, given->letter, count, "params", values)) return false;
    bool stays_whole = name == GL_TEXTURE_BORDER_COLOR && entry->constant;
    if (count > 1 && la_is_normalized(name) && !stays_whole) {
        values[3] = count == 3 ? 1 : values[3];
        for (int at = 0; !la_is_real(given->letter) && at < count; at++)
            values[at] = la_normalized(given->letter, values[at]);
    }
    return true;
}
