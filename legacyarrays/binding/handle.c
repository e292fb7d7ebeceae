#include "handle.h"

PyObject *la_handle_type;

typedef struct {
    PyObject base;
    la_object *object;
} handle;

la_object *la_object_of(PyObject *value) {
    return Py_IS_TYPE(value, (PyTypeObject *)la_handle_type) ? ((handle *)value)->object : NULL;
}

PyObject *la_show_object(la_object *object) {
    if (!object) Py_RETURN_NONE;
    if (object->kind == LA_PYTHON) return Py_NewRef(object->peer ? (PyObject *)object->peer : Py_None);
    handle *made = PyObject_New(handle, (PyTypeObject *)la_handle_type);
    if (made) made->object = la_hold(object);
    return (PyObject *)made;
}

la_object *la_wrap(enum la_kind kind, PyObject *peer) {
    la_object *object = la_new(kind, sizeof *object, NULL);
    if (object) object->peer = Py_NewRef(peer);
    else PyErr_NoMemory();
    return object;
}

static void deallocate(PyObject *self) {
    la_drop(((handle *)self)->object);
    la_free_instance(self);
}

static PyObject *get_kind(PyObject *self, void *unused) {
    return PySequence_GetItem(la_python.object_kinds, la_object_of(self)->kind);
}

static PyObject *get_peer(PyObject *self, void *unused) {
    PyObject *peer = la_object_of(self)->peer;
    return Py_NewRef(peer ? peer : Py_None);
}

static int set_peer(PyObject *self, PyObject *peer, void *unused) {
    la_object *object = la_object_of(self);
    PyObject *old = object->peer;
    object->peer = peer && peer != Py_None ? Py_NewRef(peer) : NULL;
    Py_XDECREF(old);
    return 0;
}

static int get_buffer(PyObject *self, Py_buffer *view, int flags) {
    la_object *object = la_object_of(self);
    return PyBuffer_FillInfo(view, self, object->shown ? object->shown : object, (Py_ssize_t)object->shown_size, 0,
                             flags);
}

static Py_hash_t hash(PyObject *self) { return (Py_hash_t)((uintptr_t)la_object_of(self) >> 4); }

static PyObject *compare(PyObject *self, PyObject *other, int operation) {
    if (!la_object_of(other) || (operation != Py_EQ && operation != Py_NE)) Py_RETURN_NOTIMPLEMENTED;
    return PyBool_FromLong((la_object_of(self) == la_object_of(other)) == (operation == Py_EQ));
}

static PyGetSetDef properties[] = {
    {"kind", get_kind, NULL, NULL, NULL},
    {"peer", get_peer, set_peer, NULL, NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_dealloc, LA_SLOT(deallocate)},   {Py_tp_getset, properties},
    {Py_bf_getbuffer, LA_SLOT(get_buffer)}, {Py_tp_hash, LA_SLOT(hash)},
    {Py_tp_richcompare, LA_SLOT(compare)},  {0, NULL},
};

PyType_Spec la_handle_spec = {"legacyarrays.binding.Handle", sizeof(handle), 0,
                              Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
