/* How a wait moves the clock: by its whole length if it runs out, and not at all if something ends it sooner.
 * The real time is skipped only if nothing could end it sooner. */
#include "clock.h"

#include <errno.h>
#include <fenv.h>

/* As in playback/clock.py. */
enum { BUSY_TURNS = 100, LATE_TURNS = 32 };
#define LONGEST_SLICE (20 * MILLISECOND)
/* Toolkits ask for hours or weeks when they have no timer. */
#define AS_GOOD_AS_FOREVER (1800 * SECOND)

static struct virtual_clock *const shared = &legacyarrays_clock;

static int64_t least(int64_t one, int64_t other) { return one < other ? one : other; }

/* Python gives the next input, or waits for the test, or ends the run. */
static void report_idle(void) {
    static bool is_reporting;
    void (*on_idle)(void) = shared->on_idle;
    if (!on_idle || is_reporting) return;
    int error = errno;
    fenv_t environment;
    fegetenv(&environment);
    fesetenv(FE_DFL_ENV);
    is_reporting = true;
    on_idle();
    is_reporting = false;
    fesetenv(&environment);
    errno = error;
}

/* The program has looked for events, and found none. */
void count_turn(void) {
    if (++shared->turns > BUSY_TURNS) shared->now += MILLISECOND;
    if (shared->now >= shared->idle_at && ++shared->late_turns > LATE_TURNS) report_idle();
}

static int pass(enum wait_kind kind, real_wait wait, void *call, int64_t span, bool may_skip) {
    const int64_t start = real_now();
    for (int64_t slice = MILLISECOND / 8, spent = 0;; slice = least(2 * slice, LONGEST_SLICE)) {
        if (may_skip && nothing_will_happen()) return wait(call, 0);
        if (kind == FOR_EVENTS && shared->on_idle && shared->patience <= 0) return 0;
        if (span != FOREVER && spent >= span) break;
        int result = wait(call, span == FOREVER ? slice : least(slice, span - spent));
        int64_t before = spent;
        spent = real_now() - start;
        if (kind == FOR_EVENTS) shared->patience -= spent - before;
        if (result) return result;
    }
    if (kind == FOR_EVENTS) legacyarrays_settle();
    return wait(call, 0);
}

static int look_for_events(real_wait wait, void *call) {
    int result = wait(call, 0);
    /* A window's first events must not depend on how fast the X server is. */
    if (!result && !shared->frame_end) {
        legacyarrays_settle();
        result = wait(call, 0);
    }
    if (!result) count_turn();
    return result;
}

int wait_for_events(real_wait wait, void *call, int64_t span) {
    if (!span) return look_for_events(wait, call);
    if (span == FOREVER || span > AS_GOOD_AS_FOREVER) {
        if (!shared->on_idle) return wait(call, span);
        span = FOREVER;
    }
    for (;;) {
        int result = wait(call, 0);
        if (result) return result;
        int64_t until_idle = shared->idle_at - shared->now;
        int64_t part = span == FOREVER || until_idle <= 0 ? span : least(span, until_idle);
        if (until_idle > 0 || span == FOREVER || !shared->on_idle) {
            /* Before the first frame a program may be waiting for a server, or for anything else out of sight. */
            bool may_skip = span == FOREVER || (shared->frame_end && until_idle > 0);
            if ((result = pass(FOR_EVENTS, wait, call, part, may_skip))) return result;
            if (span != FOREVER && (shared->patience > 0 || !shared->on_idle)) {
                move_thread_to(shared->now + part);
                if (!(span -= part)) return 0;
                continue;
            }
        }
        report_idle();
    }
}

int wait_for(const void *caller, enum wait_kind kind, real_wait wait, void *call, int64_t span) {
    bool is_virtual = is_virtual_for(caller), draws = is_drawing_thread();
    if (is_virtual && draws && kind == FOR_EVENTS) return wait_for_events(wait, call, span);
    if (span <= 0) return wait(call, span);
    int64_t end = thread_now() + span;
    sleepers += !draws;
    bool may_skip = is_virtual && draws && kind == SLEEP && shared->frame_end;
    int result = may_skip ? pass(kind, wait, call, span, true) : wait(call, span);
    sleepers -= !draws;
    if (is_virtual && !result) move_thread_to(end);
    return result;
}
