/* Collects a thread's GL calls, so that Python takes many at a time. */
#include <dlfcn.h>
#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge.h"

__thread struct queue *active;
static __thread struct queue *own;
static __thread replayer replay;

struct queue *legacyarrays_queue(void) {
    if (!own && !(own = calloc(1, sizeof *own))) abort();
    return own;
}

void free_queue(void) {
    free(own);
    own = active = NULL;
}

/* From now on this thread's calls go to `to`; or, if that is null, to the driver. */
EXPORT void legacyarrays_route(replayer to) {
    replay = to;
    active = to ? legacyarrays_queue() : NULL;
}

int64_t drain(struct queue *queue) {
    /* Programs choose their own rounding and traps, and Python needs the default ones. */
    fenv_t environment;
    fegetenv(&environment);
    fesetenv(FE_DFL_ENV);
    queue->busy++;
    int64_t result = replay();
    queue->busy--;
    queue->calls = queue->record_bytes = queue->argument_bytes = queue->has_materials = 0;
    fesetenv(&environment);
    return result;
}

EXPORT void legacyarrays_drain(void) {
    if (active && (active->calls || active->record_bytes)) drain(active);
}

static void add_record(struct queue *queue, struct record made) {
    memcpy(queue->records + queue->record_bytes, &made, sizeof made);
    queue->record_bytes += sizeof made;
    if (queue->record_bytes == sizeof queue->records) drain(queue);
}

void record(struct queue *queue, int slot, float x, float y, float z, float w) {
    add_record(queue, (struct record){slot, {{x, y, z, w}}});
}

void record_element(struct queue *queue, int slot, int32_t element) {
    struct record made = {slot, {{0}}};
    made.element = element;
    add_record(queue, made);
}

/* Takes it as a per-vertex call, if it follows one inside a block. `slots` has a bit for each that it sets. */
int record_material(struct queue *queue, uint64_t slots, const float *color) {
    int follows_call = queue->calls && queue->marks[queue->calls - 1] == queue->record_bytes;
    if (!slots || !queue->in_block || follows_call) return 0;
    for (; slots; slots &= slots - 1) {
        queue->has_materials = 1;
        record(queue, __builtin_ctzll(slots), color[0], color[1], color[2], color[3]);
    }
    return 1;
}

static void add_call(struct queue *queue, int number, const void *arguments, int size) {
    if (queue->calls == MOST_CALLS || queue->argument_bytes + size > MOST_ARGUMENT_BYTES) drain(queue);
    queue->numbers[queue->calls] = number;
    queue->marks[queue->calls++] = queue->record_bytes;
    memcpy(queue->arguments + queue->argument_bytes, arguments, size);
    queue->argument_bytes += size;
}

void call_later(struct queue *queue, int number, const void *arguments, int size) {
    add_call(queue, number, arguments, size);
    /* Recorded elements are read at the next call, which must come before the program changes its arrays. */
    if (queue->element_limit || !queue->batching) drain(queue);
}

int64_t call_now(struct queue *queue, int number, const void *arguments, int size) {
    add_call(queue, number, arguments, size);
    return drain(queue);
}

/* Opening the name first keeps the stand-in ahead of the library whose name it shares. */
static void *open_driver(const char *name, const char *path) {
    return *path && dlopen(name, RTLD_LAZY) ? dlopen(path, RTLD_LAZY) : NULL;
}

function legacyarrays_driver(const char *name) {
    int is_egl = name[0] == 'e';
    void *library = is_egl ? NULL : open_driver("libGL.so.1", DRIVER_GL);
    const char *finder = library ? "glXGetProcAddressARB" : "eglGetProcAddress";
    if (!library && !(library = open_driver("libEGL.so.1", DRIVER_EGL))) return NULL;
    function found = (function)dlsym(library, name);
    return found ? found : ((function(*)(const char *))dlsym(library, finder))(name);
}

function driver(int number) {
    if (!driver_functions[number] && !(driver_functions[number] = legacyarrays_driver(entries[number].name))) {
        fprintf(stderr, "legacyarrays: the program calls %s, which the driver lacks\n", entries[number].name);
        exit(1);
    }
    return driver_functions[number];
}

/* Null after the last. */
EXPORT const char *legacyarrays_name(int number) { return number < entry_count ? entries[number].name : NULL; }
