"""The benchmark's formulas and inputs."""

import itertools
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any

import torch
from torch import Tensor

import veriltl as tl
from experiments.shared import constraints

GAMMA = 0.005
Signals = dict[str, Tensor]
Loss = Callable[[Signals], Tensor]
GAPS = [f"d{k}" for k in range(1, 9)]


@dataclass(frozen=True)
class Workload:
    """A formula, and what makes its signals in float32 from the steps and the batch."""

    name: str
    formula: tl.Formula
    signals: Callable[[int, int], Signals]


def _on_paths(
    coordinates: str, points: dict[str, constraints.Point], steps: int, batch: int
) -> Signals:
    """Coordinates of noisy diagonals of the unit square, and their distances to points."""
    generator = torch.Generator().manual_seed(0)
    line = torch.linspace(0, 1, steps)
    path = {name: line + 0.02 * torch.randn(batch, steps, generator=generator) for name in "xy"}
    return {name: path[name] for name in coordinates} | {
        name: torch.hypot(path["x"] - x, path["y"] - y) for name, (x, y) in points.items()
    }


def uniform(names: list[str], steps: int, batch: int) -> Signals:
    """Independent signals, uniform on [0, 1)."""
    generator = torch.Generator().manual_seed(0)
    return {name: torch.rand(batch, steps, generator=generator) for name in names}


COMPOUND = Workload(
    "Compound",
    tl.parse("G(0.1 <= a) & F(b <= 0) & G(y <= 0.8)"),
    partial(_on_paths, "y", {"a": constraints.COMPOUND_CENTRE, "b": constraints.COMPOUND_POINT}),
)
UNTIL = Workload("Until", constraints.until(), partial(_on_paths, "xy", {}))
DOUBLE_LOOP = Workload(
    "Double loop",
    tl.parse("F(a <= 0 & WX F(b <= 0 & WX F(c <= 0 & WX F(d <= 0))))"),
    partial(_on_paths, "", dict(zip("abcd", constraints.LOOP_POINTS, strict=True))),
)
DRIVING = Workload(
    "Driving",
    tl.parse(
        f"G({' & '.join(f'{gap} >= 0.1' for gap in GAPS)}) & G(v <= 0.9)"
        " & F[0,10] G(lane <= 0.5 & heading <= 0.6)"
    ),
    partial(uniform, [*GAPS, "v", "lane", "heading"]),
)
RESPONSE = Workload(
    "Response", tl.parse("G(p >= 0.8 -> F[0,20] q >= 0.8)"), partial(uniform, ["p", "q"])
)


def pairwise() -> Workload:
    """`G(a >= 0 -> G(b <= 0))` for each of the 2,256 ordered pairs of 48 signals."""
    names = [f"s{k}" for k in range(48)]
    rules = (
        tl.always(tl.implies(a >= 0, tl.always(b <= 0)))
        for a, b in itertools.permutations(map(tl.signal, names), 2)
    )

    def signals(steps: int, batch: int) -> Signals:
        return {name: row - 0.5 for name, row in uniform(names, steps, batch).items()}

    return Workload("2,256 pairwise rules", reduce(operator.and_, rules), signals)


def verified(formula: tl.Formula, gamma: float = GAMMA, **options: Any) -> Loss:
    """`tl.loss` of one formula."""
    return lambda signals: tl.loss(formula, signals, gamma=gamma, **options)


def training_step(loss: Loss, signals: Signals) -> Callable[[], tuple[Tensor, ...]]:
    """A call that runs `loss` forward and backward, and returns the signals' gradients."""
    leaves = {name: signal.detach().requires_grad_() for name, signal in signals.items()}
    inputs = tuple(leaves.values())
    return lambda: torch.autograd.grad(loss(leaves).sum(), inputs)
