/* Which framebuffers are bound. Each keeps its choice of buffers, and its description, while another is in its place.
 */
#pragma once
#include "state/context.h"

/* The names are the program's. Python has made a record for each but 0, which is the window. */
void la_bind_framebuffers(la_context *ctx, uint32_t drawn, uint32_t read);
