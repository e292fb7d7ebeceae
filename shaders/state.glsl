// OpenGL's state as uniform blocks, which every program shares. legacyarrays/core/draw/blocks.c packs them. The
// members are named as in GLSL 1.20's built-in uniforms.
//
// A driver binds every block that a stage declares, read or not, and llvmpipe copies those of the fragment stage at
// each change. So a stage defines a la_READS_ macro for each block that it reads. The _SPAN macros cut a block off
// after the last light or unit that is in use, so that a change sends few bytes.

struct la_Placement {
    mat4 modelViewProjection;
    mat4 modelView;
    mat4 projection;
    // The normal matrix, with a spare number in the w of each column: where the draw's material starts in la_rows,
    // where its stipple counters start there, and the factor of GL_RESCALE_NORMAL.
    mat3x4 normals;
    vec4 color;  // the current colour, since merged draws may each have their own
};

struct la_LightSourceParameters {
    vec4 ambient, diffuse, specular, position, halfVector;
    vec3 spotDirection;
    float spotExponent, spotCutoff, spotCosCutoff;
    float constantAttenuation, linearAttenuation, quadraticAttenuation;
};

struct la_MaterialParameters {
    vec4 emission, ambient, diffuse, specular;
    float shininess;
    vec3 indexes;
};

struct la_UnitParameters {
    mat4 matrix;
    mat4 objectPlanes, eyePlanes;  // a column each for S, T, R and Q
    vec4 envColor;
    float lodBias;
};

struct la_FogParameters {
    vec4 color;
    float density, start, end, scale;
};

struct la_PointParameters {
    float size, sizeMin, sizeMax, fadeThresholdSize;
    float distanceConstantAttenuation, distanceLinearAttenuation, distanceQuadraticAttenuation;
};

#ifdef la_READS_PLACEMENTS
layout(std140) uniform la_Placements { la_Placement la_placement; };
#endif
#ifdef la_READS_LIGHTS
layout(std140) uniform la_Lights {
    vec4 la_lightModelAmbient;
    vec4 la_lightOrigins[8];  // a positional light's place, or else the unit vector towards it
    la_LightSourceParameters la_lights[la_LIGHT_SPAN];
};
#endif
#ifdef la_READS_MATERIALS
layout(std140) uniform la_Materials { la_MaterialParameters la_materials[2]; };
#endif
#ifdef la_READS_UNITS
layout(std140) uniform la_Units { la_UnitParameters la_units[la_UNIT_SPAN]; };
#endif
#ifdef la_READS_SCENE
layout(std140) uniform la_Scene {
    la_FogParameters la_fog;
    la_PointParameters la_point;
    vec4 la_viewport;
    vec2 la_depthRange;
    vec2 la_polygonOffset;  // factor and units
    float la_alphaReference, la_fogIndex, la_lineWidth, la_lineStippleRepeat;
    uint la_lineStipplePattern;
    vec2 la_viewportShrinkage;
#if la_SCENE_SPAN
    vec4 la_clipPlanes[8];
    uvec4 la_polygonStipple[8];
#endif
};
#endif
