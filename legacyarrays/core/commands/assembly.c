/* Binding ARB assembly programs and setting their parameters. entry->constant is 1 for the commands on local
 * parameters, and 0 for those on environment parameters. */
#include "commands/commands.h"
#include "state/names.h"
#include "state/stages.h"
#include "submit/sharing.h"

void la_bind_assembly(la_context *ctx, int number, la_assembly *assembly) {
    LA_REPLACE(ctx->stages.bound[number], assembly);
    /* A sharing context may have changed the program's parameters, so have them sent again. */
    ctx->stages.changed_at[number] += la_was_shared(ctx);
    la_choose_stages(ctx);
}

/* Returns a new reference to the named program, creating it if needed, or null after an error. */
static la_assembly *named_assembly(la_context *ctx, uint32_t name, int target) {
    la_assembly *assembly = la_find_name(ctx, LA_NAMES_ASSEMBLIES, name);
    if (assembly && assembly->facts.target == target) return assembly;
    if (assembly) la_fail(ctx, GL_INVALID_OPERATION, "program %lu is one of the other stage", (unsigned long)name);
    else if (!(assembly = la_new_assembly(name, target))) la_out_of_memory(ctx);
    else if (la_enter_name(ctx, LA_NAMES_ASSEMBLIES, name, assembly)) return assembly;
    la_drop(assembly);
    return NULL;
}

LA_HANDLER(bind_assembly) {
    int number = la_assembly_number(ctx, args[0].i);
    if (number < 0) return 0;
    la_assembly *assembly =
        args[1].i ? named_assembly(ctx, (uint32_t)args[1].i, (int)args[0].i) : la_hold(ctx->stages.defaults[number]);
    if (assembly) la_bind_assembly(ctx, number, assembly);
    la_drop(assembly);
    return 0;
}

/* Returns the address of `count` parameters that start at the call's index, or null after an error. */
static float *parameters_at(la_context *ctx, const la_entry *entry, const la_value *args, int64_t count) {
    int number = la_assembly_number(ctx, args[0].i);
    if (number < 0 || !la_check_range(ctx, "count", count, 0, LA_MAX_PROGRAM_PARAMETERS) ||
        !la_check_range(ctx, "index", args[1].i, 0, LA_MAX_PROGRAM_PARAMETERS - LA_MAX(count, 1)))
        return NULL;
    return (entry->constant ? ctx->stages.bound[number]->parameters : ctx->stages.environments[number])[args[1].i];
}

static void store(la_context *ctx, int64_t target, float *place, const void *values, size_t size) {
    if (!memcmp(place, values, size)) return;
    memcpy(place, values, size);
    ctx->stages.changed_at[la_assembly_number(ctx, target)]++;
}

LA_HANDLER(program_parameter) {
    double given[4];
    float *place = la_read_numbers(ctx, entry, args, 2, given) ? parameters_at(ctx, entry, args, 1) : NULL;
    if (!place) return 0;
    const float values[4] = {(float)given[0], (float)given[1], (float)given[2], (float)given[3]};
    store(ctx, args[0].i, place, values, sizeof values);
    return 0;
}

LA_MEASURE(program_parameters) { return (uint64_t)LA_MAX(args[2].i, 0) * sizeof(float[4]); }

LA_HANDLER(program_parameters) {
    float *place = parameters_at(ctx, entry, args, args[2].i);
    size_t size = (size_t)la_measure_program_parameters(entry, args);
    if (place && size && la_check_memory(ctx, args[3].memory, size, "params"))
        store(ctx, args[0].i, place, args[3].memory->data, size);
    return 0;
}

LA_HANDLER(get_program_parameter) {
    const float *place = parameters_at(ctx, entry, args, 1);
    return place ? la_answer_held(ctx, entry, args, 'f', place, 4) : 0;
}
