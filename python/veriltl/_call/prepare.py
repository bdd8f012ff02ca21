"""From what the user passes to the rows that the kernel reads, by differentiable array calls."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from . import checks, clock
from . import signals as forms
from .framework import Framework
from .kernel import Settings
from .plan import Plan

Prepared: TypeAlias = tuple[list[Any], Any, Any, Settings, Any, Any]
"""The rows, lengths, times and settings of a `Job`; the result's dtype, and its device or None."""


def prepare(
    framework: Framework,
    plan: Plan,
    thresholds: Sequence[Any],
    signals: Any,
    start: Any = 0,
    lengths: Any = None,
    dt: Any = None,
    times: Any = None,
    every_step: Any = False,
    slots: list[Any] | None = None,
) -> Prepared:
    """Check, convert and broadcast the arguments, and do the plan's arithmetic.

    The value of each of the plan's slots is appended to `slots`, if that is a list.
    """
    if type(start) is not int or start:
        start = checks.step(start, "start")
    period = 0.0 if dt is None else clock.period(dt, times)
    if every_step is not False:
        every_step = checks.flag(every_step, "every_step")
    if type(signals) is not dict:
        signals = forms.by_name(signals, plan.names)
    values = []
    for name in plan.names:
        if name not in signals:
            raise checks.missing_signal(name, signals.keys())
        values.append(signals[name])
    if plan.unread_given:
        checks.known_given(plan.unread_given, plan.names, signals)

    ready = not thresholds and framework.ready(values)
    if ready:
        leaves, dtype, device = values, values[0].dtype, None
        precisions, shape = framework.precisions[dtype], values[0].shape
        steps = shape[-1]
        checks.size(plan.size, steps)
    else:
        leaves, precisions, dtype, device = _convert(framework, plan, values, thresholds, signals)
        shape = leaves[0].shape
        steps = shape[-1]
    if lengths is not None:
        lengths = _lengths(framework, lengths, shape[:-1])
    if times is not None:
        times = stamps_for(framework, named_times(times, signals), shape)
    first = 0 if plan.looks_back else start
    one_step = steps == 1 and plan.temporal and len(shape) > 1 and shape[-2] > 1
    unclocked = plan.windowed and dt is None and times is None
    if (one_step or unclocked or not ready) and framework.can_warn():
        _refuse_masked(framework, plan.names, values, shape, first, lengths)
        if one_step:
            forms.warn_of_one_step(shape)
        if unclocked and (type(signals) is not dict or len(signals) > len(values)):
            forms.warn_of_unused_clock(framework, signals, plan.names)

    computed = leaves
    if plan.steps:
        if first or lengths is not None:
            leaves = _blank_unread(framework, leaves, first, lengths)
        computed = framework.calculate(plan.steps, leaves)
    if slots is not None:
        slots += computed
    rows = [computed[slot] for slot in plan.rows]
    if not ready:
        precisions += "".join([framework.precisions[v.dtype] for v in computed[len(leaves) :]])
        precisions = "".join([precisions[slot] for slot in plan.rows[: plan.read]])
    return rows, lengths, times, (plan.code, precisions, start, period, every_step), dtype, device


def _convert(
    framework: Framework, plan: Plan, values: list[Any], thresholds: Sequence[Any], signals: Any
) -> tuple[list[Any], str, Any, Any]:
    """The leaves, wide and broadcast; the precision that each had; the dtype; the device."""
    xp, letters = framework.xp, framework.precisions
    names = plan.names or list(signals.keys())
    if not names:
        raise ValueError("the formula reads no signal, but needs one to tell the number of steps")
    values = values or [signals[name] for name in names]
    arrays = [framework.convert(value, f"signal {names[i]!r}") for i, value in enumerate(values)]
    limits = [framework.convert(value, "a threshold") for value in thresholds]
    shape = checks.common_shape([each.shape for each in arrays + limits], names)
    checks.size(plan.size, shape[-1])

    # Lists and numbers have no dtype of their own, so they count only if nothing else does.
    typed = [
        arrays[i]
        for i, value in enumerate(values)
        if framework.owns(value) or isinstance(value, np.ndarray)
    ]
    dtype = framework.result_dtype(
        [each.dtype for each in typed or arrays if each.dtype in letters]
    )
    device = framework.result_device(arrays)

    if not plan.names:
        never = xp.zeros((), dtype=xp.bool, device=framework.cpu)
        arrays = [xp.where(never, framework.widen(arrays[0]), 0.0)]
    precisions = "".join([letters.get(each.dtype, "d") for each in arrays + limits])
    leaves = [framework.widen(each) for each in arrays + limits]
    leaves = [each if each.shape == shape else xp.broadcast_to(each, shape) for each in leaves]
    return leaves, precisions, dtype, device


def _lengths(framework: Framework, value: Any, batch: Sequence[int]) -> Any:
    lengths = framework.convert(value, "lengths")
    inexact = lengths.dtype in framework.precisions or lengths.dtype == framework.xp.bool
    if inexact and 0 not in lengths.shape:
        raise TypeError(f"lengths must hold integers, not {lengths.dtype}")
    if not checks.fits(lengths.shape, batch):
        raise ValueError(
            f"lengths of shape {tuple(lengths.shape)} does not broadcast to the batch's shape, "
            f"{tuple(batch)}"
        )
    return framework.xp.broadcast_to(framework.as_index(lengths), tuple(batch))


def named_times(times: Any, signals: Any) -> Any:
    """The argument `times`, or the signal that it names."""
    if not isinstance(times, str):
        return times
    if times not in signals:
        raise checks.missing_signal(times, signals.keys(), "times")
    return signals[times]


def stamps_for(framework: Framework, value: Any, shape: Sequence[int]) -> Any:
    """The argument `times` as numbers, broadcast to the `shape` of the signals."""
    times = framework.convert_times(value)
    if len(times.shape) == 0 or times.shape[-1] != shape[-1] or not checks.fits(times.shape, shape):
        raise ValueError(
            f"times of shape {tuple(times.shape)} does not give a stamp to each step of signals of "
            f"shape {tuple(shape)}. It has the shape (time,) or (..., time)"
            + ". For the time between steps, pass dt"
            * (len(times.shape) == 0)
        )
    return framework.broadcast_times(times, tuple(shape))


def _refuse_masked(
    framework: Framework,
    names: Sequence[str],
    values: Sequence[Any],
    shape: Sequence[int],
    first: int,
    lengths: Any,
) -> None:
    for name, value in zip(names, values, strict=False):
        if isinstance(value, np.ma.MaskedArray):
            known = None if lengths is None else framework.peek(lengths)
            # With traced lengths, the kernel finds the NaN that has taken the hidden value's place.
            if lengths is None or known is not None:
                forms.refuse_masked(value, name, shape, first, known)


def _blank_unread(framework: Framework, leaves: list[Any], first: int, lengths: Any) -> list[Any]:
    """Cut the steps that are not read out of the graph, where 0 x NaN would reach a gradient."""
    xp, steps = framework.xp, leaves[0].shape[-1]
    step = xp.arange(steps, device=framework.cpu)
    read = step >= min(first, 2**31 - 1)
    if lengths is not None:
        read = read & (step < lengths[..., None])
    return [xp.where(read, leaf, 1.0) for leaf in leaves]
