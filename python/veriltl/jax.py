"""The verdict, the scores and the probability on JAX arrays, also under `jit`, `vmap` and `grad`.

The arguments, meanings and errors are those of the top-level functions. Signals, thresholds,
`lengths`, `executed`, `times` and `gamma` may be traced. Nothing here imports torch.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

try:
    import jax
except ModuleNotFoundError as error:
    error.msg += ": veriltl.jax needs the extra 'jax' of veriltl, or pip install jax"
    raise

from ._call import checks
from ._call.books import Book, takes_books
from ._call.checks import Names, Semantics
from ._call.clock import Period
from ._call.plan import Spec, book_plan, plan_for, thresholds_of
from ._call.prepare import by_keyword
from ._call.signals import Signals, Values
from ._jax import framework
from ._jax.call import run
from ._jax.probability import log_probability, probability

__all__ = ["holds", "log_probability", "loss", "probability", "robustness"]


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
) -> jax.Array | dict[Any, jax.Array]:
    """Whether each trace satisfies the formula: exact booleans (...), or (..., time)."""
    rest = start, lengths, dt, times, every_step, time_unit, executed
    return _call(None, 0.0, spec, given, signals, rest)


@takes_books
def loss(
    spec: Spec | Book,
    signals: Signals,
    *,
    gamma: float | jax.Array = 0.005,
    semantics: Semantics = "trainable",
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
    every_step: bool = False,
    executed: Values = None,
) -> jax.Array | dict[Any, jax.Array]:
    """How far each trace is from satisfying the formula: (...), or (..., time)."""
    rest = start, lengths, dt, times, every_step, time_unit, executed
    return _call(checks.style(semantics), gamma, spec, given, signals, rest)


@takes_books
def robustness(
    spec: Spec | Book,
    signals: Signals,
    *,
    gamma: float | jax.Array = 0.0,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
    every_step: bool = False,
    executed: Values = None,
) -> jax.Array | dict[Any, jax.Array]:
    """The signed margin of each trace, positive where the formula holds: (...), or (..., time)."""
    rest = start, lengths, dt, times, every_step, time_unit, executed
    return _call(checks.ROBUSTNESS, gamma, spec, given, signals, rest)


def _call(
    style: int | None,
    gamma: Any,
    spec: Spec | Book,
    given: Names,
    signals: Signals,
    rest: tuple[Any, ...],
) -> jax.Array | dict[Any, jax.Array]:
    named = by_keyword(rest, {})
    for name in ("start", "dt", "every_step"):
        if framework.is_traced(named[name]):
            raise TypeError(
                f"{name} cannot be traced: close over it, or name it in static_argnames"
            )
    if isinstance(spec, Mapping):
        plan, named["rules"] = book_plan(spec, checks.given(given)), len(spec)
    else:
        plan = plan_for(spec, checks.given(given))
    result: jax.Array = run(style, gamma, plan, thresholds_of(spec, plan), signals, **named)
    if isinstance(spec, Mapping):
        return dict(zip(spec, jax.numpy.unstack(result), strict=True))
    return result
