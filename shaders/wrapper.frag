// Runs a program's own fragment shader, between the steps that the compatibility profile has before and after one.
#define WRAPS_SHADER
#include "fixed.frag"
#include "exchange.glsl"

void la_main();
float la_finishOutputs(float covered);

#if WRITES_FRAG_COLOR || WRITES_FRAG_DATA
layout(location = 0) out vec4 la_outputs[OUTPUTS];
#endif

// This must be a function. Mesa optimizes each shader alone, and would otherwise take these globals to be still zero
// after the call of la_main.
void presetOutputs() {
    la_FragColor = vec4(0);
    for (int i = 0; i < OUTPUTS; i++) la_FragData[i] = vec4(0);
}

void la_wrapper() {
#if BUILT_IN_VARYINGS
    bool back = SHOWN_SIDES == 2 && !gl_FrontFacing;
    la_Color = back ? given.color[SHOWN_SIDES - 1] : given.color[0];
#if SECONDARY
    la_SecondaryColor = back ? given.secondary[SHOWN_SIDES - 1] : given.secondary[0];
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
#endif

    presetOutputs();
    la_main();
    // The shader may need the neighbouring fragments for derivatives, so none is discarded before it has run.
#if PIXEL_SOURCE == ENUM_BITMAP
    if (pixel.r == 0.0) discard;
#endif

    float covered = 1.0;
#if POLYGON_STIPPLE || LINE_STIPPLE || POINT_SMOOTH || LINE_SMOOTH
    covered = coverage();
    if (covered < 0.0 || stippledAway()) discard;
#endif
#if WRITES_FRAG_COLOR || WRITES_FRAG_DATA
    for (int i = 0; i < OUTPUTS; i++) {
        vec4 color = WRITES_FRAG_DATA != 0 ? la_FragData[i] : la_FragColor;
#if CLAMPS_OUTPUTS
        // An 8-bit window clamps by itself, but without this llvmpipe 22.3 takes a shortcut that mixes up channels.
        color = clamp(color, 0.0, 1.0);
#endif
        la_outputs[i] = color * vec4(1, 1, 1, covered);
    }
    float alpha = la_outputs[0].a;
#elif FINISHES_OUTPUTS
    float alpha = la_finishOutputs(covered);
#endif
#if TESTS_ALPHA
    if (!passesAlphaTest(FRAGMENT_COLOR(alpha))) discard;
#endif
}
