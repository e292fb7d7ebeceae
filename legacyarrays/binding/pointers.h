/* Converts Python objects to pointer arguments. This handles the common cases of the rules in api/arguments.py. */
#pragma once
#include "copies.h"

typedef struct la_given_pointer la_given_pointer;
struct la_given_pointer {
    la_memory memory;
    Py_buffer view; /* view.obj is null unless a buffer view is held */
    void *heap;
    la_given_pointer *parts;
    Py_ssize_t part_count;
    bool is_copy;
    la_shape shape; /* of a sequence or numpy array; otherwise shape.count is -1 */
    double small[16];
};

/* How a pointer is to be read. */
typedef struct {
    char letter;       /* the type to convert arrays and sequences to; 0 leaves arrays as they are */
    bool takes_number; /* a number is a one-element array, and not a buffer offset */
    bool is_kept;      /* the memory must outlast the call */
    bool is_vector;    /* a short vector, which may be copied even under ERROR_ON_COPY */
    int64_t stride;
} la_pointer_rule;

/* Call before any reader below. Call la_release_pointer afterwards, even if the reader fails. */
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

/* The readers return false, with no exception, for a value that Python must convert. */
typedef bool la_pointer_reader(PyObject *value, const la_pointer_rule *rule, la_given_pointer *pointer);
la_pointer_reader la_read_pointer;
/* Reads any buffer's bytes, copying them only if they are not contiguous. */
bool la_read_bytes(PyObject *value, la_given_pointer *pointer);
/* Reads a list or tuple of pointers, each with `read`, whose exceptions propagate. */
bool la_read_parts(PyObject *sequence, la_pointer_reader *read, const la_pointer_rule *rule, la_given_pointer *pointer);
/* Makes the memory outlast the call, by giving it an owner that takes over the view or the copy. Returns false if out
 * of memory. */
bool la_keep_pointer(PyObject *value, la_given_pointer *pointer);
/* Reads an array of pointers that is given as one ctypes or numpy array. */
bool la_read_table(PyObject *value, la_given_pointer *pointer);
