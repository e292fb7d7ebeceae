#include "base/map.h"

#include <stdlib.h>
#include <string.h>

static size_t home_of(const la_map *map, uint64_t key) {
    return (size_t)(key * 0x9E3779B97F4A7C15u >> 32) & (map->capacity - 1);
}

/* The key's own cell, or the free one where it would go. */
static la_cell *cell_for(const la_map *map, uint64_t key) {
    size_t at = home_of(map, key);
    while (map->cells[at].value && map->cells[at].key != key) at = (at + 1) & (map->capacity - 1);
    return &map->cells[at];
}

void *la_map_get(const la_map *map, uint64_t key) { return map->count ? cell_for(map, key)->value : NULL; }

static bool grow(la_map *map) {
    la_map larger = {.capacity = LA_MAX(2 * map->capacity, 16), .count = map->count};
    larger.cells = calloc(larger.capacity, sizeof(la_cell));
    if (!larger.cells) return false;
    for (size_t at = 0; at < map->capacity; at++)
        if (map->cells[at].value) *cell_for(&larger, map->cells[at].key) = map->cells[at];
    free(map->cells);
    *map = larger;
    return true;
}

bool la_map_put(la_map *map, uint64_t key, void *value) {
    if (!la_map_get(map, key)) {
        if (2 * (map->count + 1) > map->capacity && !grow(map)) return false;
        map->count++;
    }
    *cell_for(map, key) = (la_cell){key, value};
    return true;
}

void *la_map_remove(la_map *map, uint64_t key) {
    void *value = la_map_get(map, key);
    if (!value) return NULL;
    size_t mask = map->capacity - 1, hole = (size_t)(cell_for(map, key) - map->cells);
    /* Linear probing stops at a free cell, so move back the entries that probed past this one. */
    for (size_t at = (hole + 1) & mask; map->cells[at].value; at = (at + 1) & mask) {
        if (((at - home_of(map, map->cells[at].key)) & mask) >= ((at - hole) & mask)) {
            map->cells[hole] = map->cells[at];
            hole = at;
        }
    }
    map->cells[hole].value = NULL;
    map->count--;
    return value;
}

void la_map_free(la_map *map, void (*release)(void *)) {
    la_map old = *map;
    *map = (la_map){0};
    for (size_t at = 0; release && at < old.capacity; at++)
        if (old.cells[at].value) release(old.cells[at].value);
    free(old.cells);
}

uint64_t la_hash(uint64_t seed, const void *data, size_t size) {
    const char *bytes = data;
    uint64_t word = 0;
    for (; size >= 8; bytes += 8, size -= 8) {
        memcpy(&word, bytes, 8);
        seed = ((seed << 23 | seed >> 41) ^ word) * 0x9E3779B97F4A7C15u;
    }
    for (word = 0; size; size--) word = word << 8 | (uint8_t)*bytes++;
    return la_mix(seed, word);
}
