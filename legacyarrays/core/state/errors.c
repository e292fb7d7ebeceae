#include "state/errors.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Compiles an error into the list, to be raised when the list is called. GL_INVALID_OPERATION, which includes bad
 * vertex arrays, is not deferred. */
static void defer(la_context *ctx, int code, char *text) {
    la_memory reason = {text, strlen(text), LA_BYTES, NULL};
    ctx->compiler.defers_errors = false;
    la_call(ctx, LA_CALL_fail, (la_value[]){{.i = code}, {.memory = &reason}, {.i = ctx->gate.calling - la_entries}});
}

/* `%a` writes the decimal point of the program's locale, which may be a comma. Python reads only a full stop. */
static void use_full_stops(char *text, const char *marker) {
    while ((text = strstr(text, marker))) {
        text += strlen(marker);
        text += *text == '-';
        if (strncmp(text, "0x", 2) != 0 || !text[2]) continue;
        char *point = text + 3;
        size_t length = strcspn(point, "0123456789abcdefp");
        if (!length) continue;
        *point = '.';
        memmove(point + 1, point + length, strlen(point + length) + 1);
    }
}

static la_memory text_of(const char *text) { return (la_memory){(char *)text, strlen(text), LA_BYTES, NULL}; }

/* Bounds the reports of one command, since glCallList can raise an error at every step. */
#define MOST_REPORTS 64

typedef struct {
    int code;
    const char *call;
    char text[sizeof((la_common *)NULL)->error_text];
} report;

void la_report_later(la_context *ctx, la_object *error) {
    if (error && ctx->reports.size < MOST_REPORTS * sizeof(la_object *)) la_hold_in(&ctx->reports, error);
    la_drop(error);
}

static void report_later(la_context *ctx, int code, const char *text) {
    report made = {code, ctx->gate.calling->name};
    memcpy(made.text, text, strlen(text) + 1);
    la_report_later(ctx, la_new_storage(&made, sizeof made));
}

void la_report_errors(la_context *ctx) {
    la_bytes waiting = ctx->reports;
    ctx->reports = (la_bytes){0};
    for (size_t at = 0; at < waiting.size && !ctx->interrupted; at += sizeof(la_object *)) {
        la_object *error = *(la_object **)(waiting.data + at);
        if (error->kind == LA_PYTHON) {
            la_ask(ctx, LA_ASK_REPORT_ERROR, &(la_value){.object = error});
            continue;
        }
        const report *made = error->shown;
        const la_memory texts[] = {text_of(made->call), text_of(made->text)};
        la_ask(ctx, LA_ASK_DEBUG_ERROR,
               (const la_value[]){{.i = made->code}, {.memory = texts}, {.memory = texts + 1}});
    }
    la_drop_all(&waiting);
}

LA_PRINTF(4, 0) static void note(la_context *ctx, int code, bool is_bounds, const char *format, va_list values) {
    la_common *common = &ctx->common;
    bool is_deferred = ctx->compiler.defers_errors && code != GL_INVALID_OPERATION;
    bool is_reported = la_reports_errors(ctx);
    if (common->error && !is_deferred && !is_reported) return;
    char text[sizeof common->error_text];
    vsnprintf(text, sizeof text, format, values);
    use_full_stops(text, "{token ");
    use_full_stops(text, "{float ");
    if (is_deferred) {
        defer(ctx, code, text);
        return;
    }
    if (is_reported) report_later(ctx, code, text);
    if (common->error) return;
    common->error = code;
    common->error_is_new = common->settings.raises_errors;
    common->error_is_pythons = false;
    common->error_is_bounds = is_bounds;
    memcpy(common->error_text, text, strlen(text) + 1);
    snprintf((char *)common->error_call, sizeof common->error_call, "%s", ctx->gate.calling->name);
}

int la_fail(la_context *ctx, int code, const char *format, ...) {
    va_list values;
    va_start(values, format);
    note(ctx, code, false, format, values);
    va_end(values);
    return 0;
}

int la_fail_bounds(la_context *ctx, const char *format, ...) {
    va_list values;
    va_start(values, format);
    note(ctx, GL_INVALID_OPERATION, true, format, values);
    va_end(values);
    return 0;
}

bool la_ask_forgiveness(la_context *ctx, enum la_slip slip, const char *reason) {
    static const char *const remedies[] = {
        [LA_UNUSED_ARRAY] = "The draw does not use that array, so it is left out, as are later ones of the kind",
        [LA_PAST_BUFFER] = "What lies past the end of a buffer is dropped or reads as zero, in later draws too",
        [LA_PAST_INDICES] = "The missing indices are dropped, in later draws too",
    };
    const la_memory texts[] = {text_of(reason), text_of(remedies[slip]), text_of(ctx->gate.calling->name)};
    if (!la_ask(ctx, LA_ASK_SLIP, (const la_value[]){{.memory = texts}, {.memory = texts + 1}, {.memory = texts + 2}}))
        return false;
    ctx->forgiven |= 1 << slip;
    return true;
}

int la_out_of_memory(la_context *ctx) {
    ctx->compiler.defers_errors = false;
    ctx->compiler.lacks_steps |= la_is_compiling(ctx);
    la_fail(ctx, GL_OUT_OF_MEMORY, "there is not enough memory");
    return 0;
}

int la_misplaced(la_context *ctx) {
    la_fail(ctx, GL_INVALID_OPERATION, "this call may not stand between glBegin and glEnd");
    return 0;
}

int la_invalid_enum(la_context *ctx, const char *what, double value) {
    la_fail(ctx, GL_INVALID_ENUM, LA_TOKEN " is not a valid %s", value, what);
    return 0;
}

int la_invalid_choice(la_context *ctx, double name, double value) {
    la_fail(ctx, GL_INVALID_ENUM, LA_TOKEN " is not a valid value of " LA_TOKEN, value, name);
    return 0;
}

bool la_check_not_negative(la_context *ctx, const char *name, int64_t value) {
    if (value < 0) la_fail(ctx, GL_INVALID_VALUE, "%s is %lld, and must not be negative", name, (long long)value);
    return value >= 0;
}

bool la_check_range(la_context *ctx, const char *name, int64_t value, int64_t low, int64_t high) {
    if (la_is_between(value, low, high)) return true;
    la_fail(ctx, GL_INVALID_VALUE, "%s is %lld, and must lie between %lld and %lld", name, (long long)value,
            (long long)low, (long long)high);
    return false;
}

bool la_is_among(int64_t token, const int *tokens) {
    for (; *tokens >= 0; tokens++)
        if (*tokens == token) return true;
    return false;
}
