"""The driver's occlusion queries."""

from legacyarrays.gpu.renderer import Renderer
from legacyarrays.spec.registry import GL
from legacyarrays.state.names import Names


class SampleCounter:
    def __init__(self, renderer: Renderer) -> None:
        self._renderer, self._driver = renderer, renderer.driver
        self._name = self._driver.create("Queries")

    def begin(self) -> None:
        self._renderer.queue.add(self._driver.glBeginQuery, GL.SAMPLES_PASSED, self._name)

    def end(self) -> None:
        self._renderer.queue.add(self._driver.glEndQuery, GL.SAMPLES_PASSED)
        self._renderer.queued()

    def result(self, name: int) -> int:
        self._renderer.flush()
        return self._driver.ask(self._driver.glGetQueryObjectuiv, self._name, name) & 0xFFFFFFFF

    def release(self) -> None:
        self._renderer.queue.add(self._driver.delete, "Queries", self._name)


class Queries(Names[SampleCounter]):
    active = 0

    def release_all(self) -> None:
        for counter in self.objects.values():
            counter.release()
