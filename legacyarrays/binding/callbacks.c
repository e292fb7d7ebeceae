#include "callbacks.h"

#include <fenv.h>

#include "faults.h"
#include "handle.h"
#include "state/errors.h"

/* A C program may enable floating-point traps or change the rounding mode. Python and drivers expect the defaults. */
static void use_default_mode(fenv_t *earlier) {
    fegetenv(earlier);
    fesetenv(FE_DFL_ENV);
}

/* The state that is saved during a callback into Python (a "visit"), since Python may re-enter the core. */
typedef struct {
    la_core *core;
    const char *call; /* the command that a GL error is reported under */
    PyObject *exception;
    PyGILState_STATE gil;
    fenv_t mode;
    la_bytes dropped;
    bool has_caller, is_unlocked;
} visit;

/* Takes the GIL and starts a visit, which `leave` must end. Returns false if Python or the Core object is gone. */
static bool arrive(visit *stay, la_context *ctx, const la_entry *calling) {
    if (!ctx->front || !Py_IsInitialized()) return false;
    stay->has_caller = la_thread.has_caller;
    stay->is_unlocked = la_thread.is_unlocked;
    stay->dropped = la_thread.dropped;
    la_thread.has_caller = la_thread.is_unlocked = false;
    la_thread.dropped = (la_bytes){0};
    if (!stay->has_caller) use_default_mode(&stay->mode);
    stay->gil = PyGILState_Ensure();
    stay->core = (la_core *)Py_NewRef((PyObject *)ctx->front);
    stay->call = calling ? calling->name : "";
    stay->exception = stay->core->exception;
    stay->core->exception = NULL;
    ctx->interrupted = false;
    return true;
}

static void report_fault(la_core *core, PyObject *exception) {
    PyObject *result =
        core->on_fault ? PyObject_CallFunctionObjArgs(core->on_fault, exception, NULL) : la_raise(Py_NewRef(exception));
    if (!result) PyErr_WriteUnraisable((PyObject *)core);
    Py_XDECREF(result);
}

/* Handles an exception from a callback. GLError and MemoryError are recorded as GL errors. Any other is kept for the
 * Python caller to raise or, if the caller is a C program, passed to on_fault. */
static void take_fault(visit *stay) {
    if (PyErr_ExceptionMatches(PyExc_MemoryError)) {
        PyErr_Clear();
        la_out_of_memory(stay->core->ctx);
        return;
    }
    PyObject *exception = la_take_exception();
    bool is_noted = la_is_instance(exception, la_python.gl_error) && la_note_error(stay->core, exception, stay->call);
    if (is_noted && la_reports_errors(stay->core->ctx)) la_report_later(stay->core->ctx, la_wrap(LA_PYTHON, exception));
    PyErr_Clear();
    if (!is_noted && !stay->has_caller) report_fault(stay->core, exception);
    if (!is_noted && stay->has_caller && !stay->exception) stay->exception = Py_NewRef(exception);
    Py_DECREF(exception);
}

/* Ends a visit. Steals `result`, which is null if the callback raised, and returns whether it succeeded. */
static bool leave(visit *stay, PyObject *result) {
    if (!result) take_fault(stay);
    Py_XDECREF(result);
    stay->core->exception = stay->exception;
    stay->core->ctx->interrupted = stay->exception != NULL;
    Py_DECREF(stay->core);
    PyGILState_Release(stay->gil);
    if (!stay->has_caller) fesetenv(&stay->mode);
    la_thread.has_caller = stay->has_caller;
    la_thread.is_unlocked = stay->is_unlocked;
    la_thread.dropped = stay->dropped;
    return result != NULL;
}

static PyObject *show_value(const la_parameter *parameter, la_value value) {
    if (parameter->role == LA_REAL) return PyFloat_FromDouble(value.d);
    if (parameter->role == LA_OBJECT) return la_show_object(value.object);
    if (parameter->role != LA_INPUT && parameter->role != LA_OUTPUT)
        return parameter->letter == 'Q' ? PyLong_FromUnsignedLongLong((uint64_t)value.i) : PyLong_FromLongLong(value.i);
    if (!value.memory) Py_RETURN_NONE;
    if (value.memory->kind == LA_OFFSET) return PyLong_FromLongLong(~(long long)(uintptr_t)value.memory->data);
    if (value.memory->kind != LA_BYTES) return PyLong_FromVoidPtr(value.memory->data);
    static char nothing;
    return PyMemoryView_FromMemory(value.memory->data ? value.memory->data : &nothing, (Py_ssize_t)value.memory->size,
                                   PyBUF_WRITE);
}

static PyObject *show_values(const la_parameter *parameters, int count, const la_value *args) {
    PyObject *values = PyTuple_New(count);
    for (int at = 0; values && at < count; at++) {
        PyObject *value = show_value(&parameters[at], args[at]);
        if (!value || PyTuple_SetItem(values, at, value)) Py_CLEAR(values);
    }
    return values;
}

/* Drops the callback's arguments. Memoryviews that it has kept are released, since their memory may soon be freed. */
static void withdraw(PyObject *values) {
    if (!values) return;
    PyObject *type, *exception, *traceback;
    PyErr_Fetch(&type, &exception, &traceback);
    for (Py_ssize_t at = 0; at < PyTuple_Size(values); at++) {
        PyObject *value = PyTuple_GetItem(values, at);
        bool is_kept = Py_REFCNT(value) > 1 || Py_REFCNT(values) > 1;
        if (!PyMemoryView_Check(value) || !is_kept) continue;
        Py_XDECREF(PyObject_CallMethod(value, "release", NULL));
        PyErr_Clear();
    }
    Py_DECREF(values);
    PyErr_Restore(type, exception, traceback);
}

static int64_t run_cold(la_context *ctx, const la_entry *entry, const la_value *args) {
    visit stay;
    if (!arrive(&stay, ctx, entry)) return 0;
    PyObject *values = show_values(entry->parameters, entry->count, args), *result = NULL;
    if (values && stay.core->run_cold)
        result = PyObject_CallFunction(stay.core->run_cold, "iO", (int)(entry - la_entries), values);
    else if (values)
        PyErr_Format(PyExc_RuntimeError, "%s was called from C, and the context has no run_cold", entry->name);
    withdraw(values);
    int64_t number = result && result != Py_None ? (int64_t)PyLong_AsUnsignedLongLongMask(result) : 0;
    if (PyErr_Occurred()) Py_CLEAR(result);
    return leave(&stay, result) ? number : 0;
}

static bool ask(la_context *ctx, enum la_upcall number, const la_value *args) {
    static PyObject *names[LA_ASK_COUNT];
    const la_question *question = &la_questions[number];
    visit stay;
    if (!arrive(&stay, ctx, ctx->gate.calling)) return false;
    /* Disable the garbage collector, since a finalizer could call OpenGL in the middle of a draw. */
    bool was_collecting = PyGC_Disable();
    if (!names[number]) names[number] = PyUnicode_InternFromString(question->name);
    PyObject *upcalls = stay.core->upcalls ? stay.core->upcalls : Py_None;
    PyObject *method = names[number] ? PyObject_GetAttr(upcalls, names[number]) : NULL;
    PyObject *values = method ? show_values(question->parameters, question->count, args) : NULL;
    PyObject *result = values ? PyObject_CallObject(method, values) : NULL;
    withdraw(values);
    Py_XDECREF(method);
    if (was_collecting) PyGC_Enable();
    return leave(&stay, result);
}

static void trace(la_context *ctx, const la_entry *entry, const la_value *args) {
    visit stay;
    if (!arrive(&stay, ctx, entry)) return;
    PyObject *values = show_values(entry->parameters, entry->count, args), *result = NULL;
    if (values)
        result =
            stay.core->trace ? PyObject_CallFunction(stay.core->trace, "sO", entry->name, values) : Py_NewRef(Py_None);
    withdraw(values);
    leave(&stay, result);
    ctx->gate.calling = entry;
}

static void run_unlocked(la_context *ctx, void (*work)(la_context *, void *), void *data) {
    if (!la_thread.has_caller) {
        fenv_t mode;
        use_default_mode(&mode);
        work(ctx, data);
        fesetenv(&mode);
    } else if (la_thread.is_unlocked) {
        work(ctx, data);
    } else {
        la_thread.is_unlocked = true;
        PyThreadState *state = PyEval_SaveThread();
        work(ctx, data);
        PyEval_RestoreThread(state);
        la_thread.is_unlocked = false;
    }
}

static void check_signals(la_context *ctx) {
    const la_entry *calling = ctx->gate.calling;
    visit stay;
    if (!la_thread.has_caller || !arrive(&stay, ctx, calling)) return;
    /* Release the GIL briefly, since another thread may be about to interrupt this one. */
    PyEval_RestoreThread(PyEval_SaveThread());
    const la_core *current = la_thread.current;
    if (!PyErr_CheckSignals() && la_thread.current != current)
        PyErr_SetString(PyExc_RuntimeError, "a signal handler has closed or left the context while a list was running");
    leave(&stay, PyErr_Occurred() ? NULL : Py_NewRef(Py_None));
    ctx->gate.calling = calling;
}

static void drop_peer(void *peer) {
    if (!Py_IsInitialized()) return;
    la_thread_state *thread = &la_thread;
    bool has_caller = thread->has_caller, is_unlocked = thread->is_unlocked;
    fenv_t mode;
    if (!has_caller) use_default_mode(&mode);
    PyGILState_STATE gil = PyGILState_Ensure();
    void **later = has_caller && Py_REFCNT((PyObject *)peer) == 1 ? la_bytes_add(&thread->dropped, sizeof peer) : NULL;
    if (later) {
        *later = peer;
    } else {
        thread->has_caller = thread->is_unlocked = false;
        Py_DECREF((PyObject *)peer);
        thread->has_caller = has_caller;
        thread->is_unlocked = is_unlocked;
    }
    PyGILState_Release(gil);
    if (!has_caller) fesetenv(&mode);
}

const la_callbacks la_python_callbacks = {run_cold, ask, trace, run_unlocked, check_signals, drop_peer};
