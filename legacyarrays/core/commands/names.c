/* The glIs* commands. entry->constant is the name table to look in. */
#include "state/names.h"

LA_HANDLER(is_object) {
    void *object = la_find_name(ctx, (enum la_name_table)entry->constant, args[0].i);
    bool is_found = object != NULL;
    la_drop(object);
    return is_found;
}
