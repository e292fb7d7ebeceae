// The members of the block that passes from stage to stage.
COLOR_SHADING vec4 color[SIDES];
#if SECONDARY
SECONDARY_SHADING vec4 secondary[SIDES];
#endif
#if FOG_MODE
float fogCoord;
#endif
#if UNIT_COUNT
vec4 texcoord[UNIT_COUNT];
#endif
#if SHAPED
// What the primitive is, then its width and length in pixels, and the fragment's place along and across it.
flat vec3 shape;
noperspective vec2 place;
#endif
#if PIXEL_SOURCE
noperspective vec2 source;
#endif
