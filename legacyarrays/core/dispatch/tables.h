/* Each mode of a context is a table with a handler for every call, so no command asks which mode it is in. */
#pragma once

void la_fill_tables(void);
