/* What the generated exports share with the rest of the bridge. The core itself lies in Python's extension module. */
#pragma once
#include "base/calls.h"

#define EXPORT __attribute__((visibility("default")))

/* Null unless one of the layer's contexts is current in this thread. With the initial-exec model, every GL call reads
 * it without calling into the loader. */
extern _Thread_local la_gate *routed __attribute__((tls_model("initial-exec")));

struct export {
    const char *name;
    la_function function;
    bool offered; /* by GetProcAddress, while one of the layer's contexts is current */
};

/* Both are sorted by name. */
extern const struct export commands[], hooks[];
extern const int command_count, hook_count;

/* The driver's own function, or null. */
EXPORT la_function legacyarrays_driver(const char *name);
/* These also give the driver's own function, but end the program if the driver lacks it. driver_command caches its
 * answer under the command's number. */
la_function driver_function(const char *name);
la_function driver_command(int number, const char *name);

/* Serves a call of GLX or EGL. */
uintptr_t hook(const char *name, const uintptr_t arguments[6]);
uintptr_t osmesa_hook(const char *name, const uintptr_t arguments[6]);
