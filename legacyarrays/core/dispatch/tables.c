#include "dispatch/tables.h"

#include "commands/commands.h"
#include "lists/compiler.h"

static LA_HANDLER(misplaced) { return la_misplaced(ctx); }

static LA_HANDLER(traced) {
    if (ctx->is_tracing && entry->run && *entry->name) la_upward.trace(ctx, entry, args);
    ctx->gate.calling = entry;
    int64_t result = la_call(ctx, (int)(entry - la_entries), args);
    if (ctx->reports.size) la_report_errors(ctx);
    return result;
}

/* Commands that are implemented in Python get the same handler in most modes, and check the mode themselves. */
static la_handler handler_for(const la_entry *entry, enum la_mode mode) {
    if (mode == LA_TRACING) return la_do_traced;
    if (mode == LA_NAMING_ELEMENTS)
        return entry->run == la_entries[LA_CALL_glArrayElement].run ? la_do_name_element
               : entry->run == la_entries[LA_CALL_glEnd].run        ? la_do_end_named
                                                                    : la_do_stop_naming;
    if (!entry->run) return la_run_cold;
    if (mode == LA_COMPILING)
        return entry->compile ? entry->compile : entry->flags & LA_LISTED ? la_do_compile_step : la_do_execute_now;
    return mode == LA_OUTSIDE || entry->flags & LA_IN_BLOCK ? entry->run : la_do_misplaced;
}

void la_fill_tables(void) {
    for (int mode = 0; mode < LA_MODES; mode++)
        for (int number = 0; number < LA_CALL_COUNT; number++)
            la_tables[mode][number] = handler_for(&la_entries[number], mode);
}
