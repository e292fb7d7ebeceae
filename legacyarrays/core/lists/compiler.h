/* Compiles a display list. Whole Begin/End blocks, with the attributes set around them, become meshes. */
#pragma once
#include "state/context.h"

bool la_init_compiler(la_compiler *compiler);
bool la_open_list(la_context *ctx, uint32_t name, int mode);
/* Leaves compile mode, and passes on the hold on the list. What has been recorded and not cut is lost. */
la_list *la_close_list(la_context *ctx);

/* A cut turns what has been recorded into steps, so that another step can follow them in order. An open block goes as
 * its separate calls. */
void la_cut(la_context *ctx);
/* Cuts, and adds the command as a step. */
LA_HANDLER(compile_step);
/* For a command that no list holds. */
LA_HANDLER(execute_now);

/* glBegin and glEnd. Each gives false if the call cannot be part of a mesh, and must be a step. */
bool la_compile_begin(la_context *ctx, int64_t mode);
bool la_compile_end(la_context *ctx);
/* A valid glMaterial inside a block. */
void la_compile_material(la_context *ctx, unsigned places, const float value[4]);
/* An array draw, which has a block for each of its parts. */
void la_compile_geometry(la_context *ctx, const la_geometry *geometry);
