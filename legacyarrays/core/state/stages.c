#include "state/stages.h"

#include <stdlib.h>
#include <string.h>

#include "state/errors.h"

int la_assembly_number(la_context *ctx, int64_t target) {
    if (!LA_CHECK_ENUM(ctx, "program target", target, GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB)) return -1;
    return target == GL_VERTEX_PROGRAM_ARB ? LA_VERTEX_ASSEMBLY : LA_FRAGMENT_ASSEMBLY;
}

static void destroy_assembly(la_object *object) { la_drop(((la_assembly *)object)->executable); }

la_assembly *la_new_assembly(uint32_t name, int target) {
    la_assembly *assembly = la_new(LA_ASSEMBLY, sizeof *assembly, destroy_assembly);
    if (!assembly) return NULL;
    LA_SHOW(assembly, facts);
    assembly->facts = (la_assembly_facts){.name = name, .target = target};
    return assembly;
}

static void add_vertex_stage(la_executable_facts *all, const la_executable_facts *stage) {
    all->has_vertex_stage = true;
    all->writes_point_size = stage->writes_point_size;
    all->attributes = stage->attributes;
}

static void add_fragment_stage(la_executable_facts *all, const la_executable_facts *stage) {
    all->has_fragment_stage = true;
    all->reads_fog = stage->reads_fog;
    all->reads_color = stage->reads_color;
    all->reads_secondary_color = stage->reads_secondary_color;
    all->coordinates = stage->coordinates;
}

static void join_facts(la_context *ctx) {
    la_stages *stages = &ctx->stages;
    const la_executable *program = stages->executables[LA_PROGRAM_OBJECT];
    ctx->shaders = program ? program->facts : (la_executable_facts){0};
    stages->serial = program ? program->serial : 0;
    for (int number = 0; number < LA_PROGRAM_OBJECT; number++) {
        const la_executable *each = stages->executables[number];
        if (!each) continue;
        if (!stages->serial) ctx->shaders.most_corners = 3;
        (number == LA_VERTEX_ASSEMBLY ? add_vertex_stage : add_fragment_stage)(&ctx->shaders, &each->facts);
        ctx->shaders.reads_materials |= each->facts.reads_materials;
        /* Setting the sign bit keeps the combined serial distinct from any single executable's. */
        stages->serial = (int64_t)(la_mix(la_mix(0, (uint64_t)stages->serial), (uint64_t)each->serial) | LA_BIT(63));
    }
}

void la_choose_stages(la_context *ctx) {
    la_stages *stages = &ctx->stages;
    la_executable *old[LA_SUPPLIERS], *program = ctx->executable;
    if (program && !program->facts.has_vertex_stage && !program->facts.has_fragment_stage) program = NULL;
    const bool is_wanted[] = {
        [LA_VERTEX_ASSEMBLY] = ctx->state.vertex_program_arb && !(program && program->facts.has_vertex_stage),
        [LA_FRAGMENT_ASSEMBLY] = ctx->state.fragment_program_arb && !(program && program->facts.has_fragment_stage),
    };
    int64_t serial = stages->serial;
    memcpy((void *)old, (const void *)stages->executables, sizeof old);
    stages->lacks_text = false;
    stages->executables[LA_PROGRAM_OBJECT] = la_hold(program);
    for (int number = 0; number < LA_COUNT(is_wanted); number++) {
        stages->executables[number] = NULL;
        if (!is_wanted[number]) continue;
        la_acquire(&ctx->group->lock);
        stages->executables[number] = la_hold(stages->bound[number]->executable);
        la_unlock(&ctx->group->lock);
        stages->lacks_text |= !stages->executables[number];
    }
    join_facts(ctx);
    stages->restricts_draws = stages->lacks_text || ctx->shaders.has_geometry_stage || ctx->capture.is_active;
    ctx->common.dirty &= ~(uint32_t)LA_DIRTY_STAGES;
    if (serial != stages->serial) ctx->common.dirty |= LA_DIRTY_RASTER_KEY | LA_DIRTY_TEXTURES;
    for (int number = 0; number < LA_SUPPLIERS; number++) la_drop(old[number]);
}

void la_find_uniform_sources(la_executable *executable) {
    for (int at = 0; at < executable->uniform_count; at++) {
        la_uniform_state *each = &executable->uniforms[at];
        const char *name = (const char *)each->facts.name, *unit = strstr(name, "Unit");
        if (each->facts.target && unit && each->facts.length) {
            int32_t number = (int32_t)strtol(unit + strlen("Unit"), NULL, 10);
            memcpy(la_uniform_values(executable, &each->facts), &number, sizeof number);
        } else if (each->facts.rows == 4 && each->facts.columns == 1) {
            each->source = strstr(name, "Env") ? LA_FROM_ENVIRONMENT : LA_FROM_LOCALS;
        } else if (each->facts.rows == 4 && each->facts.columns == 4) {
            each->source = LA_FROM_MATRICES;
        }
    }
}
