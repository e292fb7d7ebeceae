// Lights one side of a vertex. legacyarrays/state/shading.py does the same on the CPU.

struct Light {
    int index;
    bool positional, spot;
};

#if LIGHT_COUNT
const Light lights[LIGHT_COUNT] = Light[](LIGHTS);
#endif

#if VERTEX_MATERIALS
uniform samplerBuffer la_vertexMaterials;
#endif

la_MaterialParameters materialOf(int side, vec4 color) {
#if VERTEX_MATERIALS
#define PROPERTY(n) texelFetch(la_vertexMaterials, gl_VertexID * 12 + side * 6 + n)
    la_MaterialParameters material =
        la_MaterialParameters(PROPERTY(0), PROPERTY(1), PROPERTY(2), PROPERTY(3), PROPERTY(4).x, PROPERTY(5).xyz);
#else
    la_MaterialParameters material = la_materials[side];
#endif
    int tracked = TRACKED[side];
    if (tracked == ENUM_EMISSION) material.emission = color;
    if (tracked == ENUM_AMBIENT || tracked == ENUM_AMBIENT_AND_DIFFUSE) material.ambient = color;
    if (tracked == ENUM_DIFFUSE || tracked == ENUM_AMBIENT_AND_DIFFUSE) material.diffuse = color;
    if (tracked == ENUM_SPECULAR) material.specular = color;
    return material;
}

vec3 unitLength(vec3 vector) {
    return vector * inversesqrt(max(dot(vector, vector), 1e-36));
}

// pow() leaves 0 to the power of 0 undefined, and OpenGL makes it 1.
float power(float base, float exponent) {
    return exponent == 0.0 ? 1.0 : base <= 0.0 ? 0.0 : pow(base, exponent);
}

// How much of the light's ambient, diffuse and specular colour reaches the eye.
vec3 strengths(Light light, vec3 point, vec3 normal, float shininess) {
    la_LightSourceParameters source = la_lights[light.index];
    float reach = 1.0;
    vec3 toLight = source.position.xyz;
    if (light.positional) {
        // Old programs pass three values and whatever follows them in memory, so w may be of any size.
        float w = source.position.w, weight = min(abs(w), 1.0);
        toLight = toLight / (abs(w) > 1.0 ? w : w < 0.0 ? -1.0 : 1.0) - weight * point;
        float away = length(toLight) / max(weight, 1e-9);
        reach /= source.constantAttenuation + (source.linearAttenuation + source.quadraticAttenuation * away) * away;
    }
    toLight = unitLength(toLight);
    if (light.spot) {
        float cosine = dot(-toLight, unitLength(source.spotDirection));
        reach *= cosine >= source.spotCosCutoff ? power(cosine, source.spotExponent) : 0.0;
    }
    vec3 halfway = source.halfVector.xyz;
    if (light.positional || LOCAL_VIEWER != 0)
        halfway = unitLength(toLight + (LOCAL_VIEWER != 0 ? -unitLength(point) : vec3(0, 0, 1)));
    float facing = dot(normal, toLight);
    return reach * vec3(1.0, max(facing, 0.0), facing > 0.0 ? power(dot(normal, halfway), shininess) : 0.0);
}

#if COLOR_INDEX

void shade(la_MaterialParameters material, vec3 point, vec3 normal, out vec4 primary, out vec4 secondary) {
    const vec3 luminance = vec3(0.30, 0.59, 0.11);
    float diffuse = 0.0, specular = 0.0;
#if LIGHT_COUNT
    for (int i = 0; i < LIGHT_COUNT; i++) {
        vec3 strength = strengths(lights[i], point, normal, material.shininess);
        diffuse += strength.y * dot(la_lights[lights[i].index].diffuse.rgb, luminance);
        specular += strength.z * dot(la_lights[lights[i].index].specular.rgb, luminance);
    }
#endif
    specular = min(specular, 1.0);
    vec3 ramp = material.indexes;
    float index = ramp.x + diffuse * (1.0 - specular) * (ramp.y - ramp.x) + specular * (ramp.z - ramp.x);
    primary = vec4(min(index, ramp.z), 0, 0, 1);
    secondary = vec4(0);
}

#else

void shade(la_MaterialParameters material, vec3 point, vec3 normal, out vec4 primary, out vec4 secondary) {
    vec3 matte = material.emission.rgb + material.ambient.rgb * la_lightModelAmbient.rgb;
    vec3 gloss = vec3(0);
#if LIGHT_COUNT
    for (int i = 0; i < LIGHT_COUNT; i++) {
        vec3 strength = strengths(lights[i], point, normal, material.shininess);
        matte += strength.x * material.ambient.rgb * la_lights[lights[i].index].ambient.rgb;
        matte += strength.y * material.diffuse.rgb * la_lights[lights[i].index].diffuse.rgb;
        gloss += strength.z * material.specular.rgb * la_lights[lights[i].index].specular.rgb;
    }
#endif
    primary = clamp(vec4(SEPARATE_SPECULAR != 0 ? matte : matte + gloss, material.diffuse.a), 0.0, 1.0);
    secondary = vec4(clamp(gloss, 0.0, 1.0), 0);
}

#endif
