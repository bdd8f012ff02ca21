"""Each trace's own clock: from a step's `time` to the ticks since the trace began.

The library compares differences of ticks exactly. A call on a whole trace forgives rounding by
moving the windows' ends to suit its stamps, but a monitor must fix its ends before it has seen any.
So it moves them only by `clock.SNAP`, and takes the rounding out of the stamps instead.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import numpy.typing as npt

from .._call import checks, clock
from .._call.native import Function, Window
from .._call.stamps import MISSING, absolute
from .native import Parts

Array: TypeAlias = npt.NDArray[Any]

PER_SECOND = 10**9
"""Dates and durations are counted in nanoseconds, since a later one may be finer than the first."""

_KINDS = {"M": "dates", "m": "durations", "i": "numbers", "f": "numbers"}
_PLAIN: dict[type, np.dtype[Any]] = {float: np.dtype(np.float64), int: np.dtype(np.int64)}
_FINEST = 10**9


def read(time: Any) -> Array:
    """One stamp, or one for each trace, as `absolute` gives them."""
    if type(time) is float:
        return np.array(time)
    if hasattr(time, "shape") or isinstance(time, (int, float, list, tuple)):
        return absolute(time)
    return absolute([time]).reshape(())


def fit_ends(parts: Parts) -> int:
    """Put the times in a program into ticks that make them whole. Return the ticks in a unit."""
    outward = {term[2]: 1 for term in parts.terms if term[0] == Function.SHIFT}
    for *_, window, first, last in parts.nodes:
        if window in (Window.TIMES, Window.TIMES_FROM):
            outward[first] = -1
        if window == Window.TIMES:
            outward[last] = 1
    ends = {place: Fraction(repr(parts.numbers[place])) for place in outward}
    scale = math.lcm(*[end.denominator for end in ends.values()])
    scale = scale if scale <= _FINEST else 1
    for place, end in ends.items():
        slack = min(abs(end) * scale * clock.SNAP, Fraction(1, 4))
        parts.numbers[place] = float(end * scale + outward[place] * slack)
    return scale if ends else 0


class Clocks(NamedTuple):
    """The clocks of a batch. Each array has the batch's shape, and none is ever changed.

    One trace's clock in int64 or float64 holds Python's numbers, which are ten times as quick.

    Attributes:
        scale: the ticks in a unit of the stamps, or 0 if the formula measures no time.
        fresh: which traces have no step, so that the other arrays mean nothing.
        first, latest: stamps, as they came.
        ticks: from the first to the latest.
        gap: the shortest time that has passed between two float stamps.
    """

    scale: int
    fresh: Any
    first: Any
    latest: Any
    ticks: Any
    gap: Any

    @classmethod
    def new(cls, scale: int, like: Array, shape: tuple[int, ...]) -> Clocks:
        """Clocks that have not started, for stamps `like` these."""
        zeros = np.zeros(shape, like.dtype)
        return cls(scale, np.ones(shape, bool), zeros, zeros, np.zeros(shape), np.zeros(shape))

    def least_elapsed(self) -> float:
        """The least time that has passed in a trace where some has, or else 0."""
        ticks = np.asarray(self.ticks)
        return float(ticks[ticks > 0].min()) / self.scale if ticks.any() else 0.0

    def advanced(self, now: Array) -> Clocks:
        """The clocks after a step. Raises `Fault` for a stamp that cannot follow the latest."""
        scale, fresh, first, latest, ticks, gap = self
        if fresh is False and now.dtype == _PLAIN[type(latest)] and not now.ndim:
            time = now.item()
            if type(time) is int and latest <= time:
                return Clocks(scale, False, first, time, float(time - first) * scale, gap)
            if latest <= time < math.inf:
                gap = min(gap, time - latest or math.inf)
                ticks = max(ticks, _ticks_of_float(time, first, gap, scale))
                return Clocks(scale, False, first, time, ticks, gap)
        after = Clocks(scale, *map(np.asarray, self[1:]))._advanced(now)
        if after.fresh.ndim or after.first.dtype not in _PLAIN.values():
            return after
        return Clocks(scale, *[each.item() for each in after[1:]])

    def _advanced(self, now: Array) -> Clocks:
        kind, before = now.dtype.kind, self.latest.dtype.kind
        if not checks.fits(now.shape, self.fresh.shape):
            raise ValueError(
                f"time of shape {now.shape} does not broadcast to the batch's shape, "
                f"{self.fresh.shape}"
            )
        Fault.check(now == MISSING if kind == "i" else ~np.isfinite(now), "is missing or infinite")
        if _KINDS[kind] != _KINDS[before]:
            raise TypeError(f"time holds {_KINDS[kind]}, but has held {_KINDS[before]} so far")
        first, latest = (np.where(self.fresh, now, each) for each in (self.first, self.latest))
        Fault.check(now < latest, "must rise or repeat, but falls from {} to {}", latest, now)
        gap = self.gap
        if not self.scale:
            ticks = self.ticks
        elif first.dtype.kind == "f":
            passed = np.subtract(now, latest, dtype=np.float64)
            gap = np.minimum(np.where(self.fresh, np.inf, gap), np.where(passed, passed, np.inf))
            if kind == "f" and now.itemsize < 8:
                _check_repeats(now, (passed == 0) & ~self.fresh, gap)
            ticks = _ticks_of_floats(
                now if kind == "f" else now.astype(float), first, gap, self.scale
            )
            ticks = np.maximum(ticks, np.where(self.fresh, 0, self.ticks))
        else:
            elapsed = now - first if kind == "i" else (now - first).astype("m8[ns]")
            ticks = elapsed.astype(np.float64) * self.scale
            gap = np.where(self.fresh, np.inf, gap)
        latest[...] = now
        return Clocks(self.scale, np.zeros_like(self.fresh), first, latest, ticks, gap)


class Fault(Exception):
    """What is wrong with a stamp, and the index of its trace among those that share stamps."""

    @classmethod
    def check(cls, wrong: Any, text: str, *values: Array) -> None:
        """Raise for the first trace that is `wrong`, with its `values` put into the `text`."""
        if wrong.any():
            index = np.unravel_index(np.argmax(wrong), np.shape(wrong))
            shown = [str(np.broadcast_to(each, np.shape(wrong))[index]) for each in values]
            raise cls(text.format(*shown), index)


def _check_repeats(now: Array, repeats: Array, gap: Array) -> None:
    unit = np.spacing(np.abs(now))
    text = f"needs float64, or to count from 0: {now.dtype} is too coarse, and repeats {{}}"
    Fault.check(repeats & ((unit > 1) | ((gap <= unit) & (unit < 1))), text, now)


def _ticks_of_floats(now: Array, first: Array, gap: Array, scale: int) -> Array:
    """The time since the `first` stamp, taken as a round one if only rounding sets it apart.

    A round time is a multiple of the finest 1 / (3 x 10^k) that the stamps can tell from the next,
    which covers decimal clocks and those of 30, 60 or 240 Hz.
    """
    elapsed = np.subtract(now, first, dtype=np.float64)
    size = np.maximum(np.abs(now), np.abs(first).astype(now.dtype))
    noise = np.spacing(size).astype(np.float64) + np.spacing(elapsed.astype(now.dtype))
    noise = np.minimum(noise, gap / 4)
    digits = np.floor(-np.log10(np.maximum(12 * noise, 1 / _FINEST)))
    parts, (fraction, whole) = 3 * 10**digits, np.modf(elapsed)
    count = np.rint(fraction * parts)
    is_round = (np.abs(count / parts - fraction) <= noise) & (digits >= 0)
    ticks: Array = whole * scale + np.where(is_round, count * scale / parts, fraction * scale)
    return ticks


def _ticks_of_float(now: float, first: float, gap: float, scale: int) -> float:
    """The same for one double."""
    noise = min(math.ulp(max(abs(now), abs(first))) + math.ulp(now - first), gap / 4)
    digits = math.floor(-math.log10(max(12 * noise, 1 / _FINEST)))
    parts, (fraction, whole) = 3 * 10.0**digits, math.modf(now - first)
    count = float(round(fraction * parts))
    is_round = digits >= 0 and abs(count / parts - fraction) <= noise
    return whole * scale + (count * scale / parts if is_round else fraction * scale)
