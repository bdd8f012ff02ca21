"""Explanations pickled by an earlier release name these two records, so they stay importable."""

from __future__ import annotations

from typing import Any, NamedTuple


class Sources(NamedTuple):
    """Nothing reads it any more."""

    names: Any
    leaves: Any
    operands: Any
    rows: Any


class Program(NamedTuple):
    """Only its nodes and numbers are read."""

    native: Any
    nodes: list[tuple[int, ...]]
    numbers: list[float]
    labels: Any
    leaves: Any
    comparisons: Any
    sources: Any
