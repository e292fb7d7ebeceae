/* Where a thread's GL calls go: to one of the layer's contexts, or else to the driver. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge.h"

_Thread_local la_gate *routed;
static _Atomic(la_function) driver_commands[LA_FIRST_SERVICE];

EXPORT void legacyarrays_route(la_gate *gate) { routed = gate; }

/* Opens the system's real GL library. Its usual name leads to our stand-in, so this follows the link that stand_ins.py
 * has left beside the bridge. The stand-in is opened first, or the real library would take over that name. */
static void *open_driver(const char *name) {
    Dl_info own;
    char path[PATH_MAX];
    if (!dladdr(driver_commands, &own) || !dlopen(name, RTLD_LAZY)) return NULL;
    const char *slash = strrchr(own.dli_fname, '/');
    if (!slash) return NULL;
    int length = snprintf(path, sizeof path, "%.*s/driver-%s", (int)(slash - own.dli_fname), own.dli_fname, name);
    return length < (int)sizeof path ? dlopen(path, RTLD_LAZY) : NULL;
}

static la_function find_in(void *library, const char *finder_name, const char *name) {
    if (!library) return NULL;
    la_function found = (la_function)dlsym(library, name);
    if (found) return found;
    void *finder = dlsym(library, finder_name);
    return finder ? ((la_function(*)(const char *))finder)(name) : NULL;
}

la_function legacyarrays_driver(const char *name) {
    static _Atomic(void *) gl, egl, osmesa;
    /* Only a process that the layer does not serve calls the real OSMesa, which has GL functions of its own. */
    if (name[0] == 'O' && !osmesa) osmesa = open_driver("libOSMesa.so.8");
    bool is_command = name[0] == 'g' && strncmp(name, "glX", 3) != 0;
    if (name[0] == 'O' || (osmesa && is_command)) return find_in(osmesa, "OSMesaGetProcAddress", name);
    bool is_egl = name[0] == 'e';
    if (!is_egl && !gl) gl = open_driver("libGL.so.1");
    bool from_egl = is_egl || !gl;
    if (from_egl && !egl) egl = open_driver("libEGL.so.1");
    return from_egl ? find_in(egl, "eglGetProcAddress", name) : find_in(gl, "glXGetProcAddressARB", name);
}

la_function driver_function(const char *name) {
    la_function found = legacyarrays_driver(name);
    if (found) return found;
    fprintf(stderr, "legacyarrays: the program calls %s, which the driver lacks\n", name);
    exit(1);
}

la_function driver_command(int number, const char *name) {
    if (!driver_commands[number]) driver_commands[number] = driver_function(name);
    return driver_commands[number];
}
