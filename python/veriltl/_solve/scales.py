"""The problem's own units: how large its margins are, and how far a parameter moves them."""

from __future__ import annotations

import random
from dataclasses import dataclass

import torch
from torch import Tensor

from .._torch.functional import robustness
from ..formula import Formula
from .problem import NO_GRADIENT, Problem

# The most comparisons of one formula that are measured, and the rows of one measurement.
ATOMS, PROBES = 64, 256
# The share of white noise beside the smooth, which alone would leave some directions untried.
WHITE = 0.3


def _margins(problem: Problem, points: Tensor) -> list[list[Tensor]]:
    """For the spec and for the limits, the margins (count, time) of comparisons that can move."""
    signals = problem.signals(problem.space.parameters(points), len(points))
    moving = set(problem.moving(signals))

    def margins(formula: Formula) -> list[Tensor]:
        atoms = [each for each in problem.atoms(formula, signals) if moving & {*each.signals()}]
        return [
            robustness(atom, signals, every_step=True).cpu()
            for atom in random.Random(0).sample(atoms, min(len(atoms), ATOMS))
        ]

    return [margins(problem.spec), margins(problem.limits)]


def margin_sizes(problem: Problem, point: Tensor) -> tuple[float, float]:
    """The median size of a comparison's margin at a point, in the spec and in the limits."""
    sizes = []
    for margins in _margins(problem, point[None].clone().requires_grad_()):
        each = torch.tensor([float(margin.detach().double().abs().mean()) for margin in margins])
        sizes.append(float(each[each > 0].quantile(0.5)) if each.any() else 0.0)
    spec, limits = sizes
    return spec or limits or 1.0, limits or spec or 1.0


@dataclass(frozen=True)
class Metric:
    """A length for steps, by how far they move the margins: a damped Gauss-Newton metric.

    An early control of a long rollout moves a path thousands of times as far as the difference of
    two late ones. In this metric they move it alike, so one step size and one noise suit both.
    A step's squared length is the mean square of what it changes in the margins, over their size,
    plus that of what it changes in the parameters, over their widths.

    Attributes:
        widths: the unit (size,) of each parameter. It is 0 for one that its bounds fix.
        directions: the orthonormal rows (rank, size), in those units, that the margins feel.
        stiffness: the metric (rank,) along each of them, as a multiple of that across them.
    """

    widths: Tensor
    directions: Tensor
    stiffness: Tensor

    def soften(self, vectors: Tensor) -> Tensor:
        """Divide rows (count, size), which are in widths, by the stiffness."""
        along = vectors @ self.directions.T
        return torch.addmm(vectors, along * (1 / self.stiffness - 1), self.directions)

    def push(self, steps: Tensor) -> Tensor:
        """How all the parameters move, when some are pushed by these steps (count, size)."""
        return self.soften((steps / self.widths).nan_to_num(0.0, 0.0, 0.0)) * self.widths

    def natural(self, gradients: Tensor) -> tuple[Tensor, Tensor]:
        """The natural gradients (count, size), and their lengths (count,)."""
        scaled = gradients * self.widths
        softened = self.soften(scaled) * len(self.widths)
        return softened * self.widths, (softened * scaled).sum(-1).clamp(min=0).sqrt()

    def noise(self, count: int, generator: torch.Generator) -> Tensor:
        """Random steps that move the margins by about their own size, in each direction alike."""
        size = len(self.widths)
        white = torch.randn(count, size, generator=generator, dtype=torch.float32).double()
        felt = 1 - 1 / self.stiffness
        amounts = (size * felt / self.stiffness / felt.square().sum()).sqrt()
        amounts += WHITE * (self.stiffness.rsqrt() - 1)
        smooth = (white @ self.directions.T * amounts) @ self.directions
        return (WHITE * white + smooth) * self.widths


def cost_gradients(problem: Problem, points: Tensor) -> Tensor:
    """The gradient (count, size) of the cost at each point, with 0 where it is not finite."""
    rows = points.clone().requires_grad_()
    (gradients,) = torch.autograd.grad(
        problem.scores(rows).cost.sum(), rows, materialize_grads=True
    )
    return gradients.nan_to_num(0.0, 0.0, 0.0)


def _reach(probes: Tensor) -> Tensor:
    """How far (size,) each parameter may usefully go, whatever its bounds.

    That is as far as moves the margins by their own size, if every parameter goes so far. It is
    further where their effects overlap, as those of controls do, since most of them can cancel.
    """
    effects = probes.norm(dim=0)
    if not effects.any():
        return torch.ones_like(effects)
    effects = torch.where(effects > 0, effects, effects[effects > 0].median())
    alike = probes / effects
    gram = alike @ alike.T
    independent = gram.trace() ** 2 / gram.square().sum()
    return min(probes.shape) / independent / effects


def measure(
    problem: Problem, points: Tensor, sizes: tuple[float, float], generator: torch.Generator
) -> tuple[Metric, bool]:
    """The mean metric at some points, and whether any margin has a slope there.

    Each row of one batch gives the gradient of a random sum of its margins. Their covariance is
    the Gauss-Newton matrix, for the price of one backward pass.
    """
    rows = points[torch.arange(PROBES) % len(points)].requires_grad_()
    sums = [
        (margin * torch.randn(margin.shape, generator=generator)).sum()
        / (size * (len(margins) * margin.shape[-1] * PROBES) ** 0.5)
        for margins, size in zip(_margins(problem, rows), sizes, strict=True)
        for margin in margins
    ]
    (probes,) = torch.autograd.grad(torch.stack(sums).sum(), rows, allow_unused=True)
    if probes is None:
        raise ValueError(NO_GRADIENT)
    probes = probes.nan_to_num(0.0, 0.0, 0.0) * rows.shape[1] ** 0.5

    widths = _reach(probes).minimum((problem.space.high - problem.space.low) / 2)
    if problem.cost is not None and len(points) > 1:
        # A parameter that hardly moves the margins is narrowed if it bends the cost.
        bends = cost_gradients(problem, points).std(dim=0) * widths
        if bends.any():
            usual = bends[bends > 0].median()
            widths = widths * (usual / bends.clamp(min=usual)).sqrt()
    _, values, directions = torch.linalg.svd(probes * widths, full_matrices=False)
    felt = values > 0.3
    return Metric(widths, directions[felt], 1 + values[felt] ** 2), bool(probes.any())
