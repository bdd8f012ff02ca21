"""One trace's clock, as an explanation needs it: what a window covers, and what to call a step."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from .._call import native


class Window(NamedTuple):
    """The ends of a window as the library got them, in steps or in time. The last may be inf."""

    in_time: bool = False
    first: Any = 0
    last: Any = math.inf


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
        elapsed: the stamps that the library got, if it got any.
    """

    windows: Mapping[int, Window]
    length: int
    times: npt.NDArray[Any] | None
    elapsed: npt.NDArray[np.float64] | None

    def reach(self, node: int, now: int, direction: int) -> tuple[int, int]:
        """How many steps from `now` a node's window begins and ends, within the trace or not."""
        in_time, first, last = self.windows.get(node, Window())
        if in_time:
            assert self.elapsed is not None
            away = np.abs(self.elapsed[: self.length][now::direction] - self.elapsed[now])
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
        gaps = np.diff(self.times[: self.length][max(step - 1, 0) : step + 2].astype(np.float64))
        if self.times.dtype.kind != "f" or not gaps.size:
            return self._in_full(step)
        places = max(0, 2 - math.floor(math.log10(gaps.min())))
        return f"{round(float(self._in_full(step)), places):.15g}"

    def _in_full(self, step: int) -> str:
        assert self.times is not None
        stamp = self.times[step]
        if self.times.dtype.kind != "f":
            return str(stamp)
        return f"{stamp:.{np.finfo(self.times.dtype).precision}g}"
