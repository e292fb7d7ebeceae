// Runs a program's own vertex shader.
#include "own_vertices.glsl"

invariant gl_Position;

void main() {
    presetOutputs();
    la_main();
    COPY_MORE_OUTPUTS
#if IS_LAST
    finishVertex();
#endif
}
