#include "faults.h"

#include <string.h>

static void keep_error(la_core *core, PyObject *error) {
    PyObject *old = core->error;
    core->error = error;
    core->ctx->common.error_is_pythons = error != NULL;
    Py_XDECREF(old);
}

PyObject *la_pending_error(la_core *core) {
    la_common *common = &core->ctx->common;
    if (!common->error) Py_RETURN_NONE;
    if (common->error_is_pythons && core->error) return Py_NewRef(core->error);
    PyObject *error = PyObject_CallFunction(la_python.make_error, "iysi", (int)common->error, common->error_text,
                                            common->error_call, (int)common->error_is_bounds);
    if (error) keep_error(core, Py_NewRef(error));
    return error;
}

void la_forget_error(la_core *core) {
    core->ctx->common.error = core->ctx->common.error_is_new = 0;
    keep_error(core, NULL);
}

static bool blame(PyObject *error, const char *call) {
    PyObject *blamed = PyObject_GetAttrString(error, "call");
    int is_blamed = blamed ? PyObject_IsTrue(blamed) : -1;
    Py_XDECREF(blamed);
    if (is_blamed) return is_blamed > 0;
    PyObject *name = PyUnicode_FromString(call);
    bool is_set = name && !PyObject_SetAttrString(error, "call", name);
    Py_XDECREF(name);
    return is_set;
}

bool la_note_error(la_core *core, PyObject *error, const char *call) {
    la_common *common = &core->ctx->common;
    PyObject *code = blame(error, call) ? PyObject_GetAttrString(error, "err") : NULL;
    long number = code ? PyLong_AsLong(code) : 0;
    Py_XDECREF(code);
    if (PyErr_Occurred()) return false;
    if (common->error) return true;
    common->error = (int32_t)number;
    common->error_is_new = common->settings.raises_errors;
    keep_error(core, Py_NewRef(error));
    return true;
}

PyObject *la_take_exception(void) {
    PyObject *type, *exception, *traceback;
    PyErr_Fetch(&type, &exception, &traceback);
    PyErr_NormalizeException(&type, &exception, &traceback);
    if (traceback) PyException_SetTraceback(exception, traceback);
    Py_XDECREF(type);
    Py_XDECREF(traceback);
    return exception;
}

PyObject *la_raise(PyObject *exception) {
    PyErr_Restore(Py_NewRef((PyObject *)Py_TYPE(exception)), exception, PyException_GetTraceback(exception));
    return NULL;
}

PyObject *la_raise_interruption(la_core *core) {
    PyObject *exception = core->exception;
    core->exception = NULL;
    core->ctx->interrupted = false;
    return exception ? la_raise(exception) : PyErr_Format(PyExc_SystemError, "the core was interrupted for no reason");
}

bool la_offer_faults_slowly(la_core *core, PyObject *const *given, Py_ssize_t count) {
    la_common *common = &core->ctx->common;
    if (core->ctx->interrupted) return la_raise_interruption(core) != NULL;
    if (common->error && la_is_in_any_block(core->ctx)) return true;
    common->error_is_new = false;
    if (!common->error) return true;
    PyObject *arguments = la_tuple_of(given, count);
    PyObject *result = arguments ? PyObject_CallFunctionObjArgs(la_python.raise_error, arguments, NULL) : NULL;
    Py_XDECREF(arguments);
    Py_XDECREF(result);
    return result != NULL;
}
