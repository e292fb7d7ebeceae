"""Renderbuffers. The ARB and EXT forms are the same commands."""

from legacyarrays.commands.framebuffers import framebuffer_objects
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, check_range, invalid_operation
from legacyarrays.geometry.memory import Memory
from legacyarrays.gpu.targets.attachments import Renderbuffer
from legacyarrays.spec.registry import GL, token_name
from legacyarrays.state.objects import check_object_size
from legacyarrays.state.texture_formats import RENDERBUFFER_FORMATS


@query("glGenRenderbuffers")
def gen_renderbuffers(gl: Machine, count: int) -> range:
    return gl.shared.renderbuffers.generate(count)


@command("glIsRenderbuffer", listed=False)
def is_renderbuffer(gl: Machine, name: int) -> bool:
    return name in gl.shared.renderbuffers.objects


@command("glBindRenderbuffer{,EXT}", listed=False)
def bind_renderbuffer(gl: Machine, kind: int, name: int) -> None:
    check_enum("renderbuffer target", kind, (GL.RENDERBUFFER,))
    objects, driver = gl.shared.renderbuffers.objects, gl.renderer.driver
    if name and name not in objects:
        objects[name] = Renderbuffer(name, driver.create("Renderbuffers"))
        gl.renderer.queue.add(driver.glBindRenderbuffer, kind, objects[name].gpu)
    gl.renderbuffer = objects.get(name)


@command("glDeleteRenderbuffers", listed=False)
def delete_renderbuffers(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    renderer = gl.renderer
    for name in names.values(count, "renderbuffers"):
        if renderbuffer := gl.shared.renderbuffers.release(name):
            renderbuffer.deleted = True
            framebuffer_objects.detach(gl, renderbuffer)
            if gl.renderbuffer is renderbuffer:
                gl.renderbuffer = None
            renderer.queue.add(renderer.driver.delete, "Renderbuffers", renderbuffer.gpu)


def _renderbuffer(gl: Machine, kind: int) -> Renderbuffer:
    check_enum("renderbuffer target", kind, (GL.RENDERBUFFER,))
    if gl.renderbuffer is None:
        raise invalid_operation("no renderbuffer is bound")
    return gl.renderbuffer


@command("glRenderbufferStorageMultisample", listed=False)
def multisampled_storage(gl: Machine, kind: int, samples: int, requested: int, width: int, height: int) -> None:
    renderbuffer, queue, driver = _renderbuffer(gl, kind), gl.renderer.queue, gl.renderer.driver
    found = RENDERBUFFER_FORMATS[check_enum("renderbuffer format", requested, RENDERBUFFER_FORMATS)]
    for what, side in ("width", width), ("height", height):
        check_range(what, side, 0, driver.limit(GL.MAX_RENDERBUFFER_SIZE)[0])
    if found.is_integer and samples > (most := driver.limit(GL.MAX_INTEGER_SAMPLES)[0]):
        raise invalid_operation(f"samples is {samples}, and the limit for {token_name(requested)} is {most}")
    check_range("samples", samples, 0, driver.limit(GL.MAX_SAMPLES)[0])
    check_object_size("the renderbuffer", width * height * found.texel_bytes * max(samples, 1))
    queue.add(driver.glBindRenderbuffer, kind, renderbuffer.gpu)
    queue.add(driver.glRenderbufferStorageMultisample, kind, samples, found.storage, width, height)
    if samples:
        # The driver may allocate more samples than were requested.
        samples = gl.surface.ask(driver.ask, driver.glGetRenderbufferParameteriv, kind, GL.RENDERBUFFER_SAMPLES)
    elif gl.shared.contexts > 1:
        gl.flush()
    renderbuffer.requested_format, renderbuffer.format = requested, found
    renderbuffer.size, renderbuffer.samples = (width, height), samples
    for holder in renderbuffer.holders:
        holder.outdate()
    gl.surface.refresh()
    gl.renderer.queued()


@command("glRenderbufferStorage", listed=False)
def renderbuffer_storage(gl: Machine, kind: int, requested: int, width: int, height: int) -> None:
    multisampled_storage(gl, kind, 0, requested, width, height)


@query("glGetRenderbufferParameteriv")
def get_renderbuffer_parameter(gl: Machine, kind: int, name: int) -> int:
    renderbuffer = _renderbuffer(gl, kind)
    sizes = range(GL.RENDERBUFFER_RED_SIZE, GL.RENDERBUFFER_STENCIL_SIZE + 1)
    values = dict(zip(sizes, renderbuffer.format.channel_bits, strict=True))
    values[GL.RENDERBUFFER_WIDTH], values[GL.RENDERBUFFER_HEIGHT] = renderbuffer.size
    values[GL.RENDERBUFFER_INTERNAL_FORMAT] = renderbuffer.requested_format
    values[GL.RENDERBUFFER_SAMPLES] = renderbuffer.samples
    return values[check_enum("renderbuffer parameter", name, values)]
