"""What is to be solved, and what the verified code says of a batch of points."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor

from .._call.plan import plan_for
from .._formulas import constant, expand, signal
from .._torch.functional import holds, robustness
from ..formula import Formula, true
from .space import Parameters, Space

NO_GRADIENT = (
    "no signal that the formulas read has a gradient: rollout must compute them from its "
    "parameters by differentiable torch operations, without detach(), item(), round() or NumPy, "
    "and they must not all be given"
)


class Scores(NamedTuple):
    """Of each point (count,): the robustness of the spec and of the limits, and the cost."""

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
        options: `given`, `dt` and `times`, for both formulas.
    """

    space: Space
    rollout: Callable[[Parameters], Mapping[str, Any]]
    spec: Formula
    limits: Formula
    cost: Callable[..., Tensor] | None
    margin: float
    options: dict[str, Any]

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
        """The rollout of a batch of parameters, checked for its shape."""
        signals = self.rollout(parameters)
        if not isinstance(signals, Mapping):
            raise TypeError(
                f"rollout must return signals by name, not {type(signals).__name__}: "
                'return {"x": x}, or tl.columns(states, "x y") for states (batch, time, signal)'
            )
        for name, axes in self.names.items():
            values = signals.get(name)
            if not isinstance(values, Tensor):
                continue
            batch = values.shape[: -1 - axes]
            shared = not values.requires_grad and batch in ((), (1,))
            if not shared and batch != (count,):
                raise ValueError(
                    f"rollout gave {name!r} the shape {tuple(values.shape)} for a batch of "
                    f"{count}. Its parameters have a leading batch axis, and each signal that "
                    f"depends on them must be (batch, time{', ...' * (axes > 0)})"
                )
        return signals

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
        """Raise `ValueError` unless each row of a batch has a gradient, from itself alone."""
        rows = point.repeat(3, 1).requires_grad_()
        parameters = self.space.parameters(rows)
        signals = self.signals(parameters, len(rows))
        cost = self._score(parameters, signals, len(rows)).cost
        if not (moving := self.moving(signals)):
            raise ValueError(NO_GRADIENT)
        if self.cost is not None and not cost.requires_grad:
            raise ValueError("cost has no gradient: compute it by differentiable torch operations")
        middle = torch.stack([signals[name][1].sum().cpu() for name in moving]).sum()
        (gradient,) = torch.autograd.grad(middle, rows, materialize_grads=True)
        if gradient[::2].nan_to_num().any():
            raise ValueError(
                "rollout mixes the plans of a batch: the first axis of its parameters is the "
                "batch, so time is a later one, as in cumsum(1)"
            )

    def scores(self, points: Tensor, gammas: tuple[float, float] = (0.0, 0.0)) -> Scores:
        """Score points (count, size), with a gamma for the spec and one for the limits."""
        parameters = self.space.parameters(points)
        return self._score(parameters, self.signals(parameters, len(points)), len(points), gammas)

    @torch.no_grad()
    def judge(self, points: Tensor) -> tuple[Judgement, Mapping[str, Any]]:
        """What the verified code says of points without smoothing, and their signals."""
        parameters = self.space.parameters(points)
        signals = self.signals(parameters, len(points))
        scores = self._score(parameters, signals, len(points))
        satisfied, within = (
            torch.ones(len(points), dtype=torch.bool)
            if formula is true
            else holds(formula, signals, **self.options).cpu().expand(len(points))
            for formula in (self.spec, self.limits)
        )
        enough = satisfied & (scores.spec >= self.margin)
        return Judgement(scores, within, satisfied, enough), signals

    @torch.no_grad()
    def usable(self, points: Tensor) -> Tensor:
        """Which points (count, size) can be scored: nothing that is read of them is NaN."""
        usable = torch.ones(len(points), dtype=torch.bool)
        try:
            signals = self.signals(self.space.parameters(points), len(points))
            for name, axes in self.names.items():
                if isinstance(values := signals.get(name), Tensor):
                    finite = values.isfinite().reshape(*values.shape[: -1 - axes], -1)
                    usable &= finite.all(-1).cpu()
            if usable.any():
                self.scores(points[usable])
        except ValueError:
            # It is the cost or the arithmetic in an atom, and the error does not say of which row.
            rest = points[usable]
            if len(rest) == 1:
                return torch.zeros_like(usable)
            usable[usable.clone()] = torch.cat([self.usable(half) for half in rest.chunk(2)])
        return usable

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
        cost = torch.zeros(count)
        if self.cost is not None:
            cost = self.cost(*(parameters, signals)[: 1 + self._cost_reads_signals])
            if not isinstance(cost, Tensor) or cost.shape != (count,):
                found = f"the shape {tuple(cost.shape)}" if isinstance(cost, Tensor) else repr(cost)
                raise ValueError(
                    f"cost must give a tensor with one value for each plan, but gave {found} "
                    f"for a batch of {count}: sum over every axis but the first"
                )
            if not cost.isfinite().all():
                raise ValueError("cost gave NaN or infinity")
        return Scores(*(each.cpu().double().expand(count) for each in (spec, limits, cost)))
