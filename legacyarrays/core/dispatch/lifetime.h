/* Starting the core, and making and freeing contexts. */
#pragma once
#include "state/context.h"

/* Call once, before anything else. */
void la_start(const la_callbacks *callbacks);

/* The driver's context must be current. `driver` holds the functions of enum la_driver_function. `shared` is the
 * context to share objects with, or null. Returns null if out of memory. */
la_context *la_new_context(const la_function *driver, const la_context *shared);
/* Makes no driver calls, so no context need be current. */
void la_free_context(la_context *ctx);
