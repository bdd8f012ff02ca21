"""Many starts that descend as one batch."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import torch
from torch import Tensor
from torch.nn.functional import softplus
from torch.optim.sgd import sgd

from .problem import Judgement, Problem, Scores
from .scales import Metric

T = TypeVar("T")

MOMENTUM = 0.85
# The weight of the past in a gradient's mean square length, by which each step is divided.
MEMORY = 0.9
# A multiplier's factor at a check that finds its requirement kept, broken, or broken by all.
LOWER, RAISE, SURGE = 1 / 1.2, 1.5, 3.0
LARGE = 1e30
_PLAIN: dict[str, Any] = {
    "foreach": False,
    "weight_decay": 0,
    "dampening": 0,
    "nesterov": False,
    "maximize": False,
}


def each_problem(starts: Tensor) -> tuple[Tensor, Tensor]:
    """The index that picks these starts (problems, count), each from its own problem."""
    return torch.arange(len(starts))[:, None], starts


class Population:
    """Projected natural-gradient descent with momentum, on a penalised objective.

    The objective is the cost, or without one minus the robustness. Each start has a multiplier for
    the margin and one for the limits, which follow its exact verdicts.

    Attributes:
        points: they may lie a little outside the bounds, but are never used so.
        multipliers: (problems, count, 2).
    """

    def __init__(
        self,
        problem: Problem,
        metric: Metric,
        sizes: tuple[float, float, Tensor],
        points: Tensor,
        multipliers: Tensor,
        refuge: Tensor,
    ) -> None:
        """`sizes` are the units of `Scores`, and `refuge` are points that can be scored."""
        self._problem, self._metric, self._sizes, self._refuge = problem, metric, sizes, refuge
        self.points = points.clone()
        self.multipliers = multipliers.expand(*points.shape[:2], 2).clone()
        self._velocity = torch.zeros_like(points)
        self._pressure = torch.zeros_like(points)
        self._mean_square = points.new_zeros(points.shape[:2])
        self._bounded = bool((problem.space.low.isfinite() | problem.space.high.isfinite()).any())

    @property
    def inside(self) -> Tensor:
        """The points, exactly within the bounds."""
        return self._problem.space.clamp(self.points)

    def jolt(self, steps: Tensor) -> None:
        """Move the points by long steps, and back to the bounds."""
        self.points += steps
        self._project(10)
        self._pressure.zero_()

    def descend(self, gamma: float, rate: float) -> None:
        """Take one step of about the length `rate`. Both are in units of the margins' size."""
        gradients = self.surviving(lambda points: self._gradients(points, gamma))
        steps, lengths = self._metric.natural(gradients)
        finite, squares = lengths.isfinite(), lengths.square()
        if finite.all():
            self._refuge = self.inside
        past = torch.where(self._mean_square > 0, self._mean_square, squares)
        self._mean_square = squares.lerp(past, MEMORY)
        steps = steps.mul_(self._mean_square.rsqrt()[..., None]).nan_to_num_(0.0, 0.0, 0.0)
        # The class `SGD` would spend seconds of the budget on importing torch's compiler.
        sgd([self.points], [steps], [self._velocity], lr=rate, momentum=MOMENTUM, **_PLAIN)
        if self._bounded:
            self.points -= self._metric.push(self._pressure)
            self._project(2)
        if not finite.all():
            self._drop(finite)

    def adapt(self, judgement: Judgement) -> None:
        """Raise the multipliers of broken requirements, and lower the others."""
        kept = torch.stack([judgement.enough, judgement.within], dim=-1)
        raised = torch.where(kept.any(dim=1, keepdim=True), RAISE, SURGE)
        self.multipliers *= torch.where(kept, LOWER, raised)
        self.multipliers.clamp_(min=0.1 if self._problem.cost is None else 1e-6)
        # The limits outweigh the margin, where no plan keeps both.
        self.multipliers.clamp_(max=self.points.new_tensor([1e4, 3e5]))

    def ranking(self, scores: Scores) -> Tensor:
        """Each problem's starts, best first, by their exact scores under one set of multipliers."""
        objective, shortfalls = self._terms(scores)
        weights = 2 * self.multipliers.median(dim=1, keepdim=True).values
        if self._problem.cost is None:
            weights = weights.clamp(min=2)
        return (objective + (shortfalls.clamp(min=0) * weights).sum(-1)).argsort(stable=True)

    def copy(self, sources: Tensor, targets: Tensor) -> None:
        """Replace some starts (problems, count) by others, with all their state."""
        rows = self.points, self.multipliers, self._velocity, self._pressure, self._mean_square
        for state in rows:
            state[each_problem(targets)] = state[each_problem(sources)]

    def surviving(self, function: Callable[[Tensor], T]) -> T:
        """`function` of the points, after dropping those that go NaN in it."""
        for _ in range(2):
            try:
                return function(self.inside)
            except ValueError:
                self._drop(self._problem.usable(self.inside))
        # An error that remains has another cause.
        return function(self.inside)

    def _drop(self, kept: Tensor) -> None:
        starts, living = torch.arange(kept.shape[1]).expand_as(kept), kept.sum(1, keepdim=True)
        turns = ((~kept).cumsum(1) - 1) % living.clamp(min=1)
        self.copy(starts.where(kept, (~kept).argsort(stable=True).gather(1, turns)), starts)
        lost = living[:, 0] == 0
        self.points[lost] = self._refuge[lost]
        for state in (self._velocity, self._pressure, self._mean_square):
            state[lost] = 0

    def _terms(self, scores: Scores) -> tuple[Tensor, Tensor]:
        """The objective, and along a last axis by how much margin and limits fall short."""
        spec, limits = (each.clamp(-LARGE, LARGE) for each in scores[:2])
        shortfall, excess = (self._problem.margin - spec) / self._sizes[0], -limits / self._sizes[1]
        if self._problem.cost is None:
            return shortfall, torch.stack([torch.zeros_like(excess), excess], dim=-1)
        return scores.cost / self._sizes[2], torch.stack([shortfall, excess], dim=-1)

    def _gradients(self, points: Tensor, gamma: float) -> Tensor:
        gammas = gamma * self._sizes[0], gamma * self._sizes[1]
        objective, shortfalls = self._terms(self._problem.scores(points.requires_grad_(), gammas))
        total = objective.sum() + (self.multipliers * softplus(shortfalls, 1 / gamma)).sum()
        return torch.autograd.grad(total, points, materialize_grads=True)[0]

    def _project(self, sweeps: int) -> None:
        """Approach the nearest points within the bounds, as the metric measures distance.

        Clamping one control would shift all of the later path, so the others make up for it. This
        is ascent on the projection's dual, the pressure, from where the last step left it.
        """
        for _ in range(sweeps):
            free = self.points + self._pressure
            pressure = free - self._problem.space.clamp(free)
            self.points -= self._metric.push(pressure - self._pressure)
            self._pressure = pressure
