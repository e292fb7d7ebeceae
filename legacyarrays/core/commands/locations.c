/* glGetUniformLocation and glGetAttribLocation, which many programs call for each draw. */
#include <stdlib.h>

#include "commands/commands.h"

typedef struct {
    int32_t kind, location;
    size_t length;
    char name[];
} named_location;

/* Looks up a name, and sets `key` to the map key that it has or would get. Hash collisions take the following keys. */
static named_location *find(const la_executable *executable, int kind, const char *name, size_t length, uint64_t *key) {
    for (*key = la_hash((uint64_t)kind, name, length);; ++*key) {
        named_location *found = la_map_get(&executable->named_locations, *key);
        if (!found || (found->kind == kind && found->length == length && !memcmp(found->name, name, length)))
            return found;
    }
}

bool la_enter_location(la_context *ctx, la_executable *executable, int kind, const la_memory *name, int32_t location) {
    uint64_t key;
    int64_t length = la_text_length(ctx, name, "the name");
    if (length <= 0 || find(executable, kind, name->data, (size_t)length, &key)) return length >= 0;
    named_location *made = malloc(sizeof *made + (size_t)length);
    if (!made || !la_map_put(&executable->named_locations, key, made)) return free(made), la_out_of_memory(ctx);
    *made = (named_location){kind, location, (size_t)length};
    memcpy(made->name, name->data, (size_t)length);
    return true;
}

LA_HANDLER(get_location) {
    la_program *program = la_linked_program(ctx, args[0].i);
    if (!program) return -1;
    la_acquire(&ctx->group->lock);
    la_executable *executable = la_hold(program->executable);
    la_unlock(&ctx->group->lock);
    uint64_t key;
    int64_t length = executable ? la_text_length(ctx, args[1].memory, "the name") : 0;
    const named_location *found =
        length > 0 ? find(executable, entry->constant, args[1].memory->data, (size_t)length, &key) : NULL;
    int32_t location = found ? found->location : -1;
    la_drop(executable);
    la_drop(program);
    return location;
}
