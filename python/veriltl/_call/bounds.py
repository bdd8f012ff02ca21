"""How far smoothing can move the loss."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import checks, clock, native, program
from .plan import Spec, plan_for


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
) -> tuple[float, float]:
    """Return (below, above), with -below <= loss(gamma) - loss(0) <= above on every trace.

    The bounds are proved, are proportional to gamma, and depend only on the formula, its clock and
    the steps that are read. They grow with the logarithm of `steps`, the length of the trace.

    With ``semantics="robustness"`` the loss is minus the robustness. So a smooth robustness above
    `below` means that the formula holds, and one under `-above` that it fails.

    `times` are the stamps of one trace, of shape (steps,). The other arguments are those of `loss`.

    Raises:
        ValueError: for a bad argument, more steps than `loss` would take, or an atom that is
            scored by a Gaussian. That is ``!=`` and a negated ``==``; with the paper's semantics
            also ``<`` and a negated ``<=``. Facts and robustness have no Gaussians.
    """
    style, period = checks.style(semantics), clock.period(dt, times)
    steps, gamma = checks.step(steps, "steps"), checks.gamma(gamma)
    plan = plan_for(spec, checks.given(given))
    checks.known_given(plan.unread_given, plan.names)
    checks.size(plan.size, steps)
    stamps, slack = native.SKIP, None
    if times is not None:
        times = clock.as_numbers(times)
        if np.shape(times) != (steps,):
            raise ValueError(f"times must have the shape ({steps},), not {np.shape(times)}")
        elapsed, slack = clock.stamps(times, None)
        stamps = elapsed.ctypes.data, native.FLOAT64, 0, 1
    loaded = program.load(plan.code, "d", period, slack)
    bounds = native.bounds(loaded.native, style, steps, checks.step(start, "start"), stamps)
    if bounds is None:
        bump = style == checks.BUMP
        atoms = "!=, < or >, or a negated ==, <= or >=" if bump else "!= or a negated =="
        raise ValueError(
            f"the smoothing error has no bound in gamma: the formula holds {atoms}, which "
            f"the {semantics!r} semantics scores by a Gaussian of height 1 whatever gamma is"
        )
    return gamma * bounds[0], gamma * bounds[1]
