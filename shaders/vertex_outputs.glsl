// Declares `result`, which a vertex is written to: for primitives.geom if that follows, and else for the rasterizer.
#if EXPANDED
out la_Corner {
#include "corner.glsl"
} result;
#define CLIP_DISTANCE result.clipDistance
#else
#if BUILT_IN_VARYINGS
out la_Varyings {
#include "varyings.glsl"
} result;
#endif
#include "widening.glsl"
#define CLIP_DISTANCE gl_ClipDistance
#endif
