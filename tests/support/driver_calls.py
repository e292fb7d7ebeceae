"""Counts calls where they enter the driver, so that those from C, from Python and from moderngl are all seen."""

import collections
import ctypes

from legacyarrays.spec.registry import prototype

DRAWS = ("glDrawArrays", "glDrawElements", "glMultiDraw")
OVERWRITE = "a write into storage that a draw may be reading"


class DriverCalls(collections.Counter):
    def __init__(self):
        super().__init__()
        self._stand_ins = {}
        self._bound, self._fresh = {}, set()

    def _count(self, name, arguments):
        self[name] += 1
        if name.startswith(DRAWS):
            self._fresh.clear()
        elif name == "glBindBuffer":
            self._bound[arguments[0]] = arguments[1]
        elif name in ("glBindBufferRange", "glBindBufferBase"):
            self._bound[arguments[0]] = arguments[2]
        elif name == "glBufferData":
            self._fresh.add(self._bound.get(arguments[0]))
        elif name == "glBufferSubData" and self._bound.get(arguments[0]) not in self._fresh:
            self[OVERWRITE] += 1

    def stand_in(self, name, address):
        """The address of a function that counts the call, and passes it on."""
        try:
            kind = prototype(name).function_type
        except KeyError:
            return address  # of a later OpenGL, which moderngl looks up and the layer never calls
        if address and name not in self._stand_ins:
            real = kind(address)

            def counted(*arguments):
                self._count(name, arguments)
                return real(*arguments)

            self._stand_ins[name] = kind(counted)
        return address and ctypes.cast(self._stand_ins[name], ctypes.c_void_p).value
