"""The symbols that lead from one state to another, as the text of a short formula."""

from __future__ import annotations

import functools
import itertools
import json
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from .alphabet import Signal
from .tables import Diagram

_MOST_PATHS = 256

_Cube: TypeAlias = dict[int, frozenset[int]]
"""The values that some variables may have. The others may have any."""


class Arrow(NamedTuple):
    """All transitions from one state to another. The guard ends in dots if it is too long."""

    source: int
    target: int
    guard: str


def arrows(diagram: Diagram, signals: Sequence[Signal], states: Collection[int]) -> list[Arrow]:
    """The arrows among these states."""
    reader = _Reader(diagram, signals)
    return [
        Arrow(source, target, reader.guard(int(diagram.roots[source]), target))
        for source in states
        for target in sorted(reader.reach(int(diagram.roots[source])))
        if target in states
    ]


class _Reader:
    """A guard is the disjunction of the paths to its target, each widened as far as it can be."""

    def __init__(self, diagram: Diagram, signals: Sequence[Signal]) -> None:
        self._tested, self._signals = diagram.tested.tolist(), {x.variable: x for x in signals}
        self._rows = np.split(diagram.targets, diagram.offsets[1:])
        self.branches, self.reach = functools.cache(self._branches), functools.cache(self._reach)

    def _branches(self, position: int) -> dict[int, frozenset[int]]:
        """The values that lead to each child of a test."""
        row = self._rows[position]
        return {
            x: frozenset(np.flatnonzero(row == x).tolist()) for x in dict.fromkeys(row.tolist())
        }

    def _reach(self, position: int) -> frozenset[int]:
        if self._tested[position] < 0:
            return frozenset([position])
        return frozenset[int]().union(*map(self.reach, self.branches(position)))

    def _paths(self, position: int, target: int, cube: _Cube) -> Iterator[_Cube]:
        if position == target:
            yield cube
        elif target in self.reach(position):
            for child, values in self.branches(position).items():
                yield from self._paths(child, target, cube | {self._tested[position]: values})

    def _only_leads(self, root: int, cube: _Cube, target: int) -> bool:
        waiting, seen = [root], {root, target}
        while waiting and root != target:
            position = waiting.pop()
            if self._tested[position] < 0:
                return False
            for child, values in self.branches(position).items():
                if child not in seen and values & cube.get(self._tested[position], values):
                    seen.add(child)
                    waiting.append(child)
        return True

    def guard(self, root: int, target: int) -> str:
        paths = list(itertools.islice(self._paths(root, target, {}), _MOST_PATHS + 1))
        cubes: list[_Cube] = []
        for cube in paths[:_MOST_PATHS]:
            if any(_within(cube, other) for other in cubes):
                continue
            for variable in list(cube):
                wider = {key: values for key, values in cube.items() if key != variable}
                cube = wider if self._only_leads(root, wider, target) else cube
            cubes = [other for other in cubes if not _within(other, cube)] + [cube]
        terms = sorted([self._term(cube) for cube in cubes], key=lambda text: (len(text), text))
        return " | ".join(terms + ["…"] * (len(paths) > _MOST_PATHS))

    def _term(self, cube: _Cube) -> str:
        parts = [_among(signal, cube[key]) for key, signal in self._signals.items() if key in cube]
        if len(parts) > 1:
            parts = [f"({part})" if " | " in part else part for part in parts]
        return " & ".join(parts) or "true"


def _within(cube: _Cube, other: _Cube) -> bool:
    return all(key in cube and cube[key] <= values for key, values in other.items())


def _among(signal: Signal, classes: frozenset[int]) -> str:
    """That a signal has a value of these classes."""
    name, members = signal.name, np.isin(signal.classes, list(classes))
    if signal.labels is None:
        return name if members[1] else f"!({name})" if " " in name else f"!{name}"
    fewer = members if 2 * members.sum() <= len(members) else ~members
    if isinstance(signal.labels[0], str) or fewer.sum() == 1:
        labels = [signal.labels[k] for k in np.flatnonzero(fewer).tolist()]
        texts = [json.dumps(x, ensure_ascii=False) if isinstance(x, str) else x for x in labels]
        relation, link = ("==", " | ") if fewer is members else ("!=", " & ")
        return link.join([f"{name} {relation} {text}" for text in texts])
    order, ranges = np.argsort(signal.labels), []
    for first, end in np.flatnonzero(np.diff(members[order], prepend=0, append=0)).reshape(-1, 2):
        low, high = signal.labels[order[first]], signal.labels[order[end - 1]]
        bounds = [f"{name} >= {low}"] * int(first > 0) + [f"{name} <= {high}"] * int(
            end < len(order)
        )
        ranges.append(f"{name} == {low}" if low == high else " & ".join(bounds))
    return " | ".join(ranges)
