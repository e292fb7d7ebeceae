/* The core's calling convention: each command has an index in la_entries, and takes an array of la_value. */
#pragma once
#include "base/object.h"

typedef struct la_context la_context;
typedef struct la_entry la_entry;
typedef void (*la_function)(void);

enum la_memory_kind {
    LA_TRUSTED, /* an address from a C program */
    LA_UNSURE,  /* an address from Python, which may not be mapped */
    LA_OFFSET,  /* an integer from Python, which is never dereferenced */
    LA_BYTES,   /* `size` bytes */
    LA_PARTS,   /* an array of pointers, `size` bytes long; `data` holds a la_memory for each */
};

/* A pointer argument. While a buffer object is bound, an address or integer is an offset into that buffer. */
typedef struct {
    char *data;
    size_t size;
    enum la_memory_kind kind;
    la_object *owner; /* holding this keeps the bytes alive */
} la_memory;

#define LA_ADDRESS(pointer) ((la_memory){.data = (char *)(pointer)})

typedef union {
    int64_t i;
    double d;
    const la_memory *memory;
    void *object;
} la_value;

enum la_role { LA_NOTHING, LA_INTEGER, LA_BOOLEAN, LA_REAL, LA_INPUT, LA_OUTPUT, LA_OBJECT };

typedef struct {
    uint8_t role;
    char letter;    /* the `struct` module's letter for the value's or the pointee's type; 0 for void */
    uint8_t length; /* a pointer's element count, if the prototype fixes it; or an object's kind */
    const char *name;
} la_parameter;

/* A handler that returns an object returns its address, as a new reference. */
typedef int64_t LA_HANDLER_TYPE(la_context *ctx, const la_entry *entry, const la_value *args);
typedef LA_HANDLER_TYPE *la_handler;
#define LA_HANDLER(name) int64_t la_do_##name(la_context *ctx, const la_entry *entry, const la_value *args)

/* Returns how many bytes a display list must copy from the command's last argument. */
typedef uint64_t LA_MEASURE_TYPE(const la_entry *entry, const la_value *args);
#define LA_MEASURE(name) uint64_t la_measure_##name(const la_entry *entry, const la_value *args)

/* A row of legacyarrays/spec/core_calls.py. */
struct la_entry {
    const char *name; /* empty for a service */
    la_handler run;   /* null if the command is implemented in Python */
    la_handler compile;
    LA_MEASURE_TYPE *measure;
    const la_parameter *parameters;
    la_parameter result;
    uint8_t count;
    int8_t type_at; /* the index of the parameter named `type`, or -1 */
    uint8_t flags;
    int32_t constant;
};

#define LA_MOST_PARAMETERS 16

typedef struct {
    const char *name;
    const la_parameter *parameters;
    int count;
} la_question;

extern const la_entry la_entries[];
extern const la_question la_questions[];

/* The first member of la_context, and all that the Python and C front ends need in order to dispatch a call. */
typedef struct {
    const la_handler *table; /* the dispatch table of the context's current mode */
    const la_entry *entries;
    const la_entry *calling; /* errors are reported under its name */
} la_gate;

static inline int64_t la_dispatch(la_gate *gate, int number, const la_value *args) {
    gate->calling = &gate->entries[number];
    return gate->table[number]((la_context *)gate, gate->calling, args);
}

/* All that the core asks of the layers above it. */
typedef struct {
    int64_t (*run_cold)(la_context *ctx, const la_entry *entry, const la_value *args);
    bool (*ask)(la_context *ctx, enum la_upcall question, const la_value *args);
    void (*trace)(la_context *ctx, const la_entry *entry, const la_value *args);
    /* Runs slow driver work with the GIL released, so that other threads can run. */
    void (*run_unlocked)(la_context *ctx, void (*work)(la_context *, void *), void *data);
    /* Sets ctx->interrupted if there has been a Ctrl-C. */
    void (*check_signals)(la_context *ctx);
    void (*drop_peer)(void *peer);
} la_callbacks;

extern la_callbacks la_upward;
