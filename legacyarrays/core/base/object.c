#include "base/object.h"

#include <stdlib.h>
#include <string.h>

void (*la_drop_peer)(void *peer);

void *la_new(enum la_kind kind, size_t size, void (*destroy)(la_object *)) {
    la_object *object = calloc(1, size);
    if (object) {
        object->holders = 1;
        object->kind = kind;
        object->destroy = destroy;
    }
    return object;
}

la_object *la_new_storage(const void *data, size_t size) {
    size_t head = (sizeof(la_object) + 15) / 16 * 16;
    la_object *storage = data ? malloc(head + size) : calloc(1, head + size);
    if (!storage) return NULL;
    *storage = (la_object){.holders = 1, .kind = LA_STORAGE, .shown = (char *)storage + head, .shown_size = size};
    if (data) memcpy(storage->shown, data, size);
    return storage;
}

void *la_hold(void *object) {
    if (object) la_atomic_add(&((la_object *)object)->holders, 1);
    return object;
}

void la_drop(void *held) {
    la_object *object = held;
    if (!object || la_atomic_add(&object->holders, -1)) return;
    if (object->destroy) object->destroy(object);
    if (object->peer) la_drop_peer(object->peer);
    free(object);
}

bool la_hold_in(la_bytes *array, void *object) {
    void **place = la_bytes_add(array, sizeof object);
    if (place) *place = la_hold(object);
    return place != NULL;
}

void la_drop_all(la_bytes *array) {
    for (size_t at = 0; at < array->size; at += sizeof(void *)) la_drop(*(void **)(array->data + at));
    la_bytes_free(array);
}

int64_t la_next_serial(void) {
    static la_lock lock;
    static int64_t last;
    la_acquire(&lock);
    int64_t serial = ++last;
    la_unlock(&lock);
    return serial;
}
