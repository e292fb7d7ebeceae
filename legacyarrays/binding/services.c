#include "services.h"

#include <string.h>

#include "arguments.h"
#include "faults.h"
#include "handle.h"
#include "scalars.h"

/* Clears an AttributeError, for which read_arguments gives a better message. Others, such as Ctrl-C, propagate. */
static void forget_wrong_kind(void) {
    if (PyErr_Occurred() && PyErr_ExceptionMatches(PyExc_AttributeError)) PyErr_Clear();
}

static bool read_address(PyObject *memory, la_given_pointer *pointer) {
    PyObject *address = PyObject_GetAttrString(memory, "address");
    PyObject *size = address ? PyObject_GetAttrString(memory, "size") : NULL;
    if (size) {
        pointer->memory.data = (char *)(uintptr_t)PyLong_AsUnsignedLongLongMask(address);
        pointer->memory.kind = PyObject_IsTrue(size) ? LA_UNSURE : LA_OFFSET;
    }
    Py_XDECREF(address);
    Py_XDECREF(size);
    return !PyErr_Occurred();
}

/* None, any buffer, a geometry.memory.Memory, or a sequence of numbers where the prototype gives their type. */
static bool read_memory(PyObject *value, const la_pointer_rule *rule, la_given_pointer *pointer) {
    if (value == Py_None) return true;
    if (PyObject_CheckBuffer(value)) return la_read_bytes(value, pointer);
    if (la_is_sequence(value)) return rule->letter && la_read_pointer(value, rule, pointer);
    PyObject *bytes = PyObject_GetAttrString(value, "bytes");
    bool is_read = bytes && (bytes == Py_None ? read_address(value, pointer) : la_read_bytes(bytes, pointer));
    Py_XDECREF(bytes);
    forget_wrong_kind();
    return is_read;
}

/* Reads an array of pointers. For a Memory, its `pointers` method gives the memory behind each of them. */
static bool read_pointers(PyObject *value, const la_pointer_rule *rule, la_given_pointer *pointer) {
    if (la_is_sequence(value)) return la_read_parts(value, read_memory, rule, pointer);
    if (!read_memory(value, rule, pointer)) return false;
    if (pointer->memory.kind != LA_BYTES || PyObject_CheckBuffer(value)) return true;
    PyObject *parts = PyObject_CallMethod(value, "pointers", "n", (Py_ssize_t)(pointer->memory.size / sizeof(void *)));
    la_release_pointer(pointer);
    la_start_pointer(pointer);
    bool is_read = parts && la_read_parts(parts, read_memory, rule, pointer);
    Py_XDECREF(parts);
    forget_wrong_kind();
    return is_read;
}

/* Takes a reference to the object, which is held until the call returns. */
static bool read_object(const la_parameter *parameter, PyObject *value, la_value *place) {
    la_object *object = la_object_of(value);
    if (object && parameter->length != LA_PYTHON && object->kind != parameter->length) return false;
    if (!object && value != Py_None && parameter->length != LA_PYTHON) return false;
    place->object = object || value == Py_None ? la_hold(object) : la_wrap(LA_PYTHON, value);
    return place->object || value == Py_None;
}

static bool read_argument(const la_entry *entry, int at, PyObject *value, la_arguments *arguments) {
    const la_parameter *parameter = &entry->parameters[at];
    if (parameter->role == LA_OBJECT) return read_object(parameter, value, &arguments->values[at]);
    if (!la_is_pointer(parameter)) return la_read_value(parameter, value, &arguments->values[at]);
    la_given_pointer *pointer = la_next_pointer(arguments, at);
    bool is_kept = entry->flags & LA_KEEPS_POINTER;
    la_pointer_rule rule = {.letter = parameter->letter == 'P' ? 0 : parameter->letter, .is_kept = is_kept};
    if (!pointer || !(parameter->letter == 'P' ? read_pointers : read_memory)(value, &rule, pointer)) return false;
    if (parameter->role == LA_OUTPUT && !la_is_writable(pointer)) {
        PyErr_Format(PyExc_TypeError, "%s: %s cannot be written: give a contiguous, writable array of the right type",
                     entry->name, parameter->name);
        return false;
    }
    if (!is_kept || la_keep_pointer(value, pointer)) return true;
    PyErr_NoMemory();
    return false;
}

static void release(const la_entry *entry, int count, la_arguments *arguments) {
    la_release_arguments(arguments);
    for (int at = 0; at < count; at++)
        if (entry->parameters[at].role == LA_OBJECT) la_drop(arguments->values[at].object);
}

static bool read_arguments(int number, PyObject *const *given, Py_ssize_t count, la_arguments *arguments) {
    const la_entry *entry = &la_entries[number];
    arguments->pointer_count = 0;
    if (count != entry->count) {
        PyErr_Format(PyExc_TypeError, "call %d of the core takes %d arguments, but got %zd", number, entry->count,
                     count);
        return false;
    }
    for (int at = 0; at < count; at++) {
        if (read_argument(entry, at, given[at], arguments)) continue;
        release(entry, at, arguments);
        if (!PyErr_Occurred())
            PyErr_Format(PyExc_TypeError, "call %d of the core cannot take %R as %s", number,
                         (PyObject *)Py_TYPE(given[at]), entry->parameters[at].name);
        return false;
    }
    return true;
}

/* Converts the handler's result to Python. For an object, steals the handler's reference. */
static PyObject *show_result(const la_entry *entry, int64_t result) {
    if (entry->result.role == LA_NOTHING && !(entry->flags & LA_ANSWERS)) Py_RETURN_NONE;
    if (entry->result.role != LA_OBJECT) return PyLong_FromLongLong(result);
    la_object *object = (la_object *)(intptr_t)result;
    PyObject *shown = la_show_object(object);
    la_drop(object);
    return shown;
}

static PyObject *run(la_core *core, bool is_traced, int number, PyObject *const *given, Py_ssize_t count) {
    la_context *ctx = core->ctx;
    la_arguments arguments;
    if (!read_arguments(number, given, count, &arguments)) return NULL;
    const la_entry *entry = &la_entries[number], *calling = ctx->gate.calling;
    int64_t result = la_enter(&la_thread, ctx, is_traced ? ctx->gate.table : ctx->untraced, number, arguments.values);
    ctx->gate.calling = calling;
    PyObject *shown = show_result(entry, result);
    release(entry, entry->count, &arguments);
    if (!ctx->interrupted) return shown;
    Py_XDECREF(shown);
    return la_raise_interruption(core);
}

static int read_number(PyObject *const *given, Py_ssize_t count) {
    long number = count ? PyLong_AsLong(given[0]) : -1;
    if (number >= 0 && number < LA_CALL_COUNT && la_entries[number].run) return (int)number;
    if (!PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, "the first argument must be the number of a call of the core");
    return -1;
}

PyObject *la_call_through_gate(PyObject *core, PyObject *const *given, Py_ssize_t count) {
    int number = read_number(given, count);
    PyObject *result = number < 0 ? NULL : run((la_core *)core, true, number, given + 1, count - 1);
    la_free_dropped(&la_thread);
    return result;
}

/* Discards the result and raises the call's GL error. The error's call name is cleared, for the caller to fill in. */
static PyObject *raise_met(la_core *core, int number, PyObject *result) {
    la_common *common = &core->ctx->common;
    if (!strcmp((const char *)common->error_call, la_entries[number].name)) common->error_call[0] = 0;
    PyObject *error = result ? la_pending_error(core) : NULL;
    la_forget_error(core);
    Py_XDECREF(result);
    return error ? la_raise(error) : NULL;
}

PyObject *la_call_service(PyObject *self, PyObject *const *given, Py_ssize_t count) {
    la_core *core = (la_core *)self;
    la_common *common = &core->ctx->common;
    int number = read_number(given, count);
    if (number < 0) return NULL;
    if (number == LA_CALL_glGetError) return run(core, false, number, given + 1, count - 1);

    /* Set a pending error aside during the call, since it would hide a new one. */
    int32_t code = common->error, is_new = common->error_is_new;
    PyObject *pending = code ? la_pending_error(core) : NULL;
    if (code && !pending) return NULL;
    if (code) la_forget_error(core);
    bool was_in_service = core->ctx->is_in_service;
    core->ctx->is_in_service = true;
    PyObject *result = run(core, false, number, given + 1, count - 1);
    core->ctx->is_in_service = was_in_service;
    if (common->error) result = raise_met(core, number, result);
    if (code) {
        Py_XDECREF(core->error);
        core->error = pending;
        common->error = code;
        common->error_is_new = is_new;
        common->error_is_pythons = true;
    }
    la_free_dropped(&la_thread);
    return result;
}
