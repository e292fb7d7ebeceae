// One instance for each bitmap or image, in window coordinates. The other inputs are the raster position's.
#include "common.glsl"

layout(location = 0) in vec4 bounds;
layout(location = 7) in vec4 sourceBounds;
layout(location = 1) in float depth;
layout(location = 3) in vec4 color;
layout(location = 4) in vec4 secondaryColor;
layout(location = 5) in float fogCoord;
#define DECLARE_TEXCOORD(n, index, type, slot) layout(location = slot) in vec4 texcoord##n;
EACH_UNIT(DECLARE_TEXCOORD)

out Varyings {
#include "varyings.glsl"
} result;

void main() {
    vec2 corner = vec2(gl_VertexID % 2, gl_VertexID / 2);
    gl_Position = vec4(vec3(mix(bounds.xy, bounds.zw, corner) / WINDOW_EXTENT, depth) * 2.0 - 1.0, 1);
    result.source = mix(sourceBounds.xy, sourceBounds.zw, corner);
    result.color[0] = color;
#if SECONDARY
    result.secondary[0] = secondaryColor;
#endif
#if FOG_MODE
    result.fogCoord = fogCoord;
#endif
#define PASS_TEXCOORD(n, index, type, slot) result.texcoord[n] = texcoord##n;
    EACH_UNIT(PASS_TEXCOORD)
}
