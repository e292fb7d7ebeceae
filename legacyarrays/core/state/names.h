/* The name tables. Each function takes the share group's lock itself. */
#pragma once
#include "state/context.h"

la_group *la_new_group(void);
void la_free_names(la_names *names);

/* Reserves consecutive names and returns the first. Returns 0 after an error, or for a count of 0. */
uint32_t la_generate_names(la_context *ctx, enum la_name_table table, int64_t count);
/* Whether the name is reserved or in use. */
bool la_has_name(la_context *ctx, enum la_name_table table, int64_t name);
/* Returns a new reference to the named object, or null. */
void *la_find_name(la_context *ctx, enum la_name_table table, int64_t name);
/* Stores a reference to the object under the name, replacing any other object. Returns false if out of memory. */
bool la_enter_name(la_context *ctx, enum la_name_table table, int64_t name, void *object);
/* Frees the name. Returns its object, if any, and gives the caller the table's reference. */
void *la_release_name(la_context *ctx, enum la_name_table table, int64_t name);
/* Returns new storage that holds every reserved or used name, as uint32_t. */
la_object *la_list_names(la_context *ctx, enum la_name_table table);
