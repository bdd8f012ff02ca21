"""From what the user passes to the arrays that the library reads, by differentiable calls."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from . import checks, clock, columns
from . import signals as forms
from .form import Form, Settings, form_for
from .framework import Framework
from .plan import Plan


class Call(NamedTuple):
    """The arguments of a `Job`, and where its result belongs.

    Attributes:
        arrays: in float32 or float64, on the CPU, and not broadcast.
        lengths, times: broadcast to the batch, and to its steps; or None.
        form: None if the shapes are being traced.
        device: None if it is the CPU.
        axes: how many axes each array has after time.
    """

    arrays: list[Any]
    lengths: Any
    times: Any
    settings: Settings
    form: Form | None
    dtype: Any
    device: Any
    axes: Sequence[int]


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
) -> Call:
    """Check and convert the arguments."""
    if type(start) is not int or start:
        start = checks.step(start, "start")
    period = 0.0 if dt is None else clock.period(dt, times)
    if every_step is not False:
        every_step = checks.flag(every_step, "every_step")
    if not isinstance(signals, dict):
        signals = forms.by_name(signals, plan.names)
    can_warn = framework.can_warn()
    values, layout, names, axes = columns.gather(signals, plan, can_warn)
    if plan.unread_given:
        checks.known_given(plan.unread_given, plan.names, signals)

    arrays = [*values, *thresholds]
    if ready := len(values) > 0 and framework.ready(arrays):
        dtype, device = arrays[0].dtype, None
        precisions = framework.precisions[dtype]
    else:
        converted = _convert(framework, plan, names, axes, values, thresholds, signals)
        arrays, precisions, dtype, device = converted
    settings = plan.code, layout, precisions, start, period, every_step
    if framework.has_shapes(arrays):
        form = form_for(settings, arrays)
        shape = form.shape
    else:
        form, shape = None, checks.common_shape([a.shape for a in arrays], axes, names or [""])
    if lengths is not None:
        lengths = _lengths(framework, lengths, shape[:-1])
    if times is not None:
        times = stamps_for(framework, named_times(times, signals), shape)
    if can_warn:
        if not ready:
            plain = [(n, x) for n, x, count in zip(names, values, axes, strict=False) if not count]
            _refuse_masked(framework, plain, shape, 0 if plan.looks_back else start, lengths)
        if plan.temporal and len(shape) > 1 and shape[-1] == 1 and shape[-2] > 1:
            forms.warn_of_one_step(shape)
        unclocked = plan.windowed and dt is None and times is None
        if unclocked and (not isinstance(signals, dict) or len(signals) > len(plan.names)):
            forms.warn_of_unused_clock(framework, signals, plan.names)
    return Call(arrays, lengths, times, settings, form, dtype, device, axes)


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
    signals: Sequence[tuple[str, Any]],
    shape: Sequence[int],
    first: int,
    lengths: Any,
) -> None:
    for name, value in signals:
        if isinstance(value, np.ma.MaskedArray):
            known = None if lengths is None else framework.peek(lengths)
            # With traced lengths, the kernel finds the NaN that has taken the hidden value's place.
            if lengths is None or known is not None:
                forms.refuse_masked(value, name, shape, first, known)
