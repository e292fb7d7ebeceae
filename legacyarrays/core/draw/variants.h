/* The programs on the driver, by their keys. Python compiles one when it is missing. */
#pragma once
#include "state/context.h"

/* Returns a borrowed reference, valid until the next call of either function here; or null after an error. */
la_variant *la_variant_for(la_context *ctx, const la_program_key *key);
/* Deletes the variants of one executable or, if that is null, all. */
void la_forget_variants(la_context *ctx, const la_executable *executable);
