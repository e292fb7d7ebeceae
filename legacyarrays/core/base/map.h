/* A hash table from integers to non-null pointers. */
#pragma once
#include "base/platform.h"

typedef struct {
    uint64_t key;
    void *value; /* null where the cell is free */
} la_cell;

typedef struct {
    la_cell *cells;
    size_t capacity, count;
} la_map;

void *la_map_get(const la_map *map, uint64_t key);
/* False if memory is short. Replacing a value never fails. */
bool la_map_put(la_map *map, uint64_t key, void *value);
/* Returns what it has removed, or null. Other entries may move to earlier cells. */
void *la_map_remove(la_map *map, uint64_t key);
/* Calls `release`, if there is one, for each value. */
void la_map_free(la_map *map, void (*release)(void *));

/* Every bit of both arguments changes about half the bits of the result. */
static inline uint64_t la_mix(uint64_t hash, uint64_t more) {
    hash = (hash ^ more) * 0xBF58476D1CE4E5B9u + 0x9E3779B97F4A7C15u;
    hash = (hash ^ hash >> 32) * 0x94D049BB133111EBu;
    return hash ^ hash >> 29;
}

/* A fast, weak hash. After a lookup by it, compare the bytes too. */
uint64_t la_hash(uint64_t seed, const void *data, size_t size);
