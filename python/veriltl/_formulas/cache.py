"""A cache without a cliff."""

from __future__ import annotations

import random
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")

_chance = random.Random(0)


class Cache(dict[K, V]):
    """A dict that `keep` holds to a total weight. Look entries up as in any other.

    It forgets entries at random, so a loop over slightly too many still finds most of them. The
    newest two stay whatever their weight. Threads may share it, since a race only skews the total.
    """

    def __init__(self, budget: int) -> None:
        self._budget, self._total = budget, 0
        self._entries: list[tuple[K, int]] = []

    def keep(self, key: K, value: V, weight: int) -> V:
        """Store `value`, and return it."""
        self[key] = value
        self._entries.append((key, weight))
        self._total += weight
        while self._total > self._budget and (older := len(self._entries) - 2) > 0:
            try:
                key, weight = self._entries.pop(_chance.randrange(older))
            except IndexError:
                break
            self.pop(key, None)
            self._total -= weight
        return value
