"""The loss as a module. Pickles name `ConstraintLoss` in this module, so it may not move."""

from __future__ import annotations

from typing import Any, Literal, TypeAlias

import numpy as np
import torch
from torch import Tensor

from ._call import checks as _checks
from ._call.plan import Spec, plan_for, to_formula
from ._torch.functional import find_plan, planned_loss
from ._torch.inputs import Signals, Values, as_tensor
from .formula import Formula
from .printing import abbreviate

__all__ = ["ConstraintLoss"]

Reduction: TypeAlias = Literal["mean", "sum", "none"]

_FORMAT_VERSION = 1


class ConstraintLoss(torch.nn.Module):
    """`loss` with a fixed formula, reduced over the batch.

    The formula's tensors become ``threshold_0``, ``threshold_1``, ... in order of appearance:
    each `Parameter` as a parameter, and every other tensor or array as a buffer.

    Attributes:
        gamma: the smoothing. Assign to it at any time to anneal. Like a learning rate, it is
            not part of `state_dict`.
        semantics: as in `loss`.
        reduction: "mean" or "sum" over all traces, or "none" for one loss a trace.

    Raises:
        ValueError, TypeError: for a bad formula, gamma, semantics or reduction.
    """

    def __init__(
        self,
        spec: Spec,
        gamma: float = 0.005,
        reduction: Reduction = "mean",
        *,
        semantics: _checks.Semantics = "trainable",
    ) -> None:
        super().__init__()
        _checks.semantics(semantics)
        _check_reduction(reduction)
        self.gamma, self.reduction, self.semantics = gamma, reduction, semantics
        formula = to_formula(spec)
        for index, tensor in enumerate(formula.tensors()):
            if isinstance(tensor, torch.nn.Parameter):
                self.register_parameter(f"threshold_{index}", tensor)
            else:
                self.register_buffer(f"threshold_{index}", as_tensor(tensor, "a threshold"))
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
        self._gamma = _checks.gamma(value)

    def _thresholds(self, count: int) -> list[Tensor]:
        return [getattr(self, f"threshold_{index}") for index in range(count)]

    def forward(self, signals: Signals, *, start: int = 0, lengths: Values | None = None) -> Tensor:
        """The reduced loss. The arguments and errors are those of `loss`."""
        _check_reduction(self.reduction)
        plan = find_plan(self._template)
        thresholds = self._thresholds(len(plan.thresholds))
        losses = planned_loss(
            plan, thresholds, signals, self._gamma, self.semantics, start, lengths
        )
        if self.reduction == "none":
            return losses
        return losses.mean() if self.reduction == "mean" else losses.sum()

    def extra_repr(self) -> str:
        return (
            f"{abbreviate(self.spec, width=80)}, gamma={self.gamma}, "
            f"reduction={self.reduction!r}, semantics={self.semantics!r}"
        )

    def __getstate__(self) -> dict[str, Any]:
        attributes = super().__getstate__()  # type: ignore[no-untyped-call]
        return {"format": _FORMAT_VERSION, "attributes": attributes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != _FORMAT_VERSION:
            raise ValueError(
                f"this ConstraintLoss was pickled in format {state['format']}, but this release "
                f"of veriltl reads only format {_FORMAT_VERSION}: upgrade veriltl"
            )
        super().__setstate__(state["attributes"])  # type: ignore[no-untyped-call]


def _check_reduction(reduction: str) -> None:
    if reduction not in ("mean", "sum", "none"):
        raise ValueError(f"reduction must be 'mean', 'sum' or 'none', not {reduction!r}")
