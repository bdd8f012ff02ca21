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
from . import native

Period: TypeAlias = "float | Fraction | datetime.timedelta | np.timedelta64 | None"

_SNAP = Fraction(1, 10**9)
"""An end this close to a sample of an even clock, relative to itself, is at that sample."""


class Stamps(NamedTuple):
    """Checked stamps (traces or 1, time), counted from the first, and their possible rounding."""

    elapsed: npt.NDArray[np.float64]
    slack: float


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


def window(
    ends: tuple[Fraction, Fraction | None],
    in_seconds: bool,
    text: str,
    dt: float,
    slack: float | None,
    constants: list[float],
) -> tuple[int, int, int]:
    """The library's (kind, first, last) for a window, whose last end is None if it is open.

    The clock is stamps with a `slack`, or `dt`, or neither. Times are appended to `constants`.
    """
    first, last = ends
    if slack is not None:
        constants.append(native.first_end(float(first), slack))
        if last is None:
            return native.Window.TIMES_FROM, len(constants) - 1, 0
        constants.append(native.last_end(float(last), slack))
        return native.Window.TIMES, len(constants) - 2, len(constants) - 1
    if dt:
        first, last = _in_periods(first, dt), None if last is None else _in_periods(last, dt)
    elif in_seconds or first.denominator != 1 or (last is not None and last.denominator != 1):
        raise _no_clock(f"the window {text}")
    lowest = min(math.ceil(first), WINDOW_LIMIT - 1)
    if last is None:
        return native.Window.STEPS_FROM, lowest, 0
    if math.ceil(first) > last:
        raise ValueError(f"the window {text} holds no sample at dt={dt:g}")
    return native.Window.STEPS, lowest, min(math.floor(last), WINDOW_LIMIT - 1)


def shift(
    node: Expression, dt: float, slack: float | None, constants: list[float]
) -> tuple[int, int]:
    """The library's function and amount for a shift. The other arguments are those of `window`."""
    amount = Fraction(node.shift)
    if node.op is Arithmetic.SHIFT:
        if slack is not None:
            constants.append(native.shift_time(float(amount), slack))
            return native.Function.SHIFT, len(constants) - 1
        if dt:
            amount = _in_periods(amount, dt)
        elif amount.denominator != 1:
            raise _no_clock(f"the shift in {abbreviate(node, 60)}")
    back = node.op is Arithmetic.PREV or amount < 0
    steps = min(abs(math.floor(amount)), WINDOW_LIMIT - 1)
    return native.Function.STEPS_BACK if back else native.Function.STEPS_ON, steps


def _no_clock(what: str) -> ValueError:
    return ValueError(
        f"{what} counts time, but there is no clock: pass the time between steps, "
        "as in dt=0.05, or the stamp of each step as times="
    )


def _in_periods(time: Fraction, dt: float) -> Fraction:
    count = time / Fraction(dt)
    return Fraction(round(count)) if abs(count - round(count)) <= _SNAP * abs(count) else count


def as_numbers(times: Any) -> npt.NDArray[Any]:
    """Stamps from outside any framework as floats or int64. Dates and durations become seconds."""
    if hasattr(times, "detach"):
        times = times.detach().cpu().numpy()
    if getattr(getattr(times, "dtype", None), "tz", None) is not None:
        times = np.asarray(times, "datetime64[ns]")
    try:
        array = np.asanyarray(times)
    except ValueError as error:
        raise ValueError("times is ragged: pad it, and pass lengths") from error
    if array.dtype == object and array.size:
        if isinstance(array.flat[0], datetime.datetime):
            array = array - array[..., :1]
        if isinstance(array.flat[0], datetime.timedelta):
            array = (array / datetime.timedelta(seconds=1)).astype(np.float64)
    if array.dtype.kind in "mM" and array.ndim:
        array = (array - array[..., :1]) / np.timedelta64(1, "s")
    if array.dtype.kind not in "iuf":
        found = array.dtype if array.ndim else type(times).__name__
        raise TypeError(f"times must hold numbers, datetime64 or timedelta64, not {found}")
    if np.ma.is_masked(array):
        array = np.ma.filled(array if array.dtype.kind == "f" else array.astype(float), np.nan)
    return np.asarray(array, f"f{min(array.itemsize, 8)}" if array.dtype.kind == "f" else np.int64)


def stamps(times: npt.NDArray[Any], lengths: npt.NDArray[np.int64] | None) -> Stamps:
    """Check stamps (..., time) up to contiguous `lengths`. They may be a broadcast view."""
    batch = times.shape[:-1]
    if times.size and not any(s for s, n in zip(times.strides, batch, strict=False) if n > 1):
        times = times[(0,) * len(batch)]
        lengths = None if lengths is None else np.array([lengths.max()])
    name = times.dtype.name if times.dtype.name in native.TIMES else "int64"
    times = np.require(times, "float32" if name == "float16" else name, ["C", "A"])
    elapsed = np.empty((math.prod(times.shape[:-1]), times.shape[-1]))
    addresses = 0 if lengths is None else lengths.ctypes.data, elapsed.ctypes.data
    slack = native.stamps(times.ctypes.data, native.TIMES[name], times.shape, *addresses)
    return Stamps(elapsed, slack)
