#include "functions.h"

#include <string.h>

#include "absence.h"
#include "base/numbers.h"
#include "scalars.h"
#include "short_forms.h"

#define MOST_ANSWERS 16

LA_NOINLINE PyObject *la_call_general(const la_gl_function *function, PyObject *const *given, Py_ssize_t count,
                                      PyObject *keywords) {
    PyObject *named = keywords ? PyDict_New() : NULL;
    for (Py_ssize_t at = 0; named && at < PyTuple_Size(keywords); at++)
        if (PyDict_SetItem(named, PyTuple_GetItem(keywords, at), given[count + at])) Py_CLEAR(named);
    PyObject *arguments = named || !keywords ? la_tuple_of(given, count) : NULL;
    PyObject *result = arguments ? PyObject_Call(function->general, arguments, named) : NULL;
    Py_XDECREF(arguments);
    Py_XDECREF(named);
    return result;
}

/* Handles a call with valid arguments when no context is current. */
static LA_NOINLINE PyObject *call_without_context(const la_gl_function *function, PyObject *const *given,
                                                  Py_ssize_t count) {
    if (!la_is_call_ignored()) return la_call_general(function, given, count, NULL);
    return function->entry->result.role == LA_NOTHING ? Py_NewRef(Py_None) : PyLong_FromLong(0);
}

static LA_ALWAYS_INLINE PyObject *call_with_scalars(const la_gl_function *function, Py_ssize_t needed,
                                                    PyObject *const *given, Py_ssize_t count, PyObject *keywords) {
    la_value values[LA_MOST_PARAMETERS];
    int64_t result;
    if (keywords || count < needed || count > function->most) return la_call_general(function, given, count, keywords);
    for (Py_ssize_t at = 0; at < needed; at++)
        if (!la_read_value(&function->parameters[at], given[at], &values[at]))
            return la_call_general(function, given, count, NULL);
    la_thread_state *thread = &la_thread;
    if (!thread->current) return call_without_context(function, given, count);
    if (!la_run_command(thread, function->number, values, given, count, &result)) return NULL;
    return function->entry->result.role == LA_NOTHING ? Py_NewRef(Py_None) : PyLong_FromLongLong(result);
}

/* A specialization for each common argument count, so that the conversion loop is unrolled. */
#define SCALAR_FORM(name, needed)                                                                                      \
    static PyObject *name(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *keywords) {              \
        const la_gl_function *function = la_function_of(self);                                                         \
        return call_with_scalars(function, needed, given, count, keywords);                                            \
    }
SCALAR_FORM(no_scalars, 0)
SCALAR_FORM(one_scalar, 1)
SCALAR_FORM(two_scalars, 2)
SCALAR_FORM(three_scalars, 3)
SCALAR_FORM(four_scalars, 4)
SCALAR_FORM(many_scalars, function->count)

static la_form *scalar_form(int count) {
    static la_form *const forms[] = {no_scalars, one_scalar, two_scalars, three_scalars, four_scalars};
    return count < LA_COUNT(forms) ? forms[count] : many_scalars;
}

static char letter_of_type(int64_t type) { return type >= GL_2_BYTES && type <= GL_4_BYTES ? 'B' : la_letter_of(type); }

/* The UTF-8 bytes belong to the string, and last as long as it does. */
static bool read_text(PyObject *given, la_given_pointer *pointer) {
    Py_ssize_t size;
    const char *text = PyUnicode_AsUTF8AndSize(given, &size);
    if (!text) return PyErr_Clear(), false;
    pointer->memory = (la_memory){(char *)text, (size_t)size, LA_BYTES, NULL};
    return true;
}

static bool read_pointer(const la_gl_function *function, int at, PyObject *given, la_arguments *arguments) {
    const la_entry *entry = function->entry;
    const la_parameter *parameter = &entry->parameters[at];
    la_given_pointer *pointer = la_next_pointer(arguments, at);
    la_pointer_rule rule = {.letter = parameter->letter, .is_kept = entry->flags & LA_KEEPS_POINTER};
    if (!pointer) return false;
    if (PyUnicode_CheckExact(given) && !strcmp(parameter->name, "name")) return read_text(given, pointer);
    if (rule.letter && rule.letter != 'P') {
        rule.takes_number = !rule.is_kept;
        rule.is_vector = parameter->length || function->takes_params;
    } else if (entry->type_at < 0) {
        rule.letter = function->letter;
    } else if (!(rule.letter = letter_of_type(arguments->values[entry->type_at].i))) {
        return false;
    }
    if (function->stride_at >= 0) rule.stride = arguments->values[function->stride_at].i;
    if (parameter->letter == 'P')
        return la_is_sequence(given) ? la_read_parts(given, la_read_pointer, &rule, pointer)
                                     : la_read_table(given, pointer);
    if (!la_read_pointer(given, &rule, pointer)) return false;
    if (parameter->role == LA_OUTPUT && (pointer->memory.kind != LA_BYTES || !la_is_writable(pointer))) return false;
    if (parameter->role == LA_INPUT && parameter->length && pointer->memory.kind == LA_BYTES)
        return pointer->memory.size == parameter->length * la_letter_size(rule.letter);
    return !rule.is_kept || la_keep_pointer(given, pointer);
}

bool la_read_arguments(const la_gl_function *function, PyObject *const *given, la_arguments *arguments) {
    const la_parameter *parameters = function->entry->parameters;
    arguments->pointer_count = 0;
    /* Read the scalars first, since `type` and `stride` determine how the pointers are read. */
    for (int at = 0; at < function->count; at++)
        if (given[at] && !la_is_pointer(&parameters[at]) &&
            !la_read_value(&parameters[at], given[at], &arguments->values[at]))
            return false;
    for (int at = 0; at < function->count; at++)
        if (given[at] && la_is_pointer(&parameters[at]) && !read_pointer(function, at, given[at], arguments))
            return false;
    return true;
}

PyObject *la_plain_form(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *keywords) {
    const la_gl_function *function = la_function_of(self);
    la_thread_state *thread = &la_thread;
    la_arguments arguments;
    int64_t result;
    if (keywords || count != function->count) return la_call_general(function, given, count, keywords);
    bool is_read = la_read_arguments(function, given, &arguments), has_context = thread->current;
    bool has_run =
        is_read && has_context && la_run_command(thread, function->number, arguments.values, given, count, &result);
    la_release_arguments(&arguments);
    if (!is_read) return la_call_general(function, given, count, NULL);
    if (!has_context) return call_without_context(function, given, count);
    if (!has_run) return NULL;
    if (function->entry->result.role != LA_NOTHING) return PyLong_FromLongLong(result);
    return Py_NewRef(function->entry->flags & LA_ECHOES ? given[count - 1] : Py_None);
}

PyObject *la_new_array(const la_gl_function *function, const la_shape *shape, const void *data, size_t size) {
    PyObject *lengths = PyTuple_New(shape->count);
    for (int at = 0; lengths && at < shape->count; at++) {
        PyObject *length = PyLong_FromSsize_t(shape->lengths[at]);
        if (!length || PyTuple_SetItem(lengths, at, length)) Py_CLEAR(lengths);
    }
    PyObject *array = lengths ? PyObject_CallFunctionObjArgs(la_python.empty, lengths, function->dtype, NULL) : NULL;
    Py_XDECREF(lengths);
    if (array && size) memcpy(((const la_numpy_array *)array)->data, data, size);
    return array;
}

/* Makes a query's Python result: a scalar for one value, a 4x4 array for a matrix, or else a flat array. */
static PyObject *show_answer(const la_gl_function *function, int64_t asked, int64_t count, const void *data) {
    bool is_matrix = count == 16 && asked != GL_COMPRESSED_TEXTURE_FORMATS;
    PyObject *array =
        la_new_array(function, is_matrix ? &(la_shape){2, {4, 4}} : &(la_shape){1, {(Py_ssize_t)count}}, data,
                     (size_t)count * la_letter_size(function->parameters[function->count - 1].letter));
    if (!array || count != 1 || !la_flag(la_python.unpack_flag)) return array;
    PyObject *value = PySequence_GetItem(array, 0);
    Py_DECREF(array);
    return value;
}

/* A glGet-style function. The output argument is optional, and the result is returned either way. */
static PyObject *query_form(PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *keywords) {
    const la_gl_function *function = la_function_of(self);
    Py_ssize_t last = function->count - 1;
    if (keywords || count < last || count > last + 1) return la_call_general(function, given, count, keywords);
    PyObject *objects[LA_MOST_PARAMETERS], *shown = NULL;
    memcpy(objects, given, (size_t)last * sizeof *given);
    PyObject *place = objects[last] = count > last && given[last] != Py_None ? given[last] : NULL;

    double own[MOST_ANSWERS];
    size_t size = la_letter_size(function->entry->parameters[last].letter);
    la_arguments arguments;
    arguments.values[last].memory = &(la_memory){(char *)own, MOST_ANSWERS * size, LA_BYTES, NULL};
    int64_t answers;
    bool is_read = la_read_arguments(function, objects, &arguments) && la_thread.current;
    if (is_read && la_run_command(&la_thread, function->number, arguments.values, given, count, &answers)) {
        const la_memory *output = arguments.values[last].memory;
        int64_t asked = arguments.values[last - 1].i;
        if (!answers && (!la_thread.current || la_thread.current->ctx->common.error))
            shown = PyObject_CallFunction(function->unanswered, "L", (long long)asked);
        else if (place && (la_is_instance(place, la_python.ctypes_array) ||
                           (la_is_instance(place, la_python.ndarray) && output->size > size)))
            shown = Py_NewRef(place);
        else shown = show_answer(function, asked, answers, output->data);
    }
    la_release_arguments(&arguments);
    return is_read ? shown : la_call_general(function, given, count, NULL);
}

static int traverse(PyObject *self, visitproc visit, void *arg) {
    Py_VISIT(la_function_of(self)->general);
    Py_VISIT(la_function_of(self)->unanswered);
    return 0;
}

static void free_function(void *self) {
    const la_gl_function *function = la_function_of(self);
    PyObject *held[] = {function->name, function->doc, function->general, function->dtype, function->unanswered};
    for (int at = 0; at < LA_COUNT(held); at++) Py_XDECREF(held[at]);
}

static PyModuleDef holder_definition = {PyModuleDef_HEAD_INIT, .m_name = "legacyarrays.binding.function",
                                        .m_size = sizeof(la_gl_function), .m_traverse = traverse,
                                        .m_free = free_function};

/* Fills in the fields that derive from the command's parameters, and returns its default implementation. */
static la_form *describe(la_gl_function *function) {
    const la_entry *entry = function->entry = &la_entries[function->number];
    bool has_pointers = false;
    function->parameters = entry->parameters;
    function->stride_at = -1;
    for (int at = 0; at < entry->count; at++) {
        has_pointers |= la_is_pointer(&entry->parameters[at]);
        if (!strcmp(entry->parameters[at].name, "stride")) function->stride_at = at;
        function->takes_params |= !strcmp(entry->parameters[at].name, "params");
    }
    function->count = entry->count;
    function->most = entry->count + (entry->flags & LA_TAKES_SPARE ? 1 : 0);
    return entry->flags & LA_ANSWERS ? query_form : has_pointers ? la_plain_form : scalar_form(entry->count);
}

static bool is_command(int number) { return number >= 0 && number < LA_FIRST_SERVICE && la_entries[number].run; }

PyObject *la_make_function(PyObject *module, PyObject *args, PyObject *keywords) {
    static char *names[] = {"name", "doc",  "number",   "general", "form",       "letter",
                            "type", "size", "by_count", "dtype",   "unanswered", NULL};
    la_gl_function made = {.by_count = {-1, -1, -1, -1, -1}, .dtype = Py_None, .unanswered = Py_None};
    const char *form_name = "", *letter = "";
    int *counted = made.by_count;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "UUiO|$ssii(iiii)OO", names, &made.name, &made.doc, &made.number,
                                     &made.general, &form_name, &letter, &made.type, &made.size, counted + 1,
                                     counted + 2, counted + 3, counted + 4, &made.dtype, &made.unanswered))
        return NULL;
    if (!is_command(made.number)) return PyErr_Format(PyExc_ValueError, "%U is no command of the core", made.name);
    la_form *form = describe(&made);
    if (*form_name && !(form = la_short_form(form_name)))
        return PyErr_Format(PyExc_ValueError, "there is no form %s", form_name);
    made.letter = *letter;
    made.method = (PyMethodDef){PyUnicode_AsUTF8AndSize(made.name, NULL), LA_METHOD(form),
                                METH_FASTCALL | METH_KEYWORDS, PyUnicode_AsUTF8AndSize(made.doc, NULL)};
    PyObject *holder = made.method.ml_name && made.method.ml_doc ? PyModule_Create(&holder_definition) : NULL;
    if (!holder) return NULL;
    la_gl_function *function = PyModule_GetState(holder);
    *function = made;
    PyObject *held[] = {made.name, made.doc, made.general, made.dtype, made.unanswered};
    for (int at = 0; at < LA_COUNT(held); at++) Py_INCREF(held[at]);
    PyObject *home = PyUnicode_InternFromString("legacyarrays.gl");
    PyObject *builtin = home ? PyCFunction_NewEx(&function->method, holder, home) : NULL;
    Py_XDECREF(home);
    Py_DECREF(holder);
    return builtin;
}
