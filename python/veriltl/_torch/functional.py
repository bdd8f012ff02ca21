"""`loss`, `robustness` and `holds`."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import torch
from torch import Tensor
from torch.compiler import is_compiling

from .._call import checks
from .._call.books import Book, takes_books
from .._call.checks import Names, Semantics
from .._call.clock import Period
from .._call.plan import Plan, Spec, book_plan, plan_for, thresholds_of
from .._call.prepare import by_keyword, prepare
from .._call.signals import Cases, Signals, Values
from .._formulas import Formula
from . import eager, operators, retired  # noqa: F401  (It registers its operators.)
from .framework import TORCH, job_for

_PLAIN = (type(None), Tensor)


@takes_books
def loss(
    spec: Spec | Book,
    signals: Signals,
    *,
    gamma: float | Tensor = 0.005,
    semantics: Semantics = "trainable",
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
    every_step: bool = False,
    executed: Values = None,
) -> Tensor | dict[Any, Tensor]:
    """How far each trace is from satisfying the formula, computed by the verified code.

    ``a <= b`` scores max(a - b, 0), "and" and "always" take a maximum, and "or" and "eventually"
    a minimum. Each maximum is smoothed to gamma ln(exp(a / gamma) + exp(b / gamma)), and each
    minimum likewise.

    Args:
        spec: a formula or its text, or a dict of those. A dict is scored in one pass, and gives a
            dict of results.
        signals: tensors, arrays or lists by name, each (..., time) and then an axis for each
            subscript. They broadcast. A table, a record array or what `traces` gives will do, and
            `columns` names the columns of (..., time, signal).
        gamma: the smoothing, in the signals' units. 0 gives the unsmoothed loss, whose gradient
            goes to the comparison that decides it, and is shared at a tie.
        semantics: "paper" is exactly the paper's L. "trainable" scores ``a < b`` as ``a <= b``,
            and running past the end of the trace as 1e30 instead of 1. "robustness" gives minus
            `robustness`.
        start: the step at which the formula is to hold. If negative, it counts from each trace's
            own end. Earlier steps are read only by a formula that has a past operator.
        lengths: integers (...), the steps of each trace. Later steps are not read.
        given: the names of signals that are data. A comparison that reads only these and numbers
            scores as true or false, and gets no gradient.
        dt: the time between steps. With it, windows count time.
        times: instead of `dt`, the stamp of each step, (time,) or (..., time): numbers, dates,
            durations, or the name of a signal that holds them. They may repeat.
        time_unit: the unit of a `dt` or `times` of plain numbers, such as "us". Without it they
            are seconds to a window that has a unit.
        every_step: score the formula at each step, with 0 before `start` and in the padding.
        executed: how many steps have already happened, as one integer or integers (...). Every
            comparison in those steps scores as true or false. It changes no verdict.

    Returns:
        The losses (...), or (..., time) with `every_step`, in the signals' dtype and on their
        device. They can be differentiated once.

    Raises:
        ValueError: for a missing signal, shapes that do not broadcast, a NaN that the result
            could depend on, an argument out of range, stamps that fall, a window that does not
            fit the clock, or a formula too large for so many steps.
        TypeError: for values that are not real numbers, or an argument of the wrong type.
    """
    rest = start, lengths, dt, times, every_step, time_unit, executed
    return _call(checks.style(semantics), gamma, spec, given, signals, rest)


@takes_books
def robustness(
    spec: Spec | Book,
    signals: Signals,
    *,
    gamma: float | Tensor = 0.0,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
    every_step: bool = False,
    executed: Values = None,
) -> Tensor | dict[Any, Tensor]:
    """The signed margin of each trace: positive if the formula holds, and negative if it fails.

    ``a <= b`` and ``a < b`` score b - a, ``a == b`` scores -|a - b|, and negation changes the sign.
    "And" and "always" take a minimum, and "or" and "eventually" a maximum. Where no comparison
    decides, the result is infinite and its gradient is zero. With gamma > 0 each extremum is
    smoothed by log-sum-exp, and `smoothing_error` says from where on the sign is certain.

    The arguments, result and errors are those of `loss`, but gamma is 0 unless given.
    """
    rest = start, lengths, dt, times, every_step, time_unit, executed
    return _call(checks.ROBUSTNESS, gamma, spec, given, signals, rest)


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
) -> Tensor | dict[Any, Tensor]:
    """Whether each trace satisfies the formula: exact booleans (...), from the verified code.

    No formula holds on a trace that ends at or before `start`. `given` changes no verdict. The
    arguments and errors are those of `loss`.
    """
    rest = start, lengths, dt, times, every_step, time_unit, executed
    return _call(None, 0.0, spec, given, signals, rest)


def _call(
    style: int | None,
    gamma: float | Tensor,
    spec: Spec | Book,
    given: Names,
    signals: Signals,
    rest: Sequence[Any],
) -> Tensor | dict[Any, Tensor]:
    if isinstance(spec, (Formula, str)) or not isinstance(spec, Mapping):
        plan = find_plan(spec, given)
        return run(style, gamma, plan, thresholds_of(spec, plan), signals, *rest)
    plan = _find_book_plan(spec, given)
    thresholds = thresholds_of(spec, plan)
    # Losses are mostly just added up, and margins mostly not.
    factors = [] if style == checks.ROBUSTNESS else [1.0] * len(spec)
    results = run(style, gamma, plan, thresholds, signals, *rest, rules=len(spec), factors=factors)
    return dict(zip(spec.keys(), results.unbind(), strict=True))


def find_plan(spec: Spec, given: Names) -> Plan:
    """`plan_for`, also inside `torch.compile`."""
    names = () if given is None else checks.given(given)
    if is_compiling():
        from . import compiling

        part = spec if isinstance(spec, str) else id(spec)
        return Plan(*compiling.plan_fields(None, part, *names))
    return plan_for(spec, names)


def _find_book_plan(book: Book, given: Names) -> Plan:
    names = checks.given(given)
    if is_compiling():
        from . import compiling

        parts = [each if isinstance(each, str) else id(each) for each in book.values()]
        return Plan(*compiling.plan_fields(len(parts), *parts, *names))
    return book_plan(book, names)


def run(
    style: int | None,
    gamma: float | Tensor,
    plan: Plan,
    thresholds: Sequence[Any],
    signals: Signals,
    *rest: Any,
    factors: Sequence[float] = (),
    **named: Any,
) -> Tensor:
    """The scores in any style, or with none the verdicts. The rest are `prepare`'s options.

    With `rules`, the first axis of the result is theirs. `factors` are the weights with which they
    are likely to be summed: a right guess saves time, and a wrong one changes nothing.
    """
    result: Tensor
    if isinstance(signals, Cases):
        again = functools.partial(run, style, gamma, factors=factors)
        joined: Tensor = signals.run(again, TORCH, plan, thresholds, **by_keyword(rest, named))
        return joined
    call = prepare(TORCH, plan, thresholds, signals, *rest, **named)
    if call.form is not None and type(call.lengths) in _PLAIN and type(call.times) in _PLAIN:
        if style is None:
            result = job_for(*call[:5]).holds()
        else:
            result = eager.score(call, style, checks.gamma(gamma), factors)
    elif style is None:
        data = [each.detach() for each in call.arrays], call.lengths, call.times
        result = operators.verdicts(*data, [*call.axes], *call.settings)
    else:
        operator = operators.score
        if is_compiling():
            from .compiling import score as operator
        # Under a transform, a tensor shows only what the innermost one needs.
        known = not torch._C._are_functorch_transforms_active()
        trained = operators.marks(call.arrays) if known else ""
        inputs = call.arrays, call.lengths, call.times, operators.gamma_tensor(gamma)
        result = operator(*inputs, [*call.axes], *call.settings, style, trained, call.dtype)
    if named and named.get("rules"):
        result = result.movedim(-1 - call.settings[5], 0)
    return result if call.device is None else result.to(call.device)
