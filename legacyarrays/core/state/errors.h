/* GL errors. Each function here returns 0 or false once it has noted one, so that a handler can return that. */
#pragma once
#include "state/context.h"

/* In a message these take a double. Python shows it as the name of a token, or as it shows a float. */
#define LA_TOKEN "{token %a}"
#define LA_FLOAT "{float %a}"

LA_PRINTF(3, 4) int la_fail(la_context *ctx, int code, const char *format, ...);
/* A read or a write outside the memory that the call was given. */
LA_PRINTF(2, 3) int la_fail_bounds(la_context *ctx, const char *format, ...);

/* The debug output hears of errors once their command has returned, since its callback may call OpenGL. */
static inline bool la_reports_errors(const la_context *ctx) { return ctx->state.debug_output && !ctx->is_in_service; }
/* Takes over the hold on one of Python's exceptions, which may be null. */
void la_report_later(la_context *ctx, la_object *error);
void la_report_errors(la_context *ctx);

/* Mistakes that drivers make harmless. */
enum la_slip { LA_UNUSED_ARRAY, LA_PAST_BUFFER, LA_PAST_INDICES };
static inline bool la_is_forgiven(const la_context *ctx, enum la_slip slip) { return ctx->forgiven >> slip & 1; }
/* Python either makes the slip an error, or warns of it. Then this gives true, and it is forgiven from now on. */
bool la_ask_forgiveness(la_context *ctx, enum la_slip slip, const char *reason);

int la_out_of_memory(la_context *ctx);
int la_misplaced(la_context *ctx);
int la_invalid_enum(la_context *ctx, const char *what, double value);
/* Of a value for the parameter `name`. */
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
