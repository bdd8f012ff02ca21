"""The forms in which the data of one case, or one long table, comes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._call import checks, tables
from . import columns, holding, stamps
from .columns import Column, Table


class Source(NamedTuple):
    """Columns by name, as the user gave them, and the index if they are a table of pandas."""

    columns: dict[Any, Any]
    index: Any = None

    def find(self, key: Any, what: str) -> Any:
        """The column or the level of the index that an argument names, or else the argument."""
        if hasattr(key, "iloc") and self.index is not None and not key.index.equals(self.index):
            raise ValueError(f"{what} is a Series whose index is not that of the table")
        if not isinstance(key, (str, int)):
            return key
        if key in self.columns:
            return _single(self.columns[key])
        levels = list(getattr(self.index, "names", ()))
        if key in levels or (isinstance(key, int) and 0 <= key < len(levels)):
            return self.index.get_level_values(key)
        offered = [each for each in (*self.columns, *levels) if isinstance(each, str)]
        raise checks.missing_signal(str(key), offered, what)


class _Twice(NamedTuple):
    """What stands for the columns of a table that share a name."""

    name: Any


def _single(column: Any) -> Any:
    if isinstance(column, _Twice):
        raise ValueError(f"the table has more than one column called {column.name!r}")
    return column


def source_of(data: Any) -> Source | None:
    """The columns of a table, a dict, a record array or a list of records. Otherwise None."""
    if hasattr(data, "iloc") and hasattr(data, "columns"):
        found: dict[Any, Any] = {}
        for name, column in data.items():
            found[name] = _Twice(name) if name in found else column
        return Source(found, data.index)
    if isinstance(data, Mapping):
        return Source(dict(data))
    if isinstance(data, np.ndarray) and data.dtype.names:
        return Source({name: data[name] for name in data.dtype.names})
    if isinstance(data, (list, tuple)):
        if not data or not all(map(_is_record, data)):
            return None
        names = dict.fromkeys(name for record in data for name in record)
        return Source({name: [record.get(name) for record in data] for name in names})
    table = tables.columns_of(data)
    return None if table is None else Source(table)


def _is_record(value: Any) -> bool:
    return isinstance(value, Mapping) and all(_shape(each) == () for each in value.values())


def _shape(value: Any) -> tuple[int, ...]:
    """The shape of a column, of which only the first axis need be right."""
    if hasattr(value, "shape") and not isinstance(value, _Twice):
        return tuple(value.shape)
    sized = hasattr(value, "__len__") and not isinstance(value, (str, bytes, _Twice))
    return (len(value),) if sized else ()


def is_table(value: Any) -> bool:
    """Whether this holds columns, and is not one."""
    return source_of(value) is not None


def _column(name: str, value: Any) -> Any:
    return columns.read(_single(value), name)


def table_of(source: Source, times: Any) -> Table:
    """Columns that are matched row by row. A single value stands in every row."""
    shapes = {name: _shape(value) for name, value in source.columns.items()}
    sizes = {x[0]: name for name, x in shapes.items() if x and (x[0] != 1 or len(x) == 1)}
    if len(sizes) > 1:
        (one, first), (other, second), *_ = sizes.items()
        raise ValueError(
            f"{first!r} has {one} rows, but {second!r} has {other}. Time is the first axis. For "
            "signals at different rates, give each as (stamps, values), and leave out times="
        )
    index_of(source)
    size = (
        next(iter(sizes), int(any(shapes.values()))) if source.index is None else len(source.index)
    )
    found = {}
    for name, value in source.columns.items():
        if isinstance(name, str):
            found[name] = Column(_column, name, value)
            if shapes[name][:1] != (size,):
                found[name] = Column(columns.repeated, found[name], size)
    clock = None if times is None else stamps.read(source.find(times, "times"), "times")
    if clock is not None and len(clock) != size:
        raise ValueError(f"times has {len(clock)} stamps for {size} rows")
    return Table(found, size, clock)


def index_of(source: Source) -> Any:
    """The index of a table, or the one that the Series in a dict must share, or None."""
    if source.index is not None:
        return source.index
    series = [(name, x.index) for name, x in source.columns.items() if hasattr(x, "iloc")]
    for name, index in series[1:]:
        if not index.equals(series[0][1]):
            raise ValueError(
                f"the Series {series[0][0]!r} and {name!r} have different indexes, so their rows "
                "do not match. If the indexes are their times, leave out by= and times="
            )
    return series[0][1] if series else None


def _samples(value: Any) -> tuple[Any, Any] | None:
    """The stamps and the values of a signal that brings its own."""
    if hasattr(value, "iloc"):
        return value.index, value
    if isinstance(value, tuple) and len(value) == 2 and all(map(_shape, value)):
        return value
    if isinstance(value, (list, tuple)) and value:
        pairs = all(isinstance(each, (list, tuple)) and len(each) == 2 for each in value)
        return ([each[0] for each in value], [each[1] for each in value]) if pairs else None
    return None


def _counts_rows(value: Any) -> bool:
    """Whether this is a Series with the index that pandas gives it by default."""
    index = getattr(value, "index", None)
    return hasattr(index, "step") and (index.start, index.step, index.name) == (0, 1, None)  # type: ignore[union-attr]


def _are_rows(values: Sequence[Any]) -> bool:
    """Whether these all seem to be columns of one table, whose index is of nameless integers."""
    if not all(hasattr(each, "iloc") and each.name is not None for each in values):
        return False
    index = values[0].index
    numbered = index.name is None and index.dtype.kind in "iu"
    return numbered and all(each.index.equals(index) for each in values)


def has_rates(source: Source) -> bool:
    """Whether this is a dict in which some signal brings its own stamps."""
    values = source.columns.values() if source.index is None else ()
    return any(_samples(each) is not None and not _counts_rows(each) for each in values)


def rates_of(source: Source) -> tuple[Table, dict[str, int]]:
    """What `holding.merged` gives for signals with their own stamps, and perhaps single values."""
    signals, fixed = {}, {}
    for name, value in source.columns.items():
        samples = ([], []) if _shape(value) == (0,) else _samples(value)
        if samples is None:
            if _shape(value):
                raise ValueError(
                    f"some signals bring their own stamps, but {name!r} does not. Give it as "
                    "(stamps, values). If none is meant to, pass arrays in place of Series or pairs"
                )
            fixed[name] = Column(_column, name, value)
            continue
        clock = stamps.read(samples[0], f"the time of {name!r}")
        if _shape(samples[1])[0] != len(clock):
            raise ValueError(f"{name!r} has {len(clock)} stamps for {_shape(samples[1])[0]} values")
        if (absent := stamps.missing(clock)).any():
            raise ValueError(f"sample {absent.argmax()} of {name!r} has no time")
        signals[name] = clock, Column(_column, name, samples[1])
    if _are_rows([source.columns[name] for name in signals]):
        checks.warn(
            "the index of a Series is read as its time, but this one looks like the row numbers of "
            "a table. Pass the table, or series.to_numpy(); if it is time, series.rename_axis('t')"
        )
    table, late = holding.merged(signals)
    table.columns.update({n: Column(columns.repeated, x, table.size) for n, x in fixed.items()})
    return table, late


def dated_index(source: Source) -> Any:
    """The index of a table of pandas, or its last level, if it holds dates or durations."""
    if source.index is None:
        return None
    index = source.index.get_level_values(-1)
    return index if index.dtype.kind in "mM" or hasattr(index, "to_timestamp") else None
