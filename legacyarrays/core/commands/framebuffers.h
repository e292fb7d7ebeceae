/* Framebuffer bindings. An unbound framebuffer keeps its draw and read buffers and its la_target description. */
#pragma once
#include "state/context.h"

/* Takes the program's names. Python has made a record for each of them, except 0, which is the window. */
void la_bind_framebuffers(la_context *ctx, uint32_t drawn, uint32_t read);
