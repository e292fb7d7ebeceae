/* The GPU's side of textures and samplers. */
#pragma once
#include "submit/queue.h"

uint32_t la_name_texture(la_context *ctx, la_texture *texture);
/* Queues the parameters that the driver does not have yet. */
void la_settle_texture(la_context *ctx, la_texture *texture);
/* Settles a texture that one of the program's units will sample in that way, and gives the unit its sampler. The driver
 * adds `unit_bias` to the level of detail. */
void la_ready_texture(la_context *ctx, int unit, la_texture *texture, const la_sampling *sampling, float unit_bias);
/* The next la_settle_texture sends all its parameters. */
void la_forget_sent(la_texture *texture);
void la_release_texture(la_context *ctx, la_texture *texture);
void la_release_samplers(la_context *ctx);
