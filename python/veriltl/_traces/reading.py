"""`traces`, which makes a log of what people have."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from .._call import checks, clock, signals
from .._call.clock import Period
from .._formulas.windows import UNITS
from . import forms, holding, stamps
from .columns import Column, Index, Table, join
from .forms import Source
from .ids import as_array, cases_by
from .log import Traces


def traces(
    data: Any,
    *,
    by: Any = None,
    times: Any = None,
    dt: Period = None,
    time_unit: str | None = None,
    trim: bool | None = None,
) -> Traces:
    """Make a log of cases, which stands wherever signals do. A call gives a result for each case.

    Rows are sorted by time, and those with one stamp keep their order. Time is the first axis of
    each column. Tensors keep their gradients, and a missing value is a gap.

    Args:
        data: a table of pandas, Polars or Arrow, a dict of columns, or a list of records. Or a dict
            of signals with stamps of their own, each a Series, ``(stamps, values)`` or
            ``[(time, value), ...]``, which keep their last value at each other's stamps. Or a list
            or a dict of any of those, one for each case.
        by: in one table, the column or the level of the index that tells the cases apart, a list
            of such names, or a value for each row.
        times: the column or level that holds the stamps, or the stamps. They are numbers,
            durations, or dates, which may be text in ISO 8601. The default is an index of dates.
        dt: the time between steps. With stamps, the rows are changes, and each step of an even
            clock holds the last one.
        time_unit: the unit of stamps and of a `dt` that are plain numbers, such as "ms".
        trim: whether a case of signals at different rates begins only once each has a sample.
            Otherwise a signal has gaps until its first, and by default there is a warning.

    Raises:
        ValueError: for a row without a case or a time, or columns of different lengths.
        TypeError: for data in no such form, or stamps that cannot be compared.
    """
    trim = None if trim is None else checks.flag(trim, "trim")
    source = None if _holds_cases(data) else forms.source_of(data)
    if by is None:
        ids, sources = ([0], [source]) if source else _cases(data)
        each = [times] * len(ids) if source or _is_name(times) else _times_of_each(times, ids)
        parts = [_case(*case, trim) for case in zip(ids, sources, each, strict=True)]
        table = _joined(parts, ids)
        cases = np.repeat(np.arange(len(ids)), [part.size for part in parts])
    elif source is None:
        raise TypeError(f"by= takes the cases from one table, but this is a {type(data).__name__}")
    else:
        source = source._replace(index=forms.index_of(source))
        table = forms.table_of(source, forms.dated_index(source) if times is None else times)
        ids, cases = cases_by(source, by, table.size)

    if table.stamps is not None and (absent := stamps.missing(table.stamps)).any():
        row = int(absent.argmax())
        case, row = ids[cases[row]], row if source else row - int(np.argmax(cases == cases[row]))
        raise ValueError(f"row {row}, of case {case!r}, has no time. Drop such rows, or fill them")
    lengths, rows = np.bincount(cases, minlength=len(ids)), stamps.order_of(cases, table.stamps)
    table = table if rows is None else table.at(rows)
    period, time_unit = _clock(dt, time_unit, table.stamps)
    clock_name = times if isinstance(times, str) else None
    if table.stamps is None:
        clock_name = _idle_clock(source or sources[0], cases, rows)
    elif period:
        table.columns.pop(clock_name or "", None)
        table, lengths, held = holding.on_even_clock(table, lengths, period, ids)
        rows = held if rows is None else rows[held]
        if clock_name and table.stamps is not None and table.stamps.dtype.kind in "if":
            table.columns[clock_name] = Column(np.asarray, table.stamps)
    return Traces(as_array(ids), lengths, table, rows, period or None, time_unit, clock_name)


def _is_name(times: Any) -> bool:
    return times is None or isinstance(times, (str, int))


def _holds_cases(data: Any) -> bool:
    return isinstance(data, Mapping) and len(data) > 0 and all(map(forms.is_table, data.values()))


def _cases(data: Any) -> tuple[list[Any], list[Source]]:
    """The ids and the columns of cases that come one by one."""
    if isinstance(data, (str, bytes, os.PathLike)):
        raise TypeError("traces takes a table, not a path: read it first, as with pandas.read_csv")
    if not isinstance(data, Iterable) or hasattr(data, "shape"):
        raise TypeError(
            f"traces takes a table, a dict of signals, or a list of those, not a "
            f"{type(data).__name__}. Give each signal its name, as in {{'x': x}}"
        )
    cases = data if isinstance(data, Mapping) else dict(enumerate(data))
    if all(
        type(x) is tuple and len(x) == 2 and not forms.is_table(x[0]) and forms.is_table(x[1])
        for x in cases.values()
    ):
        cases = dict(cases.values())  # As a groupby gives them.
    sources = []
    for key, case in cases.items():
        if (source := forms.source_of(case)) is None:
            raise TypeError(
                f"case {key!r} must be a table or a dict of signals, not a {type(case).__name__}. "
                "Give each signal its name, as in [{'x': x} for x in arrays]"
            )
        sources.append(source)
    if not sources:
        raise ValueError("there is no case, and so no signal")
    return list(cases), sources


def _times_of_each(times: Any, ids: Sequence[Any]) -> list[Any]:
    each = list(map(times.get, ids) if isinstance(times, Mapping) else times)
    if len(each) != len(ids) or not all(hasattr(x, "__len__") for x in each):
        raise ValueError("times must name a column, or list the stamps of each case")
    return each


def _case(key: Any, source: Source, times: Any, trim: bool | None) -> Table:
    try:
        if times is not None or not forms.has_rates(source):
            if getattr(source.index, "nlevels", 1) > 1:
                raise ValueError(
                    f"the index has several levels. Say which tells the cases apart, as in "
                    f"by={source.index.names[0] or 0!r}"
                )
            return forms.table_of(source, forms.dated_index(source) if times is None else times)
        table, late = forms.rates_of(source)
    except (TypeError, ValueError) as error:
        raise type(error)(f"in case {key!r}, {error}" if key != 0 else str(error)) from None
    name = max(late, key=late.__getitem__)
    if late[name] and trim is None:
        checks.warn(
            f"the signal {name!r} begins after the others, so it has no earlier sample to hold, "
            "and has gaps until its first. To begin once every signal has a sample, pass "
            "trim=True; to keep the gaps, trim=False"
        )
    return table.at(np.arange(late[name], table.size)) if trim else table


def _joined(parts: Sequence[Table], ids: Sequence[Any]) -> Table:
    """The rows of each case in turn."""
    if len(parts) == 1:
        return parts[0]
    filled = {key: part for key, part in zip(ids, parts, strict=True) if part.size}
    filled = filled or {ids[0]: parts[0]}
    columns = {}
    for name in dict.fromkeys(name for part in filled.values() for name in part.columns):
        if lacking := [key for key, part in filled.items() if name not in part.columns]:
            columns[name] = Column(_refuse, name, lacking[0])
        else:
            columns[name] = Column(join, name, *[part.columns[name] for part in filled.values()])
    clocks = {f"case {key!r}": x.stamps for key, x in filled.items() if x.stamps is not None}
    if clocks and len(clocks) < len(filled):
        key = next(key for key, part in filled.items() if part.stamps is None)
        raise ValueError(f"{next(iter(clocks))} has stamps, but case {key!r} has none")
    times = np.concatenate(stamps.alike([*clocks.values()], [*clocks])) if clocks else None
    return Table(columns, sum(part.size for part in parts), times)


def _refuse(name: str, key: Any) -> None:
    raise ValueError(f"the signal {name!r} is missing from case {key!r}")


def _clock(dt: Period, time_unit: str | None, times: Any) -> tuple[float, str | None]:
    """`dt` in the unit of the stamps, or in seconds if they are dates, and the checked unit."""
    period = clock.period(dt)
    clock.unit_of(time_unit, None, True, times is not None and times.dtype.kind in "mM")
    if isinstance(dt, clock.DURATIONS):
        time_unit = time_unit or "s"
        period = float(Fraction(str(period)) / UNITS[time_unit])
    return period, time_unit


def _idle_clock(source: Source, cases: Index, rows: Index | None) -> str | None:
    """A column that looks like time and does not count steps. If it is out of order, say so."""
    for name in (*source.columns, *getattr(source.index, "names", ())):
        if not isinstance(name, str) or not signals.names_time(name):
            continue
        with contextlib.suppress(TypeError, ValueError):
            times = stamps.read(source.find(name, "times"), "times")
            owners, times = (
                (cases[: len(times)], times) if rows is None else (cases[rows], times[rows])
            )
            if stamps.falls(owners, times):
                checks.warn(
                    f"{name!r} looks like time, and the rows are not in its order. To sort them by "
                    f"it, pass times={name!r}"
                )
            if times.dtype.kind in "mM" or (np.diff(times) != 1)[np.diff(owners) == 0].any():
                return name
    return None
