// A corner of a bitmap or an image. The other inputs are the raster position's.
#include "common.glsl"

layout(location = 0) in vec4 corner;  // in the window, and then in the source
layout(location = 1) in float depth;
layout(location = 3) in vec4 color;  // or the colour index
layout(location = 4) in vec4 secondaryColor;
layout(location = 5) in float fogCoord;
#define DECLARE_TEXCOORD(n, index, type, slot) layout(location = slot) in vec4 texcoord##n;
EACH_UNIT(DECLARE_TEXCOORD)

out la_Varyings {
#include "varyings.glsl"
} result;

void main() {
    gl_Position = vec4(vec3(corner.xy / WINDOW_EXTENT, depth) * 2.0 - 1.0, 1);
    result.source = corner.zw;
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
