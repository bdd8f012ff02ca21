"""`holds`, `loss`, `robustness` and `explain` on NumPy arrays. Nothing here imports torch.

The arguments, meanings and errors are those of the top-level functions. Results are arrays, of
float64 unless the signals are narrower floats, and there are no gradients.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import numpy.typing as npt

from ._call import checks, host, kernel, native
from ._call.checks import Names, Semantics
from ._call.clock import Period
from ._call.plan import Spec, plan_for, thresholds_of, to_formula
from ._call.prepare import prepare
from ._call.signals import Signals, Values
from ._explain.explanation import Explanation

__all__ = ["explain", "holds", "loss", "robustness"]


def holds(
    spec: Spec,
    signals: Signals,
    *,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    every_step: bool = False,
) -> npt.NDArray[np.bool_]:
    """Whether each trace satisfies the formula: exact booleans (...), or (..., time)."""
    job, _ = _job(spec, given, signals, start, lengths, dt, times, every_step)
    verdicts: npt.NDArray[np.bool_] = job.holds()
    return verdicts


def loss(
    spec: Spec,
    signals: Signals,
    *,
    gamma: float = 0.005,
    semantics: Semantics = "trainable",
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    every_step: bool = False,
) -> npt.NDArray[np.floating[Any]]:
    """How far each trace is from satisfying the formula: (...), or (..., time)."""
    style = checks.style(semantics)
    return _score(style, gamma, spec, given, signals, start, lengths, dt, times, every_step)


def robustness(
    spec: Spec,
    signals: Signals,
    *,
    gamma: float = 0.0,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    every_step: bool = False,
) -> npt.NDArray[np.floating[Any]]:
    """The signed margin of each trace, positive where the formula holds: (...), or (..., time)."""
    style = checks.ROBUSTNESS
    return _score(style, gamma, spec, given, signals, start, lengths, dt, times, every_step)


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
    """Evaluate every subformula at every step. Print the result, or call its `plot`."""
    formula = to_formula(spec)
    return Explanation(formula, signals, gamma, semantics, start, lengths, given, dt, times)


def _score(style: int, gamma: float, *arguments: Any) -> npt.NDArray[np.floating[Any]]:
    job, dtype = _job(*arguments)
    code = native.FLOAT32 if dtype == np.float32 else native.FLOAT64
    scores: npt.NDArray[np.floating[Any]] = job.score(style, checks.gamma(gamma), code)
    return (
        np.asarray(kernel.narrow(host.NUMPY.xp, scores, dtype)) if dtype == np.float16 else scores
    )


def _job(spec: Spec, given: Names, *arguments: Any) -> tuple[kernel.Job, Any]:
    plan = plan_for(spec, checks.given(given))
    call = prepare(host.NUMPY, plan, thresholds_of(spec, plan), *arguments)
    return kernel.Job(host.MEMORY, *call[:5], host.threads()), call.dtype
