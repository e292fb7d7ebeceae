#include "draw/welding.h"

#include <string.h>

#include "base/map.h"

/* A GPU's post-transform cache holds only recent vertices, so only nearby duplicates are worth finding. A table this
 * small also stays in the CPU's cache. */
#define MOST_CELLS 4096

uint32_t la_weld(la_bytes *scratch, char *vertices, uint32_t count, size_t stride, uint32_t *indices,
                 size_t index_count) {
    size_t cell_count = 16;
    while (cell_count < LA_MIN(2 * (size_t)count, MOST_CELLS)) cell_count *= 2;
    uint32_t *places = la_bytes_reuse(scratch, (count + cell_count) * sizeof *places), kept = 0;
    if (!places) return count;
    uint32_t *cells = memset(places + count, 0, cell_count * sizeof *cells);
    for (uint32_t at = 0; at < count; at++) {
        const char *vertex = vertices + at * stride;
        uint32_t *cell = &cells[la_hash(0, vertex, stride) & (cell_count - 1)];
        if (!kept || memcmp(vertices + *cell * stride, vertex, stride) != 0) {
            if (kept != at) memcpy(vertices + kept * stride, vertex, stride);
            *cell = kept++;
        }
        places[at] = *cell;
    }
    for (size_t at = 0; kept < count && at < index_count; at++) indices[at] = places[indices[at]];
    la_bytes_reset(scratch);
    return kept;
}
