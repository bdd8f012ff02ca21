"""One trace's clock, as an explanation needs it: what a window covers, and what to call a step."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

from .._call import native
from .._call.program import Program


@dataclass(frozen=True)
class Timing:
    """The steps of one trace.

    Attributes:
        times: the time of each step as the user gave it, or None if there is no clock.
        elapsed: the stamps that the library got, if it got any.
    """

    program: Program
    length: int
    times: npt.NDArray[Any] | None
    elapsed: npt.NDArray[np.float64] | None

    def reach(self, node: int, now: int, direction: int) -> tuple[int, int]:
        """How many steps from `now` a node's window begins and ends, within the trace or not."""
        kind, first, last = (*self.program.nodes[node], 0, 0, 0, 0, 0)[3:6]
        if kind in (native.Window.TIMES, native.Window.TIMES_FROM):
            assert self.elapsed is not None
            away = np.abs(self.elapsed[: self.length][now::direction] - self.elapsed[now])
            first = int(np.searchsorted(away, self.program.numbers[first], "left"))
            last = int(np.searchsorted(away, self.program.numbers[last], "right")) - 1
        closed = kind in (native.Window.STEPS, native.Window.TIMES)
        return first, last if closed else first + self.length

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
