/* Turns dirty state into queued work. This is the only step of a draw that may enter Python. */
#pragma once
#include "state/context.h"

/* Validates state for that kind of draw (see draw/keys.h). Returns false after an error. */
bool la_prepare(la_context *ctx, int kind);
/* Brings `common.target` up to date. False if the framebuffer cannot be drawn into. */
bool la_know_target(la_context *ctx);
/* Call after `common.target` has been updated without la_know_target. */
void la_target_is_known(la_context *ctx);
/* Queues the driver state of those dirty groups, for work that is not a draw, such as a clear. */
bool la_send_state(la_context *ctx, uint32_t groups);
