/* Reading client memory, such as pointer arguments. Every length is checked first. */
#pragma once
#include "state/context.h"

static inline bool la_has_length(const la_memory *memory) { return memory->kind >= LA_BYTES; }
static inline bool la_is_null(const la_memory *memory) { return !la_has_length(memory) && !memory->data; }

/* No process maps memory below LA_LOWEST_ADDRESS, so a lower address is a buffer offset with no buffer bound. */
#define LA_LOWEST_ADDRESS 0x10000u
#define LA_HIGHEST_ADDRESS LA_MIN((uint64_t)1 << 57, (uint64_t)UINTPTR_MAX)

/* An upper bound on the readable bytes: the length if it is known, or else the rest of the address space. */
static inline uint64_t la_extent(const la_memory *memory) {
    if (la_has_length(memory)) return memory->size;
    uint64_t address = (uintptr_t)memory->data;
    bool is_plausible = memory->kind != LA_OFFSET && address >= LA_LOWEST_ADDRESS && address < LA_HIGHEST_ADDRESS;
    return is_plausible ? LA_HIGHEST_ADDRESS - address : 0;
}

bool la_check_memory_slowly(la_context *ctx, const la_memory *memory, uint64_t size, const char *what);

/* Whether `memory` has `size` bytes. If not, records an error that refers to it as `what`. */
static inline bool la_check_memory(la_context *ctx, const la_memory *memory, uint64_t size, const char *what) {
    return (size <= la_extent(memory) && memory->kind != LA_UNSURE) || la_check_memory_slowly(ctx, memory, size, what);
}

/* The length of a string, which ends at a zero byte or at the end of its memory. Returns -1 after an error. */
int64_t la_text_length(la_context *ctx, const la_memory *memory, const char *what);

#define LA_SMALLEST_PAGE 4096

/* A cache of page numbers that are known to be mapped. Valid for one GL call. */
typedef struct {
    uintptr_t numbers[256];
} la_known_pages;

/* Marks an LA_UNSURE address as trusted if its `size` bytes are mapped, which saves la_check_memory a system call. */
void la_trust_if_mapped(la_memory *memory, uint64_t size, la_known_pages *pages);

typedef struct {
    char text[64];
} la_phrase;

/* A phrase for error messages, such as "holds 12 bytes". */
la_phrase la_describe_size(const la_memory *memory);

/* Formats a value from la_read_parameter for an error message, as an integer if the command takes integers. */
la_phrase la_describe_parameter(const la_context *ctx, double value);

/* Reads the command's arguments from index `first` on, scalars or vectors, as doubles. Returns the count, or 0 after an
 * error. */
int la_read_numbers(la_context *ctx, const la_entry *entry, const la_value *args, int first, double *values);

/* Reads the last argument of a command like glLightfv. The argument before it is the pname, which gives the count. */
bool la_read_parameter(la_context *ctx, const la_entry *entry, const la_value *args, double values[4]);
