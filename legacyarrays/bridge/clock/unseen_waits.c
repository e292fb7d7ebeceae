/* Some programs wait in ways that this library does not see: for an alarm, on a timerfd, or in Python's asyncio. Their
 * virtual clock would never move. Once a program is found to wait like that, its real idle time is added to the
 * clock. */
#include "clock.h"

/* A program is found out after this many pauses between reads of an unmoved clock, in each of which it was idle for
 * this many times as long as it ran. */
enum { TELLING_RESTS = 20, IDLE_TO_BUSY = 8 };
#define SHORTEST_REST (MILLISECOND / 2)

/* Only the thread that draws comes here. */
static struct { int64_t now, round, real, processor; } last;
static int64_t rests, rested;
static bool has_habit;

void note_seen_wait(void) { last.real = 0; }

void follow_unseen_waits(void) {
    struct virtual_clock *shared = &legacyarrays_clock;
    int64_t real = real_now();
    bool has_stood = last.real && last.now == shared->now && last.round == shared->round;
    if (has_stood && real - last.real < SHORTEST_REST) return;
    int64_t processor = real_time(CLOCK_PROCESS_CPUTIME_ID), busy = processor - last.processor;
    int64_t idle = real - last.real - busy;
    if (!has_stood) {
        rests = rested = 0;
    } else if (has_habit) {
        move_thread_to(shared->now + idle);
    } else if (idle > IDLE_TO_BUSY * busy) {
        /* A program that is starting also waits for the X server and the disk. */
        rested += idle;
        has_habit = ++rests >= TELLING_RESTS && rested > (shared->frame_end ? SECOND / 2 : 5 * SECOND);
    }
    last.now = shared->now;
    last.round = shared->round;
    last.real = real;
    last.processor = processor;
}
