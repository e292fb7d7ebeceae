#include "core_type.h"

#include "dispatch/lifetime.h"
#include "faults.h"
#include "handle.h"
#include "services.h"

#define CURRENT_KEY "legacyarrays.binding.current"

LA_THREAD_LOCAL la_thread_state la_thread;
PyObject *la_core_type;

/* The capsule's destructor. It also runs when a thread's Python state is destroyed, and the thread may live on. */
static void let_current_go(PyObject *capsule) {
    la_core *core = PyCapsule_GetPointer(capsule, NULL);
    if (PyCapsule_GetContext(capsule) == &la_thread && la_thread.current == core) la_thread.current = NULL;
    Py_DECREF(core);
}

PyObject *la_make_current(PyObject *module, PyObject *core) {
    if (core != Py_None && !la_is_instance(core, la_core_type))
        return PyErr_Format(PyExc_TypeError, "%R is no Core", core);
    if (core == (PyObject *)la_thread.current) Py_RETURN_NONE;
    PyObject *values = PyThreadState_GetDict();
    if (!values) return PyErr_NoMemory();
    PyObject *holder = core == Py_None ? Py_NewRef(core) : PyCapsule_New(core, NULL, let_current_go);
    if (!holder) return NULL;
    if (core != Py_None) {
        Py_INCREF(core);
        PyCapsule_SetContext(holder, &la_thread);
    }
    la_thread.current = core == Py_None ? NULL : (la_core *)core;
    int failed = PyDict_SetItemString(values, CURRENT_KEY, holder);
    Py_DECREF(holder);
    return failed ? NULL : Py_NewRef(Py_None);
}

LA_NOINLINE void la_free_dropped_slowly(la_thread_state *thread) {
    la_bytes dropped = thread->dropped;
    thread->dropped = (la_bytes){0};
    for (size_t at = 0; at < dropped.size; at += sizeof(PyObject *)) Py_DECREF(*(PyObject **)(dropped.data + at));
    la_bytes_free(&dropped);
}

static void free_context(PyObject *keeper) { la_free_context(PyCapsule_GetPointer(keeper, NULL)); }

static bool read_driver(PyObject *addresses, la_function *driver) {
    Py_ssize_t count = PySequence_Size(addresses);
    if (count != LA_DRIVER_FUNCTIONS) {
        if (count >= 0)
            PyErr_Format(PyExc_ValueError, "the core needs %d functions, not %zd", LA_DRIVER_FUNCTIONS, count);
        return false;
    }
    for (Py_ssize_t at = 0; at < count; at++) {
        PyObject *address = PySequence_GetItem(addresses, at);
        driver[at] = (la_function)(uintptr_t)(address ? PyLong_AsVoidPtr(address) : NULL);
        Py_XDECREF(address);
        if (PyErr_Occurred()) return false;
    }
    return true;
}

static PyObject *make(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    static char *names[] = {"functions", "shared", "upcalls", NULL};
    PyObject *functions, *shared = Py_None, *upcalls = Py_None;
    la_function driver[LA_DRIVER_FUNCTIONS];
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "O|OO", names, &functions, &shared, &upcalls)) return NULL;
    if (shared != Py_None && !la_is_instance(shared, la_core_type))
        return PyErr_Format(PyExc_TypeError, "%R is no Core", shared);
    if (!read_driver(functions, driver)) return NULL;
    la_context *ctx = la_new_context(driver, shared == Py_None ? NULL : ((la_core *)shared)->ctx);
    if (!ctx) return PyErr_NoMemory();
    PyObject *keeper = PyCapsule_New(ctx, NULL, free_context);
    if (!keeper) {
        la_free_context(ctx);
        return NULL;
    }
    la_core *core = (la_core *)PyType_GenericAlloc(type, 0);
    if (!core) {
        Py_DECREF(keeper);
        return NULL;
    }
    core->ctx = ctx;
    core->keeper = keeper;
    core->upcalls = Py_NewRef(upcalls);
    ctx->front = core;
    return (PyObject *)core;
}

static int traverse(PyObject *self, visitproc visit, void *arg) {
    la_core *core = (la_core *)self;
    PyObject *held[] = {(PyObject *)Py_TYPE(self),
                        core->upcalls,
                        core->trace,
                        core->run_cold,
                        core->on_fault,
                        core->error,
                        core->exception};
    for (int at = 0; at < LA_COUNT(held); at++) Py_VISIT(held[at]);
    return 0;
}

static int clear(PyObject *self) {
    la_core *core = (la_core *)self;
    PyObject **held[] = {&core->upcalls,  &core->trace, &core->run_cold,
                         &core->on_fault, &core->error, &core->exception};
    for (int at = 0; at < LA_COUNT(held); at++) Py_CLEAR(*held[at]);
    return 0;
}

static void deallocate(PyObject *self) {
    la_core *core = (la_core *)self;
    PyObject_GC_UnTrack(self);
    core->ctx->front = NULL;
    clear(self);
    Py_DECREF(core->keeper);
    la_free_instance(self);
}

static PyObject *view_of(la_core *core, void *start, size_t size) {
    la_object *part = la_wrap(LA_STORAGE, core->keeper);
    if (!part) return NULL;
    part->shown = start;
    part->shown_size = size;
    PyObject *handle = la_show_object(part);
    la_drop(part);
    PyObject *view = handle ? PyMemoryView_FromObject(handle) : NULL;
    Py_XDECREF(handle);
    return view;
}

static PyObject *get_common(PyObject *self, void *unused) {
    la_core *core = (la_core *)self;
    return view_of(core, &core->ctx->common, sizeof core->ctx->common);
}

static PyObject *get_state(PyObject *self, void *unused) {
    la_core *core = (la_core *)self;
    return view_of(core, &core->ctx->state, sizeof core->ctx->state);
}

static PyObject *get_address(PyObject *self, void *unused) { return PyLong_FromVoidPtr(&((la_core *)self)->ctx->gate); }

static PyObject *get_in_any_block(PyObject *self, void *unused) {
    return PyBool_FromLong(la_is_in_any_block(((la_core *)self)->ctx));
}

static PyObject *get_error(PyObject *self, void *unused) { return la_pending_error((la_core *)self); }

static int set_error(PyObject *self, PyObject *error, void *unused) {
    la_forget_error((la_core *)self);
    return !error || error == Py_None || la_note_error((la_core *)self, error, "") ? 0 : -1;
}

static PyObject *note_error(PyObject *self, PyObject *args) {
    PyObject *error;
    const char *call;
    if (!PyArg_ParseTuple(args, "Os", &error, &call) || !la_note_error((la_core *)self, error, call)) return NULL;
    Py_RETURN_NONE;
}

static PyObject *get_member(PyObject *self, void *offset) {
    PyObject *value = *(PyObject **)((char *)self + (uintptr_t)offset);
    return Py_NewRef(value ? value : Py_None);
}

static int set_member(PyObject *self, PyObject *value, void *offset) {
    PyObject **place = (PyObject **)((char *)self + (uintptr_t)offset), *old = *place;
    *place = value && value != Py_None ? Py_NewRef(value) : NULL;
    Py_XDECREF(old);
    return 0;
}

#define MEMBER(name)                                                                                                   \
    { #name, get_member, set_member, NULL, (void *)offsetof(la_core, name) }

static PyGetSetDef properties[] = {
    {"common_bytes", get_common, NULL, NULL, NULL},
    {"state", get_state, NULL, NULL, NULL},
    {"address", get_address, NULL, NULL, NULL},
    {"is_in_any_block", get_in_any_block, NULL, NULL, NULL},
    {"error", get_error, set_error, NULL, NULL},
    MEMBER(upcalls),
    MEMBER(trace),
    MEMBER(run_cold),
    MEMBER(on_fault),
    {NULL, NULL, NULL, NULL, NULL},
};

static PyMethodDef methods[] = {
    {"call", LA_METHOD(la_call_service), METH_FASTCALL, NULL},
    {"dispatch", LA_METHOD(la_call_through_gate), METH_FASTCALL, NULL},
    {"note_error", note_error, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_new, LA_SLOT(make)},
    {Py_tp_dealloc, LA_SLOT(deallocate)},
    {Py_tp_traverse, LA_SLOT(traverse)},
    {Py_tp_clear, LA_SLOT(clear)},
    {Py_tp_getset, properties},
    {Py_tp_methods, methods},
    {0, NULL},
};

PyType_Spec la_core_spec = {"legacyarrays.binding._core.Core", sizeof(la_core), 0,
                            Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC, slots};
