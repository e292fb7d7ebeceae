/* glEnable, glDisable, glHint and glPixelStore: the commands that look their token up in the state table. */
#include "commands/commands.h"
#include "draw/driver_state.h"
#include "lists/compiler.h"
#include "state/arrays.h"
#include "state/stages.h"

static const la_row *capability_row(int64_t token) {
    const la_row *row = token < LA_ENVIRONMENT_ROW ? la_row_of(token) : NULL;
    return row && row->is_capability ? row : NULL;
}

LA_HANDLER(enable) {
    const la_row *row = capability_row(args[0].i);
    if (!row) {
        const la_array_kind *kind = la_array_kind_of(args[0].i);
        if (!kind) return la_invalid_enum(ctx, "capability", (double)args[0].i);
        la_enable_array(ctx, la_slot_of(ctx, kind), entry->constant);
        return 0;
    }
    int32_t *value = la_value_of(ctx, row);
    if (args[0].i == GL_BLEND) LA_SET(ctx, other_blends, 0);
    if (!value || *value == entry->constant) return 0;
    if (args[0].i == GL_COLOR_MATERIAL) la_settle_materials(ctx);
    *value = entry->constant;
    ctx->common.dirty |= row->dirty;
    if (args[0].i == GL_DEBUG_OUTPUT) la_choose_table(ctx);
    if (row->dirty & LA_DIRTY_STAGES) la_choose_stages(ctx);
    return 0;
}

static bool check_indexed(la_context *ctx, const la_value *args) {
    return LA_CHECK_ENUM(ctx, "indexed capability", args[0].i, GL_BLEND) && la_check_draw_buffer(ctx, args[1].i);
}

LA_HANDLER(enable_indexed) {
    if (!check_indexed(ctx, args)) return 0;
    unsigned buffers = (la_blending_buffers(&ctx->state) & ~(1u << args[1].i)) | (unsigned)entry->constant << args[1].i;
    LA_SET(ctx, blend, (int32_t)(buffers & 1));
    LA_SET(ctx, other_blends, (buffers & 1 ? buffers ^ 0xFF : buffers));
    return 0;
}

LA_HANDLER(is_enabled_indexed) { return check_indexed(ctx, args) && la_blending_buffers(&ctx->state) >> args[1].i & 1; }

/* Array enables are client state, so they execute at once and are not compiled into the list. */
LA_HANDLER(compile_enable) {
    return la_array_kind_of(args[0].i) ? la_do_execute_now(ctx, entry, args) : la_do_compile_step(ctx, entry, args);
}

LA_HANDLER(is_enabled) {
    const la_row *row = capability_row(args[0].i);
    if (row) {
        const int32_t *value = la_value_of(ctx, row);
        return value && *value;
    }
    const la_array_kind *kind = la_array_kind_of(args[0].i);
    if (kind) return (int64_t)(ctx->arrays->enabled >> la_slot_of(ctx, kind) & 1);
    if (args[0].i == GL_PRIMITIVE_RESTART_NV) return ctx->state.primitive_restart;
    if (args[0].i == GL_CLIENT_ARRAYS_ANGLE) return ctx->common.settings.client_arrays != 0;
    return la_invalid_enum(ctx, "capability", (double)args[0].i);
}

/* The address of the state value for `token`, or null if that value is not inside `field`. */
#define VALUE_IN(ctx, field, token) value_in(ctx, token, offsetof(la_state, field), sizeof(ctx)->state.field)

static int32_t *value_in(la_context *ctx, int64_t token, size_t offset, size_t size) {
    const la_row *row = la_row_of(token);
    return row && row->offset >= offset && row->offset < offset + size ? la_value_of(ctx, row) : NULL;
}

LA_HANDLER(hint) {
    int32_t *hint = VALUE_IN(ctx, hints, args[0].i);
    if (!LA_CHECK_ENUM(ctx, "hint", args[1].i, GL_FASTEST, GL_NICEST, GL_DONT_CARE)) return 0;
    if (!hint) return la_invalid_enum(ctx, "hint target", (double)args[0].i);
    *hint = (int32_t)args[1].i;
    return 0;
}

LA_HANDLER(pixel_store) {
    double given = entry->parameters[1].role == LA_REAL ? args[1].d : (double)args[1].i;
    int32_t *flag = VALUE_IN(ctx, pixel_store_flags, args[0].i), *size = VALUE_IN(ctx, pixel_store_sizes, args[0].i);
    int32_t whole = la_nearest(given);
    if (flag) *flag = given != 0;
    if (!size) return flag ? 0 : la_invalid_enum(ctx, "pixel storage mode", (double)args[0].i);
    if (!la_check_not_negative(ctx, "param", whole)) return 0;
    if (LA_IS_ONE_OF(args[0].i, GL_PACK_ALIGNMENT, GL_UNPACK_ALIGNMENT) && !LA_IS_ONE_OF(whole, 1, 2, 4, 8))
        return la_fail(ctx, GL_INVALID_VALUE, "the alignment is %d, and must be 1, 2, 4 or 8", (int)whole);
    *size = whole;
    return 0;
}
