#include "state/pixel_store.h"

#include "state/arrays.h"
#include "state/memory.h"

/* In the order of la_state.pixel_store_sizes. */
enum { ROW_LENGTH, SKIP_ROWS, SKIP_PIXELS, ALIGNMENT, SKIP_IMAGES, IMAGE_HEIGHT };

bool la_find_image(la_context *ctx, const la_memory *memory, int dimensions, const int64_t size[3], size_t pixel_bits,
                   la_image *image) {
    const int32_t *store = ctx->state.pixel_store_sizes, *flags = ctx->state.pixel_store_flags;
    uint64_t row_bits = pixel_bits * (uint64_t)(store[ROW_LENGTH] ? store[ROW_LENGTH] : size[0]);
    uint64_t alignment = (uint64_t)store[ALIGNMENT],
             row_step = (row_bits + 8 * alignment - 1) / (8 * alignment) * alignment;
    uint64_t skipped_bits = pixel_bits * (uint64_t)store[SKIP_PIXELS];
    uint64_t last_row = (skipped_bits % 8 + pixel_bits * (uint64_t)size[0] + 7) / 8, skipped_bytes = skipped_bits / 8;
    /* Use doubles, which cannot overflow here and are exact for any real memory size. */
    double image_step =
        dimensions < 3 ? 0 : (double)row_step * (double)(store[IMAGE_HEIGHT] ? store[IMAGE_HEIGHT] : size[1]);
    double offset = image_step * store[SKIP_IMAGES] + (double)row_step * store[SKIP_ROWS] + (double)skipped_bytes;
    double needed =
        offset + image_step * (double)(size[2] - 1) + (double)row_step * (double)(size[1] - 1) + (double)last_row;

    la_buffer *buffer = la_has_length(memory) ? NULL : ctx->buffers[LA_UNPACK_BUFFER];
    if ((buffer && (buffer->facts.mapped || buffer->is_behind)) || LA_MAX(needed, image_step) > 0x1p48) return false;
    la_object *storage = buffer ? la_storage_of(ctx, buffer) : NULL;
    la_memory held = storage ? la_memory_in(storage, (uintptr_t)memory->data) : *memory;
    if ((uint64_t)needed > la_extent(&held) || (held.kind == LA_UNSURE && !la_is_mapped(held.data, (size_t)needed)))
        return la_drop(storage), false;
    *image = (la_image){held.data + (size_t)offset,
                        skipped_bits % 8,
                        (size_t)row_step,
                        (size_t)image_step,
                        flags[0],
                        flags[1],
                        storage};
    return true;
}

bool la_transfers_colors(const la_state *state) {
    for (int at = 0; at < 4; at++)
        if (state->color_scales[at] != 1 || state->color_biases[at] != 0) return true;
    return state->map_color;
}
