/* The Python object that owns a core context, and each thread's current context. */
#pragma once
#include "module.h"

typedef struct {
    PyObject base;
    la_context *ctx;
    PyObject *keeper; /* a capsule that frees `ctx`. Memoryviews hold it and not the Core, to avoid a cycle. */
    PyObject *upcalls, *trace, *run_cold, *on_fault;
    PyObject *error;     /* the pending GL error, while common.error_is_pythons */
    PyObject *exception; /* raised by a callback; kept until the call that entered the core re-raises it */
} la_core;

typedef struct {
    la_core *current;
    bool has_caller;  /* the core was entered from Python and not from C, so it can raise */
    bool is_unlocked; /* the core has released that caller's GIL */
    la_bytes dropped; /* Python objects that the core has let go of, to be freed once the call returns */
} la_thread_state;

extern LA_THREAD_LOCAL la_thread_state la_thread;
extern PyType_Spec la_core_spec;
extern PyObject *la_core_type;

PyObject *la_make_current(PyObject *module, PyObject *core);

/* Runs a handler from one of the context's tables. The caller must hold a reference to the Core, and must check
 * ctx->interrupted afterwards. */
static inline int64_t la_enter(la_thread_state *thread, la_context *ctx, const la_handler *table, int number,
                               const la_value *args) {
    bool had_caller = thread->has_caller;
    thread->has_caller = true;
    const la_entry *entry = ctx->gate.calling = &la_entries[number];
    int64_t result = table[number](ctx, entry, args);
    thread->has_caller = had_caller;
    return result;
}

void la_free_dropped_slowly(la_thread_state *thread);

/* Frees the objects in `dropped`. Call just before returning to Python, since their finalizers may call OpenGL. */
static inline void la_free_dropped(la_thread_state *thread) {
    if (thread->dropped.size) la_free_dropped_slowly(thread);
}

/* Whether a glBegin has been executed or compiled, and no glEnd yet. */
static inline bool la_is_in_any_block(const la_context *ctx) {
    return ctx->common.in_block || (ctx->compiler.list && ctx->compiler.recorder.mode != LA_NO_BLOCK);
}
