"""Saves one frame of a whole program as binary glTF."""

import os
from contextlib import ExitStack
from pathlib import Path

from legacyarrays import context
from legacyarrays.commands.machine import Machine
from legacyarrays.context.capture import Capture
from legacyarrays.context.captured import Mesh
from legacyarrays.porting import callers


class Exporter:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        from legacyarrays.context import gltf

        gltf.check_path(path)
        self._path = Path(path).resolve()  # the program may change its folder
        self._save = gltf.save
        self._running = ExitStack()
        self._captures: list[Capture] = []
        self._last_frame: list[Mesh] = []
        self._finished = False

    def start(self) -> None:
        context.watchers.append(self.watch)
        self._running.callback(context.watchers.remove, self.watch)

    def watch(self, gl: Machine) -> None:
        self._captures.append(Capture(gl, leaves_out=callers.is_toolkits_call))
        self._running.enter_context(self._captures[-1].running())

    def frame(self) -> None:
        self._last_frame = [mesh for capture in self._captures for mesh in capture.take()] or self._last_frame

    def finish(self) -> None:
        """Write the last frame that had geometry or, if no frame was finished, all that was drawn."""
        if not self._finished:
            self._finished = True
            if not self._last_frame:
                self.frame()
            self._running.close()
            self._save(self._last_frame, self._path)
