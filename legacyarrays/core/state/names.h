/* The tables of names. Each function takes the group's lock by itself. */
#pragma once
#include "state/context.h"

la_group *la_new_group(void);
void la_free_names(la_names *names);

/* Reserves consecutive names and returns the first. Returns 0 after an error, or for a count of 0. */
uint32_t la_generate_names(la_context *ctx, enum la_name_table table, int64_t count);
/* Whether it is reserved or in use. */
bool la_has_name(la_context *ctx, enum la_name_table table, int64_t name);
/* The object, held, or null. */
void *la_find_name(la_context *ctx, enum la_name_table table, int64_t name);
/* The table holds the object from now on, in the place of any other. */
bool la_enter_name(la_context *ctx, enum la_name_table table, int64_t name, void *object);
/* Frees the name, and passes on the hold on its object, if it had one. */
void *la_release_name(la_context *ctx, enum la_name_table table, int64_t name);
/* Storage with every name that is not free, as uint32_t. */
la_object *la_list_names(la_context *ctx, enum la_name_table table);
