"""The parts that have been ported to moderngl."""

import moderngl
import scene
from PIL import Image

RING_SHADERS = (
    """#version 330 core
    uniform mat4 modelview, projection;
    uniform vec4 light, gold;
    in vec3 normal, position;
    out vec3 color;
    void main() {
        gl_Position = projection * modelview * vec4(position, 1);
        color = min(gold.rgb * (0.2 + max(dot(mat3(modelview) * normal, light.xyz), 0)), 1);
    }""",
    """#version 330 core
    in vec3 color;
    out vec4 pixel;
    void main() { pixel = vec4(color, 1); }""",
)
FLOOR_SHADERS = (
    """#version 330 core
    uniform mat4 modelview, projection;
    in vec2 texcoord;
    in vec3 position;
    out vec2 place;
    void main() {
        gl_Position = projection * modelview * vec4(position, 1);
        place = texcoord;
    }""",
    """#version 330 core
    uniform sampler2D tiles;
    in vec2 place;
    out vec4 pixel;
    void main() { pixel = texture(tiles, place); }""",
)


def start():
    """A context with a cleared framebuffer. A window's context would serve as well."""
    gpu = moderngl.create_context(standalone=True, backend="egl")
    gpu.simple_framebuffer(scene.SIZE).use()
    gpu.clear(*scene.SKY)
    gpu.enable(moderngl.DEPTH_TEST)
    return gpu


def draw(gpu, shaders, quads, inputs, **uniforms):
    program = gpu.program(*shaders)
    for name, value in uniforms.items():
        program[name].value = tuple(value)
    gpu.vertex_array(program, gpu.buffer(quads), *inputs, index_buffer=gpu.buffer(scene.triangles(quads))).render()


def draw_ring(gpu, **matrices):
    draw(gpu, RING_SHADERS, scene.RING, ["normal", "position"], light=scene.LIGHT, gold=scene.GOLD, **matrices)


def draw_floor(gpu, **matrices):
    gpu.texture((16, 16), 3, scene.TILES).use()
    draw(gpu, FLOOR_SHADERS, scene.FLOOR, ["texcoord", "position"], **matrices)


def save(gpu, path):
    Image.frombytes("RGB", scene.SIZE, gpu.fbo.read()).transpose(Image.Transpose.FLIP_TOP_BOTTOM).save(path)
