#include "state/names.h"

#include "state/errors.h"

#define SHORT_SEARCH 256
#define STEPS_FOR_EACH_RELEASE 8

static char reserved_mark;
#define RESERVED ((void *)&reserved_mark)

static void *object_in(void *value) { return value == RESERVED ? NULL : value; }
static void drop_value(void *value) { la_drop(object_in(value)); }

void la_free_names(la_names *names) { la_map_free(&names->map, drop_value); }

static void destroy_group(la_object *object) {
    la_group *group = (la_group *)object;
    for (int table = 0; table < LA_COUNT(group->tables); table++) la_free_names(&group->tables[table]);
    la_drop_all(&group->deleted);
}

la_group *la_new_group(void) { return la_new(LA_GROUP, sizeof(la_group), destroy_group); }

static la_names *open_table(la_context *ctx, enum la_name_table table) {
    la_acquire(&ctx->group->lock);
    return table >= LA_NAMES_VERTEX_ARRAYS ? &ctx->own_names[table - LA_NAMES_VERTEX_ARRAYS]
                                           : &ctx->group->tables[table];
}

static void close_table(la_context *ctx) { la_unlock(&ctx->group->lock); }

static uint32_t reserve(la_names *names, uint32_t count) {
    uint64_t first = LA_MAX(names->lowest_free, 1);
    for (uint64_t name = first; name < first + count; name++)
        if (la_map_get(&names->map, name)) first = name + 1;
    if (first + count > UINT32_MAX) return 0;
    for (uint64_t name = first; name < first + count; name++) {
        if (la_map_put(&names->map, name, RESERVED)) continue;
        while (name > first) la_map_remove(&names->map, --name);
        return 0;
    }
    names->lowest_free = (uint32_t)(first + count);
    return (uint32_t)first;
}

uint32_t la_generate_names(la_context *ctx, enum la_name_table table, int64_t count) {
    if (!la_check_not_negative(ctx, "n", count) || !count) return 0;
    if (count > LA_MAX_NAMES_PER_CALL) {
        la_fail(ctx, GL_OUT_OF_MEMORY, "%lld names were asked for, and the limit is %d", (long long)count,
                LA_MAX_NAMES_PER_CALL);
        return 0;
    }
    uint32_t first = reserve(open_table(ctx, table), (uint32_t)count);
    close_table(ctx);
    if (!first) la_out_of_memory(ctx);
    return first;
}

bool la_has_name(la_context *ctx, enum la_name_table table, int64_t name) {
    bool is_known = la_map_get(&open_table(ctx, table)->map, (uint64_t)name);
    close_table(ctx);
    return is_known;
}

void *la_find_name(la_context *ctx, enum la_name_table table, int64_t name) {
    void *object = la_hold(object_in(la_map_get(&open_table(ctx, table)->map, (uint64_t)name)));
    close_table(ctx);
    return object;
}

bool la_enter_name(la_context *ctx, enum la_name_table table, int64_t name, void *object) {
    la_map *map = &open_table(ctx, table)->map;
    void *old = la_map_get(map, (uint64_t)name);
    bool is_entered = la_map_put(map, (uint64_t)name, object);
    if (is_entered) la_hold(object);
    close_table(ctx);
    drop_value(old);
    return is_entered || la_out_of_memory(ctx);
}

/* Rewinds the search for free names only once enough were released to pay for skipping those that are in use. */
static void note_release(la_names *names, uint32_t name) {
    names->lowest_released = names->released++ ? LA_MIN(names->lowest_released, name) : name;
    if (names->map.count > SHORT_SEARCH + STEPS_FOR_EACH_RELEASE * (size_t)names->released) return;
    names->lowest_free = names->lowest_released;
    names->released = 0;
}

void *la_release_name(la_context *ctx, enum la_name_table table, int64_t name) {
    la_names *names = open_table(ctx, table);
    void *value = la_map_remove(&names->map, (uint64_t)name);
    if (value && name < names->lowest_free) note_release(names, (uint32_t)name);
    close_table(ctx);
    return object_in(value);
}

la_object *la_list_names(la_context *ctx, enum la_name_table table) {
    const la_map *map = &open_table(ctx, table)->map;
    la_object *storage = la_new_storage(NULL, map->count * sizeof(uint32_t));
    for (size_t at = 0, count = 0; storage && at < map->capacity; at++)
        if (map->cells[at].value) ((uint32_t *)storage->shown)[count++] = (uint32_t)map->cells[at].key;
    close_table(ctx);
    if (!storage) la_out_of_memory(ctx);
    return storage;
}
