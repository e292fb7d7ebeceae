/* Services (calls from Python into the core) for names, textures, buffers and arrays. */
#include "draw/sources.h"
#include "services/services.h"
#include "state/arrays.h"
#include "state/names.h"
#include "state/pixel_store.h"
#include "state/textures.h"
#include "submit/driver_objects.h"
#include "submit/driver_textures.h"
#include "submit/sharing.h"

static bool is_table(la_context *ctx, const la_value *args) {
    return la_check_range(ctx, "table", args[0].i, 0, LA_NAMES_COUNT - 1);
}
#define TABLE ((enum la_name_table)args[0].i)

LA_HANDLER(generate_names) { return is_table(ctx, args) ? la_generate_names(ctx, TABLE, args[1].i) : 0; }
LA_HANDLER(has_name) { return is_table(ctx, args) && la_has_name(ctx, TABLE, args[1].i); }
LA_HANDLER(find_name) { return is_table(ctx, args) ? la_giving(la_find_name(ctx, TABLE, args[1].i)) : 0; }
LA_HANDLER(enter_name) {
    return is_table(ctx, args) && args[2].object && la_enter_name(ctx, TABLE, args[1].i, args[2].object);
}
LA_HANDLER(release_name) { return is_table(ctx, args) ? la_giving(la_release_name(ctx, TABLE, args[1].i)) : 0; }
LA_HANDLER(list_names) { return is_table(ctx, args) ? la_giving(la_list_names(ctx, TABLE)) : 0; }

static bool is_target(la_context *ctx, int64_t target) {
    return la_target_number(target) >= 0 || la_invalid_enum(ctx, "texture target", (double)target);
}

LA_HANDLER(make_texture) {
    return is_target(ctx, args[0].i) ? la_giving_new(ctx, la_new_texture(0, (int)args[0].i)) : 0;
}

LA_HANDLER(bound_texture) {
    int64_t unit = args[0].i == -1 ? ctx->unit : args[0].i;
    if (!is_target(ctx, args[1].i) || !la_check_range(ctx, "unit", unit, -2, LA_MAX_TEXTURE_IMAGE_UNITS - 1)) return 0;
    return la_giving(la_hold((unit < 0 ? ctx->default_textures : ctx->bound[unit])[la_target_number(args[1].i)]));
}

LA_HANDLER(sampled_with) {
    const la_texture *texture = args[1].object;
    if (!la_check_range(ctx, "unit", args[0].i, 0, LA_MAX_TEXTURE_IMAGE_UNITS - 1) ||
        !la_check_memory(ctx, args[2].memory, sizeof(la_texture_parameters), "parameters"))
        return 0;
    const la_sampler *sampler = ctx->samplers[args[0].i];
    memcpy(args[2].memory->data, sampler ? &sampler->parameters : &texture->facts.parameters,
           sizeof(la_texture_parameters));
    return sampler ? la_sampling_with(texture, sampler).complete : texture->facts.sampling.complete;
}

LA_HANDLER(define_level) {
    la_texture *texture = args[0].object;
    if (!la_check_range(ctx, "face", args[1].i, 0, la_face_count(texture) - 1) ||
        !la_check_range(ctx, "level", args[2].i, 0, LA_LEVELS - 1) ||
        !la_check_memory(ctx, args[3].memory, sizeof(la_level), "description"))
        return 0;
    memcpy(&texture->levels[args[1].i * LA_LEVELS + args[2].i], args[3].memory->data, sizeof(la_level));
    la_texture_levels_changed(ctx, texture);
    return 0;
}

LA_HANDLER(transfers_colors) { return la_transfers_colors(&ctx->state); }
LA_HANDLER(is_complete) { return ((const la_texture *)args[0].object)->is_complete[args[1].i != 0]; }
LA_HANDLER(name_texture) { return la_name_texture(ctx, args[0].object); }

LA_HANDLER(settle_texture) {
    la_settle_texture(ctx, args[0].object);
    return la_name_texture(ctx, args[0].object);
}

LA_HANDLER(discard_texture) {
    la_texture *texture = args[0].object;
    int number = la_target_number(texture->facts.target);
    texture->facts.deleted = texture != ctx->default_textures[number];
    for (int unit = 0; unit < LA_MAX_TEXTURE_IMAGE_UNITS; unit++)
        if (ctx->bound[unit][number] == texture) LA_REPLACE(ctx->bound[unit][number], ctx->default_textures[number]);
    ctx->common.dirty |= LA_DIRTY_TEXTURES;
    texture->facts.deleted ? la_retire(ctx, &texture->base) : la_release_texture(ctx, texture);
    return 0;
}

LA_HANDLER(attach_buffer) {
    la_texture *texture = args[0].object;
    if (!LA_CHECK_ENUM(ctx, "target of a buffer texture", texture->facts.target, GL_TEXTURE_BUFFER)) return 0;
    LA_REPLACE(texture->buffer, args[1].object);
    texture->buffer_format = (int32_t)args[2].i;
    texture->buffer_base_format = (int32_t)args[3].i;
    texture->attached_name = 0;
    la_texture_changed(ctx, texture);
    if (args[1].object) la_give_to_shaders(ctx, args[1].object);
    return 0;
}

LA_HANDLER(texture_buffer) { return la_giving(la_hold(((la_texture *)args[0].object)->buffer)); }

LA_HANDLER(delete_sampler) {
    la_sampler *sampler = la_release_name(ctx, LA_NAMES_SAMPLERS, args[0].i);
    for (int unit = 0; sampler && unit < LA_MAX_TEXTURE_IMAGE_UNITS; unit++)
        if (ctx->samplers[unit] == sampler) LA_REPLACE(ctx->samplers[unit], NULL);
    ctx->common.dirty |= LA_DIRTY_TEXTURES;
    la_drop(sampler);
    return 0;
}

LA_HANDLER(make_buffer) {
    la_buffer *buffer = la_new_buffer(0);
    if (!buffer || la_store_buffer(ctx, buffer, args[0].i, args[1].memory, (int)args[2].i))
        return la_giving_new(ctx, buffer);
    la_drop(buffer);
    return 0;
}

LA_HANDLER(bound_buffer) {
    la_buffer **binding = la_buffer_binding(ctx, args[0].i);
    return binding ? la_giving(la_hold(*binding)) : 0;
}

LA_HANDLER(buffer_storage) {
    la_buffer *buffer = args[0].object;
    if (buffer->is_behind) la_fetch_buffer(ctx, buffer);
    return la_giving(la_storage_of(ctx, buffer));
}

LA_HANDLER(update_buffer) { return la_update_buffer(ctx, args[0].object, args[1].i, args[2].i, args[3].memory), 0; }
LA_HANDLER(send_buffer) { return la_buffer_was_written(ctx, args[0].object), 0; }

LA_HANDLER(discard_buffer) {
    la_buffer *buffer = args[0].object;
    buffer->facts.deleted = true;
    la_end_mapping(buffer);
    la_detach_buffer(ctx, buffer);
    la_release_plan(&ctx->plan);
    /* A buffer texture or transform feedback may still use the deleted buffer. */
    if (!buffer->serves_shaders || !la_retire_when_unused(ctx, &buffer->base)) la_retire(ctx, &buffer->base);
    return 0;
}

LA_HANDLER(describe_pointer) {
    if (!la_check_range(ctx, "slot", args[0].i, 0, LA_SLOT_ARRAYS - 1) ||
        !la_check_memory(ctx, args[1].memory, sizeof(la_pointer_facts), "facts"))
        return 0;
    const la_pointer *pointer = &ctx->arrays->pointers[args[0].i];
    la_object *storage = pointer->buffer ? la_storage_of(ctx, pointer->buffer) : NULL;
    la_memory memory = storage ? la_memory_in(storage, (uintptr_t)pointer->memory.data) : pointer->memory;
    la_pointer_facts facts = {
        .size = pointer->size,
        .type = pointer->type,
        .normalized = pointer->normalized,
        .stride = pointer->stride,
        .static_count = pointer->static_count,
        .is_bgra = pointer->is_bgra,
        .is_integer = pointer->is_integer,
        .divisor = ctx->arrays->instanced >> args[0].i & 1 ? ctx->arrays->divisors[args[0].i - LA_SLOT_GENERIC] : 0,
        .lock_first = pointer->lock_first,
        .lock_count = pointer->lock_count,
        .enabled = (int32_t)(ctx->arrays->enabled >> args[0].i & 1),
        .is_object = pointer->is_object,
        .buffer_name = pointer->buffer ? pointer->buffer->facts.name : 0,
        .address = (uintptr_t)pointer->memory.data,
        .data = (uintptr_t)memory.data,
        .extent = la_has_length(&memory) || !la_extent(&memory) ? (int64_t)la_extent(&memory) : -1,
        .serial = pointer->serial,
    };
    la_drop(storage);
    memcpy(args[1].memory->data, &facts, sizeof facts);
    return la_giving(la_hold(pointer->buffer ? &pointer->buffer->base : pointer->memory.owner));
}

LA_HANDLER(bound_vertex_arrays) { return ctx->arrays->name; }
LA_HANDLER(client_unit) { return ctx->client_unit; }
LA_HANDLER(check_arrays) { return la_check_arrays(ctx, args[0].i, args[1].i); }

LA_HANDLER(delete_query) { return la_delete_query(ctx, args[0].i), 0; }
