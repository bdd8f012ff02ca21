"""The paper's eval, L and dL on NumPy arrays, with the paper's semantics. It needs no torch.

A trace has the shape (time, signal, *batch), and `names` names its signal axis. Results are
float64 or bool. An array threshold broadcasts against (*batch, time), as it does in `loss`.

Each function raises `ValueError` or `TypeError`, naming the cause, for a missing signal, a bad
shape, `t` or `gamma`, or NaN or infinity from step `t` on in a signal that the formula reads.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _arithmetic
from ._call import checks as _checks
from ._call import native as _native
from ._call import program as _program
from ._call.plan import Spec, plan_for, thresholds_of

__all__ = ["L", "dL", "eval"]

_PAPER = _checks.semantics("paper")
_DTYPES = {"f": _native.FLOAT32, "d": _native.FLOAT64, "?": _native.BOOL}


def eval(
    spec: Spec, trace: npt.ArrayLike, names: Iterable[str], t: int = 0
) -> npt.NDArray[np.bool_]:
    """Whether the formula holds at step `t`, of shape (*batch). Past the end it does not."""
    call = _Call(spec, trace, names, t)
    truth = np.empty(call.shape[:-1], np.bool_)
    call.run(_native.evaluate, _address(truth.reshape(-1, 1)))
    return truth


def L(
    spec: Spec, trace: npt.ArrayLike, names: Iterable[str], t: int = 0, gamma: float = 0.005
) -> npt.NDArray[np.float64]:
    """The loss at step `t`, of shape (*batch). At gamma = 0 it is 0 just where `eval` is true."""
    gamma = _checks.gamma(gamma)
    call = _Call(spec, trace, names, t)
    loss = np.empty(call.shape[:-1])
    call.run(_native.loss, *_PAPER, gamma, _address(loss.reshape(-1, 1)))
    return loss


def dL(
    spec: Spec, trace: npt.ArrayLike, names: Iterable[str], t: int = 0, gamma: float = 0.005
) -> npt.NDArray[np.float64]:
    """The derivative of each trace's `L` by each of its elements, in the shape of `trace`.

    It needs gamma > 0. The chain rule through arithmetic inside atoms is NumPy's, not verified.
    """
    gamma = _checks.gamma(gamma)
    if gamma == 0:
        raise ValueError(_checks.NO_GRADIENT_AT_ZERO)
    call = _Call(spec, trace, names, t)
    plan, (batch, steps, start, _) = call.plan, call.extent
    loss, rows = np.empty((batch, 1)), np.empty((plan.read, batch, steps))
    call.run(_native.loss_and_gradient, *_PAPER, gamma, _address(loss), list(map(_address, rows)))

    gradients: list[Any] = [np.zeros(call.shape)] * len(call.slots)
    for slot, row in zip(plan.rows, rows, strict=False):
        gradients[slot] = row.reshape(call.shape)
    with np.errstate(all="ignore"):
        _arithmetic.pull_back(plan.steps, call.slots, gradients)
    result = np.zeros(call.trace_shape)
    for column, gradient in zip(call.columns, gradients, strict=False):
        result[start:, column] = np.moveaxis(gradient, -1, 0)[start:]
    return result


class _Call:
    """Checked arguments, with the arithmetic done and time on the last axis."""

    def __init__(self, spec: Spec, trace: npt.ArrayLike, names: Iterable[str], t: int) -> None:
        self.plan = plan = plan_for(spec)
        trace = _real(trace, "the trace")
        self.trace_shape = trace.shape
        self.columns = _columns(plan.names, names, trace.shape)
        self.shape = shape = (*trace.shape[2:], trace.shape[0])
        self.extent = (math.prod(shape[:-1]), shape[-1], _checks.step(t, "t"), 0)
        _checks.size(plan.size, shape[-1])

        signals = [np.moveaxis(trace[:, column], 0, -1) for column in self.columns]
        thresholds = [_threshold(each, shape) for each in thresholds_of(spec, plan)]
        leaves = [*(signals or [np.zeros(shape)]), *thresholds]
        with np.errstate(all="ignore"):
            self.slots = _arithmetic.run(plan.steps, list(map(_widen, leaves)), _arithmetic.NUMPY)
        given = [*leaves, *self.slots[len(leaves) :]]
        precisions = "".join(_precision(given[slot]) for slot in plan.rows[: plan.read])
        self.program = _program.load(plan.code, precisions)

    def run(self, entry: Callable[..., None], *arguments: object) -> None:
        rows = [self.slots[slot] for slot in self.plan.rows]
        matrices = [row.reshape(self.extent[:2]) for row in rows[: self.plan.read]]
        try:
            entry(self.program.native, list(map(_address, matrices)), self.extent, *arguments)
        except _native.NotFiniteError as error:
            raise self.program.blame(error, rows, self.shape) from None


def _real(value: Any, what: str) -> npt.NDArray[Any]:
    array = np.asarray(value)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{what} must hold real numbers, not {array.dtype}")
    return array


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
            raise _checks.missing_signal(name, names)
    return [column[name] for name in wanted]


def _threshold(value: Any, shape: tuple[int, ...]) -> npt.NDArray[Any]:
    array = value if isinstance(value, np.ndarray) else value.detach().cpu().double().numpy()
    try:
        return np.broadcast_to(array, shape)
    except ValueError:
        raise ValueError(
            f"a threshold of shape {array.shape} does not broadcast to (*batch, time) = {shape}. "
            "One value for each trace has the shape (*batch, 1)"
        ) from None


def _precision(array: npt.NDArray[Any]) -> str:
    return array.dtype.char if array.dtype.char in "ef" else "d"


def _widen(array: npt.NDArray[Any]) -> npt.NDArray[Any]:
    return np.require(array, np.float64 if _precision(array) == "d" else np.float32, "A")


def _address(matrix: npt.NDArray[Any]) -> _native.Array:
    batch_stride, time_stride = (stride // matrix.itemsize for stride in matrix.strides)
    return matrix.ctypes.data, _DTYPES[matrix.dtype.char], batch_stride, time_stride
