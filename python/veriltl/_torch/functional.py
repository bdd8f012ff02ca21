"""`loss`, `robustness` and `holds`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import torch
from torch import Tensor
from torch.compiler import is_compiling

from .._call import checks
from .._call.checks import Names, Semantics
from .._call.clock import Period
from .._call.plan import Plan, Spec, plan_for, thresholds_of
from .._call.prepare import Call, prepare
from .._call.signals import Signals, Values
from . import eager, operators, retired  # noqa: F401  (It registers its operators.)
from .framework import TORCH, job_for


def loss(
    spec: Spec,
    signals: Signals,
    *,
    gamma: float | Tensor = 0.005,
    semantics: Semantics = "trainable",
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    every_step: bool = False,
) -> Tensor:
    """How far each trace is from satisfying the formula, computed by the verified code.

    ``a <= b`` scores max(a - b, 0), "and" and "always" take a maximum, and "or" and "eventually"
    a minimum. Each maximum is smoothed to gamma ln(exp(a / gamma) + exp(b / gamma)), and each
    minimum likewise.

    Args:
        spec: a formula or its text.
        signals: tensors, arrays or lists by name, each (..., time) and then an axis for each
            subscript. They broadcast. A DataFrame or a record array will do, and `columns` names
            the columns of (..., time, signal).
        gamma: the smoothing, in the signals' units. 0 gives the unsmoothed loss, whose gradient
            goes to the comparison that decides it, and is shared at a tie.
        semantics: "paper" is exactly the paper's L. "trainable" scores ``a < b`` as ``a <= b``,
            and running past the end of the trace as 1e30 instead of 1. "robustness" gives minus
            `robustness`.
        start: the step at which the formula is to hold. Earlier steps are read only by a formula
            that has a past operator.
        lengths: integers (...), the steps of each trace. Later steps are not read.
        given: the names of signals that are data. A comparison that reads only these and numbers
            scores as true or false, and gets no gradient.
        dt: the time between steps. With it, windows count time.
        times: instead of `dt`, the stamp of each step, (time,) or (..., time): numbers,
            `datetime64`, `timedelta64`, a pandas index, or the name of a signal that holds them.
        every_step: score the formula at each step, with 0 before `start` and in the padding.

    Returns:
        The losses (...), or (..., time) with `every_step`, in the signals' dtype and on their
        device. They can be differentiated once.

    Raises:
        ValueError: for a missing signal, shapes that do not broadcast, NaN or infinity in a step
            that is read, an argument out of range, stamps that do not rise, a window that does not
            fit the clock, or a formula too large for so many steps.
        TypeError: for values that are not real numbers, or an argument of the wrong type.
    """
    plan, style = find_plan(spec, given), checks.style(semantics)
    thresholds = thresholds_of(spec, plan)
    return score(style, gamma, plan, thresholds, signals, start, lengths, dt, times, every_step)


def robustness(
    spec: Spec,
    signals: Signals,
    *,
    gamma: float | Tensor = 0.0,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    every_step: bool = False,
) -> Tensor:
    """The signed margin of each trace: positive if the formula holds, and negative if it fails.

    ``a <= b`` and ``a < b`` score b - a, ``a == b`` scores -|a - b|, and negation changes the sign.
    "And" and "always" take a minimum, and "or" and "eventually" a maximum. Where no comparison
    decides, the result is infinite and its gradient is zero. With gamma > 0 each extremum is
    smoothed by log-sum-exp, and `smoothing_error` says from where on the sign is certain.

    The arguments, result and errors are those of `loss`, but gamma is 0 unless given.
    """
    plan, style = find_plan(spec, given), checks.ROBUSTNESS
    thresholds = thresholds_of(spec, plan)
    return score(style, gamma, plan, thresholds, signals, start, lengths, dt, times, every_step)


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
) -> Tensor:
    """Whether each trace satisfies the formula: exact booleans (...), from the verified code.

    No formula holds on a trace that ends at or before `start`. `given` changes no verdict. The
    arguments and errors are those of `loss`.
    """
    plan = find_plan(spec, given)
    call = prepare(
        TORCH, plan, thresholds_of(spec, plan), signals, start, lengths, dt, times, every_step
    )
    result: Tensor
    if _is_eager(call):
        result = job_for(*call[:5]).holds()
    else:
        inputs = [each.detach() for each in call.arrays], call.lengths, call.times
        result = operators.verdicts(*inputs, [*call.axes], *call.settings)
    return result if call.device is None else result.to(call.device)


def find_plan(spec: Spec, given: Names) -> Plan:
    """`plan_for`, also inside `torch.compile`."""
    names = () if given is None else checks.given(given)
    if is_compiling():
        from . import compiling

        return Plan(*compiling.plan_fields(spec if isinstance(spec, str) else id(spec), *names))
    return plan_for(spec, names)


def score(
    style: int,
    gamma: float | Tensor,
    plan: Plan,
    thresholds: Sequence[Any],
    signals: Signals,
    start: int,
    lengths: Values,
    dt: Period,
    times: Values,
    every_step: bool,
) -> Tensor:
    """The scores in any style."""
    call = prepare(TORCH, plan, thresholds, signals, start, lengths, dt, times, every_step)
    if _is_eager(call):
        result = eager.score(call, style, checks.gamma(gamma))
    else:
        operator = operators.score
        if is_compiling():
            from .compiling import score as operator
        # Under a transform, a tensor shows only what the innermost one needs.
        known = not torch._C._are_functorch_transforms_active()
        trained = operators.marks(call.arrays) if known else ""
        inputs = call.arrays, call.lengths, call.times, operators.gamma_tensor(gamma)
        result = operator(*inputs, [*call.axes], *call.settings, style, trained, call.dtype)
    return result if call.device is None else result.to(call.device)


def _is_eager(call: Call) -> bool:
    return (
        call.form is not None
        and (call.lengths is None or type(call.lengths) is Tensor)
        and (call.times is None or type(call.times) is Tensor)
    )
