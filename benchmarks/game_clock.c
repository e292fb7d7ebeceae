/* Preloaded into a game: gives it the conformance runs' fixed clock and pid, so that it plays the same way each time.
 * The clock moves on by 1/60 s at each frame, and by as long as the game asks to sleep. */
#define CLOCK_USERS "/games/", "/ioquake3/", "openarena", "/geomview/", "libSDL", "libsfml", "libglut", "libstdc++"
#include "../ci/conformance/fixed_clock.c"

#include <pwd.h>
#include <sys/syscall.h>

enum { FRAME_MICROSECONDS = 16667, BUSY_READS = 500 };

static int reads;

/* Round up to a whole frame, so that the number of clock reads, which may differ between runs, has no effect. */
void advance_game_clock(void) {
    microseconds = (microseconds / FRAME_MICROSECONDS + 1) * FRAME_MICROSECONDS;
    reads = 0;
}

/* Other threads, such as the sound thread, must not advance the clock, and they sleep in real time. */
static int is_main_thread(void) { return syscall(SYS_gettid) == syscall(SYS_getpid); }

int clock_gettime(clockid_t clock, struct timespec *now) {
    static __typeof__(&clock_gettime) real;
    if (!real) real = NEXT(clock_gettime);
    if (!CALLED_BY_USER) return real(clock, now);
    /* Advance the clock for a game that busy-waits on it, or the wait would never end. */
    if (is_main_thread() && ++reads > BUSY_READS) microseconds += 1000;
    *now = (struct timespec){1000000000 + microseconds / 1000000, microseconds % 1000000 * 1000};
    return 0;
}

int nanosleep(const struct timespec *time, struct timespec *left) {
    if (!CALLED_BY_USER || !is_main_thread()) return NEXT(nanosleep)(time, left);
    microseconds += time->tv_sec * 1000000 + time->tv_nsec / 1000;
    return 0;
}

int usleep(useconds_t time) {
    if (!CALLED_BY_USER || !is_main_thread()) return NEXT(usleep)(time);
    microseconds += time;
    return 0;
}

/* Some games get their home directory from here and not from HOME, and would use the user's real settings. */
struct passwd *getpwuid(uid_t user) {
    struct passwd *entry = NEXT(getpwuid)(user);
    if (entry) entry->pw_dir = getenv("HOME");
    return entry;
}
