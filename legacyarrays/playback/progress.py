"""A line on the terminal that says how far a recording has come.

Libraries' bars would take their estimates from the `time` module, which is on the virtual clock.
"""

import os
from contextlib import suppress

from legacyarrays.playback.clock import real_monotonic

_STDERR = 2  # and not sys.stderr, which the program may have replaced
_BAR_WIDTH, _USUAL_COLUMNS = 20, 80
# In real seconds: between two updates, and before a run counts as long.
_PERIOD, _LONG = 0.1, 1.0


def _span(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))


class Progress:
    """A run of known length is shown from its first frame, and any other once it has turned out to be long."""

    def __init__(self, label: str, total: int | None) -> None:
        self._label, self._total = "".join(each if each.isprintable() else "?" for each in label), total
        self._count, self._started, self._shown_at, self._shown = 0, 0.0, 0.0, ""

    def advance(self) -> None:
        now = real_monotonic()
        self._count += 1
        if self._count == 1:
            self._started, self._shown_at = now, now - 2 * _PERIOD
        is_wanted = self._total > 1 if self._total else now - self._started >= _LONG
        if is_wanted and now - self._shown_at >= _PERIOD:
            self._show()

    def close(self) -> None:
        if self._shown:
            self._show(is_last=True)
            self._shown = ""

    def _figures(self, is_last: bool) -> str:
        count, total, taken = self._count, self._total, real_monotonic() - self._started
        if not total:
            return f"  {count} frames  {_span(taken)}"
        figures = f"  [{'#' * (_BAR_WIDTH * min(count, total) // total):-<{_BAR_WIDTH}}]  {count}/{total}"
        if taken >= _LONG and 1 < count < total and not is_last:
            figures += f"  {_span(taken * (total - count) / (count - 1))} left"
        return figures

    def _show(self, is_last: bool = False) -> None:
        self._shown_at = real_monotonic()
        if not os.isatty(_STDERR):
            return
        with suppress(OSError):  # a terminal that has gone must not end the recording
            # A line that wrapped could not be written over.
            width = (os.get_terminal_size(_STDERR).columns or _USUAL_COLUMNS) - 1
            figures = self._figures(is_last)
            label = self._label[max(len(self._label) + len(figures) - width, 0) :]
            self._shown = (label + figures).ljust(len(self._shown))[-width:]
            os.write(_STDERR, ("\r" + self._shown + "\n" * is_last).encode())
