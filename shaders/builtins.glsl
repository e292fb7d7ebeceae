// What stands in front of a translated shader: the compatibility profile's built-in names, with la_ in the place of gl_.
// It defines no function, since several shaders of one stage may be linked together.
#define la_LIGHT_SPAN 8
#define la_UNIT_SPAN 8
#define la_SCENE_SPAN 1
#include "state.glsl"
#include "exchange.glsl"

const int la_MaxLights = 8, la_MaxClipPlanes = 8, la_MaxTextureUnits = 8, la_MaxTextureCoords = 8;

#define la_EIGHT(type, each) type[8](each(0), each(1), each(2), each(3), each(4), each(5), each(6), each(7))

#define la_ModelViewMatrix la_placement.modelView
#define la_ModelViewMatrixInverse inverse(la_ModelViewMatrix)
#define la_ModelViewMatrixTranspose transpose(la_ModelViewMatrix)
#define la_ModelViewMatrixInverseTranspose transpose(la_ModelViewMatrixInverse)
#define la_ProjectionMatrix la_placement.projection
#define la_ProjectionMatrixInverse inverse(la_ProjectionMatrix)
#define la_ProjectionMatrixTranspose transpose(la_ProjectionMatrix)
#define la_ProjectionMatrixInverseTranspose transpose(la_ProjectionMatrixInverse)
#define la_ModelViewProjectionMatrix la_placement.modelViewProjection
#define la_ModelViewProjectionMatrixInverse inverse(la_ModelViewProjectionMatrix)
#define la_ModelViewProjectionMatrixTranspose transpose(la_ModelViewProjectionMatrix)
#define la_ModelViewProjectionMatrixInverseTranspose transpose(la_ModelViewProjectionMatrixInverse)
#define la_NormalMatrix mat3(la_placement.normals)
#define la_NormalScale la_placement.normals[2].w

#define la_matrixOf(n) la_units[n].matrix
#define la_inverseOf(n) inverse(la_matrixOf(n))
#define la_transposeOf(n) transpose(la_matrixOf(n))
#define la_inverseTransposeOf(n) transpose(la_inverseOf(n))
#define la_TextureMatrix la_EIGHT(mat4, la_matrixOf)
#define la_TextureMatrixInverse la_EIGHT(mat4, la_inverseOf)
#define la_TextureMatrixTranspose la_EIGHT(mat4, la_transposeOf)
#define la_TextureMatrixInverseTranspose la_EIGHT(mat4, la_inverseTransposeOf)

#define la_envColorOf(n) la_units[n].envColor
#define la_TextureEnvColor la_EIGHT(vec4, la_envColorOf)
#define la_FOUR(a, b, c, d, plane) la_units[a].plane, la_units[b].plane, la_units[c].plane, la_units[d].plane
#define la_PLANES(kind, axis) vec4[8](la_FOUR(0, 1, 2, 3, kind[axis]), la_FOUR(4, 5, 6, 7, kind[axis]))
#define la_EyePlaneS la_PLANES(eyePlanes, 0)
#define la_EyePlaneT la_PLANES(eyePlanes, 1)
#define la_EyePlaneR la_PLANES(eyePlanes, 2)
#define la_EyePlaneQ la_PLANES(eyePlanes, 3)
#define la_ObjectPlaneS la_PLANES(objectPlanes, 0)
#define la_ObjectPlaneT la_PLANES(objectPlanes, 1)
#define la_ObjectPlaneR la_PLANES(objectPlanes, 2)
#define la_ObjectPlaneQ la_PLANES(objectPlanes, 3)

#define la_ClipPlane la_clipPlanes
#define la_Point la_point
// The scale is worked out afresh, since the block holds 1 for it when the fog's start and end are equal.
#define la_Fog la_FogParameters(la_fog.color, la_fog.density, la_fog.start, la_fog.end, 1.0 / (la_fog.end - la_fog.start))

struct la_LightModelParameters { vec4 ambient; };
struct la_LightModelProducts { vec4 sceneColor; };
struct la_LightProducts { vec4 ambient, diffuse, specular; };

#define la_LightSource la_lights
#define la_LightModel la_LightModelParameters(la_lightModelAmbient)
#define la_FrontMaterial la_materials[0]
#define la_BackMaterial la_materials[1]
#define la_glowOf(material) (material.emission + material.ambient * la_lightModelAmbient).rgb
#define la_sceneColorOf(material) la_LightModelProducts(vec4(la_glowOf(material), material.diffuse.a))
#define la_FrontLightModelProduct la_sceneColorOf(la_FrontMaterial)
#define la_BackLightModelProduct la_sceneColorOf(la_BackMaterial)
#define la_lit(material, n, part) (material.part * vec4(la_lights[n].part.rgb, 1))
#define la_productsOf(of, n) la_LightProducts(la_lit(of, n, ambient), la_lit(of, n, diffuse), la_lit(of, n, specular))
#define la_frontProductsOf(n) la_productsOf(la_FrontMaterial, n)
#define la_backProductsOf(n) la_productsOf(la_BackMaterial, n)
#define la_FrontLightProduct la_EIGHT(la_LightProducts, la_frontProductsOf)
#define la_BackLightProduct la_EIGHT(la_LightProducts, la_backProductsOf)

#ifdef la_VERTEX_STAGE
in vec4 la_Vertex, la_Color, la_SecondaryColor;
in vec3 la_Normal;
in float la_FogCoord;
in vec4 la_MultiTexCoord0, la_MultiTexCoord1, la_MultiTexCoord2, la_MultiTexCoord3;
in vec4 la_MultiTexCoord4, la_MultiTexCoord5, la_MultiTexCoord6, la_MultiTexCoord7;
// The layer copies vertices into its own buffers, so the driver's gl_VertexID is not the program's. x and y hold the
// high and low 16 bits of a number. If z is 1, that is the program's gl_VertexID, and else it is added to the driver's.
in vec3 la_vertexNumber;
#define la_VertexID ((int(la_vertexNumber.x) << 16 | int(la_vertexNumber.y)) + (la_vertexNumber.z == 0.0 ? gl_VertexID : 0))
#define la_ftransform() (la_ModelViewProjectionMatrix * la_Vertex)
#endif
