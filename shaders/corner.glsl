// The members of the block that goes from the vertex stage to primitives.geom.
vec4 color[SIDES];
#if SECONDARY
vec4 secondary[SIDES];
#endif
#if FOG_MODE
float fogCoord;
#endif
#if UNIT_COUNT
vec4 texcoord[UNIT_COUNT];
#endif
flat int id;
float edgeFlag, pointSize;
#if CLIP_PLANE_COUNT
float clipDistance[CLIP_PLANE_COUNT];
#endif
