"""Commands whose output arguments may be omitted, and are then allocated and returned."""

from collections.abc import Callable
from typing import Any

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.api.conventions.table import RAW, adapts, add
from legacyarrays.api.entry import Function, in_order
from legacyarrays.api.flags import FLAGS
from legacyarrays.spec import limits
from legacyarrays.spec.registry import prototype

_NAME = {"length": 1, "size": 1, "type": 1}
_LOG = dict.fromkeys(("ids", "lengths", "severities", "sources", "types"), "count")
# The length of each output, or the argument that gives it.
_LENGTHS: dict[str, dict[str, Any]] = {
    "glGetSynciv": {"length": 1, "values": "count"},
    "glGetObjectLabel glGetObjectPtrLabel": {"length": 1, "label": "bufSize"},
    "glGetDebugMessageLog glGetDebugMessageLogARB": _LOG | {"messageLog": "bufSize"},
    "glGetTransformFeedbackVarying glGetTransformFeedbackVaryingEXT": _NAME | {"name": "bufSize"},
    "glGetUniformIndices": {"uniformIndices": "uniformCount"},
    "glGetActiveUniformName": {"length": 1, "uniformName": "bufSize"},
    "glGetActiveUniformBlockName": {"length": 1, "uniformBlockName": "bufSize"},
}


def _unpacked(place: Any) -> Any:
    return place.flat[0] if isinstance(place, np.ndarray) and place.size == 1 and FLAGS.SIZE_1_ARRAY_UNPACK else place


def _returning_outputs(lengths: dict[str, Any]) -> Callable[[str, Function], Function]:
    """PyOpenGL returns several outputs as a list, in the alphabetical order of their names."""

    def make(name: str, raw: Function) -> Function:
        parameters = prototype(name).parameters
        names, inputs = [each.name for each in parameters], len(parameters) - len(lengths)

        def call(*given: Any, **keywords: Any) -> Any:
            given = tuple(in_order(name, parameters, given, keywords))
            if not inputs <= len(given) <= len(names):
                return raw(*given)
            values = dict.fromkeys(names) | dict(zip(names, given, strict=False))
            for each in parameters[inputs:]:
                if values[each.name] is None:
                    length = lengths[each.name]
                    length = arguments.integer(name, length, values[length]) if length in values else length
                    kind = "b" if "char" in each.c_type else each.letter
                    values[each.name] = np.zeros(length if 0 <= length <= limits.OBJECT_BYTES else 0, kind)
            raw(*values.values())
            outputs = [_unpacked(values[each]) for each in sorted(lengths)]
            return outputs if len(outputs) > 1 else outputs[0]

        return call

    return make


for _names, _lengths in _LENGTHS.items():
    adapts(_names)(_returning_outputs(_lengths))


def _get_sync(sync: Any, pname: int, bufSize: int = 1, length: Any = None, values: Any = None) -> Any:
    values = np.zeros(1, np.int32) if values is None else values
    RAW["glGetSynciv"](sync, pname, bufSize, length, values)
    return values[: min(bufSize, 1)]


add("glGetSync", _get_sync)
