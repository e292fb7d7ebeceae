/* The converted arguments of one call. */
#pragma once
#include "pointers.h"

#define LA_MOST_POINTERS 4

typedef struct {
    la_value values[LA_MOST_PARAMETERS];
    int pointer_count;
    la_given_pointer pointers[LA_MOST_POINTERS];
} la_arguments;

static inline bool la_is_pointer(const la_parameter *parameter) {
    return parameter->role == LA_INPUT || parameter->role == LA_OUTPUT;
}

/* Allocates a null pointer for argument `at`. Returns null if the call has too many pointers. */
static inline la_given_pointer *la_next_pointer(la_arguments *arguments, int at) {
    if (arguments->pointer_count == LA_MOST_POINTERS) return NULL;
    la_given_pointer *pointer = &arguments->pointers[arguments->pointer_count++];
    la_start_pointer(pointer);
    arguments->values[at].memory = &pointer->memory;
    return pointer;
}

static inline void la_release_arguments(la_arguments *arguments) {
    while (arguments->pointer_count) la_release_pointer(&arguments->pointers[--arguments->pointer_count]);
}

/* Whether the core's writes through the pointer will reach the caller's object. */
static inline bool la_is_writable(const la_given_pointer *pointer) {
    return !pointer->is_copy && !(pointer->view.obj && pointer->view.readonly);
}
