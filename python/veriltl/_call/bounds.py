"""How far smoothing and rounding can move the loss."""

from __future__ import annotations

import numbers
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from . import checks, clock, host, native
from .encoding import Encoding
from .form import form_for
from .native import Op
from .plan import Spec, plan_for, thresholds_of, with_unit

Shapes: TypeAlias = Mapping[str, Sequence[int]] | None

_LARGEST_MAGNITUDE = 1e50


def smoothing_error(
    spec: Spec,
    steps: int,
    gamma: float,
    *,
    semantics: checks.Semantics = "trainable",
    given: checks.Names = None,
    start: int = 0,
    dt: clock.Period = None,
    times: Any = None,
    time_unit: str | None = None,
    shapes: Shapes = None,
) -> tuple[float, float]:
    """Return (below, above), with -below <= loss(gamma) - loss(0) <= above on every trace.

    The bounds are proved, are proportional to gamma, and depend only on the formula, its clock and
    the steps that are read. They grow with the logarithm of `steps`, the length of the trace.

    With ``semantics="robustness"`` the loss is minus the robustness. So a smooth robustness above
    `below` means that the formula holds, and one under `-above` that it fails.

    `times` are the stamps of one trace, of shape (steps,). `shapes` gives the shape of each signal
    that has subscripts, or of its subscripted axes. The other arguments are those of `loss`.

    Raises:
        ValueError: for a bad argument, more steps than `loss` would take, or an atom that is
            scored by a Gaussian. That is ``!=`` and a negated ``==``; with the paper's semantics
            also ``<`` and a negated ``<=``. Facts and robustness have no Gaussians.
    """
    style, steps, gamma = checks.style(semantics), checks.step(steps, "steps"), checks.gamma(gamma)
    loaded, timer, _kept = _load(spec, steps, given, dt, times, time_unit, shapes)
    start = checks.start(start)
    bounds = native.bounds(loaded.program, style, steps, start, clock=timer)
    if bounds is None:
        bump = style == checks.BUMP
        atoms = "!=, < or >, or a negated ==, <= or >=" if bump else "!= or a negated =="
        raise ValueError(
            f"the smoothing error has no bound in gamma: the formula holds {atoms}, which "
            f"the {semantics!r} semantics scores by a Gaussian of height 1 whatever gamma is"
        )
    return gamma * bounds[0], gamma * bounds[1]


def rounding_error(
    spec: Spec,
    steps: int,
    gamma: float,
    magnitude: float,
    *,
    semantics: checks.Semantics = "trainable",
    given: checks.Names = None,
    dt: clock.Period = None,
    times: Any = None,
    time_unit: str | None = None,
    shapes: Shapes = None,
) -> float:
    """Return the most by which a loss in float64 can differ from its value over the real numbers.

    The bound is proved. It holds at every step of every trace that has at most `steps` steps, and
    on which no side of a comparison exceeds `magnitude` in size. A side is what is compared, such
    as the value of ``x * y``, and rounding within it is not counted. The formula's own numbers
    need not be included in `magnitude`, nor do the sides of facts.

    A trainable loss near 1e30, the value past the end of a trace, is the one exception: for that,
    pass the loss itself as `magnitude`. With ``semantics="robustness"`` the bound is that of
    `robustness` too. A result in a narrower type is rounded once more.

    `times` are the stamps of one trace, of shape (steps,). `shapes` gives the shape of each signal
    that has subscripts, or of its subscripted axes. The other arguments are those of `loss`.

    Raises:
        ValueError: for a bad argument, a magnitude or a number in the formula above 1e50, or more
            steps than `loss` would take.
    """
    style, steps, gamma = checks.style(semantics), checks.step(steps, "steps"), checks.gamma(gamma)
    if isinstance(magnitude, bool) or not isinstance(magnitude, numbers.Real):
        raise TypeError(f"magnitude must be a real number, not {type(magnitude).__name__}")
    if not 0 <= float(magnitude) <= _LARGEST_MAGNITUDE:
        raise ValueError(f"magnitude must be from 0 to {_LARGEST_MAGNITUDE}, not {magnitude}")
    loaded, timer, _kept = _load(spec, steps, given, dt, times, time_unit, shapes)
    sides = [side for op, *sides in loaded.nodes if Op.LT <= op <= Op.NE for side in sides]
    largest = max((abs(loaded.numbers[-1 - side]) for side in sides if side < 0), default=0.0)
    if largest > _LARGEST_MAGNITUDE:
        raise ValueError(
            f"the formula compares with a number of size {largest}, and the rounding error is "
            f"proved only up to {_LARGEST_MAGNITUDE}"
        )
    past_end = checks.PAST_END[style] if style == checks.BUMP else 0.0
    largest = max(float(magnitude), largest, past_end)
    return native.rounding(loaded.program, style, steps, gamma, largest, timer)


def _load(
    spec: Spec,
    steps: int,
    given: checks.Names,
    dt: clock.Period,
    times: Any,
    time_unit: str | None,
    shapes: Shapes,
) -> tuple[Encoding, native.Clock, object]:
    """The program for one trace of `steps` steps, its clock, and what that refers to."""
    period = clock.period(dt, times)
    plan = plan_for(spec, checks.given(given))
    checks.known_given(plan.unread_given, plan.names)
    checks.size(plan.size, steps)
    timer, per_second = native.NO_CLOCK, 0
    if times is not None:
        times, per_second = host.NUMPY.ticks(times)
        if np.shape(times) != (steps,):
            raise ValueError(f"times must have the shape ({steps},), not {np.shape(times)}")
        timer, times = clock.readable(times)
    code = with_unit(plan.code, clock.unit_of(time_unit, dt, times is not None, per_second))
    sizes = [(shapes or {}).get(name, ()) for name in plan.names] or [()]
    sizes += [each.shape for each in thresholds_of(spec, plan)]
    arrays = []
    for leaf, (shape, axes) in enumerate(zip(sizes, plan.axes, strict=True)):
        if len(shape) < axes:
            if leaf >= len(plan.names):
                raise ValueError(f"a threshold of shape {tuple(shape)} has too few axes")
            name = plan.names[leaf]
            raise ValueError(
                f"the bound depends on the sizes of the {axes} subscripted axes of {name!r}: "
                f"pass them, as in shapes={{{name!r}: {(3,) * axes}}}"
            )
        arrays.append(np.broadcast_to(0.0, (1, *shape[len(shape) - axes :])))
    form = form_for((code, "", "d", 0, period, False), arrays)
    return form.encoding(times is not None, steps), timer, times
