/* GL errors. These functions return 0 or false after recording an error, so that a handler can return their result. */
#pragma once
#include "state/context.h"

/* Format specifiers for error messages. Both take a double, which Python prints as a token's name or as a float. */
#define LA_TOKEN "{token %a}"
#define LA_FLOAT "{float %a}"

LA_PRINTF(3, 4) int la_fail(la_context *ctx, int code, const char *format, ...);
/* Records an error for a read or write outside the memory that the call was given. */
LA_PRINTF(2, 3) int la_fail_bounds(la_context *ctx, const char *format, ...);

/* Errors go to the debug output only after their command has returned, since the debug callback may call OpenGL. */
static inline bool la_reports_errors(const la_context *ctx) { return ctx->state.debug_output && !ctx->is_in_service; }
/* Queues a Python exception for the debug output, and steals the reference. `error` may be null. */
void la_report_later(la_context *ctx, la_object *error);
void la_report_errors(la_context *ctx);

/* "Slips" are program errors that drivers tolerate. */
enum la_slip { LA_UNUSED_ARRAY, LA_PAST_BUFFER, LA_PAST_INDICES };
static inline bool la_is_forgiven(const la_context *ctx, enum la_slip slip) { return ctx->forgiven >> slip & 1; }
/* Asks Python to make the slip an error or a warning. After a warning this returns true, and later slips of the same
 * kind pass silently. */
bool la_ask_forgiveness(la_context *ctx, enum la_slip slip, const char *reason);

int la_out_of_memory(la_context *ctx);
int la_misplaced(la_context *ctx);
int la_invalid_enum(la_context *ctx, const char *what, double value);
/* Records GL_INVALID_ENUM for a bad value of the parameter `name`. */
int la_invalid_choice(la_context *ctx, double name, double value);

bool la_check_not_negative(la_context *ctx, const char *name, int64_t value);
bool la_check_range(la_context *ctx, const char *name, int64_t value, int64_t low, int64_t high);

/* Whether a token is in a list that ends with -1. */
bool la_is_among(int64_t token, const int *tokens);
#define LA_IS_ONE_OF(token, ...) la_is_among(token, (const int[]){__VA_ARGS__, -1})
#define LA_CHECK_ENUM(ctx, what, token, ...)                                                                           \
    (LA_IS_ONE_OF(token, __VA_ARGS__) || la_invalid_enum(ctx, what, (double)(token)))

static inline bool la_is_between(int64_t token, int64_t first, int64_t last) { return token >= first && token <= last; }

static inline bool la_check_enum_range(la_context *ctx, const char *what, int64_t token, int64_t first, int64_t last) {
    return la_is_between(token, first, last) || la_invalid_enum(ctx, what, (double)token);
}
