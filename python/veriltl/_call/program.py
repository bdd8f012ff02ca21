"""A node list as text, which a framework's operator can carry, and as a program for the library."""

from __future__ import annotations

import functools
import json
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from . import checks, clock, native
from .native import NotFiniteError, Op

COMPARISONS = frozenset({Op.LT, Op.LE, Op.EQ, Op.NE})
ATOMS = COMPARISONS | {Op.FACT_LT, Op.FACT_LE, Op.FACT_EQ, Op.FACT_NE}
TIMELESS = ATOMS | {Op.TRUE, Op.FALSE, Op.NOT, Op.AND, Op.OR, Op.IMPLIES, Op.IFF}
PAST = frozenset(op for op in Op if Op.PREVIOUS <= op <= Op.FALL)

_CACHED_PROGRAMS = 256


class Sources(NamedTuple):
    """Where the rows come from: a plan's names, number of leaves, steps' operands and rows."""

    names: Sequence[str]
    leaves: int
    operands: Sequence[Sequence[int | float]]
    rows: Sequence[int]

    def signals(self, rows: Iterable[int]) -> list[str]:
        """The signals that these rows are computed from."""
        slots = {self.rows[row] for row in rows}
        for slot, operands in reversed(list(enumerate(self.operands, self.leaves))):
            if slot in slots:
                slots.update(each for each in operands if isinstance(each, int))
        return [name for slot, name in enumerate(self.names) if slot in slots]


class Program(NamedTuple):
    """The library's program, with what is needed to speak of it in the user's terms.

    Attributes:
        nodes, numbers: what the library's program was made from.
        labels: what to call each row.
        leaves: the rows that the user gave.
        comparisons: the operator and the rows of each atom that is no fact and reads a row.
    """

    native: native.Program
    nodes: list[tuple[int, ...]]
    numbers: list[float]
    labels: list[str]
    leaves: list[int]
    comparisons: list[tuple[int, list[int]]]
    sources: Sources

    def blame(self, error: NotFiniteError, rows: Sequence[Any], shape: Sequence[int]) -> ValueError:
        """Restate `error` with the user's names, given the rows (..., time) of `shape`."""
        place = (*map(int, np.unravel_index(error.trace, tuple(shape[:-1]))), error.step)
        values = {row: rows[row][place].item() for row in (*self.leaves, error.signal)}
        row = next(row for row, value in values.items() if not math.isfinite(value))
        value = "NaN" if math.isnan(values[row]) else f"infinite ({values[row]})"
        return ValueError(f"{self.labels[row]} is {value} at {checks.place(place)}")


def dump(
    nodes: Sequence[tuple[Any, ...]],
    *,
    read: int,
    labels: list[str],
    leaves: list[int],
    sources: Sources,
) -> str:
    """Write the library's nodes, but for what depends on the precision or the clock.

    Each side of an atom is an int (a row) or a float. A window is its exact ends as text, with
    None for an open one, whether they are in seconds, and what to call it.
    """
    return json.dumps([nodes, read, labels, leaves, sources], separators=(",", ":"))


@functools.lru_cache(maxsize=_CACHED_PROGRAMS)
def load(code: str, precisions: str, dt: float = 0.0, slack: float | None = None) -> Program:
    """Read what `dump` wrote, rounding each number to the precision of the row that it meets.

    `precisions` has a letter for each row that is read, or one letter for all: "d" for float64,
    "f" for float32, "e" for float16 and "b" for bfloat16. `dt` and `slack` are the clock.
    """
    nodes, read, labels, leaves, sources = json.loads(code)
    if len(precisions) == 1:
        precisions *= read
    numbers: list[float] = []

    def operand(side: int | float, other: int | float) -> int:
        if isinstance(side, int):
            return side
        numbers.append(_rounded(side, precisions[other]) if isinstance(other, int) else side)
        return -len(numbers)

    def entry(op: int, *fields: Any) -> tuple[int, ...]:
        if op in ATOMS:
            return op, operand(*fields), operand(*reversed(fields))
        if len(fields) < 3:
            return op, *fields
        p, q, (first, last, in_seconds, text) = fields
        ends = Fraction(first), None if last is None else Fraction(last)
        return op, p, q, *clock.window(ends, in_seconds, text, dt, slack, numbers)

    entries = [entry(*node) for node in nodes]
    comparisons = [
        (op, [side for side in sides if side >= 0])
        for op, *sides in entries
        if op in COMPARISONS and max(sides) >= 0
    ]
    loaded = native.Program(entries, numbers, read)
    return Program(loaded, entries, numbers, labels, leaves, comparisons, Sources(*sources))


def _rounded(number: float, precision: str) -> float:
    """The number as torch compares it with a tensor, unless it would become 0 or infinite."""
    if precision == "d":
        return number
    with np.errstate(all="ignore"):
        single = np.float32(number)
        result = float(np.float16(single) if precision == "e" else single)
    if result == 0 or math.isinf(result):
        return number
    if precision == "b":
        fraction, exponent = math.frexp(result)
        return math.ldexp(round(fraction * 2**8), exponent - 8)
    return result
