"""What `solve` returns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from torch import Tensor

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
        signals: their rollout, without the batch axis.
        holds: whether the spec holds, and `subject_to` too. False does not mean that no plan does.
        robustness: that of the spec alone, unsmoothed.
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

    def explain(self) -> Explanation:
        """`tl.explain` of ``spec & subject_to`` on this plan's signals."""
        return explain(self._required, self.signals, semantics="robustness", **self._options)


def verify(problem: Problem, points: Iterable[Tensor], iterations: int, interrupted: bool) -> Plan:
    """The best of some points, each rolled out alone, since a batch may round differently."""
    judged = [(point[None], *problem.judge(point[None])) for point in points]
    point, judgement, signals = max(judged, key=lambda each: best_of(problem, *each[:2])[:2])
    return Plan(
        parameters=problem.space.parameters(point[0]),
        signals={name: _unbatched(x, problem.names.get(name, 0)) for name, x in signals.items()},
        holds=bool(judgement.satisfied & judgement.within),
        robustness=float(judgement.scores.spec),
        cost=None if problem.cost is None else float(judgement.scores.cost),
        iterations=iterations,
        interrupted=interrupted,
        _required=problem.spec if problem.limits is true else problem.spec & problem.limits,
        _options=problem.options,
    )


def _unbatched(values: Any, axes: int) -> Any:
    if not isinstance(values, Tensor):
        return values
    return (values.squeeze(0) if values.ndim > 1 + axes else values).detach().clone()
