"""From a plan and the user's arguments to the primitive."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

import jax

from .._call import checks
from .._call.plan import Plan
from .._call.prepare import prepare
from .._call.signals import Cases, Signals
from . import framework, primitive
from .task import Operands, Task, stamp_operand


def run(
    style: int | None,
    gamma: Any,
    plan: Plan,
    thresholds: Sequence[Any],
    signals: Signals,
    **rest: Any,
) -> Any:
    """The scores in any style, or with none the verdicts. The rules of a book come first."""
    if isinstance(signals, Cases):
        again = functools.partial(run, style, gamma)
        return signals.run(again, framework.current(), plan, thresholds, **rest)
    task, operands = _task(style, gamma, plan, thresholds, signals, rest)
    if style is None:
        arrays = jax.lax.stop_gradient(operands.arrays)
        (result,) = primitive.run(task, operands._replace(arrays=arrays))
    else:
        (result,) = primitive.run(task, operands)
        result = result if result.dtype == task.dtype else framework.narrow(result, task.dtype)
    return jax.numpy.moveaxis(result, -1 - task.every_step, 0) if task.rules else result


def _task(
    style: int | None,
    gamma: Any,
    plan: Plan,
    thresholds: Sequence[Any],
    signals: Signals,
    rest: dict[str, Any],
) -> tuple[Task, Operands]:
    number, traced = (0.0, gamma) if framework.is_traced(gamma) else (checks.gamma(gamma), None)
    if traced is not None and traced.ndim:
        raise TypeError(f"gamma must be one number, not an array of shape {traced.shape}")
    if traced is not None and traced.dtype.kind in "bc":
        raise TypeError(f"gamma must be a real number, not {traced.dtype}")

    current = framework.current()
    call = prepare(current, plan, thresholds, signals, **rest)
    leads = [each.ndim - count for each, count in zip(call.arrays, call.axes, strict=True)]
    arrays = [
        each if lead == max(leads) else each[(None,) * (max(leads) - lead)]
        for each, lead in zip(call.arrays, leads, strict=True)
    ]
    times, times_dtype = (None, "") if call.times is None else stamp_operand(call.times)
    if traced is not None:
        traced = current.widen(traced).reshape((1,) * (max(leads) - 1))
    trained, axes = "0" * len(arrays), tuple(call.axes)
    task = Task(call.settings, axes, style, number, call.dtype, trained, times_dtype)
    # A bad subscript or window is refused now, and in terms of the caller's shapes if it can be.
    if call.form is not None:
        call.form.encoding(times is not None, int(times is not None))
    task.encoding(arrays)
    return task, Operands(tuple(arrays), call.lengths, times, traced)
