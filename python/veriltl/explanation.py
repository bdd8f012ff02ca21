"""Why a trace fails: each subformula's truth and loss at each step, from the verified code."""

from __future__ import annotations

import torch

from ._call.checks import Names, Semantics
from ._call.clock import Period
from ._call.plan import Spec, to_formula
from ._call.signals import Signals, Values
from ._explain.explanation import Explanation
from ._explain.explanation import TraceIndex as TraceIndex
from ._explain.failures import Failure
from ._formulas import Formula as Formula
from ._torch.framework import TORCH

__all__ = ["Explanation", "Failure", "explain"]


def explain(
    spec: Spec,
    signals: Signals,
    *,
    gamma: float = 0.0,
    semantics: Semantics = "trainable",
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
) -> Explanation:
    """Evaluate every subformula at every step. Print the result, or call its `plot`.

    The arguments and errors are those of `loss`, but gamma is 0 unless given.
    """
    options = gamma, semantics, start, lengths, given, dt, times
    with torch.no_grad():
        return Explanation(to_formula(spec), signals, *options, framework=TORCH)
