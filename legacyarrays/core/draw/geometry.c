#include "draw/geometry.h"

#include <stdlib.h>

#include "draw/blocks.h"
#include "draw/feedback.h"
#include "draw/indices.h"
#include "draw/keys.h"
#include "draw/prepare.h"
#include "draw/primitives.h"
#include "draw/recorder.h"
#include "draw/runs.h"
#include "draw/shaders.h"
#include "draw/stipple.h"
#include "draw/welding.h"
#include "state/errors.h"
#include "submit/batch.h"
#include "submit/cache.h"

/* A mesh with inherited attributes is streamed, and so merges with its neighbours, unless it has this many vertices. */
#define WORTH_PATCHING 256
#define WORTH_WELDING 12

static void *copy_part(char **place, const void *part, size_t size) {
    if (!part) return NULL;
    void *copy = memcpy(*place, part, size);
    *place += size;
    return copy;
}

la_mesh *la_new_mesh(la_context *ctx, const la_geometry *geometry) {
    size_t vertex_bytes = (size_t)geometry->vertex_count * (size_t)geometry->format.stride * sizeof(float);
    size_t block_bytes = (size_t)geometry->block_count * sizeof(la_block);
    size_t element_bytes = (size_t)geometry->element_count * sizeof(uint32_t);
    size_t inherited_bytes = geometry->inherited ? LA_SLOT_COUNT * sizeof(int32_t) : 0;
    la_mesh *mesh = la_new(LA_MESH, sizeof *mesh + vertex_bytes + block_bytes + element_bytes + inherited_bytes, NULL);
    if (!mesh) return la_out_of_memory(ctx), NULL;
    LA_SHOW(mesh, geometry);
    char *place = (char *)(mesh + 1);
    mesh->serial = la_next_serial();
    mesh->geometry = *geometry;
    mesh->geometry.blocks = copy_part(&place, geometry->blocks, block_bytes);
    mesh->geometry.vertices = copy_part(&place, geometry->vertices, vertex_bytes);
    mesh->geometry.elements = copy_part(&place, geometry->elements, element_bytes);
    mesh->geometry.inherited = copy_part(&place, geometry->inherited, inherited_bytes);
    return mesh;
}

int32_t la_rebase(la_layout *layout, uint32_t most) {
    for (int at = 0; at < layout->count; at++)
        most = LA_MIN(most, layout->bindings[at].offset / layout->bindings[at].stride);
    if (!layout->count) most = most == UINT32_MAX ? 0 : most;
    for (int at = 0; at < layout->count; at++) layout->bindings[at].offset -= most * layout->bindings[at].stride;
    return (int32_t)most;
}

uint32_t la_spare_buffer(la_context *ctx, int number) {
    if (!ctx->spare_buffers[number]) ctx->spare_buffers[number] = la_create(ctx, LA_glGenBuffers);
    return ctx->spare_buffers[number];
}

uint32_t la_send_large(la_context *ctx, int number, const void *data, size_t size) {
    uint32_t buffer = la_spare_buffer(ctx, number);
    la_fill_buffer(ctx, buffer, data, size, GL_STREAM_DRAW);
    ctx->common.stats.bytes_streamed += (int64_t)size;
    ctx->queue.is_due = true;
    return buffer;
}

/* Caches a run on the GPU. If needed, entry->copy keeps the first vertex as uploaded, followed by material_starts. */
static la_cached *store_run(la_context *ctx, la_run *run, la_mesh *mesh, uint64_t key, bool welds) {
    la_find_vertices(run);
    size_t index_count = la_count_indices(ctx, run), vertex_bytes = run->vertex_count * run->stride;
    size_t size = vertex_bytes + index_count * sizeof(uint32_t);
    char *data = index_count && la_fits_cache(ctx, size) ? la_bytes_reuse(&ctx->packed, size) : NULL, *copy = NULL;
    if (!data || (run->kind & LA_VERTEX_MATERIALS && !la_find_materials(ctx, run))) return NULL;
    la_copy_vertices(ctx, run, run->vertex_count, (float *)data);
    la_write_indices(ctx, run, (uint32_t *)(data + vertex_bytes), 0);
    if (welds && run->vertex_count >= WORTH_WELDING) {
        const char *indices = data + vertex_bytes;
        vertex_bytes = run->stride *
                       la_weld(&ctx->indices, data, run->vertex_count, run->stride, (uint32_t *)indices, index_count);
        memmove(data + vertex_bytes, indices, index_count * sizeof(uint32_t));
        size = vertex_bytes + index_count * sizeof(uint32_t);
    }
    if (run->material_count || run->geometry->inherited) {
        if (!(copy = malloc(run->stride + run->material_count * sizeof(uint32_t)))) return NULL;
        memcpy(copy, data, run->stride);
        if (run->material_count)
            memcpy(copy + run->stride, run->material_starts, run->material_count * sizeof(uint32_t));
    }
    la_cached *entry = la_store_cached(ctx, key, data, size, size, run->stride);
    la_bytes_reset(&ctx->packed);
    if (!entry) return free(copy), NULL;
    la_tie_to_mesh(entry, mesh);
    entry->copy = copy;
    entry->material_count = run->material_count;
    entry->index_offset = entry->offset + (uint32_t)vertex_bytes;
    entry->index_count = (uint32_t)index_count;
    entry->first = entry->offset / (uint32_t)run->stride;
    return entry;
}

/* Rewrites the cached vertices' inherited attributes if the current values have changed. The first vertex has all of
 * them, so only it is compared. Returns false after an error. */
static bool patch_inherited(la_context *ctx, const la_run *run, const la_cached *entry) {
    uint32_t count = la_inheriting_vertices(run->geometry, ~LA_MATERIAL_SLOTS);
    float first[4 * LA_SLOT_COUNT];
    la_copy_vertices(ctx, run, 1, first);
    if (!count || !memcmp(entry->copy, (const char *)first, run->stride)) return true;
    size_t size = count * run->stride;
    float *vertices = la_bytes_reuse(&ctx->packed, size);
    if (!vertices) return la_out_of_memory(ctx);
    la_copy_vertices(ctx, run, count, vertices);
    la_queue_write(ctx, entry->buffer, entry->offset, vertices, size);
    memcpy(entry->copy, first, run->stride);
    ctx->common.stats.bytes_cached += (int64_t)size;
    la_bytes_reset(&ctx->packed);
    return true;
}

static const la_cached *cached_run(la_context *ctx, la_run *run, la_mesh *mesh) {
    /* Do not weld if vertex numbers matter: to outlines, to some programs' shaders, or to inherited attributes. */
    bool welds = ctx->common.settings.uses.welding && !run->is_outlined && !ctx->pipeline.variant->reads_numbers &&
                 !la_inheriting_vertices(run->geometry, ~LA_MATERIAL_SLOTS);
    uint64_t form = (uint64_t)(run->first - (const la_block *)run->geometry->blocks) << 11 |
                    (uint64_t)la_topology(ctx, run->first->mode) << 5 | (uint64_t)welds << 4 |
                    (uint64_t)(run->end - run->first == 1) << 3 | (uint64_t)(run->kind & LA_VERTEX_MATERIALS) |
                    (uint64_t)run->is_outlined << 1 | (la_topology(ctx, GL_QUADS) == LA_SMOOTH_QUADS);
    uint64_t key = la_mix(la_mix((uint64_t)ctx->state.provoking_vertex << 48, (uint64_t)mesh->serial), form);
    const la_cached *entry = la_find_cached(ctx, key);
    if (!entry || entry->mesh != mesh) return store_run(ctx, run, mesh, key, welds);
    if (!entry->copy) return entry;
    la_find_vertices(run);
    run->material_starts = (const uint32_t *)(entry->copy + run->stride);
    run->material_count = entry->material_count;
    return patch_inherited(ctx, run, entry) ? entry : NULL;
}

/* Uploads large geometry straight from the layer's memory, since copying it into the stream would cost more. */
static void draw_large(la_context *ctx, const la_run *run, la_draw *draw, la_layout *layout, size_t index_count) {
    la_index_place place = {ctx->queue.stream_names[LA_INDICES], 0, GL_UNSIGNED_INT};
    if (run->end - run->first == 1 && !run->geometry->elements && (uint32_t)run->first->first == run->first_vertex) {
        la_range range = {.mode = run->first->mode, .count = (uint32_t)run->first->count};
        if (!la_place_indices(ctx, &range, la_topology(ctx, range.mode), run->is_outlined, &place)) return;
    } else {
        uint32_t *indices = la_stream_add(ctx, LA_INDICES, index_count * sizeof *indices, 1);
        if (!indices) return;
        la_write_indices(ctx, run, indices, 0);
        place.offset = (uint32_t)la_stream_offset(ctx, LA_INDICES, indices);
        ctx->common.stats.bytes_streamed += (int64_t)(index_count * sizeof *indices);
    }
    la_bind_run(run, layout, la_send_large(ctx, 0, run->vertices, run->vertex_count * run->stride));
    la_submit(ctx, draw, &place, (uint32_t)index_count, 0);
}

static void draw_streamed(la_context *ctx, const la_run *run, la_draw *draw, la_layout *layout) {
    size_t index_count = la_count_indices(ctx, run), size = run->vertex_count * run->stride;
    la_room room;
    if (!index_count) return;
    if (index_count > INT32_MAX / 4 || size > INT32_MAX) {
        la_out_of_memory(ctx);
    } else if (size >= LA_LARGE && !(run->kind & LA_VERTEX_MATERIALS) && !run->geometry->inherited) {
        draw_large(ctx, run, draw, layout, index_count);
    } else {
        la_bind_run(run, layout, ctx->queue.stream_names[LA_VERTICES]);
        if (!la_make_room(ctx, draw, run->vertex_count, (uint32_t)index_count, &room)) return;
        la_copy_vertices(ctx, run, run->vertex_count, (float *)room.vertices);
        la_write_indices(ctx, run, room.indices, room.first);
        la_submit_room(ctx, draw, &room);
    }
}

static void draw_run(la_context *ctx, la_run *run, la_mesh *kept) {
    if (!la_can_draw(ctx, run->first->mode) || !la_prepare(ctx, run->kind)) return;
    const la_raster_key *raster = &ctx->pipeline.variant->key.raster;
    const float(*values)[4] = (const float(*)[4])ctx->immediate.values;
    run->is_outlined = ctx->pipeline.is_outlined;
    const la_cached *entry = kept ? cached_run(ctx, run, kept) : NULL;
    if (!entry) la_find_vertices(run);
    la_placing placing = {.color = run->geometry->format.sizes[LA_SLOT_COLOR] ? NULL : values[LA_SLOT_COLOR]};
    if (run->kind & LA_VERTEX_MATERIALS) {
        int64_t row = entry || la_find_materials(ctx, run) ? la_add_materials(ctx, run) : -1;
        if (row < 0) return;
        placing.has_vertex_materials = true;
        placing.material_row = (uint32_t)row;
    }
    if (raster->stipple_phases && !la_add_phases(ctx, run->geometry, run->first, run->end, &placing.phase_row)) return;
    int64_t placement = la_place(ctx, placing);
    if (placement < 0) return;
    la_layout layout;
    la_draw draw = {ctx->pipeline.variant, la_core_mode(la_topology(ctx, run->first->mode), run->is_outlined), &layout,
                    values, (uint32_t)placement};
    if (entry) {
        la_bind_run(run, &layout, entry->buffer);
        la_submit(ctx, &draw, &(la_index_place){entry->buffer, entry->index_offset, GL_UNSIGNED_INT},
                  entry->index_count, (int32_t)entry->first);
    } else {
        draw_streamed(ctx, run, &draw, &layout);
    }
}

void la_render_geometry(la_context *ctx, const la_geometry *geometry, la_mesh *kept) {
    const la_block *block = geometry->blocks, *end = block + geometry->block_count;
    while (block < end && !ctx->interrupted) {
        la_run run = la_run_from(ctx, geometry, block);
        block = run.end;
        draw_run(ctx, &run, kept);
        la_flush_if_due(ctx);
    }
}

/* Copies the vertices and fills in their inherited attributes, for code that reads them on the CPU. */
static bool inherit(la_context *ctx, la_geometry *geometry) {
    size_t count = (size_t)geometry->vertex_count, stride = (size_t)geometry->format.stride;
    float *vertices = la_bytes_reuse(&ctx->patched, count * stride * sizeof *vertices);
    if (!vertices) return la_out_of_memory(ctx);
    memcpy(vertices, geometry->vertices, count * stride * sizeof *vertices);
    la_inherit(ctx, geometry, UINT64_MAX, vertices, count, stride);
    geometry->vertices = vertices;
    geometry->inherited = NULL;
    return true;
}

void la_draw_geometry(la_context *ctx, const la_geometry *geometry, la_mesh *kept) {
    la_geometry whole;
    if (geometry->inherited &&
        (la_is_diverted(ctx) || ctx->state.line_stipple || geometry->vertex_count < WORTH_PATCHING)) {
        whole = *geometry;
        if (!inherit(ctx, &whole)) return;
        geometry = &whole;
        kept = NULL;
    }
    if (ctx->common.render_mode != GL_RENDER) {
        la_feed_geometry(ctx, geometry);
    } else if (!ctx->common.has_sink) {
        la_render_geometry(ctx, geometry, kept);
    } else if (geometry->vertex_count) {
        la_mesh *mesh = kept ? la_hold(kept) : la_new_mesh(ctx, geometry);
        if (mesh) la_ask(ctx, LA_ASK_SINK, &(la_value){.object = mesh});
        la_drop(mesh);
    }
}
