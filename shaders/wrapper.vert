// Runs a program's own vertex shader.
invariant gl_Position;

#include "own_vertices.glsl"

void main() {
    presetOutputs();
    la_main();
    COPY_MORE_OUTPUTS
#if IS_LAST
    finishVertex();
#endif
}
