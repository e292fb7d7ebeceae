// Runs a program's own vertex shader.
invariant gl_Position;

#include "own_vertices.glsl"

void la_wrapper() {
    presetOutputs();
    la_main();
    COPY_MORE_OUTPUTS
#if IS_LAST
    finishVertex();
#endif
}
