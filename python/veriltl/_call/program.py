"""A node list as text, which a PyTorch operator can carry, and as a program for the library."""

from __future__ import annotations

import functools
import json
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from . import native as _native

_CACHED_PROGRAMS = 256
_COMPARISONS = (_native.Op.LT, _native.Op.LE, _native.Op.EQ, _native.Op.NE)


class Program(NamedTuple):
    """The library's program, what to call each of its rows, and which rows the user gave."""

    native: _native.Program
    labels: list[str]
    leaves: list[int]

    def blame(
        self, error: _native.NotFiniteError, rows: Sequence[Any], shape: Sequence[int]
    ) -> ValueError:
        """Restate `error` with the user's names, given the rows (..., time) of `shape`."""
        trace = tuple(map(int, np.unravel_index(error.trace, tuple(shape[:-1]))))
        place = (*trace, error.step)
        values = {row: rows[row][place].item() for row in (*self.leaves, error.signal)}
        row = next(row for row, value in values.items() if not math.isfinite(value))
        value = "NaN" if math.isnan(values[row]) else f"infinite ({values[row]})"
        where = f" of trace {trace[0] if len(trace) == 1 else trace}" if trace else ""
        return ValueError(f"{self.labels[row]} is {value} at step {error.step}{where}")


def dump(
    nodes: Sequence[tuple[int | float, ...]], *, read: int, labels: list[str], leaves: list[int]
) -> str:
    """Write the library's nodes, but with each side of an atom an int (a row) or a float."""
    return json.dumps([nodes, read, labels, leaves], separators=(",", ":"))


@functools.lru_cache(maxsize=_CACHED_PROGRAMS)
def load(code: str, precisions: str) -> Program:
    """Read what `dump` wrote, rounding each number to the precision of the row that it meets.

    `precisions` has a letter for each row that is read, or one letter for all: "d" for float64,
    "f" for float32, "e" for float16 and "b" for bfloat16.
    """
    nodes, read, labels, leaves = json.loads(code)
    if len(precisions) == 1:
        precisions *= read
    numbers: list[float] = []

    def operand(side: int | float, other: int | float) -> int:
        if isinstance(side, int):
            return side
        numbers.append(_rounded(side, precisions[other]) if isinstance(other, int) else side)
        return -len(numbers)

    def entry(op: int, *fields: Any) -> tuple[int, ...]:
        if op in _COMPARISONS:
            return op, operand(*fields), operand(*reversed(fields))
        return op, *fields

    entries = [entry(*node) for node in nodes]
    return Program(_native.Program(entries, numbers, read), labels, leaves)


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
