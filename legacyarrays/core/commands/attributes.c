/* The per-vertex calls. They write to ctx->recorder, so the same code serves immediate mode and list compilation. */
#include "commands/commands.h"
#include "draw/recorder.h"

static void record_numbers(la_context *ctx, const la_entry *entry, const la_value *args, int first, int slot) {
    double given[4];
    float value[4] = {0, 0, 0, 1};
    int size = la_read_numbers(ctx, entry, args, first, given);
    char letter = entry->flags & LA_NORMALIZES ? entry->parameters[first].letter : 'd';
    for (int at = 0; at < size; at++) value[at] = (float)la_normalized(letter, given[at]);
    if (size) la_record(ctx, slot, size, value);
}

LA_HANDLER(attribute) {
    record_numbers(ctx, entry, args, 0, entry->constant);
    return 0;
}

static bool check_unit(la_context *ctx, int64_t unit) {
    return la_check_enum_range(ctx, "texture unit", unit, GL_TEXTURE0, GL_TEXTURE0 + LA_MAX_TEXTURE_UNITS - 1);
}

static int generic_slot(int64_t index) { return index ? LA_SLOT_GENERIC + (int)index : LA_SLOT_POSITION; }

LA_HANDLER(unit_attribute) {
    if (check_unit(ctx, args[0].i))
        record_numbers(ctx, entry, args, 1, LA_SLOT_TEXCOORD + (int)(args[0].i - GL_TEXTURE0));
    return 0;
}

LA_HANDLER(generic_attribute) {
    if (la_check_range(ctx, "index", args[0].i, 0, LA_MAX_GENERIC_ATTRIBUTES - 1))
        record_numbers(ctx, entry, args, 1, generic_slot(args[0].i));
    return 0;
}

LA_HANDLER(integer_attribute) {
    double given[4] = {0, 0, 0, 1};
    float value[4];
    if (!la_check_range(ctx, "index", args[0].i, 0, LA_MAX_GENERIC_ATTRIBUTES - 1) ||
        !la_read_numbers(ctx, entry, args, 1, given))
        return 0;
    for (int at = 0; at < 4; at++) value[at] = la_with_bits((uint32_t)(int64_t)given[at]);
    la_record(ctx, generic_slot(args[0].i), 4, value);
    return 0;
}

/* The arguments are: a texture unit or attribute index (if any), the type, `normalized` (generic attributes only) and
 * the packed word. entry->constant is 10 * slot + size. */
LA_HANDLER(packed_attribute) {
    int slot = entry->constant / 10, size = entry->constant % 10;
    bool normalizes = slot == LA_SLOT_GENERIC ? args[2].i : slot > LA_SLOT_POSITION && slot < LA_SLOT_TEXCOORD;
    char letter = la_array_letter(args[entry->type_at].i);
    double word;
    if (!la_is_packed(letter)) return la_invalid_enum(ctx, "packed type", (double)args[entry->type_at].i);
    if (slot == LA_SLOT_GENERIC) {
        if (!la_check_range(ctx, "index", args[0].i, 0, LA_MAX_GENERIC_ATTRIBUTES - 1)) return 0;
        slot = generic_slot(args[0].i);
    } else if (entry->type_at) {
        if (!check_unit(ctx, args[0].i)) return 0;
        slot += (int)(args[0].i - GL_TEXTURE0);
    }
    if (!la_read_numbers(ctx, entry, args, entry->count - 1, &word)) return 0;
    float value[4] = {0, 0, 0, 1};
    for (int at = 0; at < size; at++) value[at] = la_unpack(letter, (uint32_t)word, (size_t)at, normalizes);
    la_record(ctx, slot, size, value);
    return 0;
}

/* Versions of the `attribute` handler for each size of the commonest types, so that they compile without loops. */
#define RECORD(size, VALUE)                                                                                            \
    const float x = VALUE(0), y = (size) > 1 ? VALUE(1 % (size)) : 0, z = (size) > 2 ? VALUE(2 % (size)) : 0;          \
    const float w = (size) > 3 ? VALUE(3 % (size)) : 1;                                                                \
    if (entry->constant == LA_SLOT_POSITION) la_record_vertex(ctx, size, x, y, z, w);                                  \
    else la_record_attribute(ctx, entry->constant, size, x, y, z, w);                                                  \
    return 0

#define REAL_ARGUMENT(at) ((float)args[at].d)
#define BYTE_ARGUMENT(at) ((float)la_normalized('B', (uint8_t)args[at].i))
#define FLOAT_ELEMENT(at) la_load_float(bytes + (at) * sizeof(float))
#define DOUBLE_ELEMENT(at) ((float)la_load_number('d', bytes + (at) * sizeof(double)))
#define BYTE_ELEMENT(at) ((float)la_normalized('B', (uint8_t)bytes[at]))

#define ATTRIBUTE(size, letter, type, ARGUMENT, ELEMENT)                                                               \
    LA_HANDLER(attribute_##size##letter) { RECORD(size, ARGUMENT); }                                                   \
    LA_HANDLER(attribute_##size##letter##v) {                                                                          \
        if (!la_check_memory(ctx, args[0].memory, (size) * sizeof(type), entry->parameters[0].name)) return 0;         \
        const char *bytes = args[0].memory->data;                                                                      \
        RECORD(size, ELEMENT);                                                                                         \
    }
#define REAL_ATTRIBUTES(size)                                                                                          \
    ATTRIBUTE(size, f, float, REAL_ARGUMENT, FLOAT_ELEMENT) ATTRIBUTE(size, d, double, REAL_ARGUMENT, DOUBLE_ELEMENT)

REAL_ATTRIBUTES(1)
REAL_ATTRIBUTES(2)
REAL_ATTRIBUTES(3)
REAL_ATTRIBUTES(4)
ATTRIBUTE(3, B, uint8_t, BYTE_ARGUMENT, BYTE_ELEMENT)
ATTRIBUTE(4, B, uint8_t, BYTE_ARGUMENT, BYTE_ELEMENT)

LA_HANDLER(set_attribute) {
    float value[4];
    for (int at = 0; at < 4; at++) value[at] = la_with_bits((uint32_t)args[1 + at].i);
    int64_t slot = args[0].i;
    if (!la_check_range(ctx, "slot", slot, 0, LA_SLOT_COUNT - 1)) return 0;
    if (slot >= LA_SLOT_MATERIAL) la_apply_material(ctx, 1u << (slot - LA_SLOT_MATERIAL), value);
    else la_set_current(ctx, (int)slot, value);
    return 0;
}
