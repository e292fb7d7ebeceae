/* The display list commands, and internal commands that only lists and Python call. */
#include "base/matrix.h"
#include "commands/commands.h"
#include "draw/geometry.h"
#include "lists/compiler.h"
#include "lists/steps.h"
#include "state/names.h"

/* For a range this long, glDeleteLists is quicker if it walks the existing lists than if it tries each name. */
#define MOST_TRIED_NAMES 1024

LA_HANDLER(new_list) {
    if (!args[0].i) return la_fail(ctx, GL_INVALID_VALUE, "a list may not have the name 0");
    if (!LA_CHECK_ENUM(ctx, "list mode", args[1].i, GL_COMPILE, GL_COMPILE_AND_EXECUTE)) return 0;
    if (ctx->compiler.list)
        return la_fail(ctx, GL_INVALID_OPERATION, "list %lu is still being compiled",
                       (unsigned long)ctx->common.list_name);
    la_open_list(ctx, (uint32_t)args[0].i, (int)args[1].i);
    return 0;
}

LA_HANDLER(end_list) {
    if (!ctx->compiler.list) return la_fail(ctx, GL_INVALID_OPERATION, "no list is being compiled");
    /* Turn the vertices and attributes that are still in the recorder into steps. */
    ctx->compiler.is_suspended = false;
    la_cut(ctx);
    uint32_t name = ctx->common.list_name;
    la_list *list = la_close_list(ctx);
    if (ctx->compiler.lacks_steps)
        la_fail(ctx, GL_OUT_OF_MEMORY, "there was not enough memory for list %lu, which stays as it was",
                (unsigned long)name);
    else if (list) la_enter_name(ctx, LA_NAMES_LISTS, name, list);
    la_drop(list);
    return 0;
}

LA_HANDLER(call_list) {
    la_call_list(ctx, (uint32_t)args[0].i);
    return 0;
}

/* The size in bytes of one name for glCallLists, or 0 if the type is invalid. */
static size_t name_size(int64_t type) {
    if (la_is_between(type, GL_2_BYTES, GL_4_BYTES)) return (size_t)(type - GL_2_BYTES) + 2;
    return la_is_between(type, GL_BYTE, GL_FLOAT) ? la_letter_size(la_letter_of(type)) : 0;
}

LA_MEASURE(call_lists) { return (uint64_t)LA_MAX(args[0].i, 0) * name_size(args[1].i); }

static uint32_t name_at(int64_t type, const char *bytes) {
    if (type <= GL_FLOAT)
        return (uint32_t)(int64_t)la_clamp(la_load_number(la_letter_of(type), bytes), -0x1p62, 0x1p62);
    uint32_t name = 0;
    for (size_t at = 0; at < name_size(type); at++) name = name << 8 | (uint8_t)bytes[at];
    return name;
}

LA_HANDLER(call_lists) {
    size_t size = name_size(args[1].i);
    uint32_t base = ctx->state.list_base;
    if (!size) return la_invalid_enum(ctx, "type of list names", (double)args[1].i);
    if (!la_check_not_negative(ctx, "n", args[0].i) ||
        !la_check_memory(ctx, args[2].memory, (uint64_t)args[0].i * size, "lists"))
        return 0;
    for (size_t at = 0; at < (size_t)args[0].i && !ctx->interrupted; at++)
        la_call_list(ctx, base + name_at(args[1].i, args[2].memory->data + at * size));
    return 0;
}

LA_HANDLER(list_base) {
    ctx->state.list_base = (uint32_t)args[0].i;
    return 0;
}

LA_HANDLER(gen_lists) { return la_generate_names(ctx, LA_NAMES_LISTS, args[0].i); }
LA_HANDLER(is_list) { return la_has_name(ctx, LA_NAMES_LISTS, args[0].i); }

LA_HANDLER(delete_lists) {
    int64_t first = args[0].i, end = first + args[1].i;
    if (!la_check_not_negative(ctx, "range", args[1].i)) return 0;
    if (args[1].i < MOST_TRIED_NAMES) {
        for (int64_t name = first; name < end; name++) la_drop(la_release_name(ctx, LA_NAMES_LISTS, name));
        return 0;
    }
    la_object *names = la_list_names(ctx, LA_NAMES_LISTS);
    for (size_t at = 0; names && at < names->shown_size / sizeof(uint32_t); at++) {
        uint32_t name = ((const uint32_t *)names->shown)[at];
        if (name >= first && name < end) la_drop(la_release_name(ctx, LA_NAMES_LISTS, name));
    }
    la_drop(names);
    return 0;
}

LA_HANDLER(draw_mesh) {
    la_mesh *mesh = args[0].object;
    if (mesh) la_draw_geometry(ctx, &mesh->geometry, args[1].i ? mesh : NULL);
    return 0;
}

/* A stroke font character has few vertices, so it is streamed and not cached, which lets it merge with others. */
LA_HANDLER(draw_stroke) {
    const la_mesh *mesh = args[0].object;
    if (mesh) la_draw_geometry(ctx, &mesh->geometry, NULL);
    la_translate(la_changing_matrix(ctx), args[1].d, 0, 0);
    return 0;
}

LA_HANDLER(run_python) {
    if (args[0].object) la_ask(ctx, LA_ASK_RUN, args);
    return 0;
}

LA_HANDLER(fail) {
    const la_memory *reason = args[1].memory;
    if (la_is_between(args[2].i, 0, LA_FIRST_SERVICE - 1)) ctx->gate.calling = &la_entries[args[2].i];
    size_t length = la_has_length(reason) ? LA_MIN(reason->size, sizeof ctx->common.error_text) : 0;
    return la_fail(ctx, (int)args[0].i, "%.*s", (int)length, length ? reason->data : "");
}

LA_HANDLER(nothing) { return 0; }
