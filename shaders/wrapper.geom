// Runs a program's own geometry shader, whose calls of EmitVertex come here.
#include "own_vertices.glsl"

void la_EmitVertex() {
    // EmitVertex leaves the outputs undefined, but programs rely on drivers that keep them.
    vec4 position = gl_Position;
#if SIZES_POINTS
    float size = gl_PointSize;
#endif
    COPY_MORE_OUTPUTS
    finishVertex();
    EmitVertex();
    gl_Position = position;
#if SIZES_POINTS
    gl_PointSize = size;
#endif
}

void la_wrapper() {
    presetOutputs();
    la_main();
}
