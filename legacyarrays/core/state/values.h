/* Finding and changing the values of la_state. */
#pragma once
#include <string.h>

#include "state/context.h"

/* Stores a value in a field, or in a part of it, and marks the field's dirty groups if that changes anything. */
#define LA_SET_PART(ctx, field, part, value)                                                                           \
    do {                                                                                                               \
        if ((ctx)->state.field part != (value)) {                                                                      \
            (ctx)->state.field part = (value);                                                                         \
            (ctx)->common.dirty |= LA_DIRTIES_##field;                                                                 \
        }                                                                                                              \
    } while (0)
#define LA_SET(ctx, field, value) LA_SET_PART(ctx, field, , value)

/* As LA_SET_PART, for an array of floats that is set from doubles. */
#define LA_SET_FLOATS(ctx, field, part, values)                                                                        \
    la_set_floats(ctx, (ctx)->state.field part, LA_COUNT((ctx)->state.field part), values, LA_DIRTIES_##field)

void la_set_floats(la_context *ctx, float *place, int count, const double *values, uint32_t dirty);
static inline bool la_is_black(const float *color) { return color[0] == 0 && color[1] == 0 && color[2] == 0; }
void la_clamp_colors(double values[4]);

/* Whether colours are clamped. `choice` is a glClampColor setting. */
static inline bool la_clamps(const la_context *ctx, int choice) {
    return choice == GL_FIXED_ONLY ? !ctx->common.target.floating : choice;
}

static inline int la_texture_stack(const la_context *ctx) {
    return LA_TEXTURE_MATRIX + LA_MIN(ctx->unit, LA_MAX_TEXTURE_UNITS);
}

void la_index_rows(void);
/* Null if no row has that token. */
const la_row *la_row_of(int64_t token);
/* The address of the row's value for the active unit. Returns null, with an error, if that unit has no such state. */
void *la_value_of(la_context *ctx, const la_row *row);
/* Whether the active unit has fixed-function state. If not, records an error. */
bool la_check_unit(la_context *ctx);

/* Updates ctx->unit and ctx->stack. Call after a change of the matrix mode or the active texture unit. */
void la_follow_selectors(la_context *ctx);

/* Returns a mask of the twelve entries of la_state.materials that the face and property name; 0 if either is
 * invalid. */
unsigned la_material_places(int64_t face, int64_t name);
/* The mask of the entries that track the current colour under GL_COLOR_MATERIAL. */
unsigned la_tracked_materials(const la_context *ctx);
/* Copies the current colour into the material entries that track it. glColor does not update them, since shaders read
 * the colour directly, so call this before reading them or changing what is tracked. */
void la_settle_materials(la_context *ctx);
/* Sets the entries in `places`, except those that track the current colour. */
void la_set_materials(la_context *ctx, unsigned places, const float value[4]);

/* Gets the front and back polygon modes, with 0 for a culled face. */
void la_drawn_polygon_modes(const la_state *state, int modes[2]);
