#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE
#endif
#include "base/platform.h"

#if defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
void la_yield(void) { SwitchToThread(); }
#else
#include <sched.h>
void la_yield(void) { sched_yield(); }
#endif

#if defined(_WIN32)
bool la_is_mapped(const void *start, size_t size) {
    const DWORD readable = PAGE_READONLY | PAGE_READWRITE | PAGE_WRITECOPY | PAGE_EXECUTE_READ |
                           PAGE_EXECUTE_READWRITE | PAGE_EXECUTE_WRITECOPY;
    uintptr_t at = (uintptr_t)start, end = at + size;
    if (end < at) return false;
    while (at < end) {
        MEMORY_BASIC_INFORMATION region;
        if (!VirtualQuery((const void *)at, &region, sizeof region) || region.State != MEM_COMMIT) return false;
        if (!(region.Protect & readable) || (region.Protect & PAGE_GUARD)) return false;
        at = (uintptr_t)region.BaseAddress + region.RegionSize;
    }
    return true;
}
#elif defined(__APPLE__)
#include <mach/mach.h>

bool la_is_mapped(const void *start, size_t size) {
    uintptr_t at = (uintptr_t)start, end = at + size;
    if (end < at) return false;
    while (at < end) {
        vm_address_t first = at;
        vm_size_t length = 0;
        vm_region_basic_info_data_64_t region;
        mach_msg_type_number_t count = VM_REGION_BASIC_INFO_COUNT_64;
        mach_port_t unused;
        kern_return_t failure = vm_region_64(mach_task_self(), &first, &length, VM_REGION_BASIC_INFO_64,
                                             (vm_region_info_t)&region, &count, &unused);
        /* Asked about a gap, the system describes the next region above it. */
        if (failure || first > at || !(region.protection & VM_PROT_READ)) return false;
        at = first + length;
    }
    return true;
}
#else
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

/* An asynchronous msync does nothing but check that the pages exist. */
bool la_is_mapped(const void *start, size_t size) {
    size_t lead = (uintptr_t)start % (size_t)sysconf(_SC_PAGESIZE);
    return !msync((void *)((uintptr_t)start - lead), size + lead, MS_ASYNC) || errno != ENOMEM;
}
#endif
