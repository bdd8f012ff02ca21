"""The tables and columns of Polars, Arrow and the like, which Narwhals reads."""

from __future__ import annotations

from typing import Any

import numpy as np


def _wrapped(value: Any) -> Any:
    if isinstance(value, (np.ndarray, list, tuple, dict, str, int, float)):
        return None
    import narwhals.stable.v1 as nw  # Only now, since most calls have no table.

    if nw.dependencies.get_pyarrow() and type(value).__module__.startswith("pyarrow"):
        arrow = nw.dependencies.get_pyarrow()
        value = arrow.chunked_array([value]) if isinstance(value, arrow.Array) else value
        value = arrow.table(value) if isinstance(value, arrow.RecordBatch) else value
    wrapped = nw.from_native(value, allow_series=True, pass_through=True)
    if isinstance(wrapped, nw.LazyFrame):
        raise TypeError("a lazy table has no rows yet: collect it first")
    return wrapped if isinstance(wrapped, (nw.DataFrame, nw.Series)) else None


def _readable(series: Any) -> Any:
    """The series in a type that NumPy would not turn into objects, if it holds numbers."""
    import narwhals.stable.v1 as nw

    flags = series.dtype == nw.Boolean and series.null_count()
    return series.cast(nw.Float64) if flags or series.dtype == nw.Decimal else series


def columns_of(table: Any) -> dict[str, Any] | None:
    """A table's columns by name, or None if it is no table. Not for pandas, which has `keys`."""
    frame = _wrapped(table)
    if not hasattr(frame, "columns"):
        return None
    return {name: _readable(frame.get_column(name)).to_native() for name in frame.columns}


def series_of(column: Any) -> Any:
    """A column as a series of Narwhals, or None if it is no such column, or one of pandas."""
    series = None if hasattr(column, "factorize") else _wrapped(column)
    return _readable(series) if hasattr(series, "dtype") else None


def factorize(column: Any) -> tuple[np.ndarray[Any, Any], list[Any]]:
    """The distinct values of any array or column, and the place of each element among them.

    A missing element has the place -1. The categories that a column declares all count as values.
    """
    if hasattr(column, "factorize"):
        array = getattr(column, "array", column)
        places, values = (
            (array.codes, array.categories) if hasattr(array, "categories") else array.factorize()
        )
        return places, (values.to_numpy() if values.dtype.kind in "iufO" else values).tolist()
    if (series := series_of(column)) is not None:
        return _factorize_series(series)
    array = np.array(column, object) if isinstance(column, (list, tuple)) else np.asarray(column)
    if array.dtype.kind in "OT":
        found: dict[Any, int] = {}
        places = np.array([found.setdefault(x, len(found)) for x in array.ravel().tolist()], int)
        values = list(found)
    else:
        distinct, places = np.unique(array.ravel(), return_inverse=True)
        values = list(distinct) if array.dtype.kind in "mM" else distinct.tolist()
    present = np.array([not _is_missing(value) for value in values], bool)
    places = np.where(present, present.cumsum() - 1, -1)[places].reshape(array.shape)
    if np.ma.is_masked(column):
        places[np.ma.getmaskarray(column)] = -1
    return places, [value for value, kept in zip(values, present, strict=True) if kept]


def _factorize_series(series: Any) -> tuple[np.ndarray[Any, Any], list[Any]]:
    import narwhals.stable.v1 as nw

    declared = series.cat.get_categories().to_list() if series.dtype == nw.Enum else None
    if series.dtype in (nw.Enum, nw.Categorical):
        series = series.cast(nw.String)
    if series.dtype.is_float():
        return factorize(series.to_numpy())
    present = series.drop_nulls()
    values = declared or present.unique().to_list()
    places = np.full(len(series), -1, np.int32)
    if len(present):
        found = present.replace_strict(values, list(range(len(values))), return_dtype=nw.Int32)
        places[~series.is_null().to_numpy()] = found.to_numpy()
    return places, values


def _is_missing(value: Any) -> bool:
    """None, or anything that does not plainly equal itself, such as NaN, NaT and pandas' NA."""
    same = value == value
    return value is None or not (isinstance(same, (bool, np.bool_)) and same)
