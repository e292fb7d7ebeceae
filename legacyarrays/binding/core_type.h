/* The Python object that owns a context of the core, and the one that is current in each thread. */
#pragma once
#include "module.h"

typedef struct {
    PyObject base;
    la_context *ctx;
    PyObject *keeper; /* frees the context. Views of the context hold this, and so make no circle with the core. */
    PyObject *upcalls, *trace, *run_cold, *on_fault;
    PyObject *error;     /* the pending GL error, while common.error_is_pythons */
    PyObject *exception; /* from a callback, until the call that entered the core raises it */
} la_core;

typedef struct {
    la_core *current;
    bool has_caller;  /* Python has entered the core, and not a C program, so an exception can be raised */
    bool is_unlocked; /* that caller's GIL has been released */
    la_bytes dropped; /* Python objects whose last reference the core has given up during that caller's call */
} la_thread_state;

extern LA_THREAD_LOCAL la_thread_state la_thread;
extern PyType_Spec la_core_spec;
extern PyObject *la_core_type;

PyObject *la_make_current(PyObject *module, PyObject *core);

/* Runs a handler from one of the context's tables. The caller must hold the core, and then look at `interrupted`. */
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

/* Call last, on the way back to Python. A finalizer may call OpenGL, and so must wait until the core has been left. */
static inline void la_free_dropped(la_thread_state *thread) {
    if (thread->dropped.size) la_free_dropped_slowly(thread);
}

/* Whether a glBegin has been executed or compiled, and no glEnd yet. */
static inline bool la_is_in_any_block(const la_context *ctx) {
    return ctx->common.in_block || (ctx->compiler.list && ctx->compiler.recorder.mode != LA_NO_BLOCK);
}
