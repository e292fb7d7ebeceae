/* Legacy meshes repeat a vertex for each face that has it. Drawn by one index, it is shaded about once. */
#pragma once
#include "base/bytes.h"

/* Keeps the first of each set of equal vertices, in order, and gives the indices their new places. Returns how many
 * vertices are left, which is all of them if memory is short. */
uint32_t la_weld(la_bytes *scratch, char *vertices, uint32_t count, size_t stride, uint32_t *indices,
                 size_t index_count);
