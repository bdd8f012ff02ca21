"""The warning that training cannot move, since the gradient goes to signals that are data."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from . import checks
from .native import Op
from .program import Program

_NEARLY_ALL = 0.95
_NAMES_SHOWN = 10

_warned: set[int] = set()
"""The hashes of the codes of the formulas that have had their warning."""


class Suspects(NamedTuple):
    """The comparisons of a formula of which neither side is trained.

    Attributes:
        rows: the rows that they read.
        flat: those that an equality reads, whose Gaussian has no slope at its peak.
    """

    key: int
    program: Program
    rows: list[int]
    flat: list[int]


@functools.lru_cache(maxsize=256)
def _cache(code: str) -> dict[str, tuple[list[int], list[int]]]:
    return {}


def suspects(code: str, program: Program, trained: str) -> Suspects | None:
    """What to watch in a call that trains the rows marked "1", or None if nothing can go wrong."""
    known = _cache(code)
    if trained not in known:
        fixed = [
            (op, rows)
            for op, rows in program.comparisons
            if all(trained[row] == "0" for row in rows) and program.sources.signals(rows)
        ]
        known[trained] = (
            sorted({row for _, rows in fixed for row in rows}),
            sorted({row for op, rows in fixed if op in (Op.EQ, Op.NE) for row in rows}),
        )
    rows, flat = known[trained]
    if not rows or "1" not in trained or hash(code) in _warned:
        return None
    return Suspects(hash(code), program, rows, flat)


def look(
    suspects: Suspects,
    style: int,
    scores: npt.NDArray[Any],
    gradients: npt.NDArray[Any],
    verdicts: Callable[[], npt.NDArray[np.bool_]],
) -> None:
    """Warn if a trace is stuck. Scores are (batch, 1 or time), and gradients (row, batch, time)."""
    pull = np.abs(gradients).sum(-1)
    total = pull.sum(0)
    stuck, rows = pull[suspects.rows].sum(0) > _NEARLY_ALL * total, suspects.rows
    # On the peak of a Gaussian, or the kink of an absolute value, nothing gets any gradient.
    peak = 0.0 if style >= checks.SIGNED else 1.0
    level = (total < 1e-6) & (np.abs(scores - peak) < 0.5).any(-1) & bool(suspects.flat)
    if not (stuck | level).any():
        return
    fails = ~verdicts()
    if (stuck & fails).any():
        shares = pull[rows][:, stuck & fails].sum(1)
        rows = [row for row, share in zip(rows, shares, strict=True) if share > shares.max() / 100]
    elif (level & fails).any():
        rows = suspects.flat
    else:
        return
    _warned.add(suspects.key)
    names = suspects.program.sources.signals(rows)[:_NAMES_SHOWN]
    checks.warn(
        f"a trace fails, but its score is decided by {', '.join(map(repr, names))}, which "
        f"{'needs' if len(names) == 1 else 'need'} no gradient, so next to none reaches what is "
        f"trained. If that is data, pass given={names!r}: its comparisons are then facts"
    )
