/* The GPU layout of some client arrays that are uploaded together. */
#pragma once
#include "state/context.h"

typedef struct {
    int count;
    const la_source *members[LA_SLOT_MATERIAL];
    uint16_t offsets[LA_SLOT_MATERIAL];
    const char *base; /* the lowest of their addresses */
    uint32_t stride;
    uint32_t span;    /* the bytes that a row uses */
    bool is_as_given; /* the client's layout is usable, so it is copied without repacking */
} la_packing;

/* In these functions, `sources` is a mask of indices into plan->sources. */
void la_arrange(la_packing *packing, const la_plan *plan, uint32_t sources);
/* Returns the first of `sources`, plus those that are interleaved with it and have the same static range. */
uint32_t la_interleaved(const la_plan *plan, uint32_t sources);

void la_arrange_one(la_packing *packing, const la_source *source);

/* Writes the packed rows for elements `start` to `stop`, which every member must have. */
void la_pack(const la_packing *packing, int64_t start, int64_t stop, char *rows);
bool la_equals_packed(const la_packing *packing, int64_t start, int64_t stop, const char *rows);
/* Adds the members to a layout, with their first row at that offset. */
void la_bind_packing(const la_packing *packing, la_layout *layout, uint32_t buffer, uint32_t offset);
void la_bind_source(const la_source *source, la_layout *layout, uint32_t buffer, uint32_t offset, uint32_t stride,
                    int type);

/* The size of that many rows in client memory, where the last row has no padding. */
static inline size_t la_given_size(const la_packing *packing, int64_t rows) {
    return (size_t)(rows - 1) * packing->stride + packing->span;
}
