/* Run on glibc 2.28 with the clock's library preloaded. Like some builds of Python, it uses sem_clockwait if it finds
 * that, and it finds the library's. The wait must then work, though this glibc has no such function. */
#include <errno.h>
#include <gnu/libc-version.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

extern int sem_clockwait(sem_t *, clockid_t, const struct timespec *) __attribute__((weak));

int main(void) {
    if (strcmp(gnu_get_libc_version(), "2.28") || !sem_clockwait) {
        fprintf(stderr, "this is glibc %s, or the clock's library is not loaded\n", gnu_get_libc_version());
        return 1;
    }
    sem_t never;
    struct timespec deadline, after;
    sem_init(&never, 0, 0);
    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_sec += 2;
    deadline.tv_nsec = 0;
    int error = sem_clockwait(&never, CLOCK_MONOTONIC, &deadline) ? errno : 0;
    clock_gettime(CLOCK_MONOTONIC, &after);
    if (error == ETIMEDOUT && after.tv_sec >= deadline.tv_sec) return 0;
    fprintf(stderr, "sem_clockwait did not wait until its deadline: %s\n", strerror(error));
    return 1;
}
