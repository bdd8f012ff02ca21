"""How long a search may run."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from time import monotonic


class Budget:
    """Counts iterations and seconds. Either limit may be infinite.

    Attributes:
        used: the iterations so far.
    """

    def __init__(self, iterations: float, seconds: float, tick: Callable[[], object]) -> None:
        self.used, self._iterations, self._seconds, self._tick = 0, iterations, seconds, tick
        self._began = monotonic()

    def spent(self) -> float:
        """The share that is used, of whichever limit is nearer."""
        return max(self.used / self._iterations, (monotonic() - self._began) / self._seconds)

    def schedule(self, length: int, until: float) -> Iterator[float]:
        """Progress from above 0 to exactly 1, in `length` iterations.

        It hurries if need be, so that it ends by the time that the share `until` is spent.
        """
        first = self.spent()
        progress, step = float(first >= until), 0
        while progress < 1:
            self.used, step = self.used + 1, step + 1
            hurry = (self.spent() - first) / (until - first)
            progress = min(max(step / length, hurry), 1.0)
            self._tick()
            yield progress
