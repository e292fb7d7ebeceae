/* Legacy meshes repeat a vertex for each face that uses it. Merging the copies lets the GPU shade it about once. */
#pragma once
#include "base/bytes.h"

/* Removes duplicate vertices in place, keeping their order, and remaps the indices. Returns the new vertex count, which
 * is unchanged if out of memory. */
uint32_t la_weld(la_bytes *scratch, char *vertices, uint32_t count, size_t stride, uint32_t *indices,
                 size_t index_count);
