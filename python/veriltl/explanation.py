"""Why a trace fails: each subformula's truth and loss at each step, from the verified code."""

from __future__ import annotations

from typing import Any

import torch

from ._call.books import Book, Spec, takes_books
from ._call.checks import Names, Semantics
from ._call.clock import Period
from ._call.signals import Signals, Values
from ._explain.books import explained
from ._explain.explanation import Explanation
from ._explain.explanation import TraceIndex as TraceIndex
from ._explain.failures import Failure
from ._formulas import Formula as Formula
from ._torch.framework import TORCH

__all__ = ["Explanation", "Failure", "explain"]


@takes_books
def explain(
    spec: Spec | Book,
    signals: Signals,
    *,
    gamma: float = 0.0,
    semantics: Semantics = "trainable",
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
    executed: Values = None,
) -> Explanation | dict[Any, Explanation]:
    """Evaluate every subformula at every step. Print the result, or call its `plot`.

    The arguments and errors are those of `loss`, but gamma is 0 unless given. A dict of formulas
    gives a dict of explanations, which prints those that fail.
    """
    options = gamma, semantics, start, lengths, given, dt, times, time_unit, executed
    with torch.no_grad():
        return explained(spec, signals, *options, framework=TORCH)
