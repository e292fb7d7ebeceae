"""One legacy OpenGL context: its core, its renderer, and the way a command reaches them."""

from collections.abc import Callable, Sequence
from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple, Protocol

from legacyarrays.binding import Core, Handle
from legacyarrays.commands import current
from legacyarrays.commands.profile import Profile, chosen_version, working_extensions
from legacyarrays.commands.table import UPCALLS, Command
from legacyarrays.errors import BoundsError, GLError, invalid_operation
from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.rectangles import Rectangles
from legacyarrays.gpu.renderer import Renderer
from legacyarrays.gpu.surface import Surface
from legacyarrays.gpu.targets.framebuffer_objects import ObjectTarget, Renderbuffer
from legacyarrays.gpu.targets.target import Target
from legacyarrays.spec.registry import GL
from legacyarrays.spec.registry.versions import Version
from legacyarrays.state.debug import DebugOutput, Message
from legacyarrays.state.names import CoreNames, Names
from legacyarrays.state.objects import SharedObjects, unwrapped
from legacyarrays.state.store import State

Sink = Callable[[Mesh], None]


class Onlooker(Protocol):
    """While there is a sink, it hears of what changes pixels without geometry."""

    def cleared(self, mask: int, color: Vector, depth: float, stencil: int) -> None: ...

    def drawing_bitmap(self, pixels: Array, left: float, bottom: float) -> None: ...

    def blitted(self) -> None: ...


class Step(NamedTuple):
    """One of Python's commands in a display list, which any context of the group may call."""

    command: Command
    arguments: Sequence[Any]  # as its `read` has left them


class Machine:
    """The driver's context must be current whenever this is made or used."""

    def __init__(
        self,
        driver: Driver,
        target: Callable[[Queue], Target],
        *,
        shared: SharedObjects | None = None,
        client_arrays: bool = True,
        error_checking: bool = True,
        gl_version: Version | None = None,
        debug: bool = False,
    ) -> None:
        self.client_arrays = client_arrays
        self.profile = Profile.of(driver, chosen_version(gl_version), debug)
        self.extensions = working_extensions(driver)

        shared = shared or SharedObjects()
        self.debug = DebugOutput()
        self.assembly_error = (-1, "")  # the position and text of the last glProgramStringARB error
        self.labels: dict[tuple[int, int], tuple[object, bytes]] = {}  # of the objects that contexts do not share
        upcalls = SimpleNamespace(**{name: partial(answer, self) for name, answer in UPCALLS.items()})
        self.core = Core(driver.addresses_for_core(), next(iter(shared.cores), None), upcalls)
        self.core.run_cold = upcalls.run_cold
        self.common = self.core.common
        self._stats, settings = self.common.stats, self.common.settings
        settings.client_arrays = client_arrays
        self.error_checking = error_checking

        self.state = State(self.core)
        self.values = self.state.values
        self.renderer = Renderer(driver, self.core, self.state, target)
        self.surface = Surface(self.renderer)
        self.rectangles = Rectangles(self.renderer, self.surface)
        self.shared = shared.join(self.core)

        self._sink: Sink | None = None
        self.onlookers: list[Onlooker] = []
        self._show: Callable[[], None] | None = None
        self.after_cold_call: Callable[[str, Sequence[Any]], None] | None = None  # of a C program
        self.on_flushed: Callable[[], None] | None = None  # with the setting watches_flushes
        self.queries: CoreNames[Handle] = CoreNames(self.core, "queries", unwrapped)
        self.on_drawn: Callable[[range], None] | None = None  # gets an array draw's elements, while calls are traced
        self.framebuffers: Names[ObjectTarget] = Names()
        self.renderbuffer: Renderbuffer | None = None
        self.vertex_arrays: CoreNames[Handle] = CoreNames(self.core, "vertex_arrays", unwrapped)

        self.values[GL.POINT_SIZE_MAX] = driver.floats(GL.POINT_SIZE_RANGE, 2)[1]
        self.values[GL.VIEWPORT] = self.values[GL.SCISSOR_BOX] = (0, 0, *self.renderer.target.size)
        if not self.renderer.target.visual.double_buffered:
            self.values[GL.DRAW_BUFFER] = self.values[GL.READ_BUFFER] = GL.FRONT
        if self.profile.flags & GL.CONTEXT_FLAG_DEBUG_BIT:
            self.core.glEnable(GL.DEBUG_OUTPUT)

    @property
    def error(self) -> GLError | None:
        """The one that glGetError will give."""
        return self.core.error

    @error.setter
    def error(self, nothing: None) -> None:
        self.core.error = nothing

    @property
    def error_checking(self) -> bool:
        return bool(self.common.settings.raises_errors)

    @error_checking.setter
    def error_checking(self, on: bool) -> None:
        self.common.settings.raises_errors = bool(on)

    @property
    def render_mode(self) -> int:
        return int(self.common.render_mode)

    @property
    def show(self) -> Callable[[], None] | None:
        """It puts an off-screen front buffer in its window."""
        return self._show

    @show.setter
    def show(self, show: Callable[[], None] | None) -> None:
        self._show, self.common.settings.shows_front = show, show is not None

    @property
    def sink(self) -> Sink | None:
        """In GL_RENDER mode it takes all geometry, in the GPU's place."""
        return self._sink

    @sink.setter
    def sink(self, sink: Sink | None) -> None:
        self._sink, self.common.has_sink = sink, sink is not None

    def make_current(self) -> None:
        current.use(self)
        if self.shared.contexts > 1:
            # Another context may have changed or deleted shared objects.
            self.renderer.flush()
            self.renderer.forget_driver_state()
            self.surface.refresh()

    def call(self, command: Command, arguments: Sequence[Any]) -> Any:
        """Compile or execute a command. Raises GLError, which the caller passes to `note_error`."""
        if command.in_core:
            return command.run(self, *arguments)
        self._stats.python_calls += 1
        if not self.common.compiling:
            return self.execute(command, arguments)
        if not command.recorded and not command.is_compiled(arguments):
            self._catch_up()
            return self.execute(command, arguments)
        try:
            step = Step(command, self._read(command, arguments))
        except BoundsError:
            raise
        except GLError as error:
            step = _failure(command, error)
        if step.command.recorded:
            return command.run(self, *step.arguments)
        self.core.run_python(step)
        return None

    def _catch_up(self) -> None:
        """An error among the calls that were recorded earlier must not stop the one that is being made."""
        try:
            self.core.catch_up()
        except GLError as error:
            self.note_error(error, "glEnd")

    def _read(self, command: Command, arguments: Sequence[Any]) -> Sequence[Any]:
        return command.read(self, *arguments) if command.read else arguments

    def execute(self, command: Command, arguments: Sequence[Any]) -> Any:
        if self.common.in_block and not command.in_block:
            raise misplaced()
        return command.run(self, *self._read(command, arguments))

    def run_step(self, step: Step) -> None:
        command = step.command
        self._stats.python_calls += 1
        try:
            if self.common.in_block and not command.in_block:
                raise misplaced()
            command.run(self, *step.arguments)
        except GLError as error:
            error.call = error.call or command.name
            raise

    def note_error(self, error: GLError, call: str) -> None:
        error.call = error.call or call
        self.report_error(error)
        self.core.note_error(error, call)

    def report(self, message: Message) -> None:
        if not self.values[GL.DEBUG_OUTPUT]:
            return
        # The callback's own calls must not raise or clear the error that it is being told of.
        pending, is_new = self.error, self.common.error_is_new
        self.error = None
        try:
            self.debug.send(message)
        finally:
            if pending:
                self.error = None
                self.core.note_error(pending, pending.call)
                self.common.error_is_new = is_new

    def report_error(self, error: GLError) -> None:
        """The message's id is the error's code."""
        text = str(error).encode(errors="replace")
        self.report(Message(GL.DEBUG_SOURCE_API, GL.DEBUG_TYPE_ERROR, error.err, GL.DEBUG_SEVERITY_HIGH, text))

    def draw(self, mesh: Mesh, keep: bool = False) -> None:
        """Draw it, or add it to the list that is being compiled. `keep` asks for it to stay on the GPU."""
        self.core.draw_mesh(mesh.handle(self.core), keep)

    def flush(self) -> None:
        """Send all queued work to the driver."""
        self.renderer.flush()

    def release(self) -> None:
        """Free what the context holds on the GPU."""
        core, renderer, shared = self.core, self.renderer, self.shared
        shared.cores.remove(core)
        core.drop_unfinished()
        textures = list(self.state.default_textures.values())
        if not shared.contexts:
            textures += shared.textures.objects.values()
            for buffer in (*shared.buffers.objects.values(), *shared.object_buffers.objects.values()):
                core.discard_buffer(buffer.handle)
            for renderbuffer in shared.renderbuffers.objects.values():
                renderer.queue.add(renderer.driver.delete, "Renderbuffers", renderbuffer.gpu)
            while shared.syncs:
                renderer.driver.glDeleteSync(shared.syncs.popitem()[0])
            shared.labels.clear()
        for framebuffer in self.framebuffers.objects.values():
            framebuffer.release()
        for texture in textures:
            renderer.textures.release(texture)
        for name in list(self.queries.objects):
            core.delete_query(name)
        self.surface.release()
        renderer.release()


def _failure(command: Command, error: GLError) -> Step:
    """An error in a compiled command comes when the list is called."""
    return Step(Command(command.name, _raise, in_block=command.in_block), (error.err, error.reason))


def _raise(gl: Machine, code: int, reason: str) -> None:
    raise GLError(code, reason)


def misplaced() -> GLError:
    return invalid_operation("this call may not stand between glBegin and glEnd")
