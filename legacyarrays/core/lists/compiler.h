/* Compiles a display list. Whole Begin/End blocks, with the attributes set around them, become meshes. */
#pragma once
#include "state/context.h"

bool la_init_compiler(la_compiler *compiler);
bool la_open_list(la_context *ctx, uint32_t name, int mode);
/* Leaves compile mode and gives the caller the reference to the list. Vertices not yet passed to la_cut are lost. */
la_list *la_close_list(la_context *ctx);

/* Turns the recorded vertices and attributes into steps, so that another step can follow in order. Closed blocks become
 * a mesh, and an open block becomes glBegin and a step for each attribute. */
void la_cut(la_context *ctx);
/* Calls la_cut, and appends the command as a step. */
LA_HANDLER(compile_step);
/* Executes a command that is never compiled into a list. */
LA_HANDLER(execute_now);

/* These compile glBegin and glEnd. They return false if the call cannot be part of a mesh and must become a step. */
bool la_compile_begin(la_context *ctx, int64_t mode);
bool la_compile_end(la_context *ctx);
/* Compiles a validated glMaterial call inside glBegin/glEnd. */
void la_compile_material(la_context *ctx, unsigned places, const float value[4]);
/* Compiles an array draw. The geometry has one block for each sub-draw. */
void la_compile_geometry(la_context *ctx, const la_geometry *geometry);
