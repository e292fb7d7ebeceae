"""Saves one frame of a whole program as binary glTF or as a pickle."""

import os
from contextlib import ExitStack
from pathlib import Path

from legacyarrays import context
from legacyarrays.commands.machine import Machine
from legacyarrays.context.capture import Capture, Meshes, files
from legacyarrays.porting import callers


class Exporter:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        files.check_path(path)
        self._path = Path(path).resolve()  # the program may change its working directory
        self._running = ExitStack()
        self._captures: list[Capture] = []
        self._last_frame = Meshes()
        self._finished = False

    def start(self) -> None:
        context.watchers.append(self.watch)
        self._running.callback(context.watchers.remove, self.watch)

    def watch(self, gl: Machine) -> None:
        self._captures.append(Capture(gl, leaves_out=callers.is_toolkits_call))
        self._running.enter_context(self._captures[-1].running())

    def frame(self) -> None:
        drawn = [taken for capture in self._captures if (taken := capture.take()).steps]
        if files.is_gltf(self._path):
            drawn = [Meshes(mesh for taken in drawn for mesh in taken)] if any(drawn) else []
        if drawn:
            # A pickle is one picture, so of several contexts it holds the one that drew most.
            self._last_frame = max(drawn, key=lambda taken: len(taken.steps))

    def finish(self) -> None:
        """Write the last frame that drew something or, if no frame was finished, all that was drawn."""
        if not self._finished:
            self._finished = True
            if not self._last_frame.steps:
                self.frame()
            self._running.close()
            self._last_frame.save(self._path)
