/* The state of points, lines and polygons. */
#include "commands/commands.h"
#include "state/pixel_store.h"

static bool check_positive(la_context *ctx, const char *name, double value) {
    return value > 0 || la_fail(ctx, GL_INVALID_VALUE, "%s is " LA_FLOAT ", and must be positive", name, value);
}

LA_HANDLER(point_size) {
    if (check_positive(ctx, "size", args[0].d)) LA_SET(ctx, point_size, (float)args[0].d);
    return 0;
}

LA_HANDLER(point_parameter) {
    int64_t name = args[0].i;
    double values[4];
    if (!la_read_parameter(ctx, entry, args, values)) return 0;
    if (name == GL_POINT_DISTANCE_ATTENUATION) {
        LA_SET_FLOATS(ctx, point_distance_attenuation, , values);
    } else if (name == GL_POINT_SPRITE_COORD_ORIGIN) {
        if (!LA_IS_ONE_OF(la_as_token(values[0]), GL_LOWER_LEFT, GL_UPPER_LEFT))
            return la_invalid_enum(ctx, "origin", values[0]);
        LA_SET(ctx, point_sprite_coord_origin, (int32_t)values[0]);
    } else if (LA_CHECK_ENUM(ctx, "point parameter", name, GL_POINT_SIZE_MIN, GL_POINT_SIZE_MAX,
                             GL_POINT_FADE_THRESHOLD_SIZE) &&
               la_check_real_not_negative(ctx, "param", values[0])) {
        la_set_floats(ctx, la_value_of(ctx, la_row_of(name)), 1, values, la_row_of(name)->dirty);
    }
    return 0;
}

LA_HANDLER(line_width) {
    if (check_positive(ctx, "width", args[0].d)) LA_SET(ctx, line_width, (float)args[0].d);
    return 0;
}

LA_HANDLER(line_stipple) {
    LA_SET(ctx, line_stipple_repeat, (int32_t)la_clamp((double)args[0].i, 1, 256));
    LA_SET(ctx, line_stipple_pattern, (uint16_t)args[1].i);
    return 0;
}

/* A pattern that cannot be read here, such as one that is too short, is passed to Python, which reports any error. */
LA_HANDLER(polygon_stipple) {
    la_image image;
    if (!la_find_image(ctx, args[0].memory, 2, (const int64_t[]){32, 32, 1}, 1, &image))
        return la_run_cold(ctx, entry, args);
    for (size_t row = 0; row < 32; row++) {
        uint32_t bits = 0;
        for (size_t column = 0; column < 32; column++) bits |= (uint32_t)la_bit_at(&image, column, row) << column;
        LA_SET_PART(ctx, stipple_rows, [row], bits);
    }
    la_drop(image.storage);
    return 0;
}

LA_HANDLER(cull_face) {
    if (la_check_face(ctx, args[0].i)) LA_SET(ctx, cull_face_mode, (int32_t)args[0].i);
    return 0;
}

LA_HANDLER(front_face) {
    if (LA_CHECK_ENUM(ctx, "winding", args[0].i, GL_CW, GL_CCW)) LA_SET(ctx, front_face, (int32_t)args[0].i);
    return 0;
}

LA_HANDLER(polygon_mode) {
    if (!la_check_face(ctx, args[0].i) || !la_check_enum_range(ctx, "polygon mode", args[1].i, GL_POINT, GL_FILL))
        return 0;
    if (args[0].i != GL_BACK) LA_SET_PART(ctx, polygon_mode, [0], (int32_t)args[1].i);
    if (args[0].i != GL_FRONT) LA_SET_PART(ctx, polygon_mode, [1], (int32_t)args[1].i);
    return 0;
}

LA_HANDLER(polygon_offset) {
    LA_SET(ctx, polygon_offset_factor, (float)args[0].d);
    LA_SET(ctx, polygon_offset_units, (float)args[1].d);
    return 0;
}

LA_HANDLER(sample_coverage) {
    LA_SET(ctx, sample_coverage_value, (float)la_clamp(args[0].d, 0, 1));
    LA_SET(ctx, sample_coverage_invert, (args[1].i != 0));
    return 0;
}

LA_HANDLER(provoking_vertex) {
    if (LA_CHECK_ENUM(ctx, "convention", args[0].i, GL_FIRST_VERTEX_CONVENTION, GL_LAST_VERTEX_CONVENTION))
        LA_SET(ctx, provoking_vertex, (int32_t)args[0].i);
    return 0;
}
