/* What the generated stubs share with the rest of the bridge. Their sizes come from stubs.py, as -D flags. */
#include <stdint.h>

#define EXPORT __attribute__((visibility("default")))
#define PACKED __attribute__((packed))

typedef void (*function)(void);

/* geometry/records.py */
struct record {
    int32_t slot;
    union {
        float values[4];
        int32_t element;
    };
};

/* One thread's calls that Python has not seen yet. replay.py declares the same layout. */
struct queue {
    int32_t calls, record_bytes;
    int32_t element_limit; /* glArrayElement may record the indices below this */
    int32_t batching;      /* if not, each call goes to Python by itself */
    int32_t argument_bytes, busy;
    int32_t in_block;      /* glBegin has come, and no glEnd yet */
    int32_t has_materials; /* among the records */
    int32_t numbers[MOST_CALLS];
    int32_t marks[MOST_CALLS]; /* the bytes of records that come before each call */
    char arguments[MOST_ARGUMENT_BYTES];
    char records[MOST_RECORDS * sizeof(struct record)];
};

/* Null unless one of the layer's contexts is current in this thread. */
extern __thread struct queue *active __attribute__((tls_model("initial-exec")));

/* Runs a queue's calls, and returns the result of the last. */
typedef int64_t (*replayer)(void);

int64_t drain(struct queue *queue);
void record(struct queue *queue, int slot, float x, float y, float z, float w);
void record_element(struct queue *queue, int slot, int32_t element);
int record_material(struct queue *queue, uint64_t slots, const float *color);
void call_later(struct queue *queue, int number, const void *arguments, int size);
int64_t call_now(struct queue *queue, int number, const void *arguments, int size);

EXPORT struct queue *legacyarrays_queue(void);
void free_queue(void);

/* The driver's own function, by name and by the number of its stub. */
EXPORT function legacyarrays_driver(const char *name);
function driver(int number);

struct entry {
    const char *name;
    function stub;
    int offered;
};
extern const struct entry entries[]; /* by number, which is also by name */
extern const int entry_count;
extern function driver_functions[];

uintptr_t hook(int number, const uintptr_t arguments[6]);
