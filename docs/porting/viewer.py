"""Draws a capture again with moderngl alone: `redraw(gpu, capture)`. `left_out(capture)` says what it cannot draw."""

import re
from types import SimpleNamespace

import moderngl
import numpy as np

GL = SimpleNamespace(
    NEVER=0x200, ADD=0x104, FRONT=0x404, BACK=0x405, FRONT_AND_BACK=0x408, EXP=0x800, NORMALIZE=0xBA1, BLEND=0xBE2,
    ALPHA=0x1906, RGB=0x1907, RGBA=0x1908, LUMINANCE=0x1909, LINE=0x1B01, FILL=0x1B02, FLAT=0x1D00, REPLACE=0x1E01,
    DECAL=0x2101, LINEAR=0x2601, CLAMP=0x2900, REPEAT=0x2901, CLIP_DISTANCE0=0x3000, CONSTANT_COLOR=0x8001,
    RESCALE_NORMAL=0x803A, INTENSITY=0x8049, CLAMP_TO_BORDER=0x812D, MIRRORED_REPEAT=0x8370, DEPTH_CLAMP=0x864F,
    LOWER_LEFT=0x8CA1, TEXTURE_1D=0xDE0,
)  # fmt: skip
COMPARISONS = "0", "<", "==", "<=", ">", "!=", ">=", "1"  # from GL_NEVER on
CULLED = {GL.FRONT: "front", GL.BACK: "back", GL.FRONT_AND_BACK: "front_and_back"}
NOT_DRAWN = {
    "the stencil test": lambda mesh: mesh.stencil_test,
    "logic operations": lambda mesh: mesh.logic_op,
    "index masks": lambda mesh: mesh.target.color_index and mesh.index_mask != 255,
    "constant blend colours": lambda mesh: mesh.blend and max(mesh.blend.factors) >= GL.CONSTANT_COLOR,
    "line stipple": lambda mesh: mesh.line_stipple and (mesh.mode == moderngl.LINES or outlines(mesh)),
    "smooth polygons": lambda mesh: mesh.polygon_smooth and mesh.mode == moderngl.TRIANGLES,
    "offset outlines": lambda mesh: mesh.polygon_offset and outlines(mesh) & {*mesh.polygon_offset.modes},
    "texture combiners": lambda mesh: any(unit.combine for unit in mesh.units),
    "3D and cube textures": lambda mesh: any(unit.texture.pixels.ndim > 3 for unit in mesh.units),
    "anisotropy and limits on the level of detail": lambda mesh: any(
        unit.texture.anisotropy > 1 or unit.texture.lod_range != (-1000, 1000) for unit in mesh.units
    ),
    "materials that change within a primitive": lambda mesh: mesh.vertex_materials is not None,
}

# Each input and uniform is named after the mesh's field that gives it. `switches` defines the names in capitals.
# Colours come in pairs, for the front and the back.
VARYINGS = "{ vec4 color[2], coords[max(UNITS, 1)], eye; vec3 gloss[2], place; vec2 size; float away; }"
VERTEX_SHADER = """
in vec4 homogeneous, lit_at, colors, unit_coords[max(UNITS, 1)];
in vec3 normals, secondary_colors;
in vec2 texcoords, color_indices;
in float fog_coords;
struct Material { vec4 ambient, diffuse, specular, emission; float shininess; };
struct Light {
    vec4 position, ambient, diffuse, specular;
    vec3 spot_direction, attenuation;
    float spot_exponent, spot_cutoff;
};
uniform Material material, back_material;
uniform Light lights[max(LIGHTS, 1)];
uniform struct { vec4 ambient; bool local_viewer, separate_specular; } light_model;
uniform struct { vec3 attenuation; float smallest, largest; } point_parameters;
uniform mat4 modelview, transform;
uniform mat3 normal_matrix;
uniform vec4 viewport, clip_planes[max(PLANES, 1)];
uniform float point_size;
out Corner VARYINGS result;
out float gl_ClipDistance[max(PLANES, 1)];
invariant gl_Position;

vec3 unit(vec3 vector) { return vector / max(length(vector), 1e-18); }
float power(float base, float exponent) { return exponent == 0 ? 1.0 : pow(max(base, 0.0), exponent); }

void shade(int side, Material surface, vec3 normal) {
    vec3 point = (modelview * lit_at).xyz, to_eye = light_model.local_viewer ? -unit(point) : vec3(0, 0, 1);
    vec4 matte = surface.emission + surface.ambient * light_model.ambient, gloss = vec4(0);
    for (int n = 0; n < LIGHTS; n++) {
        Light light = lights[n];
        vec3 way = light.position.w == 0 ? light.position.xyz : light.position.xyz / light.position.w - point;
        float reach = light.position.w == 0 ? 1.0 : 1 / dot(light.attenuation, vec3(1, length(way), dot(way, way)));
        float aim = dot(-unit(way), unit(light.spot_direction)), facing = dot(normal, unit(way));
        if (light.spot_cutoff != 180)
            reach *= aim < cos(radians(light.spot_cutoff)) ? 0.0 : power(aim, light.spot_exponent);
        float highlight = facing > 0 ? power(dot(normal, unit(unit(way) + to_eye)), surface.shininess) : 0.0;
        matte += reach * (surface.ambient * light.ambient + max(facing, 0.0) * surface.diffuse * light.diffuse);
        gloss += reach * highlight * surface.specular * light.specular;
    }
    if (!light_model.separate_specular) matte += gloss, gloss = vec4(0);
    result.color[side] = CLAMPED(vec4(matte.rgb, surface.diffuse.a));
    result.gloss[side] = CLAMPED(gloss.rgb);
}

void place_point(float away) {
    float size = point_size * inversesqrt(dot(point_parameters.attenuation, vec3(1, away, away * away)));
    result.size.x = size = clamp(size, point_parameters.smallest, point_parameters.largest);
    gl_PointSize = EXACT ? size + float(SMOOTH) : max(ceil(size - 0.5), 1.0);
    if (any(greaterThan(abs(gl_Position.xy), gl_Position.ww))) {
        gl_Position = vec4(1e6, 1e6, 2, 1);  // its centre is out of view
    } else if (!EXACT) {
        vec2 window = round((gl_Position.xy / gl_Position.w + 1) * viewport.zw * 128) / 256;
        float half_pixel = mod(gl_PointSize, 2.0) / 2;
        gl_Position.xy = ((floor(window + 0.5 - half_pixel) + half_pixel) / viewport.zw * 2 - 1) * gl_Position.w;
    }
}

void main() {
    gl_Position = transform * homogeneous;
    result.eye = modelview * homogeneous;
    vec3 normal = NORMALIZED ? unit(normal_matrix * normals) : normal_matrix * normals;
    Material front = material, back = back_material;
    TAKE_COLORS
    result.color = vec4[2](INDEXED ? color_indices.xxxx : CLAMPED(colors), color_indices.yyyy);
    result.gloss = vec3[2](SECONDARY ? CLAMPED(secondary_colors) : vec3(0), vec3(0));
    if (LIT && !INDEXED) shade(0, front, normal);
    if (TWO_SIDED && !INDEXED) shade(1, back, -normal);
    result.away = FOG_COORDS ? fog_coords : abs(result.eye.z);
    result.place.xy = texcoords, result.coords = unit_coords;
    for (int n = 0; n < PLANES; n++) gl_ClipDistance[n] = dot(result.eye, clip_planes[n]);
    if (POINTS) place_point(abs(result.eye.z));
}"""

# Core OpenGL has no wide lines, so each becomes a quad. `place` says how far a pixel is from its middle.
LINE_SHADER = """
layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;
uniform vec4 viewport, clip_planes[max(PLANES, 1)];
uniform float line_width;
in Corner VARYINGS ends[];
out Widened VARYINGS result;
out float gl_ClipDistance[max(PLANES, 1)];

vec2 in_pixels(vec4 position) { return (position.xy / position.w + 1) * viewport.zw / 2; }

// How far the end of a plain line moves along it to reach a pixel's edge, by OpenGL's diamond-exit rule.
float to_edge(vec2 end, vec2 along, vec2 major) {
    vec2 off_centre = fract(round(end * 256) / 256) - 0.5;
    float ahead = dot(off_centre, major) * sign(dot(along, major));
    return ((ahead > 0 && abs(off_centre.x) + abs(off_centre.y) >= 0.5 ? 0.5 : -0.5) - ahead) / abs(dot(along, major));
}

void main() {
    vec4 head = gl_in[0].gl_Position, tail = gl_in[1].gl_Position;
    vec2 along = normalize((tail.xy * head.w - head.xy * tail.w) * viewport.zw);
    vec2 across = EXACT ? vec2(-along.y, along.x) : abs(along.x) >= abs(along.y) ? vec2(0, 1) : vec2(1, 0);
    float width = max(EXACT ? line_width : floor(line_width + 0.5), 1.0) + float(SMOOTH);
    bool is_ahead = head.w > 0 && tail.w > 0;  // of the eye, so that its ends have a place on the screen
    float span = is_ahead ? distance(in_pixels(head), in_pixels(tail)) + 1 : 1e6;
    for (int corner = 0; corner < 4; corner++) {
        int end = corner / 2;
        float aside = (corner % 2 - 0.5) * width;
        gl_Position = gl_in[end].gl_Position;
        float beyond = SMOOTH ? end - 0.5 : EXACT ? 0.0 : to_edge(in_pixels(gl_Position), along, across.yx);
        gl_Position.xy += 2 * (aside * across + beyond * along) / viewport.zw * gl_Position.w;
        for (int n = 0; n < PLANES; n++) gl_ClipDistance[n] = dot(ends[end].eye, clip_planes[n]);
        result.color = ends[end].color, result.gloss = ends[end].gloss, result.coords = ends[end].coords;
        result.away = ends[end].away, result.size = vec2(width, span);
        result.place = vec3(aside, is_ahead ? (end - 0.5) * span : 0.0, 1) * gl_Position.w;
        EmitVertex();
    }
}"""

FRAGMENT_SHADER = """
struct Texture { int target, environment, format, wrap_s, wrap_t, mag_filter; vec4 border_color; float lod_bias; };
struct Unit { Texture texture; vec4 color; float lod_bias; bool sprite; };
uniform Unit units[max(UNITS, 1)];
uniform sampler2D samplers[UNITS + 1];  // the last has the bitmap or the image
uniform struct { int mode; vec4 color; float density, start, end, color_index; } fog;
uniform struct { float reference; } alpha_test;
uniform uint polygon_stipple[32];
uniform int point_sprite;
in LAST_STAGE VARYINGS given;
out vec4 pixel;

// A moderngl texture can only repeat or stop at its edge, so the other ways to wrap are done here.
vec4 texel(sampler2D image, Unit unit, vec2 at) {
    ivec2 wraps = ivec2(unit.texture.wrap_s, unit.texture.wrap_t);
    bvec2 clamped = equal(wraps, ivec2(CLAMP)), bordered = equal(wraps, ivec2(CLAMP_TO_BORDER));
    bvec2 mirrored = equal(wraps, ivec2(MIRRORED_REPEAT));
    vec2 place = mix(mix(at, 1 - abs(mod(at, 2.0) - 1), mirrored), CLAMPED(at), clamped);
    vec2 inside = CLAMPED(min(place, 1 - place) * textureSize(image, 0) + 0.5);
    if (unit.texture.mag_filter != LINEAR) inside = step(0.5, inside);
    inside = mix(vec2(1), inside, vec2(clamped) + vec2(bordered));
    float bias = unit.lod_bias + unit.texture.lod_bias;
    vec4 found = any(clamped) || any(mirrored)
        ? textureGrad(image, place, dFdx(at) * exp2(bias), dFdy(at) * exp2(bias))
        : texture(image, at, bias);
    return mix(unit.texture.border_color, found, inside.x * inside.y);
}

vec4 textured(vec4 color, sampler2D image, Unit unit, vec4 coord) {
    vec2 at = POINTS && unit.sprite ? gl_PointCoord : coord.xy / coord.w;
    if (POINTS && unit.sprite && point_sprite == LOWER_LEFT) at.y = 1 - at.y;
    if (unit.texture.target == TEXTURE_1D) at.y = 0.5;
    int mode = unit.texture.environment, format = unit.texture.format;
    vec4 taken = texel(image, unit, at), made = color * taken;
    if (mode == BLEND) made = mix(color, unit.color, taken);
    if (mode == ADD) made = CLAMPED(color + taken);
    if (format != INTENSITY) made.a = color.a * taken.a;
    if (mode == REPLACE) made = taken;
    if (mode == DECAL) made = format == RGB || format == RGBA ? vec4(mix(color, taken, taken.a).rgb, color.a) : color;
    return vec4(format == ALPHA ? color.rgb : made.rgb, format == RGB || format == LUMINANCE ? color.a : made.a);
}

float coverage() {
    if (POINTS) return CLAMPED((0.5 - length(gl_PointCoord - 0.5)) * (given.size.x + 1)) * min(given.size.x, 1.0);
    vec2 inside = CLAMPED(given.size / 2 - abs(given.place.xy / given.place.z));
    return inside.x * min(inside.y, given.size.y - 1);
}

float visibility() {
    float depth = fog.density * given.away, span = fog.end == fog.start ? 1.0 : fog.end - fog.start;
    return CLAMPED(fog.mode == LINEAR ? (fog.end - given.away) / span : exp(-depth * (fog.mode == EXP ? 1.0 : depth)));
}

void main() {
    bool back = TWO_SIDED && BACK_FACING;
    vec4 color = back ? given.color[1] : given.color[0];
    if (IMAGE) color = texture(samplers[UNITS], given.place.xy) * (INDEXED ? 255 : 1);
    float index = color.r + (FOGGY ? (1 - visibility()) * fog.color_index : 0.0);
    TEXTURE_EACH
    color.rgb = CLAMPED(color.rgb + (back ? given.gloss[1] : given.gloss[0]));
    if (FOGGY) color.rgb = mix(CLAMPED(fog.color.rgb), color.rgb, visibility());
    if (SMOOTH) color.a *= coverage();
    if (SMOOTH && coverage() == 0 || BITMAP && texture(samplers[UNITS], given.place.xy).r == 0) discard;
    if (STIPPLED && (polygon_stipple[int(gl_FragCoord.y) % 32] >> int(gl_FragCoord.x) % 32 & 1u) == 0u) discard;
    float alpha = round(color.a * 255), reference = round(alpha_test.reference * 255);
    if (!(PASSES_ALPHA_TEST)) discard;
    pixel = INDEXED ? vec4(mod(floor(index + 0.5), 256.0) / 255) : color;
}"""


def switches(mesh):
    """What the shaders are compiled for. EXACT points and lines have their true size, and others cover whole pixels."""
    points, lines = mesh.mode == moderngl.POINTS, mesh.mode == moderngl.LINES
    sprites = points and mesh.point_sprite
    smooth = not (mesh.multisample or sprites) and (mesh.point_smooth if points else lines and mesh.line_smooth)
    wide = lines and (smooth or mesh.line_width >= (1.01 if mesh.multisample else 1.5))
    flags = {
        "POINTS": points, "SMOOTH": smooth, "EXACT": smooth or sprites or mesh.multisample, "LIT": mesh.material,
        "TWO_SIDED": mesh.back_material, "NORMALIZED": mesh.normal_scaling == GL.NORMALIZE, "FOGGY": mesh.fog,
        "FOG_COORDS": mesh.fog_coords is not None, "SECONDARY": mesh.secondary_colors is not None,
        "STIPPLED": mesh.polygon_stipple and not (points or lines), "INDEXED": mesh.target.color_index,
        "IMAGE": mesh.kind == "image", "BITMAP": mesh.kind == "bitmap",
    }  # fmt: skip
    test = COMPARISONS[mesh.alpha_test.func - GL.NEVER] if mesh.alpha_test else "1"
    sides = {"front": mesh.material, "back": mesh.back_material}
    taken = [f"{side}.{name} = colors;" for side, each in sides.items() if each for name in each.from_colors]
    texturing = "color = textured(color, samplers[{0}], units[{0}], given.coords[{0}]);"
    return vars(GL) | {name: "true" if on else "false" for name, on in flags.items()} | {
        "LIGHTS": len(mesh.lights), "PLANES": len(mesh.clip_planes), "UNITS": len(mesh.units),
        "VARYINGS": VARYINGS, "LAST_STAGE": "Widened" if wide else "Corner", "CLAMPED(x)": "clamp(x, 0.0, 1.0)",
        "BACK_FACING": f"bool({mesh.back})" if points or lines else "!gl_FrontFacing",
        "PASSES_ALPHA_TEST": f"bool({test})" if test.isdigit() else f"alpha {test} reference",
        "TAKE_COLORS": "".join(taken), "TEXTURE_EACH": "".join(map(texturing.format, range(len(mesh.units)))),
    }  # fmt: skip


def changed(mesh, **fields):
    return SimpleNamespace(**vars(mesh) | fields)


def completed(mesh):
    """With what the shaders need besides its own fields."""
    modelview = mesh.modelview.astype(float)
    normal_matrix = np.linalg.inv(modelview).T[:3, :3] if np.linalg.det(modelview) else np.eye(3)
    if mesh.normal_scaling == GL.RESCALE_NORMAL:
        normal_matrix /= np.linalg.norm(normal_matrix[2])
    lit_at = mesh.homogeneous / np.where(mesh.homogeneous[:, 3:], mesh.homogeneous[:, 3:], 1)
    if mesh.shade_model == GL.FLAT:
        lit_at[mesh.indices] = lit_at[mesh.indices[:, [mesh.provoking_corner]]]
    transform, samplers = modelview @ mesh.projection, range(len(mesh.units) + 1)
    return changed(mesh, transform=transform, normal_matrix=normal_matrix, lit_at=lit_at, samplers=samplers, back=0)


def outlines(mesh):
    return {*mesh.polygon_mode} - {GL.FILL} if mesh.mode == moderngl.TRIANGLES else set()


def by_polygon_mode(mesh):
    """moderngl's wireframe would show the diagonals of quads, so each side becomes lines or points of its own."""
    backs = np.linalg.det((mesh.homogeneous @ mesh.transform)[mesh.indices][..., [0, 1, 3]]) <= 0
    for back, mode in enumerate(mesh.polygon_mode):
        triangles, edges = mesh.indices[backs == back], mesh.edges[backs == back]
        lines = np.dstack([triangles, np.roll(triangles, -1, axis=1)])[edges][:, :: -1 if mesh.clockwise else 1]
        forms = {GL.FILL: (moderngl.TRIANGLES, triangles), GL.LINE: (moderngl.LINES, lines)}
        kind, indices = forms.get(mode, (moderngl.POINTS, lines[:, 0]))
        if len(indices) and mesh.cull not in (GL.FRONT + back, GL.FRONT_AND_BACK):
            yield changed(mesh, mode=kind, indices=np.ascontiguousarray(indices), back=back)


def field(value, name):
    """Follow a name such as lights[0].position. None where the way ends early."""
    for part in re.findall(r"\w+", name):
        value = value[int(part)] if value and part.isdigit() else getattr(value, part, None)
    return value


class Viewer:
    """It keeps its programs and textures until `release`."""

    def __init__(self, gpu):
        self.gpu, self.programs, self.textures = gpu, {}, {}

    def program(self, mesh):
        defined = switches(mesh)
        head = "#version 330 core\n" + "".join(f"#define {name} {value}\n" for name, value in defined.items())
        if head not in self.programs:
            widening = head + LINE_SHADER if defined["LAST_STAGE"] == "Widened" else None
            self.programs[head] = self.gpu.program(head + VERTEX_SHADER, head + FRAGMENT_SHADER, widening)
        return self.programs[head]

    def texture(self, texture):
        if id(texture) not in self.textures:
            made = self.gpu.texture(texture.pixels.shape[1::-1], 4, texture.pixels)
            made.build_mipmaps(0, len(texture.mipmaps))
            for level, pixels in enumerate(texture.mipmaps, 1):
                made.write(pixels, level=level)
            made.filter = texture.min_filter, texture.mag_filter
            made.repeat_x, made.repeat_y = texture.wrap_s == GL.REPEAT, texture.wrap_t == GL.REPEAT
            self.textures[id(texture)] = made, texture  # no other gets its id while it is kept
        return self.textures[id(texture)][0]

    def image(self, pixels):
        made = self.gpu.texture(pixels.shape[1::-1], pixels[0, 0].size, pixels)
        made.filter, made.repeat_x, made.repeat_y = (moderngl.NEAREST, moderngl.NEAREST), False, False
        return made

    def set_state(self, mesh):
        gpu, depth, offset = self.gpu, mesh.depth_test, mesh.polygon_offset
        filled = mesh.mode == moderngl.TRIANGLES
        tests = {gpu.DEPTH_TEST: depth, gpu.BLEND: mesh.blend, gpu.CULL_FACE: filled and mesh.cull}
        gpu.enable_only(gpu.PROGRAM_POINT_SIZE | sum(flag for flag, on in tests.items() if on))
        gpu.viewport, gpu.multisample = mesh.viewport, mesh.multisample
        gpu.front_face, gpu.cull_face = "ccw", CULLED[mesh.cull or GL.BACK]
        gpu.polygon_offset = (offset.factor, offset.units) if filled and offset and GL.FILL in offset.modes else (0, 0)
        if depth:
            gpu.depth_func = COMPARISONS[depth.func - GL.NEVER]
        if mesh.blend:
            gpu.blend_func, gpu.blend_equation = mesh.blend.factors, mesh.blend.equations
        gpu.depth_clamp_range = mesh.depth_range  # moderngl's only way to a depth range turns clamping on too
        clipping = {GL.CLIP_DISTANCE0 + plane: plane < len(mesh.clip_planes) for plane in range(8)}
        for switch, on in (clipping | {GL.DEPTH_CLAMP: mesh.depth_clamp}).items():
            (gpu.enable_direct if on else gpu.disable_direct)(switch)

    def draw_mesh(self, mesh):
        gpu, program, inputs = self.gpu, self.program(mesh), []
        for name in program:
            member, value = program[name], field(mesh, name)
            if isinstance(member, moderngl.Uniform) and value is not None:
                member.write(np.resize(np.asarray(value, member.fmt[-1]), member.array_length * member.dimension))
            elif isinstance(member, moderngl.Attribute) and value is not None and value.size:
                inputs.append((gpu.buffer(value), f"{value[0].size}f", name))
        images = [] if mesh.image is None else [self.image(mesh.image)]
        for number, texture in enumerate([self.texture(unit.texture) for unit in mesh.units] + images):
            texture.use(number)
        self.set_state(mesh)
        indices = gpu.buffer(mesh.indices)
        vertices = gpu.vertex_array(program, inputs, indices)
        vertices.render(mesh.mode)
        for each in vertices, indices, *images, *(buffer for buffer, _, _ in inputs):
            each.release()

    def draw(self, step):
        """Into the framebuffer that is in use."""
        screen, clears = self.gpu.fbo, step.kind == "clear"
        screen.scissor = step.scissor
        screen.color_mask = (False,) * 4 if clears and not step.color else step.color_mask
        screen.depth_mask = step.depth is not None if clears else bool(step.depth_test and step.depth_test.writes)
        screen.use()  # only this sends the colour mask
        if clears:
            color = step.color if step.color_index is None else (step.color_index / 255,) * 4
            screen.clear(color=color or (0, 0, 0, 0), depth=step.depth or 0, viewport=step.scissor)
        elif all(unit.texture.pixels.ndim == 3 for unit in step.units):
            for mesh in by_polygon_mode(completed(step)) if outlines(step) else [completed(step)]:
                self.draw_mesh(mesh)
        else:
            self.draw(changed(step, units=()))

    def release(self):
        for each in *self.programs.values(), *(made for made, _ in self.textures.values()):
            each.release()


def shown(capture):
    """What was drawn into other framebuffers has become the textures of these steps."""
    target = capture.target
    return [step for step in capture.steps if step.target.framebuffer == target.framebuffer]


def left_out(capture):
    """The names of all that may make the picture differ from the original."""
    meshes = [step for step in shown(capture) if step.kind != "clear"]
    return capture.missing | {name for name, is_used in NOT_DRAWN.items() if any(map(is_used, meshes))}


def redraw(gpu, capture):
    """The picture, as (height, width, 3) bytes with the top row first. It changes the state of `gpu`."""
    viewer, target, before = Viewer(gpu), capture.target, gpu.fbo
    if target is None:
        raise ValueError("nothing was drawn during the capture")
    size, channels, samples = target.size, 3 + target.has_alpha, min(target.samples, gpu.max_samples)
    color, plain = gpu.renderbuffer(size, channels, samples), gpu.renderbuffer(size, channels)
    depth = gpu.depth_renderbuffer(size, samples)
    screen, resolved = gpu.framebuffer(color, depth), gpu.framebuffer(plain)
    screen.use()
    screen.clear()
    for step in shown(capture):
        viewer.draw(step)
    screen.scissor = None
    gpu.copy_framebuffer(resolved, screen)
    pixels = np.frombuffer(resolved.read(), np.uint8).reshape(size[1], size[0], 3)[::-1]
    (before or gpu.simple_framebuffer((1, 1))).use()  # moderngl must not be left using one that is released
    for each in viewer, screen, resolved, color, depth, plain:
        each.release()
    return capture.palette[pixels[..., 0], :3] if target.color_index else pixels
