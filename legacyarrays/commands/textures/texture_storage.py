"""Textures whose storage is given all at once: immutable, multisample and buffer textures."""

from functools import partial
from itertools import product

from legacyarrays.commands import queries, texture_levels
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import PROXIES, command
from legacyarrays.errors import GLError, check_enum, invalid_enum, invalid_operation, invalid_value
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.objects import check_object_size
from legacyarrays.state.texture_formats import BUFFER_FORMATS, RENDERBUFFER_FORMATS, SIZED_FORMATS, InternalFormat
from legacyarrays.state.textures import CUBE_FACES, MULTISAMPLED, Level

_LIMITS = (
    GL.MAX_ARRAY_TEXTURE_LAYERS, GL.MAX_TEXTURE_BUFFER_SIZE, GL.MAX_COLOR_TEXTURE_SAMPLES, GL.MAX_DEPTH_TEXTURE_SAMPLES,
    GL.MAX_INTEGER_SAMPLES,
)  # fmt: skip


def tex_storage(dimensions: int, gl: Machine, target: int, count: int, requested: int, *sides: int) -> None:
    """Defines the levels one by one, since an OpenGL 3.3 driver need not have glTexStorage."""
    if target in CUBE_FACES:
        raise invalid_enum("texture target for this call", target)
    first_face = CUBE_FACES[0] if target == GL.TEXTURE_CUBE_MAP else target
    place = texture_levels.find(gl, first_face, 0, dimensions, proxies=True)
    if requested not in SIZED_FORMATS and requested not in texture_levels.compressed_formats(gl):
        raise invalid_enum("sized internal format", requested)
    if min(count, *sides) < 1:
        raise invalid_value(f"levels is {count} and the size is {sides}, and all must be at least 1")
    texture, textures, size = place.texture, gl.renderer.textures, texture_levels.padded(sides, 1)
    sizes = texture.sizes(size)
    if count > len(sizes):
        raise invalid_operation(f"levels is {count}, and a {token_name(target)} of this size has at most {len(sizes)}")
    faces = (target,) if target in PROXIES else texture.faces
    if target not in PROXIES:
        if not texture.name:
            raise invalid_operation("no texture object is bound")
        texture_levels.check_mutable(texture)
    level = texture_levels.new_level(gl, place, requested, size, 0)
    if level and target not in PROXIES:
        check_object_size("the first level", len(faces) * size[0] * size[1] * size[2] * level.format.texel_bytes)
    for face, number in list(texture.levels):
        textures.describe(texture, face, number, None)
    if level is None:
        return
    texture.facts.immutable_levels = 0 if target in PROXIES else count
    for number, face in product(range(count), faces):
        if target in PROXIES:
            textures.describe(texture, face, number, level._replace(size=sizes[number]))
        else:
            textures.define(texture, face, number, level._replace(size=sizes[number]), None)
    gl.surface.refresh()
    gl.renderer.queued()


def _most_samples(gl: Machine, found: InternalFormat) -> int:
    color_limit = GL.MAX_INTEGER_SAMPLES if found.is_integer else GL.MAX_COLOR_TEXTURE_SAMPLES
    return gl.renderer.driver.limit(color_limit if found.is_color else GL.MAX_DEPTH_TEXTURE_SAMPLES)[0]


def _allocated(gl: Machine, place: texture_levels.Place, level: Level) -> Level:
    """Allocates the image, and returns the level with the driver's sample count, which may exceed the request."""
    driver = gl.renderer.driver
    gl.renderer.textures.allocate_samples(place.texture, level)
    samples = gl.surface.ask(driver.ask, driver.glGetTexLevelParameteriv, place.face, 0, GL.TEXTURE_SAMPLES)
    if samples < level.samples and all(level.size):
        gl.surface.ask(driver.glGetError)
        raise GLError(GL.OUT_OF_MEMORY, f"the driver cannot make such an image with {level.samples} samples")
    return level._replace(samples=max(samples, level.samples))


def tex_image_multisample(dimensions: int, gl: Machine, target: int, samples: int, requested: int, *rest: int) -> None:
    *sides, fixed = rest
    if PROXIES.get(target, target) not in MULTISAMPLED:
        raise invalid_enum("multisample texture target", target)
    place = texture_levels.find(gl, target, 0, dimensions, proxies=True, samples=True)
    if samples < 1:
        raise invalid_value(f"samples is {samples}, and must be at least 1")
    found = RENDERBUFFER_FORMATS.get(requested)
    if not found or found.base == GL.STENCIL_INDEX:
        raise invalid_enum("format for a multisample texture", requested)
    most = _most_samples(gl, found)
    if samples > most and target not in PROXIES:
        raise invalid_operation(f"samples is {samples}, and the limit for {token_name(requested)} is {most}")
    level = texture_levels.new_level(gl, place, requested, texture_levels.padded(sides, 1), 0, samples)
    level = level._replace(fixed_samples=bool(fixed)) if level and samples <= most else None
    if level and target not in PROXIES:
        level = _allocated(gl, place, level)
    gl.renderer.textures.describe(*place, level)
    gl.surface.refresh()


@command("glTexBuffer", listed=False)
def tex_buffer(gl: Machine, target: int, requested: int, name: int) -> None:
    texture = gl.state.bound_texture(check_enum("buffer texture target", target, (GL.TEXTURE_BUFFER,)))
    found = BUFFER_FORMATS[check_enum("format for a buffer texture", requested, BUFFER_FORMATS)]
    buffer = gl.shared.buffers.objects.get(name)
    if name and buffer is None:
        raise invalid_operation(f"{name} is not the name of a buffer that has been bound")
    gl.core.attach_buffer(texture.handle, buffer.handle if buffer else None, found.storage, found.base)
    texture.images.buffer_format = requested


for _n in 1, 2, 3:
    command(f"glTexStorage{_n}D", listed=False)(partial(tex_storage, _n))
for _n in 2, 3:
    command(f"glTexImage{_n}DMultisample", listed=False)(partial(tex_image_multisample, _n))
queries.GETTERS |= {name: partial(lambda name, gl: gl.renderer.driver.limit(name), name) for name in _LIMITS}
queries.CONSTANTS[GL.MAX_SAMPLE_MASK_WORDS] = 1
