#include "draw/variants.h"

#include <string.h>

#include "draw/keys.h"
#include "state/errors.h"
#include "submit/batch.h"

static void destroy_variant(la_object *object) { la_drop(((la_variant *)object)->placed); }

static void evict(la_context *ctx, la_variant *variant) {
    /* Queue the variant's peer, which deletes the driver's program after the draws that use it. */
    la_close_batch(ctx);
    if (variant->base.peer) la_queue_python(ctx, &variant->base, 0);
    variant->facts.driver_name = 0;
    if (ctx->pipeline.variant == variant) {
        ctx->pipeline.variant = NULL;
        ctx->common.dirty |= LA_DIRTY_RASTER_KEY;
    }
    la_drop(la_map_remove(&ctx->variants, variant->hash));
}

static la_variant *least_recently_used(const la_map *variants) {
    la_variant *oldest = NULL;
    for (size_t at = 0; at < variants->capacity; at++) {
        la_variant *each = variants->cells[at].value;
        if (each && (!oldest || each->used_at < oldest->used_at)) oldest = each;
    }
    return oldest;
}

static la_variant *compile(la_context *ctx, const la_program_key *key, uint64_t hash) {
    la_executable *executables[LA_SUPPLIERS] = {0};
    size_t location_count = 0;
    for (int supplier = 0; key->executable && supplier < LA_SUPPLIERS; supplier++)
        if ((executables[supplier] = ctx->stages.executables[supplier]))
            location_count += (size_t)executables[supplier]->uniform_count;
    la_variant *variant = la_new(LA_VARIANT, sizeof *variant + location_count * sizeof(int32_t), destroy_variant);
    if (!variant) return la_out_of_memory(ctx), NULL;
    LA_SHOW(variant, facts);
    memcpy(&variant->key, key, la_key_size(key));
    variant->hash = hash;
    variant->reads_numbers = key->executable && (ctx->shaders.reads_vertex_id || ctx->shaders.reads_primitive_id);
    for (int supplier = 0, first = 0; supplier < LA_SUPPLIERS; supplier++) {
        if (!executables[supplier]) continue;
        variant->parts[supplier].serial = executables[supplier]->serial;
        variant->parts[supplier].locations = variant->locations + first;
        first += executables[supplier]->uniform_count;
    }
    la_memory whole_key = {(char *)&variant->key, sizeof variant->key, LA_BYTES, NULL};
    la_memory locations = {(char *)variant->locations, location_count * sizeof(int32_t), LA_BYTES, NULL};
    const la_value args[] = {{.object = variant},        {.memory = &whole_key},     {.memory = &locations},
                             {.object = executables[0]}, {.object = executables[1]}, {.object = executables[2]}};
    if (!la_ask(ctx, LA_ASK_COMPILE_VARIANT, args)) return la_drop(variant), NULL;
    for (int input = 0; input < variant->facts.input_count; input++)
        variant->input_slots |= LA_BIT(variant->facts.slots[input]);
    la_variant *in_the_way = la_map_get(&ctx->variants, hash);
    if (!in_the_way && ctx->variants.count >= (size_t)LA_MAX(ctx->common.settings.program_budget, 2))
        in_the_way = least_recently_used(&ctx->variants);
    if (in_the_way) evict(ctx, in_the_way);
    if (la_map_put(&ctx->variants, hash, variant)) return variant;
    la_drop(variant);
    return la_out_of_memory(ctx), NULL;
}

la_variant *la_variant_for(la_context *ctx, const la_program_key *key) {
    uint64_t hash = la_hash(0, key, la_key_size(key));
    la_variant *variant = la_map_get(&ctx->variants, hash);
    if (!variant || memcmp(&variant->key, key, la_key_size(key)) != 0) variant = compile(ctx, key, hash);
    if (variant) variant->used_at = ++ctx->variant_clock;
    return variant;
}

static bool is_made_from(const la_variant *variant, const la_executable *executable) {
    for (int supplier = 0; supplier < LA_SUPPLIERS; supplier++)
        if (variant->parts[supplier].serial == executable->serial) return true;
    return false;
}

void la_forget_variants(la_context *ctx, const la_executable *executable) {
    for (size_t at = 0; at < ctx->variants.capacity;) {
        la_variant *each = ctx->variants.cells[at].value;
        /* Do not advance after a removal, which may move another entry into this cell. */
        if (each && (!executable || is_made_from(each, executable))) evict(ctx, each);
        else at++;
    }
}
