/* What the files of commands offer to each other, and to the layers above. */
#pragma once
#include <string.h>

#include "base/numbers.h"
#include "draw/primitives.h"
#include "state/errors.h"
#include "state/memory.h"
#include "state/values.h"

/* begin_end.c: while a block has named only static elements, these three take all calls. */
LA_HANDLER(name_element);
LA_HANDLER(end_named);
LA_HANDLER(stop_naming);

/* matrices.c: the top of the current stack, which the caller will change. */
double *la_changing_matrix(la_context *ctx);
int la_stack_limit(int stack);

/* array_pointers.c */
void la_enable_array(la_context *ctx, int slot, bool on);

/* buffers.c. The first gives null after an error. */
la_buffer **la_buffer_binding(la_context *ctx, int64_t target);
la_buffer *la_new_buffer(uint32_t name);
bool la_store_buffer(la_context *ctx, la_buffer *buffer, int64_t size, const la_memory *data, int usage);
void la_update_buffer(la_context *ctx, la_buffer *buffer, int64_t offset, int64_t size, const la_memory *data);
void la_buffer_was_written(la_context *ctx, la_buffer *buffer);

/* Null after an error. */
la_buffer *la_bound_buffer(la_context *ctx, int64_t target);
/* Held, and made if there is none. Null for the name 0, and after an error. */
la_buffer *la_named_buffer(la_context *ctx, uint32_t name);
bool la_check_part(la_context *ctx, int64_t offset, int64_t size, int64_t whole);

/* buffer_ranges.c: the binding with that number, of uniform blocks or transform feedback. Null after an error. */
la_buffer_range *la_range_binding(la_context *ctx, int64_t target, int64_t index);

/* textures.c. Both give null after an error. The sampler is held, and made if only its name was there. */
la_texture **la_texture_binding(la_context *ctx, int64_t target);
la_sampler *la_named_sampler(la_context *ctx, int64_t name);

/* query_objects.c. The first gives where the name of that target's active query lies, or null after an error. */
uint32_t *la_active_query(la_context *ctx, int64_t target);
void la_delete_query(la_context *ctx, int64_t name);

/* locations.c. False after an error. */
bool la_enter_location(la_context *ctx, la_executable *executable, int kind, const la_memory *name, int32_t location);

/* assembly.c: makes it the target's program. */
void la_bind_assembly(la_context *ctx, int number, la_assembly *assembly);

/* programs.c. The first gives a linked program, held, or null after an error. The second takes up its executable. */
la_program *la_linked_program(la_context *ctx, int64_t name);
void la_use_program(la_context *ctx, la_program *program);

/* evaluators.c: the context's own, or null after an error. */
la_object *la_evaluator_map_of(la_context *ctx, int64_t target);

/* attribute_stacks.c */
void la_free_stacks(la_context *ctx);

/* queries.c: each converts to the type of the command's last argument, and returns how many values it has written. */
int la_answer(la_context *ctx, const la_entry *entry, const la_value *args, const double *values, int count,
              bool are_whole);
int la_answer_held(la_context *ctx, const la_entry *entry, const la_value *args, char letter, const void *values,
                   int count);

static inline bool la_check_mode(la_context *ctx, int64_t mode) {
    return la_is_mode(mode) || la_invalid_enum(ctx, "drawing mode", (double)mode);
}

static inline bool la_check_draw_buffer(la_context *ctx, int64_t index) {
    return la_check_range(ctx, "the draw buffer", index, 0, LA_MAX_DRAW_BUFFERS - 1);
}

static inline bool la_check_face(la_context *ctx, int64_t face) {
    return LA_CHECK_ENUM(ctx, "face", face, GL_FRONT, GL_BACK, GL_FRONT_AND_BACK);
}

/* A parameter's value that must be one of some tokens. */
#define LA_CHECK_CHOICE(ctx, name, value, ...)                                                                         \
    (LA_IS_ONE_OF(la_as_token(value), __VA_ARGS__) || la_invalid_choice(ctx, (double)(name), value))

static inline bool la_check_real_not_negative(la_context *ctx, const char *name, double value) {
    return value >= 0 || la_fail(ctx, GL_INVALID_VALUE, "%s is %s, and must not be negative", name,
                                 la_describe_parameter(ctx, value).text);
}
