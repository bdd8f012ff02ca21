"""The loss as a module. Pickles name `ConstraintLoss` in this module, so it may not move."""

from __future__ import annotations

from typing import Any, Literal, TypeAlias

import numpy as np
import torch
from torch import Tensor

from ._call import checks, clock
from ._call.checks import Names, Semantics
from ._call.clock import Period
from ._call.plan import Spec, plan_for, to_formula
from ._call.signals import Signals, Values
from ._formulas import Formula, abbreviate
from ._torch.framework import TORCH
from ._torch.functional import find_plan, score

__all__ = ["ConstraintLoss"]

Reduction: TypeAlias = Literal["mean", "sum", "none"]

_OPTIONS = {"given": (), "dt": None, "times": None, "every_step": False}
"""The attributes that format 2 added, and what a module of format 1 means by leaving them out."""


class ConstraintLoss(torch.nn.Module):
    """`loss` with a fixed formula, reduced over the batch.

    The formula's tensors become ``threshold_0``, ``threshold_1``, ... in order of appearance:
    each `Parameter` as a parameter, and every other tensor or array as a buffer.

    Attributes:
        gamma: the smoothing. Assign to it at any time to anneal. Like a learning rate, it is
            not part of `state_dict`.
        semantics, given, dt, times, every_step: as in `loss`. A call may bring its own clock.
        reduction: "mean" or "sum" over all traces, or "none" for one loss a trace. With
            `every_step`, the mean is over the steps that are scored, and so leaves out padding.

    Raises:
        ValueError, TypeError: for a bad formula or option.
    """

    def __init__(
        self,
        spec: Spec,
        gamma: float = 0.005,
        reduction: Reduction = "mean",
        *,
        semantics: Semantics = "trainable",
        given: Names = None,
        dt: Period = None,
        times: Values = None,
        every_step: bool = False,
    ) -> None:
        super().__init__()
        checks.style(semantics)
        _check_reduction(reduction)
        self.gamma, self.reduction, self.semantics = gamma, reduction, semantics
        formula = to_formula(spec)
        self.given, self.every_step = checks.given(given), checks.flag(every_step, "every_step")
        checks.known_given(self.given, formula.signals() if self.given else ())
        self.dt = clock.period(dt, times) or None
        # Not a buffer, which `half` or `float` would round.
        self.times = (
            times if times is None or isinstance(times, str) else TORCH.convert_times(times)
        )
        for index, tensor in enumerate(formula.tensors()):
            if isinstance(tensor, torch.nn.Parameter):
                self.register_parameter(f"threshold_{index}", tensor)
            else:
                self.register_buffer(f"threshold_{index}", TORCH.convert(tensor, "a threshold"))
        # `to` and `functional_call` replace tensors, so the formula keeps only their places.
        self._template = formula.map_tensors(lambda tensor: np.empty(0))

    @property
    def spec(self) -> Formula:
        """The formula, with the module's present thresholds."""
        thresholds = iter(self._thresholds(len(plan_for(self._template).thresholds)))
        return self._template.map_tensors(lambda _: next(thresholds))

    @property
    def gamma(self) -> float:
        return self._gamma

    @gamma.setter
    def gamma(self, value: float) -> None:
        self._gamma = checks.gamma(value)

    def _thresholds(self, count: int) -> list[Tensor]:
        return [getattr(self, f"threshold_{index}") for index in range(count)]

    def forward(
        self,
        signals: Signals,
        *,
        start: int = 0,
        lengths: Values = None,
        dt: Period = None,
        times: Values = None,
    ) -> Tensor:
        """The reduced loss. The arguments and errors are those of `loss`."""
        _check_reduction(self.reduction)
        if dt is None and times is None:
            dt, times = self.dt, self.times
        plan, style = find_plan(self._template, self.given), checks.style(self.semantics)
        thresholds = self._thresholds(len(plan.thresholds))
        losses = score(
            style,
            self._gamma,
            plan,
            thresholds,
            signals,
            start,
            lengths,
            dt,
            times,
            self.every_step,
        )
        if self.reduction == "none":
            return losses
        if self.reduction == "sum":
            return losses.sum()
        return _mean_of_steps(losses, start, lengths) if self.every_step else losses.mean()

    def _options(self) -> dict[str, Any]:
        """The options of format 2 that are in use."""
        options = {name: getattr(self, name) for name in _OPTIONS}
        return {name: x for name, x in options.items() if isinstance(x, Tensor) or x}

    def extra_repr(self) -> str:
        options = {"reduction": self.reduction, "semantics": self.semantics} | self._options()
        shown = [
            f"{name}={'...' if isinstance(x, Tensor) else repr(x)}" for name, x in options.items()
        ]
        return ", ".join([abbreviate(self.spec, width=80), f"gamma={self.gamma}", *shown])

    def __getstate__(self) -> dict[str, Any]:
        # A release that knows only format 1 must refuse options that it would ignore.
        attributes = super().__getstate__()  # type: ignore[no-untyped-call]
        return {"format": 2 if self._options() else 1, "attributes": attributes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] not in (1, 2):
            raise ValueError(
                f"this ConstraintLoss was pickled in format {state['format']}, but this release "
                "of veriltl reads only formats 1 and 2: upgrade veriltl"
            )
        super().__setstate__(_OPTIONS | state["attributes"])  # type: ignore[no-untyped-call]


def _mean_of_steps(losses: Tensor, start: int, lengths: Values) -> Tensor:
    ends = TORCH.convert(losses.shape[-1] if lengths is None else lengths, "lengths")
    scored = (
        (ends.long() - checks.step(start, "start")).clamp(min=0).expand(losses.shape[:-1]).sum()
    )
    total = losses.sum(dtype=torch.promote_types(losses.dtype, torch.float32))
    return (total / scored.clamp(min=1).to(losses.device)).to(losses.dtype)


def _check_reduction(reduction: str) -> None:
    if reduction not in ("mean", "sum", "none"):
        raise ValueError(f"reduction must be 'mean', 'sum' or 'none', not {reduction!r}")
