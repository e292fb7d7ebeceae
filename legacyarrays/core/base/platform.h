/* What differs between compilers and systems. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(_MSC_VER)
#include <intrin.h>
#define LA_THREAD_LOCAL __declspec(thread)
#define LA_NOINLINE __declspec(noinline)
#define LA_ALWAYS_INLINE __forceinline
#define LA_PRINTF(format, first)
typedef volatile long la_atomic;
static inline long la_atomic_add(la_atomic *value, long more) { return _InterlockedExchangeAdd(value, more) + more; }
static inline long la_atomic_swap(la_atomic *value, long with) { return _InterlockedExchange(value, with); }
static inline long la_atomic_get(la_atomic *value) { return *value; }
static inline void la_atomic_clear(la_atomic *value) { _InterlockedExchange(value, 0); }
static inline int la_lowest_bit(uint64_t bits) {
    unsigned long place;
    if (_BitScanForward(&place, (unsigned long)bits)) return (int)place;
    _BitScanForward(&place, (unsigned long)(bits >> 32));
    return (int)place + 32;
}
#else
#include <stdatomic.h>
#define LA_THREAD_LOCAL _Thread_local
#define LA_NOINLINE __attribute__((noinline))
#define LA_ALWAYS_INLINE inline __attribute__((always_inline))
#define LA_PRINTF(format, first) __attribute__((__format__(__printf__, format, first)))
typedef atomic_long la_atomic;
static inline long la_atomic_add(la_atomic *value, long more) { return atomic_fetch_add(value, more) + more; }
static inline long la_atomic_swap(la_atomic *value, long with) { return atomic_exchange(value, with); }
static inline long la_atomic_get(la_atomic *value) { return atomic_load(value); }
static inline void la_atomic_clear(la_atomic *value) { atomic_store_explicit(value, 0, memory_order_release); }
static inline int la_lowest_bit(uint64_t bits) { return __builtin_ctzll(bits); }
#endif

#if defined(_WIN32)
#define LA_DRIVER_CALL __stdcall
#else
#define LA_DRIVER_CALL
#endif

#define LA_COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define LA_BIT(number) ((uint64_t)1 << (number))
#define LA_MIN(a, b) ((a) < (b) ? (a) : (b))
#define LA_MAX(a, b) ((a) > (b) ? (a) : (b))

/* Loops `number` over the indices of the set bits in `mask`, from the lowest. */
#define LA_EACH_BIT(number, mask)                                                                                      \
    for (uint64_t left_##number = (mask), number = 0;                                                                  \
         left_##number && (number = (uint64_t)la_lowest_bit(left_##number), true); left_##number &= left_##number - 1)

/* A spin lock. It is held for a few instructions at a time, and never while Python or the driver runs. */
typedef la_atomic la_lock;
void la_yield(void);
static inline void la_acquire(la_lock *lock) {
    while (la_atomic_swap(lock, 1)) la_yield();
}
static inline void la_unlock(la_lock *lock) { la_atomic_clear(lock); }

/* Whether the process has those bytes. It costs a system call. */
bool la_is_mapped(const void *start, size_t size);
