/* The tables that are generated from legacyarrays/spec/table.py and arrays.py. */
#pragma once
#include "base/platform.h"
#include "generated.h"

extern const la_state la_initial_state;

/* Added to the tokens of the texture environment's rows, so that glGet does not find them. */
#define LA_ENVIRONMENT_ROW 0x10000

typedef struct {
    uint32_t token, dirty;
    uint16_t offset;    /* in la_state */
    uint16_t unit_step; /* from one texture unit's value to the next; 0 if there is only one */
    char letter;        /* the type letter; '?' is a boolean, stored as 'i' */
    uint8_t width;
    bool is_capability;
} la_row;

extern const la_row la_rows[];
extern const int la_row_count;

/* A byte range of la_state whose values are all saved by the same attribute groups. */
typedef struct {
    uint32_t groups, dirty;
    uint16_t offset, size;
} la_span;

extern const la_span la_spans[];
extern const int la_span_count;

enum la_array_query { LA_SIZE, LA_TYPE, LA_STRIDE, LA_STATIC_COUNT, LA_BUFFER_NAME, LA_POINTER, LA_ARRAY_QUERIES };

typedef struct {
    int token, slot;
    unsigned sizes, types; /* a bit for each size, and for each type from GL_BYTE on */
    bool normalized, takes_packed;
    const char *sizes_in_words;
    int queries[LA_ARRAY_QUERIES];
} la_array_kind;

extern const la_array_kind la_array_kinds[];
extern const int la_array_kind_count;
extern const char *const la_array_names[];

/* The first LA_FIXED_TARGETS entries are the fixed-function targets, in order of precedence. */
extern const int la_texture_targets[], la_texture_bindings[];
extern const int la_query_targets[];

bool la_is_normalized(int64_t token);
