#include "pointers.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "scalars.h"

typedef struct {
    la_object base;
    Py_buffer view;
    void *heap;
} owner;

static void destroy_owner(la_object *object) {
    owner *kept = (owner *)object;
    free(kept->heap);
    if (!kept->view.obj || !Py_IsInitialized()) return;
    /* The owner's peer still references the object, so releasing the view runs no finalizer. */
    PyGILState_STATE gil = PyGILState_Ensure();
    PyBuffer_Release(&kept->view);
    PyGILState_Release(gil);
}

bool la_keep_pointer(PyObject *value, la_given_pointer *pointer) {
    la_memory *memory = &pointer->memory;
    if (memory->kind != LA_BYTES && memory->kind != LA_UNSURE) return true;
    owner *kept = la_new(LA_STORAGE, sizeof *kept, destroy_owner);
    if (!kept) return false;
    kept->base.peer = Py_NewRef(value);
    kept->base.shown = memory->data;
    kept->base.shown_size = memory->size;
    if (pointer->view.obj) kept->view = pointer->view;
    kept->heap = pointer->heap;
    pointer->view.obj = NULL;
    pointer->heap = NULL;
    memory->owner = &kept->base;
    return true;
}

void la_release_pointer_slowly(la_given_pointer *pointer) {
    for (Py_ssize_t at = 0; pointer->parts && at < pointer->part_count; at++) la_release_pointer(&pointer->parts[at]);
    free(pointer->parts);
    free(pointer->heap);
    la_drop(pointer->memory.owner);
}

static bool get_view(PyObject *value, int flags, la_given_pointer *pointer) {
    if (PyObject_GetBuffer(value, &pointer->view, flags)) {
        pointer->view.obj = NULL;
        return PyErr_Clear(), false;
    }
    pointer->memory = (la_memory){pointer->view.buf, (size_t)pointer->view.len, LA_BYTES, NULL};
    return true;
}

/* Allocates memory for a copy with the pointer's shape. */
static char *make_room(const la_pointer_rule *rule, char letter, la_given_pointer *pointer) {
    double size = (double)la_letter_size(letter);
    for (int at = 0; at < pointer->shape.count; at++) size *= (double)pointer->shape.lengths[at];
    if (size > (double)(PY_SSIZE_T_MAX / 2)) return NULL;
    bool is_small = size <= sizeof pointer->small && !rule->is_kept;
    char *room = is_small ? (char *)pointer->small : (pointer->heap = malloc((size_t)size + 1));
    pointer->memory = (la_memory){room, (size_t)size, LA_BYTES, NULL};
    pointer->is_copy = true;
    return room;
}

bool la_read_bytes(PyObject *value, la_given_pointer *pointer) {
    if (!get_view(value, PyBUF_STRIDED_RO, pointer)) return false;
    if (PyBuffer_IsContiguous(&pointer->view, 'C')) return true;
    pointer->is_copy = true;
    pointer->memory.data = pointer->heap = malloc(pointer->memory.size + 1);
    if (pointer->heap && !PyBuffer_ToContiguous(pointer->heap, &pointer->view, pointer->view.len, 'C')) return true;
    return PyErr_Clear(), false;
}

/* A column of an interleaved array needs no copy if the call's stride matches the array's. */
static bool read_column(int64_t stride, la_given_pointer *pointer) {
    const Py_buffer *view = &pointer->view;
    if (stride <= 0 || view->strides[0] != stride) return false;
    Py_ssize_t row = view->itemsize;
    for (int at = view->ndim - 1; at > 0; row *= view->shape[at--])
        if (view->shape[at] != 1 && view->strides[at] != row) return false;
    pointer->memory.size = (size_t)((view->shape[0] - 1) * stride + row);
    return true;
}

static bool read_array(PyObject *value, bool is_numpy, const la_pointer_rule *rule, la_given_pointer *pointer) {
    const Py_buffer *view = &pointer->view;
    if (!get_view(value, PyBUF_RECORDS_RO, pointer) || view->ndim > LA_MOST_DIMENSIONS) return false;
    char from = la_letter_of_buffer(view);
    bool is_structured = is_numpy && view->format[0] == 'T' && !strchr(view->format, 'O');
    bool is_raw = is_structured || (!is_numpy && from == 'B');
    if (!from && !is_raw) return false;
    pointer->shape.count = view->ndim;
    for (int at = 0; at < view->ndim; at++) pointer->shape.lengths[at] = view->shape[at];
    if (is_raw || !rule->letter || rule->letter == from) {
        if (PyBuffer_IsContiguous(view, 'C') || (is_numpy && read_column(rule->stride, pointer))) {
            if (is_raw || !is_numpy) pointer->shape.count = -1;
            return true;
        }
    }
    char letter = rule->letter ? rule->letter : from;
    if (is_raw || letter == '?' || (!rule->is_vector && la_flag(la_python.copy_flag))) return false;
    char *room = make_room(rule, letter, pointer);
    if (room) la_copy_buffer(view, from, letter, room);
    PyBuffer_Release(&pointer->view);
    return room != NULL;
}

/* The fast path for a contiguous array of the right type. It skips the buffer protocol, which takes numpy longer than
 * most commands take to run, and pins the data no better than a reference to the array does. */
static bool read_ready_array(PyObject *value, const la_pointer_rule *rule, la_given_pointer *pointer) {
    const la_numpy_array *array = (const la_numpy_array *)value;
    int type = 0;
    while (LA_USUAL_LETTERS[type] && la_python.usual_dtypes[type] != array->dtype) type++;
    char letter = LA_USUAL_LETTERS[type];
    if (!letter || (rule->letter && rule->letter != letter) || array->dimensions > LA_MOST_DIMENSIONS) return false;
    if (~array->flags & (LA_NUMPY_CONTIGUOUS | LA_NUMPY_WRITABLE)) return false;
    size_t size = la_letter_size(letter);
    pointer->shape.count = array->dimensions;
    for (int at = 0; at < array->dimensions; at++) size *= (size_t)(pointer->shape.lengths[at] = array->lengths[at]);
    pointer->memory = (la_memory){array->data, size, LA_BYTES, NULL};
    return true;
}

static bool read_sequence(PyObject *value, const la_pointer_rule *rule, la_given_pointer *pointer) {
    char letter = rule->letter ? rule->letter : 'f';
    char *room = la_measure_sequence(value, &pointer->shape) ? make_room(rule, letter, pointer) : NULL;
    return room && la_copy_sequence(value, &pointer->shape, letter, room);
}

static bool read_number(PyObject *value, const la_pointer_rule *rule, la_given_pointer *pointer) {
    la_scalar scalar;
    if (!la_read_scalar(value, false, &scalar)) return false;
    if (!rule->takes_number) {
        pointer->memory = (la_memory){(char *)(uintptr_t)scalar.whole, 0, LA_OFFSET, NULL};
        return !scalar.is_real && scalar.whole >= 0 && (uint64_t)scalar.whole <= UINTPTR_MAX;
    }
    char *room = make_room(rule, rule->letter, pointer);
    if (room) la_store_scalar(rule->letter, room, scalar);
    return room != NULL;
}

static bool lacks(PyObject *value, PyObject *name) {
    PyObject *found = PyObject_GetAttr(value, name);
    bool is_lacking = found && (found == Py_None || (PyDict_Check(found) && !PyDict_Size(found)));
    if (!found) PyErr_Clear();
    Py_XDECREF(found);
    return is_lacking;
}

/* Reads a bare c_void_p. One that references its source object is left to Python, which can find its length. */
static bool read_void_pointer(PyObject *value, la_given_pointer *pointer) {
    if (!lacks(value, la_python.objects_name) || !lacks(value, la_python.dict_name)) return false;
    if (!get_view(value, PyBUF_SIMPLE, pointer)) return false;
    pointer->memory = (la_memory){.kind = LA_UNSURE};
    memcpy(&pointer->memory.data, pointer->view.buf, sizeof(void *));
    PyBuffer_Release(&pointer->view);
    return true;
}

static bool read_buffer_offset(PyObject *value, const la_pointer_rule *rule, la_given_pointer *pointer) {
    PyObject *offset = PyObject_GetAttr(value, la_python.parameter_name);
    if (!offset) PyErr_Clear();
    bool is_read = offset && PyLong_CheckExact(offset) && !rule->takes_number && read_number(offset, rule, pointer);
    Py_XDECREF(offset);
    return is_read;
}

bool la_read_pointer(PyObject *value, const la_pointer_rule *rule, la_given_pointer *pointer) {
    PyObject *type = (PyObject *)Py_TYPE(value);
    if (type == la_python.ndarray)
        return read_ready_array(value, rule, pointer) || read_array(value, true, rule, pointer);
    if (la_is_sequence(value)) return read_sequence(value, rule, pointer);
    if (value == Py_None) return true;
    if (type == la_python.void_pointer) return read_void_pointer(value, pointer);
    if (PyBytes_CheckExact(value) || PyByteArray_CheckExact(value) || la_is_instance(value, la_python.ctypes_array))
        return get_view(value, PyBUF_SIMPLE, pointer);
    if (PyLong_Check(value) || PyFloat_Check(value) || la_is_instance(value, la_python.numpy_number))
        return read_number(value, rule, pointer);
    if (la_is_instance(value, la_python.ndarray)) return read_array(value, true, rule, pointer);
    if (la_is_instance(value, la_python.buffer_offset)) return read_buffer_offset(value, rule, pointer);
    if (PyMemoryView_Check(value) || type == la_python.plain_array) return read_array(value, false, rule, pointer);
    return la_is_instance(value, la_python.ctypes_scalar) && get_view(value, PyBUF_RECORDS_RO, pointer) &&
           la_letter_of_buffer(&pointer->view);
}

bool la_read_parts(PyObject *sequence, la_pointer_reader *read, const la_pointer_rule *rule,
                   la_given_pointer *pointer) {
    if (!la_is_sequence(sequence)) return false;
    size_t count = (size_t)Py_SIZE(sequence);
    la_memory *memories = pointer->heap = calloc(count + 1, sizeof *memories);
    pointer->parts = malloc((count + 1) * sizeof *pointer->parts);
    pointer->part_count = 0;
    pointer->memory = (la_memory){(char *)memories, count * sizeof(void *), LA_PARTS, NULL};
    if (!memories || !pointer->parts) return false;
    for (size_t at = 0; at < count; at++) {
        la_given_pointer *part = &pointer->parts[pointer->part_count++];
        la_start_pointer(part);
        PyObject *item = PySequence_GetItem(sequence, (Py_ssize_t)at);
        bool is_read = item && read(item, rule, part);
        Py_XDECREF(item);
        if (!item) PyErr_Clear();
        if (!is_read) return false;
        memories[at] = part->memory;
    }
    return true;
}

/* Plain integers are always taken as buffer offsets, never as addresses. */
static bool read_offsets(char letter, la_given_pointer *pointer) {
    const Py_buffer *view = &pointer->view;
    size_t count = (size_t)(view->len / view->itemsize);
    la_memory *memories = pointer->heap = calloc(count + 1, sizeof *memories);
    pointer->memory = (la_memory){(char *)memories, count * sizeof(void *), LA_PARTS, NULL};
    for (size_t at = 0; memories && at < count; at++) {
        int64_t offset = la_load_scalar(letter, (const char *)view->buf + at * (size_t)view->itemsize).whole;
        if (offset < 0 || (uint64_t)offset > UINTPTR_MAX) return false;
        memories[at] = (la_memory){(char *)(uintptr_t)offset, 0, LA_OFFSET, NULL};
    }
    return memories;
}

bool la_read_table(PyObject *value, la_given_pointer *pointer) {
    bool is_numpy = (PyObject *)Py_TYPE(value) == la_python.ndarray;
    if (!is_numpy && !la_is_instance(value, la_python.ctypes_array)) return false;
    const Py_buffer *view = &pointer->view;
    if (!get_view(value, PyBUF_RECORDS_RO, pointer) || view->ndim != 1 || !PyBuffer_IsContiguous(view, 'C'))
        return false;
    if (!is_numpy) return view->format && (view->format[0] == '&' || !strcmp(view->format + 1, "P"));
    char letter = la_letter_of_buffer(view);
    if (!letter || letter == '?' || la_is_real(letter)) return false;
    /* An array of pointer-sized unsigned integers holds addresses, as GLvoidpArray makes them. */
    if (letter == (sizeof(void *) == 8 ? 'Q' : 'I')) return true;
    return !la_flag(la_python.copy_flag) && read_offsets(letter, pointer);
}
