/* Every X toolkit gets its events from libxcb. Here the real pointer is kept out, and a wait for input is seen. */
#include "clock.h"

#include <stdlib.h>

/* The start of xcb_generic_event_t. An extension's event has its own type further on. */
struct event {
    uint8_t type, extension;
    uint16_t sequence;
    uint32_t length;
    uint16_t own_type;
};
enum { BUTTON_PRESS = 4, LEAVE = 8, RAW_BUTTON_PRESS = 15, RAW_TOUCH_END = 24, OF_AN_EXTENSION = 35 };

typedef struct event *(*event_getter)(void *connection);

struct xcb {
    const void *caller;
    event_getter poll, poll_queued, wait;
    int (*socket_of)(void *), (*has_error)(void *);
};

static struct xcb xcb_for(const void *caller) {
    enum { SLOTS = 13 };
    static _Thread_local struct xcb known[SLOTS];
    struct xcb *entry = &known[(uintptr_t)caller % SLOTS];
    if (entry->caller != caller) {
        void *library = library_for(caller, "xcb_wait_for_event", "libxcb.so.1");
        *entry = (struct xcb){caller,
                              dlsym(library, "xcb_poll_for_event"),
                              dlsym(library, "xcb_poll_for_queued_event"),
                              dlsym(library, "xcb_wait_for_event"),
                              dlsym(library, "xcb_get_file_descriptor"),
                              dlsym(library, "xcb_connection_has_error")};
    }
    return *entry;
}

static bool hides_pointer(void) { return is_on() && !legacyarrays_clock.shows_pointer; }

/* XInput 2 numbers the pointer's events as the core protocol does, and has some more. */
static bool is_of_pointer(const struct event *event) {
    int type = event->type == OF_AN_EXTENSION ? event->own_type : event->type;
    return (type >= BUTTON_PRESS && type <= LEAVE) ||
           (event->type == OF_AN_EXTENSION && type >= RAW_BUTTON_PRESS && type <= RAW_TOUCH_END);
}

static struct event *next_wanted(const struct xcb *xcb, event_getter get, void *connection) {
    for (;;) {
        struct event *event = get(connection);
        if (!event || !is_of_pointer(event) || !hides_pointer()) return event;
        free(event);
    }
}

EXPORT struct event *xcb_poll_for_queued_event(void *connection) {
    struct xcb xcb = xcb_for(CALLER);
    return next_wanted(&xcb, xcb.poll_queued, connection);
}

EXPORT struct event *xcb_poll_for_event(void *connection) {
    struct xcb xcb = xcb_for(CALLER);
    note_x_socket(xcb.socket_of(connection));
    struct event *event = next_wanted(&xcb, xcb.poll, connection);
    /* Counting a turn may end the run. A Python program must not end here, since Xlib holds a lock that its exit
     * handlers might need. */
    if (event || is_python || !is_drawing_thread() || !is_virtual_for(CALLER)) return event;
    if (should_settle()) {
        legacyarrays_settle();
        event = next_wanted(&xcb, xcb.poll, connection);
    }
    if (!event) count_turn();
    return event;
}

EXPORT struct event *xcb_wait_for_event(void *connection) {
    struct xcb xcb = xcb_for(CALLER);
    note_x_socket(xcb.socket_of(connection));
    while (may_report_idle() && !xcb.has_error(connection)) {
        struct event *event = next_wanted(&xcb, xcb.poll, connection);
        if (event) return event;
        wait_for_event_on(xcb.socket_of(connection), FOREVER);
    }
    return next_wanted(&xcb, xcb.wait, connection);
}

/* Some programs ask where the pointer is. It stays in the corner, or where they have put it. */
static _Atomic int warped_x, warped_y;

EXPORT int XWarpPointer(void *display, unsigned long from, unsigned long to, int left, int top, unsigned width,
                        unsigned height, int x, int y) {
    if (hides_pointer()) {
        warped_x = to ? x : warped_x + x;
        warped_y = to ? y : warped_y + y;
        return 1;
    }
    __typeof__(&XWarpPointer) real = dlsym(library_for(CALLER, "XWarpPointer", "libX11.so.6"), "XWarpPointer");
    return real(display, from, to, left, top, width, height, x, y);
}

EXPORT int XQueryPointer(void *display, unsigned long window, unsigned long *root, unsigned long *child, int *root_x,
                         int *root_y, int *x, int *y, unsigned *held) {
    enum { KEY_BITS = 0xFF };
    __typeof__(&XQueryPointer) real = dlsym(library_for(CALLER, "XQueryPointer", "libX11.so.6"), "XQueryPointer");
    int is_on_screen = real(display, window, root, child, root_x, root_y, x, y, held);
    if (!hides_pointer()) return is_on_screen;
    *child = 0;
    *root_x = *x = warped_x;
    *root_y = *y = warped_y;
    *held &= KEY_BITS;
    return true;
}
