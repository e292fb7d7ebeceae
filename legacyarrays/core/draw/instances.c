#include "draw/instances.h"

#include <stdio.h>

#include "draw/geometry.h"
#include "draw/packing.h"
#include "draw/recorder.h"
#include "draw/sources.h"
#include "draw/used_slots.h"
#include "state/arrays.h"
#include "state/errors.h"
#include "submit/driver_objects.h"

#define SPARE_BUFFER(index) (2 * LA_SLOT_MATERIAL + (index))

static int slot_of(int index) { return index ? LA_SLOT_GENERIC + index : LA_SLOT_POSITION; }

/* Returns a mask of the enabled instanced arrays, by generic attribute index. */
static uint64_t instanced_arrays(const la_context *ctx) {
    return (ctx->arrays->enabled & ctx->arrays->instanced) >> LA_SLOT_GENERIC;
}

static bool check_source(la_context *ctx, const la_source *source, int index, int64_t count) {
    const la_buffer *buffer = source->pointer->buffer;
    if (buffer && buffer->facts.mapped)
        return la_fail(ctx, GL_INVALID_OPERATION, "an enabled array lies in a buffer that is mapped");
    if (!buffer && !ctx->common.settings.client_arrays)
        return la_fail(ctx, GL_INVALID_OPERATION, "an enabled array is in no buffer, and client arrays are off");
    if (la_source_holds(source, 0, count) || (buffer && la_is_forgiven(ctx, LA_PAST_BUFFER))) return true;
    char reason[100];
    snprintf(reason, sizeof reason, "the instances read %lld elements, and the generic attribute %d array has fewer",
             (long long)count, index);
    return buffer ? la_ask_forgiveness(ctx, LA_PAST_BUFFER, reason) : la_fail_bounds(ctx, "%s", reason);
}

/* Copies the array to a spare buffer and not to a stream, since a flush before the draw would empty the stream. */
static bool send_copy(la_context *ctx, const la_source *source, int index, int64_t count) {
    la_packing packing;
    la_value data, target = LA_INT(GL_COPY_WRITE_BUFFER);
    la_arrange_one(&packing, source);
    size_t size = (size_t)count * packing.stride;
    char *rows = size <= LA_MAX_OBJECT_BYTES ? la_queue_room(ctx, size, &data) : NULL;
    if (!rows) return la_out_of_memory(ctx);
    memset(rows, 0, size);
    la_pack(&packing, 0, LA_MIN(count, source->length), rows);
    uint32_t buffer = la_spare_buffer(ctx, SPARE_BUFFER(index));
    LA_ENQUEUE(ctx, glBindBuffer, target, LA_INT(buffer));
    LA_ENQUEUE(ctx, glBufferData, target, LA_INT(size), data, LA_INT(GL_STREAM_DRAW));
    ctx->common.stats.bytes_streamed += (int64_t)size;
    la_bind_packing(&packing, &ctx->batch.per_instance, buffer, 0);
    return true;
}

static bool stays_in_buffer(const la_source *source, int64_t count) {
    return source->is_direct && count <= source->length;
}

static bool bind(la_context *ctx, const la_source *source, int index, int64_t count) {
    if (!stays_in_buffer(source, count)) return send_copy(ctx, source, index, count);
    la_bind_source(source, &ctx->batch.per_instance, la_name_buffer(ctx, source->pointer->buffer),
                   (uint32_t)(uintptr_t)source->pointer->memory.data, source->step, source->pointer->type);
    return true;
}

static bool record(la_context *ctx, const la_source *source, int index, int64_t count) {
    float value[4];
    la_read_element(source, 0, value);
    la_record(ctx, source->slot, la_recorded_size(source), value);
    return true;
}

/* Brings the copy of the buffer that will be read, the CPU's or the GPU's, up to date. This may flush. */
static bool ready_buffer(la_context *ctx, const la_source *source, int64_t count, bool is_for_gpu) {
    la_buffer *buffer = source->pointer->buffer;
    if (buffer && !(is_for_gpu && stays_in_buffer(source, count))) {
        if (buffer->is_behind) la_fetch_buffer(ctx, buffer);
    } else if (buffer && buffer->is_unsent) {
        la_send_part(ctx, buffer, source->storage, (uintptr_t)source->pointer->memory.data,
                     (size_t)(count - 1) * source->step + source->element_bytes);
    }
    return !ctx->interrupted;
}

static bool take_each(la_context *ctx, uint64_t indices, int32_t instances,
                      bool (*take)(la_context *, const la_source *, int, int64_t)) {
    bool is_taken = true;
    LA_EACH_BIT (index, indices) {
        uint32_t divisor = ctx->arrays->divisors[index];
        if (!is_taken || !divisor) continue;
        int64_t count = ((int64_t)instances + divisor - 1) / divisor;
        /* Python may run and change the arrays, so this works on a copy. */
        la_pointer pointer = {0};
        la_source source;
        la_copy_pointer(&pointer, &ctx->arrays->pointers[LA_SLOT_GENERIC + index]);
        la_describe_source(ctx, &source, &pointer, slot_of((int)index));
        ctx->batch.divisors[source.slot] = divisor;
        is_taken = check_source(ctx, &source, (int)index, count) && ready_buffer(ctx, &source, count, take == bind) &&
                   take(ctx, &source, (int)index, count);
        la_drop(source.storage);
        la_copy_pointer(&pointer, &(la_pointer){0});
    }
    return is_taken;
}

bool la_start_instances(la_context *ctx, int32_t count) {
    uint64_t read = la_placing_slots(ctx);
    la_close_batch(ctx);
    ctx->batch.instances = count;
    if (take_each(ctx, instanced_arrays(ctx) & (read >> LA_SLOT_GENERIC | (read & 1)), count, bind)) return true;
    la_end_instances(ctx);
    return false;
}

void la_end_instances(la_context *ctx) {
    la_close_batch(ctx);
    ctx->batch.instances = 0;
    ctx->batch.per_instance.slots = 0;
    ctx->batch.per_instance.count = 0;
}

/* Attribute 0 is skipped, since the position has no current value. */
bool la_take_first_instance(la_context *ctx) { return take_each(ctx, instanced_arrays(ctx) & ~LA_BIT(0), 1, record); }
