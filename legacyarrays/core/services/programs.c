/* Services (calls from Python into the core) for program objects. */
#include <stdlib.h>

#include "draw/shaders.h"
#include "draw/variants.h"
#include "services/services.h"
#include "state/textures.h"

static void destroy_program(la_object *object) { la_drop(((la_program *)object)->executable); }

LA_HANDLER(make_program) {
    la_program *program = la_new(LA_PROGRAM, sizeof *program, destroy_program);
    if (!program) return la_out_of_memory(ctx);
    LA_SHOW(program, facts);
    program->facts.name = (uint32_t)args[0].i;
    return la_giving(program);
}

static void destroy_executable(la_object *object) {
    la_executable *executable = (la_executable *)object;
    free(executable->uniforms);
    free(executable->locations);
    free(executable->samplers);
    la_map_free(&executable->named_locations, free);
}

static bool lies_within(const la_uniform *uniform, size_t size) {
    return la_is_between(uniform->rows, 1, 4) && la_is_between(uniform->columns, 1, 4) && uniform->length >= 0 &&
           uniform->offset >= 0 && uniform->offset % 4 == 0 &&
           (uint64_t)uniform->offset + la_uniform_width(uniform) * (uint64_t)uniform->length <= size;
}

static bool take_uniforms(la_context *ctx, la_executable *executable, const la_memory *given) {
    size_t count = la_length(given) / sizeof(la_uniform), locations = 0;
    executable->uniforms = calloc(count + 1, sizeof *executable->uniforms);
    executable->samplers = calloc(count + 1, sizeof *executable->samplers);
    if (!executable->uniforms || !executable->samplers) return la_out_of_memory(ctx);
    for (size_t at = 0; at < count; at++) {
        la_uniform *uniform = &executable->uniforms[at].facts;
        memcpy(uniform, given->data + at * sizeof *uniform, sizeof *uniform);
        if (!lies_within(uniform, executable->base.shown_size))
            return la_fail(ctx, GL_INVALID_VALUE, "a uniform lies outside the values");
        if (uniform->target && la_target_number(uniform->target) < 0)
            return la_invalid_enum(ctx, "texture target", uniform->target);
        if (uniform->target && uniform->length) executable->samplers[executable->sampler_count++] = (int)at;
        locations += (size_t)uniform->length;
    }
    if (!(executable->locations = calloc(locations + 1, sizeof *executable->locations))) return la_out_of_memory(ctx);
    for (; executable->uniform_count < (int)count; executable->uniform_count++) {
        for (int element = 0; element < executable->uniforms[executable->uniform_count].facts.length; element++) {
            executable->locations[executable->location_count].uniform = executable->uniform_count;
            executable->locations[executable->location_count++].element = element;
        }
    }
    return true;
}

LA_HANDLER(make_executable) {
    size_t size = la_length(args[2].memory);
    if (!la_check_memory(ctx, args[0].memory, sizeof(la_executable_facts), "facts")) return 0;
    la_executable *executable = la_new(LA_EXECUTABLE, sizeof *executable + size, destroy_executable);
    if (!executable) return la_out_of_memory(ctx);
    executable->base.shown = executable + 1;
    executable->base.shown_size = size;
    executable->serial = la_next_serial();
    memcpy(&executable->facts, args[0].memory->data, sizeof executable->facts);
    if (size) memcpy(executable->base.shown, args[2].memory->data, size);
    if (!la_check_range(ctx, "block_count", executable->facts.block_count, 0, LA_MAX_UNIFORM_BLOCKS) ||
        !la_check_range(ctx, "capture_count", executable->facts.capture_count, 0, LA_MAX_CAPTURE_BUFFERS) ||
        !take_uniforms(ctx, executable, args[1].memory))
        return la_drop(executable), 0;
    /* Mark every uniform as changed, samplers included, so that each new variant gets all the values. */
    executable->clock = 1;
    for (int at = 0; at < executable->uniform_count; at++) executable->uniforms[at].changed_at = 1;
    return la_giving(executable);
}

/* If relinking the current program fails, its previous executable stays in use. */
LA_HANDLER(link_program) {
    la_program *program = args[0].object;
    la_acquire(&ctx->group->lock);
    la_executable *old = program->executable;
    program->executable = la_hold(args[1].object);
    la_unlock(&ctx->group->lock);
    if (program == ctx->program && args[1].object) la_use_program(ctx, program);
    la_drop(old);
    return 0;
}

LA_HANDLER(forget_variants) { return la_forget_variants(ctx, args[0].object), 0; }
LA_HANDLER(program_in_use) { return ctx->program ? ctx->program->facts.name : 0; }
LA_HANDLER(samplers_conflict) { return la_samplers_conflict(args[0].object); }

LA_HANDLER(bind_block) {
    la_executable *executable = args[0].object;
    if (la_check_range(ctx, "the block's index", args[1].i, 0, executable->facts.block_count - 1) &&
        la_check_range(ctx, "the binding", args[2].i, 0, ctx->common.settings.uniform_bindings - 1))
        executable->block_bindings[args[1].i] = (uint8_t)args[2].i;
    return 0;
}

LA_HANDLER(enter_location) {
    return la_enter_location(ctx, args[0].object, (int)args[1].i, args[2].memory, (int32_t)args[3].i);
}
LA_HANDLER(is_capturing) { return ctx->capture.is_active && (!args[0].object || args[0].object == ctx->program); }

LA_HANDLER(bound_assembly) {
    int number = la_assembly_number(ctx, args[0].i);
    return number < 0 ? 0 : la_giving(la_hold(ctx->stages.bound[number]));
}

static void replace_executable(la_context *ctx, la_assembly *assembly, la_executable *executable) {
    la_acquire(&ctx->group->lock);
    la_executable *old = assembly->executable;
    assembly->executable = la_hold(executable);
    la_unlock(&ctx->group->lock);
    la_choose_stages(ctx);
    if (old) la_forget_variants(ctx, old);
    la_drop(old);
}

LA_HANDLER(load_assembly) {
    if (args[1].object) la_find_uniform_sources(args[1].object);
    replace_executable(ctx, args[0].object, args[1].object);
    return 0;
}

LA_HANDLER(discard_assembly) {
    la_assembly *assembly = args[0].object;
    assembly->facts.deleted = true;
    for (int number = 0; number < LA_COUNT(ctx->stages.bound); number++)
        if (ctx->stages.bound[number] == assembly) la_bind_assembly(ctx, number, ctx->stages.defaults[number]);
    if (assembly->executable) la_forget_variants(ctx, assembly->executable);
    return 0;
}
