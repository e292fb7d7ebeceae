// Runs a program's own fragment shader, between the steps that OpenGL 2.1 has before and after one.
#define WRAPS_SHADER
#if BUILT_IN_VARYINGS
#include "fixed.frag"
#endif
#include "exchange.glsl"

void la_main();
float la_alphaAfter(float covered);

#if WRITES_FRAG_COLOR || WRITES_FRAG_DATA
layout(location = 0) out vec4 la_outputs[OUTPUTS];
#endif

void main() {
#if BUILT_IN_VARYINGS
    bool back = SIDES == 2 && !gl_FrontFacing;
    la_Color = back ? given.color[SIDES - 1] : given.color[0];
#if SECONDARY
    la_SecondaryColor = back ? given.secondary[SIDES - 1] : given.secondary[0];
#else
    la_SecondaryColor = vec4(0);
#endif
#if FOG_MODE
    la_FogFragCoord = given.fogCoord;
#endif
#define TAKE_TEXCOORD(n, index, type, slot) la_TexCoord[index] = COORDINATES(n);
    EACH_UNIT(TAKE_TEXCOORD)
#endif

#if PIXEL_SOURCE
    vec4 pixel = texelFetch(la_pixels, clamp(ivec2(given.source), ivec2(0), textureSize(la_pixels, 0) - 1), 0);
    if (PIXEL_SOURCE == ENUM_COLOR) la_Color = pixel;
    else if (pixel.r == 0.0) discard;
#endif

#if WRITES_FRAG_COLOR || WRITES_FRAG_DATA
    // Where a shader names both, conditional compilation leaves one of them unwritten.
    la_FragColor = vec4(0);
    for (int i = 0; i < 8; i++) la_FragData[i] = vec4(0);
#endif

    la_main();

    float covered = 1.0;
#if BUILT_IN_VARYINGS && (POLYGON_STIPPLE || LINE_STIPPLE || POINT_SMOOTH || LINE_SMOOTH)
    covered = coverage();
    if (covered < 0.0 || stippledAway()) discard;
#endif
#if WRITES_FRAG_COLOR || WRITES_FRAG_DATA
    for (int i = 0; i < OUTPUTS; i++) la_outputs[i] = (la_FragColor + la_FragData[i]) * vec4(1, 1, 1, covered);
#if CLAMPS_OUTPUTS
    // The framebuffer would do this. But llvmpipe 22.3 has a shortcut for shaders that do not, which mixes up channels.
    for (int i = 0; i < OUTPUTS; i++) la_outputs[i] = clamp(la_outputs[i], 0.0, 1.0);
#endif
#if BUILT_IN_VARYINGS && ALPHA_FUNC != ENUM_ALWAYS
    if (!passesAlphaTest(clamp(la_outputs[0].a, 0.0, 1.0))) discard;
#endif
#elif defined(OWN_OUTPUT)
    if (!passesAlphaTest(clamp(la_alphaAfter(covered), 0.0, 1.0))) discard;
#endif
}
