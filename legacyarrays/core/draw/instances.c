#include "draw/instances.h"

#include "draw/geometry.h"
#include "draw/packing.h"
#include "draw/recorder.h"
#include "draw/sources.h"
#include "draw/used_slots.h"
#include "state/errors.h"
#include "submit/driver_objects.h"

#define SPARE_BUFFER(index) (2 * LA_SLOT_MATERIAL + (index))

static int slot_of(int index) { return index ? LA_SLOT_GENERIC + index : LA_SLOT_POSITION; }

/* A bit for each generic attribute. */
static uint64_t instanced_arrays(const la_context *ctx) {
    return (ctx->arrays->enabled & ctx->arrays->instanced) >> LA_SLOT_GENERIC;
}

static bool check_source(la_context *ctx, const la_source *source, int index, int64_t count) {
    const la_buffer *buffer = source->pointer->buffer;
    if (buffer && buffer->facts.mapped)
        return la_fail(ctx, GL_INVALID_OPERATION, "an enabled array lies in a buffer that is mapped");
    return la_source_holds(source, 0, count) ||
           la_fail_bounds(ctx, "the instances read %lld elements, and the generic attribute %d array has fewer",
                          (long long)count, index);
}

/* A stream would not do, since a flush may come before the draw. */
static bool send_copy(la_context *ctx, const la_source *source, int index, int64_t count) {
    la_packing packing;
    la_value data, target = LA_INT(GL_COPY_WRITE_BUFFER);
    la_arrange_one(&packing, source);
    size_t size = (size_t)count * packing.stride;
    char *rows = size <= LA_MAX_OBJECT_BYTES ? la_queue_room(ctx, size, &data) : NULL;
    if (!rows) return la_out_of_memory(ctx);
    la_pack(&packing, 0, count, rows);
    uint32_t buffer = la_spare_buffer(ctx, SPARE_BUFFER(index));
    LA_ENQUEUE(ctx, glBindBuffer, target, LA_INT(buffer));
    LA_ENQUEUE(ctx, glBufferData, target, LA_INT(size), data, LA_INT(GL_STREAM_DRAW));
    ctx->common.stats.bytes_streamed += (int64_t)size;
    la_bind_packing(&packing, &ctx->batch.per_instance, buffer, 0);
    return true;
}

static bool bind(la_context *ctx, const la_source *source, int index, int64_t count) {
    if (!source->is_direct) return send_copy(ctx, source, index, count);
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

/* Readies its buffer for the GPU or else for the CPU. This may flush, and so it comes before the array is looked at. */
static void ready_buffer(la_context *ctx, int index, bool is_for_gpu) {
    la_pointer *pointer = &ctx->arrays->pointers[LA_SLOT_GENERIC + index];
    la_source source;
    if (!pointer->buffer) return;
    la_describe_source(ctx, &source, pointer, slot_of(index));
    la_drop(source.storage);
    if (is_for_gpu && source.is_direct) la_give_to_shaders(ctx, pointer->buffer);
    else if (pointer->buffer->is_behind) la_fetch_buffer(ctx, pointer->buffer);
}

static bool take_each(la_context *ctx, uint64_t indices, int32_t instances,
                      bool (*take)(la_context *, const la_source *, int, int64_t)) {
    LA_EACH_BIT (index, indices) ready_buffer(ctx, (int)index, take == bind);
    LA_EACH_BIT (index, indices & instanced_arrays(ctx)) {
        la_source source;
        uint32_t divisor = ctx->arrays->divisors[index];
        int64_t count = ((int64_t)instances + divisor - 1) / divisor;
        la_describe_source(ctx, &source, &ctx->arrays->pointers[LA_SLOT_GENERIC + index], slot_of((int)index));
        ctx->batch.divisors[source.slot] = divisor;
        bool is_taken = check_source(ctx, &source, (int)index, count) && take(ctx, &source, (int)index, count);
        la_drop(source.storage);
        if (!is_taken) return false;
    }
    return true;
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

/* The position has no current value. */
bool la_take_first_instance(la_context *ctx) { return take_each(ctx, instanced_arrays(ctx) & ~LA_BIT(0), 1, record); }
