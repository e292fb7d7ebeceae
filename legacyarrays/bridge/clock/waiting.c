/* How a wait moves the clock: by its whole length if it runs out, and not at all if something ends it sooner.
 * The real time is skipped only if nothing could end it sooner. */
#include "clock.h"

#include <errno.h>
#include <fenv.h>
#include <sys/syscall.h>
#include <unistd.h>

/* A turn is one look for events that finds none. After BUSY_TURNS with no frame, each turn moves the clock, as in
 * playback/clock.py. When its time is up, a program still gets LATE_TURNS to finish a frame before it counts as idle.
 * After RACING_TURNS, the loop is slowed to real time if other threads are busy. */
enum { BUSY_TURNS = 100, LATE_TURNS = 32, RACING_TURNS = 1000 };
#define LONGEST_SLICE (20 * MILLISECOND)
/* Toolkits ask for hours or weeks when they have no timer. */
#define AS_GOOD_AS_FOREVER (1800 * SECOND)

static struct virtual_clock *const shared = &legacyarrays_clock;

static int64_t least(int64_t one, int64_t other) { return one < other ? one : other; }

/* A program may draw in one thread, and wait for events in its main one. */
bool may_report_idle(void) { return shared->on_idle && (is_drawing_thread() || syscall(SYS_gettid) == getpid()); }

/* Tells Python that the program is idle. Python then gives the next input, waits for the test, or ends the run. `round`
 * is the clock's round from before the last look for events, by which Python ignores a report that is out of date. */
static void report_idle(int64_t round) {
    static PER_THREAD bool is_reporting;
    void (*on_idle)(int64_t) = shared->on_idle;
    if (!on_idle || is_reporting) return;
    int error = errno;
    fenv_t environment;
    fegetenv(&environment);
    fesetenv(FE_DFL_ENV);
    is_reporting = true;
    on_idle(round);
    is_reporting = false;
    fesetenv(&environment);
    errno = error;
}

/* Whether to let the X server catch up before looking for events again. Otherwise a window's first events, and the
 * number of turns between frames, would depend on the server's speed. */
bool should_settle(void) { return !shared->frame_end || shared->turns == BUSY_TURNS / 2; }

/* The program has looked for events, and found none. */
void count_turn(void) {
    int64_t turns = ++shared->turns;
    if (turns > BUSY_TURNS) shared->now += MILLISECOND;
    /* It may be waiting for a thread that loads, and must not race ahead of that. */
    if (turns > RACING_TURNS && turns % LATE_TURNS == 0 && !nothing_will_happen()) {
        struct timespec pause = timespec_of(LATE_TURNS * MILLISECOND);
        REAL(nanosleep)(&pause, NULL);
        shared->patience -= LATE_TURNS * MILLISECOND;
    }
    if ((shared->now >= shared->idle_at || shared->patience <= 0) && ++shared->late_turns > LATE_TURNS)
        report_idle(shared->round);
}

/* Waits for events in a thread that does not draw, and reports whenever the whole program seems idle. Python ignores
 * the report if the drawing thread is only waiting for its next input. */
static int watch_for_idle(real_wait wait, void *call) {
    for (;;) {
        int64_t round = shared->round;
        int result = wait(call, LONGEST_SLICE);
        if (result) return result;
        if (!nothing_will_happen()) continue;
        if ((result = wait(call, 0))) return result;
        report_idle(round);
    }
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
        if (kind == FOR_EVENTS || shared->turns) shared->patience -= spent - before;
        if (result) return result;
    }
    if (kind == FOR_EVENTS) legacyarrays_settle();
    return wait(call, 0);
}

static int look_for_events(real_wait wait, void *call) {
    int result = wait(call, 0);
    if (!result && should_settle()) {
        legacyarrays_settle();
        result = wait(call, 0);
    }
    if (!result) count_turn();
    return result;
}

int wait_for_events(real_wait wait, void *call, int64_t span) {
    if (!is_drawing_thread()) return watch_for_idle(wait, call);
    if (!span) return look_for_events(wait, call);
    note_seen_wait();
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
        report_idle(shared->round);
    }
}

int wait_for(const void *caller, enum wait_kind kind, real_wait wait, void *call, int64_t span) {
    bool is_virtual = is_virtual_for(caller), draws = is_drawing_thread(),
         is_for_events = is_virtual && kind == FOR_EVENTS;
    int64_t end = legacyarrays_thread_now() + span;
    int result;
    if (span > 0) set_sleeping(span);
    if (is_for_events && (draws || (span == FOREVER && may_report_idle()))) result = wait_for_events(wait, call, span);
    else if (is_virtual && draws && kind == SLEEP && span > 0 && shared->frame_end)
        result = pass(kind, wait, call, span, true);
    else result = wait(call, span);
    if (span > 0) set_sleeping(0);
    if (is_virtual && !result && span > 0) move_thread_to(end);
    return result;
}
