/* Objects that are counted, since contexts, display lists and Python may all hold one at once. */
#pragma once
#include "base/bytes.h"
#include "generated.h"

typedef struct la_object la_object;
struct la_object {
    la_atomic holders;
    enum la_kind kind;
    void (*destroy)(la_object *); /* lets go of what the object holds, if it holds anything */
    void *peer;                   /* what Python has attached to it */
    void *shown;                  /* the bytes that Python sees through a handle */
    size_t shown_size;
};

/* Zeroed, with one holder. `size` is that of the struct that starts with the la_object. Null if memory is short. */
void *la_new(enum la_kind kind, size_t size, void (*destroy)(la_object *));
/* An object that is only bytes, which are zero if `data` is null. They lie at `shown`. */
la_object *la_new_storage(const void *data, size_t size);

/* Both take null too. */
void *la_hold(void *object);
void la_drop(void *object);

/* Holds an object, and adds it to an array of their addresses. False if memory is short. */
bool la_hold_in(la_bytes *array, void *object);
/* Drops the objects of such an array, and frees it. */
void la_drop_all(la_bytes *array);

/* Makes a variable hold another object. The old one goes last, since dropping it may run a finalizer. */
#define LA_REPLACE(variable, object)                                                                                   \
    do {                                                                                                               \
        void *old_object = (variable);                                                                                 \
        (variable) = la_hold(object);                                                                                  \
        la_drop(old_object);                                                                                           \
    } while (0)

#define LA_SHOW(object, member)                                                                                        \
    ((object)->base.shown = &(object)->member, (object)->base.shown_size = sizeof(object)->member)

/* A number that no other call has given, and that is never 0. */
int64_t la_next_serial(void);

extern void (*la_drop_peer)(void *peer);
