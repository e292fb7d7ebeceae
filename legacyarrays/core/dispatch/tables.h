/* Fills one dispatch table for each mode (enum la_mode), so that a command need not test which mode it runs in. */
#pragma once

void la_fill_tables(void);
