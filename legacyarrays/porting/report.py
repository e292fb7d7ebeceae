"""Says which removed features a running program uses, and what it sends to the GPU."""

import json
import os
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from legacyarrays import context
from legacyarrays.commands import current
from legacyarrays.commands.machine import Machine
from legacyarrays.context.observing import observed
from legacyarrays.porting import callers, features
from legacyarrays.porting.array_audit import ArrayAudit, Origin
from legacyarrays.porting.features import Feature
from legacyarrays.porting.tracing import Line, Tracer

FORMAT_VERSION = 1
_SPECIFYING = ("Pointer", "InterleavedArrays", "ockArrays", "PopClientAttrib", "ArrayObject")
_LINES_SHOWN = 12


class Report:
    """The first frame includes the program's set-up, so it is counted separately from the rest."""

    def __init__(self, program: str, as_json: bool = False, out: str | None = None, script: bool = True) -> None:
        """The report goes to the file `out`, or else to stdout, with the program's own output sent to stderr."""
        self._program, self._as_json, self._out = program, as_json, out and os.path.abspath(out)
        self._tracer = Tracer(self._calling, self._returned) if script else None
        self._folder, self._stdout, self._running, self._finished = os.getcwd(), -1, ExitStack(), False
        self._machines: list[Machine] = []
        self._audit = ArrayAudit()
        self._line: Line | None = None  # the source line of the call in progress
        # a call that may specify arrays, which are audited once it returns
        self._specifying: tuple[Machine, str, Line | None] | None = None
        self._elements: list[int] = []  # the glArrayElement indices since the last glEnd
        self._this_frame: Counter[tuple[Feature, str, Line | None]] = Counter()
        self._frames: list[Counter[tuple[Feature, str, Line | None]]] = []
        self._streamed = [0]  # the running total after each frame

    def start(self) -> None:
        if not self._out:
            sys.stdout.flush()
            self._stdout = os.dup(1)
            os.dup2(2, 1)
        context.watchers.append(self.watch)
        self._running.callback(context.watchers.remove, self.watch)
        if self._tracer:
            self._running.callback(self._tracer.stop)
            self._tracer.start()

    def watch(self, gl: Machine) -> None:
        self._machines.append(gl)
        gl.core.trace = self._tracer.command if self._tracer else self._calling
        gl.on_drawn = partial(self._drawn, gl)
        gl.core.set_tracing(True)
        self._running.callback(gl.core.set_tracing, False)
        if tracer := self._tracer:
            self._running.enter_context(
                observed(gl, "call", lambda command, given: tracer.command(command.name, given))
            )

    def called(self, name: str, arguments: Sequence[Any]) -> None:
        """Call after each of a native program's commands that Python implements."""
        self._calling(name, arguments)
        self._returned()

    def _calling(self, name: str, arguments: Sequence[Any], line: Line | None = None) -> None:
        self._returned()
        gl: Machine | None = getattr(current.local, "machine", None)
        if gl and not gl.common.in_block and callers.is_toolkits_call():
            return
        self._line = line
        for feature, shown in features.used_by(name, arguments):
            self._this_frame[feature, shown, line] += 1
        if gl is None:
            return
        plain = features.plain_name(name)
        if plain == "glArrayElement" and arguments and hasattr(arguments[0], "__index__"):
            self._elements.append(int(arguments[0]))
        elif plain == "glEnd" and self._elements:
            self._drawn(gl, range(min(self._elements), max(self._elements) + 1))
            self._elements = []
        elif "Elements" in plain and gl.state.arrays.element_buffer is None:
            self._this_frame[features.CLIENT_ARRAYS, name, line] += 1
        elif any(part in plain for part in _SPECIFYING):
            self._specifying = gl, name, line

    def _returned(self) -> None:
        if self._specifying:
            (gl, name, line), self._specifying = self._specifying, None
            self._audit.follow(gl.state.arrays, name, line)

    def _drawn(self, gl: Machine, elements: range) -> None:
        if not callers.is_toolkits_call():
            self._audit.drawn(gl.state.arrays, elements, len(self._frames), self._line)

    def frame(self) -> None:
        self._frames.append(self._this_frame)
        self._this_frame = Counter()
        self._streamed.append(sum(gl.renderer.stats.bytes_streamed for gl in self._machines))

    def finish(self) -> None:
        if self._finished:
            return
        self._finished = True
        self._running.close()
        if not self._machines:
            raise ValueError(f"there is nothing to report: {self._program} made no OpenGL context through legacyarrays")
        if not self._frames:
            self.frame()
        findings = self._findings()
        text = json.dumps(findings, indent=2) if self._as_json else "\n".join(_as_text(findings))
        with open(self._out or self._stdout, "w", encoding="utf-8", errors="backslashreplace") as file:
            print(text, file=file)

    def _place(self, line: Line | None) -> dict[str, Any]:
        if line is None:
            return {"file": None, "line": None}
        file = Path(self._folder, line[0])
        return {
            "file": str(file.relative_to(self._folder) if file.is_relative_to(self._folder) else file),
            "line": line[1],
        }

    def _origin(self, origin: Origin) -> dict[str, Any]:
        return {"array": origin.array, "call": origin.call, **self._place(origin.line)}

    def _findings(self) -> dict[str, Any]:
        first, *rest = self._frames
        later = sum(rest, Counter())
        uses = defaultdict(list)
        # Calls after the last frame, such as those that clean up, are listed without a count.
        for key in sorted({*first, *later, *self._this_frame}, key=lambda key: (key[2] or ("", 0), key[1])):
            feature, call, line = key
            per_frame = round(later[key] / len(rest), 2) if rest else first[key]
            uses[feature].append({"call": call, **self._place(line), "first_frame": first[key], "per_frame": per_frame})
        removed: list[dict[str, Any]] = [
            {
                "feature": feature.name,
                "replacement": feature.replacement,
                "per_frame": round(sum(use["per_frame"] for use in found), 2),
                "uses": found,
            }
            for feature, found in uses.items()
        ]
        return {
            "version": FORMAT_VERSION,
            "program": self._program,
            "frames": len(self._frames),
            "features": sorted(removed, key=lambda each: (-each["per_frame"], each["feature"])),
            "bytes_streamed": [
                after - before for before, after in zip(self._streamed, self._streamed[1:], strict=False)
            ],
            "could_be_static": [
                {**self._origin(origin), "bytes": size}
                for origin, size in sorted(self._audit.unchanging().items(), key=lambda item: (-item[1], item[0].array))
            ],
            "changed_static": [
                {**self._origin(origin), "element": change.element, "drawn_at": self._place(change.drawn_at)}
                for origin, change in self._audit.changes.items()
            ],
        }


def _where(place: dict[str, Any]) -> str:
    return f"{place['file']}:{place['line']}" if place["file"] else ""


def _rate(per_frame: float) -> str:
    return f"{per_frame:,.2f}".removesuffix(".00") + " a frame" if per_frame else "not repeated"


def _array(finding: dict[str, Any]) -> str:
    return f"  the {finding['array']} array of {finding['call']}" + (
        f" at {_where(finding)}" if finding["file"] else ""
    )


def _as_text(findings: dict[str, Any]) -> Iterator[str]:
    count, frames = len(findings["features"]), findings["frames"]
    yield (
        f"{findings['program']} used {count or 'no'} feature{'s' * (count != 1)} that core OpenGL lacks,"
        f" in {frames} frame{'s' * (frames != 1)}."
    )
    for feature in findings["features"]:
        yield f"\n{feature['feature']} ({_rate(feature['per_frame'])})"
        yield f"  Instead: {feature['replacement']}"
        busiest = sorted(feature["uses"], key=lambda use: -use["per_frame"])[:_LINES_SHOWN]
        shown = [use for use in feature["uses"] if use in busiest]
        labels = [f"{_where(use)}  {use['call']}".strip() for use in shown]
        for label, use in zip(labels, shown, strict=True):
            times = use["first_frame"]
            rate = f"{times:,} at the start" if times > 1 and not use["per_frame"] else _rate(use["per_frame"])
            yield f"  {label:<{max(map(len, labels))}}  {rate}"
        if len(feature["uses"]) > len(shown):
            yield f"  and {len(feature['uses']) - len(shown)} more, which --json lists"
    sizes = [f"{size:,}" for size in findings["bytes_streamed"]]
    yield "\nBytes streamed in each frame: " + "; ".join(
        sizes if len(sizes) <= 10 else [*sizes[:5], "...", *sizes[-4:]]
    )
    if findings["could_be_static"]:
        yield "\nArrays that never changed, and could be static or in a buffer:"
        yield from (f"{_array(each)}: {each['bytes']:,} bytes" for each in findings["could_be_static"])
    if findings["changed_static"]:
        yield "\nStatic data that changed without being specified again, which leaves the picture undefined:"
        for each in findings["changed_static"]:
            drawn = f", drawn at {_where(each['drawn_at'])}" if each["drawn_at"]["file"] else ""
            yield f"{_array(each)}: element {each['element']}{drawn}"
