"""The loss as a module. Pickles name `ConstraintLoss` in this module, so it may not move."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
import torch
from torch import Tensor
from torch._subclasses.fake_tensor import FakeTensor

from ._call import books, checks, clock
from ._call.books import Book
from ._call.checks import Names, Semantics
from ._call.clock import Period
from ._call.plan import Spec, plan_for, to_formula
from ._call.signals import Cases, Signals, Values
from ._call.stamps import Ticks
from ._formulas import abbreviate
from ._torch.framework import TORCH
from ._torch.functional import find_plan, run

__all__ = ["ConstraintLoss"]

Reduction: TypeAlias = Literal["mean", "sum", "none"]

_OPTIONS = {"given": (), "dt": None, "times": None, "time_unit": None, "every_step": False}
"""The attributes that later formats added, and what an older module means by leaving them out."""

_NO_BOOK = {"_names": (), "weights": None}

_is_exporting = getattr(torch.compiler, "is_exporting", lambda: False)  # It is new in torch 2.7.


class ConstraintLoss(torch.nn.Module):
    """`loss` with a fixed formula, reduced over the batch.

    With a dict of formulas it is the weighted sum of their reduced losses, from one pass.

    The formula's tensors become ``threshold_0``, ``threshold_1``, ... in order of appearance:
    each `Parameter` as a parameter, and every other tensor or array as a buffer.

    Attributes:
        gamma: the smoothing. Assign to it at any time to anneal. Like a learning rate, it is
            not part of `state_dict`.
        semantics, given, dt, times, time_unit, every_step: as in `loss`. A call may bring its own
            clock.
        reduction: "mean" or "sum" over all traces, or "none" for one loss a trace. With
            `every_step`, the mean is over the steps that are scored, and so leaves out padding.
        weights: for a dict of formulas, a number for each rule, 1 unless given. Change it at any
            time. It is not part of `state_dict`.

    Raises:
        ValueError, TypeError: for a bad formula or option.
    """

    def __init__(
        self,
        spec: Spec | Book,
        gamma: float = 0.005,
        reduction: Reduction = "mean",
        *,
        semantics: Semantics = "trainable",
        given: Names = None,
        dt: Period = None,
        times: Values = None,
        time_unit: str | None = None,
        every_step: bool = False,
        weights: Mapping[Any, float] | None = None,
    ) -> None:
        super().__init__()
        checks.style(semantics)
        _check_reduction(reduction)
        self.gamma, self.reduction, self.semantics = gamma, reduction, semantics
        formula = books.conjoined(spec) if isinstance(spec, Mapping) else to_formula(spec)
        self._names = tuple(spec) if isinstance(spec, Mapping) else ()
        self.weights: Any = weights
        factors = self._factors()
        self.weights = dict(zip(self._names, factors, strict=True)) or None
        self._last: dict[str, Tensor] = {}
        self.given, self.every_step = checks.given(given), checks.flag(every_step, "every_step")
        checks.known_given(self.given, formula.signals() if self.given else ())
        self.dt = clock.period(dt, times) or None
        # Not a buffer, which `half` or `float` would round.
        per_second = 0
        if times is not None and not isinstance(times, str):
            counts, per_second = ticks = TORCH.ticks(times)
            times = ticks if per_second else counts
        clock.unit_of(time_unit, dt, True, per_second)
        self.times, self.time_unit = times, "s" if isinstance(dt, clock.DURATIONS) else time_unit
        for index, tensor in enumerate(formula.tensors()):
            if isinstance(tensor, torch.nn.Parameter):
                self.register_parameter(f"threshold_{index}", tensor)
            else:
                self.register_buffer(f"threshold_{index}", TORCH.convert(tensor, "a threshold"))
        # `to` and `functional_call` replace tensors, so the formula keeps only their places.
        self._template = formula.map_tensors(lambda tensor: np.empty(0))

    @property
    def spec(self) -> Any:
        """The formula or the dict of them, with the module's present thresholds."""
        thresholds = iter(self._thresholds(len(plan_for(self._template).thresholds)))
        formula = self._template.map_tensors(lambda _: next(thresholds))
        if not self._names:
            return formula
        return dict(zip(self._names, books.rules_of(formula, len(self._names)), strict=True))

    @property
    def last(self) -> dict[Any, Tensor]:
        """Each rule's reduced loss in the last call, unweighted and detached.

        It is empty before that, and for a single formula. Calls under `torch.func` leave it alone.
        """
        losses = self._last.get("losses", ())
        if isinstance(losses, FakeTensor):  # what an export leaves behind in torch 2.6
            return {}
        return dict(zip(self._names, losses, strict=False))

    @property
    def gamma(self) -> float:
        return self._gamma

    @gamma.setter
    def gamma(self, value: float) -> None:
        self._gamma = checks.gamma(value)

    def __setattr__(self, name: str, value: Any) -> None:
        # `Module` would register a parameter under this name, and pass the property by.
        if name == "gamma":
            value = checks.gamma(value)
        super().__setattr__(name, value)

    def _thresholds(self, count: int) -> list[Tensor]:
        return [getattr(self, f"threshold_{index}") for index in range(count)]

    def _factors(self) -> list[float]:
        """The weight of each rule, checked."""
        weights = {} if self.weights is None else self.weights
        if self.weights is not None and not (self._names and isinstance(weights, Mapping)):
            raise TypeError("weights go with a dict of formulas, and are a dict by the same names")
        factors = dict.fromkeys(self._names, 1.0)
        for name, weight in weights.items():
            if name not in factors:
                raise ValueError(f"weights has {name!r}, but there is no rule of that name")
            if type(weight) is not float and not isinstance(weight, numbers.Real):
                raise TypeError(
                    f"the weight of {name!r} must be a number, not {type(weight).__name__}. For "
                    "weights that are tensors, sum the results of tl.loss yourself"
                )
            if not 0 <= float(weight) < math.inf:
                raise ValueError(f"the weight of {name!r} must be finite and at least 0: {weight}")
            factors[name] = float(weight)
        return list(factors.values())

    def forward(
        self,
        signals: Signals,
        *,
        start: int = 0,
        lengths: Values = None,
        dt: Period = None,
        times: Values = None,
        time_unit: str | None = None,
        executed: Values = None,
    ) -> Tensor:
        """The reduced loss. The arguments and errors are those of `loss`."""
        _check_reduction(self.reduction)
        if dt is None and times is None:
            dt, times = self.dt, self.times
            if time_unit is not None and self.time_unit not in (None, time_unit):
                raise ValueError(
                    f"time_unit is {time_unit!r}, but the module's clock is in {self.time_unit!r}"
                )
        if time_unit is None:
            time_unit = self.time_unit
        plan, style = find_plan(self._template, self.given), checks.style(self.semantics)
        thresholds = self._thresholds(len(plan.thresholds))
        rest = start, lengths, dt, times, self.every_step, time_unit, executed
        if not self._names:
            losses = run(style, self._gamma, plan, thresholds, signals, *rest)
            return self._reduced(losses, None, signals, start, lengths)
        weights = self._factors()
        book: dict[str, Any] = {"rules": len(weights), "factors": weights}
        losses = run(style, self._gamma, plan, thresholds, signals, *rest, **book)
        # An axis of size 1 gives a single trace something to reduce.
        over = tuple(range(1, losses.ndim + 1))
        if self.reduction != "none":
            losses = self._reduced(losses[:, None], over, signals, start, lengths)
        if not (torch._C._are_functorch_transforms_active() or _is_exporting()):
            self._last["losses"] = losses.detach()
        factors = losses.new_tensor(weights).reshape(-1, *[1] * (losses.ndim - 1))
        # A rule that is switched off may have an infinite loss.
        return (factors * torch.where(factors == 0, 0, losses)).sum(0)

    def _reduced(
        self, losses: Tensor, over: Any, signals: Signals, start: int, lengths: Values
    ) -> Tensor:
        if self.reduction == "none":
            return losses
        if self.reduction == "sum":
            return losses.sum(over)
        if not self.every_step:
            return losses.mean(over)
        scored = _steps_scored(losses.shape[bool(over) :], signals, start, lengths)
        total = losses.sum(over, dtype=torch.promote_types(losses.dtype, torch.float32))
        return (total / scored.clamp(min=1).to(losses.device)).to(losses.dtype)

    def _options(self) -> dict[str, Any]:
        """The options of later formats that are in use."""
        options = {name: getattr(self, name) for name in _OPTIONS}
        return {name: x for name, x in options.items() if isinstance(x, Tensor) or x}

    def extra_repr(self) -> str:
        options = {"reduction": self.reduction, "semantics": self.semantics} | self._options()
        shown = [
            f"{name}={'...' if isinstance(x, (Tensor, Ticks)) else repr(x)}"
            for name, x in options.items()
        ]
        what = f"{len(self._names)} rules" if self._names else abbreviate(self.spec, width=80)
        return ", ".join([what, f"gamma={self.gamma}", *shown])

    def __getstate__(self) -> dict[str, Any]:
        # A release that knows only older formats must refuse options that it would ignore.
        attributes = super().__getstate__()  # type: ignore[no-untyped-call]
        del attributes["_last"]
        if self._names:
            return {"format": 4, "attributes": attributes}
        if self.time_unit not in (None, "s") or isinstance(self.times, Ticks):
            return {"format": 3, "attributes": attributes}
        return {"format": 2 if self._options() else 1, "attributes": attributes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] not in (1, 2, 3, 4):
            raise ValueError(
                f"this ConstraintLoss was pickled in format {state['format']}, but this release "
                "of veriltl reads only formats 1 to 4: upgrade veriltl"
            )
        attributes = _OPTIONS | _NO_BOOK | state["attributes"] | {"_last": {}}
        super().__setstate__(attributes)  # type: ignore[no-untyped-call]


def _steps_scored(shape: torch.Size, signals: Signals, start: int, lengths: Values) -> Tensor:
    start = checks.start(start)
    if isinstance(signals, Cases):
        return torch.tensor(signals.scored(start))
    ends = TORCH.convert(shape[-1] if lengths is None else lengths, "lengths").long()
    each = ends.clamp(max=-start) if start < 0 else (ends - start).clamp(min=0)
    return each.expand(shape[:-1]).sum()


def _check_reduction(reduction: str) -> None:
    if reduction not in ("mean", "sum", "none"):
        raise ValueError(f"reduction must be 'mean', 'sum' or 'none', not {reduction!r}")
