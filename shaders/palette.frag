// Shows a colour-index buffer. la_pixels holds its two planes of four bits, one above the other.
uniform sampler2D la_pixels;
uniform sampler2D la_palette;

layout(location = 0) out vec4 color;

int plane(int number) {
    ivec2 at = ivec2(gl_FragCoord.xy) + ivec2(0, number * textureSize(la_pixels, 0).y / 2);
    return int(dot(round(texelFetch(la_pixels, at, 0)), vec4(1, 2, 4, 8)));
}

void main() {
    color = texelFetch(la_palette, ivec2(plane(0) + 16 * plane(1), 0), 0);
}
