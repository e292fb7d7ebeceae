/* Preloaded, it refuses chosen allocations of the code that lies between two addresses. */
#include <stddef.h>

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);

size_t code_start, code_end, first_refused, last_refused, asked;

static int is_refused(void *caller) {
    if ((size_t)caller < code_start || (size_t)caller >= code_end) return 0;
    asked++;
    return asked >= first_refused && asked <= last_refused;
}

void *malloc(size_t size) { return is_refused(__builtin_return_address(0)) ? NULL : __libc_malloc(size); }

void *calloc(size_t count, size_t size) {
    return is_refused(__builtin_return_address(0)) ? NULL : __libc_calloc(count, size);
}

void *realloc(void *old, size_t size) {
    return is_refused(__builtin_return_address(0)) ? NULL : __libc_realloc(old, size);
}
