"""The problem's own units: how large its margins are, and how far a parameter moves them."""

from __future__ import annotations

import random
from dataclasses import dataclass
from typing import Any

import numpy as np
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
    """For the spec and for the limits, the margins (..., time) of comparisons that can move."""
    signals = problem.signals(problem.space.parameters(points), points.shape[1])
    moving = set(problem.moving(signals))
    signals = {**signals, **{name: _filled(signals[name]) for name in problem.names}}
    executed = int(torch.as_tensor(problem.options.get("executed", 0)).min())

    def margins(formula: Formula) -> list[Tensor]:
        atoms = [each for each in problem.atoms(formula, signals) if moving & {*each.signals()}]
        chosen = random.Random(0).sample(atoms, min(len(atoms), ATOMS))
        rows = (robustness(atom, signals, every_step=True).cpu() for atom in chosen)
        return [row[..., min(executed, row.shape[-1] - 1) :] for row in rows]

    return [margins(problem.spec), margins(problem.limits)]


def _filled(values: Any) -> Any:
    """A signal with its mean size in its gaps, which a comparison on its own could not pass."""
    if not isinstance(values, Tensor):
        array = np.asarray(values)
        if array.dtype.kind != "f":
            return values
        values = torch.tensor(np.ma.filled(values, np.nan))
    if (finite := values.isfinite()).all():
        return values
    return values.where(finite, values.detach()[finite].abs().mean().nan_to_num(1.0))


def margin_sizes(problem: Problem, points: Tensor) -> tuple[float, float]:
    """The median size of a comparison's margin at some points, in the spec and in the limits."""
    sizes = []
    for margins in _margins(problem, points.clone().requires_grad_()):
        means = [float(margin.detach().double().abs().mean()) for margin in margins]
        each = torch.tensor(means, dtype=torch.float64)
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
        widths: the unit (problems, 1, size) of each parameter, or 0 if its bounds fix it.
        directions: the orthonormal rows (problems, rank, size), in those units, that margins feel.
        stiffness: the metric (problems, 1, rank) along each, as a multiple of that across them.
    """

    widths: Tensor
    directions: Tensor
    stiffness: Tensor

    def soften(self, vectors: Tensor) -> Tensor:
        """Divide vectors, which have the shape of points and are in widths, by the stiffness."""
        along = vectors @ self.directions.mT
        return torch.baddbmm(vectors, along.mul_(1 / self.stiffness - 1), self.directions)

    def push(self, steps: Tensor) -> Tensor:
        """How all the parameters move, when some are pushed by these steps."""
        return self.soften((steps / self.widths).nan_to_num_(0.0, 0.0, 0.0)).mul_(self.widths)

    def natural(self, gradients: Tensor) -> tuple[Tensor, Tensor]:
        """The natural gradients, and their lengths (problems, count)."""
        scaled = gradients * self.widths
        softened = self.soften(scaled).mul_(scaled.shape[-1])
        return softened * self.widths, (softened * scaled).sum(-1).clamp(min=0).sqrt()

    def noise(self, count: int, generator: torch.Generator) -> Tensor:
        """Random steps that move the margins by about their own size, in each direction alike."""
        problems, _, size = self.widths.shape
        white = torch.randn(problems, count, size, generator=generator, dtype=torch.float32)
        white, felt = white.double(), 1 - 1 / self.stiffness
        amounts = (size * felt / self.stiffness / felt.square().sum(-1, keepdim=True)).sqrt()
        amounts = amounts.nan_to_num(0.0) + WHITE * (self.stiffness.rsqrt() - 1)
        smooth = (white @ self.directions.mT * amounts) @ self.directions
        return (WHITE * white + smooth) * self.widths


def cost_gradients(problem: Problem, points: Tensor) -> Tensor:
    """The gradient of the cost at each point, with 0 where it is not finite."""
    rows = points.clone().requires_grad_()
    (gradients,) = torch.autograd.grad(
        problem.scores(rows).cost.sum(), rows, materialize_grads=True
    )
    return gradients.nan_to_num(0.0, 0.0, 0.0)


def usual(values: Tensor) -> Tensor:
    """The median of the positive values along the last axis, which is kept, or else 1."""
    positive = values.where(values > 0, torch.nan)
    return positive.nanmedian(-1, keepdim=True).values.nan_to_num(1.0)


def _reach(probes: Tensor) -> Tensor:
    """How far (problems, 1, size) each parameter may usefully go, whatever its bounds.

    That is as far as moves the margins by their own size, if every parameter goes so far. It is
    further where their effects overlap, as those of controls do, since most of them can cancel.
    """
    effects = probes.norm(dim=1, keepdim=True)
    felt = effects.any(-1, keepdim=True)
    effects = effects.where(effects > 0, usual(effects))
    alike = probes / effects
    gram = alike @ alike.mT if alike.shape[1] < alike.shape[2] else alike.mT @ alike
    trace, squares = (each.square().sum((1, 2), keepdim=True) for each in (alike, gram))
    return torch.where(felt, min(probes.shape[1:]) * squares / trace**2 / effects, 1.0)


def measure(
    problem: Problem, points: Tensor, sizes: tuple[float, float], generator: torch.Generator
) -> tuple[Metric, bool]:
    """Each problem's mean metric at some points, and whether any margin has a slope there.

    Each row of one batch gives the gradient of a random sum of its margins. Their covariance is
    the Gauss-Newton matrix, for the price of one backward pass.
    """
    rows = points[:, torch.arange(PROBES) % points.shape[1]].requires_grad_()
    sums = [
        (margin * torch.randn(margin.shape, generator=generator)).sum()
        / (size * (len(margins) * margin.shape[-1] * PROBES) ** 0.5)
        for margins, size in zip(_margins(problem, rows), sizes, strict=True)
        for margin in margins
    ]
    (probes,) = torch.autograd.grad(torch.stack(sums).sum(), rows, allow_unused=True)
    if probes is None:
        raise ValueError(NO_GRADIENT)
    probes = probes.nan_to_num(0.0, 0.0, 0.0) * rows.shape[-1] ** 0.5

    widths = _reach(probes).minimum((problem.space.high - problem.space.low) / 2)
    if problem.cost is not None and points.shape[1] > 1:
        # A parameter that hardly moves the margins is narrowed if it bends the cost.
        bends = cost_gradients(problem, points).std(dim=1, keepdim=True) * widths
        widths = widths * (usual(bends) / bends.maximum(usual(bends))).sqrt()
    _, values, directions = torch.linalg.svd(probes * widths, full_matrices=False)
    felt = values > 0.3
    rank = int(felt.sum(-1).max())
    stiffness = 1 + values.where(felt, 0.0)[:, None, :rank] ** 2
    return Metric(widths, directions[:, :rank], stiffness), bool(probes.any())
