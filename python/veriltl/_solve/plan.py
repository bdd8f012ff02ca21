"""What `solve` returns."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial, reduce
from typing import Any

import numpy as np
from torch import Tensor

from .._formulas import Arithmetic, axes_of
from ..explanation import Explanation, explain
from ..formula import Formula, true
from .problem import Problem
from .search import best_of
from .space import Parameters


@dataclass(frozen=True, eq=False)
class Plan:
    """The best parameters that `solve` found, and what the verified code says of just those.

    Attributes:
        parameters: in the shape, dtype and device of the initial guess.
        signals: their rollout after any history, without the batch axis.
        holds: whether the spec holds, and `subject_to` too. False does not mean that no plan does.
        robustness: that of the spec alone, unsmoothed. It is -inf if the executed steps have
            broken the spec.
        cost: None, if there was no cost.
        iterations: how many steps the search took.
        interrupted: whether Ctrl-C ended it.
    """

    parameters: Parameters = field(repr=False)
    signals: dict[str, Any] = field(repr=False)
    holds: bool
    robustness: float
    cost: float | None
    iterations: int
    interrupted: bool
    _required: Formula = field(repr=False)
    _options: dict[str, Any] = field(repr=False)

    @property
    def executed(self) -> int:
        """How many of the signals' steps had been executed."""
        return int(self._options.get("executed", 0))

    def explain(self) -> Explanation:
        """`tl.explain` of ``spec & subject_to`` on this plan's signals."""
        return explain(self._required, self.signals, semantics="robustness", **self._options)


def verify(
    problem: Problem, points: Iterable[Tensor], iterations: int, interrupted: bool
) -> list[Plan]:
    """For each problem the best of some points, rolled out alone: a batch may round differently."""
    records = (best_of(problem, point, problem.judge(point)[0]) for point in points)
    point = reduce(lambda best, new: new.where(new.beats(best), best), records).point
    (scores, within, satisfied, _), signals = problem.judge(point)
    parameters, problems = problem.space.parameters(point), problem.space.problems
    required = problem.spec if problem.limits is true else problem.spec & problem.limits

    def plan(index: int) -> Plan:
        own = partial(_own, problems, index)
        first = (0, index) if problems else 0
        return Plan(
            parameters={name: x[first].clone() for name, x in parameters.items()}
            if isinstance(parameters, dict)
            else parameters[first].clone(),
            signals={name: own(x, 1 + problem.names.get(name, 0)) for name, x in signals.items()},
            holds=bool(satisfied[index] & within[index]),
            robustness=float(scores.spec[index]),
            cost=None if problem.cost is None else float(scores.cost[index]),
            iterations=iterations,
            interrupted=interrupted,
            _required=_with_own_thresholds(required, own) if problems else required,
            _options={name: own(x, name == "times") for name, x in problem.options.items()},
        )

    return [plan(index) for index in range(len(point))]


def _own(problems: tuple[int, ...], index: int, values: Any, axes: int) -> Any:
    """One problem's part of an array for a batch of one plan each, if it has more than `axes`."""
    if isinstance(values, Tensor):
        values = values.detach()
    elif not isinstance(values, np.ndarray):
        return values
    if values.ndim > axes + len(problems) and len(values) == 1:
        values = values[0]
    if problems and values.ndim > axes and len(values) in (1, *problems):
        values = values[index % len(values)]
    return values.clone() if isinstance(values, Tensor) else values


def _with_own_thresholds(formula: Formula, own: Callable[[Any, int], Any]) -> Formula:
    leaves = axes_of(formula).items()
    axes = {id(leaf.tensor): n for leaf, n in leaves if leaf.op is Arithmetic.TENSOR}
    return formula.map_tensors(lambda values: own(values, 1 + axes[id(values)]))
