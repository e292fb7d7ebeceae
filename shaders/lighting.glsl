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

// pow() leaves 0 to the power of 0 undefined, and OpenGL makes it 1. mix() costs less than a branch.
float power(float base, float exponent) {
    return mix(pow(max(base, 0.0), exponent), 1.0, exponent == 0.0);
}

bool has(int lights, int light) {
    return (lights >> light & 1) != 0;
}

// How much of the light's ambient, diffuse and specular colour reaches the eye.
vec3 strengths(int light, vec3 point, vec3 normal, float shininess) {
    la_LightSourceParameters source = la_lights[light];
    float reach = 1.0;
    vec3 toLight = la_lightOrigins[light].xyz;
    if (has(POSITIONAL, light)) {
        toLight -= point;
        float squared = dot(toLight, toLight), nearness = inversesqrt(max(squared, 1e-36));
        toLight *= nearness;
        if (ATTENUATED != 0)
            reach /= max(1e-30, source.constantAttenuation
                + (source.linearAttenuation * nearness + source.quadraticAttenuation) * squared);
    }
    if (has(SPOTS, light)) {
        float cosine = dot(-toLight, unitLength(source.spotDirection));
        reach *= mix(0.0, power(cosine, source.spotExponent), cosine >= source.spotCosCutoff);
    }
    vec3 halfway = source.halfVector.xyz;
    if (has(POSITIONAL, light) || LOCAL_VIEWER != 0)
        halfway = unitLength(toLight + (LOCAL_VIEWER != 0 ? -unitLength(point) : vec3(0, 0, 1)));
    float facing = dot(normal, toLight);
    return reach * vec3(1.0, max(facing, 0.0), mix(0.0, power(dot(normal, halfway), shininess), facing > 0.0));
}

// EACH_LIGHT writes the lights out one by one, since a loop that is not unrolled would test their kinds as it runs.
#define ADD_LIGHT(light) addLight(light, strengths(light, point, normal, material.shininess), sums);

#if COLOR_INDEX

void addLight(int light, vec3 strength, inout vec2 sums) {
    const vec3 luminance = vec3(0.30, 0.59, 0.11);
    sums.x += strength.y * dot(la_lights[light].diffuse.rgb, luminance);
    sums.y += strength.z * dot(la_lights[light].specular.rgb, luminance);
}

void shade(la_MaterialParameters material, vec3 point, vec3 normal, out vec4 primary, out vec4 secondary) {
    vec2 sums = vec2(0);
    EACH_LIGHT(ADD_LIGHT)
    float matte = sums.x, gloss = min(sums.y, 1.0);
    vec3 ramp = material.indexes;
    float index = ramp.x + matte * (1.0 - gloss) * (ramp.y - ramp.x) + gloss * (ramp.z - ramp.x);
    primary = vec4(min(index, ramp.z), 0, 0, 1);
    secondary = vec4(0);
}

#else

// The columns of `sums` are the ambient, diffuse and specular light.
void addLight(int light, vec3 strength, inout mat3 sums) {
    sums[0] += strength.x * la_lights[light].ambient.rgb;
    sums[1] += strength.y * la_lights[light].diffuse.rgb;
    if (has(GLOSSY, light)) sums[2] += strength.z * la_lights[light].specular.rgb;
}

void shade(la_MaterialParameters material, vec3 point, vec3 normal, out vec4 primary, out vec4 secondary) {
    mat3 sums = mat3(la_lightModelAmbient.rgb, vec3(0), vec3(0));
    EACH_LIGHT(ADD_LIGHT)
    vec3 matte = material.emission.rgb + material.ambient.rgb * sums[0] + material.diffuse.rgb * sums[1];
    vec3 gloss = GLOSSY != 0 ? material.specular.rgb * sums[2] : vec3(0);
    primary = VERTEX_COLOR(vec4(SEPARATE_SPECULAR != 0 ? matte : matte + gloss, material.diffuse.a));
    secondary = vec4(VERTEX_COLOR(gloss), 1);
}

#endif
