"""What is to be solved, and what the verified code says of a batch of points."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor

from .._call import checks
from .._call.plan import plan_for
from .._formulas import Arithmetic, axes_of, constant, expand, signal
from .._torch.functional import holds, robustness
from ..formula import Formula, true
from .history import History
from .space import Parameters, Space

NO_GRADIENT = (
    "no signal that the formulas read has a gradient: rollout must compute them from its "
    "parameters by differentiable torch operations, without detach(), item(), round() or NumPy, "
    "and they must not all be given"
)


class Scores(NamedTuple):
    """The robustness of the spec and of the limits, and the cost, each (problems, count)."""

    spec: Tensor
    limits: Tensor
    cost: Tensor


class Judgement(NamedTuple):
    """Exact scores, and which points keep the limits, satisfy the spec, and do so by the margin."""

    scores: Scores
    within: Tensor
    satisfied: Tensor
    enough: Tensor


@dataclass(frozen=True)
class Problem:
    """The arguments of `solve` that say what a good plan is.

    Attributes:
        limits: `subject_to`, or true.
        options: those of `robustness`, for both formulas.
    """

    space: Space
    rollout: Callable[[Parameters], Mapping[str, Any]]
    spec: Formula
    limits: Formula
    cost: Callable[..., Tensor] | None
    margin: float
    options: dict[str, Any]
    history: History

    @cached_property
    def names(self) -> dict[str, int]:
        """The signals that either formula reads, each with the number of its subscripts."""
        plan = plan_for(self.spec & self.limits)
        return dict(zip(plan.names, plan.axes, strict=False))

    @cached_property
    def _cost_reads_signals(self) -> bool:
        """Whether the cost needs a second argument."""
        assert self.cost is not None
        function = self.cost.forward if isinstance(self.cost, torch.nn.Module) else self.cost
        try:
            inspect.signature(function).bind(None)
        except TypeError:
            return True
        except ValueError:  # A built-in function, without a signature.
            pass
        return False

    def signals(self, parameters: Parameters, count: int) -> Mapping[str, Any]:
        """The history and then the rollout of a batch of parameters, checked for its shape."""
        signals = self.rollout(parameters)
        if not isinstance(signals, Mapping):
            raise TypeError(
                f"rollout must return signals by name, not {type(signals).__name__}: "
                'return {"x": x}, or tl.columns(states, "x y") for states (batch, time, signal)'
            )
        problems, planned = self.space.problems, []
        for name, axes in self.names.items():
            values = signals.get(name)
            if not isinstance(values, Tensor):
                continue
            batch = values.shape[: -1 - axes]
            if values.requires_grad or not self._is_shared(batch):
                planned.append(name)
                if batch != (count, *problems):
                    lead = "batch, problem" if problems else "batch"
                    raise ValueError(
                        f"rollout gave {name!r} the shape {tuple(values.shape)} for a batch of "
                        f"{count}. Its parameters have a leading batch axis, and each signal that "
                        f"depends on them must be ({lead}, time{', ...' * (axes > 0)})"
                    )
            if values.ndim > axes and not values.shape[-1 - axes]:
                raise ValueError(
                    f"rollout gave {name!r} no steps, so there is nothing to plan: its shape is "
                    f"{tuple(values.shape)}"
                )
        return self.history.before(signals, planned)

    def _is_shared(self, batch: Sequence[int]) -> bool:
        """Whether something with these axes before time is the same for a problem's plans."""
        return checks.fits(batch, (1, *self.space.problems))

    def check_thresholds(self) -> None:
        """Raise `ValueError` for a threshold that would make several problems of one."""
        for leaf, axes in axes_of(self.spec & self.limits).items():
            if leaf.op is Arithmetic.TENSOR and not self._is_shared(leaf.tensor.shape[: -1 - axes]):
                raise ValueError(
                    f"a threshold of shape {tuple(leaf.tensor.shape)} has axes before time, which "
                    + (
                        f"do not fit the {self.space.problems[0]} problems"
                        if self.space.problems
                        else "stand for several problems: pass batched=True, and a guess for each"
                    )
                )

    def atoms(self, formula: Formula, signals: Mapping[str, Any]) -> list[Formula]:
        """The comparisons of a formula, written out for these signals."""
        plan = plan_for(formula)
        shapes = [np.shape(signals[name]) for name in plan.names]
        shapes += [each.shape for each in formula.tensors()]
        leaves = [*map(signal, plan.names), *map(constant, formula.tensors())]
        written = expand(formula, dict(zip(leaves, shapes, strict=True))).formula
        return [part for part in written.nodes() if part.operands]

    def moving(self, signals: Mapping[str, Any]) -> list[str]:
        """The names of the signals that are read, are not given, and have a gradient."""
        read = (name for name in self.names if name not in self.options["given"])
        return [name for name in read if getattr(signals[name], "requires_grad", False)]

    def check_gradients(self, point: Tensor) -> None:
        """Raise `ValueError` unless each plan of a batch has a gradient, from itself alone."""
        rows = point.repeat(1, 3, 1).requires_grad_()
        parameters = self.space.parameters(rows)
        signals = self.signals(parameters, 3)
        cost = self._score(parameters, signals, 3).cost
        if not (moving := self.moving(signals)):
            raise ValueError(NO_GRADIENT)
        if self.cost is not None and not cost.requires_grad:
            raise ValueError("cost has no gradient: compute it by differentiable torch operations")
        one = (1, 0) if self.space.problems else (1,)
        middle = torch.stack([signals[name][one].sum().cpu() for name in moving]).sum()
        (gradient,) = torch.autograd.grad(middle, rows, materialize_grads=True)
        others = gradient.detach().nan_to_num()
        others[0, 1] = 0
        if others.any():
            raise ValueError(
                "rollout mixes the plans of a batch: the first axis of its parameters is the batch"
                + ", and the second the problem" * len(self.space.problems)
                + f", so time is a later one, as in cumsum({len(one)})"
            )

    def scores(self, points: Tensor, gammas: tuple[float, float] = (0.0, 0.0)) -> Scores:
        """Score points, with a gamma for the spec and one for the limits."""
        parameters, count = self.space.parameters(points), points.shape[1]
        return self._score(parameters, self.signals(parameters, count), count, gammas)

    @torch.no_grad()
    def judge(self, points: Tensor) -> tuple[Judgement, Mapping[str, Any]]:
        """What the verified code says of points without smoothing, and their signals."""
        parameters, count = self.space.parameters(points), points.shape[1]
        signals = self.signals(parameters, count)
        scores = self._score(parameters, signals, count)
        satisfied, within = (
            self._by_problem(
                torch.tensor(True) if formula is true else holds(formula, signals, **self.options),
                count,
            )
            for formula in (self.spec, self.limits)
        )
        enough = satisfied & (scores.spec >= self.margin)
        return Judgement(scores, within, satisfied, enough), signals

    @torch.no_grad()
    def usable(self, points: Tensor) -> Tensor:
        """Which points (problems, count) can be scored: nothing that they plan is NaN."""
        usable, count = torch.ones(points.shape[:2], dtype=torch.bool), points.shape[1]
        whole = usable.all(0)
        try:
            signals = self.signals(self.space.parameters(points), count)
            for name, axes in self.names.items():
                values = signals.get(name)
                if isinstance(values, Tensor) and not self._is_shared(values.shape[: -1 - axes]):
                    planned = values.movedim(-1 - axes, -1)[..., self.history.steps :]
                    finite = planned.isfinite().flatten(-1 - axes).all(-1)
                    usable &= self._by_problem(finite, count)
            if (whole := usable.all(0)).any():
                self.scores(points[:, whole])
        except ValueError:
            # It is the cost or the arithmetic in an atom, and the error does not say of which row.
            rest = points[:, whole]
            if rest.shape[1] == 1:
                return usable & ~whole
            usable[:, whole] = torch.cat([self.usable(half) for half in rest.chunk(2, 1)], 1)
        return usable

    def _by_problem(self, values: Tensor, count: int) -> Tensor:
        """A value for each plan, from the user's order of the axes to (problems, count)."""
        if not checks.fits(values.shape, shape := (count, *self.space.problems)):
            raise ValueError(
                f"a batch of {count} plans has scores of shape {tuple(values.shape)}, not {shape}: "
                "a signal that they share has axes before time. To solve several problems, pass "
                "batched=True, and a guess for each"
            )
        return values.cpu().expand(shape).reshape(count, -1).T

    def _score(
        self,
        parameters: Parameters,
        signals: Mapping[str, Any],
        count: int,
        gammas: tuple[float, float] = (0.0, 0.0),
    ) -> Scores:
        spec, limits = (
            torch.tensor(torch.inf)
            if formula is true
            else robustness(formula, signals, gamma=gamma, **self.options)
            for formula, gamma in zip((self.spec, self.limits), gammas, strict=True)
        )
        cost, problems = torch.zeros(()), self.space.problems
        if self.cost is not None:
            cost = self.cost(*(parameters, signals)[: 1 + self._cost_reads_signals])
            if not isinstance(cost, Tensor) or cost.shape != (count, *problems):
                found = f"the shape {tuple(cost.shape)}" if isinstance(cost, Tensor) else repr(cost)
                raise ValueError(
                    f"cost must give a tensor with one value for each plan, but gave {found} for a "
                    f"batch of {count}: sum over every axis but the first{' two' * len(problems)}"
                )
            if not cost.isfinite().all():
                raise ValueError("cost gave NaN or infinity")
        return Scores(*(self._by_problem(each, count).double() for each in (spec, limits, cost)))
