"""One legacy OpenGL context: its state, its renderer, and the way a command reaches them."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from legacyarrays.commands import current
from legacyarrays.commands.table import Command
from legacyarrays.errors import GLError, invalid_operation
from legacyarrays.geometry.mesh import Mesh
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.letters import Letters
from legacyarrays.gpu.occlusion import Queries
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.rectangles import Rectangles
from legacyarrays.gpu.renderer import Renderer
from legacyarrays.gpu.stages import Stages
from legacyarrays.gpu.strokes import Strokes
from legacyarrays.gpu.surface import Surface
from legacyarrays.gpu.targets.framebuffer_objects import ObjectTarget, Renderbuffer
from legacyarrays.gpu.targets.target import Target
from legacyarrays.spec import dirty
from legacyarrays.spec.registry import GL, extensions
from legacyarrays.state.arrays import VertexArrays
from legacyarrays.state.feedback import Feedback, Selection
from legacyarrays.state.objects import Names, SharedObjects
from legacyarrays.state.recorder import OUTSIDE, Recorder
from legacyarrays.state.shaders import ProgramObject
from legacyarrays.state.store import State

if TYPE_CHECKING:
    from legacyarrays.commands.lists import Compiler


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
        programmable: bool = True,
    ) -> None:
        """Without `programmable`, the context reports OpenGL 1.5 and only the fixed-function extensions."""
        self.programmable = programmable
        self.client_arrays, self.error_checking = client_arrays, error_checking
        self.state = State()
        self.values = self.state.values
        self.recorder = Recorder()
        self.renderer = Renderer(driver, self.state, self.recorder, target)
        self.series, self.batches = self.renderer.series, self.renderer.batches
        self.surface = Surface(self.renderer)
        self.rectangles = Rectangles(self.renderer, self.surface)
        self.letters, self.strokes = Letters(self.renderer, self.rectangles), Strokes(self.renderer)
        self.shared = shared or SharedObjects()
        self.shared.contexts += 1

        self.error: GLError | None = None  # the one that glGetError will give
        self.compiler: Compiler | None = None
        self.recording = self.recorder  # where per-vertex calls go: the compiler's recorder, if there is one
        self.list_depth = self.list_overruns = 0
        self.selection: Selection | None = None
        self.feedback: Feedback | None = None
        self.queries: Queries | None = None
        self.render_mode: int = GL.RENDER
        self.sink: Callable[[Mesh], None] | None = None  # takes all geometry in the renderer's place
        self.capture: Callable[[Mesh], None] | None = None  # the sink of GL_RENDER mode, while geometry is captured
        self.show: Callable[[], None] | None = None  # puts an off-screen front buffer in its window

        renderer = self.renderer
        self.stages = Stages(
            renderer.queue, self.state, self.recorder, renderer.executor, renderer.programs, renderer.textures
        )
        self.program: ProgramObject | None = None
        self.framebuffers: Names[ObjectTarget] = Names()
        self.renderbuffer: Renderbuffer | None = None
        self.vertex_arrays: Names[VertexArrays] = Names()
        self.vertex_arrays.objects[0], self.vertex_array = self.state.arrays, 0

        self.version = "2.1" if programmable else "1.5"
        offered = [name for name in extensions.full_names(extensions.FROM_DRIVER) if name in driver.extensions]
        if programmable:
            offered += extensions.full_names(extensions.PROGRAMMABLE)
            self.state.buffer_bindings |= {GL.PIXEL_PACK_BUFFER: None, GL.PIXEL_UNPACK_BUFFER: None}
        self.extensions = sorted([*extensions.full_names(extensions.FIXED_FUNCTION), *offered])
        self.values[GL.POINT_SIZE_MAX] = driver.floats(GL.POINT_SIZE_RANGE, 2)[1]
        self.values[GL.VIEWPORT] = self.values[GL.SCISSOR_BOX] = (0, 0, *self.renderer.target.size)
        if not self.renderer.target.visual.double_buffered:
            self.values[GL.DRAW_BUFFER] = self.values[GL.READ_BUFFER] = GL.FRONT

    def make_current(self) -> None:
        self.record_into(self.recording)
        if self.shared.contexts > 1:
            # Another context may have changed or deleted shared objects.
            self.renderer.flush()
            self.renderer.forget_driver_state()
            self.state.arrays.plan = None
            self.surface.refresh()

    def record_into(self, recorder: Recorder) -> None:
        self.recording = recorder
        current.use(self, recorder)

    def call(self, command: Command, arguments: Sequence[Any]) -> Any:
        """Compile or execute a command. Raises GLError, which the caller passes to `note_error`."""
        if self.compiler is not None and not command.recorded:
            return self.compiler.take(command, arguments)
        return self.execute(command, arguments)

    def execute(self, command: Command, arguments: Sequence[Any]) -> Any:
        if self.recorder.mode != OUTSIDE and not command.in_block:
            raise misplaced()
        if command.read:
            arguments = command.read(self, *arguments)
        return command.run(self, *arguments)

    def note_error(self, error: GLError, call: str) -> None:
        error.call = error.call or call
        if self.error is None:
            self.error = error

    def draw(self, mesh: Mesh, keep: bool = False) -> None:
        if self.sink is not None:
            self.sink(mesh)
        elif len(mesh.blocks):
            self.renderer.draw_mesh(mesh, keep)

    def flush(self) -> None:
        """Send all queued work to the driver."""
        self.renderer.flush()

    def release(self) -> None:
        """Free what the context holds on the GPU."""
        renderer, shared = self.renderer, self.shared
        shared.contexts -= 1
        textures = list(self.state.default_textures.values())
        if not shared.contexts:
            textures += shared.textures.objects.values()
            for buffer in (*shared.buffers.objects.values(), *shared.object_buffers.objects.values()):
                renderer.buffers.release(buffer)
            for renderbuffer in shared.renderbuffers.objects.values():
                renderer.queue.add(renderer.driver.delete, "Renderbuffers", renderbuffer.gpu)
            for each in shared.programs.objects.values():
                if isinstance(each, ProgramObject) and each.executable:
                    each.executable.release(renderer.queue)
        for framebuffer in self.framebuffers.objects.values():
            framebuffer.release()
        for texture in textures:
            renderer.textures.release(texture)
        if self.queries:
            self.queries.release_all()
        self.rectangles.release()
        self.surface.release()
        self.state.dirty = dirty.ALL
        renderer.release()


def misplaced() -> GLError:
    return invalid_operation("this call may not stand between glBegin and glEnd")
