"""Requirements on raw coordinates: one array (batch, time, signal), and its smooth robustness."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import numpy.typing as npt
import torch

import veriltl as tl
from experiments.bench.workloads import Signals

GAMMA = 0.05
Array = Any
Points = npt.NDArray[np.float32]


@dataclass(frozen=True)
class Task:
    """One requirement in two spellings: over named columns, and over arrays with subscripts.

    `axes` is the shape in which the second spelling sees the columns, as the signal `p`.
    `points` are its other signals, which do not change over time.
    """

    name: str
    columns: list[str]
    by_column: tl.Formula
    axes: tuple[int, ...]
    by_subscript: tl.Formula
    points: dict[str, Points] = field(default_factory=dict)

    def signals(self, steps: int, batch: int) -> Signals:
        """The input, uniform on [0, 1)."""
        generator = torch.Generator().manual_seed(0)
        return {"path": torch.rand(batch, steps, len(self.columns), generator=generator)}

    def spellings(
        self, robustness: Callable[..., Array], convert: Callable[[Points], Array]
    ) -> dict[str, Callable[[dict[str, Array]], Array]]:
        """Both spellings, with a front end's `robustness` and its way to take a NumPy array."""
        points = {name: convert(each) for name, each in self.points.items()}

        def by_column(signals: dict[str, Array]) -> Array:
            columns = tl.columns(signals["path"], self.columns)
            return robustness(self.by_column, columns, gamma=GAMMA)

        def by_subscript(signals: dict[str, Array]) -> Array:
            path = signals["path"]
            if len(self.axes) > 1:
                path = path.reshape(*path.shape[:-1], *self.axes)
            return robustness(self.by_subscript, {"p": path, **points}, gamma=GAMMA)

        return {"columns": by_column, "subscripts": by_subscript}


def _points(count: int) -> Points:
    return np.random.default_rng(0).random((count, 2), np.float32)


def _forest(count: int) -> Task:
    x, y, trees = tl.signal("x"), tl.signal("y"), _points(count)
    clear = tl.all_of(tl.always(tl.norm(x - a, y - b) >= 0.05) for a, b in trees.tolist())
    return Task(
        "Forest",
        ["x", "y"],
        clear & tl.eventually(tl.norm(x - 0.9, y - 0.9) <= 0.02),
        (2,),
        tl.parse(
            "F(norm(p[:] - 0.9) <= 0.02) & forall k: G(norm(p[:] - tree[k,:]) >= 0.05)",
        ),
        {"tree": trees},
    )


def swarm(count: int) -> Task:
    """So many agents keep apart, and each reaches a goal of its own."""
    columns, goals = [f"{axis}{k}" for k in range(count) for axis in "xy"], _points(count)
    agents = [(tl.signal(f"x{k}"), tl.signal(f"y{k}")) for k in range(count)]
    apart = (
        tl.always(tl.norm(x - other_x, y - other_y) >= 0.05)
        for (x, y), (other_x, other_y) in itertools.combinations(agents, 2)
    )
    arrive = (
        tl.eventually(tl.norm(x - a, y - b) <= 0.02)
        for (x, y), (a, b) in zip(agents, goals.tolist(), strict=True)
    )
    text = """
        (forall i < j: G(norm(p[i,:] - p[j,:]) >= 0.05))
        & forall i: F(norm(p[i,:] - goal[i,:]) <= 0.02)"""
    by_column = tl.all_of([*apart, *arrive])
    return Task("Swarm", columns, by_column, (count, 2), tl.parse(text), {"goal": goals})


_REACH = (
    "G(norm({0} - 0.4, {1} - 0.4) >= 0.1) & F(norm({0} - 0.7, {1} - 0.5) <= 0.02) & G({1} <= 0.8)"
)
_SPEED = "G(0.5 * {} + {} ** 2 / 8 <= {} - 0.1) & G(abs({} - 0.5) <= 0.4)"


def _numbered(name: str, text: str, columns: list[str]) -> Task:
    elements = (f"p[{k}]" for k in range(len(columns)))
    by_column, by_subscript = tl.parse(text.format(*columns)), tl.parse(text.format(*elements))
    return Task(name, columns, by_column, (len(columns),), by_subscript)


REACH = _numbered("Reach", _REACH, ["x", "y"])
FOREST = _forest(40)
SWARM = swarm(24)
SPEED = _numbered("Speed", _SPEED, ["a", "b", "c", "d"])
CELLS = [
    (REACH, 100, 32),
    (REACH, 25, 50_000),
    (FOREST, 60, 256),
    (SWARM, 80, 1),
    (SWARM, 80, 32),
    (SPEED, 100, 1024),
]
