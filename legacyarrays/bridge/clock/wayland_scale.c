/* A recording must not depend on the screen. On Wayland a program learns the screen's scale from events, often only
 * after its first frames, and then draws larger. Here those events always say 1, and the compositor does the scaling.
 * Code that gets libwayland's functions with dlsym does not come this way. */
#include "clock.h"

#include <string.h>

/* As in wayland-util.h. An argument is a 32-bit number or a pointer. */
struct message {
    const char *name, *signature;
};
union argument {
    int32_t number;
    uintptr_t word;
};
typedef int (*dispatcher)(const void *handlers, void *object, uint32_t event, const struct message *message,
                          union argument *arguments);

static const struct {
    const char *interface, *event;
    int32_t unscaled;
} scales[] = {
    {"wl_output", "scale", 1},
    {"wl_surface", "preferred_buffer_scale", 1},
    {"wp_fractional_scale_v1", "preferred_scale", 120},
};
enum { SCALES = sizeof scales / sizeof *scales };

static int (*_Atomic add_listener)(void *object, void *handlers, void *data);
static int (*_Atomic add_dispatcher)(void *object, dispatcher dispatch, const void *handlers, void *data);
static const char *(*_Atomic interface_of)(void *object);
static void *(*_Atomic data_of)(void *object);

/* Calls the program's handler as libwayland would. No event of these interfaces has more than eight arguments. */
static int dispatch(const void *handlers, void *object, uint32_t event, const struct message *message,
                    union argument *arguments) {
    typedef uintptr_t word;
    typedef void (*handler)(void *, void *, word, word, word, word, word, word, word, word);
    word a[8] = {0};
    size_t count = 0;
    /* A signature has one letter for each argument, among other characters. */
    for (const char *each = message->signature; *each && count < sizeof a / sizeof *a; each++) {
        if (*each < 'a') continue;
        a[count] = *each == 's' || *each == 'o' ? arguments[count].word : (word)arguments[count].number;
        count++;
    }
    for (int at = 0; at < SCALES; at++)
        if (!strcmp(message->name, scales[at].event)) a[0] = (word)scales[at].unscaled;
    ((const handler *)handlers)[event](data_of(object), object, a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]);
    return 0;
}

/* A changed copy of the handlers would not do, since Qt knows its own objects by the address of their handlers. */
EXPORT int wl_proxy_add_listener(void *object, void *handlers, void *data) {
    if (!add_listener) {
        void *library = library_for(CALLER, "wl_proxy_add_listener", "libwayland-client.so.0");
        add_dispatcher = dlsym(library, "wl_proxy_add_dispatcher");
        interface_of = dlsym(library, "wl_proxy_get_class");
        data_of = dlsym(library, "wl_proxy_get_user_data");
        add_listener = dlsym(library, "wl_proxy_add_listener");
    }
    for (int at = 0; at < SCALES && handlers && is_on(); at++)
        if (!strcmp(interface_of(object), scales[at].interface))
            return add_dispatcher(object, dispatch, handlers, data);
    return add_listener(object, handlers, data);
}
