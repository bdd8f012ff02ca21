"""`holds`, `loss` and `robustness` on JAX arrays, also under `jit`, `vmap` and `grad`.

The arguments, meanings and errors are those of the top-level functions. Signals, thresholds,
`lengths`, `times` and `gamma` may be traced. Nothing here imports torch.
"""

from __future__ import annotations

from typing import Any

try:
    import jax
except ModuleNotFoundError as error:
    error.msg += ": veriltl.jax needs the extra 'jax' of veriltl, or pip install jax"
    raise

from ._call import checks
from ._call.checks import Names, Semantics
from ._call.clock import Period
from ._call.plan import Spec, plan_for, thresholds_of
from ._call.prepare import prepare
from ._call.signals import Signals, Values
from ._jax import framework, primitive
from ._jax.task import Operands, Task, stamp_operand

__all__ = ["holds", "loss", "robustness"]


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
) -> jax.Array:
    """Whether each trace satisfies the formula: exact booleans (...), or (..., time)."""
    task, operands = _call(None, 0.0, spec, given, signals, start, lengths, dt, times, every_step)
    arrays = jax.lax.stop_gradient(operands.arrays)
    return primitive.run(task, operands._replace(arrays=arrays))[0]


def loss(
    spec: Spec,
    signals: Signals,
    *,
    gamma: float | jax.Array = 0.005,
    semantics: Semantics = "trainable",
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    every_step: bool = False,
) -> jax.Array:
    """How far each trace is from satisfying the formula: (...), or (..., time)."""
    style = checks.style(semantics)
    return _score(*_call(style, gamma, spec, given, signals, start, lengths, dt, times, every_step))


def robustness(
    spec: Spec,
    signals: Signals,
    *,
    gamma: float | jax.Array = 0.0,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    every_step: bool = False,
) -> jax.Array:
    """The signed margin of each trace, positive where the formula holds: (...), or (..., time)."""
    style = checks.ROBUSTNESS
    return _score(*_call(style, gamma, spec, given, signals, start, lengths, dt, times, every_step))


def _score(task: Task, operands: Operands) -> jax.Array:
    (scores,) = primitive.run(task, operands)
    return scores if scores.dtype == task.dtype else framework.narrow(scores, task.dtype)


def _call(
    style: int | None,
    gamma: Any,
    spec: Spec,
    given: Names,
    signals: Signals,
    start: Any,
    lengths: Values,
    dt: Any,
    times: Values,
    every_step: Any,
) -> tuple[Task, Operands]:
    for name, value in (("start", start), ("dt", dt), ("every_step", every_step)):
        if framework.is_traced(value):
            raise TypeError(
                f"{name} cannot be traced: close over it, or name it in static_argnames"
            )
    number, traced = (0.0, gamma) if framework.is_traced(gamma) else (checks.gamma(gamma), None)
    if traced is not None and traced.ndim:
        raise TypeError(f"gamma must be one number, not an array of shape {traced.shape}")
    if traced is not None and traced.dtype.kind in "bc":
        raise TypeError(f"gamma must be a real number, not {traced.dtype}")

    plan = plan_for(spec, checks.given(given))
    thresholds = thresholds_of(spec, plan)
    current = framework.current()
    call = prepare(current, plan, thresholds, signals, start, lengths, dt, times, every_step)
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
        call.form.encoding(task.slack)
    task.encoding(arrays)
    return task, Operands(tuple(arrays), call.lengths, times, traced)
