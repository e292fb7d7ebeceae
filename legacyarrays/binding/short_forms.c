#include "short_forms.h"

#include <string.h>

#include "absence.h"
#include "base/numbers.h"
#include "scalars.h"

/* A call in its short form. */
typedef struct {
    const la_gl_function *function;
    PyObject *const *given;
    Py_ssize_t count;
    la_arguments arguments;
} short_call;

static void start(short_call *call, PyObject *self, PyObject *const *given, Py_ssize_t count) {
    call->function = la_function_of(self);
    call->given = given;
    call->count = count;
    call->arguments.pointer_count = 0;
}

static PyObject *give_up(short_call *call, PyObject *keywords) {
    la_release_arguments(&call->arguments);
    return la_call_general(call->function, call->given, call->count, keywords);
}

/* Runs the command. Steals `result`, and returns it if the command succeeds. */
static PyObject *finish(short_call *call, int number, PyObject *result) {
    int64_t unused;
    if (result && !la_thread.current && !la_is_call_ignored()) {
        Py_DECREF(result);
        return give_up(call, NULL);
    }
    if (result && la_thread.current &&
        !la_run_command(&la_thread, number, call->arguments.values, call->given, call->count, &unused))
        Py_CLEAR(result);
    la_release_arguments(&call->arguments);
    return result;
}

/* glVertex, glColor and the like, which take their values as separate arguments or as one sequence. */
static PyObject *by_count(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *keywords) {
    static const la_parameter real = {LA_REAL, 'd', 0, ""};
    static const la_pointer_rule rule = {.letter = 'd', .is_vector = true};
    short_call call;
    start(&call, self, given, count);
    if (keywords || count > 4) return give_up(&call, keywords);
    la_value *values = call.arguments.values;
    if (count == 1 && (la_is_sequence(given[0]) || la_is_instance(given[0], la_python.ndarray))) {
        la_given_pointer *pointer = la_next_pointer(&call.arguments, 0);
        if (!la_read_pointer(given[0], &rule, pointer) || pointer->memory.size > 4 * sizeof(double))
            return give_up(&call, NULL);
        if (pointer->shape.count < 0 || (pointer->shape.count > 1 && la_is_sequence(given[0])))
            return give_up(&call, NULL);
        count = (Py_ssize_t)(pointer->memory.size / sizeof(double));
        for (Py_ssize_t at = 0; at < count; at++) memcpy(&values[at].d, pointer->memory.data + at * 8, sizeof(double));
    } else {
        for (Py_ssize_t at = 0; at < count; at++)
            if (!la_read_value(&real, given[at], &values[at])) return give_up(&call, NULL);
    }
    int number = call.function->by_count[count];
    return number < 0 ? give_up(&call, NULL) : finish(&call, number, Py_NewRef(Py_None));
}

/* Returns the array that the command reads: the given object, or a numpy array of its converted copy. */
static PyObject *converted_array(const short_call *call, PyObject *given) {
    const la_given_pointer *pointer = call->arguments.pointers;
    return pointer->is_copy ? la_new_array(call->function, &pointer->shape, pointer->memory.data, pointer->memory.size)
                            : Py_NewRef(given);
}

/* glVertexPointerf and the like. The full command takes some suffix of (size, type, stride, pointer). */
static PyObject *typed_pointer(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *keywords) {
    short_call call;
    start(&call, self, given, count);
    if (keywords || count != 1) return give_up(&call, keywords);
    const la_gl_function *function = call.function;
    PyObject *objects[4] = {NULL, NULL, NULL, NULL};
    la_value *values = call.arguments.values;
    objects[function->count - 1] = given[0];
    values[function->stride_at].i = 0;
    if (function->entry->type_at >= 0) values[function->entry->type_at].i = function->type;
    if (!la_read_arguments(function, objects, &call.arguments)) return give_up(&call, NULL);
    if (!function->size) return finish(&call, function->number, Py_NewRef(given[0]));

    const la_shape *shape = &call.arguments.pointers->shape;
    bool is_shapeless = given[0] == Py_None || PyBytes_CheckExact(given[0]);
    if (!is_shapeless && shape->count < 1) return give_up(&call, NULL);
    bool has_size = !is_shapeless && (shape->count > 1 || (shape->lengths[0] >= 2 && shape->lengths[0] <= 4));
    values[0].i = has_size ? (int32_t)shape->lengths[shape->count - 1] : function->size;
    if (!call.arguments.pointers->is_copy) return finish(&call, function->number, Py_NewRef(given[0]));

    /* The copy is returned to the program, which may change it before drawing, so point GL at the returned array. */
    PyObject *array = converted_array(&call, given[0]);
    la_release_arguments(&call.arguments);
    objects[function->count - 1] = array;
    if (!array || la_read_arguments(function, objects, &call.arguments)) return finish(&call, function->number, array);
    Py_DECREF(array);
    return give_up(&call, NULL);
}

/* How many values of a GL type the call's pointer has, or -1 if that is unknown or too many. */
static int64_t count_of(const short_call *call, int type) {
    const la_memory *memory = &call->arguments.pointers->memory;
    size_t count = memory->size / la_letter_size(la_letter_of(type));
    return memory->kind == LA_BYTES && count <= INT32_MAX ? (int64_t)count : -1;
}

/* glDrawElementsui and the like. */
static PyObject *typed_elements(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *keywords) {
    short_call call;
    start(&call, self, given, count);
    if (keywords || count != 2) return give_up(&call, keywords);
    la_value *values = call.arguments.values;
    values[2].i = call.function->type;
    if (!la_read_arguments(call.function, (PyObject *[]){given[0], NULL, NULL, given[1]}, &call.arguments) ||
        (call.arguments.pointers->shape.count < 1 && !PyBytes_CheckExact(given[1])) ||
        (values[1].i = count_of(&call, call.function->type)) < 0)
        return give_up(&call, NULL);
    return finish(&call, call.function->number, converted_array(&call, given[1]));
}

static PyObject *call_lists(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *keywords) {
    if (keywords || count != 1) return la_plain_form(self, given, count, keywords);
    short_call call;
    start(&call, self, given, count);
    la_value *values = call.arguments.values;
    /* Programs print text by calling a list for each letter. */
    PyObject *text = PyUnicode_CheckExact(given[0]) ? PyUnicode_AsLatin1String(given[0]) : NULL;
    if (!text) PyErr_Clear();
    PyObject *names = text ? text : given[0];
    values[1].i = PyBytes_CheckExact(names) || PyByteArray_CheckExact(names) ? GL_UNSIGNED_BYTE : GL_UNSIGNED_INT;
    bool is_read = la_read_arguments(call.function, (PyObject *[]){NULL, NULL, names}, &call.arguments);
    Py_XDECREF(text);
    if (!is_read || (values[0].i = count_of(&call, (int)values[1].i)) < 0) return give_up(&call, NULL);
    return finish(&call, call.function->number, Py_NewRef(Py_None));
}

/* glBufferData and glBufferSubData, whose size argument may be omitted. */
static PyObject *sized_data(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *keywords) {
    short_call call;
    start(&call, self, given, count);
    if (keywords || count < 3 || count > 4) return give_up(&call, keywords);
    int size_at = la_is_pointer(&call.function->entry->parameters[2]) ? 1 : 2;
    PyObject *objects[4];
    for (int at = 0; at < 4; at++)
        objects[at] = count == 4 || at < size_at ? given[at] : at == size_at ? NULL : given[at - 1];
    /* The data may be passed in the size's position, followed by None. */
    if (count == 4 && given[3] == Py_None) return give_up(&call, NULL);
    /* A sequence does not say what type its values have. */
    if (la_is_sequence(objects[size_at + 1]) || !la_read_arguments(call.function, objects, &call.arguments))
        return give_up(&call, NULL);
    const la_memory *data = &call.arguments.pointers->memory;
    la_value *size = &call.arguments.values[size_at];
    if (count == 3) size->i = (int64_t)data->size;
    if (data->kind == LA_BYTES ? size->i > (int64_t)data->size : count == 3) return give_up(&call, NULL);
    return finish(&call, call.function->number, Py_NewRef(Py_None));
}

la_form *la_short_form(const char *name) {
    static const struct {
        const char *name;
        la_form *form;
    } forms[] = {
        {"by_count", by_count},     {"typed_pointer", typed_pointer}, {"typed_elements", typed_elements},
        {"call_lists", call_lists}, {"sized_data", sized_data},
    };
    for (int at = 0; at < LA_COUNT(forms); at++)
        if (!strcmp(name, forms[at].name)) return forms[at].form;
    return NULL;
}
