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
void watch_for_exit(void);

/* Call before starting Python. */
void prepare_threads(void);
/* Gets this thread ready to hand that hook to Python. False if the driver is to have the call instead. */
bool enter_thread(const char *hook);

/* glibc's way to run a function as the calling thread ends. */
extern int __cxa_thread_atexit_impl(void (*)(void *), void *, void *) __attribute__((weak));
