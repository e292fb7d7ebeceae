// The members of the block that goes to the fragment stage.
COLOR_SHADING vec4 color[SHOWN_SIDES];
#if SECONDARY
SECONDARY_SHADING vec4 secondary[SHOWN_SIDES];
#endif
#if FOG_MODE
float fogCoord;
#endif
#if UNIT_COUNT
vec4 texcoord[UNIT_COUNT];
#endif
#if SHAPED
// `shape` has FILLED, LINE or POINT, and then the primitive's width and length in pixels. `place` says where the
// fragment lies along and across it.
flat vec3 shape;
noperspective vec2 place;
#endif
#if PIXEL_SOURCE
noperspective vec2 source;
#endif
