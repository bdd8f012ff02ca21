"""The benchmark's formulas and inputs.

Each formula comes in two forms. One reads ready-made distances, as the paper's L reads g(Q), and
times the loss alone. The other is the experiments' own, and starts from the path's coordinates.
"""

from collections.abc import Callable
from dataclasses import dataclass

import torch
from torch import Tensor

import veriltl as tl
from experiments.shared import constraints

GAMMA = 0.005
Signals = dict[str, Tensor]
Loss = Callable[[Signals], Tensor]


@dataclass(frozen=True)
class Workload:
    """A formula over `distances` (to points of the plane) and over `coordinates`."""

    name: str
    atoms: int
    formula: tl.Formula
    on_path: tl.Formula
    distances: dict[str, constraints.Point]
    coordinates: str

    def measure(self, path: Signals) -> Signals:
        """The signals that `formula` reads, from the `x` and `y` of a path."""
        return {name: path[name] for name in self.coordinates} | {
            name: torch.hypot(path["x"] - x, path["y"] - y)
            for name, (x, y) in self.distances.items()
        }


COMPOUND = Workload(
    "Compound",
    3,
    tl.parse("G(0.1 <= a) & F(b <= 0) & G(y <= 0.8)"),
    constraints.compound(),
    {"a": constraints.COMPOUND_CENTRE, "b": constraints.COMPOUND_POINT},
    "y",
)
UNTIL = Workload("Until", 2, constraints.until(), constraints.until(), {}, "xy")
DOUBLE_LOOP = Workload(
    "Double loop",
    4,
    tl.parse("F(a <= 0 & WX F(b <= 0 & WX F(c <= 0 & WX F(d <= 0))))"),
    constraints.nested(),
    dict(zip("abcd", constraints.LOOP_POINTS, strict=True)),
    "",
)
WORKLOADS = (COMPOUND, UNTIL, DOUBLE_LOOP)


def paths(steps: int, batch: int) -> Signals:
    """Noisy diagonals of the unit square: `x` and `y`, each (batch, steps), in float32."""
    generator = torch.Generator().manual_seed(0)
    line = torch.linspace(0, 1, steps)
    return {name: line + 0.02 * torch.randn(batch, steps, generator=generator) for name in "xy"}


def verified(formula: tl.Formula, gamma: float = GAMMA) -> Loss:
    """`tl.loss` of one formula."""
    return lambda signals: tl.loss(formula, signals, gamma=gamma)


def training_step(loss: Loss, signals: Signals) -> Callable[[], tuple[Tensor, ...]]:
    """A call that runs `loss` forward and backward, and returns the signals' gradients."""
    leaves = {name: signal.detach().requires_grad_() for name, signal in signals.items()}
    inputs = tuple(leaves.values())
    return lambda: torch.autograd.grad(loss(leaves).sum(), inputs)
