"""`probability` and `log_probability`."""

from __future__ import annotations

from typing import Any

import torch
from torch import Tensor

from .._call import checks
from .._call.checks import Names
from .._call.clock import Period
from .._call.plan import Plan, Spec, thresholds_of
from .._call.prepare import named_times
from .._call.signals import Signals, Values
from .._probability import Distribution
from .._probability.call import evaluate
from .framework import TORCH
from .functional import find_plan
from .probability_operators import FRONT


def probability(
    spec: Spec,
    signals: Signals,
    *,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
) -> Tensor:
    """The exact probability that each random trace satisfies the formula, from the verified code.

    Steps are independent, and so are different signals and their elements.

    Args:
        spec: a formula or its text.
        signals: by name, each (..., time) and then an axis for each subscript. They broadcast. A
            plain one is the probability of its proposition. A `categorical` or a `bernoulli` may
            be in any comparison.
        start: the step at which the formula is to hold. If negative, it counts from each trace's
            own end.
        lengths: integers (...), the steps of each trace. Later steps are not read.
        given: the names of signals that are certain, as strings and thresholds always are. They
            may be in any comparison, and get no gradient.
        dt, time_unit: the time between steps, and its unit. With it, windows count time.
        times: stamps, as for `loss`. They serve only windows in which every signal is given.

    Returns:
        The probabilities (...), in the random signals' dtype and on their device. They can be
        differentiated once.

    Raises:
        ValueError: for a probability outside [0, 1], probs that do not sum to 1, a comparison of a
            plain signal, a label that its signal lacks, or an automaton with too many states; and
            as `loss` does.
    """
    options = {"start": start, "lengths": lengths, "dt": dt, "times": times, "time_unit": time_unit}
    return _call(False, spec, signals, given, options)


def log_probability(
    spec: Spec,
    signals: Signals,
    *,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
) -> Tensor:
    """The logarithm of `probability`, which stays accurate where that rounds to 0 or to 1.

    If the formula is impossible, it is -inf and its gradient is zero.
    """
    options = {"start": start, "lengths": lengths, "dt": dt, "times": times, "time_unit": time_unit}
    return _call(True, spec, signals, given, options)


def _call(
    logarithm: bool, spec: Spec, signals: Signals, given: Names, options: dict[str, Any]
) -> Tensor:
    plan = find_plan(spec, given)
    thresholds = thresholds_of(spec, plan)
    for each in thresholds:
        if isinstance(each, Tensor) and each.requires_grad and torch.is_grad_enabled():
            raise ValueError(
                "a probability has no slope in a threshold, so it cannot learn one: detach it"
            )
    if torch.compiler.is_dynamo_compiling():
        return _compiled(logarithm, plan, thresholds, signals, options)
    result: Tensor = evaluate(FRONT, logarithm, plan, thresholds, signals, **options)
    return result


def _compiled(
    logarithm: bool, plan: Plan, thresholds: list[Any], signals: Any, options: dict[str, Any]
) -> Tensor:
    """Hand the compiler only tensors and constants, so that it need not follow the translation."""
    from .probability_compiling import evaluate_parts

    if plan.unread_given:
        checks.known_given(plan.unread_given, plan.names, signals)
    tensors, forms = {}, {}
    for name in plan.names or signals.keys():
        if name in signals:
            value = signals[name]
            if isinstance(value, Distribution):
                value, forms[name] = value.weights, value.form
            tensors[name] = TORCH.convert(value, f"signal {name!r}")
    options["times"] = named_times(options["times"], signals)
    result: Tensor = evaluate_parts(logarithm, plan.code, thresholds, tensors, forms, options)
    return result
