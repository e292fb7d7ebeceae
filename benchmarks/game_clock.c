/* Preloaded into a game: gives it the conformance runs' fixed clock and pid, so that it plays the same way each time.
 * The clock moves on by 1/60 s at each frame, and by as long as the game asks to sleep. */
#define CLOCK_USERS "/games/", "/ioquake3/", "openarena", "/geomview/", "libSDL", "libsfml", "libglut", "libstdc++"
#include "../ci/conformance/fixed_clock.c"

#include <pwd.h>
#include <sys/syscall.h>

enum { FRAME_MICROSECONDS = 16667, BUSY_READS = 500 };

static int reads;

/* Rounding up forgets how often the clock was read, which may differ from run to run. */
void advance_game_clock(void) {
    microseconds = (microseconds / FRAME_MICROSECONDS + 1) * FRAME_MICROSECONDS;
    reads = 0;
}

/* The sound's thread keeps to the real clock. */
static int is_main_thread(void) { return syscall(SYS_gettid) == syscall(SYS_getpid); }

int clock_gettime(clockid_t clock, struct timespec *now) {
    static __typeof__(&clock_gettime) real;
    if (!real) real = NEXT(clock_gettime);
    if (!CALLED_BY_USER) return real(clock, now);
    /* A game that waits by reading the clock again and again must get to the end of its wait. */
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

/* Some games ask here for their home, and would read and write the user's own settings. */
struct passwd *getpwuid(uid_t user) {
    struct passwd *entry = NEXT(getpwuid)(user);
    if (entry) entry->pw_dir = getenv("HOME");
    return entry;
}
