#include "draw/packing.h"

#include <string.h>

#include "base/numbers.h"

uint32_t la_interleaved(const la_plan *plan, uint32_t sources) {
    const la_source *first = &plan->sources[la_lowest_bit(sources)];
    uintptr_t low = (uintptr_t)first->data, high = low + first->element_bytes;
    uint32_t members = sources & (0 - sources);
    LA_EACH_BIT (at, sources & ~members) {
        const la_source *each = &plan->sources[at];
        uintptr_t from = LA_MIN(low, (uintptr_t)each->data),
                  end = LA_MAX(high, (uintptr_t)each->data + each->element_bytes);
        if (each->step != first->step || end - from > first->step) continue;
        if (each->static_start != first->static_start || each->static_stop != first->static_stop) continue;
        members |= 1u << at;
        low = from, high = end;
    }
    return members;
}

static uint32_t packed_size(const la_source *source) {
    return source->letter == 'd' ? source->element_bytes / 2 : (source->element_bytes + 3) & ~3u;
}

void la_arrange(la_packing *packing, const la_plan *plan, uint32_t sources) {
    uintptr_t low = UINTPTR_MAX, high = 0;
    uint32_t used = 0, step = sources ? plan->sources[la_lowest_bit(sources)].step : 0;
    packing->count = 0;
    packing->base = NULL;
    LA_EACH_BIT (at, sources) {
        const la_source *each = packing->members[packing->count++] = &plan->sources[at];
        if ((uintptr_t)each->data < low) packing->base = each->data;
        low = LA_MIN(low, (uintptr_t)each->data);
        high = LA_MAX(high, (uintptr_t)each->data + each->element_bytes);
        used += each->element_bytes;
    }
    /* Keep the client's layout if it is aligned for the GPU and has no other data between the elements. */
    bool is_as_given = sources && high - low <= step && step < used + 4 && step % 4 == 0;
    uint32_t packed = 0;
    for (int at = 0; at < packing->count; at++) {
        const la_source *each = packing->members[at];
        is_as_given =
            is_as_given && each->step == step && each->letter != 'd' && ((uintptr_t)each->data - low) % 4 == 0;
        packing->offsets[at] = (uint16_t)packed;
        packed += packed_size(each);
    }
    for (int at = 0; is_as_given && at < packing->count; at++)
        packing->offsets[at] = (uint16_t)((uintptr_t)packing->members[at]->data - low);
    packing->is_as_given = is_as_given;
    packing->stride = is_as_given ? step : LA_MAX(packed, 4);
    packing->span = is_as_given ? (uint32_t)(high - low) : packing->stride;
}

void la_arrange_one(la_packing *packing, const la_source *source) {
    *packing = (la_packing){1, {source}, .stride = packed_size(source), .span = packed_size(source)};
}

static inline void copy_column(char *to, size_t stride, const char *from, size_t step, size_t rows, size_t size) {
    for (size_t row = 0; row < rows; row++) memcpy(to + row * stride, from + row * step, size);
}

static void pack_column(const la_source *source, int64_t start, size_t rows, char *to, size_t stride) {
    const char *from = source->data + start * source->step;
    size_t step = source->step, size = source->element_bytes;
    if (source->letter == 'd') {
        for (size_t row = 0; row < rows; row++) {
            for (size_t at = 0; at < source->size; at++) {
                float value = (float)la_load_number('d', from + row * step + at * sizeof(double));
                memcpy(to + row * stride + at * sizeof value, &value, sizeof value);
            }
        }
        return;
    }
    /* With a constant size, each copy compiles to an instruction or two. */
    switch (size) {
    case 4: copy_column(to, stride, from, step, rows, 4); break;
    case 8: copy_column(to, stride, from, step, rows, 8); break;
    case 12: copy_column(to, stride, from, step, rows, 12); break;
    case 16: copy_column(to, stride, from, step, rows, 16); break;
    default:
        for (size_t row = 0; row < rows; row++) {
            memset(to + row * stride + packed_size(source) - 4, 0, 4);
            for (size_t at = 0; at < size; at++) to[row * stride + at] = from[row * step + at];
        }
    }
}

void la_pack(const la_packing *packing, int64_t start, int64_t stop, char *rows) {
    size_t count = (size_t)(stop - start);
    if (packing->is_as_given) {
        size_t size = la_given_size(packing, stop - start);
        memcpy(rows, packing->base + start * packing->stride, size);
        for (; size < count * packing->stride; size++) rows[size] = 0;
    } else if (!packing->count) {
        memset(rows, 0, count * packing->stride);
    } else {
        for (int at = 0; at < packing->count; at++)
            pack_column(packing->members[at], start, count, rows + packing->offsets[at], packing->stride);
    }
}

bool la_equals_packed(const la_packing *packing, int64_t start, int64_t stop, const char *rows) {
    if (packing->is_as_given)
        return !memcmp(rows, packing->base + start * packing->stride, la_given_size(packing, stop - start));
    char piece[8192];
    int64_t most = (int64_t)(sizeof piece / packing->stride);
    for (; start < stop; start += most, rows += most * packing->stride) {
        int64_t count = LA_MIN(most, stop - start);
        la_pack(packing, start, start + count, piece);
        if (memcmp(rows, piece, (size_t)count * packing->stride) != 0) return false;
        if (count < most) break;
    }
    return true;
}

void la_bind_source(const la_source *source, la_layout *layout, uint32_t buffer, uint32_t offset, uint32_t stride,
                    int type) {
    layout->slots |= LA_BIT(source->slot);
    layout->bindings[layout->count++] = (la_binding){buffer,         offset,
                                                     (uint16_t)type, (uint16_t)stride,
                                                     source->size,   source->pointer->normalized,
                                                     source->slot,   source->pointer->is_bgra};
}

void la_bind_packing(const la_packing *packing, la_layout *layout, uint32_t buffer, uint32_t offset) {
    for (int at = 0; at < packing->count; at++) {
        const la_source *each = packing->members[at];
        la_bind_source(each, layout, buffer, offset + packing->offsets[at], packing->stride,
                       each->letter == 'd' ? GL_FLOAT : each->pointer->type);
    }
}
