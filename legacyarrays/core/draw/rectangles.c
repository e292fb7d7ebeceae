#include "draw/rectangles.h"

#include <string.h>

#include "draw/blocks.h"
#include "draw/prepare.h"
#include "draw/primitives.h"
#include "state/errors.h"
#include "submit/batch.h"
#include "submit/shadow.h"

#define ATLAS_SIDE 1024
#define MOST_GLYPHS 65536
#define MOST_KNOWN_GLYPHS 1024

/* The inputs of shaders/rectangle.vert, by slot. */
static void raster_values(const la_context *ctx, float values[LA_SLOT_GENERIC][4]) {
    const la_state *state = &ctx->state;
    const float index[4] = {state->current_raster_index, 0, 0, 1};
    memset(values, 0, LA_SLOT_TEXCOORD * sizeof *values);
    values[LA_SLOT_EDGE_FLAG][0] = (float)state->current_raster_position[2];
    values[LA_SLOT_FOG_COORD][0] = state->current_raster_distance;
    memcpy(values[LA_SLOT_INDEX], index, sizeof index);
    memcpy(values[LA_SLOT_COLOR], state->current_raster_color, sizeof *values);
    memcpy(values[LA_SLOT_SECONDARY_COLOR], state->current_raster_secondary_color, sizeof *values);
    memcpy(values[LA_SLOT_TEXCOORD], state->current_raster_texture_coords, sizeof state->current_raster_texture_coords);
}

void la_draw_rectangle(la_context *ctx, const float bounds[8]) {
    float values[LA_SLOT_GENERIC][4];
    raster_values(ctx, values);
    int64_t placement = la_place(ctx, (la_placing){.color = values[LA_SLOT_COLOR]});
    if (placement < 0) return;
    la_layout layout;
    layout.slots = LA_BIT(LA_SLOT_POSITION);
    layout.count = 1;
    layout.bindings[0] =
        (la_binding){ctx->queue.stream_names[LA_VERTICES], 0, GL_FLOAT, sizeof(float[4]), 4, 0, LA_SLOT_POSITION, 0};
    la_draw draw = {ctx->pipeline.variant, GL_TRIANGLES, &layout, (const float(*)[4])values, (uint32_t)placement};
    la_room room;
    if (!la_make_room(ctx, &draw, 4, 6, &room)) return;
    for (int corner = 0; corner < 4; corner++) {
        int x = corner % 2 * 2, y = corner / 2 * 2 + 1;
        memcpy(room.vertices + (size_t)corner * sizeof(float[4]),
               (const float[]){bounds[x], bounds[y], bounds[4 + x], bounds[4 + y]}, sizeof(float[4]));
    }
    la_assemble(room.indices, GL_TRIANGLE_STRIP, 4, false, room.first);
    la_submit_room(ctx, &draw, &room);
}

la_glyph *la_glyph_of(la_context *ctx, int width, int height, const uint8_t *pixels) {
    la_map *known = &ctx->atlas.glyphs;
    size_t size = (size_t)width * (size_t)height;
    uint64_t key = la_hash((uint64_t)width, pixels, size);
    la_glyph *glyph = la_map_get(known, key);
    if (glyph && glyph->width == width && glyph->height == height && !memcmp(glyph->pixels, pixels, size))
        return la_hold(glyph);
    if (glyph || known->count >= MOST_KNOWN_GLYPHS) la_map_free(known, la_drop);
    if (!(glyph = la_new(LA_GLYPH, sizeof *glyph + size, NULL))) return la_out_of_memory(ctx), NULL;
    glyph->serial = la_next_serial();
    glyph->width = width;
    glyph->height = height;
    memcpy(glyph->pixels, pixels, size);
    if (la_map_put(known, key, glyph)) la_hold(glyph);
    return glyph;
}

static void make_atlas(la_context *ctx) {
    la_value target = LA_INT(GL_TEXTURE_2D), side = LA_INT(ATLAS_SIDE), zero = LA_INT(0);
    ctx->atlas.texture = la_create(ctx, LA_glGenTextures);
    la_edit_texture(ctx, LA_PIXELS_UNIT, GL_TEXTURE_2D, ctx->atlas.texture);
    LA_ENQUEUE(ctx, glTexParameteri, target, LA_INT(GL_TEXTURE_MIN_FILTER), LA_INT(GL_NEAREST));
    LA_ENQUEUE(ctx, glTexImage2D, target, zero, LA_INT(GL_R8), side, side, zero, LA_INT(GL_RED),
               LA_INT(GL_UNSIGNED_BYTE), LA_INT(-1));
}

/* Adds the glyph to the atlas if needed. Returns the index of its first texel plus 1, or 0 if out of memory. */
static uintptr_t place_in_atlas(la_context *ctx, const la_glyph *glyph) {
    la_atlas *atlas = &ctx->atlas;
    uintptr_t place = (uintptr_t)la_map_get(&atlas->places, (uint64_t)glyph->serial);
    if (place) return place;
    if (!atlas->texture) make_atlas(ctx);
    if (atlas->x + glyph->width > ATLAS_SIDE) atlas->y += atlas->shelf_height, atlas->x = atlas->shelf_height = 0;
    if (atlas->y + glyph->height > ATLAS_SIDE || atlas->places.count >= MOST_GLYPHS) {
        atlas->x = atlas->y = atlas->shelf_height = 0;
        la_map_free(&atlas->places, NULL);
    }
    place = (uintptr_t)atlas->y * ATLAS_SIDE + (uintptr_t)atlas->x + 1;
    if (!la_map_put(&atlas->places, (uint64_t)glyph->serial, (void *)place)) return (uintptr_t)la_out_of_memory(ctx);
    la_edit_texture(ctx, LA_PIXELS_UNIT, GL_TEXTURE_2D, atlas->texture);
    LA_ENQUEUE(ctx, glTexSubImage2D, LA_INT(GL_TEXTURE_2D), LA_INT(0), LA_INT(atlas->x), LA_INT(atlas->y),
               LA_INT(glyph->width), LA_INT(glyph->height), LA_INT(GL_RED), LA_INT(GL_UNSIGNED_BYTE),
               la_queue_data(ctx, glyph->pixels, (size_t)glyph->width * (size_t)glyph->height));
    atlas->x += glyph->width;
    atlas->shelf_height = LA_MAX(atlas->shelf_height, glyph->height);
    return place;
}

void la_draw_glyph(la_context *ctx, const la_glyph *glyph, float left, float bottom) {
    uintptr_t place = la_prepare(ctx, GL_BITMAP) ? place_in_atlas(ctx, glyph) : 0;
    if (!place) return;
    uintptr_t column = (place - 1) % ATLAS_SIDE, row = (place - 1) / ATLAS_SIDE;
    float x = (float)column, y = (float)row, width = (float)glyph->width, height = (float)glyph->height;
    la_queue_texture(ctx, LA_PIXELS_UNIT, GL_TEXTURE_2D, ctx->atlas.texture);
    la_draw_rectangle(ctx, (const float[]){left, bottom, left + width, bottom + height, x, y, x + width, y + height});
    la_flush_if_due(ctx);
}
