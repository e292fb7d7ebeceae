#include "lists/steps.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "state/errors.h"
#include "state/memory.h"
#include "state/names.h"

#define SMALLEST_CHUNK ((size_t)192)
#define LARGEST_CHUNK ((size_t)64 << 10)
/* How many lists and steps run between checks for Ctrl-C. A flush may be slow, so it counts as FLUSH_WORK steps. */
#define SIGNAL_PERIOD 32768
#define FLUSH_WORK (SIGNAL_PERIOD / 16)

/* Steps hold pointers to their own data, so they are allocated from chunks that never move. */
struct la_chunk {
    la_chunk *earlier;
    size_t used, size;
    la_value data[];
};

static void destroy_list(la_object *object) {
    la_list *list = (la_list *)object;
    for (const la_step *step = list->first; step; step = step->next) {
        const la_entry *entry = &la_entries[step->number];
        for (int at = 0; at < entry->count; at++)
            if (entry->parameters[at].role == LA_OBJECT) la_drop(step->args[at].object);
    }
    while (list->chunks) {
        la_chunk *chunk = list->chunks;
        list->chunks = chunk->earlier;
        free(chunk);
    }
}

la_list *la_new_list(void) { return la_new(LA_LIST, sizeof(la_list), destroy_list); }

static size_t padded(size_t size) { return (size + sizeof(la_value) - 1) / sizeof(la_value) * sizeof(la_value); }

static void *take_room(la_list *list, size_t size) {
    la_chunk *chunk = list->chunks;
    if (!chunk || chunk->size - chunk->used < size) {
        size_t room = LA_MAX(size, chunk ? LA_MIN(2 * chunk->size, LARGEST_CHUNK) : SMALLEST_CHUNK);
        chunk = malloc(sizeof *chunk + room);
        if (!chunk) return NULL;
        *chunk = (la_chunk){list->chunks, 0, room};
        list->chunks = chunk;
    }
    chunk->used += size;
    return (char *)chunk->data + chunk->used - size;
}

static uint64_t size_behind(const la_entry *entry, const la_value *args, int at) {
    const la_parameter *parameter = &entry->parameters[at];
    if (entry->measure) return entry->measure(entry, args);
    return parameter->length ? parameter->length * la_letter_size(parameter->letter) : args[at].memory->size;
}

const la_step *la_add_step(la_context *ctx, la_list *list, const la_entry *entry, const la_value *args) {
    size_t size = sizeof(la_step) + entry->count * sizeof *args;
    for (int at = 0; at < entry->count; at++) {
        if (entry->parameters[at].role != LA_INPUT) continue;
        uint64_t more = size_behind(entry, args, at);
        if (!la_check_memory(ctx, args[at].memory, more, entry->parameters[at].name)) return NULL;
        if (more > LA_MAX_OBJECT_BYTES) return la_out_of_memory(ctx), NULL;
        size += padded(sizeof(la_memory)) + padded((size_t)more);
    }
    la_step *step = take_room(list, size);
    if (!step) return la_out_of_memory(ctx), NULL;
    step->next = NULL;
    step->number = (int32_t)(entry - la_entries);
    step->blamed = step->number < LA_FIRST_SERVICE ? step->number : (int32_t)(ctx->gate.calling - la_entries);
    char *rest = (char *)(step->args + entry->count);
    for (int at = 0; at < entry->count; at++) {
        step->args[at] = args[at];
        if (entry->parameters[at].role == LA_OBJECT) la_hold(args[at].object);
        if (entry->parameters[at].role != LA_INPUT) continue;
        la_memory *copy = (la_memory *)rest;
        *copy = (la_memory){rest + padded(sizeof *copy), (size_t)size_behind(entry, args, at), LA_BYTES, NULL};
        if (copy->size) memcpy(copy->data, args[at].memory->data, copy->size);
        step->args[at].memory = copy;
        rest = copy->data + padded(copy->size);
    }
    *(list->last ? &list->last->next : &list->first) = step;
    return list->last = step;
}

/* A list that calls itself twice would make 2^64 calls within the nesting limit. So once too many calls have hit that
 * limit, all nested calls are skipped until the outermost list returns. */
static bool may_nest(la_context *ctx) {
    if (!ctx->list_depth) ctx->list_overruns = 0;
    if (ctx->list_depth < LA_MAX_LIST_NESTING && ctx->list_overruns <= LA_MAX_LIST_OVERRUNS) return true;
    ctx->list_overruns = LA_MIN(ctx->list_overruns, LA_MAX_LIST_OVERRUNS) + 1;
    return false;
}

void la_call_list(la_context *ctx, uint32_t name) {
    if (++ctx->list_work > SIGNAL_PERIOD) {
        ctx->list_work = 0;
        la_upward.check_signals(ctx);
    }
    la_list *list = la_find_name(ctx, LA_NAMES_LISTS, name);
    if (list && list->first && may_nest(ctx)) {
        const la_entry *caller = ctx->gate.calling;
        int64_t steps = 0, flushes = ctx->common.stats.flushes;
        ctx->list_depth++;
        for (const la_step *step = list->first; step && !ctx->interrupted; step = step->next, steps++) {
            const la_entry *entry = &la_entries[step->number];
            ctx->gate.calling = step->blamed < LA_FIRST_SERVICE ? &la_entries[step->blamed] : caller;
            ctx->untraced[step->number](ctx, entry, step->args);
        }
        ctx->list_depth--;
        ctx->list_work += steps + (ctx->common.stats.flushes - flushes) * FLUSH_WORK;
        ctx->gate.calling = caller;
    }
    la_drop(list);
}
