/* The raster position with its associated attributes, and glBitmap for small bitmaps. */
#include <math.h>

#include "base/matrix.h"
#include "commands/commands.h"
#include "draw/clipping.h"
#include "draw/feedback.h"
#include "draw/prepare.h"
#include "draw/rectangles.h"
#include "draw/shaders.h"
#include "draw/shading.h"
#include "state/pixel_store.h"

/* Added before rounding down, so that a raster position just short of a pixel boundary still lands on that pixel. */
#define NUDGE 1e-4
#define FAR_AWAY 0x1p24

static void latch(la_context *ctx, const double position[4], double distance) {
    la_state *state = &ctx->state;
    float(*values)[4] = ctx->immediate.values;
    memcpy(state->current_raster_position, position, sizeof state->current_raster_position);
    state->current_raster_position_valid = true;
    state->current_raster_distance =
        state->fog_coord_src == GL_FOG_COORD ? values[LA_SLOT_FOG_COORD][0] : (float)distance;
    memcpy(state->current_raster_texture_coords, values[LA_SLOT_TEXCOORD], sizeof state->current_raster_texture_coords);
    bool is_indexed = ctx->common.target.color_index;
    if (is_indexed) state->current_raster_index = values[LA_SLOT_INDEX][0];
    for (int at = 0; !is_indexed && at < 4; at++) {
        state->current_raster_color[at] = (float)la_clamp(values[LA_SLOT_COLOR][at], 0, 1);
        state->current_raster_secondary_color[at] = (float)la_clamp(values[LA_SLOT_SECONDARY_COLOR][at], 0, 1);
    }
    if (ctx->common.render_mode == GL_SELECT) la_note_hit(ctx, position[2]);
}

/* Gives the raster position the colours and texture coordinates that a vertex at that point would have. */
static void shade(la_context *ctx, const double point[4]) {
    la_state *state = &ctx->state;
    la_shaded_vertex vertex;
    double primary[4], secondary[4], coordinates[4];
    la_start_shading(ctx, &vertex);
    la_place_vertex(ctx, &vertex, point);
    if (ctx->common.target.color_index) {
        state->current_raster_index = (float)la_shade_index(ctx, &vertex, 0);
    } else {
        la_shade_colors(ctx, &vertex, 0, primary, secondary);
        for (int at = 0; at < 4; at++) {
            state->current_raster_color[at] = (float)primary[at];
            state->current_raster_secondary_color[at] = (float)secondary[at];
        }
    }
    for (int unit = 0; unit < LA_MIN(ctx->units_touched, LA_MAX_TEXTURE_UNITS); unit++) {
        la_shade_coordinates(ctx, &vertex, unit, coordinates);
        for (int at = 0; at < 4; at++) state->current_raster_texture_coords[unit][at] = (float)coordinates[at];
    }
}

static bool is_in_view(const la_state *state, const double eye[4], const double clip[4]) {
    bool is_inside = clip[3] > 0 && isfinite(clip[3]);
    for (int axis = 0; axis < la_clipped_axes(state); axis++) is_inside &= fabs(clip[axis]) <= clip[3] * (1 + 1e-7);
    for (int plane = 0; plane < LA_MAX_CLIP_PLANES; plane++) {
        const double *each = state->clip_planes[plane];
        is_inside &=
            !(state->clipping[plane] && each[0] * eye[0] + each[1] * eye[1] + each[2] * eye[2] + each[3] * eye[3] < 0);
    }
    return is_inside;
}

static double window_depth(const la_state *state, double depth) {
    return state->depth_range[0] + la_clamp(depth, 0, 1) * (state->depth_range[1] - state->depth_range[0]);
}

LA_HANDLER(raster_pos) {
    la_state *state = &ctx->state;
    double point[4] = {0, 0, 0, 1}, eye[4], clip[4];
    if (!la_read_numbers(ctx, entry, args, 0, point) || !la_can_draw(ctx, LA_NO_BLOCK)) return 0;
    la_transform(eye, ctx->common.matrices[LA_MODELVIEW], point);
    la_transform(clip, ctx->common.matrices[LA_PROJECTION], eye);
    state->current_raster_position_valid = is_in_view(state, eye, clip);
    if (!state->current_raster_position_valid) return 0;
    double position[4] = {0, 0, window_depth(state, (clip[2] / clip[3] + 1) / 2), clip[3]};
    /* Round to 1e-4, so that 9.999999999999998 lands on pixel 10, as it does with a driver's arithmetic. */
    for (int axis = 0; axis < 2; axis++)
        position[axis] =
            floor((state->viewport[axis] + (clip[axis] / clip[3] + 1) / 2 * state->viewport[2 + axis]) * 1e4 + 0.5) /
            1e4;
    latch(ctx, position, sqrt(eye[0] * eye[0] + eye[1] * eye[1] + eye[2] * eye[2]));
    shade(ctx, point);
    return 0;
}

LA_HANDLER(window_pos) {
    double position[4] = {0, 0, 0, 1};
    if (!la_read_numbers(ctx, entry, args, 0, position)) return 0;
    position[2] = window_depth(&ctx->state, position[2]);
    latch(ctx, position, 0);
    return 0;
}

/* Reports the bitmap to the running capture, to be recorded in order with the draws. Returns false if Python raised. */
static bool tell_sink(la_context *ctx, const la_glyph *glyph, double left, double bottom) {
    la_memory pixels = {
        .data = (char *)glyph->pixels, .size = (size_t)glyph->width * (size_t)glyph->height, .kind = LA_BYTES};
    return la_ask(ctx, LA_ASK_DRAWING_GLYPH,
                  (const la_value[]){{.memory = &pixels}, {.i = glyph->width}, {.d = left}, {.d = bottom}});
}

LA_HANDLER(draw_glyph) {
    const la_glyph *glyph = args[0].object;
    double *position = ctx->state.current_raster_position;
    double left = position[0] - args[1].d + NUDGE, bottom = position[1] - args[2].d + NUDGE;
    if (!ctx->state.current_raster_position_valid) return 0;
    if (ctx->common.render_mode == GL_FEEDBACK) la_feed_raster_position(ctx, GL_BITMAP_TOKEN);
    if (glyph && ctx->common.render_mode == GL_RENDER && fabs(left) < FAR_AWAY && fabs(bottom) < FAR_AWAY &&
        (!ctx->common.has_sink || tell_sink(ctx, glyph, floor(left), floor(bottom))))
        la_draw_glyph(ctx, glyph, (float)floor(left), (float)floor(bottom));
    position[0] += args[3].d;
    position[1] += args[4].d;
    return 0;
}

/* Bitmaps that are too large for the glyph atlas, and erroneous calls, are passed to Python. */
LA_HANDLER(bitmap) {
    const int64_t size[3] = {args[0].i, args[1].i, 1};
    int64_t largest = ctx->common.settings.uses.atlas ? LA_LARGEST_GLYPH : 0;
    if (!la_is_between(size[0], 0, largest) || !la_is_between(size[1], 0, largest))
        return la_run_cold(ctx, entry, args);
    la_glyph *glyph = NULL;
    if (size[0] && size[1]) {
        la_image image;
        uint8_t pixels[LA_LARGEST_GLYPH * LA_LARGEST_GLYPH], *to = pixels;
        if (!la_find_image(ctx, args[6].memory, 2, size, 1, &image)) return la_run_cold(ctx, entry, args);
        for (size_t row = 0; row < (size_t)size[1]; row++)
            for (size_t column = 0; column < (size_t)size[0]; column++)
                *to++ = la_bit_at(&image, column, row) ? 0xFF : 0;
        la_drop(image.storage);
        if (!(glyph = la_glyph_of(ctx, (int)size[0], (int)size[1], pixels))) return 0;
    }
    la_call(ctx, LA_CALL_draw_glyph, (const la_value[]){{.object = glyph}, args[2], args[3], args[4], args[5]});
    la_drop(glyph);
    return 0;
}
