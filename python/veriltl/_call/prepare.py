"""From what the user passes to the arrays that the library reads, by differentiable calls."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import books, checks, clock, columns, labels, slips
from . import signals as forms
from .form import EXECUTED, form_for
from .form import Call as Call
from .framework import Framework
from .plan import Plan, with_unit

_OPTIONS = "start", "lengths", "dt", "times", "every_step", "time_unit", "executed", "rules"


def by_keyword(rest: Sequence[Any], named: dict[str, Any]) -> dict[str, Any]:
    """The options of `prepare`, which a front end passes along by position since that is faster."""
    return dict(zip(_OPTIONS, rest, strict=False), **named)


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
    time_unit: Any = None,
    executed: Any = None,
    rules: int = 0,
) -> Call:
    """Check and convert the arguments. With `rules`, the plan is that of a book of so many."""
    if type(start) is not int or start:
        start = checks.start(start)
    period = 0.0 if dt is None else clock.period(dt, times)
    if every_step is not False:
        every_step = checks.flag(every_step, "every_step")
    if not isinstance(signals, dict):
        signals = forms.by_name(signals, plan.names)
    can_warn = framework.can_warn()
    if plan.labelled and can_warn:
        plan, signals = labels.coded(plan, signals)
    values, layout, names, axes = columns.gather(signals, plan, can_warn)
    if plan.unread_given:
        checks.known_given(plan.unread_given, plan.names, signals)

    arrays = [*values, *thresholds]
    if len(values) > 0 and framework.ready(arrays):
        dtype, device = arrays[0].dtype, None
        precisions = framework.precisions[dtype]
    else:
        if can_warn:
            slips.in_values(plan, signals)
        converted = _convert(framework, plan, names, axes, values, thresholds, signals)
        arrays, precisions, dtype, device = converted
    if executed is not None and not (type(executed) is int and executed == 0):
        batch = checks.common_shape([a.shape for a in arrays], axes, names or [""])[:-1]
        counts = lengths_for(framework, executed, batch, "executed")
        arrays, axes = [*arrays, framework.widen(counts)[..., None]], [*axes, 0]
        layout, precisions = layout + EXECUTED, precisions + "d" * (len(precisions) > 1)
    if rules:
        layout = books.marked(layout, rules)
    code, per_second = plan.code, 0
    unit: clock.Unit = "s"
    if times is not None:
        times, per_second = framework.ticks(named_times(times, signals))
    if per_second or time_unit is not None:
        unit = clock.unit_of(time_unit, dt, times is not None, per_second)
        code = with_unit(code, unit)
    settings = code, layout, precisions, start, period, every_step
    if framework.has_shapes(arrays):
        form = form_for(settings, arrays)
        shape = form.shape
    else:
        form, shape = None, checks.common_shape([a.shape for a in arrays], axes, names or [""])
    if lengths is not None:
        lengths = lengths_for(framework, lengths, shape[:-1])
    if times is not None:
        times = stamps_for(framework, times, shape)
    call = Call(arrays, lengths, times, settings, form, dtype, device, axes, unit)
    if can_warn:
        unclocked = plan.windowed and dt is None and times is None
        if plan.doubtful or (plan.windowed and not unclocked) or shape[-1] == 1:
            plain = time_unit is None and not per_second and not isinstance(dt, clock.DURATIONS)
            slips.in_call(framework, plan, call, shape, plain)
        if unclocked and (not isinstance(signals, dict) or len(signals) > len(plan.names)):
            slips.in_unread(framework, signals, plan.names)
    return call


def _convert(
    framework: Framework,
    plan: Plan,
    names: Sequence[str],
    axes: Sequence[int],
    values: list[Any],
    thresholds: Sequence[Any],
    signals: Any,
) -> tuple[list[Any], str, Any, Any]:
    """The arrays, wide; the precision that each had; the result's dtype, and its device."""
    xp, letters, reads_none = framework.xp, framework.precisions, not names
    if reads_none:
        names = list(signals.keys())
        values, axes = [signals[name] for name in names], [*[0] * len(names), *axes[1:]]
    if not names:
        raise ValueError("the formula reads no signal, but needs one to tell the number of steps")
    arrays = [framework.convert(value, f"signal {names[i]!r}") for i, value in enumerate(values)]
    for index, name in enumerate(names):
        if arrays[index].dtype == xp.bool and framework.can_warn():
            slips.in_boolean(plan, name)
    limits = [framework.convert(value, "a threshold") for value in thresholds]
    shape = checks.common_shape([each.shape for each in arrays + limits], axes, names)
    if framework.has_shapes(arrays):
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

    if reads_none:
        never = xp.zeros((), dtype=xp.bool, device=framework.cpu)
        arrays = [xp.broadcast_to(xp.where(never, framework.widen(arrays[0]), 0.0), shape)]
    precisions = "".join([letters.get(each.dtype, "d") for each in arrays + limits])
    return [framework.widen(each) for each in arrays + limits], precisions, dtype, device


def lengths_for(
    framework: Framework, value: Any, batch: Sequence[int], name: str = "lengths"
) -> Any:
    """An argument that counts each trace's steps, as integers that are broadcast to the `batch`."""
    lengths = framework.convert(value, name)
    inexact = lengths.dtype in framework.precisions or lengths.dtype == framework.xp.bool
    if inexact and 0 not in lengths.shape:
        raise TypeError(f"{name} must hold integers, not {lengths.dtype}")
    if not checks.fits(lengths.shape, batch):
        raise ValueError(
            f"{name} of shape {tuple(lengths.shape)} does not broadcast to the batch's shape, "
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


def stamps_for(framework: Framework, times: Any, shape: Sequence[int]) -> Any:
    """The counts of `Framework.ticks`, broadcast to the `shape` of the signals."""
    if len(times.shape) == 0 or times.shape[-1] != shape[-1] or not checks.fits(times.shape, shape):
        raise ValueError(
            f"times of shape {tuple(times.shape)} does not give a stamp to each step of signals of "
            f"shape {tuple(shape)}. It has the shape (time,) or (..., time)"
            + ". For the time between steps, pass dt"
            * (len(times.shape) == 0)
        )
    return framework.broadcast_times(times, tuple(shape))
