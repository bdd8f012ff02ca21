"""Rounds of annealed descent, each from the best of the last and from fresh starts."""

from __future__ import annotations

import itertools
from collections import deque
from functools import partial
from typing import NamedTuple

import torch
from torch import Tensor

from .budget import Budget
from .population import Population, each_problem
from .problem import NO_GRADIENT, Judgement, Problem
from .scales import Metric, cost_gradients, margin_sizes, measure, usual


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
# Past this size of the margins, the search's own arithmetic overflows.
LARGEST = 3e38
# The iterations between exact checks, and the share of a round before any start is replaced.
CHECK, GRACE = 10, 0.3
# The share of the budget before the polish, and the relative gain that counts as progress.
EXPLORE, PROGRESS = 0.85, 0.01


class Record(NamedTuple):
    """For each problem a point, with a grade and a value by which a larger pair is a better plan.

    The grade is 0 outside the limits, where the value is their robustness, and 1 within them. It
    is 2 if the spec holds too, and 3 if by the margin, where the value is minus any cost.
    """

    grade: Tensor
    value: Tensor
    point: Tensor

    def beats(self, other: Record, by: Tensor | float = 0.0) -> Tensor:
        """For which problems this is the better plan, within one grade by more than so much."""
        gains = (self.grade == other.grade) & (self.value - other.value > by)
        return gains | (self.grade > other.grade)

    def where(self, chosen: Tensor, other: Record) -> Record:
        """This record for the chosen problems, and the other for the rest."""
        pairs = zip(self, other, strict=True)
        return Record(*(a.where(chosen.view(-1, *[1] * (a.ndim - 1)), b) for a, b in pairs))

    def summary(self, costed: bool) -> str:
        """A few words for the progress bar."""
        if len(self.grade) > 1:
            return f"{int((self.grade > 1).sum())} of {len(self.grade)} hold"
        grade, value = int(self.grade), float(self.value)
        if grade == 0:
            return "subject_to fails"
        if grade == 3 and costed:
            return f"holds, cost {-value:.4g}"
        return f"{'fails' if grade == 1 else 'holds'}, robustness {value:.4g}"


def best_of(problem: Problem, points: Tensor, judgement: Judgement) -> Record:
    """The best of some judged points."""
    scores, within, satisfied, enough = judgement
    grades = within * (1 + satisfied.long() + enough.long())
    values = scores.spec.where(grades > 0, scores.limits)
    if problem.cost is not None:
        values = values.where(grades < 3, -scores.cost)
    top = grades == grades.amax(1, keepdim=True)
    best = each_problem(values.nan_to_num().where(top, -torch.inf).argmax(1, keepdim=True))
    return Record(grades[best][:, 0], values[best][:, 0], points[best])


class Search:
    """One run of `solve`.

    Attributes:
        records: the last few that were the best so far, in order. It is never empty, and
            is whole at any moment at which `run` may be interrupted.
    """

    def __init__(self, problem: Problem, starts: int, seed: int, budget: Budget) -> None:
        self._problem, self._starts, self._budget = problem, starts, budget
        self._random = torch.Generator().manual_seed(seed)
        self._length = max(100, round(8 * problem.space.guess.shape[-1] ** 0.5))
        self._origin = self._first_usable()
        problem.check_gradients(self._origin)
        self._sizes, self._cost_size = margin_sizes(problem, self._origin), torch.ones(())
        if max(self._sizes) > LARGEST:
            raise ValueError(
                f"the comparisons' margins are about {max(self._sizes):.0e} at initial, which is "
                "too large to search on: give the signals larger units"
            )
        judgement, _ = problem.judge(self._origin)
        self.records = deque([best_of(problem, self._origin, judgement)], maxlen=8)
        # No plan changes an infinite robustness of the executed steps.
        resumed = torch.as_tensor(problem.options.get("executed", 0)) > 0
        self._lost = resumed & torch.stack(judgement.scores[:2]).isneginf().any(0)[:, 0]

    def run(self, patience: int, warm: bool) -> None:
        """Search until each plan has stood for `patience` iterations, or the budget is spent.

        If the guess is `warm`, the first round is a mild one.
        """
        problem, budget = self._problem, self._budget
        if self._lost.all():
            return
        metric, sloped = self._measure(self._origin)
        elite, multipliers = self._origin, torch.tensor([1.0, 0.3], dtype=torch.float64)
        standing = self.records[-1]
        since, first_sizes = torch.zeros_like(standing.grade), self._sizes
        for number in itertools.count():
            if number and problem.cost is None:
                now = margin_sizes(problem, self.records[-1].point)[0]
                size = min(max(first_sizes[0], now), GROWTH * first_sizes[0])
                self._sizes = size, first_sizes[1]
            points = self._breed(elite)
            points[:, self._starts - self._starts // 4 :] = self._origin
            scouts = self._population(metric, points, multipliers)
            scouts.jolt(self._noise(metric, SPREAD))
            metric, sloped_here = scouts.surviving(self._measure)
            if number == 0:
                if not sloped and not sloped_here:
                    raise ValueError(NO_GRADIENT)
                if problem.cost is not None:
                    self._cost_size = scouts.surviving(partial(self._cost_slope, metric))
                if warm:
                    scouts.points[:, ::4] = self._origin
            population = self._population(metric, scouts.points, multipliers)
            cooling = ROUNDS[(number + warm) % len(ROUNDS)]
            elite = self._cool(population, metric, cooling, 1 + number // 6, EXPLORE)
            settled = population.multipliers.median(dim=1, keepdim=True).values
            multipliers = (settled / 2).clamp(min=0.3) if problem.cost is None else settled

            best = self.records[-1]
            gained = best.beats(standing, PROGRESS * best.value.abs())
            standing, since = best.where(gained, standing), since.where(~gained, budget.used)
            done = (best.grade == 3) & (budget.used - since >= patience)
            if budget.spent() >= EXPLORE or (done | self._lost).all():
                break
        self._cool(self._population(metric, self._breed(elite), settled), metric, POLISH, 1, 1.0)

    def _cool(
        self, population: Population, metric: Metric, cooling: Cooling, slowness: int, until: float
    ) -> Tensor:
        """Run one round, at most until that share of the budget is spent. Gives its best points."""
        order, losers = torch.arange(self._starts)[None], self._starts // 4
        order = order.expand(population.points.shape[:2])
        schedule = self._budget.schedule(slowness * self._length, until)
        for step, progress in enumerate(schedule, start=1):
            gamma, rate = (first * (last / first) ** progress for first, last in cooling[:2])
            population.descend(gamma, rate)
            if step % CHECK and progress < 1:
                continue
            judgement, _ = population.surviving(self._problem.judge)
            record = best_of(self._problem, population.inside, judgement)
            if (better := record.beats(self.records[-1])).any():
                self.records.append(record.where(better, self.records[-1]))
            population.adapt(judgement)
            order = population.ranking(judgement.scores)
            if progress < 1:
                noise = self._noise(metric, cooling.noise * rate / cooling.rate[0])
                if progress > GRACE and losers:
                    best, worst = order[:, :losers], order[:, -losers:]
                    population.copy(best, worst)
                    noise[each_problem(worst)] += 3 * rate * metric.noise(losers, self._random)
                    noise[each_problem(best)] = 0
                population.points += noise
        return population.inside[each_problem(order[:, : max(1, self._starts // 8)])]

    def _breed(self, elite: Tensor) -> Tensor:
        """A full batch of copies of the elite and of the best point so far."""
        points = elite[:, torch.arange(self._starts) % elite.shape[1]]
        points[:, ::7] = self.records[-1].point
        return points

    def _noise(self, metric: Metric, largest: float) -> Tensor:
        """A random step for each start, of any length up to `largest`."""
        lengths = largest * torch.rand(len(self._origin), self._starts, 1, generator=self._random)
        return lengths * metric.noise(self._starts, self._random)

    def _population(self, metric: Metric, points: Tensor, multipliers: Tensor) -> Population:
        sizes, refuge = (*self._sizes, self._cost_size), self.records[-1].point
        return Population(self._problem, metric, sizes, points, multipliers, refuge)

    def _measure(self, points: Tensor) -> tuple[Metric, bool]:
        return measure(self._problem, points, self._sizes, self._random)

    def _cost_slope(self, metric: Metric, points: Tensor) -> Tensor:
        """The typical change (problems, 1) in the cost over a step of length 1."""
        return usual(metric.natural(cost_gradients(self._problem, points))[1])

    def _first_usable(self) -> Tensor:
        """Each guess or, if it goes NaN, the nearest of some random points that does not."""
        space, guess = self._problem.space, self._problem.space.guess
        try:
            self._problem.scores(guess.clone().requires_grad_())
        except ValueError:
            half, largest = (space.high - space.low) / 2, guess.abs().amax(-1, keepdim=True)
            widths = half.where(half.isfinite(), largest.where(largest > 0, 1.0))
            steps = torch.randn(48, widths.shape[-1], generator=self._random)
            # A domain such as that of a logarithm needs every parameter moved the same way.
            steps[::3], steps[1::3] = 1, -1
            nearby = space.clamp(guess + steps * widths * torch.logspace(-2, 2, 48)[:, None])
            usable = self._problem.usable(nearby := torch.cat([guess, nearby], 1))
            if not usable.any(1).all() or usable[:, 0].all():
                raise
            return nearby[each_problem(usable.byte().argmax(1, keepdim=True))]
        return guess
