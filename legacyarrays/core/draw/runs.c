#include "draw/runs.h"

#include "draw/blocks.h"
#include "draw/keys.h"
#include "draw/primitives.h"
#include "draw/recorder.h"
#include "draw/stipple.h"
#include "state/errors.h"
#include "submit/batch.h"

/* The number of floats in a vertex before its materials. The format must have materials. */
static size_t plain_floats(const la_format *format) {
    return format->offsets[la_lowest_bit(format->slots & LA_MATERIAL_SLOTS)];
}

/* Whether merging two blocks would change the gl_VertexID or gl_PrimitiveID that a shader reads. */
static bool restarts_numbers(const la_context *ctx, const la_format *format) {
    return ctx->shaders.reads_primitive_id || (ctx->shaders.reads_vertex_id && !format->sizes[LA_SLOT_VERTEX_NUMBER]);
}

la_run la_run_from(const la_context *ctx, const la_geometry *geometry, const la_block *first) {
    const la_block *end = ctx->stages.restricts_draws || restarts_numbers(ctx, &geometry->format)
                              ? first + 1
                              : (const la_block *)geometry->blocks + geometry->block_count;
    int corners = la_corners(first->mode);
    la_run run = {geometry, first, first, la_kind_of_draw(ctx, first->mode),
                  .stride = (size_t)geometry->format.stride * sizeof(float)};
    for (; run.end < end && la_corners(run.end->mode) == corners; run.end++)
        if (la_stipple_runs_on(ctx, run.end->mode)) run.kind |= LA_STIPPLE_PHASES;
    if (geometry->format.slots & LA_MATERIAL_SLOTS && ctx->state.lighting && !ctx->shaders.has_vertex_stage) {
        run.kind |= LA_VERTEX_MATERIALS;
        run.stride = (plain_floats(&geometry->format) + 1) * sizeof(float);
    }
    return run;
}

void la_find_vertices(la_run *run) {
    const la_geometry *geometry = run->geometry;
    int32_t first = 0, end = geometry->vertex_count;
    if (!geometry->elements && run->end - run->first < geometry->block_count) {
        first = end, end = 0;
        for (const la_block *block = run->first; block < run->end; block++) {
            first = LA_MIN(first, block->first);
            end = LA_MAX(end, block->first + block->count);
        }
    }
    run->first_vertex = (uint32_t)first;
    run->vertex_count = (uint32_t)(end - first);
    run->vertices = (const float *)geometry->vertices + (size_t)first * (size_t)geometry->format.stride;
}

/* Only a single-block geometry inherits, so its run starts at vertex 0. */
static uint32_t inheriting(const la_geometry *geometry, uint64_t slot) {
    return geometry->inherited ? (uint32_t)((const int32_t *)geometry->inherited)[slot] : 0;
}

static bool stops_inheriting(const la_geometry *geometry, uint32_t vertex) {
    LA_EACH_BIT (slot, geometry->inherited ? geometry->format.slots & LA_MATERIAL_SLOTS : 0)
        if (inheriting(geometry, slot) == vertex) return true;
    return false;
}

bool la_find_materials(la_context *ctx, la_run *run) {
    size_t stride = (size_t)run->geometry->format.stride, plain = plain_floats(&run->geometry->format);
    uint32_t *starts = la_bytes_reuse(&ctx->material_starts, run->vertex_count * sizeof *starts);
    if (!starts) return la_out_of_memory(ctx);
    run->material_starts = starts;
    run->material_count = 0;
    for (uint32_t at = 0; at < run->vertex_count; at++) {
        const float *material = run->vertices + at * stride + plain;
        if (!at || memcmp(material, material - stride, (stride - plain) * sizeof *material) != 0 ||
            stops_inheriting(run->geometry, at))
            starts[run->material_count++] = at;
    }
    return true;
}

int64_t la_add_materials(la_context *ctx, const la_run *run) {
    const la_format *format = &run->geometry->format;
    float material[12][4];
    int64_t first = 0;
    memcpy(material, ctx->state.materials, sizeof material);
    for (uint32_t at = 0; at < run->material_count; at++) {
        uint32_t start = run->material_starts[at];
        LA_EACH_BIT (slot, format->slots & LA_MATERIAL_SLOTS)
            if (start >= inheriting(run->geometry, slot))
                la_read_attribute(format, run->vertices + (size_t)start * (size_t)format->stride, (int)slot,
                                  material[slot - LA_SLOT_MATERIAL]);
        int64_t row = la_add_material(ctx, (const float(*)[4])material);
        if (row < 0) return -1;
        if (!at) first = row;
    }
    return first;
}

uint32_t la_inheriting_vertices(const la_geometry *geometry, uint64_t slots) {
    uint32_t most = 0;
    LA_EACH_BIT (slot, geometry->inherited ? geometry->format.slots & slots : 0)
        most = LA_MAX(most, inheriting(geometry, slot));
    return most;
}

void la_inherit(const la_context *ctx, const la_geometry *geometry, uint64_t slots, float *vertices, size_t count,
                size_t stride) {
    const la_format *format = &geometry->format;
    LA_EACH_BIT (slot, format->slots & slots) {
        const float *value =
            slot >= LA_SLOT_MATERIAL ? ctx->state.materials[slot - LA_SLOT_MATERIAL] : ctx->immediate.values[slot];
        for (size_t at = 0; at < LA_MIN(inheriting(geometry, slot), count); at++)
            memcpy(vertices + at * stride + format->offsets[slot], value, format->sizes[slot] * sizeof *value);
    }
}

void la_copy_vertices(const la_context *ctx, const la_run *run, uint32_t count, float *to) {
    size_t floats = run->stride / sizeof *to, given = (size_t)run->geometry->format.stride;
    if (run->kind & LA_VERTEX_MATERIALS) {
        for (size_t at = 0, material = 0; at < count; at++) {
            material += material + 1 < run->material_count && run->material_starts[material + 1] == at;
            memcpy(to + at * floats, run->vertices + at * given, run->stride - sizeof *to);
            to[at * floats + floats - 1] = (float)(material * (LA_MATERIAL_BYTES / LA_ROW_BYTES));
        }
    } else {
        memcpy(to, run->vertices, count * run->stride);
    }
    if (run->geometry->inherited) la_inherit(ctx, run->geometry, ~LA_MATERIAL_SLOTS, to, count, floats);
}

static inline void bind_floats(la_layout *layout, uint32_t buffer, size_t offset, size_t stride, uint8_t size,
                               uint64_t slot) {
    layout->bindings[layout->count++] =
        (la_binding){buffer, (uint32_t)offset, GL_FLOAT, (uint16_t)stride, size, 0, (uint8_t)slot, 0};
}

void la_bind_run(const la_run *run, la_layout *layout, uint32_t buffer) {
    const la_format *format = &run->geometry->format;
    layout->slots = format->slots & ~LA_MATERIAL_SLOTS;
    layout->count = 0;
    LA_EACH_BIT (slot, layout->slots)
        bind_floats(layout, buffer, format->offsets[slot] * sizeof(float), run->stride, format->sizes[slot], slot);
    if (!(run->kind & LA_VERTEX_MATERIALS)) return;
    layout->slots |= LA_BIT(LA_SLOT_MATERIAL_NUMBER);
    bind_floats(layout, buffer, run->stride - sizeof(float), run->stride, 1, LA_SLOT_MATERIAL_NUMBER);
}

size_t la_count_indices(const la_context *ctx, const la_run *run) {
    size_t count = 0;
    for (const la_block *block = run->first; block < run->end; block++)
        count += la_index_count(block->mode < GL_LINES_ADJACENCY ? block->mode : la_topology(ctx, block->mode),
                                (uint32_t)block->count, run->is_outlined);
    return count;
}

void la_write_indices(const la_context *ctx, const la_run *run, uint32_t *indices, uint32_t first) {
    const uint32_t *elements = run->geometry->elements;
    uint32_t *end = indices, shift = elements ? 0 : first - run->first_vertex;
    for (const la_block *block = run->first; block < run->end; block++)
        end = la_assemble(end, la_topology(ctx, block->mode), (uint32_t)block->count, run->is_outlined,
                          (uint32_t)block->first + shift);
    for (; elements && indices < end; indices++) *indices = elements[*indices] + first;
}
