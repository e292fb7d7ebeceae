/* The bridge is not linked with Python, so it looks up each of Python's functions as it needs it. */
#pragma once
#include <dlfcn.h>
#include <stdbool.h>

#define PYTHON(result, name, ...) ((result(*)(__VA_ARGS__))dlsym(python, #name))

extern void *python;     /* where those functions are found */
extern bool is_embedded; /* the bridge has started Python, in a program that had none */

/* This thread is serving a hook, so a further call of the window system comes from the layer or the driver. */
extern _Thread_local bool in_hook;

/* Loads the layer, first starting Python if the program has none. If that cannot be done, it says why. */
void start_python(void);
/* Keeps a Python thread state for this thread until it ends. */
void keep_thread_state(void);
