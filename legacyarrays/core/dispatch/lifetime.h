/* Starting the core, and making and freeing contexts. */
#pragma once
#include "state/context.h"

/* Call once, before anything else. */
void la_start(const la_callbacks *callbacks);

/* The driver's context is current. `driver` has the functions of enum la_driver_function, and `shared` is null or a
 * context whose objects the new one shares. Null if memory is short. */
la_context *la_new_context(const la_function *driver, const la_context *shared);
/* Calls nothing on the driver. */
void la_free_context(la_context *ctx);
