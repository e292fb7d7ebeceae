/* Binding textures and samplers. */
#include "state/textures.h"

#include "commands/commands.h"
#include "state/names.h"
#include "submit/sharing.h"

LA_HANDLER(active_texture) {
    int units = ctx->common.settings.texture_units;
    if (!la_check_enum_range(ctx, "texture unit", args[0].i, GL_TEXTURE0, GL_TEXTURE0 + units - 1)) return 0;
    ctx->state.active_texture = (int32_t)args[0].i;
    la_follow_selectors(ctx);
    return 0;
}

la_texture **la_texture_binding(la_context *ctx, int64_t target) {
    int number = la_target_number(target);
    if (number < 0) la_invalid_enum(ctx, "texture target", (double)target);
    ctx->targets_touched = LA_MAX(ctx->targets_touched, number + 1);
    return number < 0 ? NULL : &ctx->bound[ctx->unit][number];
}

/* Returns a new reference to the named texture, creating it if needed, or null after an error. */
static la_texture *named_texture(la_context *ctx, uint32_t name, int target) {
    la_texture *texture =
        name ? la_find_name(ctx, LA_NAMES_TEXTURES, name) : la_hold(ctx->default_textures[la_target_number(target)]);
    if (texture && texture->facts.target == target) return texture;
    if (texture)
        la_fail(ctx, GL_INVALID_OPERATION, "texture %lu is a " LA_TOKEN ", not a " LA_TOKEN, (unsigned long)name,
                (double)texture->facts.target, (double)target);
    else if (!(texture = la_new_texture(name, target))) la_out_of_memory(ctx);
    else if (la_enter_name(ctx, LA_NAMES_TEXTURES, name, texture)) return texture;
    la_drop(texture);
    return NULL;
}

LA_HANDLER(bind_texture) {
    la_texture **binding = la_texture_binding(ctx, args[0].i);
    if (!binding) return 0;
    la_texture *old = *binding;
    /* Rebinding is how a context picks up another context's changes, so mark it dirty even if it is already bound. */
    ctx->common.dirty |= LA_DIRTY_TEXTURES;
    la_expect_changes(ctx);
    if (old->facts.name == args[1].i && !old->facts.deleted) return 0;
    la_texture *texture = named_texture(ctx, (uint32_t)args[1].i, (int)args[0].i);
    if (!texture) return 0;
    *binding = texture;
    la_drop(old);
    return 0;
}

la_sampler *la_named_sampler(la_context *ctx, int64_t name) {
    la_sampler *sampler = la_find_name(ctx, LA_NAMES_SAMPLERS, name);
    if (sampler) return sampler;
    if (!la_has_name(ctx, LA_NAMES_SAMPLERS, name))
        return la_fail(ctx, GL_INVALID_OPERATION, "%lld is not a name that glGenSamplers gave", (long long)name), NULL;
    if (!(sampler = la_new(LA_STORAGE, sizeof *sampler, NULL))) return la_out_of_memory(ctx), NULL;
    sampler->name = (uint32_t)name;
    sampler->parameters = la_first_parameters(GL_TEXTURE_2D);
    return la_enter_name(ctx, LA_NAMES_SAMPLERS, name, sampler) ? sampler : (la_drop(sampler), NULL);
}

LA_HANDLER(bind_sampler) {
    if (!la_check_range(ctx, "unit", args[0].i, 0, ctx->common.settings.texture_units - 1)) return 0;
    la_sampler *sampler = args[1].i ? la_named_sampler(ctx, args[1].i) : NULL, *old = ctx->samplers[args[0].i];
    if (args[1].i && !sampler) return 0;
    ctx->samplers[args[0].i] = sampler;
    ctx->common.dirty |= LA_DIRTY_TEXTURES;
    la_drop(old);
    return 0;
}

LA_HANDLER(is_sampler) { return la_has_name(ctx, LA_NAMES_SAMPLERS, args[0].i); }
