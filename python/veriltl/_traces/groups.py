"""Cases of like length, which run as one batch, so that padding stays a small part of the work."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .columns import Index

_MOST_CELLS, _FREE_CELLS = 2**20, 2**12
"""How many steps a group of several cases has at most, and how many of padding cost nothing."""


def starts_of(lengths: Index) -> Index:
    """The first row of each case."""
    return np.cumsum(lengths) - lengths


def ranges(starts: Index, lengths: Index) -> Index:
    """The numbers from each start on, as many as its length, one run after another."""
    return np.repeat(starts - starts_of(lengths), lengths) + np.arange(lengths.sum())


def grouped(lengths: Index) -> list[Index]:
    """The cases of each group. Padding adds at most a third to its rows, or else very little."""
    order = np.argsort(lengths, kind="stable")
    rising, groups = lengths[order], []
    while len(order):
        head = rising[: _MOST_CELLS // max(rising[0], 1) + 1]
        cells = head * np.arange(1, len(head) + 1)
        fits = (cells <= np.cumsum(head) * 4 // 3 + _FREE_CELLS) & (cells <= _MOST_CELLS)
        count = len(head) if fits.all() else max(int(fits.argmin()), 1)
        groups.append(np.sort(order[:count]))
        order, rising = order[count:], rising[count:]
    return groups or [order]


def padded(starts: Index, lengths: Index, rows: int) -> Index:
    """The row (cases, steps) of each step of some cases. The padding repeats a case's last row."""
    # A batch of one step would be warned of, as a transposed one.
    steps = np.arange(max(lengths.max(initial=0), 2) if rows else 0)
    return np.minimum(starts[:, None] + steps, np.maximum(starts + lengths - 1, 0)[:, None])


def joined(xp: Any, results: Sequence[Any], groups: Sequence[Index], lengths: Index | None) -> Any:
    """The groups' results (..., cases) as one, in the order of the cases.

    With the cases' `lengths` the results are (..., cases, steps), and are joined as (..., rows).
    """
    back = np.argsort(np.concatenate(groups))
    if lengths is not None:
        widths = np.repeat([x.shape[-1] for x in results], [len(each) for each in groups])
        back = ranges(starts_of(widths)[back], lengths)
        results = [x.reshape((*x.shape[:-2], x.shape[-2] * x.shape[-1])) for x in results]
    elif len(results) == 1:
        return results[0]
    return xp.concat(list(results), axis=-1)[..., back]
