"""Small moderngl draws, for tests that mix them with legacy ones."""

import moderngl

_COVER = """#version 330
uniform float depth;
void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, depth, 1); }"""
_FLAT = "#version 330\nuniform vec4 paint; out vec4 color; void main() { color = paint; }"
_SAMPLED = "#version 330\nuniform sampler2D paint; out vec4 color; void main() { color = texture(paint, vec2(0.9)); }"


def cover(gpu, color=None, depth=0.0):
    """Fill the viewport with the colour, or with the last texel of the texture in unit 0."""
    program = gpu.program(_COVER, _SAMPLED if color is None else _FLAT)
    program["depth"] = depth
    if color is not None:
        program["paint"] = (*color, 1)[:4]
    gpu.vertex_array(program, []).render(moderngl.TRIANGLES, 3)


def middle(context):
    pixels = context.read_pixels()
    return pixels[len(pixels) // 2, pixels.shape[1] // 2, :3].tolist()
