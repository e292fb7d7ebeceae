#include "draw/shading.h"

#include <math.h>

#include "base/matrix.h"
#include "base/numbers.h"
#include "draw/recorder.h"
#include "state/values.h"

/* In the order of la_state.materials, for one side. */
enum { EMISSION, AMBIENT, DIFFUSE, SPECULAR, SHININESS, INDEXES, PROPERTIES };

void la_start_shading(const la_context *ctx, la_shaded_vertex *vertex) {
    memcpy(vertex->values, ctx->immediate.values, LA_SLOT_MATERIAL * sizeof *vertex->values);
    memcpy(vertex->values[LA_SLOT_MATERIAL], ctx->state.materials, sizeof ctx->state.materials);
    la_normal_matrix(vertex->normal_matrix, ctx->common.matrices[LA_MODELVIEW]);
}

void la_place_vertex(const la_context *ctx, la_shaded_vertex *vertex, const double position[4]) {
    const float *given = vertex->values[LA_SLOT_NORMAL];
    const double *matrix = vertex->normal_matrix;
    double scale = ctx->state.rescale_normal && !ctx->state.normalize ? 1 / sqrt(la_dot(matrix + 6, matrix + 6)) : 1;
    memcpy(vertex->position, position, sizeof vertex->position);
    la_transform(vertex->eye, ctx->common.matrices[LA_MODELVIEW], position);
    for (int axis = 0; axis < 3; axis++)
        vertex->normal[axis] =
            scale * (matrix[axis] * given[0] + matrix[3 + axis] * given[1] + matrix[6 + axis] * given[2]);
    if (ctx->state.normalize) la_to_unit_length(vertex->normal);
}

static const float *material(const la_context *ctx, const la_shaded_vertex *vertex, int side, int property) {
    int place = side * PROPERTIES + property;
    return vertex->values[la_tracked_materials(ctx) >> place & 1 ? LA_SLOT_COLOR : LA_SLOT_MATERIAL + place];
}

/* The factors on a light's ambient, diffuse and specular colours at one vertex. */
typedef struct {
    double ambient, diffuse, specular;
} strengths;

static strengths strengths_of(const la_context *ctx, const la_shaded_vertex *vertex, int side, int light) {
    const la_state *state = &ctx->state;
    const float *place = state->light_position[light];
    double to_light[3], to_viewer[3] = {0, 0, 1}, halfway[3], direction[3], reach = 1, sign = side ? -1 : 1;
    for (int axis = 0; axis < 3; axis++) {
        /* Divide by the object-space w, not the eye-space one: see shaders/fixed.vert. */
        double point = vertex->eye[axis] / (vertex->position[3] != 0 ? vertex->position[3] : 1);
        to_light[axis] = place[3] != 0 ? (double)place[axis] / place[3] - point : place[axis];
        direction[axis] = state->light_spot_direction[light][axis];
        if (state->light_model_local_viewer) to_viewer[axis] = -point;
    }
    if (place[3] != 0) {
        double away = sqrt(la_dot(to_light, to_light));
        reach /= state->light_constant_attenuation[light] +
                 (state->light_linear_attenuation[light] + state->light_quadratic_attenuation[light] * away) * away;
    }
    la_to_unit_length(to_light);
    if (state->light_spot_cutoff[light] != 180) {
        la_to_unit_length(direction);
        double cosine = LA_MAX(-la_dot(to_light, direction), 0);
        bool is_in_cone = cosine >= cos(LA_RADIANS(state->light_spot_cutoff[light]));
        reach *= is_in_cone ? pow(cosine, state->light_spot_exponent[light]) : 0;
    }
    double facing = sign * la_dot(vertex->normal, to_light);
    if (!(facing > 0)) return (strengths){reach, 0, 0};
    la_to_unit_length(to_viewer);
    for (int axis = 0; axis < 3; axis++) halfway[axis] = to_light[axis] + to_viewer[axis];
    la_to_unit_length(halfway);
    double mirrored = LA_MAX(sign * la_dot(vertex->normal, halfway), 0);
    return (strengths){reach, reach * facing, reach * pow(mirrored, material(ctx, vertex, side, SHININESS)[0])};
}

static void light_colors(const la_context *ctx, const la_shaded_vertex *vertex, int side, double primary[4],
                         double secondary[4]) {
    const la_state *state = &ctx->state;
    const float *ambient = material(ctx, vertex, side, AMBIENT), *diffuse = material(ctx, vertex, side, DIFFUSE);
    const float *emission = material(ctx, vertex, side, EMISSION), *specular = material(ctx, vertex, side, SPECULAR);
    double *gloss = state->light_model_color_control == GL_SEPARATE_SPECULAR_COLOR ? secondary : primary;
    for (int at = 0; at < 3; at++) {
        primary[at] = emission[at] + (double)ambient[at] * state->light_model_ambient[at];
        secondary[at] = 0;
    }
    primary[3] = diffuse[3];
    secondary[3] = 1;
    for (int light = 0; light < LA_MAX_LIGHTS; light++) {
        if (!state->lights[light]) continue;
        strengths part = strengths_of(ctx, vertex, side, light);
        for (int at = 0; at < 3; at++) {
            primary[at] += part.ambient * ambient[at] * state->light_ambient[light][at];
            primary[at] += part.diffuse * diffuse[at] * state->light_diffuse[light][at];
            gloss[at] += part.specular * specular[at] * state->light_specular[light][at];
        }
    }
}

void la_shade_colors(const la_context *ctx, const la_shaded_vertex *vertex, int side, double primary[4],
                     double secondary[4]) {
    for (int at = 0; at < 4; at++) {
        primary[at] = vertex->values[LA_SLOT_COLOR][at];
        secondary[at] = vertex->values[LA_SLOT_SECONDARY_COLOR][at];
    }
    if (ctx->state.lighting) light_colors(ctx, vertex, side, primary, secondary);
    if (!la_clamps(ctx, ctx->state.clamp_vertex_color)) return;
    la_clamp_colors(primary);
    la_clamp_colors(secondary);
}

static double luminance(const float *color) { return 0.30 * color[0] + 0.59 * color[1] + 0.11 * color[2]; }

double la_shade_index(const la_context *ctx, const la_shaded_vertex *vertex, int side) {
    const la_state *state = &ctx->state;
    if (!state->lighting) return vertex->values[LA_SLOT_INDEX][0];
    double matte = 0, gloss = 0;
    for (int light = 0; light < LA_MAX_LIGHTS; light++) {
        if (!state->lights[light]) continue;
        strengths part = strengths_of(ctx, vertex, side, light);
        matte += part.diffuse * luminance(state->light_diffuse[light]);
        gloss += part.specular * luminance(state->light_specular[light]);
    }
    const float *ramp = material(ctx, vertex, side, INDEXES);
    gloss = LA_MIN(gloss, 1);
    double index = ramp[0] + matte * (1 - gloss) * (ramp[1] - ramp[0]) + gloss * (ramp[2] - ramp[0]);
    return LA_MIN(index, ramp[2]);
}

static double along(const float *plane, const double *point) {
    return plane[0] * point[0] + plane[1] * point[1] + plane[2] * point[2] + plane[3] * point[3];
}

static double generated(const la_state *state, const la_shaded_vertex *vertex, int unit, int axis) {
    int mode = state->texture_gen_mode[unit][axis];
    if (mode == GL_OBJECT_LINEAR) return along(state->object_planes[unit][axis], vertex->position);
    if (mode == GL_EYE_LINEAR) return along(state->eye_planes[unit][axis], vertex->eye);
    /* glTexGen refuses the other modes for q. */
    if (axis == 3) return 0;
    if (mode == GL_NORMAL_MAP) return vertex->normal[axis];
    double reflected[3] = {vertex->eye[0], vertex->eye[1], vertex->eye[2]};
    la_to_unit_length(reflected);
    double twice = 2 * la_dot(vertex->normal, reflected);
    for (int at = 0; at < 3; at++) reflected[at] -= twice * vertex->normal[at];
    if (mode == GL_REFLECTION_MAP) return reflected[axis];
    reflected[2] += 1;
    la_to_unit_length(reflected);
    return reflected[axis] / 2 + 0.5;
}

void la_shade_coordinates(const la_context *ctx, const la_shaded_vertex *vertex, int unit, double coordinates[4]) {
    for (int axis = 0; axis < 4; axis++)
        coordinates[axis] = ctx->state.generating[unit][axis] ? generated(&ctx->state, vertex, unit, axis)
                                                              : vertex->values[LA_SLOT_TEXCOORD + unit][axis];
    la_transform(coordinates, ctx->common.matrices[LA_TEXTURE_MATRIX + unit], coordinates);
}

void la_load_vertex(const la_context *ctx, la_shaded_vertex *vertex, const la_format *format, const float *recorded) {
    const float *position = vertex->values[LA_SLOT_POSITION];
    LA_EACH_BIT (slot, format->slots) la_read_attribute(format, recorded, (int)slot, vertex->values[slot]);
    la_place_vertex(ctx, vertex, (const double[]){position[0], position[1], position[2], position[3]});
}
