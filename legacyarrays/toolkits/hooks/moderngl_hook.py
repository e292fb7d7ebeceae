"""Programs that draw with moderngl alone, in a window for which they have not asked for the core profile.

They get the driver, with its own version of OpenGL, as if they had asked.
"""

import sys
import weakref
from functools import cache
from typing import Any

import moderngl

from legacyarrays.context import Context, current_context

_offered: weakref.WeakSet[Context] = weakref.WeakSet()


def offer(context: Context) -> None:
    """For a context that draws straight into its window."""
    _offered.add(context)
    _watch_moderngl()


def _hand_over() -> None:
    context = current_context()
    # A program that makes the layer's calls too needs one state for both.
    if context is not None and context in _offered and not {"OpenGL.GL", "legacyarrays.gl"} & sys.modules.keys():
        context._machine.flush()
        context._machine.renderer.defer(False)
        context._takes_c_calls = False
        context.make_current()


@cache
def _watch_moderngl() -> None:
    """Each of its ways to a context ends in this one function."""
    compiled = vars(moderngl)["mgl"]
    create = compiled.create_context

    def create_context(*arguments: Any, **named: Any) -> Any:
        if named.get("mode", "detect") == "detect":
            _hand_over()
        return create(*arguments, **named)

    compiled.create_context = create_context
