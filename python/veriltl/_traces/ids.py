"""The ids of cases: finding them in a table, and finding a case by its id."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from .._call import checks, tables
from .columns import Index
from .forms import Source


def cases_by(source: Source, by: Any, size: int) -> tuple[list[Any], Index]:
    """The ids of a table's cases in rising order, and the place of each row's among them."""
    known = (*source.columns, *getattr(source.index, "names", ()))
    several = isinstance(by, (list, tuple)) and len(by) > 0
    several = several and (len(by) != size or all(key in known for key in by))
    found = [_ids(source.find(key, "by"), size) for key in (by if several else [by])]
    if len(found) == 1:
        return found[0]
    distinct, cases = np.unique([places for _, places in found], axis=1, return_inverse=True)
    ids = [tuple(found[i][0][k] for i, k in enumerate(key)) for key in distinct.T.tolist()]
    return ids, cases.reshape(-1)


def _ids(column: Any, size: int) -> tuple[list[Any], Index]:
    places, values = tables.factorize(column)
    if places.shape != (size,):
        raise ValueError(f"by must name a column, or give the case of each of {size} rows")
    texts = {value for value in values if isinstance(value, str)}
    blank = [values.index(text) for text in texts if not text.strip()]
    if (absent := np.isin(places, [-1, *blank])).any():
        raise ValueError(
            f"row {absent.argmax()} has no case. Drop such rows, or fill them. If a case is called "
            "NA or None, pandas.read_csv needs keep_default_na=False and na_values=['']"
        )
    if padded := sorted(text for text in texts if text != text.strip() and text.strip() in texts):
        checks.warn(
            f"{padded[0]!r} and {padded[0].strip()!r} are different cases. If they are one, strip "
            "the column first, as with table['case'].str.strip()"
        )
    order = np.flatnonzero(np.bincount(places, minlength=len(values))).tolist()
    with contextlib.suppress(TypeError):  # Ids that have no order keep the one that they came in.
        order = sorted(order, key=values.__getitem__)
    ranks = np.zeros(len(values), np.int32)
    ranks[order] = np.arange(len(order))
    return [values[place] for place in order], ranks[places]


def as_array(ids: Sequence[Any]) -> npt.NDArray[Any]:
    """Ids as an array of numbers, or else of objects, in which a tuple is one element."""
    if {type(each) for each in ids} in ({int}, {float}):
        return np.array(ids)
    return np.fromiter(ids, object, len(ids))


def places_of(wanted: Any, ids: npt.NDArray[Any]) -> Index:
    """Where one id, or each of a list of them, stands among `ids`."""
    if isinstance(wanted, np.ndarray):
        wanted = list(wanted) if wanted.dtype.kind in "mM" else wanted.tolist()
    elif hasattr(wanted, "tolist") and not isinstance(wanted, np.generic):
        wanted = wanted.tolist()
    wanted = wanted if isinstance(wanted, (list, range)) else [wanted]
    known = {each: place for place, each in enumerate(ids.tolist())}
    for each in wanted:
        if isinstance(each, bool) and ids.dtype != object:
            raise TypeError("cases are chosen by their ids: for a mask, pass log.ids[mask]")
        if each not in known:
            raise KeyError(f"the log has no case {each!r}")
    return np.array([known[each] for each in wanted], np.int64)
