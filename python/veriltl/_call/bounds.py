"""How far smoothing can move the loss."""

from __future__ import annotations

from . import checks as _checks
from . import native as _native
from . import program as _program
from .plan import Spec, plan_for


def smoothing_error(
    spec: Spec, steps: int, gamma: float, *, semantics: _checks.Semantics = "trainable"
) -> tuple[float, float]:
    """Return (below, above), with -below <= loss(gamma) - loss(0) <= above on every trace.

    The bounds are proved, are proportional to gamma, and depend only on the formula and on the
    number of steps that are read. They grow with the logarithm of `steps`.

    Raises:
        ValueError: for a bad argument, more steps than `loss` would take, or an atom that is
            scored by a Gaussian. That is ``!=`` and a negated ``==``; with the paper's semantics
            also ``<`` and a negated ``<=``.
    """
    bump, _ = _checks.semantics(semantics)
    steps, gamma = _checks.step(steps, "steps"), _checks.gamma(gamma)
    plan = plan_for(spec)
    _checks.size(plan.size, steps)
    bounds = _native.bounds(_program.load(plan.code, "d").native, bump, steps)
    if bounds is None:
        atoms = "!=, < or >, or a negated ==, <= or >=" if bump else "!= or a negated =="
        raise ValueError(
            f"the smoothing error has no bound in gamma: the formula holds {atoms}, which "
            f"the {semantics!r} semantics scores by a Gaussian of height 1 whatever gamma is"
        )
    return gamma * bounds[0], gamma * bounds[1]
