"""The forms in which stamps come. Dates and durations become whole numbers, and so stay exact."""

from __future__ import annotations

import datetime
import numbers
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from .arrays import any_array, is_bfloat16, is_missing

MISSING = np.iinfo(np.int64).min
"""Stands for a missing stamp among integers, as it does among NumPy's dates."""

_PER_SECOND = {
    unit: 1000**power for power, unit in enumerate(["s", "ms", "us", "ns", "ps", "fs", "as"])
}


class Ticks(NamedTuple):
    """Stamps as numbers (..., time). Pickled modules name this class.

    Attributes:
        counts: floats or integers. Dates and durations are counted from each trace's first.
        per_second: how many make a second, or 0 if the stamps were plain numbers.
    """

    counts: Any
    per_second: int = 0


def ticks(times: Any) -> Ticks:
    """Stamps from outside any framework, in floats or int64."""
    array = absolute(times)
    if array.dtype.kind not in "mM":
        return Ticks(array)
    unit = np.datetime_data(array.dtype)[0]
    unit = unit if unit in _PER_SECOND else "s"
    array = array.astype(f"{array.dtype.kind}8[{unit}]", copy=False)
    counts = (array - array[..., :1] if array.ndim else array).view(np.int64)
    return Ticks(counts, _PER_SECOND[unit])


def absolute(times: Any) -> npt.NDArray[Any]:
    """Stamps as floats, int64, `timedelta64`, or `datetime64` in UTC.

    One that is masked or missing becomes NaN, `MISSING` or NaT.
    """
    dtype = getattr(times, "dtype", None)
    if getattr(dtype, "tz", None) is not None:
        times = np.asarray(times, f"datetime64[{getattr(dtype, 'unit', 'ns')}]")
    elif type(dtype).__name__ == "PeriodDtype":
        times = getattr(times, "array", times).to_timestamp()
    elif hasattr(dtype, "pyarrow_dtype") and times.dtype.kind in "mM":
        times = getattr(times, "array", times).__arrow_array__()
    found = any_array(times, "times")
    array = np.asarray(found)
    if array.dtype.kind == "O" and array.ndim:
        array = _of_objects(array)
    if is_bfloat16(array.dtype) and not (array.astype(np.float32) % 1 > 0).any():
        array = array.astype(np.float32)
    kind = array.dtype.kind
    if kind not in "iufmM":
        name = array.dtype if array.ndim else type(times).__name__
        raise TypeError(f"times must hold numbers, datetime64 or timedelta64, not {name}")
    if kind in "iuf":
        array = np.asarray(array, f"f{min(array.itemsize, 8)}" if kind == "f" else np.int64)
    elif np.datetime_data(array.dtype)[0] in ("Y", "M"):
        if kind == "m":
            raise ValueError("times counts months or years, which have no fixed length: pass dates")
        array = array.astype("datetime64[D]")
    if np.ma.is_masked(found):
        gap = np.nan if kind == "f" else MISSING if kind in "iu" else "NaT"
        array = np.where(np.ma.getmaskarray(found), np.array(gap, array.dtype), array)
    return array


def _of_objects(array: npt.NDArray[Any]) -> npt.NDArray[Any]:
    """Python's or pandas' dates, durations or numbers. Anything else is returned as it is."""
    known = np.array([not is_missing(each) and each == each for each in array.flat], bool)
    items = array.ravel()[known]
    if len({each.utcoffset() is None for each in items if isinstance(each, datetime.datetime)}) > 1:
        raise ValueError("times mixes dates that have a time zone with dates that have none")
    plain = [*map(_plain, items)]
    gap: Any
    if all(isinstance(each, np.datetime64) for each in plain) or all(
        isinstance(each, np.timedelta64) for each in plain
    ):
        gap = "NaT" if plain else np.nan
    elif all(isinstance(each, numbers.Real) for each in plain):
        gap = np.nan
    else:
        return array
    values = np.array(plain)
    if values.dtype.kind in "iu":
        values, gap = values.astype(np.int64), MISSING
    result = np.full(array.size, gap, values.dtype)
    result[known] = values
    return result.reshape(array.shape)


def _plain(item: Any) -> Any:
    if hasattr(item, "to_timestamp"):
        item = item.to_timestamp()
    if hasattr(item, "asm8"):
        return item.asm8
    if isinstance(item, datetime.datetime) and (offset := item.utcoffset()) is not None:
        return np.datetime64(item.replace(tzinfo=None)) - np.timedelta64(offset)
    if isinstance(item, datetime.date):
        return np.datetime64(item)
    return np.timedelta64(item) if isinstance(item, datetime.timedelta) else item
