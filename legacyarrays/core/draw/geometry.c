#include "draw/geometry.h"

#include "draw/blocks.h"
#include "draw/indices.h"
#include "draw/keys.h"
#include "draw/prepare.h"
#include "draw/primitives.h"
#include "draw/recorder.h"
#include "draw/stipple.h"
#include "state/errors.h"
#include "submit/batch.h"
#include "submit/cache.h"

#define MATERIAL_SLOTS (~(LA_BIT(LA_SLOT_MATERIAL) - 1))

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

/* Neighbouring blocks that all give points, all lines or all triangles. */
typedef struct {
    const la_geometry *geometry;
    const la_block *first, *end;
    int kind;
    bool is_outlined;
    const float *vertices; /* the first of those that it uses */
    uint32_t first_vertex, vertex_count;
    size_t stride; /* in bytes */
} run;

static void bind_format(la_layout *layout, const la_format *format, uint32_t buffer, uint32_t offset, size_t stride) {
    layout->slots = format->slots & ~MATERIAL_SLOTS;
    layout->count = 0;
    LA_EACH_BIT (slot, layout->slots)
        layout->bindings[layout->count++] = (la_binding){buffer,
                                                         offset + format->offsets[slot] * (uint32_t)sizeof(float),
                                                         GL_FLOAT,
                                                         (uint16_t)stride,
                                                         format->sizes[slot],
                                                         0,
                                                         (uint8_t)slot,
                                                         0};
}

static void find_vertices(run *part) {
    const la_geometry *geometry = part->geometry;
    int32_t first = 0, end = geometry->vertex_count;
    if (!geometry->elements && part->end - part->first < geometry->block_count) {
        first = end, end = 0;
        for (const la_block *block = part->first; block < part->end; block++) {
            first = LA_MIN(first, block->first);
            end = LA_MAX(end, block->first + block->count);
        }
    }
    part->first_vertex = (uint32_t)first;
    part->vertex_count = (uint32_t)(end - first);
    part->vertices = (const float *)geometry->vertices + (size_t)first * (size_t)geometry->format.stride;
}

static size_t count_indices(const run *part) {
    size_t count = 0;
    for (const la_block *block = part->first; block < part->end; block++)
        count += la_index_count(block->mode, (uint32_t)block->count, part->is_outlined);
    return count;
}

/* `first` is the index of the first vertex that the run uses. */
static void write_indices(const la_context *ctx, const run *part, uint32_t *indices, uint32_t first) {
    const uint32_t *elements = part->geometry->elements;
    uint32_t *end = indices, shift = elements ? 0 : first - part->first_vertex;
    for (const la_block *block = part->first; block < part->end; block++)
        end = la_assemble(end, la_topology(ctx, block->mode), (uint32_t)block->count, part->is_outlined,
                          (uint32_t)block->first + shift);
    for (; elements && indices < end; indices++) *indices = elements[*indices] + first;
}

static la_cached *cached_run(la_context *ctx, run *part, la_mesh *mesh) {
    uint64_t form =
        (uint64_t)(part->first - (const la_block *)part->geometry->blocks) << 2 | (uint64_t)part->is_outlined << 1;
    uint64_t key = la_mix(la_mix(0, (uint64_t)mesh->serial), form | (la_topology(ctx, GL_QUADS) == GL_QUADS));
    la_cached *entry = la_find_cached(ctx, key);
    if (entry && entry->mesh == mesh) return entry;
    find_vertices(part);
    size_t index_count = count_indices(part), vertex_bytes = part->vertex_count * part->stride;
    size_t size = vertex_bytes + index_count * sizeof(uint32_t);
    char *data = index_count && la_fits_cache(ctx, size) ? la_bytes_reuse(&ctx->packed, size) : NULL;
    if (!data) return NULL;
    memcpy(data, part->vertices, vertex_bytes);
    write_indices(ctx, part, (uint32_t *)(data + vertex_bytes), 0);
    entry = la_store_cached(ctx, key, data, size, size, part->stride);
    la_bytes_reset(&ctx->packed);
    if (!entry) return NULL;
    la_tie_to_mesh(entry, mesh);
    entry->index_offset = entry->offset + (uint32_t)vertex_bytes;
    entry->index_count = (uint32_t)index_count;
    entry->first = entry->offset / (uint32_t)part->stride;
    return entry;
}

/* The layer's own memory goes to the GPU as it is, since copying this much into the stream would cost more. */
static void draw_large(la_context *ctx, const run *part, la_draw *draw, la_layout *layout, size_t index_count) {
    la_index_place place = {ctx->queue.stream_names[LA_INDICES], 0, GL_UNSIGNED_INT};
    if (part->end - part->first == 1 && !part->geometry->elements &&
        (uint32_t)part->first->first == part->first_vertex) {
        la_range range = {.mode = part->first->mode, .count = (uint32_t)part->first->count};
        if (!la_place_indices(ctx, &range, la_topology(ctx, range.mode), part->is_outlined, &place)) return;
    } else {
        uint32_t *indices = la_stream_add(ctx, LA_INDICES, index_count * sizeof *indices, 1);
        if (!indices) return;
        write_indices(ctx, part, indices, 0);
        place.offset = (uint32_t)la_stream_offset(ctx, LA_INDICES, indices);
        ctx->common.stats.bytes_streamed += (int64_t)(index_count * sizeof *indices);
    }
    uint32_t buffer = la_send_large(ctx, 0, part->vertices, part->vertex_count * part->stride);
    bind_format(layout, &part->geometry->format, buffer, 0, part->stride);
    la_submit(ctx, draw, &place, (uint32_t)index_count, 0);
}

/* Each vertex leaves its material in the stream of rows, and takes the number of its first row instead. */
static bool copy_with_materials(la_context *ctx, const run *part, size_t plain_floats, float *to) {
    const la_format *format = &part->geometry->format;
    size_t material_bytes = part->stride - plain_floats * sizeof *to;
    float material[12][4];
    memcpy(material, ctx->state.materials, sizeof material);
    int64_t row = 0;
    const float *vertex = part->vertices;
    for (uint32_t at = 0; at < part->vertex_count; at++, vertex += format->stride, to += plain_floats + 1) {
        if (!at || memcmp(vertex + plain_floats, vertex - format->stride + plain_floats, material_bytes) != 0) {
            LA_EACH_BIT (slot, format->slots & MATERIAL_SLOTS)
                la_read_attribute(format, vertex, (int)slot, material[slot - LA_SLOT_MATERIAL]);
            row = la_add_material(ctx, (const float(*)[4])material);
            if (row < 0) return false;
        }
        memcpy(to, vertex, plain_floats * sizeof *to);
        to[plain_floats] = (float)row;
    }
    return true;
}

static void draw_streamed(la_context *ctx, run *part, la_draw *draw, la_layout *layout) {
    const la_format *format = &part->geometry->format;
    size_t index_count = count_indices(part), stride = part->stride, plain_floats = 0;
    if (!index_count) return;
    find_vertices(part);
    if (index_count > INT32_MAX / 4 || part->vertex_count * stride > INT32_MAX) {
        la_out_of_memory(ctx);
        return;
    }
    if (part->kind & LA_VERTEX_MATERIALS) {
        plain_floats = format->offsets[la_lowest_bit(format->slots & MATERIAL_SLOTS)];
        stride = (plain_floats + 1) * sizeof(float);
    } else if (part->vertex_count * stride >= LA_LARGE) {
        draw_large(ctx, part, draw, layout, index_count);
        return;
    }
    uint32_t buffer = ctx->queue.stream_names[LA_VERTICES];
    bind_format(layout, format, buffer, 0, stride);
    if (plain_floats) {
        layout->slots |= LA_BIT(LA_SLOT_MATERIAL_NUMBER);
        layout->bindings[layout->count++] = (la_binding){
            buffer, (uint32_t)(plain_floats * sizeof(float)), GL_FLOAT, (uint16_t)stride, 1, 0, LA_SLOT_MATERIAL_NUMBER,
            0};
    }
    la_room room;
    if (!la_make_room(ctx, draw, part->vertex_count, (uint32_t)index_count, &room)) return;
    if (!plain_floats) memcpy(room.vertices, part->vertices, part->vertex_count * stride);
    else if (!copy_with_materials(ctx, part, plain_floats, (float *)room.vertices)) return;
    write_indices(ctx, part, room.indices, room.first);
    la_submit_room(ctx, draw, &room);
}

static void draw_run(la_context *ctx, run *part, la_mesh *kept) {
    const la_format *format = &part->geometry->format;
    if (!la_prepare(ctx, part->kind)) return;
    const la_raster_key *raster = &ctx->pipeline.variant->key.raster;
    const float(*values)[4] = (const float(*)[4])ctx->immediate.values;
    part->is_outlined = ctx->pipeline.is_outlined;
    la_placing placing = {format->sizes[LA_SLOT_COLOR] ? NULL : values[LA_SLOT_COLOR], raster->vertex_materials, 0};
    if (raster->stipple_phases && !la_add_phases(ctx, part->geometry, part->first, part->end, &placing.phase_row))
        return;
    int64_t placement = la_place(ctx, placing);
    if (placement < 0) return;
    la_layout layout;
    la_draw draw = {ctx->pipeline.variant, la_core_mode(raster->corners, part->is_outlined), &layout, values,
                    (uint32_t)placement};
    const la_cached *entry = kept && !raster->vertex_materials ? cached_run(ctx, part, kept) : NULL;
    if (entry) {
        bind_format(&layout, format, entry->buffer, 0, part->stride);
        la_submit(ctx, &draw, &(la_index_place){entry->buffer, entry->index_offset, GL_UNSIGNED_INT},
                  entry->index_count, (int32_t)entry->first);
    } else {
        draw_streamed(ctx, part, &draw, &layout);
    }
}

void la_render_geometry(la_context *ctx, const la_geometry *geometry, la_mesh *kept) {
    const la_block *block = geometry->blocks, *end = block + geometry->block_count;
    bool has_materials = geometry->format.slots & MATERIAL_SLOTS && ctx->state.lighting &&
                         !(ctx->executable && ctx->executable->facts.has_vertex_stage);
    while (block < end && !ctx->interrupted) {
        int corners = la_corners(block->mode);
        run part = {geometry, block, .kind = corners, .stride = (size_t)geometry->format.stride * sizeof(float)};
        for (; block < end && la_corners(block->mode) == corners; block++)
            if (la_stipple_runs_on(ctx, block->mode)) part.kind |= LA_STIPPLE_PHASES;
        part.end = block;
        part.kind |= has_materials ? LA_VERTEX_MATERIALS : 0;
        draw_run(ctx, &part, kept);
        la_flush_if_due(ctx);
    }
}

/* A list that sets an attribute only after some of a block's vertices gives those the value that is current now. */
static bool inherit(la_context *ctx, la_geometry *geometry) {
    const la_format *format = &geometry->format;
    size_t size = (size_t)geometry->vertex_count * (size_t)format->stride * sizeof(float);
    float *vertices = la_bytes_reuse(&ctx->patched, size);
    if (!vertices) return la_out_of_memory(ctx);
    memcpy(vertices, geometry->vertices, size);
    LA_EACH_BIT (slot, format->slots) {
        const float *value =
            slot >= LA_SLOT_MATERIAL ? ctx->state.materials[slot - LA_SLOT_MATERIAL] : ctx->immediate.values[slot];
        for (size_t at = 0; at < (size_t)((const int32_t *)geometry->inherited)[slot]; at++)
            memcpy(vertices + at * (size_t)format->stride + format->offsets[slot], value,
                   format->sizes[slot] * sizeof *value);
    }
    geometry->vertices = vertices;
    geometry->inherited = NULL;
    return true;
}

void la_draw_geometry(la_context *ctx, const la_geometry *geometry, la_mesh *kept) {
    la_geometry whole;
    if (geometry->inherited) {
        whole = *geometry;
        if (!inherit(ctx, &whole)) return;
        geometry = &whole;
        kept = NULL;
    }
    if (!ctx->common.has_sink) {
        la_render_geometry(ctx, geometry, kept);
    } else if (geometry->vertex_count) {
        la_mesh *mesh = kept ? la_hold(kept) : la_new_mesh(ctx, geometry);
        if (mesh) la_ask(ctx, LA_ASK_SINK, &(la_value){.object = mesh});
        la_drop(mesh);
    }
}
