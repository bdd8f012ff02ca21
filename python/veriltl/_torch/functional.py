"""`loss` and `holds`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import torch
from torch import Tensor
from torch.compiler import is_compiling

from .._call import checks as _checks
from .._call import program as _program
from .._call.plan import Plan, Spec, plan_for, thresholds_of
from . import eager as _eager
from . import kernel as _kernel
from . import operators as _operators
from .inputs import Signals, Values, prepare


def loss(
    spec: Spec,
    signals: Signals,
    *,
    gamma: float | Tensor = 0.005,
    semantics: _checks.Semantics = "trainable",
    start: int = 0,
    lengths: Values | None = None,
) -> Tensor:
    """How far each trace is from satisfying the formula, computed by the verified code.

    ``a <= b`` scores max(a - b, 0), "and" and "always" take a maximum, and "or" and "eventually"
    a minimum. Each maximum is smoothed to gamma ln(exp(a / gamma) + exp(b / gamma)), and each
    minimum likewise.

    Args:
        spec: a formula or its text.
        signals: tensors, arrays or lists by name, each (..., time). They broadcast.
        gamma: the smoothing, in the signals' units. 0 gives the unsmoothed loss, which has no
            gradient: its backward pass raises `ValueError`.
        semantics: "paper" is exactly the paper's L. "trainable" scores ``a < b`` as ``a <= b``,
            and running past the end of the trace as 1e30 instead of 1.
        start: the step at which the formula is to hold. Earlier steps are not read.
        lengths: integers (...), the steps of each trace. Later steps are not read.

    Returns:
        The losses (...), with the signals' dtype and device. They can be differentiated once.

    Raises:
        ValueError: for a missing signal, shapes that do not broadcast, NaN or infinity in a step
            that is read, an argument out of range, or a formula too large for so many steps.
        TypeError: for values that are not real numbers, or an argument of the wrong type.
    """
    plan = find_plan(spec)
    return planned_loss(plan, thresholds_of(spec, plan), signals, gamma, semantics, start, lengths)


def holds(spec: Spec, signals: Signals, *, start: int = 0, lengths: Values | None = None) -> Tensor:
    """Whether each trace satisfies the formula: exact booleans (...), from the verified code.

    No formula holds on a trace that ends at or before `start`. The arguments and errors are
    those of `loss`.
    """
    plan = find_plan(spec)
    start = _checks.step(start, "start")
    with torch.no_grad():
        rows, precisions, lengths, _, device = prepare(
            plan, thresholds_of(spec, plan), signals, start, lengths
        )
        if _eager.applies(rows, lengths):
            result = _kernel.holds(_program.load(plan.code, precisions), rows, start, lengths)
        else:
            stacked = torch.stack(rows).detach()
            result = _operators.holds(stacked, lengths, plan.code, precisions, start)
    return result if device is None else result.to(device)


def find_plan(spec: Spec) -> Plan:
    """`plan_for`, also inside `torch.compile`."""
    if is_compiling():
        from . import compiling as _compiling

        return Plan(*_compiling.plan_fields(spec))
    return plan_for(spec)


def planned_loss(
    plan: Plan,
    thresholds: Sequence[Any],
    signals: Signals,
    gamma: float | Tensor,
    semantics: str,
    start: int,
    lengths: Values | None,
) -> Tensor:
    """`loss`, with the formula's thresholds given apart from its plan."""
    bump, past_end = _checks.semantics(semantics)
    start = _checks.step(start, "start")
    rows, precisions, lengths, dtype, device = prepare(plan, thresholds, signals, start, lengths)
    if _eager.applies(rows, lengths):
        program, scoring = _program.load(plan.code, precisions), _checks.gamma(gamma)
        result = _eager.loss(program, rows, start, lengths, (bump, past_end, scoring), dtype)
    else:
        operator = _operators.loss
        if is_compiling():
            from .compiling import loss as operator
        settings = plan.code, precisions, start, semantics, dtype
        result = operator(torch.stack(rows), lengths, _gamma_tensor(gamma), *settings)
    return result if device is None else result.to(device)


def _gamma_tensor(gamma: float | Tensor) -> Tensor:
    """Gamma as an operator's argument. The operator checks its value when it runs."""
    if isinstance(gamma, Tensor) and gamma.ndim == 0 and not gamma.requires_grad:
        return gamma.cpu()
    if not is_compiling() or isinstance(gamma, Tensor):
        gamma = _checks.gamma(gamma)
    # A product, unlike `torch.tensor(gamma)`, does not tie a compiled graph to one value.
    return torch.ones((), dtype=torch.float64, device="cpu") * gamma
