/* Services (calls from Python into the core) for meshes and glyphs. */
#include "draw/geometry.h"

#include "draw/feedback.h"
#include "draw/primitives.h"
#include "draw/recorder.h"
#include "draw/rectangles.h"
#include "draw/shading.h"
#include "services/services.h"

LA_HANDLER(current_values) {
    size_t plain = LA_SLOT_MATERIAL * sizeof *ctx->immediate.values;
    if (!la_check_memory(ctx, args[0].memory, sizeof ctx->immediate.values, "values")) return 0;
    memcpy(args[0].memory->data, ctx->immediate.values, plain);
    memcpy(args[0].memory->data + plain, ctx->state.materials, sizeof ctx->state.materials);
    return 0;
}

static la_block block_at(const la_memory *blocks, size_t place) {
    la_block block;
    memcpy(&block, blocks->data + place * sizeof block, sizeof block);
    return block;
}

static bool check_blocks(la_context *ctx, const la_memory *blocks, int64_t vertices) {
    for (size_t at = 0; at < la_length(blocks) / sizeof(la_block); at++) {
        la_block block = block_at(blocks, at);
        if (!la_check_mode(ctx, block.mode) || !la_check_range(ctx, "first", block.first, 0, vertices) ||
            !la_check_range(ctx, "count", block.count, 0, vertices - block.first))
            return false;
    }
    return true;
}

static bool read_format(la_context *ctx, const la_memory *sizes, la_format *format) {
    for (size_t slot = 0; slot < LA_MIN(la_length(sizes), LA_SLOT_COUNT); slot++) {
        format->sizes[slot] = (uint8_t)sizes->data[slot];
        format->slots |= (uint64_t)(format->sizes[slot] != 0) << slot;
        if (!la_check_range(ctx, "a size", format->sizes[slot], 0, 4)) return false;
    }
    la_lay_out_format(format);
    return la_check_range(ctx, "the size of a position", format->sizes[LA_SLOT_POSITION], 1, 4);
}

LA_HANDLER(make_mesh) {
    const la_memory *vertices = args[1].memory, *blocks = args[2].memory, *elements = args[3].memory;
    la_geometry geometry = {
        .vertices = vertices->data, .blocks = blocks->data, .elements = la_length(elements) ? elements->data : NULL};
    if (!read_format(ctx, args[0].memory, &geometry.format)) return 0;
    if (LA_MAX(LA_MAX(la_length(vertices), la_length(blocks)), la_length(elements)) > INT32_MAX)
        return la_out_of_memory(ctx);
    geometry.vertex_count = (int32_t)(la_length(vertices) / sizeof(float) / (size_t)LA_MAX(geometry.format.stride, 1));
    geometry.block_count = (int32_t)(la_length(blocks) / sizeof(la_block));
    geometry.element_count = (int32_t)(la_length(elements) / sizeof(uint32_t));
    if (!check_blocks(ctx, blocks, geometry.elements ? geometry.element_count : geometry.vertex_count)) return 0;
    la_mesh *mesh = la_new_mesh(ctx, &geometry);
    for (int32_t at = 0; mesh && at < geometry.element_count; at++)
        if (!la_check_range(ctx, "an element", ((const uint32_t *)mesh->geometry.elements)[at], 0,
                            geometry.vertex_count - 1))
            return la_drop(mesh), 0;
    return la_giving(mesh);
}

LA_HANDLER(render_mesh) {
    const la_mesh *mesh = args[0].object;
    la_render_geometry(ctx, &mesh->geometry, NULL);
    return 0;
}

LA_HANDLER(shade_mesh) {
    const la_geometry *geometry = &((const la_mesh *)args[0].object)->geometry;
    int64_t what = args[1].i;
    bool is_face = what == GL_FRONT || what == GL_BACK;
    if (!is_face &&
        !la_check_enum_range(ctx, "texture unit", what, GL_TEXTURE0, GL_TEXTURE0 + LA_MAX_TEXTURE_UNITS - 1))
        return 0;
    la_object *storage = la_new_storage(NULL, (size_t)geometry->vertex_count * sizeof(double[4]));
    la_shaded_vertex vertex;
    la_start_shading(ctx, &vertex);
    for (size_t at = 0; storage && at < (size_t)geometry->vertex_count; at++) {
        const float *given = (const float *)geometry->vertices + at * (size_t)geometry->format.stride;
        double result[4] = {0}, secondary[4];
        la_load_vertex(ctx, &vertex, &geometry->format, given);
        if (!is_face) la_shade_coordinates(ctx, &vertex, (int)(what - GL_TEXTURE0), result);
        else if (args[2].i) result[0] = la_shade_index(ctx, &vertex, what == GL_BACK);
        else la_shade_colors(ctx, &vertex, what == GL_BACK, result, secondary);
        memcpy((char *)storage->shown + at * sizeof result, result, sizeof result);
    }
    return la_giving_new(ctx, storage);
}

LA_HANDLER(describe_primitives) {
    const la_memory *blocks = args[0].memory;
    size_t block_count = la_length(blocks) / sizeof(la_block);
    uint64_t total = 0;
    if (!check_blocks(ctx, blocks, INT32_MAX)) return 0;
    for (size_t at = 0; at < block_count; at++)
        total += la_primitive_count(block_at(blocks, at).mode, (uint32_t)block_at(blocks, at).count);
    la_object *storage =
        total <= LA_MAX_VERTICES_PER_DRAW ? la_new_storage(NULL, (size_t)total * sizeof(la_primitive)) : NULL;
    for (size_t at = 0, done = 0; storage && at < block_count; at++) {
        la_block block = block_at(blocks, at);
        uint32_t count = la_primitive_count(block.mode, (uint32_t)block.count);
        for (uint32_t number = 0; number < count; number++) {
            la_primitive each = la_primitive_at(la_topology(ctx, block.mode) & ~LA_WITH_NEIGHBOURS, number, count);
            for (int corner = 0; corner < 3; corner++) each.corners[corner] += (uint32_t)block.first;
            ((la_primitive *)storage->shown)[done++] = each;
        }
    }
    return la_giving_new(ctx, storage);
}

LA_HANDLER(make_glyph) {
    if (!la_check_range(ctx, "width", args[0].i, 1, LA_LARGEST_GLYPH) ||
        !la_check_range(ctx, "height", args[1].i, 1, LA_LARGEST_GLYPH))
        return 0;
    size_t size = (size_t)(args[0].i * args[1].i);
    if (!la_check_memory(ctx, args[2].memory, size, "pixels")) return 0;
    return la_giving(la_glyph_of(ctx, (int)args[0].i, (int)args[1].i, (const uint8_t *)args[2].memory->data));
}

LA_HANDLER(feed_raster_position) { return la_feed_raster_position(ctx, (int)args[0].i), 0; }
LA_HANDLER(evaluator_map) { return la_giving(la_hold(la_evaluator_map_of(ctx, args[0].i))); }
