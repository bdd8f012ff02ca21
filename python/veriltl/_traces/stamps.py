"""The stamps of a log: reading them exactly, putting several on one scale, and sorting by them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt

from .._call import labels
from .._call.stamps import MISSING, absolute
from .columns import Index

Stamps: TypeAlias = npt.NDArray[Any]

_ISO = re.compile(
    r"(\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)?) ?(Z|UTC|([+-])(\d\d):?(\d\d)?)?"
)
_KINDS = {"M": "dates", "m": "durations", "i": "numbers", "f": "numbers"}


def read(value: Any, what: str) -> Stamps:
    """Stamps as floats, int64, timedelta64, or datetime64, which is in UTC if they have a zone."""
    if (texts := labels.read(value)) is not None:
        value = np.append(_parsed(texts.names, what), np.datetime64("NaT"))[texts.places]
    stamps = absolute(value)
    if (
        "uint64" in str(getattr(value, "dtype", "")).lower()
        and (stamps[~missing(stamps)] < 0).any()
    ):
        raise ValueError(f"{what} holds a stamp above 2**63: count from the first")
    if stamps.ndim != 1:
        raise ValueError(f"{what} must have one stamp for each row, not the shape {stamps.shape}")
    return stamps


def _parsed(texts: Sequence[str], what: str) -> Stamps:
    """Dates in ISO 8601. Any other spelling could be read in more than one way."""
    dates, offsets, zoned = [], [], {}
    for text in texts:
        match = _ISO.fullmatch(text.strip())
        if match is None:
            raise ValueError(
                f"{what} holds the text {text!r}, which is not a date as in 2026-05-31T14:30:00. "
                "Convert the column, as with pandas.to_numeric or "
                "pandas.to_datetime(column, format='%d/%m/%Y %H:%M')"
            )
        date, zone, sign, hours, minutes = match.groups()
        dates.append(date)
        offsets.append(int(f"{sign}1") * (60 * int(hours) + int(minutes or 0)) if sign else 0)
        zoned[zone is not None] = text
    if len(zoned) > 1:
        raise ValueError(
            f"{what} holds {zoned[True]!r}, which has a time zone, and {zoned[False]!r}, which has "
            "none. Give each date its zone"
        )
    try:
        stamps: Stamps = np.array(dates, "M8") - np.array(offsets, "m8[m]")
    except ValueError as error:
        raise ValueError(f"{what} holds a date that does not exist: {error}") from None
    return stamps


def alike(clocks: Sequence[Stamps], owners: Sequence[str]) -> list[Stamps]:
    """The stamps of several signals or cases in one dtype, which loses nothing of any."""
    used = [(each, owner) for each, owner in zip(clocks, owners, strict=True) if each.size]
    kinds = {_KINDS[each.dtype.kind]: owner for each, owner in reversed(used)}
    if len(kinds) > 1:
        one, other, *_ = [f"those of {owner} are {kind}" for kind, owner in kinds.items()]
        raise TypeError(f"the stamps cannot be compared: {other}, but {one}")
    dtypes = {each.dtype for each, _ in used} or {clocks[0].dtype}
    dtype = np.result_type(*dtypes)
    if len(dtypes) > 1 and dtype.kind == "f":
        dtype = np.dtype(np.float64)
    for each, owner in used:
        if each.dtype.kind != "f" and each.dtype != dtype and _is_lost(each, dtype):
            raise ValueError(
                f"the stamps of {owner} are {each.dtype}, and would be changed by becoming {dtype} "
                "as the others are. Give them all one type"
            )
    return [_converted(each, dtype) if each.size else np.empty(0, dtype) for each in clocks]


def _converted(stamps: Stamps, dtype: np.dtype[Any]) -> Stamps:
    if stamps.dtype == dtype or dtype.kind != "f":
        return stamps.astype(dtype, copy=False)
    # A float32 that stands for 0.1 must not pass for an exact 0.100000001.
    digits = np.where(stamps == np.floor(stamps), stamps, stamps.astype(str).astype(dtype))
    return np.where(missing(stamps), np.nan, digits)


def _is_lost(stamps: Stamps, dtype: np.dtype[Any]) -> bool:
    changed = stamps.astype(dtype).astype(stamps.dtype) != stamps
    return bool((changed & ~missing(stamps)).any())


def missing(stamps: Stamps) -> npt.NDArray[np.bool_]:
    """Where there is no stamp to sort by."""
    return ~np.isfinite(stamps) if stamps.dtype.kind == "f" else stamps.view(np.int64) == MISSING


def rounding(one: Stamps, other: Stamps) -> npt.NDArray[np.float64]:
    """How far the difference of two floating stamps may be off. Whole ones are exact."""
    whole = (one == np.floor(one)) & (other == np.floor(other))
    return np.where(whole, 0.0, 2.0 * np.spacing(np.maximum(abs(one), abs(other))))


def order_of(cases: Index, stamps: Stamps | None) -> Index | None:
    """The rows by case and then by time, ties as they came; or None if they are in that order."""
    order = None if (cases[1:] >= cases[:-1]).all() else _by_case(cases)
    if stamps is None:
        return order
    stamps = stamps.view(np.int64) if stamps.dtype.kind in "mM" else stamps
    if not falls(*((cases, stamps) if order is None else (cases[order], stamps[order]))):
        return order
    by_time = np.argsort(stamps, kind="stable")
    return by_time[_by_case(cases[by_time])]


def falls(cases: Index, stamps: Stamps) -> bool:
    """Whether time goes back from one row of a case to the next."""
    return bool(((stamps[1:] < stamps[:-1]) & (cases[1:] == cases[:-1])).any())


def _by_case(cases: Index) -> Index:
    """A stable order. NumPy sorts plain integers several times faster than it finds one."""
    bits = len(cases).bit_length()
    keys = cases.astype(np.int64) << bits
    keys |= np.arange(len(cases))
    keys.sort()
    keys &= (1 << bits) - 1
    return keys


def written(stamp: Any) -> str:
    """A stamp in words."""
    if isinstance(stamp, np.datetime64):
        return str(np.datetime_as_string(stamp, "auto")).replace("T", " ")
    if isinstance(stamp, np.timedelta64):
        return f"{stamp / np.timedelta64(1, 's'):.15g} s"
    return f"{float(str(stamp)):.15g}" if isinstance(stamp, np.floating) else str(stamp)
