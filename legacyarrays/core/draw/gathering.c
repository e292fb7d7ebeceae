#include "draw/gathering.h"

#include "draw/recorder.h"
#include "draw/sources.h"
#include "draw/used_slots.h"
#include "state/errors.h"
#include "submit/batch.h"

/* Limits for merging: the elements of one range, and the vertices of the whole gathering. */
#define MOST_IN_PART 256
#define MOST_VERTICES 4096

static bool needs_numbers(const la_context *ctx) { return ctx->shaders.reads_vertex_id && !la_is_compiling(ctx); }

static void choose_format(const la_context *ctx, la_format *format) {
    /* A vertex shader may draw with no array of positions. */
    *format = (la_format){.slots = 1, .sizes = {2}};
    for (const la_source *source = ctx->plan.sources; source < ctx->plan.sources + ctx->plan.count; source++) {
        format->slots |= LA_BIT(source->slot);
        format->sizes[source->slot] = source->size;
    }
    if (needs_numbers(ctx)) {
        format->slots |= LA_BIT(LA_SLOT_VERTEX_NUMBER);
        format->sizes[LA_SLOT_VERTEX_NUMBER] = 3;
    }
    la_lay_out_format(format);
}

bool la_has_room(const la_context *ctx, const la_range *range, const la_gathering *gathering) {
    const la_geometry *geometry = &gathering->geometry;
    if (geometry->block_count == LA_MOST_GATHERED_PARTS || geometry->vertex_count > MOST_VERTICES) return false;
    if (range->count > MOST_IN_PART || geometry->elements) return false;
    /* The format differs only where an array is too short for one of the ranges, and is left out. */
    uint64_t slots = LA_BIT(LA_SLOT_POSITION);
    for (const la_source *source = ctx->plan.sources; source < ctx->plan.sources + ctx->plan.count; source++) {
        if (geometry->format.sizes[source->slot] != source->size) return false;
        slots |= LA_BIT(source->slot);
    }
    return slots == (geometry->format.slots & ~LA_BIT(LA_SLOT_VERTEX_NUMBER));
}

/* The destination of a gather, and the array elements to read. */
typedef struct {
    float *vertices;
    const la_format *format;
    size_t count;
    int64_t start;
    const uint32_t *picks; /* offsets from `start`; null for consecutive elements */
} table;

static int64_t element_at(const table *made, size_t vertex) {
    return made->start + (int64_t)(made->picks ? made->picks[vertex] : vertex);
}

/* Elements from `length` on read as zero. */
static void fill_column(const table *made, const la_source *source, int64_t length) {
    size_t size = source->size, stride = (size_t)made->format->stride;
    bool is_float = source->letter == 'f';
    float *place = made->vertices + made->format->offsets[source->slot];
    for (size_t vertex = 0; vertex < made->count; vertex++, place += stride) {
        int64_t index = element_at(made, vertex);
        if (index >= length) {
            memset(place, 0, size * sizeof *place);
            continue;
        }
        const char *element = source->data + index * source->step;
        /* With a constant size, the common copies compile to an instruction or two. */
        if (is_float && size == 3) memcpy(place, element, 3 * sizeof *place);
        else if (is_float && size == 2) memcpy(place, element, 2 * sizeof *place);
        else
            for (size_t at = 0; at < size; at++) place[at] = la_element_value(source, element, at);
    }
}

/* The slots that must be read even if their arrays may be stale. */
static uint64_t wanted_slots(const la_context *ctx, int mode) {
    bool is_captured = ctx->common.has_sink && ctx->common.render_mode == GL_RENDER;
    if (is_captured || la_is_compiling(ctx)) return UINT64_MAX;
    uint64_t slots = la_used_slots(ctx, mode);
    /* When s and t are generated, r and q may still come from the array. */
    for (int unit = 0; unit < LA_MAX_TEXTURE_UNITS; unit++)
        if (ctx->state.generating[unit][0]) slots |= LA_BIT(LA_SLOT_TEXCOORD + unit);
    return slots;
}

static void fill(const la_plan *plan, uint64_t wanted, const table *made) {
    const la_format *format = made->format;
    bool lacks_position = !plan->count || plan->sources[0].slot != LA_SLOT_POSITION;
    if (lacks_position) memset(made->vertices, 0, made->count * (size_t)format->stride * sizeof(float));
    for (const la_source *source = plan->sources; source < plan->sources + plan->count; source++)
        fill_column(made, source, wanted >> source->slot & 1 || !la_may_be_stale(plan, source) ? source->length : 0);
    for (size_t vertex = 0; format->sizes[LA_SLOT_VERTEX_NUMBER] && vertex < made->count; vertex++)
        la_write_vertex_number(made->vertices + vertex * (size_t)format->stride +
                                   format->offsets[LA_SLOT_VERTEX_NUMBER],
                               (uint32_t)element_at(made, vertex), true);
}

bool la_gather(la_context *ctx, const la_range *range, la_gathering *gathering) {
    la_geometry *geometry = &gathering->geometry;
    if (!la_fetch_sources(ctx, true)) return false;
    if (!geometry->block_count) {
        *geometry = (la_geometry){.blocks = gathering->blocks};
        choose_format(ctx, &geometry->format);
        gathering->wanted = wanted_slots(ctx, range->mode);
        ctx->gathered.size = 0;
    }
    /* Either copy a vertex for each index, or copy the whole span and keep the indices. */
    int64_t span = range->stop - range->start;
    bool picks = range->indices && (span > range->count || range->count <= MOST_IN_PART);
    table made = {NULL, &geometry->format, picks ? range->count : (size_t)span, range->start, NULL};
    uint64_t size = (uint64_t)made.count * (uint64_t)geometry->format.stride * sizeof(float);
    uint32_t *indices = la_bytes_reuse(&ctx->indices, range->indices ? range->count * sizeof *indices : 0);
    if (!indices || !(made.vertices = la_bytes_add(&ctx->gathered, (size_t)LA_MIN(size, SIZE_MAX))))
        return la_out_of_memory(ctx);
    if (range->indices) {
        la_convert_indices(indices, range, GL_POINTS, false, 0 - (uint32_t)range->start);
        /* Another thread may have changed the indices since they were checked. */
        for (uint32_t at = 0; at < range->count; at++) indices[at] = LA_MIN(indices[at], (uint32_t)(span - 1));
    }
    if (picks) {
        made.picks = indices;
    } else if (range->indices) {
        geometry->elements = indices;
        geometry->element_count = (int32_t)range->count;
    }
    fill(&ctx->plan, gathering->wanted, &made);
    gathering->blocks[geometry->block_count++] = (la_block){range->mode, geometry->vertex_count, (int32_t)range->count};
    geometry->vertices = ctx->gathered.data;
    geometry->vertex_count += (int32_t)made.count;
    return true;
}

void la_empty_gathering(la_context *ctx, la_gathering *gathering) {
    gathering->geometry.block_count = 0;
    la_bytes_reset(&ctx->gathered);
}

static void pass_on(la_context *ctx, la_gathering *gathering, void (*take)(la_context *, const la_geometry *)) {
    if (gathering->geometry.block_count) take(ctx, &gathering->geometry);
    la_empty_gathering(ctx, gathering);
}

LA_NOINLINE void la_gather_whole(la_context *ctx, const la_range *range,
                                 void (*take)(la_context *, const la_geometry *)) {
    la_gathering gathering;
    gathering.geometry.block_count = 0;
    la_range run;
    bool is_gathered = range->restarts || la_gather(ctx, range, &gathering);
    for (uint32_t place = 0; range->restarts && is_gathered && la_next_run(range, &place, &run);) {
        if (!run.count) continue;
        la_measure_indices(ctx, &run);
        if (gathering.geometry.block_count && la_checked_plan(ctx, &run) && !la_has_room(ctx, &run, &gathering))
            pass_on(ctx, &gathering, take);
        /* Python may have run, and changed the arrays. */
        is_gathered = !ctx->interrupted && la_checked_plan(ctx, &run) && la_gather(ctx, &run, &gathering);
    }
    is_gathered ? pass_on(ctx, &gathering, take) : la_empty_gathering(ctx, &gathering);
}
