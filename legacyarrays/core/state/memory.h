/* Reading client memory, and the arguments that lie in it. Every length is checked first. */
#pragma once
#include "state/context.h"

static inline bool la_has_length(const la_memory *memory) { return memory->kind >= LA_BYTES; }
static inline bool la_is_null(const la_memory *memory) { return !la_has_length(memory) && !memory->data; }

/* No process has memory below the first, so such an address is a buffer offset that has lost its buffer. */
#define LA_LOWEST_ADDRESS 0x10000u
#define LA_HIGHEST_ADDRESS LA_MIN((uint64_t)1 << 57, (uint64_t)UINTPTR_MAX)

/* The most bytes that there can be. */
static inline uint64_t la_extent(const la_memory *memory) {
    if (la_has_length(memory)) return memory->size;
    uint64_t address = (uintptr_t)memory->data;
    bool is_plausible = memory->kind != LA_OFFSET && address >= LA_LOWEST_ADDRESS && address < LA_HIGHEST_ADDRESS;
    return is_plausible ? LA_HIGHEST_ADDRESS - address : 0;
}

bool la_check_memory_slowly(la_context *ctx, const la_memory *memory, uint64_t size, const char *what);

/* Whether it has that many bytes. If not, this notes an error that calls it `what`. */
static inline bool la_check_memory(la_context *ctx, const la_memory *memory, uint64_t size, const char *what) {
    return (size <= la_extent(memory) && memory->kind != LA_UNSURE) || la_check_memory_slowly(ctx, memory, size, what);
}

/* The length of a text, which ends with a zero or with its memory. -1 after an error. */
int64_t la_text_length(la_context *ctx, const la_memory *memory, const char *what);

#define LA_SMALLEST_PAGE 4096

/* The numbers of some pages that the process has. They hold for one call. */
typedef struct {
    uintptr_t numbers[256];
} la_known_pages;

/* Spares an unsure address the check above, which asks the system each time, if it has that many bytes. */
void la_trust_if_mapped(la_memory *memory, uint64_t size, la_known_pages *pages);

typedef struct {
    char text[64];
} la_phrase;

/* Such as "holds 12 bytes". */
la_phrase la_describe_size(const la_memory *memory);

/* A value that la_read_parameter has given, with no fraction if the command takes integers. */
la_phrase la_describe_parameter(const la_context *ctx, double value);

/* The command's numbers from its parameter `first` on, given one by one or behind pointers. Returns how many, or 0. */
int la_read_numbers(la_context *ctx, const la_entry *entry, const la_value *args, int first, double *values);

/* The last argument of a command like glLightfv, whose argument before that names the parameter. */
bool la_read_parameter(la_context *ctx, const la_entry *entry, const la_value *args, double values[4]);
