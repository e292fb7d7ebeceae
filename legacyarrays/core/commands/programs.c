/* glUseProgram and glUniform. glUniform changes only the layer's copy, which the next draw that needs it uploads. */
#include "commands/commands.h"
#include "draw/shaders.h"
#include "draw/variants.h"
#include "state/names.h"
#include "submit/sharing.h"

void la_use_program(la_context *ctx, la_program *program) {
    la_program *before = ctx->program;
    la_executable *old = ctx->executable;
    la_acquire(&ctx->group->lock);
    ctx->program = la_hold(program);
    ctx->executable = program ? la_hold(program->executable) : NULL;
    if (program) program->facts.users++;
    bool is_left = before && !--before->facts.users && before->facts.deleted;
    bool is_outdated = before && old && before->executable != old;
    la_unlock(&ctx->group->lock);
    if (old != ctx->executable) la_choose_stages(ctx);
    if (is_outdated) la_forget_variants(ctx, old);
    if (is_left) la_ask(ctx, LA_ASK_LEFT_PROGRAM, &(la_value){.i = before->facts.name});
    la_drop(old);
    la_drop(before);
}

la_program *la_linked_program(la_context *ctx, int64_t given) {
    long long name = given;
    la_program *program = la_find_name(ctx, LA_NAMES_PROGRAMS, name);
    if (!program) la_fail(ctx, GL_INVALID_VALUE, "%lld is not the name of a shader or a program", name);
    else if (program->base.kind != LA_PROGRAM)
        la_fail(ctx, GL_INVALID_OPERATION, "%lld is a shader, not a program", name);
    else if (!program->executable)
        la_fail(ctx, GL_INVALID_OPERATION, "program %lld has not been linked with success", name);
    else return program;
    la_drop(program);
    return NULL;
}

LA_HANDLER(use_program) {
    if (ctx->capture.is_active) return la_fail(ctx, GL_INVALID_OPERATION, "transform feedback is active");
    la_program *program = args[0].i ? la_linked_program(ctx, args[0].i) : NULL;
    if (args[0].i && !program) return 0;
    if (program != ctx->program || (program && program->executable != ctx->executable)) la_use_program(ctx, program);
    /* another context may have changed its sampler uniforms */
    else if (la_was_shared(ctx)) ctx->common.dirty |= LA_DIRTY_TEXTURES;
    la_drop(program);
    return 0;
}

static int rows_of(const la_entry *entry) { return entry->constant % 10; }
static int columns_of(const la_entry *entry) { return entry->constant / 10; }

LA_MEASURE(uniform) { return (uint64_t)LA_MAX(args[1].i, 0) * 4 * (uint64_t)(rows_of(entry) * columns_of(entry)); }

/* Returns value number `place` of the call as the uniform stores it. `given` is row-major if `is_transposed`. */
static uint32_t held_value(const la_uniform *uniform, char letter, bool is_transposed, const char *given,
                           size_t place) {
    if (is_transposed) {
        size_t rows = (size_t)uniform->rows, columns = (size_t)uniform->columns, inside = place % (rows * columns);
        place += inside % rows * columns + inside / rows - inside;
    }
    uint32_t value;
    memcpy(&value, given + 4 * place, sizeof value);
    return uniform->letter == 'b' ? la_load_number(letter, given + 4 * place) != 0 : value;
}

static void store_values(la_context *ctx, int64_t location, char letter, bool is_transposed, const char *given,
                         int64_t count) {
    la_executable *executable = ctx->executable;
    la_uniform_state *state = &executable->uniforms[executable->locations[location].uniform];
    const la_uniform *uniform = &state->facts;
    size_t width = la_uniform_width(uniform), values = (size_t)count * width / 4;
    for (size_t at = 0; uniform->target && at < values; at++) {
        int32_t unit = (int32_t)held_value(uniform, letter, false, given, at);
        if (la_is_between(unit, 0, ctx->common.settings.texture_units - 1)) continue;
        la_fail(ctx, GL_INVALID_VALUE, "the texture unit for %.63s is %ld, and must lie between 0 and %d",
                (const char *)uniform->name, (long)unit, ctx->common.settings.texture_units - 1);
        return;
    }
    uint32_t *held =
        (uint32_t *)(la_uniform_values(executable, uniform) + (size_t)executable->locations[location].element * width);
    bool differs = false;
    for (size_t at = 0; at < values; at++) {
        uint32_t value = held_value(uniform, letter, is_transposed, given, at);
        differs |= held[at] != value;
        held[at] = value;
    }
    if (!differs) return;
    state->changed_at = ++executable->clock;
    ctx->common.dirty |= uniform->target ? LA_DIRTY_TEXTURES : LA_DIRTY_UNIFORMS;
}

LA_HANDLER(uniform) {
    const la_parameter *last = &entry->parameters[entry->count - 1];
    const la_executable *executable = ctx->executable;
    int64_t location = args[0].i, count = last->role == LA_INPUT ? args[1].i : 1;
    if (!la_check_not_negative(ctx, "count", count)) return 0;
    if (!ctx->program) return la_fail(ctx, GL_INVALID_OPERATION, "no program is in use");
    if (location == -1) return 0;
    if (!executable || location < 0 || location >= executable->location_count)
        return la_fail(ctx, GL_INVALID_OPERATION, "the program has no uniform at location %lld", (long long)location);
    const la_uniform *uniform = &executable->uniforms[executable->locations[location].uniform].facts;
    bool has_shape = uniform->rows == rows_of(entry) && uniform->columns == columns_of(entry);
    if (has_shape && count > 1 && !uniform->is_array)
        return la_fail(ctx, GL_INVALID_OPERATION, "%.63s is no array, so count must be 1", (const char *)uniform->name);
    if (!has_shape || (uniform->letter != 'b' && uniform->letter != last->letter))
        return la_fail(ctx, GL_INVALID_OPERATION, "%.63s is a " LA_TOKEN ", which this call cannot set",
                       (const char *)uniform->name, (double)uniform->type);
    if (last->role == LA_INPUT) {
        /* Values past the end of the uniform array are ignored, so the caller need not supply them. */
        const la_memory *given = args[entry->count - 1].memory;
        count = LA_MIN(count, uniform->length - executable->locations[location].element);
        if (la_check_memory(ctx, given, (uint64_t)count * la_uniform_width(uniform), "value"))
            store_values(ctx, location, last->letter, uniform->columns > 1 && args[2].i, given->data, count);
        return 0;
    }
    union {
        float real;
        int32_t whole;
    } given[4] = {{0}};
    for (int at = 0; at < uniform->rows; at++) {
        if (last->role == LA_REAL) given[at].real = (float)args[1 + at].d;
        else given[at].whole = (int32_t)args[1 + at].i;
    }
    store_values(ctx, location, last->letter, false, (const char *)given, 1);
    return 0;
}
