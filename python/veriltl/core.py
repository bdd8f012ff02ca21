"""The paper's eval, L and dL on NumPy arrays, with the paper's semantics. It needs no torch.

A trace has the shape (time, signal, *batch), and `names` names its signal axis. Results are
float64 or bool. An array threshold broadcasts against (*batch, time), as it does in `loss`.
Subscripted axes come after the batch.

Each function raises `ValueError` or `TypeError`, naming the cause, for a missing signal, a bad
shape, `t` or `gamma`, or a NaN that the result could depend on.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import numpy.typing as npt

from ._call import checks, host, kernel, native
from ._call.framework import real_array
from ._call.plan import Spec, plan_for, thresholds_of
from ._call.prepare import prepare

__all__ = ["L", "dL", "eval"]


def eval(
    spec: Spec, trace: npt.ArrayLike, names: Iterable[str], t: int = 0
) -> npt.NDArray[np.bool_]:
    """Whether the formula holds at step `t`, of shape (*batch). Past the end it does not."""
    truth: npt.NDArray[np.bool_] = _Call(spec, trace, names, t).job.holds()
    return truth


def L(
    spec: Spec, trace: npt.ArrayLike, names: Iterable[str], t: int = 0, gamma: float = 0.005
) -> npt.NDArray[np.float64]:
    """The loss at step `t`, of shape (*batch). At gamma = 0 it is 0 just where `eval` is true."""
    gamma = checks.gamma(gamma)
    job = _Call(spec, trace, names, t).job
    loss: npt.NDArray[np.float64] = job.score(checks.BUMP, gamma, native.FLOAT64)
    return loss


def dL(
    spec: Spec, trace: npt.ArrayLike, names: Iterable[str], t: int = 0, gamma: float = 0.005
) -> npt.NDArray[np.float64]:
    """The derivative of each trace's `L` by each of its elements, in the shape of `trace`.

    It needs gamma > 0.
    """
    gamma = checks.gamma(gamma)
    if gamma == 0:
        raise ValueError("the paper's dL has no gradient at gamma = 0: it needs gamma > 0")
    call = _Call(spec, trace, names, t)
    _, gradients = call.job.gradient(checks.BUMP, gamma, native.FLOAT64)
    result = np.zeros(call.trace_shape)
    for column, gradient in zip(call.columns, gradients, strict=False):
        result[:, column] = np.moveaxis(gradient, call.time_axis, 0)
    return result


class _Call:
    """The paper's arguments as a job, which has time after the batch."""

    def __init__(self, spec: Spec, trace: npt.ArrayLike, names: Iterable[str], t: int) -> None:
        plan = plan_for(spec)
        array = real_array(trace, "the trace")
        self.trace_shape, self.columns = array.shape, _columns(plan.names, names, array.shape)
        axes, *others = set(plan.axes[: len(plan.names)]) or {0}
        if others or axes > array.ndim - 2:
            raise ValueError(
                f"subscripts are the last axes of a trace (time, signal, *batch, ...), so every "
                f"signal takes as many, and the shape {array.shape} has room for {array.ndim - 2}"
            )
        self.time_axis = -1 - axes
        shape = (*array.shape[2 : array.ndim - axes], array.shape[0])
        signals = {
            name: np.moveaxis(array[:, column], 0, self.time_axis)
            for name, column in zip(plan.names, self.columns, strict=True)
        }
        limits = zip(thresholds_of(spec, plan), plan.axes[len(plan.names) or 1 :], strict=True)
        thresholds = [_threshold(*each, shape) for each in limits]
        signals = signals or {"": np.broadcast_to(0.0, shape)}
        with checks.quiet():  # The warnings are about options and layouts that these calls lack.
            call = prepare(host.NUMPY, plan, thresholds, signals, checks.step(t, "t"))
        arrays = [np.asarray(each, np.float64) for each in call.arrays]  # So are the gradients.
        self.job = kernel.Job(
            host.MEMORY, arrays, None, None, call.settings, call.form, host.threads()
        )


def _columns(wanted: Iterable[str], names: Iterable[str], shape: tuple[int, ...]) -> list[int]:
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise TypeError(f"names must be a sequence of strings, not {type(names).__name__}")
    names = list(names)
    if len(shape) < 2 or shape[1] != len(names):
        raise ValueError(
            f"with {len(names)} names the trace must have the shape (time, {len(names)}, *batch), "
            f"not {shape}"
        )
    column = {name: index for index, name in enumerate(names)}
    if len(column) < len(names):
        repeated = next(name for index, name in enumerate(names) if column[name] != index)
        raise ValueError(f"names holds {repeated!r} twice")
    for name in wanted:
        if name not in column:
            raise checks.missing_signal(name, names)
    return [column[name] for name in wanted]


def _threshold(value: Any, axes: int, shape: tuple[int, ...]) -> npt.NDArray[Any]:
    array = real_array(value if isinstance(value, np.ndarray) else value.double(), "a threshold")
    if not checks.fits(array.shape[: max(array.ndim - axes, 0)], shape):
        raise ValueError(
            f"a threshold of shape {array.shape} does not broadcast to (*batch, time) = {shape}. "
            "One value for each trace has the shape (*batch, 1)"
        )
    return array
