/* Reference-counted objects, which contexts, display lists and Python may share. */
#pragma once
#include "base/bytes.h"
#include "generated.h"

typedef struct la_object la_object;
struct la_object {
    la_atomic holders;
    enum la_kind kind;
    void (*destroy)(la_object *); /* drops the references that the object holds; may be null */
    void *peer;                   /* an attached Python object, or null */
    void *shown;                  /* the bytes that Python sees through a handle */
    size_t shown_size;
};

/* Allocates a zeroed object with one reference, or returns null. `size` is that of the struct that embeds la_object. */
void *la_new(enum la_kind kind, size_t size, void (*destroy)(la_object *));
/* Allocates an object that holds only bytes, at `shown`: a copy of `data`, or zeros if that is null. */
la_object *la_new_storage(const void *data, size_t size);

/* Add and remove a reference. Both accept null. */
void *la_hold(void *object);
void la_drop(void *object);

/* Appends a new reference to an array of object pointers. Returns false if out of memory. */
bool la_hold_in(la_bytes *array, void *object);
/* Drops the objects of such an array, and frees it. */
void la_drop_all(la_bytes *array);

/* Replaces the reference in a variable. The old object is dropped last, since that may run a finalizer. */
#define LA_REPLACE(variable, object)                                                                                   \
    do {                                                                                                               \
        void *old_object = (variable);                                                                                 \
        (variable) = la_hold(object);                                                                                  \
        la_drop(old_object);                                                                                           \
    } while (0)

#define LA_SHOW(object, member)                                                                                        \
    ((object)->base.shown = &(object)->member, (object)->base.shown_size = sizeof(object)->member)

/* Returns a unique number that is never 0. */
int64_t la_next_serial(void);

extern void (*la_drop_peer)(void *peer);
