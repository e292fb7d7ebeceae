#include "lists/compiler.h"

#include "base/numbers.h"
#include "draw/clipping.h"
#include "draw/geometry.h"
#include "draw/primitives.h"
#include "draw/recorder.h"
#include "lists/steps.h"
#include "state/errors.h"

#define NO_CURRENT_VALUES (LA_BIT(LA_SLOT_POSITION) | LA_BIT(LA_SLOT_VERTEX_NUMBER))

static int64_t execute(la_context *ctx, int number, const la_value *args) {
    bool defers_errors = ctx->compiler.defers_errors;
    ctx->compiler.is_suspended = true;
    ctx->compiler.defers_errors = false;
    la_choose_table(ctx);
    int64_t result = la_call(ctx, number, args);
    ctx->compiler.is_suspended = false;
    ctx->compiler.defers_errors = defers_errors;
    la_choose_table(ctx);
    return result;
}

static void add(la_context *ctx, int number, const la_value *args) {
    la_list *list = ctx->compiler.list;
    const la_step *step = list ? la_add_step(ctx, list, &la_entries[number], args) : NULL;
    if (!step || ctx->compiler.mode != GL_COMPILE_AND_EXECUTE) return;
    la_hold(list);
    execute(ctx, number, step->args);
    la_drop(list);
}

static void add_attribute(la_context *ctx, int slot, const float value[4]) {
    add(ctx, LA_CALL_set_attribute,
        (const la_value[]){{.i = slot},
                           {.i = la_bits_of(value)},
                           {.i = la_bits_of(value + 1)},
                           {.i = la_bits_of(value + 2)},
                           {.i = la_bits_of(value + 3)}});
}

static void add_mesh(la_context *ctx, la_mesh *mesh) {
    if (mesh) add(ctx, LA_CALL_draw_mesh, (const la_value[]){{.object = mesh}, {.i = true}});
    la_drop(mesh);
}

/* Turns the closed blocks into a mesh. The vertex format is kept, so later vertices still carry its attributes. */
static void cut_closed_blocks(la_context *ctx, int32_t *inherited) {
    la_compiler *compiler = &ctx->compiler;
    if (!compiler->blocks.size) return;
    la_geometry geometry = {
        .format = compiler->recorder.format,
        .vertex_count = compiler->block_start,
        .block_count = (int32_t)(compiler->blocks.size / sizeof(la_block)),
        .vertices = compiler->recorder.vertices.data,
        .blocks = compiler->blocks.data,
        .inherited = inherited,
    };
    la_mesh *mesh = la_new_mesh(ctx, &geometry);
    la_take_vertices(&compiler->recorder, compiler->block_start);
    compiler->blocks.size = 0;
    compiler->block_start = 0;
    const la_entry *calling = ctx->gate.calling;
    ctx->gate.calling = &la_entries[LA_CALL_glBegin];
    add_mesh(ctx, mesh);
    ctx->gate.calling = calling;
}

/* Called when the list first sets an attribute. Earlier vertices inherit that attribute from the list's caller, so they
 * cannot share a mesh with later ones. */
static void before_new_slot(la_context *ctx, int slot) {
    cut_closed_blocks(ctx, NULL);
    ctx->compiler.inherited[slot] = la_recorded_vertices(&ctx->compiler.recorder);
    ctx->compiler.inherits |= ctx->compiler.inherited[slot] > 0;
}

static void forget_inherited(la_compiler *compiler) {
    if (compiler->inherits) memset(compiler->inherited, 0, sizeof compiler->inherited);
    compiler->inherits = false;
}

static void cut_open_block(la_context *ctx) {
    la_recorder *recorder = &ctx->compiler.recorder;
    const la_format *format = &recorder->format;
    int mode = recorder->mode;
    la_close_block(recorder);
    add(ctx, LA_CALL_glBegin, &(la_value){.i = mode});
    for (int32_t at = 0; at < la_recorded_vertices(recorder); at++) {
        for (int place = recorder->carried_count - 1; place >= 0; place--) {
            int slot = recorder->carried[place].slot;
            float value[4];
            la_read_attribute(format, (float *)recorder->vertices.data + (size_t)at * (size_t)format->stride, slot,
                              value);
            if (at >= ctx->compiler.inherited[slot]) add_attribute(ctx, slot, value);
        }
    }
    la_take_vertices(recorder, la_recorded_vertices(recorder));
    forget_inherited(&ctx->compiler);
}

void la_cut(la_context *ctx) {
    la_recorder *recorder = &ctx->compiler.recorder;
    cut_closed_blocks(ctx, NULL);
    if (recorder->mode != LA_NO_BLOCK) cut_open_block(ctx);
    if (recorder->carried_count == 1) return;
    LA_EACH_BIT (slot, recorder->format.slots & ~LA_BIT(LA_SLOT_POSITION))
        add_attribute(ctx, (int)slot, recorder->values[slot]);
    la_keep_slots(recorder, 0);
}

/* A vertex outside glBegin/glEnd is kept as a step, since the list may be called inside another block. */
static void take_stray_vertex(la_context *ctx, const float position[4]) {
    la_cut(ctx);
    add_attribute(ctx, LA_SLOT_POSITION, position);
}

bool la_init_compiler(la_compiler *compiler) {
    compiler->recorder.before_new_slot = before_new_slot;
    compiler->recorder.take_stray_vertex = take_stray_vertex;
    return la_init_recorder(&compiler->recorder);
}

bool la_open_list(la_context *ctx, uint32_t name, int mode) {
    ctx->compiler.list = la_new_list();
    if (!ctx->compiler.list) return la_out_of_memory(ctx);
    ctx->compiler.mode = mode;
    ctx->compiler.lacks_steps = false;
    ctx->common.list_name = name;
    la_choose_table(ctx);
    return true;
}

la_list *la_close_list(la_context *ctx) {
    la_compiler *compiler = &ctx->compiler;
    la_list *list = compiler->list;
    la_close_block(&compiler->recorder);
    la_take_vertices(&compiler->recorder, la_recorded_vertices(&compiler->recorder));
    la_keep_slots(&compiler->recorder, 0);
    la_bytes_reset(&compiler->blocks);
    forget_inherited(compiler);
    compiler->list = NULL;
    compiler->block_start = compiler->mode = 0;
    ctx->common.list_name = 0;
    la_choose_table(ctx);
    return list;
}

LA_HANDLER(compile_step) {
    la_cut(ctx);
    add(ctx, (int)(entry - la_entries), args);
    return 0;
}

LA_HANDLER(execute_now) {
    if (ctx->compiler.mode == GL_COMPILE_AND_EXECUTE) la_cut(ctx);
    return execute(ctx, (int)(entry - la_entries), args);
}

bool la_compile_begin(la_context *ctx, int64_t mode) {
    la_compiler *compiler = &ctx->compiler;
    if (compiler->recorder.mode != LA_NO_BLOCK || !la_is_mode(mode)) return false;
    la_open_block(&compiler->recorder, (int)mode);
    return true;
}

bool la_compile_end(la_context *ctx) {
    la_compiler *compiler = &ctx->compiler;
    la_recorder *recorder = &compiler->recorder;
    if (recorder->mode == LA_NO_BLOCK) return false;
    int32_t end = la_recorded_vertices(recorder);
    la_block block = {recorder->mode, compiler->block_start, end - compiler->block_start};
    /* Keep empty blocks too, since they must raise an error if the list is called inside glBegin/glEnd. */
    la_block *place = la_bytes_add(&compiler->blocks, sizeof block);
    if (!place) return false;
    *place = block;
    la_close_block(recorder);
    compiler->block_start = end;
    if (compiler->inherits || end > LA_MAX_VERTICES_PER_DRAW / 64)
        cut_closed_blocks(ctx, compiler->inherits ? compiler->inherited : NULL);
    forget_inherited(compiler);
    return true;
}

void la_compile_material(la_context *ctx, unsigned places, const float value[4]) {
    la_compiler *compiler = &ctx->compiler;
    /* A material set before the block's first vertex applies to the whole block, so it need not be stored per
     * vertex. */
    bool is_for_all = la_recorded_vertices(&compiler->recorder) == compiler->block_start &&
                      !(compiler->recorder.format.slots >> LA_SLOT_MATERIAL & places);
    if (is_for_all) cut_closed_blocks(ctx, NULL);
    LA_EACH_BIT (place, places) {
        int slot = LA_SLOT_MATERIAL + (int)place;
        is_for_all ? add_attribute(ctx, slot, value) : la_record(ctx, slot, 4, value);
    }
}

void la_compile_geometry(la_context *ctx, const la_geometry *geometry) {
    la_mesh *mesh = la_new_mesh(ctx, geometry);
    if (!mesh) return;
    /* Use the mesh's copy from here on: under GL_COMPILE_AND_EXECUTE, the steps below reuse the scratch memory that
     * holds the original. */
    geometry = &mesh->geometry;
    const la_block *last = (const la_block *)geometry->blocks + geometry->block_count - 1;
    la_cut(ctx);
    add_mesh(ctx, la_hold(mesh));
    /* The specification leaves the current values undefined after an array draw. Mesa often leaves those of the last
     * element, and programs rely on that. */
    LA_EACH_BIT (slot, last->count ? geometry->format.slots & ~NO_CURRENT_VALUES : 0) {
        float value[4];
        la_read_attribute(&geometry->format, la_vertex_at(geometry, (uint32_t)(last->first + last->count - 1)),
                          (int)slot, value);
        add_attribute(ctx, (int)slot, value);
    }
    la_drop(mesh);
}
