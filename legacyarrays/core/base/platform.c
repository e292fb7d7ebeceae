#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE
#endif
#include "base/platform.h"

#if defined(_WIN32)
#include <windows.h>
void la_yield(void) { SwitchToThread(); }
#else
#include <sched.h>
void la_yield(void) { sched_yield(); }
#endif

#if defined(__linux__)
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

/* An asynchronous msync does nothing but check that the pages exist. */
bool la_is_mapped(const void *start, size_t size) {
    size_t lead = (uintptr_t)start % (size_t)sysconf(_SC_PAGESIZE);
    return !msync((void *)((uintptr_t)start - lead), size + lead, MS_ASYNC) || errno != ENOMEM;
}
#else
bool la_is_mapped(const void *start, size_t size) { return true; }
#endif
