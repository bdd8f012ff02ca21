"""Signals that keep their last value: onto the stamps of other signals, or onto an even clock."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from .._call import checks, native
from .._call.arrays import real_array
from .._call.labels import Labels
from .._probability import Distribution
from . import stamps
from .columns import Column, Index, Table, after_gaps, hold
from .groups import starts_of
from .stamps import Stamps

_SNAP = 1e-9
"""A floating stamp this close to a step, relative to the time since the first, is at that step."""

_MOST_STEPS = 2**31


def merged(signals: Mapping[str, tuple[Stamps, Column]]) -> tuple[Table, dict[str, int]]:
    """One case's signals on all their stamps, and how many steps come before each one's first.

    Where a signal has several samples with one stamp, that stamp has as many steps.
    """
    clocks = stamps.alike([each for each, _ in signals.values()], [f"{x!r}" for x in signals])
    distinct = np.unique(np.concatenate(clocks))
    apart = np.ones(len(distinct), bool)
    if distinct.dtype.kind == "f":  # 3 * 0.1 and 0.3 are one instant.
        apart[1:] = np.diff(distinct) > stamps.rounding(distinct[1:], distinct[:-1])
    instants = distinct[apart]
    orders = [np.argsort(each, kind="stable") for each in clocks]
    ranks = [
        np.searchsorted(instants, each[order], "right") - 1
        for each, order in zip(clocks, orders, strict=True)
    ]
    counts = np.max([np.bincount(each, minlength=len(instants)) for each in ranks], axis=0)
    firsts, size = starts_of(counts), int(counts.sum())
    columns, late = {}, {}
    for (name, (_, column)), order, rank in zip(signals.items(), orders, ranks, strict=True):
        steps = firsts[rank] + np.arange(len(rank)) - np.searchsorted(rank, rank)
        columns[name] = Column(hold, column, np.repeat(order, np.diff(steps, append=size)))
        late[name] = int(steps[0]) if len(steps) else size
        if late[name]:
            columns[name] = Column(after_gaps, name, columns[name], late[name])
    return Table(columns, size, np.repeat(instants, counts)), late


def on_even_clock(
    table: Table, lengths: Index, dt: float, ids: Sequence[Any]
) -> tuple[Table, Index, Index]:
    """A sorted table of changes at each step, the cases' new lengths, and the row of each step."""
    held, sizes, times = _even(table, lengths, dt)
    if (found := _dropped(table, held)) is not None and table.stamps is not None:
        name, rows = found
        case = ids[np.searchsorted(np.cumsum(lengths), rows[0], "right")]
        checks.warn(
            f"dt={dt:g} drops {len(rows):,} of the changes of the signal {name!r}, the first at "
            f"time {stamps.written(table.stamps[rows[0]])}{f' in case {case!r}' * (len(ids) > 1)}: "
            "another follows before the next step. Pass a smaller dt, or none, to keep every row"
        )
    columns = {name: Column(hold, column, held) for name, column in table.columns.items()}
    return Table(columns, len(held), times), sizes, held


def _even(table: Table, lengths: Index, dt: float) -> tuple[Index, Index, Stamps]:
    """The row that each step of an even clock holds, each case's number of steps, and their times.

    A case begins at its first stamp, and ends at the first step that is not before its last.
    """
    assert table.stamps is not None
    times, starts, filled = table.stamps, starts_of(lengths), lengths > 0
    origins = np.repeat(times[starts[filled]], lengths[filled])
    steps = _steps(times, origins, dt)
    counts = np.zeros(len(lengths))
    counts[filled] = steps[(starts + lengths - 1)[filled]] + 1
    if counts.max(initial=0) > native.MAX_CELLS or counts.sum() > _MOST_STEPS:
        raise ValueError(
            f"dt={dt:g} would make {counts.sum():,.0f} steps of {table.size:,} rows, which is too "
            "many. It is in the unit of the stamps, or in seconds if they are dates"
        )
    sizes = counts.astype(np.int64)
    places = np.repeat(starts_of(sizes), lengths) + steps.astype(np.int64)
    held = np.repeat(np.arange(table.size), np.diff(places, append=sizes.sum()))
    elapsed = (np.arange(len(held)) - np.repeat(starts_of(sizes), sizes)) * dt
    if times.dtype.kind in "mM":
        per_second, unit = (1e6, "m8[us]") if round(dt, 6) == dt else (1e9, "m8[ns]")
        elapsed = np.round(elapsed * per_second).astype(unit)
    elif times.dtype.kind == "i" and dt.is_integer():
        elapsed = elapsed.astype(np.int64)
    return held, sizes, origins[held] + elapsed


def _steps(times: Stamps, origins: Stamps, dt: float) -> Stamps:
    """The first step that is not before each stamp."""
    if times.dtype.kind == "f" and not ((times == np.floor(times)) & (abs(times) < 2.0**62)).all():
        count = (times.astype(np.float64) - origins) / dt
        slack = np.minimum(stamps.rounding(times, origins) / dt + _SNAP * count, 0.25)
        return np.ceil(count - slack)
    # The float nearest to 0.1 or to 1 / 30 stands for that fraction.
    simple = (Fraction(dt).limit_denominator(10**digits) for digits in range(20))
    period = next((each for each in simple if float(each) == dt), Fraction(dt))
    if times.dtype.kind in "mM":
        dtype = np.result_type(times.dtype, f"{times.dtype.kind}8[s]")
        period *= int(np.timedelta64(1, "s") // np.ones((), dtype.str.replace("M", "m")))
        times, origins = times.astype(dtype), origins.astype(dtype)
    elapsed = times.astype(np.int64) - origins.astype(np.int64)
    if max(int(elapsed.max(initial=1)) * period.denominator, period.numerator) >= 2**63:
        elapsed = elapsed.astype(object)
    return -(-elapsed * period.denominator // period.numerator)


def _dropped(table: Table, held: Index) -> tuple[str, Index] | None:
    """A signal that takes a value and leaves it with no step to hold it, and the rows where."""
    kept = np.zeros(table.size, bool)
    kept[held] = True
    for name, column in () if kept.all() else table.columns.items():
        # What is not a signal, or is being traced, has no values to look at.
        with contextlib.suppress(TypeError, ValueError, RuntimeError):
            runs = np.flatnonzero(_changes(column.values()))
            if len(lost := runs[~np.logical_or.reduceat(kept, runs)]):
                return name, lost
    return None


def _changes(values: Any) -> np.ndarray[Any, Any]:
    """Whether each row differs from the one before."""
    values = values.weights if isinstance(values, Distribution) else values
    array = values.places if isinstance(values, Labels) else real_array(values, "")
    array = array.reshape(len(array), -1)
    differs = (array[1:] != array[:-1]) & ~(np.isnan(array[1:]) & np.isnan(array[:-1]))
    return np.append(True, differs.any(1))
