/* The layout in memory of an image to be unpacked, as glPixelStore describes it. */
#pragma once
#include "state/context.h"

typedef struct {
    const char *first; /* the byte with the first pixel */
    size_t first_bit;  /* for a bitmap, the first pixel's bit in the first byte of each row */
    size_t row_step, image_step;
    bool swaps_bytes, is_lsb_first;
    la_object *storage; /* a reference to the pixel buffer's storage, or null. The caller drops it. */
} la_image;

/* Locates the image in client memory or in the bound unpack buffer. Each size must be at least 1. Returns false, with
 * no GL error, if the image cannot be read whole. */
bool la_find_image(la_context *ctx, const la_memory *memory, int dimensions, const int64_t size[3], size_t pixel_bits,
                   la_image *image);

static inline bool la_bit_at(const la_image *bitmap, size_t column, size_t row) {
    size_t at = bitmap->first_bit + column;
    return (uint8_t)bitmap->first[row * bitmap->row_step + at / 8] >> (bitmap->is_lsb_first ? at % 8 : 7 - at % 8) & 1;
}

/* Whether pixel transfer acts on colours. */
bool la_transfers_colors(const la_state *state);
