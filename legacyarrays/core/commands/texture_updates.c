/* Updates of existing texture images, which games and video players make in every frame. The core queues those that
 * need no conversion. New images, conversions, borders, mipmap generation and errors are passed to Python.
 * entry->constant is the number of dimensions. */
#include "commands/commands.h"
#include "draw/prepare.h"
#include "state/pixel_store.h"
#include "state/textures.h"
#include "submit/driver_textures.h"
#include "submit/shadow.h"

#define FAR_AWAY (1 << 24)

static bool is_compressed(int format) {
    return la_is_between(format, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT) ||
           la_is_between(format, GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT) ||
           la_is_between(format, GL_COMPRESSED_RED_RGTC1, GL_COMPRESSED_SIGNED_RG_RGTC2);
}

static bool is_integer(const la_level *level) {
    return la_is_between(level->format, GL_R8I, GL_RG32UI) || la_is_between(level->format, GL_RGBA32UI, GL_RGB8I) ||
           level->format == GL_RGB10_A2UI;
}

typedef struct {
    la_texture *texture;
    const la_level *level;
} place;

static int dimensions_of(int64_t target) {
    return target == GL_TEXTURE_1D ? 1 : LA_IS_ONE_OF(target, GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY) ? 3 : 2;
}

/* Finds the image that args[0] (target) and args[1] (level) name. The result's texture is null unless it is a colour
 * image that the core can update without Python. */
static place plain_image(const la_context *ctx, int dimensions, const la_value *args) {
    bool is_face = la_is_between(args[0].i, GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_TEXTURE_CUBE_MAP_NEGATIVE_Z);
    int64_t target = args[0].i, face = is_face ? target - GL_TEXTURE_CUBE_MAP_POSITIVE_X : 0;
    int number = la_target_number(is_face ? GL_TEXTURE_CUBE_MAP : target);
    if (number < 0 || target == GL_TEXTURE_CUBE_MAP || !la_is_filtered(target) ||
        !la_is_between(args[1].i, 0, LA_LEVELS - 1) || dimensions != dimensions_of(target))
        return (place){0};
    la_texture *texture = ctx->bound[ctx->unit][number];
    const la_level *level = &texture->levels[face * LA_LEVELS + args[1].i];
    bool is_plain = !level->border && level->base_format != GL_DEPTH_COMPONENT && !is_compressed(level->format) &&
                    !texture->facts.parameters.generate_mipmap;
    /* A running capture keeps copies of textures, so Python must see every change. */
    return is_plain && !la_transfers_colors(&ctx->state) && !ctx->common.has_sink ? (place){texture, level}
                                                                                  : (place){0};
}

/* As plain_image, and also checks that the subimage lies inside the image. Its offsets start at args[2]. */
static place plain_part(const la_context *ctx, int dimensions, const la_value *args, const int64_t size[3]) {
    place found = plain_image(ctx, dimensions, args);
    for (int axis = 0; found.texture && axis < dimensions; axis++)
        if (size[axis] < 1 || !la_is_between(args[2 + axis].i, 0, found.level->size[axis] - size[axis]))
            return (place){0};
    return found;
}

typedef struct {
    size_t bytes, value_bytes; /* per pixel and per component; 0 if Python must convert the pixels */
    bool is_integer;
    /* Core OpenGL lacks luminance and alpha formats, so they are widened to RGBA. `from` is then the offset of the
     * luminance byte and of the alpha byte in a source pixel, or -1 if absent. */
    bool is_widened;
    int8_t from[2];
} coding;

static const struct {
    int format, integer_format;
    size_t count;
} formats[] = {
    {GL_RGBA, GL_RGBA_INTEGER, 4}, {GL_BGRA, GL_BGRA_INTEGER, 4}, {GL_RGB, GL_RGB_INTEGER, 3},
    {GL_BGR, GL_BGR_INTEGER, 3},   {GL_RG, GL_RG_INTEGER, 2},     {GL_RED, GL_RED_INTEGER, 1},
};

static const struct {
    int type;
    size_t bytes;
    size_t packs; /* the number of components of a packed type, or else 0 */
} types[] = {
    {GL_UNSIGNED_BYTE, 1},
    {GL_BYTE, 1},
    {GL_UNSIGNED_SHORT, 2},
    {GL_SHORT, 2},
    {GL_UNSIGNED_INT, 4},
    {GL_INT, 4},
    {GL_FLOAT, 4},
    {GL_HALF_FLOAT, 2},
    {GL_UNSIGNED_INT_8_8_8_8, 4, 4},
    {GL_UNSIGNED_INT_8_8_8_8_REV, 4, 4},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 4, 4},
    {GL_UNSIGNED_SHORT_4_4_4_4, 2, 4},
    {GL_UNSIGNED_SHORT_5_5_5_1, 2, 4},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, 4},
    {GL_UNSIGNED_SHORT_5_6_5, 2, 3},
};

static coding coding_of(int64_t format, int64_t type) {
    if (type == GL_UNSIGNED_BYTE && format == GL_LUMINANCE) return (coding){1, 1, false, true, {0, -1}};
    if (type == GL_UNSIGNED_BYTE && format == GL_ALPHA) return (coding){1, 1, false, true, {-1, 0}};
    if (type == GL_UNSIGNED_BYTE && format == GL_LUMINANCE_ALPHA) return (coding){2, 1, false, true, {0, 1}};
    int row = 0, column = 0;
    while (row < LA_COUNT(formats) && format != formats[row].format && format != formats[row].integer_format) row++;
    while (column < LA_COUNT(types) && type != types[column].type) column++;
    if (row == LA_COUNT(formats) || column == LA_COUNT(types)) return (coding){0};
    size_t count = formats[row].count, bytes = types[column].bytes, packs = types[column].packs;
    bool are_integers = format == formats[row].integer_format;
    if (packs && (packs != count || formats[row].format == GL_BGR)) return (coding){0};
    if (are_integers && LA_IS_ONE_OF(type, GL_FLOAT, GL_HALF_FLOAT)) return (coding){0};
    return (coding){packs ? bytes : count * bytes, bytes, are_integers};
}

static char *copy_row(const coding *coded, const char *from, size_t width, char *to) {
    if (!coded->is_widened) return (char *)memcpy(to, from, width * coded->bytes) + width * coded->bytes;
    for (size_t at = 0; at < width; at++, from += coded->bytes, to += 4) {
        memset(to, coded->from[0] < 0 ? 0 : from[coded->from[0]], 3);
        memset(to + 3, coded->from[1] < 0 ? 0xFF : from[coded->from[1]], 1);
    }
    return to;
}

static void edit(la_context *ctx, la_texture *texture) {
    la_edit_texture(ctx, LA_SCRATCH_UNIT, texture->facts.target, la_name_texture(ctx, texture));
}

/* Queues the same call on the driver, with a copy of the pixels. The last three arguments are format, type and pixels.
 * Returns false if Python must handle the call. */
static bool queue_texels(la_context *ctx, const la_entry *entry, const la_value *args, place found,
                         const int64_t size[3], int first_function) {
    int dimensions = entry->constant, last = entry->count - 1;
    const coding coded = coding_of(args[last - 2].i, args[last - 1].i);
    if (!ctx->common.settings.uses.direct_texels) return false;
    if (!coded.bytes || coded.is_integer != is_integer(found.level)) return false;
    la_image image;
    if (!la_find_image(ctx, args[last].memory, dimensions, size, 8 * coded.bytes, &image)) return false;
    la_value call[LA_MOST_PARAMETERS];
    memcpy(call, args, (size_t)last * sizeof *args);
    if (coded.is_widened) call[last - 2].i = GL_RGBA;
    size_t bytes = (size_t)(size[0] * size[1] * size[2]) * (coded.is_widened ? 4 : coded.bytes);
    bool is_misaligned = image.storage && (uintptr_t)args[last].memory->data % coded.value_bytes;
    char *to = image.swaps_bytes || is_misaligned ? NULL : la_queue_room(ctx, bytes, &call[last]);
    for (size_t layer = 0; to && layer < (size_t)size[2]; layer++)
        for (size_t row = 0; row < (size_t)size[1]; row++)
            to = copy_row(&coded, image.first + layer * image.image_step + row * image.row_step, (size_t)size[0], to);
    la_drop(image.storage);
    if (!to) return false;
    edit(ctx, found.texture);
    la_enqueue(ctx, first_function + dimensions - 1, call, entry->count);
    la_flush_if_due(ctx);
    return true;
}

LA_HANDLER(tex_sub_image) {
    int dimensions = entry->constant;
    int64_t size[3] = {1, 1, 1};
    for (int axis = 0; axis < dimensions; axis++) size[axis] = args[2 + dimensions + axis].i;
    place found = plain_part(ctx, dimensions, args, size);
    bool is_queued = found.texture && queue_texels(ctx, entry, args, found, size, LA_glTexSubImage1D);
    return is_queued ? 0 : la_run_cold(ctx, entry, args);
}

/* Respecifying a level with its existing size and format changes only the texels, so the core can handle it. */
LA_HANDLER(tex_image) {
    int dimensions = entry->constant;
    int64_t size[3] = {1, 1, 1};
    place found = plain_image(ctx, dimensions, args);
    bool is_alike = found.texture && !found.texture->facts.immutable_levels &&
                    found.level->requested_format == args[2].i && !args[3 + dimensions].i;
    for (int axis = 0; is_alike && axis < dimensions; axis++)
        is_alike = (size[axis] = args[3 + axis].i) == found.level->size[axis] && size[axis] > 0;
    if (!is_alike) return la_run_cold(ctx, entry, args);
    la_value call[LA_MOST_PARAMETERS];
    memcpy(call, args, (size_t)entry->count * sizeof *args);
    call[2].i = found.level->format;
    return queue_texels(ctx, entry, call, found, size, LA_glTexImage1D) ? 0 : la_run_cold(ctx, entry, args);
}

/* The core has a description of the draw buffer only, so it can copy only from that, as most programs do. */
static bool reads_what_is_drawn(const la_context *ctx) {
    const int32_t *drawn = ctx->state.draw_buffer; /* a count, and then the buffers */
    const la_common *common = &ctx->common;
    bool is_same = common->read_framebuffer == common->drawn_framebuffer &&
                   (common->read_framebuffer || !common->reads_other_window);
    return is_same && drawn[0] == 1 && drawn[1] == ctx->state.read_buffer;
}

LA_HANDLER(copy_tex_sub_image) {
    const la_target *target = &ctx->common.target;
    int dimensions = entry->constant;
    const int64_t size[3] = {args[4 + dimensions].i, dimensions > 1 ? args[5 + dimensions].i : 1, 1};
    const int64_t x = args[2 + dimensions].i, y = args[3 + dimensions].i;
    if (!ctx->common.settings.uses.direct_texels || !reads_what_is_drawn(ctx) ||
        !plain_part(ctx, dimensions, args, size).texture)
        return la_run_cold(ctx, entry, args);
    if (!la_know_target(ctx)) return 0;
    place found = plain_part(ctx, dimensions, args, size);
    /* Source pixels outside the framebuffer are undefined. The driver clips them, unless huge coordinates overflow. */
    bool is_near = la_is_between(x, -FAR_AWAY, FAR_AWAY) && la_is_between(y, -FAR_AWAY, FAR_AWAY);
    if (!found.texture || is_integer(found.level) || target->integer || target->has_legacy_colors || !is_near ||
        target->attachment_count != 1 || !target->attachments[0] || target->color_index ||
        (target->samples && target->framebuffer))
        return la_run_cold(ctx, entry, args);
    LA_SETTING(ctx, glBindFramebuffer, GL_READ_FRAMEBUFFER, LA_INT(GL_READ_FRAMEBUFFER), LA_INT(target->framebuffer));
    LA_ENQUEUE(ctx, glReadBuffer, LA_INT(target->attachments[0]));
    edit(ctx, found.texture);
    la_enqueue(ctx, LA_glCopyTexSubImage1D + dimensions - 1, args, entry->count);
    la_flush_if_due(ctx);
    return 0;
}

/* Width and height are answered here, since some programs query a sprite's size for each draw. */
LA_HANDLER(get_tex_level_parameter) {
    place found = plain_image(ctx, dimensions_of(args[0].i), args);
    if (found.texture && found.level->format && LA_IS_ONE_OF(args[2].i, GL_TEXTURE_WIDTH, GL_TEXTURE_HEIGHT))
        return la_answer_held(ctx, entry, args, 'i', &found.level->size[args[2].i - GL_TEXTURE_WIDTH], 1);
    return la_run_cold(ctx, entry, args);
}

/* Compiling an image command into a list needs a copy of the pixels, which Python makes. */
LA_HANDLER(compile_in_python) { return la_run_cold(ctx, entry, args); }
