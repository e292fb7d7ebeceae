// The built-in varyings and outputs, as globals that a translated shader shares with its wrapper.
#ifdef la_FRAGMENT_STAGE
vec4 la_Color, la_SecondaryColor, la_FragColor, la_FragData[8];
#else
vec4 la_FrontColor, la_BackColor, la_FrontSecondaryColor, la_BackSecondaryColor, la_ClipVertex;
#endif
#ifdef la_CLIP_DISTANCES
float la_ClipDistance[la_CLIP_DISTANCES];
#endif
vec4 la_TexCoord[8];
float la_FogFragCoord;
