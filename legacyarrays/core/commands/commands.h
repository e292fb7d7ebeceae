/* Declarations shared by the files in commands/, and used by the layers above. */
#pragma once
#include <string.h>

#include "base/numbers.h"
#include "draw/primitives.h"
#include "state/errors.h"
#include "state/memory.h"
#include "state/values.h"

/* begin_end.c: the handlers of LA_NAMING_ELEMENTS mode, in which an open block has had only glArrayElement calls on
 * static elements. stop_naming takes every command but glArrayElement and glEnd. */
LA_HANDLER(name_element);
LA_HANDLER(end_named);
LA_HANDLER(stop_naming);

/* matrices.c: returns the top of the current stack, and marks it dirty for the caller to change. */
double *la_changing_matrix(la_context *ctx);
int la_stack_limit(int stack);

/* array_pointers.c */
void la_enable_array(la_context *ctx, int slot, bool on);

/* buffers.c. la_buffer_binding returns null after an error. */
la_buffer **la_buffer_binding(la_context *ctx, int64_t target);
la_buffer *la_new_buffer(uint32_t name);
bool la_store_buffer(la_context *ctx, la_buffer *buffer, int64_t size, const la_memory *data, int usage);
void la_update_buffer(la_context *ctx, la_buffer *buffer, int64_t offset, int64_t size, const la_memory *data);
void la_buffer_was_written(la_context *ctx, la_buffer *buffer);

/* Returns null, with an error, if the target is invalid or has no buffer bound. */
la_buffer *la_bound_buffer(la_context *ctx, int64_t target);
/* Returns a new reference to the named buffer, creating it if needed. Returns null for name 0, or after an error. */
la_buffer *la_named_buffer(la_context *ctx, uint32_t name);
bool la_check_part(la_context *ctx, int64_t offset, int64_t size, int64_t whole);

/* buffer_ranges.c: an indexed binding point for uniform or transform feedback buffers, or null after an error. */
la_buffer_range *la_range_binding(la_context *ctx, int64_t target, int64_t index);

/* textures.c. Both return null after an error. la_named_sampler returns a new reference, and creates the sampler if its
 * name was only reserved. */
la_texture **la_texture_binding(la_context *ctx, int64_t target);
la_sampler *la_named_sampler(la_context *ctx, int64_t name);

/* query_objects.c. la_active_query returns the address of the target's active query name, or null after an error. */
uint32_t *la_active_query(la_context *ctx, int64_t target);
void la_delete_query(la_context *ctx, int64_t name);

/* locations.c: records the location of a uniform or attribute name. Returns false after an error. */
bool la_enter_location(la_context *ctx, la_executable *executable, int kind, const la_memory *name, int32_t location);

/* assembly.c: binds the program. `number` is LA_VERTEX_ASSEMBLY or LA_FRAGMENT_ASSEMBLY. */
void la_bind_assembly(la_context *ctx, int number, la_assembly *assembly);

/* programs.c. la_linked_program returns a new reference, or null after an error. la_use_program makes the program and
 * its latest executable current. */
la_program *la_linked_program(la_context *ctx, int64_t name);
void la_use_program(la_context *ctx, la_program *program);

/* evaluators.c: returns a borrowed reference to the target's map, or null after an error. */
la_object *la_evaluator_map_of(la_context *ctx, int64_t target);

/* attribute_stacks.c */
void la_free_stacks(la_context *ctx);

/* queries.c: these write a query's result through the command's last argument, converted to that argument's type, and
 * return the number of values written. */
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

/* Checks that `value`, given for the parameter `name`, is one of the listed tokens. */
#define LA_CHECK_CHOICE(ctx, name, value, ...)                                                                         \
    (LA_IS_ONE_OF(la_as_token(value), __VA_ARGS__) || la_invalid_choice(ctx, (double)(name), value))

static inline bool la_check_real_not_negative(la_context *ctx, const char *name, double value) {
    return value >= 0 || la_fail(ctx, GL_INVALID_VALUE, "%s is %s, and must not be negative", name,
                                 la_describe_parameter(ctx, value).text);
}
