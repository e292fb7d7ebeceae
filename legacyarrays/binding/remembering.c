#include "remembering.h"

#include <stdio.h>

#include "absence.h"
#include "faults.h"
#include "services.h"

typedef struct {
    PyObject base;
    PyObject *name, *function;
    PyObject *steps; /* maps an argument tuple to a tuple of steps, each (number, *arguments) */
} remembering;

static PyObject *make(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    PyObject *name, *function, *steps;
    if (!PyArg_ParseTuple(args, "UOO!", &name, &function, &PyDict_Type, &steps)) return NULL;
    remembering *self = (remembering *)PyType_GenericAlloc(type, 0);
    if (!self) return NULL;
    self->name = Py_NewRef(name);
    self->function = Py_NewRef(function);
    self->steps = Py_NewRef(steps);
    return (PyObject *)self;
}

static int traverse(PyObject *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE(self));
    Py_VISIT(((remembering *)self)->function);
    Py_VISIT(((remembering *)self)->steps);
    return 0;
}

static void deallocate(PyObject *object) {
    remembering *self = (remembering *)object;
    PyObject_GC_UnTrack(object);
    Py_DECREF(self->name);
    Py_DECREF(self->function);
    Py_DECREF(self->steps);
    la_free_instance(object);
}

/* Attributes the pending error to this function, since internal steps have no names. */
static void blame(la_core *core, PyObject *name) {
    la_common *common = &core->ctx->common;
    const char *call = PyUnicode_AsUTF8AndSize(name, NULL);
    if (call && common->error_is_pythons) la_note_error(core, core->error, call);
    else if (call && !common->error_call[0])
        snprintf((char *)common->error_call, sizeof common->error_call, "%s", call);
    PyErr_Clear();
}

static bool run_step(la_core *core, PyObject *step) {
    PyObject *items[LA_MOST_PARAMETERS + 1] = {NULL};
    Py_ssize_t count = step ? LA_MIN(PyTuple_Size(step), LA_MOST_PARAMETERS + 1) : -1;
    for (Py_ssize_t at = 0; at < count; at++) items[at] = PyTuple_GetItem(step, at);
    PyObject *result = count < 0 ? NULL : la_call_through_gate((PyObject *)core, items, count);
    Py_XDECREF(result);
    return result != NULL;
}

static bool run_steps(remembering *self, la_core *core, PyObject *steps) {
    int32_t earlier_error = core->ctx->common.error;
    Py_ssize_t count = PyTuple_Size(steps);
    for (Py_ssize_t at = 0; at < count && core->ctx->common.error == earlier_error; at++)
        if (!run_step(core, PyTuple_GetItem(steps, at))) return false;
    if (core->ctx->common.error != earlier_error) blame(core, self->name);
    return count >= 0 && la_offer_faults(core, NULL, 0);
}

static PyObject *call(PyObject *object, PyObject *args, PyObject *keywords) {
    remembering *self = (remembering *)object;
    PyObject *steps = keywords && PyDict_Size(keywords) ? NULL : PyDict_GetItemWithError(self->steps, args);
    if (!steps && PyErr_Occurred()) {
        if (!PyErr_ExceptionMatches(PyExc_Exception)) return NULL;
        PyErr_Clear();
    }
    la_core *core = la_thread.current;
    if (!core && la_is_call_ignored()) Py_RETURN_NONE;
    if (!steps || !core || core->ctx->is_tracing) return PyObject_Call(self->function, args, keywords);
    Py_INCREF(steps);
    Py_INCREF((PyObject *)core);
    bool has_succeeded = run_steps(self, core, steps);
    Py_DECREF((PyObject *)core);
    Py_DECREF(steps);
    return has_succeeded ? Py_NewRef(Py_None) : NULL;
}

static PyType_Slot slots[] = {
    {Py_tp_new, LA_SLOT(make)},
    {Py_tp_dealloc, LA_SLOT(deallocate)},
    {Py_tp_traverse, LA_SLOT(traverse)},
    {Py_tp_call, LA_SLOT(call)},
    {0, NULL},
};

PyType_Spec la_remembering_spec = {"legacyarrays.binding._core.Remembering", sizeof(remembering), 0,
                                   Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC, slots};
