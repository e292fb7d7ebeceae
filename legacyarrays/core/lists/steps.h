/* Display lists. A list is a chain of steps, each a command with its arguments and a copy of what they point at. */
#pragma once
#include "state/context.h"

la_list *la_new_list(void);
/* Appends a step, copying its input data. Returns null after an error. */
const la_step *la_add_step(la_context *ctx, la_list *list, const la_entry *entry, const la_value *args);

/* Does nothing for a name that is no list. An error in one step does not stop the rest. */
void la_call_list(la_context *ctx, uint32_t name);
