/* Where an image that a command is given lies, as glPixelStore describes it. */
#pragma once
#include "state/context.h"

typedef struct {
    const char *first; /* the byte with the first pixel */
    size_t first_bit;  /* of a bitmap's rows, in their first bytes */
    size_t row_step, image_step;
    bool swaps_bytes, is_lsb_first;
    la_object *storage; /* of the pixel buffer that it lies in, if any. The caller drops it. */
} la_image;

/* Each side is at least 1. False, with no error, unless the memory or the bound pixel buffer holds all of it. */
bool la_find_image(la_context *ctx, const la_memory *memory, int dimensions, const int64_t size[3], size_t pixel_bits,
                   la_image *image);

static inline bool la_bit_at(const la_image *bitmap, size_t column, size_t row) {
    size_t at = bitmap->first_bit + column;
    return (uint8_t)bitmap->first[row * bitmap->row_step + at / 8] >> (bitmap->is_lsb_first ? at % 8 : 7 - at % 8) & 1;
}

/* Whether pixel transfer acts on colours. */
bool la_transfers_colors(const la_state *state);
