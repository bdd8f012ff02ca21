"""One trace's clock, as an explanation needs it: what a window covers, and what to call a step."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from .._call import clock, native
from .._traces.stamps import written


class Window(NamedTuple):
    """The ends of a window as the library got them, in steps or in time. The last may be inf."""

    in_time: bool = False
    first: Any = 0
    last: Any = math.inf

    def of(self, trace: tuple[int, ...]) -> Window:
        """That of one trace, if the ends are arrays that hold one for each."""
        if not isinstance(self.first, np.ndarray):
            return self
        return Window(self.in_time, max(self.first[trace].item(), 0), self.last[trace].item())


def windows_of(nodes: Sequence[Sequence[int]], numbers: Sequence[float]) -> dict[int, Window]:
    """The window of each of the library's nodes that has one."""
    found = {}
    for row, node in enumerate(nodes):
        if len(node) > 3:
            kind, *ends = node[3:]
            in_time = kind in (native.Window.TIMES, native.Window.TIMES_FROM)
            closed = kind in (native.Window.STEPS, native.Window.TIMES)
            values = [numbers[end] if in_time else end for end in ends[: 1 + closed]]
            found[row] = Window(in_time, *values)
    return found


@dataclass(frozen=True)
class Timing:
    """The steps of one trace.

    Attributes:
        times: the time of each step as the user gave it, or None if there is no clock.
        stamps: those that the library got, if it got any.
        dates: the date of each step, if it is to be shown in place of its time.
    """

    windows: Mapping[int, Window]
    length: int
    times: npt.NDArray[Any] | None
    stamps: npt.NDArray[Any] | None
    dates: npt.NDArray[np.datetime64] | None = None

    def reach(self, node: int, now: int, direction: int) -> tuple[int, int]:
        """How many steps from `now` a node's window begins and ends, within the trace or not."""
        in_time, first, last = self.windows.get(node, Window())
        if last < 0:
            return 0, -1
        if in_time:
            assert self.stamps is not None
            elapsed, first, last = clock.fitted(self.stamps[: self.length], first, last)
            away = np.abs(elapsed[now::direction] - elapsed[now])
            return int(np.searchsorted(away, first)), int(np.searchsorted(away, last, "right")) - 1
        return first, first + self.length if last == math.inf else last

    def time(self, step: int) -> float | None:
        """The time of a step, if there is a clock and the trace has that step."""
        if self.times is None or not 0 <= step < self.length:
            return None
        return float(self._in_full(step))

    def name(self, step: int) -> str:
        """A step in words."""
        if self.time(step) is None:
            return f"step {step}"
        return f"time {self._written(step)} (step {step})"

    def between(self, one: int, other: int) -> str:
        """A range of steps in words."""
        first, last = sorted((one, other))
        if self.times is None:
            return f"in steps {first} to {last}"
        return f"from time {self._written(first)} to {self._written(last)}"

    def _written(self, step: int) -> str:
        """The time of a step, to a hundredth of the gap to its nearest neighbour or better."""
        assert self.times is not None
        if self.dates is not None:
            return written(self.dates[step])
        gaps = np.abs(self.times[: self.length].astype(np.float64) - float(self.times[step]))
        if self.times.dtype.kind != "f" or not gaps.any():
            return self._in_full(step)
        places = max(2, 2 - math.floor(math.log10(gaps[gaps > 0].min())))
        return f"{round(float(self._in_full(step)), places):.15g}"

    def _in_full(self, step: int) -> str:
        assert self.times is not None
        stamp = self.times[step]
        if self.times.dtype.kind != "f":
            return str(stamp)
        return f"{stamp:.{np.finfo(self.times.dtype).precision}g}"
