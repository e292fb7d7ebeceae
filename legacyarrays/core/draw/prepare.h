/* Turns dirty state into queued work. This is the only step of a draw that may enter Python. */
#pragma once
#include "state/context.h"

/* Makes ready for that kind of draw (see draw/keys.h). False after an error. */
bool la_prepare(la_context *ctx, int kind);
/* Brings `common.target` up to date. False if the framebuffer cannot be drawn into. */
bool la_know_target(la_context *ctx);
/* Call after all of it has been brought up to date by other means. */
void la_target_is_known(la_context *ctx);
/* Sends those groups of the driver's own state, for work that is no draw. */
bool la_send_state(la_context *ctx, uint32_t groups);
