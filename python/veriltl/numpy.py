"""The calls on NumPy arrays. Nothing here imports torch.

The arguments, meanings and errors are those of the top-level functions. Results are arrays, of
float64 unless the signals are narrower floats, and there are no gradients.
"""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np
import numpy.typing as npt

from ._call import checks, host, kernel, native
from ._call.books import Book, takes_books
from ._call.checks import Names, Semantics
from ._call.clock import Period
from ._call.plan import Plan, Spec, book_plan, plan_for, thresholds_of
from ._call.prepare import by_keyword, prepare
from ._call.signals import Cases, Signals, Values
from ._explain.books import explained
from ._explain.explanation import Explanation
from ._monitor import Monitor
from ._probability.host import log_probability, probability

__all__ = ["Monitor", "explain", "holds", "log_probability", "loss", "probability", "robustness"]


@takes_books
def holds(
    spec: Spec | Book,
    signals: Signals,
    *,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
    every_step: bool = False,
    executed: Values = None,
) -> npt.NDArray[np.bool_] | dict[Any, npt.NDArray[np.bool_]]:
    """Whether each trace satisfies the formula: exact booleans (...), or (..., time)."""
    rest = start, lengths, dt, times, every_step, time_unit, executed
    return _call(None, 0.0, spec, given, signals, rest)


@takes_books
def loss(
    spec: Spec | Book,
    signals: Signals,
    *,
    gamma: float = 0.005,
    semantics: Semantics = "trainable",
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
    every_step: bool = False,
    executed: Values = None,
) -> npt.NDArray[np.floating[Any]] | dict[Any, npt.NDArray[np.floating[Any]]]:
    """How far each trace is from satisfying the formula: (...), or (..., time)."""
    rest = start, lengths, dt, times, every_step, time_unit, executed
    return _call(checks.style(semantics), gamma, spec, given, signals, rest)


@takes_books
def robustness(
    spec: Spec | Book,
    signals: Signals,
    *,
    gamma: float = 0.0,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
    every_step: bool = False,
    executed: Values = None,
) -> npt.NDArray[np.floating[Any]] | dict[Any, npt.NDArray[np.floating[Any]]]:
    """The signed margin of each trace, positive where the formula holds: (...), or (..., time)."""
    rest = start, lengths, dt, times, every_step, time_unit, executed
    return _call(checks.ROBUSTNESS, gamma, spec, given, signals, rest)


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
    """Evaluate every subformula at every step. Print the result, or call its `plot`."""
    rest = gamma, semantics, start, lengths, given, dt, times, time_unit, executed
    return explained(spec, signals, *rest)


def _call(
    style: int | None,
    gamma: float,
    spec: Spec | Book,
    given: Names,
    signals: Signals,
    rest: Sequence[Any],
) -> npt.NDArray[Any] | dict[Any, npt.NDArray[Any]]:
    if isinstance(spec, str) or not isinstance(spec, Mapping):
        plan = plan_for(spec, checks.given(given))
        thresholds = thresholds_of(spec, plan)
        return cast("npt.NDArray[Any]", _run(style, gamma, plan, thresholds, signals, *rest))
    plan = book_plan(spec, checks.given(given))
    result = _run(style, gamma, plan, thresholds_of(spec, plan), signals, *rest, len(spec))
    return {name: result[index, ...] for index, name in enumerate(spec)}


def _run(
    style: int | None,
    gamma: float,
    plan: Plan,
    thresholds: Sequence[Any],
    signals: Signals,
    *rest: Any,
    **named: Any,
) -> Any:
    """The scores in any style, or with none the verdicts. The rules of a book come first."""
    if isinstance(signals, Cases):
        again = functools.partial(_run, style, gamma)
        return signals.run(again, host.NUMPY, plan, thresholds, **by_keyword(rest, named))
    call = prepare(host.NUMPY, plan, thresholds, signals, *rest, **named)
    job, dtype = kernel.Job(host.MEMORY, *call[:5], host.threads()), np.dtype(call.dtype)
    if style is None:
        result = job.holds()
    else:
        code = native.FLOAT32 if dtype == np.float32 else native.FLOAT64
        result = job.score(style, checks.gamma(gamma), code)
        if dtype.itemsize <= 2:
            result = np.asarray(kernel.narrow(host.NUMPY.xp, result, dtype))
    return np.moveaxis(result, len(job.form.shape) - 1, 0) if job.form.rules else result
