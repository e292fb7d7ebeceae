// Lights one side of a vertex. legacyarrays/core/draw/shading.c does the same on the CPU.

#if VERTEX_MATERIALS
uniform samplerBuffer la_rows;
#endif

la_MaterialParameters materialOf(int side, vec4 color) {
#if VERTEX_MATERIALS
    int row = int(materialRow + la_placement.normals[0].w) + side * 6;
#define PROPERTY(n) texelFetch(la_rows, row + n)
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

// pow() leaves 0 to the power of 0 undefined, and OpenGL makes it 1.
float power(float base, float exponent) {
    return exponent == 0.0 ? 1.0 : base <= 0.0 ? 0.0 : pow(base, exponent);
}

// How much of the light's ambient, diffuse and specular colour reaches the eye.
vec3 strengths(int light, vec3 point, vec3 normal, float shininess) {
    la_LightSourceParameters source = la_lights[light];
    bool positional = (POSITIONAL >> light & 1) != 0, spot = (SPOTS >> light & 1) != 0;
    float reach = 1.0;
    vec3 toLight = source.position.xyz;
    if (positional) {
        // Old programs pass three values and whatever follows them in memory, so w may be of any size.
        float w = source.position.w, weight = min(abs(w), 1.0);
        toLight = toLight / (abs(w) > 1.0 ? w : w < 0.0 ? -1.0 : 1.0) - weight * point;
        float away = length(toLight) / max(weight, 1e-9);
        reach /= source.constantAttenuation + (source.linearAttenuation + source.quadraticAttenuation * away) * away;
    }
    toLight = unitLength(toLight);
    if (spot) {
        float cosine = dot(-toLight, unitLength(source.spotDirection));
        reach *= cosine >= source.spotCosCutoff ? power(cosine, source.spotExponent) : 0.0;
    }
    vec3 halfway = source.halfVector.xyz;
    if (positional || LOCAL_VIEWER != 0)
        halfway = unitLength(toLight + (LOCAL_VIEWER != 0 ? -unitLength(point) : vec3(0, 0, 1)));
    float facing = dot(normal, toLight);
    return reach * vec3(1.0, max(facing, 0.0), facing > 0.0 ? power(dot(normal, halfway), shininess) : 0.0);
}

// EACH_LIGHT writes the lights out one by one, since a loop that is not unrolled would test their kinds as it runs.
#define ADD_LIGHT(light) addLight(light, material, strengths(light, point, normal, material.shininess), matte, gloss);

#if COLOR_INDEX

void addLight(int light, la_MaterialParameters material, vec3 strength, inout float matte, inout float gloss) {
    const vec3 luminance = vec3(0.30, 0.59, 0.11);
    matte += strength.y * dot(la_lights[light].diffuse.rgb, luminance);
    gloss += strength.z * dot(la_lights[light].specular.rgb, luminance);
}

void shade(la_MaterialParameters material, vec3 point, vec3 normal, out vec4 primary, out vec4 secondary) {
    float matte = 0.0, gloss = 0.0;
    EACH_LIGHT(ADD_LIGHT)
    gloss = min(gloss, 1.0);
    vec3 ramp = material.indexes;
    float index = ramp.x + matte * (1.0 - gloss) * (ramp.y - ramp.x) + gloss * (ramp.z - ramp.x);
    primary = vec4(min(index, ramp.z), 0, 0, 1);
    secondary = vec4(0);
}

#else

void addLight(int light, la_MaterialParameters material, vec3 strength, inout vec3 matte, inout vec3 gloss) {
    matte += strength.x * material.ambient.rgb * la_lights[light].ambient.rgb;
    matte += strength.y * material.diffuse.rgb * la_lights[light].diffuse.rgb;
    gloss += strength.z * material.specular.rgb * la_lights[light].specular.rgb;
}

void shade(la_MaterialParameters material, vec3 point, vec3 normal, out vec4 primary, out vec4 secondary) {
    vec3 matte = material.emission.rgb + material.ambient.rgb * la_lightModelAmbient.rgb;
    vec3 gloss = vec3(0);
    EACH_LIGHT(ADD_LIGHT)
    primary = clamp(vec4(SEPARATE_SPECULAR != 0 ? matte : matte + gloss, material.diffuse.a), 0.0, 1.0);
    secondary = vec4(clamp(gloss, 0.0, 1.0), 0);
}

#endif
