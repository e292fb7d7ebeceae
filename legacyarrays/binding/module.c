/* The extension module `_core`. */
#include "module.h"

#include "absence.h"
#include "callbacks.h"
#include "core_type.h"
#include "dispatch/lifetime.h"
#include "functions.h"
#include "handle.h"
#include "layouts.h"
#include "remembering.h"

la_python_objects la_python;

bool la_flag(PyObject *name) {
    PyObject *value = PyObject_GetAttr(la_python.flags, name);
    int truth = value ? PyObject_IsTrue(value) : -1;
    Py_XDECREF(value);
    if (truth < 0) PyErr_Clear();
    return truth > 0;
}

PyObject *la_tuple_of(PyObject *const *items, Py_ssize_t count) {
    PyObject *tuple = PyTuple_New(count);
    for (Py_ssize_t at = 0; tuple && at < count; at++) PyTuple_SetItem(tuple, at, Py_NewRef(items[at]));
    return tuple;
}

void la_free_instance(PyObject *self) {
    PyTypeObject *type = Py_TYPE(self);
    ((freefunc)(uintptr_t)PyType_GetSlot(type, Py_tp_free))(self);
    Py_DECREF(type);
}

static PyObject *set_error_maker(PyObject *module, PyObject *make_error) {
    la_python.make_error = Py_NewRef(make_error);
    Py_RETURN_NONE;
}

static PyObject *set_front(PyObject *module, PyObject *args) {
    PyObject *flags, *raise_error;
    if (!PyArg_ParseTuple(args, "OO", &flags, &raise_error)) return NULL;
    la_python.flags = Py_NewRef(flags);
    la_python.raise_error = Py_NewRef(raise_error);
    Py_RETURN_NONE;
}

static PyObject *is_mapped(PyObject *module, PyObject *args) {
    unsigned long long address, size;
    if (!PyArg_ParseTuple(args, "KK", &address, &size)) return NULL;
    return PyBool_FromLong(la_is_mapped((const void *)(uintptr_t)address, (size_t)size));
}

static bool find_dtypes(void) {
    PyObject *numpy = PyImport_ImportModule("numpy"), *last = numpy;
    for (int at = 0; last && LA_USUAL_LETTERS[at]; at++)
        last = la_python.usual_dtypes[at] = PyObject_CallMethod(numpy, "dtype", "C", LA_USUAL_LETTERS[at]);
    Py_XDECREF(numpy);
    return last;
}

static bool try_float_layout(void) {
    PyObject *size = PyObject_GetAttrString((PyObject *)&PyFloat_Type, "__basicsize__");
    PyObject *number = size ? PyFloat_FromDouble(0.3) : NULL;
    la_python.floats_are_plain = number && PyLong_AsSsize_t(size) == sizeof(la_plain_float) &&
                                 ((const la_plain_float *)number)->value == PyFloat_AsDouble(number);
    Py_XDECREF(size);
    Py_XDECREF(number);
    return number;
}

static bool find_objects(void) {
    const struct {
        PyObject **place;
        const char *module, *name;
    } wanted[] = {
        {&la_python.ndarray, "numpy", "ndarray"},
        {&la_python.numpy_number, "numpy", "number"},
        {&la_python.numpy_float32, "numpy", "float32"},
        {&la_python.buffer_offset, "legacyarrays.binding.offsets", "BufferOffset"},
        {&la_python.empty, "numpy", "empty"},
        {&la_python.plain_array, "array", "array"},
        {&la_python.ctypes_array, "ctypes", "Array"},
        {&la_python.ctypes_scalar, "ctypes", "_SimpleCData"},
        {&la_python.void_pointer, "ctypes", "c_void_p"},
        {&la_python.gl_error, "legacyarrays.errors", "GLError"},
        {&la_python.object_kinds, "legacyarrays.spec.records", "OBJECT_KINDS"},
    };
    for (int at = 0; at < LA_COUNT(wanted); at++) {
        PyObject *module = PyImport_ImportModule(wanted[at].module);
        *wanted[at].place = module ? PyObject_GetAttrString(module, wanted[at].name) : NULL;
        Py_XDECREF(module);
        if (!*wanted[at].place) return false;
    }
    la_python.flags = la_python.make_error = la_python.raise_error = Py_None;
    return try_float_layout() && find_dtypes() && (la_python.objects_name = PyUnicode_InternFromString("_objects")) &&
           (la_python.parameter_name = PyUnicode_InternFromString("_as_parameter_")) &&
           (la_python.dict_name = PyUnicode_InternFromString("__dict__")) &&
           (la_python.copy_flag = PyUnicode_InternFromString("ERROR_ON_COPY")) &&
           (la_python.context_flag = PyUnicode_InternFromString("CONTEXT_CHECKING")) &&
           (la_python.unpack_flag = PyUnicode_InternFromString("SIZE_1_ARRAY_UNPACK"));
}

static PyObject *add_type(PyObject *module, PyType_Spec *spec) {
    PyObject *type = PyType_FromSpec(spec);
    return type && !PyModule_AddType(module, (PyTypeObject *)type) ? type : NULL;
}

static PyMethodDef methods[] = {
    {"function", LA_METHOD(la_make_function), METH_VARARGS | METH_KEYWORDS, NULL},
    {"ignore_calls", la_ignore_calls, METH_VARARGS, NULL},
    {"is_mapped", is_mapped, METH_VARARGS, NULL},
    {"lacks_context", la_lacks_context, METH_NOARGS, NULL},
    {"set_current", la_make_current, METH_O, NULL},
    {"set_error_maker", set_error_maker, METH_O, NULL},
    {"set_front", set_front, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_core", .m_size = -1, .m_methods = methods};

PyMODINIT_FUNC PyInit__core(void);
PyMODINIT_FUNC PyInit__core(void) {
    PyObject *module = find_objects() ? PyModule_Create(&definition) : NULL;
    if (!module) return NULL;
    if (!(la_handle_type = add_type(module, &la_handle_spec)) || !(la_core_type = add_type(module, &la_core_spec)) ||
        !add_type(module, &la_remembering_spec)) {
        Py_DECREF(module);
        return NULL;
    }
    la_start(&la_python_callbacks);
    return module;
}
