"""`probability` and `log_probability` on NumPy arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
import numpy.typing as npt

from .._call import checks, host, kernel
from .._call.checks import Names
from .._call.clock import Period
from .._call.plan import Spec, plan_for, thresholds_of
from .._call.prepare import prepare
from .._call.signals import Signals, Values
from .call import Front, evaluate
from .native import Program


def probability(
    spec: Spec,
    signals: Signals,
    *,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
) -> npt.NDArray[np.floating[Any]]:
    """The exact probability (...) that each random trace satisfies the formula."""
    options = {"start": start, "lengths": lengths, "dt": dt, "times": times, "time_unit": time_unit}
    return _call(False, spec, signals, given, options)


def log_probability(
    spec: Spec,
    signals: Signals,
    *,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
) -> npt.NDArray[np.floating[Any]]:
    """The logarithm of `probability`, which stays accurate where that rounds to 0 or to 1."""
    options = {"start": start, "lengths": lengths, "dt": dt, "times": times, "time_unit": time_unit}
    return _call(True, spec, signals, given, options)


def _call(
    logarithm: bool, spec: Spec, signals: Signals, given: Names, options: dict[str, Any]
) -> npt.NDArray[Any]:
    plan = plan_for(spec, checks.given(given))
    with np.errstate(invalid="ignore"):
        result = evaluate(_FRONT, logarithm, plan, thresholds_of(spec, plan), signals, **options)
    return np.asarray(result)


def _holds(*arguments: Any, **options: Any) -> Any:
    call = prepare(host.NUMPY, *arguments, **options)
    return kernel.Job(host.MEMORY, *call[:5], host.threads()).holds()


class _NumPy(Front):
    def run(
        self, program: Program, arrays: list[Any], lengths: Any, logarithm: bool, double: bool
    ) -> Any:
        return program.run(arrays, lengths, logarithm, double, (), host.threads())[0]


_FRONT = _NumPy(host.NUMPY, _holds)
