"""Rounds of annealed descent, each from the best of the last and from fresh starts."""

from __future__ import annotations

import itertools
from collections import deque
from functools import partial
from typing import NamedTuple

import torch
from torch import Tensor

from .budget import Budget
from .population import Population
from .problem import NO_GRADIENT, Judgement, Problem
from .scales import Metric, cost_gradients, margin_sizes, measure


class Cooling(NamedTuple):
    """A round's first and last gamma and step, and its first noise, over the margins' size."""

    gamma: tuple[float, float]
    rate: tuple[float, float]
    noise: float


# Rounds take turns. Hot ones jump over obstacles, and mild ones keep to narrow passages.
ROUNDS = Cooling((0.1, 0.003), (0.2, 0.001), 0.5), Cooling((0.03, 0.003), (0.05, 0.001), 0.2)
POLISH = Cooling((0.005, 1e-4), (0.002, 1e-5), 0.0)
# The largest jolt that begins a round, over the margins' size.
SPREAD = 2.0
# The margins' size grows with those of the best plan, up to this many times that at the guess.
GROWTH = 100.0
# The iterations between exact checks, and the share of a round before any start is replaced.
CHECK, GRACE = 10, 0.3
# The share of the budget before the polish, and the relative gain that counts as progress.
EXPLORE, PROGRESS = 0.85, 0.01


class Record(NamedTuple):
    """A point, with a grade and a value by which a larger pair is a better plan.

    The grade is 0 outside the limits, where the value is their robustness, and 1 within them. It
    is 2 if the spec holds too, and 3 if by the margin, where the value is minus any cost.
    """

    grade: int
    value: float
    point: Tensor

    def summary(self, costed: bool) -> str:
        """A few words for the progress bar."""
        if self.grade == 0:
            return "subject_to fails"
        if self.grade == 3 and costed:
            return f"holds, cost {-self.value:.4g}"
        return f"{'fails' if self.grade == 1 else 'holds'}, robustness {self.value:.4g}"


def best_of(problem: Problem, points: Tensor, judgement: Judgement) -> Record:
    """The best of some judged points."""
    scores, within, satisfied, enough = judgement
    grades = within * (1 + satisfied.long() + enough.long())
    grade = int(grades.max())
    values = scores.spec if grade else scores.limits
    if grade == 3 and problem.cost is not None:
        values = -scores.cost
    rows = (grades == grade).nonzero()[:, 0]
    row = rows[values[rows].argmax()]
    return Record(grade, float(values[row]), points[row].clone())


class Search:
    """One run of `solve`.

    Attributes:
        records: the last few points that were the best so far, in order. It is never empty, and
            is whole at any moment at which `run` may be interrupted.
    """

    def __init__(self, problem: Problem, starts: int, seed: int, budget: Budget) -> None:
        self._problem, self._starts, self._budget = problem, starts, budget
        self._random = torch.Generator().manual_seed(seed)
        self._length = max(100, round(8 * len(problem.space.guess) ** 0.5))
        self._origin = self._first_usable()
        problem.check_gradients(self._origin)
        self._sizes, self._cost_size = margin_sizes(problem, self._origin), 1.0
        judgement, _ = problem.judge(self._origin[None])
        self.records = deque([best_of(problem, self._origin[None], judgement)], maxlen=8)

    def run(self, patience: int) -> None:
        """Search until a plan has stood for `patience` iterations, or the budget is spent."""
        problem, budget = self._problem, self._budget
        metric, sloped = self._measure(self._origin[None])
        elite, multipliers = self._origin[None], torch.tensor([1.0, 0.3], dtype=torch.float64)
        standing, since = self.records[-1], 0
        first_sizes = self._sizes
        for number in itertools.count():
            if number and problem.cost is None:
                now = margin_sizes(problem, self.records[-1].point)[0]
                size = min(max(first_sizes[0], now), GROWTH * first_sizes[0])
                self._sizes = size, first_sizes[1]
            points = self._breed(elite)
            points[len(points) - len(points) // 4 :] = self._origin
            scouts = self._population(metric, points, multipliers)
            scouts.jolt(self._noise(metric, SPREAD))
            metric, sloped_here = scouts.surviving(self._measure)
            if number == 0:
                if not sloped and not sloped_here:
                    raise ValueError(NO_GRADIENT)
                if problem.cost is not None:
                    self._cost_size = scouts.surviving(partial(self._cost_slope, metric))
            population = self._population(metric, scouts.points, multipliers)
            cooling = ROUNDS[number % len(ROUNDS)]
            elite = self._cool(population, metric, cooling, 1 + number // 6, EXPLORE)
            settled = population.multipliers.median(dim=0).values
            multipliers = (settled / 2).clamp(min=0.3) if problem.cost is None else settled

            best = self.records[-1]
            gain = best.value - standing.value
            if best.grade > standing.grade or gain > PROGRESS * abs(best.value):
                standing, since = best, budget.used
            if budget.spent() >= EXPLORE or (best.grade == 3 and budget.used - since >= patience):
                break
        self._cool(self._population(metric, self._breed(elite), settled), metric, POLISH, 1, 1.0)

    def _cool(
        self, population: Population, metric: Metric, cooling: Cooling, slowness: int, until: float
    ) -> Tensor:
        """Run one round, at most until that share of the budget is spent. Gives its best points."""
        order, losers = torch.arange(self._starts), self._starts // 4
        schedule = self._budget.schedule(slowness * self._length, until)
        for step, progress in enumerate(schedule, start=1):
            gamma, rate = (first * (last / first) ** progress for first, last in cooling[:2])
            population.descend(gamma, rate)
            if step % CHECK and progress < 1:
                continue
            judgement, _ = population.surviving(self._problem.judge)
            record = best_of(self._problem, population.inside, judgement)
            if record[:2] > self.records[-1][:2]:
                self.records.append(record)
            population.adapt(judgement)
            order = population.ranking(judgement.scores)
            if progress < 1:
                noise = self._noise(metric, cooling.noise * rate / cooling.rate[0])
                if progress > GRACE and losers:
                    population.copy(order[:losers], order[-losers:])
                    noise[order[-losers:]] += 3 * rate * metric.noise(losers, self._random)
                    noise[order[:losers]] = 0
                population.points += noise
        return population.inside[order[: max(1, self._starts // 8)]]

    def _breed(self, elite: Tensor) -> Tensor:
        """A full batch of copies of the elite and of the best point so far."""
        points = elite[torch.arange(self._starts) % len(elite)]
        points[::7] = self.records[-1].point
        return points

    def _noise(self, metric: Metric, largest: float) -> Tensor:
        """A random step for each start, of any length up to `largest`."""
        lengths = largest * torch.rand(self._starts, 1, generator=self._random)
        return lengths * metric.noise(self._starts, self._random)

    def _population(self, metric: Metric, points: Tensor, multipliers: Tensor) -> Population:
        sizes, refuge = (*self._sizes, self._cost_size), self.records[-1].point
        return Population(self._problem, metric, sizes, points, multipliers, refuge)

    def _measure(self, points: Tensor) -> tuple[Metric, bool]:
        return measure(self._problem, points, self._sizes, self._random)

    def _cost_slope(self, metric: Metric, points: Tensor) -> float:
        """The typical change in the cost over a step of length 1."""
        _, slopes = metric.natural(cost_gradients(self._problem, points))
        return float(slopes[slopes > 0].median()) if slopes.any() else 1.0

    def _first_usable(self) -> Tensor:
        """The guess or, if it goes NaN, the nearest of some random points that does not."""
        space = self._problem.space
        try:
            self._problem.scores(space.guess[None].clone().requires_grad_())
        except ValueError:
            half = (space.high - space.low) / 2
            widths = torch.where(half.isfinite(), half, space.guess.abs().max().item() or 1.0)
            steps = torch.randn(48, len(widths), generator=self._random)
            # A domain such as that of a logarithm needs every parameter moved the same way.
            steps[::3], steps[1::3] = 1, -1
            nearby = space.clamp(space.guess + steps * widths * torch.logspace(-2, 2, 48)[:, None])
            usable = self._problem.usable(nearby)
            if not usable.any():
                raise
            return nearby[usable][0]
        return space.guess
