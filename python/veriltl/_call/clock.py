"""Clocks: from `dt` or `times` to the windows and the stamps that the library takes."""

from __future__ import annotations

import datetime
import math
import numbers
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import numpy.typing as npt

from .._formulas import WINDOW_LIMIT, Arithmetic, Expression, abbreviate
from .._formulas.windows import UNITS, Ends
from . import native

Period: TypeAlias = "float | Fraction | datetime.timedelta | np.timedelta64 | None"
Unit: TypeAlias = str | int
"""The unit of a clock of plain numbers, or for dates and durations their ticks in a second."""

DURATIONS = (datetime.timedelta, np.timedelta64)

_KINDS = {np.dtype(name): name for name in native.TIMES}
SNAP = Fraction(1, 10**9)
"""An end this close to a sample of an even clock, relative to itself, is at that sample."""


def period(dt: Any, times: Any = None) -> float:
    """Return `dt` as a positive float, in seconds if it has a unit, or 0.0 if it is None."""
    if dt is None:
        return 0.0
    if times is not None:
        raise ValueError("pass dt for an even clock or times for stamps, but not both")
    if type(dt) is not float and type(dt) is not int:
        dt = _as_number(dt)
    if not 0 < dt < math.inf:
        raise ValueError(f"dt must be positive and finite, not {dt}")
    return float(dt)


def _as_number(dt: Any) -> float:
    if isinstance(dt, datetime.timedelta):
        return dt / datetime.timedelta(seconds=1)
    if isinstance(dt, np.timedelta64):
        return float(dt / np.timedelta64(1, "s"))
    if getattr(dt, "requires_grad", False):
        raise ValueError("dt cannot be learnt, so it must not require a gradient")
    single = str(getattr(dt, "dtype", "")).endswith("float32")
    number = dt.item() if getattr(dt, "ndim", None) == 0 else dt
    if isinstance(number, bool) or not isinstance(number, numbers.Real):
        raise TypeError(
            f"dt must be a number or a timedelta, not {type(number).__name__}. "
            "Pass the stamp of each step as times"
        )
    if single and 0 < float(number) < math.inf:
        # The float32 nearest to 0.1 or to 1 / 30 stands for that simple fraction.
        for digits in range(10):
            simple = float(Fraction(float(number)).limit_denominator(10**digits))
            if np.float32(simple) == np.float32(number):
                return simple
    return float(number)


def unit_of(time_unit: Any, dt: Any, stamped: bool, per_second: int) -> Unit:
    """What a clock counts, given the call's `time_unit` and `dt`, and its `Ticks` if it has any."""
    if time_unit is None:
        return per_second or "s"
    if not isinstance(time_unit, str) or time_unit not in UNITS:
        raise ValueError(f"time_unit must be one of {', '.join(UNITS)}, not {time_unit!r}")
    if dt is None and not stamped:
        raise ValueError("time_unit is the unit of dt or times, but there is neither")
    if time_unit != "s" and (per_second or isinstance(dt, DURATIONS)):
        raise ValueError(
            "time_unit is for a clock of plain numbers, and dates and durations need none. Leave "
            f"it out, and write the unit in the window, as in F[0,5{time_unit}]"
        )
    return per_second or time_unit


class Clock(NamedTuple):
    """What a formula's windows are fitted to: stamps, or `dt` if that is not 0, or else steps."""

    stamped: bool = False
    dt: float = 0.0
    unit: Unit = "s"

    def in_ticks(self, time: Fraction | int, in_seconds: bool) -> Fraction:
        """An end of a window in the clock's own numbers."""
        if isinstance(self.unit, int):
            return Fraction(time * self.unit)
        return time / UNITS[self.unit] if in_seconds else Fraction(time)


def window(
    ends: Ends, in_seconds: bool, text: str, clock: Clock, constants: list[float]
) -> tuple[int, int, int]:
    """The library's (kind, first, last) for a window. Times are appended to `constants`."""
    first, dt = clock.in_ticks(ends[0], in_seconds), clock.dt
    last = None if isinstance(ends[1], float) else clock.in_ticks(ends[1], in_seconds)
    if clock.stamped:
        constants.append(float(first))
        if last is None:
            return native.Window.TIMES_FROM, len(constants) - 1, 0
        constants.append(float(last))
        return native.Window.TIMES, len(constants) - 2, len(constants) - 1
    if dt:
        first, last = _in_periods(first, dt), None if last is None else _in_periods(last, dt)
    elif in_seconds or first.denominator != 1 or (last is not None and last.denominator != 1):
        raise no_clock(f"the window {text}")
    lowest = min(math.ceil(first), WINDOW_LIMIT - 1)
    if last is None:
        return native.Window.STEPS_FROM, lowest, 0
    if math.ceil(first) > last:
        raise ValueError(f"the window {text} holds no sample at dt={dt:g}")
    return native.Window.STEPS, lowest, min(math.floor(last), WINDOW_LIMIT - 1)


def shift(node: Expression, clock: Clock, constants: list[float]) -> tuple[int, int]:
    """The library's function and amount for a shift. The other arguments are those of `window`."""
    amount = Fraction(node.shift)
    if node.op is Arithmetic.SHIFT:
        if clock.stamped:
            constants.append(float(clock.in_ticks(amount, False)))
            return native.Function.SHIFT, len(constants) - 1
        if clock.dt:
            amount = _in_periods(amount, clock.dt)
        elif amount.denominator != 1:
            raise no_clock(f"the shift in {abbreviate(node, 60)}")
    back = node.op is Arithmetic.PREV or amount < 0
    steps = min(abs(math.floor(amount)), WINDOW_LIMIT - 1)
    return native.Function.STEPS_BACK if back else native.Function.STEPS_ON, steps


def no_clock(what: str) -> ValueError:
    """The error for something that counts time."""
    return ValueError(
        f"{what} counts time, but there is no clock: pass the time between steps, "
        "as in dt=0.05, or the stamp of each step as times="
    )


def _in_periods(time: Fraction, dt: float) -> Fraction:
    count = time / Fraction(dt)
    if time.denominator == 1 and dt % 1 == 0:
        return count
    return Fraction(round(count)) if abs(count - round(count)) <= SNAP * abs(count) else count


def rows(times: npt.NDArray[Any]) -> npt.NDArray[Any]:
    """Stamps (..., time), or just (time,) if they are a broadcast view of one trace's."""
    batch = times.shape[:-1]
    if times.size and not any(s for s, n in zip(times.strides, batch, strict=False) if n > 1):
        return times[(0,) * len(batch) + (...,)]
    return times


def readable(times: npt.NDArray[Any]) -> tuple[native.Clock, npt.NDArray[Any]]:
    """Stamps as the library reads them, and the array that must be kept alive for that."""
    name = _KINDS.get(times.dtype, "int64")
    times = np.require(times, "float32" if name == "float16" else name, ["C", "A"])
    return native.clock_of(times.ctypes.data, native.TIMES[name], times.shape), times


def fitted(
    times: npt.NDArray[Any], first: float, last: float
) -> tuple[npt.NDArray[np.float64], float, float]:
    """What the library compares for a window on one trace: the elapsed times, and the two ends."""
    clock, times = readable(times)
    elapsed, ends = np.empty(len(times)), [-first, 0.0 if last == math.inf else last]
    moved = native.moved_ends(clock, len(times), ends, elapsed.ctypes.data)
    return elapsed, -moved[0], max(last, moved[1])
