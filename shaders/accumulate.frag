// One step of glAccum. Blending does the rest.
uniform sampler2D la_pixels;
uniform vec2 scaleAndBias;

layout(location = 0) out vec4 outputs[2];

void main() {
    outputs[0] = outputs[1] = texelFetch(la_pixels, ivec2(gl_FragCoord.xy), 0) * scaleAndBias.x + scaleAndBias.y;
}
