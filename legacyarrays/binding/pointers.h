/* Python objects as the memory behind a pointer: the usual cases of the rules in api/arguments.py. */
#pragma once
#include "copies.h"

typedef struct la_given_pointer la_given_pointer;
struct la_given_pointer {
    la_memory memory;
    Py_buffer view; /* its `obj` is null unless the memory is the object's own */
    void *heap;
    la_given_pointer *parts;
    Py_ssize_t part_count;
    bool is_copy;
    la_shape shape; /* of a sequence or a numpy array; otherwise its count is -1 */
    double small[16];
};

/* How a pointer is to be read. */
typedef struct {
    char letter;       /* arrays and sequences are converted to this. With 0, arrays go as they are. */
    bool takes_number; /* a number is an array of one, and not an offset */
    bool is_kept;      /* the memory must outlast the call */
    bool is_vector;    /* it is a few values, whose copying ERROR_ON_COPY allows */
    int64_t stride;
} la_pointer_rule;

/* Call before any of the readers, and la_release_pointer after it, whatever it returns. */
static inline void la_start_pointer(la_given_pointer *pointer) {
    pointer->memory = LA_ADDRESS(NULL);
    pointer->view.obj = NULL;
    pointer->heap = NULL;
    pointer->parts = NULL;
    pointer->is_copy = false;
    pointer->shape.count = -1;
}

void la_release_pointer_slowly(la_given_pointer *pointer);
static inline void la_release_pointer(la_given_pointer *pointer) {
    if (pointer->view.obj) PyBuffer_Release(&pointer->view);
    if (pointer->heap || pointer->parts || pointer->memory.owner) la_release_pointer_slowly(pointer);
}

/* These return false, and raise nothing, for what they leave to Python. */
typedef bool la_pointer_reader(PyObject *value, const la_pointer_rule *rule, la_given_pointer *pointer);
la_pointer_reader la_read_pointer;
/* Any buffer as it is, or a contiguous copy of it. */
bool la_read_bytes(PyObject *value, la_given_pointer *pointer);
/* A list or tuple of pointers. It raises what `read` raises. */
bool la_read_parts(PyObject *sequence, la_pointer_reader *read, const la_pointer_rule *rule, la_given_pointer *pointer);
/* Gives the memory an owner, which takes over the view or the copy. False if memory is short. */
bool la_keep_pointer(PyObject *value, la_given_pointer *pointer);
/* An array of pointers that is one ctypes or numpy array. */
bool la_read_table(PyObject *value, la_given_pointer *pointer);
